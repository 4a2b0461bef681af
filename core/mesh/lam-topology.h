/* How the triangles of a mesh join. Side 3t + k runs from corner k of triangle t to the next. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

typedef struct {
  /* For each side, the next one on the same edge, in a ring. A side alone is its own next. */
  guint32 *next;
  guint n_open;    /* edges with an odd number of sides */
  guint n_crowded; /* edges with more than two */
  guint n_clashes; /* edges whose two sides run the same way */
} LamTopology;

LamTopology *lam_topology_new(const LamMesh *mesh);

/* The same on the threads of @job. NULL if that is cancelled. */
LamTopology *lam_topology_build(const LamMesh *mesh, const LamJob *job);
void lam_topology_free(LamTopology *topology);

static inline guint32 lam_side_from(const LamMesh *mesh, guint32 side) {
  return mesh->triangles[side / 3].v[side % 3];
}

static inline guint32 lam_side_to(const LamMesh *mesh, guint32 side) {
  return mesh->triangles[side / 3].v[(side + 1) % 3];
}

/* TRUE if the edge of @side has exactly one other side. */
static inline gboolean lam_side_is_paired(const LamTopology *topology, guint32 side) {
  return topology->next[side] != side && topology->next[topology->next[side]] == side;
}

/* One side (a guint32) of each open edge, running the way that most of its sides do. */
GArray *lam_topology_open_sides(const LamTopology *topology, const LamMesh *mesh);

/* A flag for each vertex: whether one of @sides ends there. */
guint8 *lam_sides_mark_vertices(const GArray *sides, const LamMesh *mesh);

/* Numbers the shells from 0, in the order of their first triangles, and returns the number of each
 * triangle's. Solids that touch at a corner or along an edge are different shells; those that
 * share a face are one. NULL if @job is cancelled. */
guint32 *lam_topology_label_shells(const LamTopology *topology, const LamMesh *mesh, guint *count,
                                   const LamJob *job);

gboolean lam_mesh_is_closed(const LamMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamTopology, lam_topology_free)
