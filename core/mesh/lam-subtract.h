/* One solid cut out of another. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* What is left of @solid outside @cutter. Both must be closed and face outward, and the shells of
 * each may overlap. Refuses a cut that leaves nothing or is too intricate. */
LamMesh *lam_mesh_subtract(const LamMesh *solid, const LamMesh *cutter, const LamJob *job,
                           GError **error);
