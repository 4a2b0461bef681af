#include "arrange/tools/lam-tool-card.h"

#include "widgets/lam-widgets.h"

GtkGrid *lam_tool_card_new(void) {
  return g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 6, "css-classes",
                      (const char *[]){"tool-card", NULL}, NULL);
}

static int next_row(GtkGrid *card) {
  int row = 0;
  while (gtk_grid_get_child_at(card, 0, row))
    row++;
  return row;
}

gpointer lam_tool_card_add(GtkGrid *card, GtkWidget *widget) {
  gtk_grid_attach(card, widget, 0, next_row(card), 3, 1);
  return widget;
}

GtkSpinButton *lam_tool_card_add_number(GtkGrid *card, const char *label, const char *unit,
                                        double min, double max, double step) {
  int row = next_row(card);
  GtkWidget *field = lam_number_field_new(label, min, max, step, 2);
  gtk_widget_set_halign(field, GTK_ALIGN_END);
  gtk_widget_set_hexpand(field, TRUE);
  gtk_widget_set_hexpand(GTK_WIDGET(card), FALSE);
  gtk_grid_attach(card, lam_label_new(label, NULL), 0, row, 1, 1);
  gtk_grid_attach(card, field, 1, row, 1, 1);
  gtk_grid_attach(card, lam_label_new(unit, "dim-label"), 2, row, 1, 1);
  return GTK_SPIN_BUTTON(field);
}

GtkBox *lam_tool_card_add_choice(GtkGrid *card, const char *const *labels, GCallback changed,
                                 gpointer data) {
  GtkWidget *box = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  gtk_widget_add_css_class(box, "linked");
  for (const char *const *label = labels; *label; label++) {
    /* The view keeps the keys, which steer the tool. */
    GtkWidget *toggle =
        g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", *label, "active", label == labels, "group",
                     gtk_widget_get_first_child(box), "focus-on-click", FALSE, NULL);
    gtk_box_append(GTK_BOX(box), toggle);
    g_signal_connect_data(toggle, "clicked", changed, data, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  }
  return lam_tool_card_add(card, box);
}

guint lam_choice_get(GtkBox *choice) {
  guint index = 0;
  for (GtkWidget *toggle = gtk_widget_get_first_child(GTK_WIDGET(choice)); toggle;
       toggle = gtk_widget_get_next_sibling(toggle), index++)
    if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(toggle)))
      return index;
  return 0;
}

static void disconnect(GtkWidget *widget, gpointer data) {
  g_signal_handlers_disconnect_by_data(widget, data);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child))
    disconnect(child, data);
}

void lam_tool_card_disconnect(GtkGrid *card, gpointer data) {
  disconnect(GTK_WIDGET(card), data);
}
