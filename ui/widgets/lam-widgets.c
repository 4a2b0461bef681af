#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>
#include <math.h>

GtkWidget *lam_label_new(const char *text, const char *style) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);
  if (style)
    gtk_widget_add_css_class(label, style);
  return label;
}

GtkWidget *lam_wrapping_label_new(const char *text, const char *style) {
  GtkWidget *label = lam_label_new(text, style);
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE,
               "width-chars", 10, "max-width-chars", 10, NULL);
  return label;
}

void lam_widget_set_accessible_name(gpointer widget, const char *name) {
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

GtkWidget *lam_icon_button_new(const char *icon, const char *name) {
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", name,
                                   "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  lam_widget_set_accessible_name(button, name);
  return button;
}

static void add_short_label(GtkListItemFactory *factory, GtkListItem *item) {
  GtkWidget *label = lam_label_new(NULL, NULL);
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  gtk_list_item_set_child(item, label);
}

static void show_string(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkWidget *lam_drop_down_new(GtkStringList *labels) {
  GtkDropDown *drop_down = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(labels), NULL));
  g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(add_short_label), NULL);
  g_signal_connect(factory, "bind", G_CALLBACK(show_string), NULL);
  gtk_drop_down_set_list_factory(drop_down, gtk_drop_down_get_factory(drop_down));
  gtk_drop_down_set_factory(drop_down, factory);
  return GTK_WIDGET(drop_down);
}

/* Its rim keeps a white or a black one visible. */
static void draw_dot(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer colour) {
  gdk_cairo_set_source_rgba(cr, colour);
  cairo_arc(cr, width / 2.0, height / 2.0, MIN(width, height) / 2.0 - 1, 0, 2 * G_PI);
  cairo_fill_preserve(cr);
  lam_set_source_ink(cr, 0.25);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static void draw_dashes(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer colour) {
  gdk_cairo_set_source_rgba(cr, colour);
  cairo_rectangle(cr, 0, height / 2.0 - 1, 6, 2);
  cairo_rectangle(cr, width - 6, height / 2.0 - 1, 6, 2);
  cairo_fill(cr);
}

GtkWidget *lam_swatch_new(GdkRGBA colour, gboolean dashed) {
  GtkWidget *area =
      g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 14, "content-height", 14, "valign",
                   GTK_ALIGN_CENTER, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  GdkRGBA *kept = g_memdup2(&colour, sizeof colour);
  g_object_set_data(G_OBJECT(area), "colour", kept);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), dashed ? draw_dashes : draw_dot, kept,
                                 g_free);
  return area;
}

void lam_swatch_set_colour(GtkWidget *swatch, GdkRGBA colour) {
  GdkRGBA *kept = g_object_get_data(G_OBJECT(swatch), "colour");
  if (!gdk_rgba_equal(kept, &colour))
    gtk_widget_queue_draw(swatch);
  *kept = colour;
}

static gboolean show_without_zeros(GtkSpinButton *field) {
  g_autofree char *text = g_strdup_printf("%.10g", gtk_spin_button_get_value(field) + 0.0);
  gboolean is_mixed = lam_number_field_is_mixed(field);
  g_object_set(gtk_editable_get_delegate(GTK_EDITABLE(field)), "placeholder-text",
               is_mixed ? _("Mixed") : NULL, NULL);
  if (is_mixed)
    *text = '\0';
  if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(field))))
    gtk_editable_set_text(GTK_EDITABLE(field), text);
  return TRUE;
}

/* GTK would read an empty field as zero. */
static int read_number(GtkSpinButton *field, double *value) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(field))));
  char *end = NULL;
  *value = g_strtod(text, &end);
  return end != text && !*end && isfinite(*value) ? TRUE : GTK_INPUT_ERROR;
}

static gboolean undo_typing(GtkWidget *widget, GVariant *action, gpointer unused) {
  GtkSpinButton *field = GTK_SPIN_BUTTON(widget);
  double typed = 0, kept = gtk_spin_button_get_value(field);
  if (read_number(field, &typed) == GTK_INPUT_ERROR || fabs(typed - kept) > 1e-9 * fabs(kept))
    gtk_spin_button_set_value(field, kept);
  else
    gtk_widget_activate_action(widget, g_variant_get_string(action, NULL), NULL);
  return TRUE;
}

void lam_spin_button_guard(GtkSpinButton *field) {
  static const char *const keys[][2] = {
      {"<Control>z", "win.undo"}, {"<Control><Shift>z", "win.redo"}, {"<Control>y", "win.redo"}};
  gtk_spin_button_set_update_policy(field, GTK_UPDATE_IF_VALID);
  g_signal_connect(field, "input", G_CALLBACK(read_number), NULL);
  gtk_editable_set_enable_undo(GTK_EDITABLE(field), FALSE);
  GtkEventController *shortcuts = gtk_shortcut_controller_new();
  gtk_event_controller_set_propagation_phase(shortcuts, GTK_PHASE_CAPTURE);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(shortcuts),
        gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(keys[i][0]),
                                        gtk_callback_action_new(undo_typing, NULL, NULL), "s",
                                        keys[i][1]));
  gtk_widget_add_controller(GTK_WIDGET(field), shortcuts);
}

static GtkWidget *focused_field(GtkWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(window);
  return focus ? gtk_widget_get_ancestor(focus, GTK_TYPE_SPIN_BUTTON) : NULL;
}

void lam_commit_typing(GtkWindow *window) {
  if (focused_field(window))
    gtk_spin_button_update(GTK_SPIN_BUTTON(focused_field(window)));
}

