/* Fills the holes of a mesh whose triangles are wound consistently. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-topology.h"

/* A copy of @mesh with its holes filled, which @filled counts. A shell that is more hole than
 * solid, like a dome or a sheet, stays open: closing it would be a guess. After a cancellation the
 * result is incomplete. */
LamMesh *lam_mesh_fill_holes(const LamMesh *mesh, const LamTopology *topology, guint *filled,
                             const LamJob *job);
