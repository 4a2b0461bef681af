/* Closes the contours that holes and cracks in a mesh leave open. */
#pragma once

#include "geometry/lam-paths.h"

/* Joins the end of each polyline in @open to the start of one, shortest gaps first, and appends
 * the loops that result to @loops. */
void lam_stitch(const LamPaths *open, LamPaths *loops);
