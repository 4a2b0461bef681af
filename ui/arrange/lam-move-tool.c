#include "arrange/lam-move-tool.h"

#include "arrange/lam-gesture.h"
#include "arrange/lam-gizmo-drawing.h"
#include "arrange/lam-part-menu.h"
#include "arrange/lam-rubber-band.h"

#include <glib/gi18n.h>

enum { LINGER_MS = 2000, SHOWN_GAP_MM = 20, NO_AXIS = LAM_ALL_AXES + 1 };

typedef enum { HOLDS_NOTHING, HOLDS_GRIP, HOLDS_BAND } Hold;

struct LamMoveTool {
  LamToolbox *toolbox;
  LamViewport *viewport;
  LamViewLayer *layer;
  LamPlanning *planning;
  LamEditor *editor;
  LamPlateGrid *grid;
  void (*changed)(gpointer);
  gpointer data;

  gboolean is_in_hand;
  LamGizmoMode mode;
  LamGizmo gizmo;
  LamHandling handling;
  guint hovered_axis, key_axis;

  Hold hold;
  LamGrip grip;
  double grip_reading;
  LamVec2 pressed_at;
  LamBox2 band;

  LamGesture *gesture;
  gboolean is_by_keys;
  guint revision;         /* of the project, as the gesture left it */
  gboolean is_committing; /* until the poser has finished too */
  guint linger;
};

static const LamCamera *camera_of(const LamMoveTool *tool) {
  return lam_viewport_get_camera(tool->viewport);
}

static LamWorker *poser_of(const LamMoveTool *tool) {
  return lam_poser_get_worker(lam_editor_get_poser(tool->editor));
}

static gboolean is_posing(const LamMoveTool *tool) {
  return lam_worker_get_data(poser_of(tool)) != NULL;
}

static gboolean is_dragging(const LamMoveTool *tool) {
  return tool->gesture && tool->hold == HOLDS_GRIP;
}

static LamStep step_for(GdkModifierType modifiers) {
  return modifiers & GDK_SHIFT_MASK     ? LAM_STEP_COARSE
         : modifiers & GDK_CONTROL_MASK ? LAM_STEP_FINE
                                        : LAM_STEP_USUAL;
}

static gboolean adds_to_selection(const LamMoveTool *tool) {
  return step_for(lam_viewport_get_modifiers(tool->viewport)) != LAM_STEP_USUAL;
}

static void set_cursor(const LamMoveTool *tool, const char *name) {
  gtk_widget_set_cursor_from_name(GTK_WIDGET(tool->viewport), name);
}

/* Gestures */

static void drop_gesture(LamMoveTool *tool) {
  if (is_dragging(tool))
    tool->hold = HOLDS_NOTHING;
  tool->is_committing = FALSE;
  g_clear_handle_id(&tool->linger, g_source_remove);
  g_clear_pointer(&tool->gesture, lam_gesture_free);
}

/* FALSE while a pose is being worked out, from which the gesture would have to count. */
static gboolean begin_gesture(LamMoveTool *tool, LamGrip grip, gboolean is_by_keys) {
  if (is_posing(tool) || !lam_editor_get_selected(tool->editor))
    return FALSE;
  drop_gesture(tool);
  tool->gesture = lam_gesture_new(tool->planning, tool->mode, grip);
  tool->is_by_keys = is_by_keys;
  tool->revision = lam_editor_get_revision(tool->editor);
  return TRUE;
}

/* Whether nothing else has changed the project or the selection since it began. */
static gboolean gesture_holds(const LamMoveTool *tool) {
  g_autoptr(GArray) ids = lam_editor_list_selected(tool->editor);
  const GPtrArray *originals = tool->gesture->originals;
  gboolean holds = ids->len == originals->len &&
                   (tool->is_committing || tool->revision == lam_editor_get_revision(tool->editor));
  for (guint i = 0; holds && i < ids->len; i++)
    holds = g_array_index(ids, guint, i) == ((const LamPart *)originals->pdata[i])->id;
  return holds;
}

