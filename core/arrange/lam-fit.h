/* Whether, and turned how, one footprint fits the bed. */
#pragma once

#include "geometry/lam-hull.h"

/* Whether @hull, turned by @degrees, fits inside a rectangle of @size. */
gboolean lam_fits_turned(const LamHull *hull, double degrees, LamVec2 size);

/* Finds a turn with which @hull fits inside @size: @degrees as given if that does, then square to
 * its minimum rectangle, then anywhere between. */
gboolean lam_find_fitting_turn(const LamHull *hull, LamVec2 size, double *degrees);
