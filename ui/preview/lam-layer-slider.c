#include "preview/lam-layer-slider.h"

#include "document/lam-properties.h"
#include "model/lam-project-filaments.h"
#include "preview/lam-stop-menu.h"
#include "process/lam-process.h"

#include <glib/gi18n.h>

/* That fit along the slider in the smallest window. */
enum { MOST_LABELS = 14 };

struct _LamLayerSlider {
  GtkBox parent_instance;
  GtkAdjustment *lowest, *highest; /* indices into the heights */
  GtkScale *scale;
  GtkLabel *number, *highest_label, *lowest_label;
  GtkMenuButton *stops;

  LamEditor *editor;
  const LamBeads *beads;
  const LamPlate *plate;
  gint32 lowest_z, highest_z; /* as the user left them; beyond every layer at the ends */
  gboolean is_following;      /* the adjustments are being set from those */
};

G_DEFINE_FINAL_TYPE(LamLayerSlider, lam_layer_slider, GTK_TYPE_BOX)

static gint32 z_of(const LamLayerSlider *self, GtkAdjustment *end) {
  const GArray *heights = self->beads->layers->heights;
  guint index = (guint)lround(gtk_adjustment_get_value(end));
  return g_array_index(heights, gint32, MIN(index, heights->len - 1));
}

static double index_of(const LamLayerSlider *self, gint32 z) {
  guint count = lam_heights_count_to(self->beads->layers->heights, z);
  return count ? count - 1 : 0;
}

static gboolean is_at_top(const LamLayerSlider *self) {
  return gtk_adjustment_get_value(self->highest) >= gtk_adjustment_get_upper(self->highest);
}

/* What the machine adds to every height of the settings. */
static gint32 z_offset(const LamLayerSlider *self) {
  return lam_microns(self->beads->program->settings->z_offset);
}

static void show_height(const LamLayerSlider *self, GtkLabel *label, GtkAdjustment *end) {
  g_autofree char *text = g_strdup_printf("%.2f", z_of(self, end) * 1e-3);
  gtk_label_set_text(label, text);
}

/* Parts with unequal layers have reached different numbers. */
static void show_number(const LamLayerSlider *self) {
  enum { MOST_LISTED = 20 };
  const LamLayerRuns *layers = self->beads->layers;
  g_autoptr(GString) tip = g_string_new(NULL);
  guint least = G_MAXUINT, most = 0, listed = 0;
  for (guint part = 0; part < layers->part_heights->len; part++) {
    guint number = lam_layer_number(layers, part, z_of(self, self->highest));
    if (number == 0)
      continue;
    least = MIN(least, number);
    most = MAX(most, number);
    if (listed++ < MOST_LISTED)
      g_string_append_printf(g_string_append(tip, tip->len ? "\n" : ""), _("%s: layer %u of %u"),
                             lam_program_part_name(self->beads->program, part), number,
                             ((const GArray *)layers->part_heights->pdata[part])->len);
  }
  if (most == 0)
    least = most = (guint)lround(gtk_adjustment_get_value(self->highest)) + 1;
  g_autofree char *text =
      least == most ? g_strdup_printf("%u", most) : g_strdup_printf("%u–%u", least, most);
  gtk_label_set_text(self->number, text);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->number), tip->len ? tip->str : NULL);
  g_autofree char *spoken =
      g_strdup_printf(_("Layer %s, at %.2f mm"), text, z_of(self, self->highest) * 1e-3);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                 spoken, -1);
}

static void show_ends(const LamLayerSlider *self) {
  show_number(self);
  show_height(self, self->lowest_label, self->lowest);
  show_height(self, self->highest_label, self->highest);
}

static gboolean can_stop(const LamLayerSlider *self) {
  return self->beads && self->plate && self->plate->process->printing && self->plate->n_parts > 0;
}

/* For @count stops that lie too close together for a label each. */
static char *label_stops(const LamProject *project, const LamPrintStop *stops, guint count) {
  enum { MOST_SPELLED_OUT = 2 };
  if (count > MOST_SPELLED_OUT)
    return g_strdup_printf("%u×", count);
  GString *markup = g_string_new(NULL);
  for (const LamPrintStop *stop = stops; stop < stops + count; stop++)
    if (stop->filament)
      g_string_append_printf(markup, "<span color=\"#%06x\">●</span>%u",
                             lam_project_shade(project, stop->filament), stop->filament);
    else
      g_string_append(markup, "<span color=\"#e66100\">II</span>");
  return g_string_free(markup, FALSE);
}

static double index_of_stop(const LamLayerSlider *self, const GArray *stops, guint stop) {
  return stop < stops->len
             ? index_of(self, g_array_index(stops, LamPrintStop, stop).z + z_offset(self))
             : INFINITY;
}

static void show_stops(LamLayerSlider *self) {
  gtk_scale_clear_marks(self->scale);
  gtk_widget_set_visible(GTK_WIDGET(self->stops), can_stop(self));
  if (!can_stop(self))
    return;
  const LamProject *project = lam_editor_get_project(self->editor);
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(GArray) stops = lam_list_stops(settings);
  double top = gtk_adjustment_get_upper(self->highest), room = top / MOST_LABELS;
  for (guint i = 0, first = 0; index_of_stop(self, stops, i) < top; i++) {
    gboolean is_last =
        index_of_stop(self, stops, i + 1) >= MIN(index_of_stop(self, stops, i) + room, top);
    g_autofree char *markup =
        is_last ? label_stops(project, &g_array_index(stops, LamPrintStop, first), i + 1 - first)
                : NULL;
    gtk_scale_add_mark(self->scale, index_of_stop(self, stops, i), GTK_POS_LEFT, markup);
    first = is_last ? i + 1 : first;
  }
}

