/* Flat drawing over a viewport's picture and under its buttons, for handles and figures. It takes
 * no input, and is drawn again with every frame. */
#pragma once

#include "viewport/lam-viewport.h"

typedef struct {
  cairo_t *cr; /* in the viewport's pixels */
  const LamCamera *camera;
  gboolean dark;
  GtkWidget *widget; /* for its font */
} LamViewPen;

#define LAM_TYPE_VIEW_LAYER (lam_view_layer_get_type())
G_DECLARE_FINAL_TYPE(LamViewLayer, lam_view_layer, LAM, VIEW_LAYER, GtkWidget)

/* @viewport owns it. */
LamViewLayer *lam_view_layer_new(LamViewport *viewport,
                                 void (*draw)(gpointer data, const LamViewPen *pen), gpointer data);

/* For when @data goes before the viewport. */
void lam_view_layer_stop(LamViewLayer *self);

/* FALSE for a point behind the eye, which has no pixel. */
gboolean lam_pen_sees(const LamViewPen *pen, LamVec3 point);

/* Adds to the path the lines through @points that are in front of the eye. */
void lam_pen_trace(const LamViewPen *pen, const LamVec3 *points, guint count);

/* Strokes the path over a thin halo, which sets it off from anything behind it. */
void lam_pen_stroke(const LamViewPen *pen, GdkRGBA colour, double pixels);

typedef struct {
  GdkRGBA fill;   /* the text is white on it; transparent for a plain label */
  LamVec2 anchor; /* which point of the label is at the given pixel, from 0 to 1 */
  gboolean is_small;
  gboolean stays_in_view;
} LamLabelStyle;

void lam_pen_label(const LamViewPen *pen, const char *text, LamVec2 pixel, LamLabelStyle style);
