/* The paint for seams, as each layer meets it. */
#pragma once

#include "mesh/lam-paint.h"
#include "slice/lam-stroke.h"

typedef struct LamPaintedSeams LamPaintedSeams;
typedef struct LamSeamMarks LamSeamMarks;

/* NULL if @paint is NULL, or says nothing of seams. */
LamPaintedSeams *lam_painted_seams_new(const LamPaint *paint, const LamTransform *pose,
                                       const LamLayerStack *stack, const LamSettings *settings);
void lam_painted_seams_free(LamPaintedSeams *seams);

/* NULL if @seams is NULL, or the layer meets no paint. */
const LamSeamMarks *lam_painted_seams_at(const LamPaintedSeams *seams, guint layer);

/* Moves @seam, which is where @loop would start unpainted, to where the paint wants it. FALSE if
 * the loop has no paint beside it. */
gboolean lam_seam_marks_steer(const LamSeamMarks *marks, const LamStroke *loop, LamVec2 *seam);
