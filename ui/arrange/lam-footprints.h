/* What parts take up on the bed: boxes, hulls, outlines and keep-out regions. */
#pragma once

#include "model/lam-part.h"
#include "process/lam-plan.h"
#include "viewport/lam-sketch.h"

typedef struct {
  gboolean box, rectangle, hull, outline;
  guint32 keep_outs; /* a bit for each piece of the head */
} LamFootprintChoice;

typedef struct LamFootprints LamFootprints;

/* Outlines are found in the background; then @ready is called with @data. */
LamFootprints *lam_footprints_new(void (*ready)(gpointer), gpointer data);
void lam_footprints_free(LamFootprints *footprints);

/* @plate supplies the part's slices. It may be NULL or out of date. */
void lam_footprints_sketch(LamFootprints *footprints, LamSketch *sketch, LamFootprintChoice choice,
                           const LamPart *part, const LamPlate *plate);
void lam_sketch_keep_outs(LamSketch *sketch, guint32 pieces, const LamPart *part,
                          const LamPlan *plan, const LamPlate *plate);
/* The purge tower with its brim, if there is one. @plate may be NULL. */
void lam_sketch_tower(LamSketch *sketch, const LamPlate *plate);

/* Those of the part @id; NULL unless @plate, which may be NULL, has it. */
const LamSlicedPart *lam_footprint_slices(const LamPlate *plate, guint id);

/* On the bed: of everything extruded once @plate has the part, and until then of its mesh. */
LamHull *lam_footprint_hull(const LamPart *part, const LamPlate *plate);
