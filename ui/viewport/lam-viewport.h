/* A 3D view that draws what it is given, in the order given. It orbits, pans and zooms by itself,
 * and says so where there is no usable OpenGL, emitting "failed".
 *
 * Property: "orthographic", which all views share through the preferences. */
#pragma once

#include "viewport/lam-drawable.h"

#include <adwaita.h>

#define LAM_TYPE_VIEWPORT (lam_viewport_get_type())
G_DECLARE_FINAL_TYPE(LamViewport, lam_viewport, LAM, VIEWPORT, AdwBin)

/* What the pointer and the keys do. Any function may be NULL. */
typedef struct {
  /* The primary button. TRUE to take the drag that may follow; otherwise it orbits. */
  gboolean (*press)(gpointer data, LamRay ray);
  void (*drag)(gpointer data, LamRay ray);
  void (*release)(gpointer data);
  /* In place of @release, if there is one, when another button, tool or page cuts the drag off. */
  void (*cancel)(gpointer data);
  /* The primary button came up without having moved. */
  void (*click)(gpointer data, LamRay ray);
  /* The pointer moved with no button down; it left the view, or the camera began to move. */
  void (*hover)(gpointer data, LamRay ray);
  void (*leave)(gpointer data);
  /* A secondary click; or the Menu key or Shift+F10, and then @ray is NULL. */
  void (*menu)(gpointer data, const LamRay *ray);
  /* Notches of the wheel, positive downwards. TRUE to take them; otherwise they zoom. */
  gboolean (*scroll)(gpointer data, double notches);
  gboolean (*key)(gpointer data, guint key, GdkModifierType modifiers);
  gboolean takes_shift; /* @press is asked with Shift held too, which otherwise pans */
} LamTool;

/* Takes @drawable, and returns it. */
gpointer lam_viewport_add(LamViewport *self, gpointer drawable);
/* Takes @layer, a widget that lies on the picture and is redrawn with it. */
void lam_viewport_add_layer(LamViewport *self, GtkWidget *layer);
/* The tool before gets its @leave, and the end of a drag that it holds. */
void lam_viewport_set_tool(LamViewport *self, const LamTool *tool, gpointer data);

/* As of the latest event: the keys held, and the pointer in pixels from the top left. */
GdkModifierType lam_viewport_get_modifiers(LamViewport *self);
LamVec2 lam_viewport_get_pointer(LamViewport *self);

/* The pixel at which @point is seen. */
LamVec2 lam_viewport_project(LamViewport *self, LamVec3 point);

void lam_viewport_pop_up_menu(LamViewport *self, GMenuModel *menu, LamVec2 pixel);
/* Gives the tool a key that was pressed elsewhere, and returns whether it took it. */
gboolean lam_viewport_send_key(LamViewport *self, guint key, GdkModifierType modifiers);

void lam_viewport_redraw(LamViewport *self);

/* For one frame of many. If frames are slow it is a draft, and a whole one follows at rest. */
void lam_viewport_redraw_moving(LamViewport *self);

const LamCamera *lam_viewport_get_camera(LamViewport *self);

/* From now on @self looks from wherever @other does. */
void lam_viewport_share_camera(LamViewport *self, LamViewport *other);

/* Frames @box, and keeps it framed through resizing until the user moves the camera. @view is as
 * for lam_camera_turn_to(), or NULL to keep the direction. */
void lam_viewport_frame(LamViewport *self, LamBox3 box, const char *view);
/* What is framed keeps this far from the left and the right, where something floats over the view.
 */
void lam_viewport_set_side_margin(LamViewport *self, int pixels);

/* Frames @box and makes @self a close-up of it: one that shares no camera, and frames its subject
 * whatever lam_viewport_frame() is given. Call it first before any camera is shared. */
void lam_viewport_set_subject(LamViewport *self, LamBox3 box);

/* Gives a close-up another subject without moving its camera. */
void lam_viewport_change_subject(LamViewport *self, LamBox3 box);

/* For when all that is shown has moved by @shift: the camera goes along. */
void lam_viewport_carry_camera(LamViewport *self, LamVec3 shift);

/* In degrees, as in LamCamera. */
void lam_viewport_look_from(LamViewport *self, double yaw, double pitch);

/* For flat things: it looks straight down, and pans where it would orbit. */
void lam_viewport_make_level(LamViewport *self);
/* Puts its own buttons at the start of @bar, where they cover nothing in the view. */
void lam_viewport_move_buttons(LamViewport *self, GtkBox *bar);

/* For assistive technology. */
void lam_viewport_describe(LamViewport *self, const char *name, const char *description);

/* Why nothing can be drawn, or NULL. */
const char *lam_viewport_get_failure(LamViewport *self);
