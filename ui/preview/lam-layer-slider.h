/* The card that chooses the highest and the lowest layer on show, marks where the print pauses or
 * changes filament, and has the menu for those. It keeps its heights when the layers change.
 *
 * Signal: "changed" when either end moves. */
#pragma once

#include "document/lam-editor.h"
#include "viewport/lam-toolpath-view.h"

#include <gtk/gtk.h>

#define LAM_TYPE_LAYER_SLIDER (lam_layer_slider_get_type())
G_DECLARE_FINAL_TYPE(LamLayerSlider, lam_layer_slider, LAM, LAYER_SLIDER, GtkBox)

/* Once. It adds "layer" and the actions of its menu. */
void lam_layer_slider_bind(LamLayerSlider *self, LamEditor *editor, GActionMap *actions);

/* Borrows both until the next call. Either may be NULL; without @plate there is no menu. */
void lam_layer_slider_set_job(LamLayerSlider *self, const LamBeads *beads, const LamPlate *plate);
void lam_layer_slider_reset(LamLayerSlider *self);

/* The highest layer on show, in µm. */
gint32 lam_layer_slider_get_z(LamLayerSlider *self);
void lam_layer_slider_set_z(LamLayerSlider *self, gint32 z);
void lam_layer_slider_move(LamLayerSlider *self, int layers);

/* Sets the heights of @view. */
void lam_layer_slider_limit(LamLayerSlider *self, LamToolpathView *view);

void lam_layer_slider_pop_up(LamLayerSlider *self);
