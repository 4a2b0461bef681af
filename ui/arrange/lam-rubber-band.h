/* Finds the parts that a rectangle on the screen touches, hidden ones too. */
#pragma once

#include "arrange/lam-plate-grid.h"

/* A new array of their ids, as guint. They are of one plate: that on view if any of its are
 * touched. @band is in pixels. */
GArray *lam_rubber_band_find(LamBox2 band, const LamCamera *camera, LamPlanning *planning,
                             const LamPlateGrid *grid);
