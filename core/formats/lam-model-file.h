/* The one way in for files of meshes. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* One object of a file. */
typedef struct {
  char *name;    /* valid UTF-8 on one line */
  LamMesh *mesh; /* in the file's coordinates */
} LamModel;

/* An owning array of at least one LamModel. Errors name the file and the cause. */
GPtrArray *lam_model_file_read(const char *path, const LamJob *job, GError **error);
