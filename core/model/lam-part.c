#include "model/lam-part.h"

#include "arrange/lam-fit.h"
#include "arrange/lam-orient.h"
#include "base/lam-error.h"
#include "base/lam-file.h"
#include "base/lam-number.h"
#include "base/lam-text.h"
#include "gcode/recording/lam-recording.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

LamPart *lam_part_new(const char *name, const char *source, const LamMesh *mesh) {
  LamPart *part = g_new0(LamPart, 1);
  part->name = lam_text_one_line(name);
  part->source = g_strdup(source);
  part->mesh = lam_mesh_ref(mesh);
  part->volumes = lam_volumes_new(mesh);
  part->filament = 1;
  part->overrides = lam_overrides_new();
  part->carvings = g_ptr_array_new_with_free_func((GDestroyNotify)lam_carving_free);
  lam_part_set_pose(part, LAM_POSE_IDENTITY);
  part->placement.position = (LamVec2){-part->posed.offset.x, -part->posed.offset.y};
  return part;
}

LamPart *lam_part_new_recorded(const char *source, const LamRecording *recording, guint piece) {
  const LamRecordedPiece *own = lam_recording_piece(recording, piece);
  LamPart *part = lam_part_new(own->name, source, own->mesh);
  part->recording = lam_recording_ref(recording);
  part->piece = piece;
  part->notes = g_strdupv(own->notes);
  return part;
}

LamPart *lam_part_new_piece(const LamPart *whole, const char *name, const LamMesh *mesh) {
  LamPart *part = lam_part_copy(whole);
  part->id = 0;
  g_free(part->name);
  part->name = lam_text_one_line(name);
  g_clear_pointer(&part->source_object, g_free);
  g_clear_pointer(&part->notes, g_strfreev);
  g_ptr_array_set_size(part->carvings, 0);
  g_ptr_array_unref(part->volumes);
  part->volumes = lam_volumes_of_body(whole->volumes, mesh);
  lam_paint_clear(&part->paint);
  part->paint = lam_paint_on_mesh(&whole->paint, mesh, LAM_BOX3_EMPTY);
  lam_part_set_mesh(part, mesh);
  return part;
}

LamPart *lam_part_copy(const LamPart *part) {
  LamPart *copy = g_memdup2(part, sizeof *part);
  copy->name = g_strdup(part->name);
  copy->source = g_strdup(part->source);
  copy->source_object = g_strdup(part->source_object);
  copy->saved_path = g_strdup(part->saved_path);
  copy->mesh = lam_mesh_ref(part->mesh);
  copy->volumes = g_ptr_array_ref(part->volumes);
  copy->paint = lam_paint_copy(&part->paint);
  copy->recording = part->recording ? lam_recording_ref(part->recording) : NULL;
  copy->overrides = lam_overrides_copy(part->overrides);
  copy->hull = lam_hull_copy(part->hull);
  copy->notes = g_strdupv(part->notes);
  copy->carvings = g_ptr_array_new_with_free_func((GDestroyNotify)lam_carving_free);
  for (guint i = 0; i < part->carvings->len; i++)
    g_ptr_array_add(copy->carvings, lam_carving_copy(part->carvings->pdata[i]));
  return copy;
}

void lam_part_free(LamPart *part) {
  g_free(part->name);
  g_free(part->source);
  g_free(part->source_object);
  g_free(part->saved_path);
  lam_mesh_unref(part->mesh);
  g_ptr_array_unref(part->volumes);
  lam_paint_clear(&part->paint);
  g_clear_pointer(&part->recording, lam_recording_unref);
  lam_overrides_free(part->overrides);
  lam_hull_free(part->hull);
  g_ptr_array_unref(part->carvings);
  g_strfreev(part->notes);
  g_free(part);
}

void lam_part_set_pose(LamPart *part, LamPose pose) {
  g_return_if_fail(pose.scale.x * pose.scale.y * pose.scale.z != 0 && pose.sink >= 0);
  part->posed = lam_standing_transform(part->mesh, pose.scale, pose.tilt, &part->height);
  pose.sink = pose.sink < part->height - 1e-3 ? pose.sink : 0;
  part->pose = pose;
  part->posed.offset.z -= pose.sink;
  part->height -= pose.sink;
  lam_hull_free(part->hull);
  part->hull = pose.sink > 0 ? lam_mesh_hull_above(part->mesh, &part->posed, 0)
                             : lam_mesh_hull(part->mesh, &part->posed);
}

