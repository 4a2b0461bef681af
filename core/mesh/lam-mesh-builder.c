#include "mesh/lam-mesh-builder.h"

#include "base/lam-blocks.h"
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

static inline gsize first_slot(const LamMeshBuilder *builder, LamVec3 point) {
  /* Adding zero turns a negative zero, whose bits differ, into a positive one. */
  const double coordinates[3] = {point.x + 0.0, point.y + 0.0, point.z + 0.0};
  guint64 bits[3], hash = 0;
  memcpy(bits, coordinates, sizeof bits);
  for (int i = 0; i < 3; i++)
    hash = (hash ^ (hash >> 32) ^ bits[i] ^ (bits[i] >> 29)) * 0x9E3779B97F4A7C15U;
  return hash >> (64 - builder->slot_bits);
}

static inline guint32 *find_slot(const LamMeshBuilder *builder, LamVec3 point) {
  gsize mask = ((gsize)1 << builder->slot_bits) - 1, at = first_slot(builder, point);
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

static inline guint32 weld(LamMeshBuilder *builder, LamVec3 point) {
  if (builder->n_vertices == 1U << (builder->slot_bits - 1))
    resize_table(builder, builder->slot_bits + 1);
  guint32 *slot = find_slot(builder, point);
  if (!*slot) {
    builder->vertices[builder->n_vertices] = point;
    *slot = ++builder->n_vertices;
  }
  return *slot - 1;
}

static LamTriangle *add_triangles(LamMeshBuilder *builder, guint count) {
  builder->n_triangles += count;
  if (builder->n_triangles > builder->triangle_room) {
    builder->triangle_room = MAX(2 * builder->triangle_room, builder->n_triangles);
    builder->triangles = g_renew(LamTriangle, builder->triangles, builder->triangle_room);
  }
  return builder->triangles + builder->n_triangles - count;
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

  LamTriangle *triangle = add_triangles(builder, 1);
  for (int i = 0; i < 3; i++)
    triangle->v[i] = weld(builder, corners[i]);
  return TRUE;
}

/* Each block of triangles is welded by itself, in a table that fits the processor's cache. That
 * leaves the one large table about a sixth of the corners. */
enum { BLOCKS_AT_ONCE = 16 };

typedef struct {
  LamCornersFunc func;
  gconstpointer data;
  guint first, n_offered; /* the batch's first triangle, and the builder's count before that */
  LamMeshBuilder *pieces[BLOCKS_AT_ONCE];
  GError *errors[BLOCKS_AT_ONCE];
} Batch;

static void batch_clear(Batch *batch) {
  for (guint i = 0; i < BLOCKS_AT_ONCE; i++) {
    g_clear_pointer(&batch->pieces[i], lam_mesh_builder_free);
    g_clear_error(&batch->errors[i]);
  }
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Batch, batch_clear)

static void weld_block(guint first, guint end, gpointer data) {
  Batch *batch = data;
  LamMeshBuilder *piece = batch->pieces[first / LAM_BLOCK] = lam_mesh_builder_new(end - first);
  piece->n_offered = batch->n_offered + first;
  for (guint i = first; i < end; i++) {
    LamVec3 corners[3];
    batch->func(batch->first + i, corners, batch->data);
    if (!lam_mesh_builder_add(piece, corners, &batch->errors[first / LAM_BLOCK]))
      return;
  }
}

static void add_piece(LamMeshBuilder *builder, LamMeshBuilder *piece) {
  enum { AHEAD = 16 };
  guint32 *places = piece->slots; /* which has done its work, and has the room */
  for (guint i = 0; i < piece->n_vertices; i++) {
    if (i + AHEAD < piece->n_vertices)
      __builtin_prefetch(&builder->slots[first_slot(builder, piece->vertices[i + AHEAD])]);
    places[i] = weld(builder, piece->vertices[i]);
  }
  LamTriangle *added = add_triangles(builder, piece->n_triangles);
  for (guint i = 0; i < piece->n_triangles; i++)
    for (int k = 0; k < 3; k++)
      added[i].v[k] = places[piece->triangles[i].v[k]];
  builder->n_offered = piece->n_offered;
}

gboolean lam_mesh_builder_add_all(LamMeshBuilder *builder, guint count, LamCornersFunc func,
                                  gconstpointer data, const LamJob *job, GError **error) {
  for (guint first = 0, size; first < count; first += size) {
    size = MIN(count - first, BLOCKS_AT_ONCE * LAM_BLOCK);
    g_auto(Batch) batch = {func, data, first, builder->n_offered};
    if (!lam_parallel_blocks(job, size, weld_block, &batch, error))
      return FALSE;
    for (guint i = 0; i < lam_count_blocks(size); i++) {
      if (batch.errors[i]) {
        g_propagate_error(error, g_steal_pointer(&batch.errors[i]));
        return FALSE;
      }
      add_piece(builder, batch.pieces[i]);
    }
  }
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
