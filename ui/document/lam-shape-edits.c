#include "document/lam-edits.h"

#include "arrange/lam-orient.h"
#include "machine/lam-machine.h"

gboolean lam_settings_print(const LamSettings *settings) {
  return settings->process == LAM_PROCESS_PRINT || settings->process == LAM_PROCESS_HYBRID;
}

static double rim_width(const LamSettings *settings) {
  double line = settings->first_layer_line_width;
  double brim = settings->brim_width > 0 ? settings->brim_width + settings->brim_gap + line : 0;
  double skirt =
      settings->skirt_loops > 0 ? settings->skirt_distance + (settings->skirt_loops + 1) * line : 0;
  return settings->bed_margin + (lam_settings_print(settings) ? brim + skirt : 0);
}

static LamBox2 claimed_box(const LamProject *project, const LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, part);
  LamBox3 box = lam_part_bounds(part);
  return lam_box2_grow((LamBox2){{box.min.x, box.min.y}, {box.max.x, box.max.y}},
                       rim_width(settings));
}

static gboolean plainly_has_room(const LamProject *draft, const LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(draft, NULL);
  LamBox2 box = claimed_box(draft, part);
  gboolean has_room = lam_box2_contains(lam_machine_bed(settings), box);
  for (guint i = 0; has_room && i < draft->parts->len; i++) {
    const LamPart *other = lam_project_part(draft, i);
    if (other != part && other->plate == part->plate)
      has_room =
          settings->strategy != LAM_STRATEGY_OBJECTS &&
          !lam_box2_overlaps(lam_box2_grow(box, settings->part_gap), claimed_box(draft, other));
  }
  return has_room;
}

gboolean lam_rims_need_room(const LamProject *project, const LamProject *draft) {
  for (guint i = 0; i < draft->parts->len; i++) {
    const LamPart *part = lam_project_part(draft, i);
    g_autoptr(LamSettings) before = lam_project_settings(project, lam_project_part(project, i));
    g_autoptr(LamSettings) after = lam_project_settings(draft, part);
    if (!part->recording && rim_width(after) > rim_width(before) && !plainly_has_room(draft, part))
      return TRUE;
  }
  return FALSE;
}

/* A part that still has room stays where the user is looking at it. */
static void commit_new_shape(LamEditor *editor, LamProject *draft, const LamPart *part,
                             const char *run) {
  lam_editor_commit(editor, draft,
                    plainly_has_room(draft, part) ? LAM_EDIT_PLAIN : LAM_EDIT_REARRANGE, run);
}

/* As lam_editor_draft_part(), but a part from G-code cannot change its shape or pose. */
static LamPart *draft_mesh_part(LamEditor *editor, guint id, LamProject **draft) {
  const LamPart *part = lam_project_find(lam_editor_get_project(editor), id);
  return part && !part->recording ? lam_editor_draft_part(editor, id, draft) : NULL;
}

void lam_edit_pose(LamEditor *editor, guint id, LamPose pose, const char *run) {
  LamProject *draft = NULL;
  LamPart *part = draft_mesh_part(editor, id, &draft);
  if (!part)
    return;
  lam_part_set_pose(part, pose);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, run);
}

void lam_edit_stand(LamEditor *editor, guint id, LamVec2 tilt, const char *run) {
  LamProject *draft = NULL;
  LamPart *part = draft_mesh_part(editor, id, &draft);
  if (!part)
    return;
  lam_part_set_pose(part, (LamPose){part->pose.scale, tilt});
  commit_new_shape(editor, draft, part, run);
}

void lam_edit_lay_on_face(LamEditor *editor, guint id, guint triangle) {
  const LamPart *part = lam_project_find(lam_editor_get_project(editor), id);
  if (!part)
    return;
  /* Dividing keeps a normal square to its face, and pointing out of a mirrored part. */
  LamVec3 normal = lam_mesh_area_vector(part->mesh, triangle), scale = part->pose.scale;
  LamVec3 down = {normal.x / scale.x, normal.y / scale.y, normal.z / scale.z};
  lam_edit_stand(editor, id, lam_tilt_for(lam_vec3_unit(down)), NULL);
}

void lam_edit_mirror(LamEditor *editor, guint id, guint axis) {
  LamProject *draft = NULL;
  LamPart *part = draft_mesh_part(editor, id, &draft);
  if (!part)
    return;
  lam_part_mirror(part, axis);
  commit_new_shape(editor, draft, part, NULL);
}

void lam_edit_accept_scale(LamEditor *editor, guint id) {
  const LamPart *part = lam_project_find(lam_editor_get_project(editor), id);
  const LamScaleOffer *offer = part ? lam_editor_get_scale_offer(editor, part) : NULL;
  if (!offer)
    return;
  LamProject *draft = lam_editor_draft(editor);
  lam_part_scale(lam_project_find(draft, id), offer->factor);
  commit_new_shape(editor, draft, lam_project_find(draft, id), NULL);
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

void lam_edit_scale_to_fit(LamEditor *editor, guint id) {
  LamProject *draft = NULL;
  LamPart *part = draft_mesh_part(editor, id, &draft);
  if (!part)
    return;
  lam_part_scale_to_fit(part, draft);
  lam_editor_commit(editor, draft, LAM_EDIT_REARRANGE, NULL);
}
