/* Horizontal cross-sections of a mesh. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* No outline is farther than this from the mesh, in mm. */
#define LAM_SECTION_TOLERANCE 0.01

/* One region for each of the ascending @heights, as an owning array of LamPaths. The mesh, after
 * @transform, must lie within 10 m of the origin. Overlapping shells are united, a flipped
 * triangle is outvoted by its neighbours, and an open contour is closed across its gaps. */
GPtrArray *lam_mesh_sections(const LamMesh *mesh, const LamTransform *transform,
                             const double *heights, guint count, const LamJob *job, GError **error);

/* How many of the ascending @heights lie below @z. */
guint32 lam_count_below(const double *heights, guint count, double z);
