#include "document/lam-edits.h"

#include "arrange/lam-orient.h"
#include "document/lam-copies.h"
#include "machine/lam-machine.h"

static double rim_width(const LamSettings *settings) {
  double line = settings->first_layer_line_width;
  double brim = settings->brim_width > 0 ? settings->brim_width + settings->brim_gap + line : 0;
  double skirt =
      settings->skirt_loops > 0 ? settings->skirt_distance + (settings->skirt_loops + 1) * line : 0;
  return settings->bed_margin + (lam_machine_prints(settings) ? brim + skirt : 0);
}

/* One for each part. */
static double *rim_widths(const LamProject *project) {
  double *widths = g_new0(double, project->parts->len + 1);
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    const LamPart *last = i > 0 ? lam_project_part(project, i - 1) : NULL;
    gboolean is_like_last = last && last->filament == part->filament &&
                            lam_overrides_equal(last->overrides, part->overrides);
    g_autoptr(LamSettings) settings = is_like_last ? NULL : lam_project_settings(project, part);
    widths[i] = settings ? rim_width(settings) : widths[i - 1];
  }
  return widths;
}

/* Whether the boxes of the parts that are @asked about, with their rims, are on the bed and clear
 * of all others. */
static gboolean plainly_have_room(const LamProject *draft, const gboolean *asked) {
  g_autoptr(LamSettings) settings = lam_project_settings(draft, NULL);
  g_autofree double *rims = rim_widths(draft);
  guint count = draft->parts->len;
  g_autofree LamBox2 *boxes = g_new(LamBox2, count + 1);
  for (guint i = 0; i < count; i++) {
    LamBox3 box = lam_part_bounds(lam_project_part(draft, i));
    boxes[i] = lam_box2_grow((LamBox2){{box.min.x, box.min.y}, {box.max.x, box.max.y}}, rims[i]);
  }
  for (guint i = 0; i < count; i++) {
    if (asked[i] && !lam_box2_contains(lam_machine_bed(settings), boxes[i]))
      return FALSE;
    for (guint k = 0; asked[i] && k < count; k++)
      if (k != i && lam_project_part(draft, k)->plate == lam_project_part(draft, i)->plate &&
          (settings->strategy == LAM_STRATEGY_OBJECTS ||
           lam_box2_overlaps(lam_box2_grow(boxes[i], settings->part_gap), boxes[k])))
        return FALSE;
  }
  return TRUE;
}

gboolean lam_rims_need_room(const LamProject *project, const LamProject *draft) {
  g_autofree double *before = rim_widths(project), *after = rim_widths(draft);
  g_autofree gboolean *wider = g_new0(gboolean, draft->parts->len + 1);
  for (guint i = 0; i < draft->parts->len; i++)
    wider[i] = lam_part_can_reshape(lam_project_part(draft, i)) && after[i] > before[i];
  return !plainly_have_room(draft, wider);
}

static gboolean only_shrinks(const LamPose *before, const LamPose *after) {
  LamVec3 factors = {after->scale.x / before->scale.x, after->scale.y / before->scale.y,
                     after->scale.z / before->scale.z};
  return lam_vec2_distance(before->tilt, after->tilt) == 0 &&
         MIN(factors.x, MIN(factors.y, factors.z)) > 0 &&
         MAX(factors.x, MAX(factors.y, factors.z)) <= 1;
}

gboolean lam_shapes_need_room(const LamProject *project, const LamProject *draft) {
  g_autofree gboolean *grown = g_new0(gboolean, draft->parts->len + 1);
  for (guint i = 0; i < draft->parts->len; i++) {
    const LamPart *before = lam_project_part(project, i), *after = lam_project_part(draft, i);
    grown[i] = before->mesh != after->mesh || !only_shrinks(&before->pose, &after->pose);
  }
  return !plainly_have_room(draft, grown);
}

/* Parts that still have room stay where the user is looking at them. */
static void commit_new_shape(gpointer editor, LamProject *draft, const LamPoseChange *change) {
  gboolean is_crowded = lam_shapes_need_room(lam_editor_get_project(editor), draft);
  lam_editor_commit(editor, draft, is_crowded ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN, change->run);
}