static void on_press(GtkWindow *window, int count, double x, double y) {
  GtkWidget *field = focused_field(window),
            *pressed = gtk_widget_pick(GTK_WIDGET(window), x, y, GTK_PICK_DEFAULT);
  if (field && (!pressed || gtk_widget_get_ancestor(pressed, GTK_TYPE_SPIN_BUTTON) != field))
    lam_commit_typing(window);
}

static gboolean on_key(GtkWindow *window, guint key, guint code, GdkModifierType modifiers) {
  /* With Ctrl, these letters edit the text. */
  gunichar letter = gdk_keyval_to_unicode(gdk_keyval_to_lower(key));
  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK) && g_unichar_isalnum(letter) &&
      !g_utf8_strchr("acvxyz", -1, letter))
    lam_commit_typing(window);
  return GDK_EVENT_PROPAGATE;
}

void lam_commit_typing_on_leave(GtkWindow *window) {
  GtkEventController *click = g_object_new(GTK_TYPE_GESTURE_CLICK, "button", 0, "propagation-phase",
                                           GTK_PHASE_CAPTURE, NULL);
  GtkEventController *keys =
      g_object_new(GTK_TYPE_EVENT_CONTROLLER_KEY, "propagation-phase", GTK_PHASE_CAPTURE, NULL);
  g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_press), window);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), window);
  gtk_widget_add_controller(GTK_WIDGET(window), click);
  gtk_widget_add_controller(GTK_WIDGET(window), keys);
}

GtkWidget *lam_number_field_new(const char *name, double min, double max, double step,
                                guint digits) {
  GtkWidget *field = gtk_spin_button_new(
      gtk_adjustment_new(CLAMP(0, min, max), min, max, step, 10 * step, 0), 0, digits);
  lam_spin_button_guard(GTK_SPIN_BUTTON(field));
  g_object_set(field, "width-chars", 4, "max-width-chars", 4, "valign", GTK_ALIGN_CENTER, NULL);
  lam_widget_set_accessible_name(field, name);
  g_signal_connect(field, "output", G_CALLBACK(show_without_zeros), NULL);
  show_without_zeros(GTK_SPIN_BUTTON(field));

  /* Scrolling a pane must not change the temperature that happens to pass under the pointer. */
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(field);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
      gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
  }
  return field;
}

void lam_number_field_drop_buttons(GtkWidget *field) {
  for (GtkWidget *child = gtk_widget_get_first_child(field); child;
       child = gtk_widget_get_next_sibling(child))
    gtk_widget_set_visible(child, !GTK_IS_BUTTON(child));
  gtk_widget_set_hexpand(field, TRUE);
}

void lam_number_field_show(GtkWidget *field, double value) {
  GtkSpinButton *spin = GTK_SPIN_BUTTON(field);
  double scale = pow(10, gtk_spin_button_get_digits(spin)), rounded = round(value * scale) / scale;
  if (rounded != gtk_spin_button_get_value(spin))
    gtk_spin_button_set_value(spin, rounded);
}

/* It holds a value that nobody would type, so that whatever is typed is a change. */
void lam_number_field_show_mixed(GtkWidget *field, double value) {
  static const double OFFSET = 3e-8;
  GtkAdjustment *range = gtk_spin_button_get_adjustment(GTK_SPIN_BUTTON(field));
  double lower = gtk_adjustment_get_lower(range), upper = gtk_adjustment_get_upper(range);
  double hidden = fmax(lower, fmin(value, upper - 2 * OFFSET)) + OFFSET;
  g_object_set_data_full(G_OBJECT(field), "mixed", g_memdup2(&hidden, sizeof hidden), g_free);
  gtk_adjustment_set_value(range, hidden);
}

gboolean lam_number_field_is_mixed(gpointer field) {
  const double *hidden = g_object_get_data(field, "mixed");
  return hidden && *hidden == gtk_spin_button_get_value(field);
}

void lam_box_clear(GtkBox *box) {
  while (gtk_widget_get_first_child(GTK_WIDGET(box)))
    gtk_box_remove(box, gtk_widget_get_first_child(GTK_WIDGET(box)));
}

char *lam_format_duration(double seconds) {
  long whole = lround(seconds), minutes = (whole + 30) / 60;
  if (whole >= 3600)
    return g_strdup_printf(_("%ld h %ld min"), minutes / 60, minutes % 60);
  if (whole >= 60)
    return g_strdup_printf(_("%ld min %ld s"), whole / 60, whole % 60);
  return g_strdup_printf(_("%.*f s"), seconds > 0 && seconds < 10 ? 1 : 0, seconds);
}

double lam_round_duration(double seconds) {
  long whole = lround(seconds), minutes = (whole + 30) / 60;
  return whole >= 3600   ? 60.0 * (double)minutes
         : seconds >= 10 ? (double)whole
                         : round(seconds * 10) / 10;
}

void lam_draw_text(GtkWidget *widget, cairo_t *cr, const char *text, double x, double y,
                   double x_anchor) {
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(widget, text);
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  pango_attr_list_insert(attributes, pango_attr_scale_new(PANGO_SCALE_SMALL));
  pango_layout_set_attributes(layout, attributes);
  int width = 0, height = 0;
  pango_layout_get_pixel_size(layout, &width, &height);
  cairo_move_to(cr, x - x_anchor * width, y - height / 2.0);
  pango_cairo_show_layout(cr, layout);
  cairo_new_path(cr);
}

void lam_set_source_ink(cairo_t *cr, double alpha) {
  double grey = adw_style_manager_get_dark(adw_style_manager_get_default()) ? 1 : 0.1;
  cairo_set_source_rgba(cr, grey, grey, grey, alpha);
}
