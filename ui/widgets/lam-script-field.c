#include "widgets/lam-script-field.h"

#include "machine/lam-tuning.h"
#include "machine/script/lam-script.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

/* Those without a meaning here are settings, which have their own labels. */
static const struct {
  const char *name, *meaning;
} placeholders[] = {
    {"first_layer_nozzle_temperature"},
    {"first_layer_bed_temperature"},
    {"nozzle_temperature"},
    {"bed_temperature"},
    {"filament_type"},
    {"nozzle_diameter"},
    {"bed_width"},
    {"bed_depth"},
    {"max_height"},
    {"first_layer_z", N_("Height of the first layer, with the Z offset")},
    {"purge(14)", N_("Filament for a purge line that takes 14 mm with a 0.4 mm nozzle")},
    {"print_min_x", N_("Left edge of the box around the parts")},
    {"print_max_x", N_("Right edge of the box around the parts")},
    {"print_min_y", N_("Front edge of the box around the parts")},
    {"print_max_y", N_("Back edge of the box around the parts")},
    {"print_width", N_("Width of the box around the parts")},
    {"print_depth", N_("Depth of the box around the parts")},
    {"print_height", N_("Height of the tallest part")},
};

struct _LamScriptField {
  GtkBox parent_instance;
  GtkTextView *view;
  GtkLabel *problem;
  GtkMenuButton *button;
  GtkListBox *list;
  const char *key;
};

G_DEFINE_FINAL_TYPE(LamScriptField, lam_script_field, GTK_TYPE_BOX)

static char *braced(guint index) {
  return g_strconcat("{", placeholders[index].name, "}", NULL);
}

static void list_placeholders(LamScriptField *self) {
  if (gtk_list_box_get_row_at_index(self->list, 0))
    return;
  for (guint i = 0; i < G_N_ELEMENTS(placeholders); i++) {
    const char *meaning = placeholders[i].meaning
                              ? placeholders[i].meaning
                              : lam_setting_find(placeholders[i].name, NULL)->label;
    g_autofree char *text = braced(i);
    GtkWidget *lines = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *code = lam_label_new(text, "monospace");
    gtk_widget_add_css_class(code, "dim-label");
    gtk_box_append(GTK_BOX(lines), lam_wrapping_label_new(_(meaning), NULL));
    gtk_box_append(GTK_BOX(lines), code);
    gtk_list_box_append(self->list, lines);
    lam_widget_set_accessible_name(gtk_widget_get_parent(lines), _(meaning));
  }
}

static void on_row_activated(LamScriptField *self, GtkListBoxRow *row) {
  g_autofree char *text = braced(gtk_list_box_row_get_index(row));
  gtk_menu_button_popdown(self->button);
  gtk_text_buffer_insert_interactive_at_cursor(lam_script_field_get_buffer(self), text, -1, TRUE);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

static void lam_script_field_class_init(LamScriptFieldClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/widgets/lam-script-field.ui");
  gtk_widget_class_bind_template_child(widget_class, LamScriptField, view);
  gtk_widget_class_bind_template_child(widget_class, LamScriptField, problem);
  gtk_widget_class_bind_template_child(widget_class, LamScriptField, button);
  gtk_widget_class_bind_template_child(widget_class, LamScriptField, list);
  gtk_widget_class_bind_template_callback(widget_class, list_placeholders);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

static void lam_script_field_init(LamScriptField *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

static gboolean is_tuning(const LamScriptField *self) {
  return g_str_equal(self->key, "material_tuning");
}

static gboolean is_script(const LamScriptField *self) {
  return !is_tuning(self) && !g_str_has_suffix(self->key, "_variables");
}

GtkWidget *lam_script_field_new(const LamSettingInfo *info) {
  LamScriptField *self = g_object_new(LAM_TYPE_SCRIPT_FIELD, NULL);
  self->key = info->key;
  lam_widget_set_accessible_name(self->view, _(info->label));
  gtk_widget_set_visible(GTK_WIDGET(self->button), is_script(self));
  return GTK_WIDGET(self);
}

GtkTextBuffer *lam_script_field_get_buffer(LamScriptField *self) {
  return gtk_text_view_get_buffer(self->view);
}

void lam_script_field_check(LamScriptField *self, const LamSettings *settings) {
  g_autofree char *script = NULL;
  g_autoptr(GError) error = NULL;
  g_object_get(lam_script_field_get_buffer(self), "text", &script, NULL);
  if (is_script(self)) {
    lam_script_check(script, self->key, settings, &error);
  } else if (is_tuning(self)) {
    G_GNUC_UNUSED g_autoptr(LamOverrides) tuning = lam_material_tuning(settings, &error);
  }
  lam_label_set_message(self->problem, error ? error->message : "");
  gtk_widget_set_visible(GTK_WIDGET(self->problem), error != NULL);
}
