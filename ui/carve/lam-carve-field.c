#include "carve/lam-carve-field.h"

#include "base/lam-number.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

enum { DIGITS = 3 };

typedef struct {
  LamCarvePreviewer *previewer;
  const LamSettingInfo *info;
  gboolean showing; /* the widget is being set, not edited */
} Field;

static void field_free(gpointer data) {
  g_object_unref(((Field *)data)->previewer);
  g_free(data);
}

static Field *field_of(GtkWidget *widget) {
  return g_object_get_data(G_OBJECT(widget), "lam-carve-field");
}

static void show_value(GtkWidget *widget) {
  Field *field = field_of(widget);
  g_autoptr(LamSettings) settings =
      lam_carving_settings(lam_editor_get_project(lam_carve_previewer_get_editor(field->previewer)),
                           lam_carve_previewer_get_carving(field->previewer));
  double value = lam_settings_get_number(settings, field->info);
  field->showing = TRUE;
  if (GTK_IS_SPIN_BUTTON(widget))
    lam_number_field_show(widget, value);
  else if (GTK_IS_SWITCH(widget))
    gtk_switch_set_active(GTK_SWITCH(widget), value != 0);
  else
    gtk_drop_down_set_selected(GTK_DROP_DOWN(widget), (guint)value);
  field->showing = FALSE;
}

static char *read_value(GtkWidget *widget, const LamSettingInfo *info) {
  if (GTK_IS_SPIN_BUTTON(widget))
    return g_strdup(lam_number(gtk_spin_button_get_value(GTK_SPIN_BUTTON(widget)), DIGITS).text);
  if (GTK_IS_SWITCH(widget))
    return g_strdup(gtk_switch_get_active(GTK_SWITCH(widget)) ? "true" : "false");
  return g_strdup(info->options[gtk_drop_down_get_selected(GTK_DROP_DOWN(widget))].id);
}

static void on_edited(GtkWidget *widget) {
  const Field *field = field_of(widget);
  if (field->showing)
    return;
  const char *key = field->info->key;
  LamEditor *editor = lam_carve_previewer_get_editor(field->previewer);
  g_autofree char *value = read_value(widget, field->info);
  g_autoptr(GError) error = NULL;
  if (field->info->flags & LAM_SETTING_PER_CARVING)
    lam_edit_carving_setting(editor, lam_carve_previewer_get_choice(field->previewer), key, value,
                             GTK_IS_SPIN_BUTTON(widget) ? key : NULL, &error);
  else
    lam_edit_cutter_setting(editor, key, value, &error);
  if (error)
    gtk_widget_activate_action(widget, "win.report", "s", error->message);
}

/* Sets @signal to the one that tells of an edit. */
static GtkWidget *make_widget(const LamSettingInfo *info, const char **signal) {
  if (info->type == LAM_SETTING_SWITCH) {
    *signal = "notify::active";
    return g_object_new(GTK_TYPE_SWITCH, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER,
                        NULL);
  }
  if (info->type == LAM_SETTING_CHOICE) {
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const LamOption *option = info->options; option->id; option++)
      gtk_string_list_append(labels, _(option->label));
    *signal = "notify::selected";
    return lam_drop_down_new(labels);
  }
  gboolean is_whole = info->type == LAM_SETTING_COUNT;
  GtkWidget *spin =
      lam_number_field_new(_(info->label), info->min, info->max,
                           info->max < 100 && !is_whole ? 0.1 : 1, is_whole ? 0 : DIGITS);
  lam_number_field_drop_buttons(spin);
  *signal = "value-changed";
  return spin;
}

GtkWidget *lam_carve_field_new(LamCarvePreviewer *previewer, const char *key) {
  Field field = {.previewer = g_object_ref(previewer), .info = lam_setting_find(key, NULL)};
  const char *signal = NULL;
  GtkWidget *widget = make_widget(field.info, &signal);
  g_object_set_data_full(G_OBJECT(widget), "lam-carve-field", g_memdup2(&field, sizeof field),
                         field_free);
  lam_widget_set_accessible_name(widget, _(field.info->label));
  gtk_widget_set_tooltip_text(widget, _(field.info->help));
  g_signal_connect(widget, signal, G_CALLBACK(on_edited), NULL);
  g_signal_connect_object(previewer, "changed", G_CALLBACK(show_value), widget, G_CONNECT_SWAPPED);
  show_value(widget);
  return widget;
}

GtkWidget *lam_carve_field_new_titled(LamCarvePreviewer *previewer, const char *key) {
  GtkWidget *widget = lam_carve_field_new(previewer, key);
  const LamSettingInfo *info = field_of(widget)->info;
  /* Translators: the name of a setting, and its unit. */
  g_autofree char *title = info->unit && *info->unit
                               ? g_strdup_printf(_("%s, %s"), _(info->label), info->unit)
                               : g_strdup(_(info->label));
  GtkWidget *box =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", FALSE, NULL);
  gtk_widget_set_vexpand(widget, GTK_IS_SWITCH(widget));
  gtk_box_append(GTK_BOX(box), lam_label_new(title, "field-title"));
  gtk_box_append(GTK_BOX(box), widget);
  return box;
}
