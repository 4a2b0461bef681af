/* A mesh with normals: smooth across gentle edges and split along sharp ones, which suits both
 * machined parts and scans. */
#pragma once

#include "mesh/lam-mesh.h"

typedef struct {
  float position[3];
  gint8 normal[4]; /* scaled to 127; the last is padding */
} LamShadedVertex;

typedef struct {
  GArray *vertices;       /* of LamShadedVertex, relative to the centre of the mesh's bounds */
  LamTriangle *triangles; /* in the mesh's order */
} LamShadedMesh;

/* Too slow for the main loop. */
LamShadedMesh *lam_shaded_mesh_new(const LamMesh *mesh);
void lam_shaded_mesh_free(LamShadedMesh *shaded);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamShadedMesh, lam_shaded_mesh_free)
