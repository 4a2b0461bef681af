#include "mesh/lam-mesh.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"

#include <glib/gi18n-lib.h>
#include <string.h>

struct LamMeshBuilder {
  LamVec3 *vertices;
  LamTriangle *triangles;
  guint n_vertices, n_triangles, triangle_room;
  guint n_offered;

  /* Open addressing, at most half full: a vertex's index plus one, or zero. GHashTable would
   * need three times the memory and a callback for each of many millions of corners. */
  guint32 *slots;
  guint slot_bits;
};

static gboolean same_point(LamVec3 a, LamVec3 b) {
  return a.x == b.x && a.y == b.y && a.z == b.z;
}

static guint32 *find_slot(const LamMeshBuilder *builder, LamVec3 point) {
  /* Adding zero turns a negative zero, whose bits differ, into a positive one. */
  const double coordinates[3] = {point.x + 0.0, point.y + 0.0, point.z + 0.0};
  guint64 bits[3], hash = 0;
  memcpy(bits, coordinates, sizeof bits);
  for (int i = 0; i < 3; i++)
    hash = (hash ^ (hash >> 32) ^ bits[i] ^ (bits[i] >> 29)) * 0x9E3779B97F4A7C15U;

  gsize mask = ((gsize)1 << builder->slot_bits) - 1, at = hash >> (64 - builder->slot_bits);
  while (builder->slots[at] && !same_point(builder->vertices[builder->slots[at] - 1], point))
    at = (at + 1) & mask;
  return &builder->slots[at];
}

static void resize_table(LamMeshBuilder *builder, guint slot_bits) {
  g_free(builder->slots);
  builder->slot_bits = slot_bits;
  builder->slots = g_new0(guint32, (gsize)1 << slot_bits);
  builder->vertices = g_renew(LamVec3, builder->vertices, (gsize)1 << (slot_bits - 1));
  for (guint i = 0; i < builder->n_vertices; i++)
    *find_slot(builder, builder->vertices[i]) = i + 1;
}

LamMeshBuilder *lam_mesh_builder_new(guint expected_triangles) {
  LamMeshBuilder *builder = g_new0(LamMeshBuilder, 1);
  builder->triangle_room = CLAMP(expected_triangles, 64, LAM_MAX_TRIANGLES);
  builder->triangles = g_new(LamTriangle, builder->triangle_room);
  /* A closed mesh has about half as many vertices as triangles. */
  resize_table(builder, g_bit_storage(builder->triangle_room + 16));
  return builder;
}

void lam_mesh_builder_free(LamMeshBuilder *builder) {
  g_free(builder->vertices);
  g_free(builder->triangles);
  g_free(builder->slots);
  g_free(builder);
}

static guint32 weld(LamMeshBuilder *builder, LamVec3 point) {
  if (builder->n_vertices == 1U << (builder->slot_bits - 1))
    resize_table(builder, builder->slot_bits + 1);
  guint32 *slot = find_slot(builder, point);
  if (!*slot) {
    builder->vertices[builder->n_vertices] = point;
    *slot = ++builder->n_vertices;
  }
  return *slot - 1;
}

gboolean lam_fail_too_many_triangles(GError **error) {
  return lam_fail(error, LAM_ERROR_LIMIT, _("the mesh has more than the limit of %u triangles"),
                  LAM_MAX_TRIANGLES);
}

gboolean lam_mesh_builder_add(LamMeshBuilder *builder, const LamVec3 corners[3], GError **error) {
  if (++builder->n_offered > LAM_MAX_TRIANGLES)
    return lam_fail_too_many_triangles(error);
  for (int i = 0; i < 3; i++) {
    double sum = fabs(corners[i].x) + fabs(corners[i].y) + fabs(corners[i].z);
    if (!(sum <= LAM_MAX_COORDINATE))
      return lam_fail(error, LAM_ERROR_INVALID_FILE,
                      isnan(sum)   ? _("triangle %u has a coordinate that is not a number (NaN)")
                      : isinf(sum) ? _("triangle %u has an infinite coordinate")
                                   : _("triangle %u lies impossibly far from the origin"),
                      builder->n_offered);
  }
  if (same_point(corners[0], corners[1]) || same_point(corners[1], corners[2]) ||
      same_point(corners[2], corners[0]))
    return TRUE;

  if (builder->n_triangles == builder->triangle_room) {
    builder->triangle_room *= 2;
    builder->triangles = g_renew(LamTriangle, builder->triangles, builder->triangle_room);
  }
  LamTriangle *triangle = &builder->triangles[builder->n_triangles++];
  for (int i = 0; i < 3; i++)
    triangle->v[i] = weld(builder, corners[i]);
  return TRUE;
}

guint lam_mesh_builder_count(const LamMeshBuilder *builder) {
  return builder->n_offered;
}

LamMesh *lam_mesh_builder_finish(LamMeshBuilder *builder, GError **error) {
  if (builder->n_triangles == 0) {
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("the file holds no triangles"));
    return NULL;
  }
  LamVec3 *vertices = g_steal_pointer(&builder->vertices);
  LamTriangle *triangles = g_steal_pointer(&builder->triangles);
  return lam_mesh_new_take(g_renew(LamVec3, vertices, builder->n_vertices), builder->n_vertices,
                           g_renew(LamTriangle, triangles, builder->n_triangles),
                           builder->n_triangles);
}
