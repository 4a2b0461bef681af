/* Which loops lie around which, for thousands of loops at once. */
#pragma once

#include "geometry/lam-paths.h"

/* The loop with index @outer runs @winding times anticlockwise round the probe of @inner. */
typedef struct {
  guint outer, inner;
  int winding;
} LamEnclosure;

/* Every LamEnclosure whose winding is not zero, in the order of the outer loops. @probes has a
 * point for each loop, which lies on none of the others. */
GArray *lam_enclosures_find(const LamPaths *loops, const LamPoint *probes);
