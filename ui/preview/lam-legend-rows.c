#include "preview/lam-legend-rows.h"

#include "viewport/lam-palette.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

#define BIT(feature) (1U << LAM_FEATURE_##feature)
#define SUPPORTS (BIT(SUPPORT) | BIT(SUPPORT_INTERFACE))
#define ALL_WORK ((1U << LAM_N_FEATURES) - BIT(OUTER_WALL))

static void clear_row(gpointer data) {
  LamLegendRow *row = data;
  g_free(row->name);
  g_free(row->figure);
  g_free(row->detail);
}

static GArray *new_rows(void) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(LamLegendRow));
  g_array_set_clear_func(rows, clear_row);
  return rows;
}

/* Takes @figure, which may be NULL. The row lives until the next is added. */
static LamLegendRow *add_row(GArray *rows, GdkRGBA colour, const char *name, char *figure) {
  LamLegendRow row = {.name = g_strdup(name), .colour = colour};
  row.figure = figure;
  g_array_append_val(rows, row);
  return &g_array_index(rows, LamLegendRow, rows->len - 1);
}

static void add_key(GArray *rows, guint key, GdkRGBA colour, const char *name, char *figure) {
  LamLegendRow *row = add_row(rows, colour, name, figure);
  row->has_key = TRUE;
  row->key = key;
}

/* @each has a figure for every feature. */
static double sum_over(guint32 features, const double *each) {
  double sum = 0;
  for (guint feature = 0; feature < LAM_N_FEATURES; feature++)
    sum += features >> feature & 1 ? each[feature] : 0;
  return sum;
}

static LamLegendRow *add_timed_row(GArray *rows, const LamBeads *beads, guint32 features,
                                   GdkRGBA colour, const char *name) {
  double seconds = sum_over(features, beads->feature_s),
         grams = sum_over(features, beads->feature_g);
  double percent = 100 * seconds / MAX(beads->program->estimate.total_s, 1e-9);
  LamLegendRow *row = add_row(rows, colour, name, lam_format_duration(seconds));
  row->detail = grams > 0 ? g_strdup_printf(_("%.1f%% of the time, and %.2f g"), percent, grams)
                          : g_strdup_printf(_("%.1f%% of the time"), percent);
  return row;
}

/* Unless the job has none of them. They have the colour of @like. */
static void add_features(GArray *rows, const LamBeads *beads, LamColouring colouring,
                         guint32 features, LamFeature like, const char *name) {
  if (sum_over(features, beads->feature_s) > 0)
    add_timed_row(rows, beads, features, lam_colouring_tint(colouring, like), name)->features =
        features;
}

static void add_feature(GArray *rows, const LamBeads *beads, LamColouring colouring,
                        LamFeature feature) {
  add_features(rows, beads, colouring, 1U << feature, feature, lam_feature_label(feature));
}

static void add_parts(GArray *rows, const LamBeads *beads) {
  g_autofree double *seconds = g_new0(double, beads->part_ids->len + 1);
  for (guint i = 0; i < beads->spans->len; i++) {
    const LamPartSpan *span = &g_array_index(beads->spans, LamPartSpan, i);
    seconds[span->part] += span->to_s - span->from_s;
  }
  for (guint part = 0; part < MIN(beads->part_ids->len, LAM_MAX_PARTS); part++)
    add_key(rows, part, lam_part_colour(g_array_index(beads->part_ids, guint, part)),
            lam_program_part_name(beads->program, part), lam_format_duration(seconds[part]));
}

static void add_filaments(GArray *rows, const LamBeads *beads, const guint32 *shades) {
  for (guint i = 0; i < LAM_MAX_FILAMENTS; i++) {
    g_autofree char *name = g_strdup_printf(_("Filament %u"), i + 1);
    if (beads->filament_s[i] > 0)
      add_key(rows, i, lam_colour(shades[i], 1), name, lam_format_duration(beads->filament_s[i]));
  }
}

