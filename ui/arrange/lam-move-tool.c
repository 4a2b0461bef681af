#include "arrange/lam-move-tool-private.h"

#include "arrange/lam-gizmo-drawing.h"

#include <glib/gi18n.h>

enum { SHOWN_GAP_MM = 20 };

static LamWorker *poser_of(const LamMoveTool *tool) {
  return lam_poser_get_worker(lam_editor_get_poser(tool->editor));
}

static gboolean is_posing(const LamMoveTool *tool) {
  return lam_worker_get_data(poser_of(tool)) != NULL;
}

void lam_move_tool_drop_gesture(LamMoveTool *tool) {
  if (lam_move_tool_is_dragging(tool))
    tool->hold = HOLDS_NOTHING;
  tool->is_committing = FALSE;
  g_clear_handle_id(&tool->linger, g_source_remove);
  g_clear_pointer(&tool->gesture, lam_gesture_free);
}

gboolean lam_move_tool_begin_gesture(LamMoveTool *tool, LamGrip grip, gboolean is_by_keys) {
  if (is_posing(tool) || !lam_editor_get_selected(tool->editor))
    return FALSE;
  lam_move_tool_drop_gesture(tool);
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
    lam_move_tool_drop_gesture(tool);
  tool->changed(tool->data);
}

void lam_move_tool_commit(LamMoveTool *tool, const char *run) {
  /* Whoever hears of the edit may end the gesture. */
  LamManipulation manipulation = tool->gesture->manipulation;
  g_autoptr(GPtrArray) originals = g_ptr_array_ref(tool->gesture->originals);
  tool->is_committing = TRUE;
  lam_plate_grid_hold_still(tool->grid, TRUE);
  lam_manipulation_commit(&manipulation, tool->editor, originals, run);
  lam_plate_grid_hold_still(tool->grid, FALSE);
  end_commit(tool);
}

static void draw_figures(const LamMoveTool *tool, const LamViewPen *pen) {
  const LamGesture *gesture = tool->gesture;
  g_autofree char *text = lam_gizmo_describe(&gesture->gizmo, &gesture->manipulation);
  LamVec3 top = lam_box3_centre(tool->gizmo.box);
  top = lam_gizmo_point(&tool->gizmo, (LamVec3){top.x, top.y, tool->gizmo.box.max.z});
  LamVec2 at = lam_move_tool_is_dragging(tool) ? lam_viewport_get_pointer(tool->viewport)
                                               : lam_camera_project(pen->camera, top);
  lam_pen_label(pen, text, lam_vec2_add(at, (LamVec2){22, -22}),
                (LamLabelStyle){.anchor = {0, 1}, .stays_in_view = TRUE});
}

static void draw_gesture(const LamMoveTool *tool, const LamViewPen *pen) {
  const LamGesture *gesture = tool->gesture;
  LamVec2 offset = lam_plate_grid_offset(tool->grid, tool->gizmo.plate);
  LamCamera camera = *pen->camera;
  LamViewPen on_plate = *pen;
  camera.target = lam_vec3_sub(camera.target, (LamVec3){offset.x, offset.y, 0});
  on_plate.camera = &camera;
  if (lam_move_tool_is_dragging(tool) && gesture->grip.shape)
    lam_gizmo_draw_drag(&gesture->gizmo, pen, &gesture->grip, gesture->from, gesture->amount);
  if (!lam_manipulation_reshapes(&gesture->manipulation))
    lam_gaps_draw(tool->handling.gaps, &on_plate, !lam_grip_turns(&gesture->grip));
  draw_figures(tool, pen);
}

static void draw(gpointer data, const LamViewPen *pen) {
  const LamMoveTool *tool = data;
  const LamGesture *gesture = tool->handling.gaps ? tool->gesture : NULL;
  guint plate =
      lam_move_tool_is_dragging(tool) ? tool->gizmo.plate : lam_editor_get_plate(tool->editor);
  if (lam_move_tool_is_dragging(tool) && lam_gesture_offers_plate(tool->gesture))
    lam_plate_grid_draw_new_plate(tool->grid, pen, plate == lam_plate_grid_count(tool->grid));
  lam_plate_grid_draw_numbers(tool->grid, pen, plate);
  if (tool->is_in_hand && tool->mode != LAM_GIZMO_TURN &&
      (tool->mode == LAM_GIZMO_SCALE || !gesture) &&
      tool->gizmo.plate == lam_editor_get_plate(tool->editor))
    lam_gizmo_draw_box(&tool->gizmo, pen);
  if (tool->is_in_hand && !lam_move_tool_is_dragging(tool) &&
      (tool->mode != LAM_GIZMO_MOVE || !gesture))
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
    lam_move_tool_drop_gesture(tool);
  const LamGesture *gesture = tool->gesture;
  if (gesture && (lam_move_tool_is_dragging(tool) || is_posing(tool)))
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
  lam_move_tool_drop_gesture(tool);
  tool->changed(tool->data);
}

static void tool_free(gpointer data) {
  LamMoveTool *tool = data;
  g_signal_handlers_disconnect_by_data(poser_of(tool), tool);
  lam_view_layer_stop(tool->layer);
  lam_move_tool_drop_gesture(tool);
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
    entries[i].input = lam_move_tool_input();
    lam_toolbox_add(tool->toolbox, &entries[i], tool);
  }
}
