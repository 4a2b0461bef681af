/* The pieces of a tool's card of options. Each adds a row, and returns its control. */
#pragma once

#include <gtk/gtk.h>

GtkGrid *lam_tool_card_new(void);

/* Across the whole card. */
gpointer lam_tool_card_add(GtkGrid *card, GtkWidget *widget);

GtkSpinButton *lam_tool_card_add_number(GtkGrid *card, const char *label, const char *unit,
                                        double min, double max, double step);

/* Linked toggles with the @labels, which end with NULL. The first is active. @changed is called
 * swapped, with @data. */
GtkBox *lam_tool_card_add_choice(GtkGrid *card, const char *const *labels, GCallback changed,
                                 gpointer data);
guint lam_choice_get(GtkBox *choice);

/* The handlers of @card's controls that have @data, for when that goes first. */
void lam_tool_card_disconnect(GtkGrid *card, gpointer data);
