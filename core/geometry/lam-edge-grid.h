/* An index of a region's edges, for many small questions that a boolean would answer too slowly.
 * Immutable, and in millimetres. */
#pragma once

#include "geometry/lam-paths.h"

/* The region lies on its left. It has the same index as the point that it starts from. */
typedef struct {
  LamVec2 from, to;
  guint loop;
} LamEdge;

typedef struct LamEdgeGrid LamEdgeGrid;

/* Copies what it needs of @region, which may be empty. */
LamEdgeGrid *lam_edge_grid_new(const LamPaths *region);

/* Takes NULL. */
void lam_edge_grid_free(LamEdgeGrid *grid);

const LamEdge *lam_edge_grid_edges(const LamEdgeGrid *grid);

/* Which crossings of the boundary to look for. */
typedef enum { LAM_CROSS_OUTWARD = 1, LAM_CROSS_INWARD = 2, LAM_CROSS_EITHER = 3 } LamCrossing;

/* The first edge crossed on the way from @from to @to, or NULL. @fraction, unless NULL, receives
 * how far along the way it is. */
const LamEdge *lam_edge_grid_cast(const LamEdgeGrid *grid, LamVec2 from, LamVec2 to,
                                  LamCrossing crossing, double *fraction);

/* Whether any edge is crossed, which is found sooner than the first. */
gboolean lam_edge_grid_crosses(const LamEdgeGrid *grid, LamVec2 from, LamVec2 to);

/* The nearest edge that comes within @reach of @point, or NULL. */
const LamEdge *lam_edge_grid_nearest(const LamEdgeGrid *grid, LamVec2 point, double reach);

/* A point on the boundary may fall on either side. */
gboolean lam_edge_grid_contains(const LamEdgeGrid *grid, LamVec2 point);

/* Inside the region, or within @reach of it. */
static inline gboolean lam_edge_grid_is_near(const LamEdgeGrid *grid, LamVec2 point, double reach) {
  return lam_edge_grid_contains(grid, point) || lam_edge_grid_nearest(grid, point, reach);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamEdgeGrid, lam_edge_grid_free)
