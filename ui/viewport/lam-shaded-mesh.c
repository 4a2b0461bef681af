#include "viewport/lam-shaded-mesh.h"

#include <string.h>

/* The cosine of 35 degrees. */
static const double CREASE = 0.82;

/* The hub of a larger fan is left faceted, since smoothing takes the square of this. */
enum { MAX_SMOOTH_FAN = 64 };

typedef struct {
  LamVec3 normal;
  double area;
} Face;

/* Weighting by area keeps a large flat face flat beside a narrow fillet. */
static LamVec3 corner_normal(const Face *faces, const guint *fan, guint count, guint corner) {
  LamVec3 own = faces[corner / 3].normal, sum = {0};
  for (guint i = 0; count <= MAX_SMOOTH_FAN && i < count; i++) {
    const Face *face = &faces[fan[i] / 3];
    if (lam_vec3_dot(face->normal, own) > CREASE)
      sum = lam_vec3_add(sum, lam_vec3_scale(face->normal, face->area));
  }
  return lam_vec3_length(sum) > 0 ? lam_vec3_unit(sum) : own;
}

/* @fan lists the corners at one vertex, each as 3 * triangle + its place in it. */
static void add_fan(LamShadedMesh *shaded, LamVec3 at, const Face *faces, const guint *fan,
                    guint count) {
  GArray *vertices = shaded->vertices;
  guint first = vertices->len;
  for (guint i = 0; i < count; i++) {
    LamVec3 normal = lam_vec3_scale(corner_normal(faces, fan, count, fan[i]), 127);
    LamShadedVertex vertex = {
        {(float)at.x, (float)at.y, (float)at.z},
        {(gint8)lrint(normal.x), (gint8)lrint(normal.y), (gint8)lrint(normal.z)}};
    guint index = count <= MAX_SMOOTH_FAN ? first : vertices->len;
    while (index < vertices->len && memcmp(g_array_index(vertices, LamShadedVertex, index).normal,
                                           vertex.normal, sizeof vertex.normal) != 0)
      index++;
    if (index == vertices->len)
      g_array_append_val(vertices, vertex);
    shaded->triangles[fan[i] / 3].v[fan[i] % 3] = index;
  }
}

LamShadedMesh *lam_shaded_mesh_new(const LamMesh *mesh) {
  guint n_corners = 3 * mesh->n_triangles;
  g_autofree Face *faces = g_new0(Face, mesh->n_triangles);
  for (guint i = 0; i < mesh->n_triangles; i++) {
    LamVec3 area = lam_mesh_area_vector(mesh, i);
    faces[i] = (Face){lam_vec3_unit(area), lam_vec3_length(area)};
  }

  /* A counting sort of the corners by vertex. */
  g_autofree guint *starts = g_new0(guint, mesh->n_vertices + 1);
  g_autofree guint *fans = g_new0(guint, n_corners);
  for (guint i = 0; i < n_corners; i++)
    starts[mesh->triangles[i / 3].v[i % 3]]++;
  for (guint i = 0; i < mesh->n_vertices; i++)
    starts[i + 1] += starts[i];
  for (guint i = 0; i < n_corners; i++)
    fans[--starts[mesh->triangles[i / 3].v[i % 3]]] = i;

  LamShadedMesh *shaded = g_new(LamShadedMesh, 1);
  *shaded =
      (LamShadedMesh){g_array_sized_new(FALSE, FALSE, sizeof(LamShadedVertex), mesh->n_vertices),
                      g_new(LamTriangle, mesh->n_triangles)};
  LamVec3 centre = lam_box3_centre(mesh->bounds);
  for (guint i = 0; i < mesh->n_vertices; i++)
    add_fan(shaded, lam_vec3_sub(mesh->vertices[i], centre), faces, fans + starts[i],
            starts[i + 1] - starts[i]);
  return shaded;
}

void lam_shaded_mesh_free(LamShadedMesh *shaded) {
  g_array_unref(shaded->vertices);
  g_free(shaded->triangles);
  g_free(shaded);
}
