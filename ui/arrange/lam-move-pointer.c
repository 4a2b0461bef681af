#include "arrange/lam-move-tool-private.h"
#include "arrange/lam-part-menu.h"
#include "arrange/lam-rubber-band.h"

static gboolean adds_to_selection(const LamMoveTool *tool) {
  return lam_step_for(lam_viewport_get_modifiers(tool->viewport)) != LAM_STEP_USUAL;
}

static void set_cursor(const LamMoveTool *tool, const char *name) {
  gtk_widget_set_cursor_from_name(GTK_WIDGET(tool->viewport), name);
}

/* Takes @ids, whose last becomes the main part. */
static void select_parts(const LamMoveTool *tool, GArray *ids, gboolean keeps_others) {
  g_autoptr(GArray) added = ids;
  g_autoptr(GArray) all = lam_editor_list_selected(tool->editor);
  for (guint i = all->len; i-- > 0;) {
    gboolean stays = keeps_others;
    for (guint k = 0; stays && k < added->len; k++)
      stays = g_array_index(added, guint, k) != g_array_index(all, guint, i);
    if (!stays)
      g_array_remove_index(all, i);
  }
  g_array_append_vals(all, added->data, added->len);
  lam_plate_grid_hold_still(tool->grid, TRUE);
  lam_editor_select_all(tool->editor, (guint *)(gpointer)all->data, all->len);
  lam_plate_grid_hold_still(tool->grid, FALSE);
}

static void select_part(const LamMoveTool *tool, guint id, gboolean keeps_others) {
  select_parts(tool, g_array_append_val(g_array_new(FALSE, FALSE, sizeof id), id), keeps_others);
}

/* If the part was selected already, the others stay so, to be handled with it. */
static void grab(const LamMoveTool *tool, guint id) {
  select_part(tool, id, lam_editor_is_selected(tool->editor, id));
}

static void select_bed(const LamMoveTool *tool, LamRay ray) {
  LamVec2 point = {0};
  int plate = lam_ray_meet_level(ray, 0, &point) ? lam_plate_grid_find(tool->grid, point) : -1;
  lam_editor_select(tool->editor, 0);
  lam_plate_grid_hold_still(tool->grid, TRUE);
  if (plate >= 0)
    lam_editor_show_plate(tool->editor, (guint)plate);
  lam_plate_grid_hold_still(tool->grid, FALSE);
}

static LamGrip grip_under_pointer(const LamMoveTool *tool) {
  return lam_gizmo_find_grip(&tool->gizmo, lam_viewport_get_camera(tool->viewport),
                             lam_viewport_get_pointer(tool->viewport));
}

static void point_at(LamMoveTool *tool, guint axis, guint id) {
  GArray *ids = tool->handling.pointed_at;
  set_cursor(tool, id || axis != NO_AXIS ? "grab" : NULL);
  if (axis != tool->hovered_axis)
    gtk_widget_queue_draw(GTK_WIDGET(tool->layer));
  tool->hovered_axis = axis;
  if (ids->len == (id != 0) && (!id || g_array_index(ids, guint, 0) == id))
    return;
  g_array_append_vals(g_array_set_size(ids, 0), &id, id != 0);
  tool->changed(tool->data);
}

static void on_hover(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  LamGrip grip = grip_under_pointer(tool);
  LamPick pick = {0};
  /* A mesh that has no index yet is too slow to search at every movement. */
  if (!grip.shape && !lam_picker_is_busy(lam_editor_get_picker(tool->editor)))
    lam_plate_grid_pick(tool->grid, ray, &pick);
  point_at(tool, grip.shape ? grip.axis : NO_AXIS, pick.part_id);
}

static void on_leave(gpointer data) {
  LamMoveTool *tool = data;
  if (tool->hold == HOLDS_NOTHING)
    point_at(tool, NO_AXIS, 0);
}

static gboolean on_press(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  LamPick pick = {0};
  if (tool->gesture) {
    lam_move_tool_drop_gesture(tool);
    tool->changed(tool->data);
  }
  tool->pressed_at = lam_viewport_get_pointer(tool->viewport);
  tool->band = LAM_BOX2_EMPTY;
  tool->grip = grip_under_pointer(tool);
  if (tool->grip.shape) {
    tool->grip_reading = lam_grip_read(&tool->grip, ray);
  } else if (!adds_to_selection(tool)) {
    if (!lam_plate_grid_pick(tool->grid, ray, &pick))
      return FALSE;
    grab(tool, pick.part_id);
    tool->grip.at = pick.on_bed;
  }
  tool->hold = tool->grip.shape || pick.part_id ? HOLDS_GRIP : HOLDS_BAND;
  return TRUE;
}

