#include "mesh/lam-paint.h"

#include "mesh/lam-bvh.h"
#include "mesh/lam-space.h"

const char *lam_paint_kind_id(LamPaintKind kind) {
  static const char *const ids[LAM_N_PAINT_KINDS] = {"support", "no-support", "seam", "no-seam"};
  g_assert(kind < LAM_N_PAINT_KINDS);
  return ids[kind];
}

LamPaint lam_paint_copy(const LamPaint *paint) {
  LamPaint copy = {0};
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++)
    copy.patches[kind] = paint->patches[kind] ? lam_mesh_ref(paint->patches[kind]) : NULL;
  return copy;
}

void lam_paint_set(LamPaint *paint, LamPaintKind kind, LamMesh *patches) {
  g_clear_pointer(&paint->patches[kind], lam_mesh_unref);
  paint->patches[kind] = patches;
}

void lam_paint_clear(LamPaint *paint) {
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++)
    lam_paint_set(paint, kind, NULL);
}

gboolean lam_paint_is_empty(const LamPaint *paint) {
  return lam_paint_equal(paint, &(LamPaint){0});
}

gboolean lam_paint_equal(const LamPaint *a, const LamPaint *b) {
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++) {
    const LamMesh *first = a->patches[kind], *second = b->patches[kind];
    if (first && second ? !lam_mesh_equal(first, second) : first != second)
      return FALSE;
  }
  return TRUE;
}

void lam_paint_join(LamPaint *paint, const LamPaint *more) {
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++) {
    g_autoptr(GArray) own = lam_patches_new(paint->patches[kind]),
                      added = lam_patches_new(more->patches[kind]);
    g_array_append_vals(own, added->data, added->len);
    lam_paint_set(paint, kind, lam_patches_to_mesh(own));
  }
}

LamPatch lam_patch_transformed(LamPatch patch, const LamTransform *transform) {
  gboolean mirrors = lam_transform_determinant(transform) < 0;
  return (LamPatch){{lam_transform_point(transform, patch.corners[0]),
                     lam_transform_point(transform, patch.corners[mirrors ? 2 : 1]),
                     lam_transform_point(transform, patch.corners[mirrors ? 1 : 2])}};
}

GArray *lam_patches_new(const LamMesh *mesh) {
  guint count = mesh ? mesh->n_triangles : 0;
  GArray *patches = g_array_sized_new(FALSE, FALSE, sizeof(LamPatch), count);
  g_array_set_size(patches, count);
  for (guint i = 0; i < count; i++)
    lam_at_corners(mesh->vertices, mesh->triangles[i], g_array_index(patches, LamPatch, i).corners);
  return patches;
}

LamMesh *lam_patches_to_mesh(const GArray *patches) {
  if (patches->len == 0)
    return NULL;
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(patches->len);
  for (guint i = 0; i < patches->len; i++)
    lam_mesh_builder_add(builder, g_array_index(patches, LamPatch, i).corners, NULL);
  return lam_mesh_builder_finish(builder, NULL);
}

typedef struct {
  LamBvh *bvh;
  LamBox3 changed;
  double tolerance, finest; /* of a distance from the mesh, and of a patch's longest side */
} Trimming;

/* Adds to @kept what lies on the mesh, and returns whether all of @patch does. */
static gboolean trim(const Trimming *trimming, LamPatch patch, GArray *kept) {
  const LamVec3 *at = patch.corners;
  if (!lam_box3_overlaps(lam_corners_bounds(at), trimming->changed) ||
      lam_longest_side(at) <= trimming->finest) {
    if (lam_bvh_nearest(trimming->bvh, lam_centroid(at)).distance > trimming->tolerance)
      return FALSE;
    g_array_append_val(kept, patch);
    return TRUE;
  }
  guint k = 0, before = kept->len;
  while (k < 2 && lam_vec3_distance(at[k], at[k + 1]) < lam_longest_side(at))
    k++;
  LamVec3 a = at[k], b = at[(k + 1) % 3], c = at[(k + 2) % 3], middle = lam_between(a, b, 0.5);
  gboolean first = trim(trimming, (LamPatch){{a, middle, c}}, kept);
  if (!trim(trimming, (LamPatch){{middle, b, c}}, kept) || !first)
    return FALSE;
  g_array_set_size(kept, before);
  g_array_append_val(kept, patch);
  return TRUE;
}

LamPaint lam_paint_on_mesh(const LamPaint *paint, const LamMesh *mesh, LamBox3 changed) {
  LamPaint result = {0};
  if (lam_paint_is_empty(paint))
    return result;
  g_autoptr(LamBvh) bvh = lam_bvh_new(mesh);
  double size = lam_vec3_length(lam_box3_size(mesh->bounds));
  Trimming trimming = {.bvh = bvh,
                       .changed = changed,
                       .tolerance = 1e-5 * size,
                       .finest = MIN(lam_vec3_length(lam_box3_size(changed)), size) / 200};
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++) {
    g_autoptr(GArray) all = lam_patches_new(paint->patches[kind]), kept = lam_patches_new(NULL);
    for (guint i = 0; i < all->len; i++)
      trim(&trimming, g_array_index(all, LamPatch, i), kept);
    result.patches[kind] = lam_patches_to_mesh(kept);
  }
  return result;
}
