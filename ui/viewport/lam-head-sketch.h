/* The print head, drawn where it stands. */
#pragma once

#include "machine/lam-head.h"
#include "viewport/lam-sketch.h"

/* Beams and cables end a little outside @bed. The piece @struck, if there is one, is red. */
void lam_sketch_head(LamSketch *sketch, const LamHead *head, LamVec3 nozzle, LamBox2 bed,
                     guint struck);
