/* Parallel lines across a region, joined along its boundary into few polylines. */
#pragma once

#include "geometry/lam-paths.h"

/* The lines run at @degrees, @spacing mm apart on a grid through the origin, so that those of
 * different layers stack. They and their links reach the boundary of @region. */
LamPaths *lam_zigzag(const LamPaths *region, double degrees, double spacing);
