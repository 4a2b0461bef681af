/* Turns the pointer and keys of a viewport into movements of its camera and calls of its tool. For
 * lam-viewport.c alone. */
#pragma once

#include "viewport/lam-viewport.h"

typedef enum { LAM_DRAG_NONE, LAM_DRAG_ORBIT, LAM_DRAG_PAN, LAM_DRAG_TOOL } LamDragKind;

typedef struct {
  LamViewport *viewport;
  /* Returns the camera, for the user to move. */
  LamCamera *(*steer)(LamViewport *viewport);
  gboolean is_level; /* it pans where it would orbit */

  LamTool tool;
  gpointer tool_data;
  GdkModifierType modifiers;
  LamVec2 pointer;

  LamDragKind drag;
  guint button; /* 0 once its coming up can be no click */
  gboolean dragged;
  LamVec2 pressed_at, last_offset;
  double pinch;
} LamViewInput;

/* @input must outlive @area. */
void lam_view_input_attach(LamViewInput *input, GtkWidget *area);
void lam_view_input_set_tool(LamViewInput *input, const LamTool *tool, gpointer data);
