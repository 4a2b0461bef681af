/* A k-d tree of some of a mesh's vertices, for finding those along a segment. */
#pragma once

#include "mesh/lam-mesh.h"

typedef struct LamVertexTree LamVertexTree;

/* Holds the vertices whose @marks are not zero. */
LamVertexTree *lam_vertex_tree_new(const LamMesh *mesh, const guint8 *marks, double reach);
void lam_vertex_tree_free(LamVertexTree *tree);

/* Fills @found, of guint32, with every vertex within the tree's reach of the segment, and some that
 * are farther. */
void lam_vertex_tree_along(const LamVertexTree *tree, LamVec3 from, LamVec3 to, GArray *found);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamVertexTree, lam_vertex_tree_free)
