#include "arrange/lam-gesture.h"

#include "arrange/lam-clearance.h"
#include "process/replay/lam-recorded-parts.h"

enum { SNAP_PIXELS = 6, MOST_SNAP_MM = 4 };

static LamEditor *editor_of(const LamGesture *gesture) {
  return lam_planning_get_editor(gesture->planning);
}

LamGesture *lam_gesture_new(LamPlanning *planning, LamGizmoMode mode, LamGrip grip) {
  LamEditor *editor = lam_planning_get_editor(planning);
  if (lam_editor_wants_arranging(editor))
    lam_editor_settle(editor, lam_project_copy(lam_planning_get_layout(planning)));
  LamGesture *gesture = g_new(LamGesture, 1);
  *gesture = (LamGesture){.planning = planning,
                          .originals = lam_editor_copy_selected(editor),
                          .gizmo = lam_gizmo_around(lam_editor_get_project(editor), editor, mode),
                          .grip = grip,
                          .amount = grip.shape == LAM_GRIP_CUBE ? 1 : 0};
  gesture->manipulation = lam_gizmo_move(&gesture->gizmo, (LamVec2){0});
  return gesture;
}

void lam_gesture_free(LamGesture *gesture) {
  g_ptr_array_unref(gesture->originals);
  g_free(gesture);
}

gboolean lam_gesture_changes_anything(const LamGesture *gesture) {
  const LamManipulation *manipulation = &gesture->manipulation;
  return lam_manipulation_reshapes(manipulation) || manipulation->change.degrees != 0 ||
         lam_vec2_length(manipulation->change.shift) > 1e-9 ||
         manipulation->plate != gesture->gizmo.plate;
}

gboolean lam_gesture_offers_plate(const LamGesture *gesture) {
  const LamProject *project = lam_editor_get_project(editor_of(gesture));
  guint last = lam_project_count_plates(project) - 1;
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (part->plate == last && !lam_editor_is_selected(editor_of(gesture), part->id))
      return gesture->grip.shape == LAM_GRIP_NONE;
  }
  return FALSE;
}

gboolean lam_gesture_check_plate(const LamGesture *gesture, GError **error) {
  const LamProject *project = lam_editor_get_project(editor_of(gesture));
  guint plate = gesture->manipulation.plate;
  for (guint i = 0; plate != gesture->gizmo.plate && i < project->parts->len; i++)
    if (lam_project_part(project, i)->plate == plate &&
        !lam_parts_can_share(lam_project_part(project, i), gesture->originals->pdata[0], error))
      return FALSE;
  return TRUE;
}

/* @axis is as for lam_clearance_snap(). */
static void snap(LamGesture *gesture, const LamCamera *camera, LamVec2 axis) {
  LamManipulation *move = &gesture->manipulation;
  LamEditor *editor = editor_of(gesture);
  g_autoptr(LamProject) layout = lam_manipulation_preview(move, editor, gesture->originals);
  g_autoptr(LamClearance) clearance =
      lam_clearance_new(layout, editor, lam_planning_get_last_plan(gesture->planning), FALSE);
  double reach = fmin(SNAP_PIXELS * lam_camera_pixel_at(camera, gesture->grip.at), MOST_SNAP_MM);
  /* Another plate may be almost out of sight, so parts arrive wholly on it. */
  LamVec2 shift =
      move->plate != gesture->gizmo.plate ? lam_clearance_bring_in(clearance) : (LamVec2){0};
  if (lam_vec2_length(shift) == 0)
    shift = lam_clearance_snap(clearance, axis, reach);
  move->change.shift = lam_vec2_add(move->change.shift, shift);
}

static gboolean follow(LamVec3 held, LamRay ray, LamVec2 *to) {
  if (fabs(ray.direction.z) >= 0.12)
    return lam_ray_meet_level(ray, held.z, to);
  /* From the side a pixel would be metres of depth, so the part only slides across. */
  double along = lam_vec3_dot(lam_vec3_sub(held, ray.origin), ray.direction);
  *to = (LamVec2){ray.origin.x + along * ray.direction.x, ray.origin.y + along * ray.direction.y};
  return TRUE;
}

static void drag_parts(LamGesture *gesture, const LamPlateGrid *grid, const LamCamera *camera,
                       LamRay ray, LamStep step) {
  LamVec3 held = gesture->grip.at;
  LamVec2 to = {0};
  if (!follow(held, ray, &to))
    return;
  LamVec2 shift = {to.x - held.x, to.y - held.y};
  int found = lam_plate_grid_find(grid, lam_vec2_add(gesture->gizmo.frame.position, shift));
  guint plates = lam_plate_grid_count(grid) + (lam_gesture_offers_plate(gesture) ? 1 : 0);
  guint plate = found >= 0 && (guint)found < plates ? (guint)found : gesture->gizmo.plate;

  const LamPart *main_part = gesture->originals->pdata[gesture->originals->len - 1];
  LamVec2 start = main_part->placement.position;
  LamVec2 end = lam_vec2_add(start, lam_vec2_sub(shift, lam_plate_grid_offset(grid, plate)));
  double grain = step == LAM_STEP_COARSE ? 10 : 0.1;
  end = (LamVec2){round(end.x / grain) * grain, round(end.y / grain) * grain};
  gesture->manipulation = lam_gizmo_move(&gesture->gizmo, lam_vec2_sub(end, start));
  gesture->manipulation.plate = plate;
  if (step == LAM_STEP_USUAL)
    snap(gesture, camera, (LamVec2){0});
}

static void set_amount(LamGesture *gesture, double amount) {
  gesture->amount = amount;
  gesture->manipulation = (lam_grip_turns(&gesture->grip) ? lam_gizmo_turn : lam_gizmo_scale)(
      &gesture->gizmo, gesture->grip.axis, amount);
}

void lam_gesture_drag(LamGesture *gesture, const LamPlateGrid *grid, const LamCamera *camera,
                      LamRay ray, LamStep step) {
  const LamGrip *grip = &gesture->grip;
  if (grip->shape == LAM_GRIP_NONE) {
    drag_parts(gesture, grid, camera, ray, step);
    return;
  }
  double to = lam_grip_read(grip, ray);
  if (!isfinite(to - gesture->from))
    return;
  double amount = lam_gizmo_drag(&gesture->gizmo, grip, gesture->from, to, step);
  if (grip->shape != LAM_GRIP_ARROW) {
    set_amount(gesture, amount);
    return;
  }
  LamVec2 axis = {grip->direction.x, grip->direction.y};
  gesture->manipulation = lam_gizmo_move(&gesture->gizmo, lam_vec2_scale(axis, amount));
  if (step == LAM_STEP_USUAL && amount != 0)
    snap(gesture, camera, axis);
  gesture->amount = lam_vec2_dot(gesture->manipulation.change.shift, axis);
}

void lam_gesture_nudge(LamGesture *gesture, LamVec2 shift) {
  gesture->manipulation =
      lam_gizmo_move(&gesture->gizmo, lam_vec2_add(gesture->manipulation.change.shift, shift));
}

void lam_gesture_step(LamGesture *gesture, int count, LamStep step) {
  double degrees = step == LAM_STEP_COARSE ? 90 : step == LAM_STEP_FINE ? 1 : 15;
  set_amount(gesture, lam_grip_turns(&gesture->grip)
                          ? remainder(gesture->amount + count * degrees, 360) + 0.0
                          : lam_gizmo_step_scale(&gesture->gizmo, gesture->grip.axis,
                                                 gesture->amount, count, step));
}
