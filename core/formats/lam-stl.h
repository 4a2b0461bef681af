/* STL, binary and ASCII. The readers put all the solids of a file into @model, unmended. Errors
 * give the cause; the caller adds the file's name. */
#pragma once

#include "formats/lam-model.h"

/* TRUE if the size agrees with the triangle count. Binary headers often start with "solid" too. */
gboolean lam_stl_is_binary(GBytes *bytes);

gboolean lam_stl_parse_binary(GBytes *bytes, LamModel *model, const LamJob *job, GError **error);
gboolean lam_stl_parse_text(GBytes *text, LamModel *model, const LamJob *job, GError **error);

/* Binary. */
GBytes *lam_stl_encode(const LamMesh *mesh);
