/* Closes cracks whose two sides nearly coincide. */
#pragma once

#include "mesh/lam-topology.h"

/* A copy of @mesh in which each vertex of an open edge has moved onto an earlier one within
 * @tolerance, if there is any. @moved counts them. */
LamMesh *lam_mesh_merge_vertices(const LamMesh *mesh, const LamTopology *topology, double tolerance,
                                 guint *moved);
