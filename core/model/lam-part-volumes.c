#include "model/lam-part-volumes.h"

#include "mesh/lam-space.h"
#include "mesh/lam-subtract.h"

static LamTransform frame_on_bed(const LamVolume *volume, const LamPart *part) {
  return lam_transform_then(lam_volume_frame(volume), lam_part_transform(part));
}

/* A frame that a mirror or an uneven scale has bent is told by the nearest plain turn. */
static LamVolumePlace place_of(const LamTransform *frame) {
  LamVec3 u = lam_transform_vector(frame, (LamVec3){1, 0, 0}),
          v = lam_transform_vector(frame, (LamVec3){0, 1, 0}),
          w = lam_transform_vector(frame, LAM_UP);
  LamVolumePlace place = {.centre = frame->offset,
                          .size = {lam_vec3_length(u), lam_vec3_length(v), lam_vec3_length(w)}};
  w = lam_vec3_unit(w);
  v = lam_vec3_unit(lam_across(v, w));
  u = lam_vec3_cross(v, w);
  /* With its first axis upright, a turn about X is one about Z too. */
  gboolean is_upright = hypot(u.x, u.y) < 1e-7;
  place.degrees = (LamVec3){is_upright ? 0 : lam_degrees(atan2(v.z, w.z)),
                            lam_degrees(atan2(-u.z, hypot(u.x, u.y))),
                            lam_degrees(is_upright ? atan2(-v.x, v.y) : atan2(u.y, u.x))};
  return place;
}

LamVolumePlace lam_volume_get_place(const LamVolume *volume, const LamPart *part) {
  LamTransform frame = frame_on_bed(volume, part);
  return place_of(&frame);
}

/* Like @volume, whose mesh fills @before, in the frame @on_bed. */
static LamVolume *reframed(const LamVolume *volume, LamTransform before, const LamPart *part,
                           LamTransform on_bed) {
  LamTransform to_bed = lam_part_transform(part);
  LamTransform frame = lam_transform_then(on_bed, lam_transform_inverse(&to_bed));
  LamTransform change = lam_transform_then(lam_transform_inverse(&before), frame);
  g_autoptr(LamMesh) mesh = lam_mesh_transformed(volume->mesh, &change);
  LamVolume *placed = lam_volume_with_mesh(volume, mesh);
  placed->frame = frame;
  return placed;
}

LamVolume *lam_volume_new_primitive(LamVolumeKind kind, LamPrimitive primitive, const LamPart *part,
                                    LamVolumePlace place) {
  g_autoptr(LamMesh) mesh = lam_primitive_mesh(primitive);
  g_autoptr(LamVolume) unit = lam_volume_new(kind, mesh);
  LamTransform on_bed =
      lam_transform_then(lam_transform_scaling(place.size), lam_transform_rotation(place.degrees));
  on_bed.offset = place.centre;
  return reframed(unit, LAM_TRANSFORM_IDENTITY, part, on_bed);
}

LamVolume *lam_volume_with_place(const LamVolume *volume, const LamPart *part,
                                 LamVolumePlace place) {
  LamTransform on_bed = frame_on_bed(volume, part);
  LamVolumePlace old = place_of(&on_bed);
  LamTransform turned = lam_transform_rotation(old.degrees);
  LamVec3 factors = {place.size.x / old.size.x, place.size.y / old.size.y,
                     place.size.z / old.size.z};
  on_bed = lam_transform_then(lam_transform_scaling(factors), on_bed);
  on_bed = lam_transform_then(on_bed, lam_transform_inverse(&turned));
  on_bed = lam_transform_then(on_bed, lam_transform_rotation(place.degrees));
  on_bed.offset = place.centre;
  return reframed(volume, lam_volume_frame(volume), part, on_bed);
}

/* The solids, each less the negative volumes after it. */
static LamMesh *combine(const GPtrArray *volumes, const LamJob *job, GError **error) {
  g_autoptr(LamMesh) mesh = NULL;
  for (guint i = 0; i < volumes->len; i++) {
    const LamVolume *volume = volumes->pdata[i];
    LamMesh *next = NULL;
    if (volume->kind == LAM_VOLUME_SOLID)
      next = mesh ? lam_mesh_join((const LamMesh *[]){mesh, volume->mesh}, 2, error)
                  : lam_mesh_ref(volume->mesh);
    else if (volume->kind == LAM_VOLUME_NEGATIVE && mesh &&
             lam_box3_overlaps(mesh->bounds, volume->mesh->bounds))
      next = lam_mesh_subtract(mesh, volume->mesh, job, error);
    else
      continue;
    if (!next)
      return NULL;
    g_clear_pointer(&mesh, lam_mesh_unref);
    mesh = next;
  }
  g_assert(mesh); /* every part has a solid */
  return g_steal_pointer(&mesh);
}

static gboolean is_negative(const LamVolume *volume) {
  return volume && volume->kind == LAM_VOLUME_NEGATIVE;
}

gboolean lam_part_put_volume(LamPart *part, guint index, const LamVolume *volume, const LamJob *job,
                             GError **error) {
  const LamVolume *old = index < part->volumes->len ? part->volumes->pdata[index] : NULL;
  g_return_val_if_fail(!old || old->kind != LAM_VOLUME_SOLID, FALSE);
  g_return_val_if_fail(!volume || volume->kind != LAM_VOLUME_SOLID, FALSE);
  g_autoptr(GPtrArray) volumes = lam_volumes_new(NULL);
  for (guint i = 0; i < part->volumes->len + !old; i++) {
    const LamVolume *own = i == index || i == part->volumes->len ? volume : part->volumes->pdata[i];
    if (own)
      g_ptr_array_add(volumes, lam_volume_ref(own));
  }
  if (is_negative(old) || is_negative(volume)) {
    g_autoptr(LamMesh) mesh = combine(volumes, job, error);
    if (!mesh)
      return FALSE;
    g_auto(LamPaint) before = part->paint;
    part->paint = lam_paint_on_mesh(&before, mesh,
                                    is_negative(volume) ? volume->mesh->bounds : LAM_BOX3_EMPTY);
    lam_part_set_mesh(part, mesh);
  }
  g_ptr_array_unref(part->volumes);
  part->volumes = g_steal_pointer(&volumes);
  return TRUE;
}
