/* All plates side by side, in rows. The plate on view is always where its own coordinates put it,
 * and the others lie around it; when another comes into view, the camera is carried along. */
#pragma once

#include "document/lam-planning.h"
#include "viewport/lam-view-layer.h"

typedef struct LamPlateGrid LamPlateGrid;

LamPlateGrid *lam_plate_grid_new(LamViewport *viewport, LamPlanning *planning);
void lam_plate_grid_free(LamPlateGrid *grid);

/* Call it first whenever the planning has changed. */
void lam_plate_grid_update(LamPlateGrid *grid);

/* While the pointer is at work nothing moves on the screen, whichever plate comes into view. */
void lam_plate_grid_hold_still(LamPlateGrid *grid, gboolean holds);
void lam_plate_grid_frame_all(LamPlateGrid *grid);

guint lam_plate_grid_count(const LamPlateGrid *grid);

/* From the coordinates of @plate to those of the view. */
LamVec2 lam_plate_grid_offset(const LamPlateGrid *grid, guint plate);

/* The plate at @point, or one more than the last for the place of a new one; -1 for none. */
int lam_plate_grid_find(const LamPlateGrid *grid, LamVec2 point);

/* lam_pick() on all plates. The point is in the coordinates of its part's own plate. */
gboolean lam_plate_grid_pick(const LamPlateGrid *grid, LamRay ray, LamPick *pick);

/* The numbers of the plates, if there are several. That of @marked stands out. */
void lam_plate_grid_draw_numbers(const LamPlateGrid *grid, const LamViewPen *pen, guint marked);
void lam_plate_grid_draw_new_plate(const LamPlateGrid *grid, const LamViewPen *pen,
                                   gboolean is_marked);
