/* Small pieces that several panes share. */
#pragma once

#include <adwaita.h>

/* Plain text at the start of its line. @style is a CSS class, or NULL. */
GtkWidget *lam_label_new(const char *text, const char *style);
GtkWidget *lam_wrapping_label_new(const char *text, const char *style);

/* A flat button whose tooltip is also its accessible name. */
GtkWidget *lam_icon_button_new(const char *icon, const char *name);
void lam_widget_set_accessible_name(gpointer widget, const char *name);

/* A drop-down of @labels, which it takes. Its button shortens a label that has no room. */
GtkWidget *lam_drop_down_new(GtkStringList *labels);

/* A dot of colour, or a dashed line. */
GtkWidget *lam_swatch_new(GdkRGBA colour, gboolean dashed);
void lam_swatch_set_colour(GtkWidget *swatch, GdkRGBA colour);

/* Makes a spin button put its value back when its text is empty, no number or out of range. Ctrl+Z
 * takes back what is being typed, and otherwise is the window's. */
void lam_spin_button_guard(GtkSpinButton *field);

/* Makes a number that is still being typed in @window count. */
void lam_commit_typing(GtkWindow *window);

/* Does that before each click elsewhere and each shortcut, which may change what the field is for.
 */
void lam_commit_typing_on_leave(GtkWindow *window);

/* A guarded spin button that ignores the wheel. */
GtkWidget *lam_number_field_new(const char *name, double min, double max, double step,
                                guint digits);
void lam_number_field_drop_buttons(GtkWidget *field);

/* Rounds as the field would on losing the focus, so that leaving it is no edit. */
void lam_number_field_show(GtkWidget *field, double value);
/* Leaves it blank, for several things whose values differ. Its arrows then step from @value. It may
 * emit "value-changed" while it is still mixed, which is no edit. */
void lam_number_field_show_mixed(GtkWidget *field, double value);
gboolean lam_number_field_is_mixed(gpointer field);

void lam_box_clear(GtkBox *box);

/* Like "2 h 5 min", or "4 min 10 s". */
char *lam_format_duration(double seconds);

/* The seconds that it shows. */
double lam_round_duration(double seconds);

/* Small text, centred on @y. @x_anchor is 0 for text that starts at @x, and 1 if it ends there. */
void lam_draw_text(GtkWidget *widget, cairo_t *cr, const char *text, double x, double y,
                   double x_anchor);

/* Makes the colour of text the source. */
void lam_set_source_ink(cairo_t *cr, double alpha);
