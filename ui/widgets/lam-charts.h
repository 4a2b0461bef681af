/* Small plots, drawn with Cairo into @widget's own size. */
#pragma once

#include "viewport/lam-beads.h"

#include <gtk/gtk.h>

/* @costs, of double, as falling steps. */
void lam_draw_cost_curve(GtkWidget *widget, cairo_t *cr, const GArray *costs);

/* A lane for each part, filled while it prints, and a cursor at @seconds. */
void lam_draw_timeline(GtkWidget *widget, cairo_t *cr, const LamBeads *beads, double seconds);
void lam_draw_lane_names(GtkWidget *widget, cairo_t *cr, const LamBeads *beads);
int lam_timeline_height(const LamBeads *beads);

/* The name of the part whose lane is at @y, or NULL. */
const char *lam_timeline_part_at(GtkWidget *widget, const LamBeads *beads, double y);
