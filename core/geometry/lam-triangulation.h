/* Triangles for a region with holes, between its own points. */
#pragma once

#include "geometry/lam-vector.h"

/* Loop i has the @points from ends[i - 1], or 0, to before ends[i]. Outlines run anticlockwise and
 * holes clockwise. Returns an array of guint, with three indices of points for each triangle.
 *
 * Each side of a loop is a side of exactly one triangle, whatever the loops are like. Where one
 * crosses itself, triangles overlap with opposite windings. */
GArray *lam_triangulate_loops(const LamVec2 *points, const guint *ends, guint n_loops);