static void commit_in_place(gpointer editor, LamProject *draft, const LamPoseChange *change) {
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, change->run);
}

static void commit_and_arrange(gpointer editor, LamProject *draft, const LamPoseChange *change) {
  lam_editor_commit(editor, draft, LAM_EDIT_REARRANGE, change->run);
}

static GArray *targets_new(void) {
  return g_array_new(FALSE, FALSE, sizeof(LamPoseTarget));
}

static GArray *one_target(guint id, LamPose pose) {
  return g_array_append_vals(targets_new(), &(LamPoseTarget){.part_id = id, .pose = pose}, 1);
}

static GArray *selected_targets(LamEditor *editor) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  GArray *targets = targets_new();
  for (guint i = 0; i < ids->len; i++)
    g_array_append_vals(targets, &(LamPoseTarget){.part_id = g_array_index(ids, guint, i)}, 1);
  return targets;
}

static void change_pose(LamEditor *editor, LamPoseChange change) {
  lam_poser_change(lam_editor_get_poser(editor), &change);
}

static gboolean is_posing(LamEditor *editor) {
  return lam_worker_get_data(lam_poser_get_worker(lam_editor_get_poser(editor))) != NULL;
}

static void set_pose(LamPart *part, const LamProject *project, const LamPoseChange *change,
                     const LamPoseTarget *target) {
  lam_part_set_pose(part, target->pose);
}

void lam_edit_pose(LamEditor *editor, guint id, LamPose pose, const char *run) {
  change_pose(editor, (LamPoseChange){.targets = one_target(id, pose),
                                      .apply = set_pose,
                                      .commit = commit_in_place,
                                      .run = run});
}

static void stand(LamPart *part, const LamProject *project, const LamPoseChange *change,
                  const LamPoseTarget *target) {
  lam_part_set_pose(part, (LamPose){.scale = part->pose.scale, .tilt = target->pose.tilt});
}

/* Selected copies of the part stand as it does, and so stay copies. */
void lam_edit_stand(LamEditor *editor, guint id, LamVec2 tilt, const char *run) {
  const LamProject *project = lam_editor_get_project(editor);
  const LamPart *part = lam_project_find(project, id);
  GArray *targets = one_target(id, (LamPose){.tilt = tilt});
  for (guint i = 0; part && lam_editor_is_selected(editor, id) && i < project->parts->len; i++) {
    const LamPart *other = lam_project_part(project, i);
    if (other != part && lam_editor_is_selected(editor, other->id) &&
        lam_parts_are_copies(part, other))
      g_array_append_vals(targets, &(LamPoseTarget){.part_id = other->id, .pose.tilt = tilt}, 1);
  }
  change_pose(
      editor,
      (LamPoseChange){.targets = targets, .apply = stand, .commit = commit_new_shape, .run = run});
}

/* Dividing keeps a normal square to its face, and pointing out of a mirrored part. */
LamVec3 lam_part_face_normal(const LamPart *part, guint triangle) {
  LamVec3 normal = lam_mesh_area_vector(part->mesh, triangle), scale = part->pose.scale;
  return lam_vec3_unit((LamVec3){normal.x / scale.x, normal.y / scale.y, normal.z / scale.z});
}

static void mirror(LamPart *part, const LamProject *project, const LamPoseChange *change,
                   const LamPoseTarget *target) {
  lam_part_mirror(part, change->which);
}

void lam_edit_mirror_selected(LamEditor *editor, guint axis) {
  change_pose(editor, (LamPoseChange){.targets = selected_targets(editor),
                                      .apply = mirror,
                                      .commit = commit_new_shape,
                                      .which = axis});
}

static void scale(LamPart *part, const LamProject *project, const LamPoseChange *change,
                  const LamPoseTarget *target) {
  lam_part_scale(part, change->value);
}

