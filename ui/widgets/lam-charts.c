#include "widgets/lam-charts.h"

#include "viewport/lam-palette.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

static guint count_lanes(const LamBeads *beads) {
  return MAX(beads->part_ids->len + (beads->swaps->len > 0), 1);
}

int lam_timeline_height(const LamBeads *beads) {
  return (int)MIN(count_lanes(beads) * 14, 84);
}

/* A pointer in the colour of the new filament, under a line through every lane. */
static void draw_swaps(GtkWidget *widget, cairo_t *cr, const LamBeads *beads, const guint32 *shades,
                       double scale) {
  enum { POINTER = 5 };
  double height = gtk_widget_get_height(widget), top = height - MAX(height / count_lanes(beads), 6);
  gboolean has_room = (int)beads->swaps->len * 2 * POINTER < gtk_widget_get_width(widget);
  cairo_set_line_width(cr, 1);
  for (guint i = 0; i < beads->swaps->len; i++) {
    const LamSwap *swap = &g_array_index(beads->swaps, LamSwap, i);
    double x = floor(swap->seconds * scale) + 0.5, half = has_room ? POINTER : 1;
    GdkRGBA colour = lam_colour(shades[swap->to % LAM_MAX_FILAMENTS], 1);
    gdk_cairo_set_source_rgba(cr, &colour);
    cairo_move_to(cr, x, top);
    cairo_line_to(cr, x + half, height - 1);
    cairo_line_to(cr, x - half, height - 1);
    cairo_close_path(cr);
    if (!has_room) {
      cairo_fill(cr);
      continue;
    }
    cairo_fill_preserve(cr);
    cairo_line_to(cr, x, 0);
    lam_set_source_ink(cr, 0.4);
    cairo_stroke(cr);
  }
}

static void draw_spans(cairo_t *cr, const LamBeads *beads, const LamToolpathView *view,
                       double scale, double lane, double bar) {
  gboolean by_filament = view->colouring == LAM_COLOUR_BY_FILAMENT;
  for (guint key = 0; key < (by_filament ? LAM_MAX_FILAMENTS : beads->part_ids->len); key++) {
    GdkRGBA colour = by_filament ? lam_filament_colour(view->shades[key])
                                 : lam_part_colour(g_array_index(beads->part_ids, guint, key));
    gdk_cairo_set_source_rgba(cr, &colour);
    for (guint i = 0; i < beads->spans->len; i++) {
      const LamPartSpan *span = &g_array_index(beads->spans, LamPartSpan, i);
      if ((by_filament ? span->filament : span->part) == key)
        cairo_rectangle(cr, span->from_s * scale, span->part * lane,
                        MAX((span->to_s - span->from_s) * scale, 0.5), bar);
    }
    cairo_fill(cr);
  }
}

void lam_draw_timeline(GtkWidget *widget, cairo_t *cr, const LamBeads *beads,
                       const LamToolpathView *view) {
  double width = gtk_widget_get_width(widget), height = gtk_widget_get_height(widget);
  double lane = height / count_lanes(beads), bar = lane > 5 ? lane - 2 : lane;
  double scale = width / MAX(beads->program->estimate.total_s, 1e-9);
  lam_set_source_ink(cr, 0.06);
  for (guint part = 0; part < beads->part_ids->len; part++)
    cairo_rectangle(cr, 0, part * lane, width, bar);
  cairo_fill(cr);
  draw_spans(cr, beads, view, scale, lane, bar);
  draw_swaps(widget, cr, beads, view->shades, scale);
  lam_set_source_ink(cr, 0.9);
  cairo_rectangle(cr, CLAMP(view->seconds * scale - 1, 0, width - 2), 0, 2, height);
  cairo_fill(cr);
}

char *lam_timeline_describe(GtkWidget *widget, const LamBeads *beads, LamVec2 at) {
  guint lane = (guint)(MAX(at.y, 0) * count_lanes(beads) / MAX(gtk_widget_get_height(widget), 1));
  if (lane < beads->part_ids->len)
    return g_strdup(lam_program_part_name(beads->program, lane));
  double seconds = beads->program->estimate.total_s * at.x / MAX(gtk_widget_get_width(widget), 1);
  const LamSwap *nearest = NULL;
  for (guint i = 0; i < beads->swaps->len; i++) {
    const LamSwap *swap = &g_array_index(beads->swaps, LamSwap, i);
    if (!nearest || fabs(swap->seconds - seconds) < fabs(nearest->seconds - seconds))
      nearest = swap;
  }
  if (!nearest)
    return NULL;
  g_autofree char *time = lam_format_duration(nearest->seconds);
  return g_strdup_printf(_("From filament %u to %u, after %s"), nearest->from + 1, nearest->to + 1,
                         time);
}

void lam_draw_lane_names(GtkWidget *widget, cairo_t *cr, const LamBeads *beads) {
  enum { LEAST_LEGIBLE = 12 };
  double lane = (double)gtk_widget_get_height(widget) / count_lanes(beads);
  lam_set_source_ink(cr, 0.75);
  for (guint part = 0; lane >= LEAST_LEGIBLE && part < beads->part_ids->len; part++)
    lam_draw_text(widget, cr, lam_program_part_name(beads->program, part), 0,
                  (part + 0.5) * lane - 1, 0);
  if (beads->swaps->len > 0)
    lam_draw_text(widget, cr, C_("of filament", "Changes"), 0,
                  gtk_widget_get_height(widget) - MAX(lane, LEAST_LEGIBLE) / 2 - 1, 0);
}
