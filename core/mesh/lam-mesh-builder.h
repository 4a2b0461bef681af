/* Fills a LamMeshBuilder from triangles that can be read in any order, on several threads. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

/* Called on any thread. */
typedef void (*LamCornersFunc)(guint triangle, LamVec3 corners[3], gconstpointer data);

/* The same mesh, or the same error, as lam_mesh_builder_add() gives for each triangle in turn. */
gboolean lam_mesh_builder_add_all(LamMeshBuilder *builder, guint count, LamCornersFunc func,
                                  gconstpointer data, const LamJob *job, GError **error);
