/* The printing half of the pipeline: from a plate's sliced parts to its verified program. */
#pragma once

#include "project/lam-plan.h"

/* Fills in @plate as far as it can, and adds what it finds to the plan's problems. Fails only when
 * cancelled. */
gboolean lam_print_plate(LamPlan *plan, LamPlate *plate, const LamJob *job, GError **error);
