/* How much of a carving's preview outlives an edit. */
#pragma once

#include "carve/lam-carve-edits.h"

/* From most to least. */
typedef enum {
  LAM_CHANGED_SURFACE, /* the part has another shape, or the carving is gone */
  LAM_CHANGED_PLACE,   /* the artwork is another, or lies differently */
  LAM_CHANGED_CUT,     /* the tool, or what stands in its way */
  LAM_CHANGED_NOTHING,
} LamCarveChange;

LamCarveChange lam_carve_change(const LamProject *before, LamCarvingRef was,
                                const LamProject *after, LamCarvingRef is);

gboolean lam_parts_have_same_surface(const LamPart *a, const LamPart *b);
