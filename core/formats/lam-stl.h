/* STL, binary and ASCII. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* All the solids of the file as one mesh. Errors give the cause; the caller adds the name. */
LamMesh *lam_stl_parse(GBytes *bytes, const LamJob *job, GError **error);

/* Binary. */
GBytes *lam_stl_encode(const LamMesh *mesh);
