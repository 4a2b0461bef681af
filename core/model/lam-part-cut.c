#include "model/lam-part-cut.h"

#include "arrange/lam-orient.h"
#include "base/lam-error.h"
#include "mesh/lam-space.h"

#include <glib/gi18n-lib.h>

static gboolean reaches_above(const LamMesh *mesh, LamPlane plane) {
  for (guint i = 0; i < mesh->n_vertices; i++)
    if (lam_plane_height(plane, mesh->vertices[i]) > 0)
      return TRUE;
  return FALSE;
}

/* Solids are cut, and the others stay whole, so that a box can still be sized as one. */
static GPtrArray *cut_volumes(const LamPart *part, LamPlane plane, const LamMesh *piece) {
  GPtrArray *volumes = lam_volumes_new(NULL);
  gboolean has_solid = FALSE;
  for (guint i = 0; i < part->volumes->len; i++) {
    const LamVolume *volume = part->volumes->pdata[i];
    if (volume->kind != LAM_VOLUME_SOLID) {
      if (reaches_above(volume->mesh, plane))
        g_ptr_array_add(volumes, lam_volume_ref(volume));
      continue;
    }
    g_autoptr(LamMesh) mesh =
        volume->mesh == part->mesh ? lam_mesh_ref(piece) : lam_mesh_clip_solid(volume->mesh, plane);
    if (mesh)
      g_ptr_array_add(volumes, lam_volume_with_mesh(volume, mesh));
    has_solid |= mesh != NULL;
  }
  if (!has_solid)
    g_ptr_array_insert(volumes, 0, lam_volume_new(LAM_VOLUME_SOLID, piece));
  return volumes;
}

/* @outward is the normal of the face, in the coordinates of the file. */
static void lay_on_face(LamPart *part, LamVec3 outward) {
  LamPose pose = {.scale = part->pose.scale, .tilt = part->pose.tilt};
  LamTransform scaling = lam_transform_scaling(pose.scale);
  if (lam_transform_normal(&part->posed, outward).z > -1 + 1e-12)
    pose.tilt = lam_tilt_for(lam_transform_normal(&scaling, outward));
  if (!lam_pose_equal(&pose, &part->pose))
    lam_part_set_pose(part, pose);
}

LamPart *lam_part_cut(const LamPart *part, LamPlane plane, gboolean lies_on_cut, const LamJob *job,
                      GError **error) {
  g_return_val_if_fail(lam_part_can_reshape(part), NULL);
  LamTransform to_bed = lam_part_transform(part), to_file = lam_transform_inverse(&to_bed);
  LamPlane own = {lam_transform_point(&to_file, plane.point),
                  lam_transform_normal(&to_file, plane.normal)};
  g_autoptr(LamMesh) mesh = lam_mesh_clip_solid(part->mesh, own);
  if (!mesh) {
    lam_fail(error, LAM_ERROR_IMPOSSIBLE, _("the plane misses the part"));
    return NULL;
  }
  if (!lam_job_check(job, error))
    return NULL;

  LamPart *piece = lam_part_copy(part);
  g_clear_pointer(&piece->source_object, g_free);
  g_ptr_array_unref(piece->volumes);
  piece->volumes = cut_volumes(part, own, mesh);
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++)
    if (part->paint.patches[kind])
      lam_paint_set(&piece->paint, kind, lam_mesh_clip(part->paint.patches[kind], own));
  for (guint i = piece->carvings->len; i-- > 0;)
    if (lam_plane_height(own, ((const LamCarving *)piece->carvings->pdata[i])->centre) < 0)
      g_ptr_array_remove_index(piece->carvings, i);
  lam_part_set_mesh(piece, mesh);
  if (lies_on_cut)
    lay_on_face(piece, lam_vec3_scale(own.normal, -1));
  return piece;
}