/* Each end of the range pushes the other along. */
static void on_moved(LamLayerSlider *self, GtkAdjustment *moved) {
  if (self->is_following || !self->beads)
    return;
  if (gtk_adjustment_get_value(self->lowest) > gtk_adjustment_get_value(self->highest))
    gtk_adjustment_set_value(moved == self->lowest ? self->highest : self->lowest,
                             gtk_adjustment_get_value(moved));
  self->lowest_z =
      gtk_adjustment_get_value(self->lowest) > 0 ? z_of(self, self->lowest) : G_MININT32;
  self->highest_z = is_at_top(self) ? G_MAXINT32 : z_of(self, self->highest);
  show_ends(self);
  g_signal_emit_by_name(self, "changed");
}

static void follow_heights(LamLayerSlider *self) {
  if (!self->beads)
    return;
  double last = self->beads->layers->heights->len - 1;
  self->is_following = TRUE;
  gtk_adjustment_configure(self->lowest, index_of(self, self->lowest_z), 0, last, 1, 10, 0);
  gtk_adjustment_configure(self->highest, index_of(self, self->highest_z), 0, last, 1, 10, 0);
  self->is_following = FALSE;
  show_ends(self);
}

static void create_menu(GtkMenuButton *button, gpointer data) {
  const LamLayerSlider *self = data;
  g_autoptr(GMenuModel) menu =
      can_stop(self)
          ? lam_stop_menu_new(lam_editor_get_project(self->editor), self->plate,
                              z_of(self, self->highest) - z_offset(self), is_at_top(self))
          : NULL;
  gtk_menu_button_set_menu_model(button, menu);
}

static void on_secondary_click(LamLayerSlider *self, int presses, double x, double y,
                               GtkGesture *gesture) {
  gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
  lam_layer_slider_pop_up(self);
}

static void lam_layer_slider_class_init(LamLayerSliderClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  g_signal_new("changed", LAM_TYPE_LAYER_SLIDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/preview/lam-layer-slider.ui");
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, lowest);
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, highest);
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, scale);
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, number);
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, highest_label);
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, lowest_label);
  gtk_widget_class_bind_template_child(widget_class, LamLayerSlider, stops);
  gtk_widget_class_bind_template_callback(widget_class, on_moved);
  gtk_widget_class_bind_template_callback(widget_class, on_secondary_click);
}

static void lam_layer_slider_init(LamLayerSlider *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_menu_button_set_create_popup_func(self->stops, create_menu, self, NULL);
  lam_layer_slider_reset(self);
}

static void on_layer(GSimpleAction *action, GVariant *number, gpointer data) {
  gtk_adjustment_set_value(LAM_LAYER_SLIDER(data)->highest, g_variant_get_uint32(number) - 1.0);
}

void lam_layer_slider_bind(LamLayerSlider *self, LamEditor *editor, GActionMap *actions) {
  static const GActionEntry entries[] = {{"layer", on_layer, "u"}};
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), self);
  lam_stop_menu_add_actions(editor, actions);
  self->editor = editor;
  lam_follow(editor, "revision", G_CALLBACK(show_stops), self);
}

void lam_layer_slider_set_job(LamLayerSlider *self, const LamBeads *beads, const LamPlate *plate) {
  self->beads = beads;
  self->plate = plate;
  gtk_widget_set_visible(GTK_WIDGET(self), beads && beads->layers->heights->len > 1);
  follow_heights(self);
  show_stops(self);
}

void lam_layer_slider_reset(LamLayerSlider *self) {
  self->lowest_z = G_MININT32;
  self->highest_z = G_MAXINT32;
  follow_heights(self);
}

gint32 lam_layer_slider_get_z(LamLayerSlider *self) {
  return self->beads ? z_of(self, self->highest) : 0;
}

void lam_layer_slider_set_z(LamLayerSlider *self, gint32 z) {
  if (self->beads)
    gtk_adjustment_set_value(self->highest, index_of(self, z));
}

void lam_layer_slider_move(LamLayerSlider *self, int layers) {
  gtk_adjustment_set_value(self->highest, gtk_adjustment_get_value(self->highest) + layers);
}

void lam_layer_slider_limit(LamLayerSlider *self, LamToolpathView *view) {
  static const double SLACK = 5e-4;
  view->lowest = self->beads && gtk_adjustment_get_value(self->lowest) > 0
                     ? z_of(self, self->lowest) * 1e-3 - SLACK
                     : -G_MAXFLOAT;
  view->highest =
      self->beads && !is_at_top(self) ? z_of(self, self->highest) * 1e-3 + SLACK : G_MAXFLOAT;
}

void lam_layer_slider_pop_up(LamLayerSlider *self) {
  if (gtk_widget_get_mapped(GTK_WIDGET(self->stops)))
    gtk_menu_button_popup(self->stops);
}
