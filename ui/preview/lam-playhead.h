/* The head, torch or cutter at a moment of a job, with any piece of it that hits something. */
#pragma once

#include "process/lam-plan.h"
#include "viewport/lam-sketch.h"

/* @program is the one on show for @plate, in which a second machine's moves follow the first's. */
void lam_sketch_playhead(LamSketch *sketch, const LamPlan *plan, const LamPlate *plate,
                         const LamProgram *program, double seconds);
/* The same at the end of @move, but of a head only the nozzle, which hides little of a layer. */
void lam_sketch_step(LamSketch *sketch, const LamProgram *program, guint move);

/* The moment of @program for the time of one of @plate's problems. A hit on a second machine is
 * timed from the start of that machine's own program. */
double lam_playhead_time(const LamPlate *plate, const LamProgram *program, double seconds);