void lam_part_copy_pose(LamPart *part, const LamPart *other) {
  g_return_if_fail(part->mesh == other->mesh);
  part->pose = other->pose;
  part->posed = other->posed;
  part->height = other->height;
  lam_hull_free(part->hull);
  part->hull = lam_hull_placed(other->hull, (LamPlacement){0});
}

void lam_part_set_mesh(LamPart *part, const LamMesh *mesh) {
  g_autoptr(LamMesh) old = part->mesh;
  LamTransform before = part->posed;
  LamPose pose = part->pose;
  pose.sink = pose.sink > 0 ? MAX(-lam_mesh_bounds(mesh, &before).min.z, 0) : 0;
  part->mesh = lam_mesh_ref(mesh);
  lam_part_set_pose(part, pose);
  LamVec3 shift = lam_vec3_sub(before.offset, part->posed.offset);
  part->placement.position = lam_place(part->placement, lam_direction(part->placement.degrees),
                                       (LamVec2){shift.x, shift.y});
}

const char *lam_part_refusal(const LamPart *part) {
  return part->recording ? part->recording->refusal : NULL;
}

gboolean lam_parts_same_shape(const LamPart *a, const LamPart *b) {
  return lam_pose_equal(&a->pose, &b->pose) && lam_mesh_equal(a->mesh, b->mesh);
}

gboolean lam_pose_equal(const LamPose *a, const LamPose *b) {
  return a->scale.x == b->scale.x && a->scale.y == b->scale.y && a->scale.z == b->scale.z &&
         a->tilt.x == b->tilt.x && a->tilt.y == b->tilt.y && a->sink == b->sink;
}

void lam_part_scale(LamPart *part, double factor) {
  lam_part_set_pose(part, (LamPose){.scale = lam_vec3_scale(part->pose.scale, factor),
                                    .tilt = part->pose.tilt,
                                    .sink = part->pose.sink * factor});
}

/* A mirror passes through a turn about its own axis, and reverses a turn about either other. */
void lam_part_mirror(LamPart *part, guint axis) {
  g_return_if_fail(axis < 3);
  LamPose pose = part->pose;
  double *factors[] = {&pose.scale.x, &pose.scale.y, &pose.scale.z};
  double *turns[] = {&pose.tilt.x, &pose.tilt.y, &part->placement.degrees};
  *factors[axis] *= -1;
  for (guint i = 0; i < 3; i++)
    if (i != axis)
      *turns[i] = 0 - *turns[i];
  lam_part_set_pose(part, pose);
}

LamTransform lam_part_transform(const LamPart *part) {
  LamTransform placed = lam_transform_rotation((LamVec3){0, 0, part->placement.degrees});
  placed.offset = (LamVec3){part->placement.position.x, part->placement.position.y, 0};
  return lam_transform_then(part->posed, placed);
}

LamBox3 lam_part_bounds(const LamPart *part) {
  g_autoptr(LamHull) placed = lam_hull_placed(part->hull, part->placement);
  LamBox2 box = lam_hull_bounds(placed);
  return (LamBox3){{box.min.x, box.min.y, 0}, {box.max.x, box.max.y, part->height}};
}

gboolean lam_part_check_size(const LamPart *part, const LamSettings *settings, GError **error) {
  LamVec2 bed = lam_box2_size(lam_machine_bed(settings));
  double degrees = part->placement.degrees;
  if (part->recording || (part->height <= settings->max_height + 1e-4 &&
                          lam_find_fitting_turn(part->hull, bed, &degrees)))
    return TRUE;

  LamVec2 size = lam_box2_size(lam_hull_bounds(part->hull));
  lam_fail(error, LAM_ERROR_IMPOSSIBLE,
           _("the part measures %s × %s × %s mm, which is larger than the machine's "
             "%s × %s × %s mm"),
           lam_number(size.x, 2).text, lam_number(size.y, 2).text, lam_number(part->height, 2).text,
           lam_number(bed.x, 2).text, lam_number(bed.y, 2).text,
           lam_number(settings->max_height, 2).text);
  lam_file_prefix_error(error, part->source);
  return FALSE;
}
