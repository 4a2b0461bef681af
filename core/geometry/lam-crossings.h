/* Finds where closed loops cross themselves and one another, in exact arithmetic. */
#pragma once

#include "geometry/lam-paths.h"

/* One of the two edges at a crossing. An edge has the index of the point that it starts from. */
typedef struct {
  double along;   /* 0 to 1 */
  LamPoint point; /* rounded */
  guint edge, other_edge;
  guint twin; /* the index of the other edge's cut */
  int side;   /* 1 if the edge passes from the other's right to its left, or else -1 */
} LamCut;

/* Twice the signed area of a triangle, positive for a left turn. Exact within 10 m of the origin.
 */
static inline gint64 lam_point_turn(LamPoint a, LamPoint b, LamPoint c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* Every LamCut of @loops, in the order of their edges and along each. NULL unless the loops are in
 * general position: each has three points or more, all within 10 m of the origin, and they meet
 * only by crossing, two edges at a place. */
GArray *lam_crossings_find(const LamPaths *loops);
