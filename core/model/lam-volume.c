#include "model/lam-volume.h"

#include "base/lam-text.h"

LamVolume *lam_volume_new(LamVolumeKind kind, const LamMesh *mesh) {
  LamVolume *volume = g_atomic_rc_box_new(LamVolume);
  *volume = (LamVolume){.name = g_strdup(""),
                        .kind = kind,
                        .mesh = mesh ? lam_mesh_ref(mesh) : NULL,
                        .overrides = lam_overrides_new()};
  return volume;
}

LamVolume *lam_volume_with_mesh(const LamVolume *volume, const LamMesh *mesh) {
  LamVolume *copy = lam_volume_new(volume->kind, mesh);
  lam_volume_set_name(copy, volume->name);
  copy->filament = volume->filament;
  if (mesh == volume->mesh)
    copy->frame = volume->frame;
  lam_overrides_merge(copy->overrides, volume->overrides);
  return copy;
}

LamVolume *lam_volume_ref(const LamVolume *volume) {
  return g_atomic_rc_box_acquire((LamVolume *)volume);
}

static void clear_volume(gpointer data) {
  LamVolume *volume = data;
  g_free(volume->name);
  g_clear_pointer(&volume->mesh, lam_mesh_unref);
  lam_overrides_free(volume->overrides);
}

void lam_volume_unref(LamVolume *volume) {
  g_atomic_rc_box_release_full(volume, clear_volume);
}

void lam_volume_set_name(LamVolume *volume, const char *name) {
  g_free(volume->name);
  volume->name = lam_text_one_line(name);
}

LamTransform lam_volume_frame(const LamVolume *volume) {
  static const double THINNEST = 1e-6; /* so that it has an inverse */
  if (lam_transform_determinant(&volume->frame) != 0)
    return volume->frame;
  LamVec3 size = lam_box3_size(volume->mesh->bounds);
  LamTransform frame = lam_transform_scaling(
      (LamVec3){MAX(size.x, THINNEST), MAX(size.y, THINNEST), MAX(size.z, THINNEST)});
  frame.offset = lam_box3_centre(volume->mesh->bounds);
  return frame;
}

const char *lam_volume_kind_id(LamVolumeKind kind) {
  static const char *const ids[LAM_N_VOLUME_KINDS] = {"solid", "negative", "modifier", "blocker",
                                                      "enforcer"};
  g_assert(kind < LAM_N_VOLUME_KINDS);
  return ids[kind];
}

GPtrArray *lam_volumes_new(const LamMesh *solid) {
  GPtrArray *volumes = g_ptr_array_new_with_free_func((GDestroyNotify)lam_volume_unref);
  if (solid)
    g_ptr_array_add(volumes, lam_volume_new(LAM_VOLUME_SOLID, solid));
  return volumes;
}

gboolean lam_volumes_are_plain(const GPtrArray *volumes, const LamMesh *mesh) {
  const LamVolume *first = volumes->pdata[0];
  return volumes->len == 1 && first->mesh == mesh && first->filament == 0 &&
         lam_overrides_is_empty(first->overrides);
}

gboolean lam_volumes_equal(const GPtrArray *a, const GPtrArray *b) {
  gboolean equal = a->len == b->len;
  for (guint i = 0; a != b && equal && i < a->len; i++) {
    const LamVolume *first = a->pdata[i], *second = b->pdata[i];
    equal = first->kind == second->kind && first->filament == second->filament &&
            lam_overrides_equal(first->overrides, second->overrides) &&
            lam_mesh_equal(first->mesh, second->mesh);
  }
  return equal;
}

static gboolean holds(LamBox3 outer, LamBox3 inner) {
  static const double SLACK = 0.01; /* mm */
  LamVec3 below = lam_vec3_sub(inner.min, outer.min), above = lam_vec3_sub(outer.max, inner.max);
  return MIN(MIN(below.x, above.x), MIN(MIN(below.y, above.y), MIN(below.z, above.z))) > -SLACK;
}

static gboolean meet(LamBox3 a, LamBox3 b) {
  return a.min.x < b.max.x && b.min.x < a.max.x && a.min.y < b.max.y && b.min.y < a.max.y &&
         a.min.z < b.max.z && b.min.z < a.max.z;
}

/* The body is the solid, in the likeness of the last volume that held it. Negative volumes have
 * been cut out of it already. */
GPtrArray *lam_volumes_of_body(const GPtrArray *volumes, const LamMesh *body) {
  GPtrArray *own = lam_volumes_new(body);
  for (guint i = 0; i < volumes->len; i++) {
    const LamVolume *volume = volumes->pdata[i];
    if (volume->kind == LAM_VOLUME_SOLID && holds(volume->mesh->bounds, body->bounds)) {
      lam_volume_unref(own->pdata[0]);
      own->pdata[0] = lam_volume_with_mesh(volume, body);
    } else if (volume->kind == LAM_VOLUME_SOLID ? holds(body->bounds, volume->mesh->bounds)
                                                : volume->kind != LAM_VOLUME_NEGATIVE &&
                                                      meet(body->bounds, volume->mesh->bounds)) {
      /* What a solid says of filament and settings, it says as a modifier of the body. */
      LamVolume *kept = lam_volume_with_mesh(volume, volume->mesh);
      kept->kind = volume->kind == LAM_VOLUME_SOLID ? LAM_VOLUME_MODIFIER : volume->kind;
      if (kept->kind == LAM_VOLUME_MODIFIER && kept->filament == 0 &&
          lam_overrides_is_empty(kept->overrides))
        lam_volume_unref(kept);
      else
        g_ptr_array_add(own, kept);
    }
  }
  return own;
}