static void end_commit(LamMoveTool *tool) {
  if (!tool->is_committing || is_posing(tool))
    return;
  gboolean took_effect = tool->revision != lam_editor_get_revision(tool->editor);
  tool->is_committing = FALSE;
  tool->revision = lam_editor_get_revision(tool->editor);
  if (!tool->linger || !took_effect)
    drop_gesture(tool);
  tool->changed(tool->data);
}

static void commit(LamMoveTool *tool, const char *run) {
  /* Whoever hears of the edit may end the gesture. */
  LamManipulation manipulation = tool->gesture->manipulation;
  g_autoptr(GPtrArray) originals = g_ptr_array_ref(tool->gesture->originals);
  tool->is_committing = TRUE;
  lam_plate_grid_hold_still(tool->grid, TRUE);
  lam_manipulation_commit(&manipulation, tool->editor, originals, run);
  lam_plate_grid_hold_still(tool->grid, FALSE);
  end_commit(tool);
}

/* Selecting */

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

/* The pointer */

static LamGrip grip_under_pointer(const LamMoveTool *tool) {
  return lam_gizmo_find_grip(&tool->gizmo, camera_of(tool),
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
    drop_gesture(tool);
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
  tool->handling.pointed_at =
      lam_rubber_band_find(tool->band, camera_of(tool), tool->planning, tool->grid);
  set_cursor(tool, "crosshair");
}

static void on_drag(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  if (tool->hold == HOLDS_BAND) {
    stretch_band(tool);
  } else if (tool->hold == HOLDS_GRIP &&
             (tool->gesture || begin_gesture(tool, tool->grip, FALSE))) {
    tool->gesture->from = tool->grip_reading;
    lam_gesture_drag(tool->gesture, tool->grid, camera_of(tool), ray,
                     step_for(lam_viewport_get_modifiers(tool->viewport)));
    set_cursor(tool, "grabbing");
  }
  tool->changed(tool->data);
}

static void finish_drag(LamMoveTool *tool) {
  g_autoptr(GError) error = NULL;
  if (!lam_gesture_check_plate(tool->gesture, &error))
    lam_shell_toast(lam_toolbox_get_shell(tool->toolbox), error->message);
  if (error || !lam_gesture_changes_anything(tool->gesture)) {
    drop_gesture(tool);
    return;
  }
  commit(tool, "drag");
  lam_editor_end_run(tool->editor);
}

static void let_go(LamMoveTool *tool) {
  tool->hold = HOLDS_NOTHING;
  tool->hovered_axis = NO_AXIS;
  g_array_set_size(tool->handling.pointed_at, 0);
  set_cursor(tool, NULL);
  tool->changed(tool->data);
}

static void on_cancel(gpointer tool) {
  drop_gesture(tool);
  let_go(tool);
}

static void on_release(gpointer data) {
  LamMoveTool *tool = data;
  gboolean was_dragging = is_dragging(tool);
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
  ray = lam_camera_ray(camera_of(tool), lam_viewport_get_pointer(tool->viewport));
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
                      : lam_vec2_scale(camera_of(tool)->size, 0.5);
  g_autoptr(GMenuModel) menu = lam_part_menu_new(tool->editor);
  lam_viewport_pop_up_menu(tool->viewport, menu, at);
}

/* The keys */

static gboolean stop_lingering(gpointer data) {
  LamMoveTool *tool = data;
  tool->linger = 0;
  if (!tool->is_committing)
    drop_gesture(tool);
  tool->changed(tool->data);
  return G_SOURCE_REMOVE;
}

/* Goes on with the series of keys if it is for such a grip, and otherwise begins one. */
static gboolean continue_keys(LamMoveTool *tool, LamGripShape shape, guint axis) {
  const LamGesture *gesture = tool->is_by_keys ? tool->gesture : NULL;
  gboolean goes_on = gesture && gesture->grip.shape == shape && gesture->grip.axis == axis;
  if (tool->hold != HOLDS_NOTHING || (shape != LAM_GRIP_NONE && !tool->gizmo.can_reshape) ||
      (!goes_on && !begin_gesture(tool, (LamGrip){.shape = shape, .axis = axis}, TRUE)))
    return FALSE;
  g_clear_handle_id(&tool->linger, g_source_remove);
  tool->linger = g_timeout_add(LINGER_MS, stop_lingering, tool);
  return TRUE;
}

/* @seen is in mm to the right and away, as the camera sees the bed. */
static void nudge(LamMoveTool *tool, LamVec2 seen) {
  if (!continue_keys(tool, LAM_GRIP_NONE, NO_AXIS))
    return;
  lam_gesture_nudge(tool->gesture, lam_camera_bed_step(camera_of(tool), seen));
  commit(tool, "nudge");
}

static void step_grip(LamMoveTool *tool, LamGripShape shape, guint axis, int count, LamStep step) {
  gboolean scales = shape == LAM_GRIP_CUBE;
  if ((scales && axis < LAM_ALL_AXES && !tool->gizmo.stretches[axis]) ||
      !continue_keys(tool, shape, axis))
    return;
  lam_gesture_step(tool->gesture, count, step);
  commit(tool, scales ? "scale" : "turn");
}

static gboolean press_arrow(LamMoveTool *tool, guint key, LamStep step) {
  int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
  int up = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);
  int turn = (key == GDK_KEY_Page_Up) - (key == GDK_KEY_Page_Down);
  gboolean has_axis = tool->key_axis != NO_AXIS;
  if (turn)
    step_grip(tool, LAM_GRIP_RING, 2, turn, step);
  else if (!right && !up)
    return FALSE;
  else if (tool->mode == LAM_GIZMO_MOVE)
    nudge(tool, lam_vec2_scale((LamVec2){right, up}, lam_step_length(step)));
  else if (tool->mode == LAM_GIZMO_TURN)
    step_grip(tool, LAM_GRIP_RING, has_axis ? tool->key_axis : 2, right + up, step);
  else
    step_grip(tool, LAM_GRIP_CUBE, has_axis ? tool->key_axis : LAM_ALL_AXES, right + up, step);
  return TRUE;
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  LamMoveTool *tool = data;
  guint axis = gdk_keyval_to_lower(key) - GDK_KEY_x;
  if (key == GDK_KEY_Escape && tool->hold != HOLDS_NOTHING) {
    on_cancel(tool);
    return TRUE;
  }
  if (!lam_editor_get_selected(tool->editor))
    return FALSE;
  if (key == GDK_KEY_Escape && tool->mode == LAM_GIZMO_MOVE) {
    lam_editor_select(tool->editor, 0);
    return TRUE;
  }
  if (axis < 3 && tool->mode != LAM_GIZMO_MOVE &&
      !(modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))) {
    gboolean is_usable = tool->mode == LAM_GIZMO_TURN || tool->gizmo.stretches[axis];
    if (!is_usable)
      lam_shell_toast(lam_toolbox_get_shell(tool->toolbox),
                      _("A part that is tilted at a slant can change size only in proportion"));
    tool->key_axis = is_usable && axis != tool->key_axis ? axis : NO_AXIS;
    lam_viewport_redraw(tool->viewport);
    return TRUE;
  }
  return press_arrow(tool, key, step_for(modifiers));
}

