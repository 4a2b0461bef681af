/* Moves the sides of a part, for a printer that makes them too large or too small. */
#pragma once

#include "base/lam-settings.h"
#include "geometry/lam-paths.h"

/* Applies widest_closed_slit, outline_compensation and hole_compensation to the region @outline,
 * which it takes. */
LamPaths *lam_compensate(LamPaths *outline, const LamSettings *settings);

/* How far that can move an outline off the mesh, in mm. */
static inline double lam_compensation_reach(const LamSettings *settings) {
  return MAX(fabs(settings->outline_compensation), fabs(settings->hole_compensation));
}