static void stretch_band(LamMoveTool *tool) {
  tool->band = (LamBox2){tool->pressed_at, tool->pressed_at};
  lam_box2_add(&tool->band, lam_viewport_get_pointer(tool->viewport));
  g_array_unref(tool->handling.pointed_at);
  tool->handling.pointed_at = lam_rubber_band_find(
      tool->band, lam_viewport_get_camera(tool->viewport), tool->planning, tool->grid);
  set_cursor(tool, "crosshair");
}

static void on_drag(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  if (tool->hold == HOLDS_BAND) {
    stretch_band(tool);
  } else if (tool->hold == HOLDS_GRIP &&
             (tool->gesture || lam_move_tool_begin_gesture(tool, tool->grip, FALSE))) {
    tool->gesture->from = tool->grip_reading;
    lam_gesture_drag(tool->gesture, tool->grid, lam_viewport_get_camera(tool->viewport), ray,
                     lam_step_for(lam_viewport_get_modifiers(tool->viewport)));
    set_cursor(tool, "grabbing");
  }
  tool->changed(tool->data);
}

static void finish_drag(LamMoveTool *tool) {
  g_autoptr(GError) error = NULL;
  if (!lam_gesture_check_plate(tool->gesture, &error))
    lam_shell_toast(lam_toolbox_get_shell(tool->toolbox), error->message);
  if (error || !lam_gesture_changes_anything(tool->gesture)) {
    lam_move_tool_drop_gesture(tool);
    return;
  }
  lam_move_tool_commit(tool, "drag");
  lam_editor_end_run(tool->editor);
}

static void let_go(LamMoveTool *tool) {
  tool->hold = HOLDS_NOTHING;
  tool->hovered_axis = NO_AXIS;
  g_array_set_size(tool->handling.pointed_at, 0);
  set_cursor(tool, NULL);
  tool->changed(tool->data);
}

void lam_move_tool_cancel(gpointer tool) {
  lam_move_tool_drop_gesture(tool);
  let_go(tool);
}

static void on_release(gpointer data) {
  LamMoveTool *tool = data;
  gboolean was_dragging = lam_move_tool_is_dragging(tool);
  gboolean was_banding = tool->hold == HOLDS_BAND && tool->band.min.x <= tool->band.max.x;
  tool->hold = HOLDS_NOTHING;
  if (was_dragging)
    finish_drag(tool);
  else if (was_banding)
    select_parts(tool, g_array_copy(tool->handling.pointed_at), TRUE);
  let_go(tool);
}

static void on_click(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  LamPick pick = {0};
  /* The press may have brought another plate into view, and with it other coordinates. */
  ray = lam_camera_ray(lam_viewport_get_camera(tool->viewport),
                       lam_viewport_get_pointer(tool->viewport));
  gboolean is_on_part = lam_plate_grid_pick(tool->grid, ray, &pick);
  gboolean adds = adds_to_selection(tool);
  if (tool->grip.shape && !is_on_part)
    return;
  if (is_on_part && adds && lam_editor_is_selected(tool->editor, pick.part_id))
    lam_editor_toggle_selected(tool->editor, pick.part_id);
  else if (is_on_part && (!tool->grip.shape || !lam_editor_is_selected(tool->editor, pick.part_id)))
    select_part(tool, pick.part_id, adds);
  else if (!is_on_part && !adds)
    select_bed(tool, ray);
}

static void on_menu(gpointer data, const LamRay *ray) {
  LamMoveTool *tool = data;
  LamPick pick = {0};
  if (ray && lam_plate_grid_pick(tool->grid, *ray, &pick))
    grab(tool, pick.part_id);
  else if (ray && !grip_under_pointer(tool).shape)
    select_bed(tool, *ray);
  const LamPart *part = lam_editor_get_selected(tool->editor);
  LamVec2 at = ray    ? lam_viewport_get_pointer(tool->viewport)
               : part ? lam_viewport_project(tool->viewport, lam_box3_centre(lam_part_bounds(part)))
                      : lam_vec2_scale(lam_viewport_get_camera(tool->viewport)->size, 0.5);
  g_autoptr(GMenuModel) menu = lam_part_menu_new(tool->editor);
  lam_viewport_pop_up_menu(tool->viewport, menu, at);
}

LamTool lam_move_tool_input(void) {
  return (LamTool){.press = on_press,
                   .drag = on_drag,
                   .release = on_release,
                   .cancel = lam_move_tool_cancel,
                   .click = on_click,
                   .hover = on_hover,
                   .leave = on_leave,
                   .menu = on_menu,
                   .key = lam_move_tool_press_key,
                   .takes_shift = TRUE};
}