/* Showing */

static void draw_figures(const LamMoveTool *tool, const LamPen *pen) {
  const LamGesture *gesture = tool->gesture;
  g_autofree char *text = lam_gizmo_describe(&gesture->gizmo, &gesture->manipulation);
  LamVec3 top = lam_box3_centre(tool->gizmo.box);
  top = lam_gizmo_point(&tool->gizmo, (LamVec3){top.x, top.y, tool->gizmo.box.max.z});
  LamVec2 at = is_dragging(tool) ? lam_viewport_get_pointer(tool->viewport)
                                 : lam_camera_project(pen->camera, top);
  lam_pen_label(pen, text, lam_vec2_add(at, (LamVec2){22, -22}),
                (LamLabelStyle){.anchor = {0, 1}, .stays_in_view = TRUE});
}

static void draw_gesture(const LamMoveTool *tool, const LamPen *pen) {
  const LamGesture *gesture = tool->gesture;
  LamVec2 offset = lam_plate_grid_offset(tool->grid, tool->gizmo.plate);
  LamCamera camera = *pen->camera;
  LamPen on_plate = *pen;
  camera.target = lam_vec3_sub(camera.target, (LamVec3){offset.x, offset.y, 0});
  on_plate.camera = &camera;
  if (is_dragging(tool) && gesture->grip.shape)
    lam_gizmo_draw_drag(&gesture->gizmo, pen, &gesture->grip, gesture->from, gesture->amount);
  if (!lam_manipulation_reshapes(&gesture->manipulation))
    lam_gaps_draw(tool->handling.gaps, &on_plate, !lam_grip_turns(&gesture->grip));
  draw_figures(tool, pen);
}

