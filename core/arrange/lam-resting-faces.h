/* The faces of a mesh's convex hull, on which it can lie. */
#pragma once

#include "mesh/lam-mesh.h"

/* Appends up to @most outward unit normals (LamVec3) to @normals, largest face first. A mesh
 * without volume has none. */
void lam_resting_faces(const LamMesh *mesh, guint most, GArray *normals);
