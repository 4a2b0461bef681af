#include "mesh/lam-vertex-merge.h"

/* The vertices that stay, hashed by cells twice the tolerance wide. Links are an index plus one. */
typedef struct {
  const LamMesh *mesh;
  double tolerance;
  guint bits;
  guint32 *heads, *links;
} Cells;

static guint32 *cell_at(const Cells *cells, LamVec3 point) {
  LamVec3 at = lam_vec3_sub(point, cells->mesh->bounds.min);
  const double coordinates[] = {at.x, at.y, at.z};
  guint64 hash = 0;
  for (int i = 0; i < 3; i++)
    hash = ((hash ^ hash >> 31) + (guint64)(coordinates[i] / (2 * cells->tolerance) + 1)) *
           0x9E3779B97F4A7C15U;
  return &cells->heads[hash >> (64 - cells->bits)];
}

static guint32 find_or_add(Cells *cells, guint32 vertex) {
  LamVec3 point = cells->mesh->vertices[vertex];
  double reach = cells->tolerance, least = reach;
  guint32 nearest = vertex;
  for (int corner = 0; corner < 8; corner++) {
    LamVec3 step = {corner & 1 ? reach : -reach, corner & 2 ? reach : -reach,
                    corner & 4 ? reach : -reach};
    for (guint32 at = *cell_at(cells, lam_vec3_add(point, step)); at; at = cells->links[at - 1]) {
      double distance = lam_vec3_length(lam_vec3_sub(cells->mesh->vertices[at - 1], point));
      if (distance <= least) {
        least = distance;
        nearest = at - 1;
      }
    }
  }
  if (nearest == vertex) {
    guint32 *head = cell_at(cells, point);
    cells->links[vertex] = *head;
    *head = vertex + 1;
  }
  return nearest;
}

LamMesh *lam_mesh_merge_vertices(const LamMesh *mesh, const LamTopology *topology, double tolerance,
                                 guint *moved) {
  g_autoptr(GArray) open = lam_topology_open_sides(topology, mesh);
  g_autofree guint8 *on_rim = lam_sides_mark_vertices(open, mesh);

  guint bits = g_bit_storage(open->len) + 1;
  g_autofree guint32 *heads = g_new0(guint32, (gsize)1 << bits);
  g_autofree guint32 *links = g_new0(guint32, mesh->n_vertices);
  g_autofree guint32 *targets = g_new0(guint32, mesh->n_vertices);
  Cells cells = {mesh, tolerance, bits, heads, links};
  *moved = 0;
  for (guint32 i = 0; i < mesh->n_vertices; i++) {
    targets[i] = on_rim[i] ? find_or_add(&cells, i) : i;
    *moved += targets[i] != i;
  }
  if (*moved == 0)
    return lam_mesh_ref(mesh);

  g_autofree LamTriangle *triangles = g_new(LamTriangle, mesh->n_triangles);
  for (guint i = 0; i < mesh->n_triangles; i++)
    for (int k = 0; k < 3; k++)
      triangles[i].v[k] = targets[mesh->triangles[i].v[k]];
  return lam_mesh_new_compact(mesh->vertices, mesh->n_vertices, triangles, mesh->n_triangles);
}