static void draw(gpointer data, const LamPen *pen) {
  const LamMoveTool *tool = data;
  const LamGesture *gesture = tool->handling.gaps ? tool->gesture : NULL;
  guint plate = is_dragging(tool) ? tool->gizmo.plate : lam_editor_get_plate(tool->editor);
  if (is_dragging(tool) && lam_gesture_offers_plate(tool->gesture))
    lam_plate_grid_draw_new_plate(tool->grid, pen, plate == lam_plate_grid_count(tool->grid));
  lam_plate_grid_draw_numbers(tool->grid, pen, plate);
  if (tool->is_in_hand && tool->mode != LAM_GIZMO_TURN &&
      (tool->mode == LAM_GIZMO_SCALE || !gesture) &&
      tool->gizmo.plate == lam_editor_get_plate(tool->editor))
    lam_gizmo_draw_box(&tool->gizmo, pen);
  if (tool->is_in_hand && !is_dragging(tool) && (tool->mode != LAM_GIZMO_MOVE || !gesture))
    lam_gizmo_draw_grips(&tool->gizmo, pen,
                         tool->hovered_axis != NO_AXIS ? tool->hovered_axis : tool->key_axis);
  if (gesture)
    draw_gesture(tool, pen);
  if (tool->hold == HOLDS_BAND && tool->band.min.x <= tool->band.max.x)
    lam_rubber_band_draw(tool->band, pen);
}

static void clear_handling(LamMoveTool *tool) {
  g_clear_pointer(&tool->handling.preview, lam_project_free);
  g_clear_pointer(&tool->handling.gaps, g_array_unref);
  tool->handling.reshapes = FALSE;
}

const LamHandling *lam_move_tool_update(LamMoveTool *tool) {
  LamHandling *handling = &tool->handling;
  clear_handling(tool);
  if (tool->gesture && !gesture_holds(tool))
    drop_gesture(tool);
  const LamGesture *gesture = tool->gesture;
  if (gesture && (is_dragging(tool) || is_posing(tool)))
    handling->preview =
        lam_manipulation_preview(&gesture->manipulation, tool->editor, gesture->originals);
  const LamProject *layout =
      handling->preview ? handling->preview : lam_planning_get_layout(tool->planning);
  tool->gizmo = lam_gizmo_around(layout, tool->editor, tool->mode);
  /* While arranging, the layout may have the selection on another plate than the project has. */
  tool->gizmo.is_shown &= gesture || tool->gizmo.plate == lam_editor_get_plate(tool->editor);
  if (gesture) {
    handling->reshapes = lam_manipulation_reshapes(&gesture->manipulation);
    g_autoptr(LamClearance) clearance = lam_clearance_new(
        layout, tool->editor, lam_planning_get_last_plan(tool->planning), handling->reshapes);
    handling->gaps = lam_clearance_list_gaps(clearance, (LamVec2){0}, SHOWN_GAP_MM);
  }
  return handling;
}

