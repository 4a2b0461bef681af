#include "panes/lam-strategy-table.h"

#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>
#include <math.h>

/* The last two are for a plate with several filaments. */
enum { N_FIGURES = 9, N_PLAIN_FIGURES = 7, N_SHARES = 3 };

/* Printing, between parts and the rest, each rounded as the total is so that they add up to it. */
static void format_shares(const LamEstimate *estimate, char *texts[N_SHARES]) {
  double total = lam_round_duration(estimate->total_s), before = 0;
  double unit = total >= 3600 ? 60 : total >= 10 ? 1 : 0.1;
  const double sums[N_SHARES] = {estimate->print_s, estimate->print_s + estimate->transition_s,
                                 total};
  for (guint i = 0; i < N_SHARES; i++) {
    double sum = CLAMP(round(sums[i] / unit) * unit, before, total), share = sum - before;
    texts[i] = unit == 60 && share < 3600 ? g_strdup_printf(_("%.0f min"), share / 60)
               : unit == 1 && share < 10  ? g_strdup_printf(_("%.*f s"), 0, share)
                                          : lam_format_duration(share);
    before = sum;
  }
}

static void add_figure(GtkGrid *grid, int column, int row, const char *text, const char *style) {
  GtkWidget *label = lam_label_new(text, style);
  gtk_label_set_xalign(GTK_LABEL(label), 1);
  gtk_widget_add_css_class(label, "numeric");
  gtk_grid_attach(grid, label, column + 1, row, 1, 1);
}

/* A word to a line keeps the table within a narrow window. */
static void add_title(GtkGrid *grid, int column, const char *title) {
  g_autofree char *lines = g_strdelimit(g_strdup(title), " ", '\n');
  GtkWidget *label = lam_label_new(lines, "caption");
  gtk_widget_add_css_class(label, "dim-label");
  g_object_set(label, "xalign", 1.0, "yalign", 1.0, "justify", GTK_JUSTIFY_RIGHT, NULL);
  gtk_grid_attach(grid, label, column + 1, 0, 1, 1);
}

static void add_outcome(GtkGrid *grid, int row, int columns, const LamOutcome *outcome,
                        const char *style) {
  if (outcome->refusal) {
    GtkWidget *label = lam_wrapping_label_new(NULL, "caption");
    lam_label_set_message(GTK_LABEL(label), outcome->refusal);
    gtk_widget_add_css_class(label, "dim-label");
    g_object_set(label, "width-chars", 56, "max-width-chars", 56, "margin-bottom", 6, NULL);
    gtk_grid_attach(grid, label, 1, row, columns, 1);
    return;
  }
  const LamEstimate *estimate = &outcome->estimate;
  char *figures[N_FIGURES] = {[N_SHARES] = lam_format_duration(estimate->total_s),
                              g_strdup_printf("%u", estimate->transitions),
                              lam_format_duration(estimate->longest_wait_s),
                              g_strdup_printf("%u", estimate->cold_joints),
                              g_strdup_printf("%u", estimate->filament_changes),
                              g_strdup_printf(_("%.1f g"), estimate->waste_g)};
  format_shares(estimate, figures);
  for (int i = 0; i < N_FIGURES; i++) {
    if (i < columns)
      add_figure(grid, i, row, figures[i], style);
    g_free(figures[i]);
  }
}

GtkWidget *lam_strategy_table_new(const LamComparison *comparison, LamStrategy current) {
  const char *const titles[N_FIGURES] = {C_("time spent", "Printing"),
                                         _("Between parts"),
                                         C_("time spent", "Other"),
                                         _("Total"),
                                         _("Transitions"),
                                         _("Longest wait"),
                                         _("Cold joints"),
                                         C_("of filament", "Changes"),
                                         _("Waste")};
  int columns = N_PLAIN_FIGURES;
  for (guint i = 0; i < LAM_N_STRATEGIES; i++)
    if (comparison->outcomes[i].estimate.filament_changes > 0)
      columns = N_FIGURES;
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "row-spacing", 4, "margin-end",
                               10, "margin-top", 6, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(grid), "strategies");
  for (int i = 0; i < columns; i++)
    add_title(grid, i, titles[i]);
  gtk_widget_set_tooltip_text(
      gtk_grid_get_child_at(grid, N_SHARES, 0),
      _("Travel and retractions within a part, and the start and end scripts"));
  const LamOption *options = lam_setting_find("strategy", NULL)->options;
  for (int i = 0; i < LAM_N_STRATEGIES; i++) {
    const char *style = i == (int)current ? "heading" : "body";
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "has-frame", i == (int)current, "child",
                     lam_label_new(_(options[i].label), style), "valign", GTK_ALIGN_CENTER, NULL);
    lam_widget_set_accessible_name(button, _(options[i].label));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "(ss)", "strategy", options[i].id);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.set");
    gtk_grid_attach(grid, button, 0, i + 1, 1, 1);
    add_outcome(grid, i + 1, columns, &comparison->outcomes[i], style);
  }
  return GTK_WIDGET(grid);
}
