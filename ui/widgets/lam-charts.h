/* Small plots, drawn with Cairo into @widget's own size. */
#pragma once

#include "viewport/lam-toolpath.h"

#include <gtk/gtk.h>

/* A lane for each part, filled while it prints, one for any changes of filament, and a cursor. */
void lam_draw_timeline(GtkWidget *widget, cairo_t *cr, const LamBeads *beads,
                       const LamToolpathView *view);
void lam_draw_lane_names(GtkWidget *widget, cairo_t *cr, const LamBeads *beads);
int lam_timeline_height(const LamBeads *beads);

/* The part whose lane is at @at, or in the lane of changes the nearest one. May be NULL. */
char *lam_timeline_describe(GtkWidget *widget, const LamBeads *beads, LamVec2 at);