void lam_edit_accept_scale(LamEditor *editor, guint id) {
  const LamProject *project = lam_editor_get_project(editor);
  const LamPart *part = lam_project_find(project, id);
  const LamScaleOffer *offer = part ? lam_editor_get_scale_offer(editor, part) : NULL;
  /* A second click must not scale it again. */
  if (!offer || is_posing(editor))
    return;
  GArray *targets = targets_new();
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_parts_are_copies(part, lam_project_part(project, i)))
      g_array_append_vals(targets, &(LamPoseTarget){.part_id = lam_project_part(project, i)->id},
                          1);
  change_pose(editor, (LamPoseChange){.targets = targets,
                                      .apply = scale,
                                      .commit = commit_new_shape,
                                      .value = offer->factor});
}

void lam_part_scale_to_fit(LamPart *part, const LamProject *project) {
  /* In mm, for the nozzle to leave the finished part. */
  const double headroom = 2;
  g_autoptr(LamSettings) settings = lam_project_settings(project, part);
  LamBox2 bed = lam_machine_bed(settings);
  LamVec2 room = lam_box2_size(lam_box2_grow(bed, -rim_width(settings)));
  LamRect rect = lam_hull_min_rect(part->hull);
  double along = MIN(room.x / rect.size.x, room.y / rect.size.y);
  double across = MIN(room.y / rect.size.x, room.x / rect.size.y);
  double factor = MIN(MAX(along, across), (settings->max_height - headroom) / part->height);
  if (!isfinite(factor) || factor <= 0)
    return;
  lam_part_scale(part, factor);
  part->placement = (LamPlacement){.degrees = (factor > along ? 90 : 0) - rect.degrees};
  LamVec3 middle = lam_box3_centre(lam_part_bounds(part));
  part->placement.position = lam_vec2_sub(lam_box2_centre(bed), (LamVec2){middle.x, middle.y});
  part->pinned = FALSE;
}

static void scale_to_fit(LamPart *part, const LamProject *project, const LamPoseChange *change,
                         const LamPoseTarget *target) {
  lam_part_scale_to_fit(part, project);
}

void lam_edit_scale_selected_to_fit(LamEditor *editor) {
  change_pose(editor, (LamPoseChange){.targets = selected_targets(editor),
                                      .apply = scale_to_fit,
                                      .commit = commit_and_arrange});
}

/* Scales @pose by @factors along the axes that it has after a turn of @degrees. A pose holds
 * factors along the file's axes only, so this fails where it would skew. */
static gboolean stretch(LamPose *pose, double degrees, LamVec3 factors) {
  LamTransform turn = lam_transform_rotation((LamVec3){pose->tilt.x, pose->tilt.y, degrees});
  LamTransform own = lam_transform_then(lam_transform_then(turn, lam_transform_scaling(factors)),
                                        lam_transform_inverse(&turn));
  if (factors.x == factors.y && factors.y == factors.z)
    own = lam_transform_scaling(factors);
  if (fabs(own.rows[0].y) + fabs(own.rows[0].z) + fabs(own.rows[1].z) >
      1e-6 * lam_vec3_length(factors))
    return FALSE;
  pose->scale = (LamVec3){pose->scale.x * own.rows[0].x, pose->scale.y * own.rows[1].y,
                          pose->scale.z * own.rows[2].z};
  pose->sink *= factors.z;
  return TRUE;
}

static void take_target(LamPart *part, const LamProject *project, const LamPoseChange *change,
                        const LamPoseTarget *target) {
  if (!lam_pose_equal(&part->pose, &target->pose))
    lam_part_set_pose(part, target->pose);
  part->placement = target->placement;
  part->pinned = TRUE;
}

static gboolean keep_poses(const LamProject *project, const GArray *targets) {
  for (guint i = 0; i < targets->len; i++) {
    const LamPoseTarget *target = &g_array_index(targets, LamPoseTarget, i);
    const LamPart *part = lam_project_find(project, target->part_id);
    if (!part || !lam_pose_equal(&part->pose, &target->pose))
      return FALSE;
  }
  return TRUE;
}

