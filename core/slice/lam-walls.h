/* Loops that follow an outline inward. Where two sides come close, their beads narrow or widen to
 * share the room, and what is left over gets a single line. */
#pragma once

#include "base/lam-job.h"
#include "route/lam-route.h"
#include "slice/lam-stroke.h"

typedef struct {
  guint count; /* of loops, at most */
  LamFeature outer, inner, gaps;
  GPtrArray *loops; /* receives the loops, and lines where not even the first loop fits */
  GPtrArray *fills; /* receives the lines between loops */
  GArray *rules; /* or NULL; receives LamRouteRule that put @loops in order from the inside out */
  const LamPaths *cover; /* where the next layer hides this one; NULL on the bed, where all shows */
  double shortest_hidden; /* mm; a shorter line between loops is left out under @cover */
  double *lost_mm;        /* or NULL; grows by the length of what is too thin for any line */
} LamWalls;

/* Returns the region left inside, which is nowhere narrower than a line and a half. */
LamPaths *lam_walls_add(const LamWalls *walls, const LamPaths *area, const LamLayerStyle *style,
                        const LamJob *job);
