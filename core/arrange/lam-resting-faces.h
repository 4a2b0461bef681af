/* The faces of a mesh's convex hull, on which it can lie. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* Appends up to @most outward unit normals (LamVec3) to @normals, largest face first. A mesh
 * without volume has none, nor has a cancelled @job. */
void lam_resting_faces(const LamMesh *mesh, guint most, GArray *normals, const LamJob *job);
