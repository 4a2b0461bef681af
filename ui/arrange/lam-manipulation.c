#include "arrange/lam-manipulation.h"

enum { SAMPLED_VERTICES = 6000 };

/* Drops the noise of the arithmetic, so that a right angle reads 90 and never -0. */
static double tidy(double degrees) {
  return round(degrees * 1e9) / 1e9 + 0.0;
}

static LamTransform turn_about_z(double degrees) {
  return lam_transform_rotation((LamVec3){0, 0, degrees});
}

/* What @linear does along the bed's axes, along those axes turned by @degrees. */
static LamTransform in_frame(double degrees, LamTransform linear) {
  return lam_transform_then(lam_transform_then(turn_about_z(-degrees), linear),
                            turn_about_z(degrees));
}

static LamTransform rotation_of(const LamPart *part) {
  return lam_transform_rotation(
      (LamVec3){part->pose.tilt.x, part->pose.tilt.y, part->placement.degrees});
}

int lam_part_axis_along(const LamPart *part, LamVec3 direction) {
  LamTransform rotation = rotation_of(part);
  for (int axis = 0; axis < 3; axis++) {
    LamVec3 own = lam_transform_vector(&rotation, (LamVec3){axis == 0, axis == 1, axis == 2});
    if (lam_vec3_length(lam_vec3_cross(own, direction)) < 1e-7)
      return axis;
  }
  return -1;
}

/* Sets the figures of the pose and the turn, and nothing that follows from them. Of the angles that
 * give one rotation, those are taken that change the turn least. */
static void set_tilt(LamPart *part, const LamManipulation *manipulation) {
  LamTransform rotation =
      lam_transform_then(rotation_of(part), in_frame(manipulation->frame_degrees,
                                                     lam_transform_rotation(manipulation->tilt)));
  LamVec2 along_x = {rotation.rows[0].x, rotation.rows[1].x};
  double *degrees = &part->placement.degrees;
  if (lam_vec2_length(along_x) > 1e-7)
    *degrees += remainder(lam_degrees(atan2(along_x.y, along_x.x)) - *degrees, 180);
  LamTransform tilt = lam_transform_then(rotation, turn_about_z(-*degrees));
  *degrees = tidy(*degrees);
  part->pose = (LamPose){.scale = part->pose.scale,
                         .tilt = {tidy(lam_degrees(atan2(-tilt.rows[1].z, tilt.rows[1].y))),
                                  tidy(lam_degrees(atan2(-tilt.rows[2].x, tilt.rows[0].x)))}};
}

static void set_hull(LamPart *part, LamHull *hull) {
  lam_hull_free(part->hull);
  part->hull = hull;
}

static void stand_roughly(LamPart *part) {
  LamVec3 tilt = {part->pose.tilt.x, part->pose.tilt.y, 0};
  LamTransform posed =
      lam_transform_then(lam_transform_scaling(part->pose.scale), lam_transform_rotation(tilt));
  g_autofree LamVec2 *points = g_new(LamVec2, SAMPLED_VERTICES);
  guint count = 0, stride = part->mesh->n_vertices / SAMPLED_VERTICES + 1;
  LamBox3 box = LAM_BOX3_EMPTY;
  for (guint i = 0; i < part->mesh->n_vertices; i += stride) {
    LamVec3 point = lam_transform_point(&posed, part->mesh->vertices[i]);
    lam_box3_add(&box, point);
    points[count++] = (LamVec2){point.x, point.y};
  }
  LamVec3 centre = lam_box3_centre(box);
  posed.offset = (LamVec3){-centre.x, -centre.y, -box.min.z};
  part->posed = posed;
  part->height = lam_box3_size(box).z;
  g_autoptr(LamHull) hull = lam_hull_new(points, count);
  set_hull(part, lam_hull_placed(hull, (LamPlacement){.position = {-centre.x, -centre.y}}));
}

static void stretch(LamPart *part, double frame_degrees, LamVec3 factors) {
  LamTransform own =
      in_frame(frame_degrees - part->placement.degrees, lam_transform_scaling(factors));
  part->posed = lam_transform_then(part->posed, own);
  part->height *= factors.z;
  set_hull(part, lam_hull_placed(part->hull, (LamPlacement){0}));
  for (guint i = 0; i < part->hull->count; i++) {
    LamVec2 *point = &part->hull->points[i];
    LamVec3 scaled = lam_transform_vector(&own, (LamVec3){point->x, point->y, 0});
    *point = (LamVec2){scaled.x, scaled.y};
  }
}

static void preview_part(LamPart *part, const LamManipulation *manipulation) {
  const LamPartsChange *change = &manipulation->change;
  LamVec2 arm = lam_vec2_sub(part->placement.position, change->pivot);
  if (lam_vec3_length(manipulation->tilt) > 0) {
    set_tilt(part, manipulation);
    stand_roughly(part);
  } else if (lam_vec3_length(change->factors) > 0) {
    stretch(part, manipulation->frame_degrees, change->factors);
    arm = (LamVec2){arm.x * change->factors.x, arm.y * change->factors.y};
  }
  arm = lam_vec2_rotate(arm, lam_direction(change->degrees));
  part->placement.position = lam_vec2_add(lam_vec2_add(change->pivot, arm), change->shift);
  part->placement.degrees += change->degrees;
  part->plate = manipulation->plate;
}

LamProject *lam_manipulation_preview(const LamManipulation *manipulation, LamEditor *editor,
                                     const GPtrArray *originals) {
  LamProject *draft = lam_editor_draft(editor);
  for (guint i = 0; i < originals->len; i++) {
    const LamPart *original = originals->pdata[i];
    LamPart *part = lam_project_find(draft, original->id);
    if (!part || part->mesh != original->mesh)
      continue;
    lam_part_copy_pose(part, original);
    part->placement = original->placement;
    preview_part(part, manipulation);
  }
  return draft;
}

void lam_manipulation_commit(const LamManipulation *manipulation, LamEditor *editor,
                             const GPtrArray *originals, const char *run) {
  LamPartsChange change = manipulation->change;
  if (manipulation->plate != lam_editor_get_plate(editor)) {
    lam_edit_move_selected_to_plate(editor, manipulation->plate, &change.shift, run);
    return;
  }
  /* The edit scales along the bed's axes before it turns. */
  double square = lam_vec3_length(change.factors) > 0 ? manipulation->frame_degrees : 0;
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
  for (guint i = 0; i < originals->len; i++) {
    LamPart *part = lam_part_copy(originals->pdata[i]);
    if (lam_vec3_length(manipulation->tilt) > 0)
      set_tilt(part, manipulation);
    part->placement.degrees -= square;
    g_ptr_array_add(parts, part);
  }
  change.degrees += square;
  lam_edit_transform(editor, parts, change, run);
}