/* The toolbox */

static void show_hint(gpointer data) {
  const LamMoveTool *tool = data;
  gboolean turns = tool->mode == LAM_GIZMO_TURN;
  LamGizmo gizmo = lam_gizmo_around(lam_editor_get_project(tool->editor), tool->editor, tool->mode);
  lam_toolbox_set_hint(
      tool->toolbox,
      !gizmo.is_shown ? turns ? _("Select the parts to turn.") : _("Select the parts to scale.")
      : !gizmo.can_reshape ? _("A part from G-code can only be moved.")
      : turns              ? _("Drag a ring, or use the arrow keys. X, Y or Z chooses their axis.")
              : _("Drag a cube, or use the arrow keys. X, Y or Z keeps them to one axis."));
}

static void take_up(LamMoveTool *tool, LamGizmoMode mode) {
  tool->is_in_hand = TRUE;
  tool->mode = mode;
  tool->key_axis = NO_AXIS;
  tool->changed(tool->data);
}

static void take_up_move(gpointer tool) {
  take_up(tool, LAM_GIZMO_MOVE);
}

static void take_up_turn(gpointer tool) {
  take_up(tool, LAM_GIZMO_TURN);
}

static void take_up_scale(gpointer tool) {
  take_up(tool, LAM_GIZMO_SCALE);
}

static void put_down(gpointer data) {
  LamMoveTool *tool = data;
  tool->is_in_hand = FALSE;
  drop_gesture(tool);
  tool->changed(tool->data);
}

static void tool_free(gpointer data) {
  LamMoveTool *tool = data;
  g_signal_handlers_disconnect_by_data(poser_of(tool), tool);
  lam_view_layer_stop(tool->layer);
  drop_gesture(tool);
  clear_handling(tool);
  g_array_unref(tool->handling.pointed_at);
  g_free(tool);
}

LamMoveTool *lam_move_tool_new(LamToolbox *toolbox, LamPlateGrid *grid, void (*changed)(gpointer),
                               gpointer data) {
  LamShell *shell = lam_toolbox_get_shell(toolbox);
  LamMoveTool *tool = g_new(LamMoveTool, 1);
  *tool = (LamMoveTool){.toolbox = toolbox,
                        .viewport = lam_toolbox_get_viewport(toolbox),
                        .layer = lam_view_layer_new(lam_toolbox_get_viewport(toolbox), draw, tool),
                        .planning = lam_shell_get_planning(shell),
                        .editor = lam_shell_get_editor(shell),
                        .grid = grid,
                        .changed = changed,
                        .data = data,
                        .handling.pointed_at = g_array_new(FALSE, FALSE, sizeof(guint)),
                        .hovered_axis = NO_AXIS};
  g_signal_connect_swapped(poser_of(tool), "changed", G_CALLBACK(end_commit), tool);
  return tool;
}

void lam_move_tool_install(LamMoveTool *tool) {
  LamToolboxEntry entries[] = {
      {"move", "m", "lam-move-symbolic", _("Move Parts"), .take_up = take_up_move,
       .free = tool_free},
      {"turn", "r", "lam-turn-symbolic", _("Turn Parts"), .take_up = take_up_turn,
       .refresh = show_hint},
      {"scale", "s", "lam-scale-symbolic", _("Scale Parts"), .take_up = take_up_scale,
       .refresh = show_hint},
  };
  for (guint i = 0; i < G_N_ELEMENTS(entries); i++) {
    entries[i].put_down = put_down;
    entries[i].input = (LamTool){.press = on_press,
                                 .drag = on_drag,
                                 .release = on_release,
                                 .cancel = on_cancel,
                                 .click = on_click,
                                 .hover = on_hover,
                                 .leave = on_leave,
                                 .menu = on_menu,
                                 .key = on_key,
                                 .takes_shift = TRUE};
    lam_toolbox_add(tool->toolbox, &entries[i], tool);
  }
}
