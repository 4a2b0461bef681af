/* Closes T-junctions: cracks where a vertex lies on the edge of a triangle that lacks it. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-topology.h"

/* A copy of @mesh whose open sides are divided at the vertices of other open sides that lie within
 * @tolerance of them. @joined counts those places. After a cancellation some are left. */
LamMesh *lam_mesh_join_junctions(const LamMesh *mesh, const LamTopology *topology, double tolerance,
                                 guint *joined, const LamJob *job);