gboolean lam_edit_transform(LamEditor *editor, const GPtrArray *originals, LamPartsChange change,
                            const char *run) {
  LamVec3 factors = lam_vec3_length(change.factors) > 0 ? change.factors : (LamVec3){1, 1, 1};
  g_return_val_if_fail(factors.x > 0 && factors.y > 0 && factors.z > 0, FALSE);
  g_autoptr(GArray) targets = targets_new();
  for (guint i = 0; i < originals->len; i++) {
    const LamPart *part = originals->pdata[i];
    LamPoseTarget target = {.part_id = part->id, .pose = part->pose, .placement = part->placement};
    LamVec2 arm = lam_vec2_sub(part->placement.position, change.pivot);
    arm = lam_vec2_rotate((LamVec2){arm.x * factors.x, arm.y * factors.y},
                          lam_direction(change.degrees));
    target.placement.position = lam_vec2_add(lam_vec2_add(change.pivot, arm), change.shift);
    if (lam_part_can_reshape(part)) {
      if (!stretch(&target.pose, part->placement.degrees, factors))
        return FALSE;
      target.placement.degrees = remainder(part->placement.degrees + change.degrees, 360);
    }
    g_array_append_val(targets, target);
  }
  if (is_posing(editor) || !keep_poses(lam_editor_get_project(editor), targets)) {
    change_pose(editor, (LamPoseChange){.targets = g_steal_pointer(&targets),
                                        .apply = take_target,
                                        .commit = commit_in_place,
                                        .supersedes = TRUE,
                                        .run = run});
  } else if (targets->len > 0) {
    LamProject *draft = lam_editor_draft(editor);
    for (guint i = 0; i < targets->len; i++) {
      const LamPoseTarget *target = &g_array_index(targets, LamPoseTarget, i);
      take_target(lam_project_find(draft, target->part_id), draft, NULL, target);
    }
    lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, run);
  }
  return TRUE;
}

double lam_part_figure(const LamPart *part, LamPoseFigure figure) {
  const LamPose *pose = &part->pose;
  LamVec2 size = lam_box2_size(lam_hull_bounds(part->hull));
  const double figures[] = {
      pose->sink,          pose->tilt.x, pose->tilt.y, fabs(pose->scale.x), fabs(pose->scale.y),
      fabs(pose->scale.z), size.x,       size.y,       part->height};
  G_STATIC_ASSERT(G_N_ELEMENTS(figures) == LAM_POSE_SIZE_Z + 1);
  return figures[figure];
}

static gboolean pose_with_figure(const LamPart *part, const LamPoseChange *change, LamPose *pose) {
  *pose = part->pose;
  double *const fields[] = {&pose->sink,    &pose->tilt.x,  &pose->tilt.y,
                            &pose->scale.x, &pose->scale.y, &pose->scale.z};
  if (change->which < LAM_POSE_SCALE_X ||
      (change->which < LAM_POSE_SIZE_X && !change->is_uniform)) {
    double *field = fields[change->which];
    *field = change->which < LAM_POSE_SCALE_X ? change->value : copysign(change->value, *field);
    return TRUE;
  }
  double factor = change->value / lam_part_figure(part, change->which), factors[3];
  for (guint axis = 0; axis < 3; axis++)
    factors[axis] = change->is_uniform || change->which == LAM_POSE_SIZE_X + axis ? factor : 1;
  return isfinite(factor) && factor > 0 &&
         stretch(pose, 0, (LamVec3){factors[0], factors[1], factors[2]});
}

static void set_figure(LamPart *part, const LamProject *project, const LamPoseChange *change,
                       const LamPoseTarget *target) {
  LamPose pose;
  if (pose_with_figure(part, change, &pose))
    lam_part_set_pose(part, pose);
}

gboolean lam_edit_figure_of_selected(LamEditor *editor, LamPoseFigure figure, double value,
                                     gboolean keeps_proportions, const char *run) {
  g_autoptr(GArray) targets = selected_targets(editor);
  LamPoseChange change = {.apply = set_figure,
                          .commit = figure < LAM_POSE_SCALE_X ? commit_in_place : commit_new_shape,
                          .value = value,
                          .which = figure,
                          .is_uniform = keeps_proportions,
                          .run = run};
  for (guint i = 0; i < targets->len; i++) {
    LamPose pose;
    if (!pose_with_figure(lam_project_find(lam_editor_get_project(editor),
                                           g_array_index(targets, LamPoseTarget, i).part_id),
                          &change, &pose))
      return FALSE;
  }
  change.targets = g_steal_pointer(&targets);
  change_pose(editor, change);
  return TRUE;
}
