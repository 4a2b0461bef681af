/* Chooses where the loops of the outer wall start. */
#pragma once

#include "slice/lam-island.h"
#include "slice/lam-painted-seams.h"

/* Sets the seams of one layer's @islands. @seams, an array of LamVec2, holds those of the layer
 * below, and afterwards this layer's. @rear is the direction of a rear seam. @marks may be NULL. */
void lam_seams_place(GPtrArray *islands, GArray *seams, LamSeam kind, LamVec2 rear,
                     const LamSeamMarks *marks);
