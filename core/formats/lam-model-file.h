/* The one way in for files of meshes: STL, OBJ, 3MF and AMF, told apart by their contents. Safe on
 * any thread. */
#pragma once

#include "formats/lam-model.h"

/* An owning array of at least one LamModel. A project reads as its placed parts. Errors name the
 * file and the cause. */
GPtrArray *lam_model_file_read(const char *path, const LamJob *job, GError **error);

/* The same for the contents of @path, which serves only for names. */
GPtrArray *lam_model_file_parse(GBytes *bytes, const char *path, const LamJob *job, GError **error);