char *lam_format_measure(LamBeadMeasure measure, double value) {
  switch (measure) {
  case LAM_BEAD_FEED:
    return g_strdup_printf(_("%.*f mm/s"), value < 20 * 60 ? 1 : 0, value / 60);
  case LAM_BEAD_FLOW:
    return g_strdup_printf(_("%.1f mm³/s"), value / 100);
  case LAM_BEAD_FAN:
    return g_strdup_printf(_("%.0f%%"), value / 2.55);
  case LAM_BEAD_WAIT:
    return lam_format_duration(lam_wait_seconds(value));
  default:
    return g_strdup_printf(_("%.2f mm"), value / 1000);
  }
}

static void add_scale(GArray *rows, const LamBeads *beads, LamBeadMeasure measure) {
  LamBeadRange range = beads->ranges[measure];
  guint stops = range.most > range.least ? LAM_N_RAMP_COLOURS : 1;
  for (guint stop = measure != LAM_BEAD_WAIT || range.most > 0 ? stops : 0; stop-- > 0;) {
    g_autofree char *name = lam_format_measure(
        measure, range.least + (range.most - range.least) * (stop / (LAM_N_RAMP_COLOURS - 1.0)));
    add_key(rows, stop, lam_ramp_colour(stop), name, NULL);
  }
  if (measure == LAM_BEAD_WAIT)
    add_key(rows, LAM_N_RAMP_COLOURS, lam_colour(LAM_RGB_STOCK, 1), _("First layer"), NULL);
}

static char *format_area(double mm2) {
  return g_strdup_printf(_("%.1f mm²"), mm2);
}

static void add_welding(GArray *rows, const LamWeldProgram *weld) {
  add_row(rows, lam_colour(LAM_RGB_ARC, 1), _("Arc starts"),
          g_strdup_printf("%u", weld->arc_starts->len))
      ->extras = LAM_SHOW_ARC_STARTS;
  double over_air_mm2 = 0;
  for (guint i = 0; i < weld->n_parts; i++)
    over_air_mm2 += weld->parts[i].welded->over_air_mm2;
  if (over_air_mm2 > 0)
    add_row(rows, lam_colour(LAM_RGB_ERROR, 1), _("Over air"), format_area(over_air_mm2))->extras =
        LAM_SHOW_OVER_AIR;
}

static void add_work(GArray *rows, const LamBeads *beads, gboolean welds,
                     const LamToolpathView *view) {
  LamColouring colouring = view->colouring;
  if (colouring == LAM_COLOUR_BY_FEATURE) {
    for (guint feature = LAM_FEATURE_OUTER_WALL; feature < LAM_N_FEATURES; feature++)
      add_feature(rows, beads, colouring, feature);
    return;
  }
  if (lam_colouring_has_scale(colouring))
    add_scale(rows, beads, lam_colouring_measure(colouring));
  else if (colouring == LAM_COLOUR_BY_PART)
    add_parts(rows, beads);
  else if (colouring == LAM_COLOUR_BY_FILAMENT)
    add_filaments(rows, beads, view->shades);
  else
    add_features(rows, beads, colouring, ALL_WORK & ~(SUPPORTS | BIT(TOWER) | BIT(CUT)),
                 LAM_FEATURE_OUTER_WALL, welds ? _("Welding") : _("Printing"));
  add_features(rows, beads, colouring, SUPPORTS, LAM_FEATURE_SUPPORT, _("Supports"));
  add_feature(rows, beads, colouring, LAM_FEATURE_TOWER);
  add_features(rows, beads, colouring, BIT(CUT), LAM_FEATURE_CUT, _("Carving"));
}

static LamLegendRow *add_line(GArray *rows, const LamBeads *beads, guint32 features,
                              LamFeature like, const char *name) {
  LamLegendRow *row = add_timed_row(rows, beads, features, lam_feature_colour(like), name);
  row->swatch = LAM_SWATCH_DASHES;
  return row;
}

static void add_marks(GArray *rows, const GArray *marks, guint rgb, const char *name,
                      guint32 extra) {
  if (marks->len > 0)
    add_row(rows, lam_colour(rgb, 1), name, g_strdup_printf("%u", marks->len))->extras = extra;
}

