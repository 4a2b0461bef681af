#include "arrange/lam-move-tool-private.h"

#include <glib/gi18n.h>

/* For how long the figures stay after a key. */
enum { LINGER_MS = 2000 };

static gboolean stop_lingering(gpointer data) {
  LamMoveTool *tool = data;
  tool->linger = 0;
  if (!tool->is_committing)
    lam_move_tool_drop_gesture(tool);
  tool->changed(tool->data);
  return G_SOURCE_REMOVE;
}

/* Goes on with the series of keys if it is for such a grip, and otherwise begins one. */
static gboolean continue_keys(LamMoveTool *tool, LamGripShape shape, guint axis) {
  const LamGesture *gesture = tool->is_by_keys ? tool->gesture : NULL;
  gboolean goes_on = gesture && gesture->grip.shape == shape && gesture->grip.axis == axis;
  if (tool->hold != HOLDS_NOTHING || (shape != LAM_GRIP_NONE && !tool->gizmo.can_reshape) ||
      (!goes_on &&
       !lam_move_tool_begin_gesture(tool, (LamGrip){.shape = shape, .axis = axis}, TRUE)))
    return FALSE;
  g_clear_handle_id(&tool->linger, g_source_remove);
  tool->linger = g_timeout_add(LINGER_MS, stop_lingering, tool);
  return TRUE;
}

/* @seen is in mm to the right and away, as the camera sees the bed. */
static void nudge(LamMoveTool *tool, LamVec2 seen) {
  if (!continue_keys(tool, LAM_GRIP_NONE, NO_AXIS))
    return;
  lam_gesture_nudge(tool->gesture,
                    lam_camera_bed_step(lam_viewport_get_camera(tool->viewport), seen));
  lam_move_tool_commit(tool, "nudge");
}

static void step_grip(LamMoveTool *tool, LamGripShape shape, guint axis, int count, LamStep step) {
  gboolean scales = shape == LAM_GRIP_CUBE;
  if ((scales && axis < LAM_ALL_AXES && !tool->gizmo.stretches[axis]) ||
      !continue_keys(tool, shape, axis))
    return;
  lam_gesture_step(tool->gesture, count, step);
  lam_move_tool_commit(tool, scales ? "scale" : "turn");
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

gboolean lam_move_tool_press_key(gpointer data, guint key, GdkModifierType modifiers) {
  LamMoveTool *tool = data;
  guint axis = gdk_keyval_to_lower(key) - GDK_KEY_x;
  if (key == GDK_KEY_Escape && tool->hold != HOLDS_NOTHING) {
    lam_move_tool_cancel(tool);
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
  return press_arrow(tool, key, lam_step_for(modifiers));
}
