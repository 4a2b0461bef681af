/* Wavefront OBJ. */
#pragma once

#include "formats/lam-model.h"

/* TRUE if a line of @text starts as a vertex does. */
gboolean lam_obj_detect(GBytes *text);

/* Puts every face into @model, unmended. Errors give the line and the cause. */
gboolean lam_obj_parse(GBytes *text, LamModel *model, const LamJob *job, GError **error);