GArray *lam_legend_rows(const LamBeads *beads, const LamWeldProgram *weld,
                        const LamToolpathView *view) {
  GArray *rows = new_rows();
  add_work(rows, beads, weld != NULL, view);
  if (weld)
    add_welding(rows, weld);
  if (beads->feature_s[LAM_FEATURE_TRANSITION] > 0)
    add_line(rows, beads, BIT(TRANSITION), LAM_FEATURE_TRANSITION, _("Transitions"))->features =
        BIT(TRANSITION);
  add_line(rows, beads, BIT(TRAVEL) | BIT(WIPE), LAM_FEATURE_TRAVEL, _("Travels"))->extras =
      LAM_SHOW_TRAVELS;
  add_marks(rows, beads->sets[LAM_BEADS_SEAM], LAM_RGB_SEAM, _("Seams"), LAM_SHOW_SEAMS);
  add_marks(rows, beads->sets[LAM_BEADS_RETRACTION], LAM_RGB_RETRACTION, _("Retractions"),
            LAM_SHOW_RETRACTIONS);
  return rows;
}

/* Takes @text. */
static void add_heading(GArray *rows, char *text) {
  add_row(rows, (GdkRGBA){0}, text, NULL)->swatch = LAM_SWATCH_NONE;
  g_free(text);
}

static void add_heights(GArray *rows, const LamWeldSheet *sheet) {
  enum { LEVEL = LAM_N_WELD_HEIGHT_BANDS / 2 };
  add_heading(rows, g_strdup_printf(_("%+.2f to %+.2f mm"), sheet->lowest, sheet->highest));
  for (guint band = LAM_N_WELD_HEIGHT_BANDS; band-- > 0;) {
    double edge = sheet->band_edges[band > LEVEL ? band - 1 : band];
    add_key(rows, band, lam_weld_height_colour(band),
            band > LEVEL   ? _("Too high")
            : band < LEVEL ? _("Too low")
                           : _("Level"),
            band == LEVEL ? NULL : g_strdup_printf(_("by over %.2f mm"), fabs(edge)));
  }
}

static void add_cell(GArray *rows, LamWeldCell cell, const char *name, char *figure) {
  add_key(rows, cell, lam_weld_cell_colour(cell), name, figure);
}

GArray *lam_legend_rows_of_sheet(const LamWeldSheet *sheet) {
  GArray *rows = new_rows();
  if (!sheet)
    return rows;
  add_heading(rows, g_strdup_printf(_("Layer %u"), sheet->layer + 1));
  if (sheet->show == LAM_WELD_SHOW_MAP) {
    add_cell(rows, LAM_WELD_CELL_SOUND, _("Sound metal"), NULL);
    add_cell(rows, LAM_WELD_CELL_VOID, _("Voids"), format_area(sheet->void_mm2));
    add_cell(rows, LAM_WELD_CELL_OVERLAP, _("Overlaps"), format_area(sheet->overlap_mm2));
    add_cell(rows, LAM_WELD_CELL_STOCK, _("To machine away"), NULL);
  } else if (sheet->show == LAM_WELD_SHOW_HEIGHTS) {
    add_heights(rows, sheet);
  } else {
    add_key(rows, LAM_SHEET_PIECES, lam_part_colour(1), _("Monotone pieces"),
            g_strdup_printf("%u", sheet->pieces));
    if (sheet->unsplit > 0)
      add_key(rows, LAM_SHEET_UNSPLIT, lam_weld_unsplit_colour(), _("Without a zig-zag"),
              g_strdup_printf(ngettext("%u region", "%u regions", sheet->unsplit), sheet->unsplit));
  }
  add_key(rows, LAM_SHEET_PATH, lam_weld_path_colour(), _("Torch path"), NULL);
  add_row(rows, lam_colour(LAM_RGB_ARC, 1), _("Arc starts"), NULL)->extras = LAM_SHOW_ARC_STARTS;
  return rows;
}

gboolean lam_legend_row_is_shown(const LamLegendRow *row, const LamToolpathView *view) {
  return row->has_key ? !view->hidden_keys[row->key]
                      : (view->extras & row->extras) == row->extras &&
                            !(view->hidden_features & row->features);
}

void lam_legend_row_show(const LamLegendRow *row, LamToolpathView *view, gboolean shown) {
  if (row->has_key)
    view->hidden_keys[row->key] = !shown;
  view->extras = shown ? view->extras | row->extras : view->extras & ~row->extras;
  view->hidden_features =
      shown ? view->hidden_features & ~row->features : view->hidden_features | row->features;
}
