/* Convex hulls in the plane, in millimetres. */
#pragma once

#include "geometry/lam-paths.h"

/* Anticlockwise, without collinear points. It may have fewer than three, or none. */
typedef struct {
  guint count;
  LamVec2 points[];
} LamHull;

typedef struct {
  LamVec2 centre;
  LamVec2 size;   /* x is the side that lies within 45 degrees of the X axis */
  double degrees; /* of that side */
} LamRect;

LamHull *lam_hull_new(const LamVec2 *points, gsize count);
LamHull *lam_hull_of_paths(const LamPaths *paths);
LamHull *lam_hull_copy(const LamHull *hull);
LamHull *lam_hull_merge(const LamHull *a, const LamHull *b);
LamHull *lam_hull_placed(const LamHull *hull, LamPlacement placement);

/* The Minkowski sum: everywhere that @box reaches while its origin moves over @hull. */
LamHull *lam_hull_sweep(const LamHull *hull, LamBox2 box);

/* Takes NULL. */
void lam_hull_free(LamHull *hull);

double lam_hull_area(const LamHull *hull);
LamBox2 lam_hull_bounds(const LamHull *hull);

/* The greatest dot product of a point of the hull with @direction. */
double lam_hull_reach(const LamHull *hull, LamVec2 direction);

/* The distance between two hulls; zero where they touch or overlap. */
double lam_hull_distance(const LamHull *a, const LamHull *b);

/* The enclosing rectangle of least area, by rotating calipers. */
LamRect lam_hull_min_rect(const LamHull *hull);
/* Anticlockwise from the front left. */
void lam_rect_corners(LamRect rect, LamVec2 corners[4]);
void lam_box2_corners(LamBox2 box, LamVec2 corners[4]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamHull, lam_hull_free)
