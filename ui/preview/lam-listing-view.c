#include "preview/lam-listing-view.h"

#include "widgets/lam-widgets.h"

enum { N_ROWS = 5 };

struct _LamListingView {
  GtkBox parent_instance;
  GtkWidget *rows[N_ROWS];
  GtkAdjustment *top; /* the first line on show */
  const LamListing *listing;
  guint marked;
};

G_DEFINE_FINAL_TYPE(LamListingView, lam_listing_view, GTK_TYPE_BOX)

static guint line_in_row(const LamListingView *self, guint row) {
  return (guint)lround(gtk_adjustment_get_value(self->top)) + row;
}

static char *format_line(const LamListing *listing, guint line) {
  guint count = listing ? lam_listing_count_lines(listing) : 0;
  if (line >= count)
    return g_strdup("");
  g_autofree char *raw = lam_listing_dup_line(listing, line);
  g_autofree char *valid = g_utf8_make_valid(raw, -1);
  g_autofree char *text = g_markup_escape_text(valid, -1);
  return g_strdup_printf("<span alpha=\"55%%\">%*u</span>  %s", (int)log10(count) + 1, line + 1,
                         text);
}

static void show_rows(LamListingView *self) {
  for (guint row = 0; row < N_ROWS; row++) {
    g_autofree char *markup = format_line(self->listing, line_in_row(self, row));
    gtk_label_set_markup(GTK_LABEL(self->rows[row]), markup);
    if (self->listing && line_in_row(self, row) == self->marked)
      gtk_widget_add_css_class(self->rows[row], "marked");
    else
      gtk_widget_remove_css_class(self->rows[row], "marked");
  }
}

static gboolean on_scroll(LamListingView *self, double dx, double dy) {
  gtk_adjustment_set_value(self->top, gtk_adjustment_get_value(self->top) + 2 * dy);
  return TRUE;
}

static void on_click(LamListingView *self, int presses, double x, double y) {
  guint row =
      (guint)(MAX(y, 0) * N_ROWS / gtk_widget_get_height(gtk_widget_get_parent(*self->rows)));
  if (self->listing && row < N_ROWS)
    g_signal_emit_by_name(self, "chosen", line_in_row(self, row));
}

static void lam_listing_view_class_init(LamListingViewClass *klass) {
  g_signal_new("chosen", LAM_TYPE_LISTING_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_UINT);
}

static void lam_listing_view_init(LamListingView *self) {
  GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand",
                                   TRUE, "homogeneous", TRUE, NULL);
  for (guint row = 0; row < N_ROWS; row++) {
    self->rows[row] = lam_label_new("", "monospace");
    g_object_set(self->rows[row], "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1,
                 "single-line-mode", TRUE, NULL);
    gtk_box_append(GTK_BOX(column), self->rows[row]);
  }
  self->top = gtk_adjustment_new(0, 0, 0, 1, N_ROWS, N_ROWS);
  g_signal_connect_object(self->top, "value-changed", G_CALLBACK(show_rows), self,
                          G_CONNECT_SWAPPED);
  gtk_box_append(GTK_BOX(self), column);
  gtk_box_append(GTK_BOX(self), gtk_scrollbar_new(GTK_ORIENTATION_VERTICAL, self->top));
  gtk_widget_add_css_class(GTK_WIDGET(self), "listing");
  gtk_widget_set_direction(column, GTK_TEXT_DIR_LTR);

  GtkEventController *scroll =
                         gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL |
                                                         GTK_EVENT_CONTROLLER_SCROLL_DISCRETE),
                     *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());
  g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
  g_signal_connect_swapped(click, "released", G_CALLBACK(on_click), self);
  gtk_widget_add_controller(column, scroll);
  gtk_widget_add_controller(column, click);
}

void lam_listing_view_show(LamListingView *self, const LamListing *listing, guint line) {
  enum { ABOVE = N_ROWS / 2 };
  self->listing = listing;
  self->marked = line;
  gtk_adjustment_configure(self->top, (double)line - ABOVE, 0,
                           listing ? lam_listing_count_lines(listing) : 0, 1, N_ROWS, N_ROWS);
  show_rows(self);
}

void lam_listing_view_say(LamListingView *self, const char *text) {
  lam_listing_view_show(self, NULL, 0);
  gtk_label_set_text(GTK_LABEL(self->rows[N_ROWS / 2]), text);
}
