/* Shared by lam-move-tool.c, which keeps and shows the gesture, and by lam-move-pointer.c and
 * lam-move-keys.c, which make it. */
#pragma once

#include "arrange/lam-gesture.h"
#include "arrange/lam-move-tool.h"

enum { NO_AXIS = LAM_ALL_AXES + 1 };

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

static inline gboolean lam_move_tool_is_dragging(const LamMoveTool *tool) {
  return tool->gesture && tool->hold == HOLDS_GRIP;
}

static inline LamStep lam_step_for(GdkModifierType modifiers) {
  return modifiers & GDK_SHIFT_MASK     ? LAM_STEP_COARSE
         : modifiers & GDK_CONTROL_MASK ? LAM_STEP_FINE
                                        : LAM_STEP_USUAL;
}

/* FALSE while a pose is being worked out, from which the gesture would have to count. */
gboolean lam_move_tool_begin_gesture(LamMoveTool *tool, LamGrip grip, gboolean is_by_keys);
void lam_move_tool_drop_gesture(LamMoveTool *tool);

/* Makes the gesture an edit, which may end it. @run is static. */
void lam_move_tool_commit(LamMoveTool *tool, const char *run);

/* The handlers, whose data is the tool, and two of them. */
LamTool lam_move_tool_input(void);
void lam_move_tool_cancel(gpointer tool);
gboolean lam_move_tool_press_key(gpointer data, guint key, GdkModifierType modifiers);
