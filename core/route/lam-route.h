/* Orders things to be visited so that the way between them is short. Deterministic. */
#pragma once

#include "geometry/lam-paths.h"

/* One path, entered at the point with index @entry. An open path entered at its last point is
 * followed backwards. */
typedef struct {
  guint path, entry;
} LamRouteStep;

/* Fills @steps, one for each of @paths, starting near @from. A @closed path may be entered at any
 * of its points, and an open one at either end. */
void lam_route_paths(const LamPaths *paths, gboolean closed, LamPoint from, LamRouteStep *steps);

/* Fills @order with a closed tour through @points that starts at the first. Searches call this
 * thousands of times for tens of points, so it is quick rather than optimal. */
void lam_route_tour(const LamVec2 *points, guint count, guint *order);
