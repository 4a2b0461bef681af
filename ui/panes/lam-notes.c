#include "panes/lam-notes.h"

#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

void lam_box_add_note(GtkBox *box, const char *icon, const char *style, const char *text) {
  GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  GtkWidget *image = g_object_new(GTK_TYPE_IMAGE, "icon-name", icon, "pixel-size", 14, "valign",
                                  GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class(image, style);
  gtk_widget_set_margin_top(GTK_WIDGET(line), 6);
  gtk_box_append(line, image);
  g_autofree char *shown = lam_message_reword(text);
  gtk_box_append(line, lam_wrapping_label_new(shown, "caption"));
  gtk_box_append(box, GTK_WIDGET(line));
}

void lam_box_add_problem(GtkBox *box, const LamProblem *problem, const LamPart *part) {
  g_autofree char *name = g_strdup_printf(_("“%s”: %s"), part ? part->name : "", "");
  gsize skipped = g_str_has_prefix(problem->message, name) ? strlen(name) : 0;
  gboolean is_error = problem->severity == LAM_SEVERITY_ERROR;
  lam_box_add_note(box, is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic",
                   is_error ? "error" : "warning", problem->message + skipped);
  if (g_strcmp0(problem->waiver.key, "head_confirmed") == 0)
    gtk_box_append(box, g_object_new(GTK_TYPE_BUTTON, "label", _("Measure the Head…"),
                                     "action-name", "win.measure-head", "margin-top", 6, NULL));
  if (problem->waiver.key) {
    GtkWidget *waive = gtk_button_new_with_label(problem->waiver.label);
    gtk_widget_set_margin_top(waive, 6);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(waive), "(ss)", problem->waiver.key,
                                     problem->waiver.value);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(waive), "win.set");
    gtk_box_append(box, waive);
  }
  if (problem->seconds < 0)
    return;
  GtkWidget *button = gtk_button_new_with_label(_("Show in Preview"));
  gtk_widget_set_margin_top(button, 6);
  gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "(ud)", problem->plate,
                                   problem->seconds);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.seek");
  gtk_box_append(box, button);
}
