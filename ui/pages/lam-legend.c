#include "pages/lam-legend.h"

#include "viewport/lam-palette.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

/* A negative @seconds shows no time. */
static void add_entry(GtkBox *box, GdkRGBA colour, gboolean dashed, const char *name,
                      double seconds) {
  GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
  GtkWidget *label = lam_label_new(name, "caption");
  g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 18,
               NULL);
  gtk_box_append(row, lam_swatch_new(colour, dashed));
  gtk_box_append(row, label);
  if (seconds >= 0) {
    g_autofree char *text = lam_format_duration(seconds);
    GtkWidget *time = lam_label_new(text, "caption");
    gtk_widget_add_css_class(time, "dim-label");
    gtk_box_append(row, time);
  }
  gtk_box_append(box, GTK_WIDGET(row));
}

static void add_part(GtkBox *box, const LamBeads *beads, guint part) {
  double seconds = 0;
  for (guint i = 0; i < beads->stints->len; i++) {
    const LamStint *stint = &g_array_index(beads->stints, LamStint, i);
    seconds += stint->part == part ? stint->to_s - stint->from_s : 0;
  }
  add_entry(box, lam_part_colour(g_array_index(beads->part_ids, guint, part)), FALSE,
            lam_program_part_name(beads->program, part), seconds);
}

void lam_legend_fill(GtkBox *box, const LamBeads *beads, const LamToolpathView *view) {
  lam_box_clear(box);
  const double *feature_s = beads->feature_s;
  switch (view->colouring) {
  case LAM_COLOUR_BY_MOTION:
    add_entry(box, lam_colour(LAM_RGB_PRINTING, 1), FALSE, _("Printing"),
              beads->program->estimate.print_s);
    break;
  case LAM_COLOUR_BY_FEATURE:
    for (guint feature = LAM_FEATURE_OUTER_WALL; feature < LAM_N_FEATURES; feature++)
      if (feature_s[feature] > 0)
        add_entry(box, lam_feature_colour(feature), FALSE, lam_feature_label(feature),
                  feature_s[feature]);
    break;
  case LAM_COLOUR_BY_PART:
    for (guint part = 0; part < beads->part_ids->len; part++)
      add_part(box, beads, part);
    break;
  case LAM_COLOUR_BY_SPEED:
    for (guint step = LAM_N_RAMP_COLOURS; step-- > 0;) {
      double feed =
          beads->slowest + (beads->fastest - beads->slowest) * (step / (LAM_N_RAMP_COLOURS - 1.0));
      g_autofree char *speed = g_strdup_printf(_("%.0f mm/s"), feed / 60);
      add_entry(box, lam_ramp_colour(step), FALSE, speed, -1);
    }
    break;
  }
  add_entry(box, lam_feature_colour(LAM_FEATURE_TRANSITION), TRUE, _("Transitions"),
            feature_s[LAM_FEATURE_TRANSITION]);
  if (view->travels)
    add_entry(box, lam_feature_colour(LAM_FEATURE_TRAVEL), TRUE, _("Travels"),
              feature_s[LAM_FEATURE_TRAVEL] + feature_s[LAM_FEATURE_WIPE]);
}
