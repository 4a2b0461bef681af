/* The bar that steps through the moves of one layer, beside their G-code. A worker writes that
 * while the bar is on show.
 *
 * Signals: "changed" when it has gone to another move; "layer-wanted", with a height in µm as int,
 * when the user has chosen a line of another layer. */
#pragma once

#include "viewport/lam-beads.h"

#include <adwaita.h>

#define LAM_TYPE_STEPPER (lam_stepper_get_type())
G_DECLARE_FINAL_TYPE(LamStepper, lam_stepper, LAM, STEPPER, AdwBin)

/* Borrows @beads until the next call. They are those of @plate, and both may be NULL. */
void lam_stepper_set_job(LamStepper *self, const LamBeads *beads, const LamPlate *plate);

/* Goes to the last move of the layer at @z µm, unless it is in that layer already. */
void lam_stepper_set_layer(LamStepper *self, gint32 z);
void lam_stepper_reset(LamStepper *self);
void lam_stepper_move(LamStepper *self, int steps);

/* FALSE if the layer has none. */
gboolean lam_stepper_get_move(LamStepper *self, guint *move);
