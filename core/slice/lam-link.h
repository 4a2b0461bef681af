/* Joins the lines of a pattern into few polylines, along the boundary that they end on. */
#pragma once

#include "geometry/lam-paths.h"

/* Both ends of each of @lines lie on the boundary of @region. Neighbouring ends up to @longest mm
 * apart are linked, and an end left over runs on for up to @anchor mm. No stretch of the boundary
 * is used twice. */
LamPaths *lam_link_lines(const LamPaths *lines, const LamPaths *region, double longest,
                         double anchor);
