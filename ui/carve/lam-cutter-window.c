#include "carve/lam-cutter-window.h"

#include "carve/lam-carve-edits.h"
#include "process/mill/lam-carver.h"
#include "process/mill/lam-saved-tools.h"
#include "widgets/lam-message.h"
#include "widgets/lam-settings-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamCutterWindow {
  AdwWindow parent_instance;
  LamSettingsList *settings;
  GtkLabel *refusal;
  GtkMenuButton *saved_button;
  GtkBox *saved;
  GtkEditable *name;
  LamEditor *editor;
};

G_DEFINE_FINAL_TYPE(LamCutterWindow, lam_cutter_window, ADW_TYPE_WINDOW)

static void refresh(LamCutterWindow *self) {
  if (!self->editor)
    return;
  const LamProject *project = lam_editor_get_project(self->editor);
  g_autoptr(LamSettings) settings = lam_carving_settings(project, NULL);
  /* The list would hide the tool from a printer that has no mill yet. */
  lam_settings_list_add_work(self->settings, LAM_WORK_CARVING);
  lam_settings_list_show(self->settings, settings, project->overrides);
}

static void show_refusal(LamCutterWindow *self, const GError *error) {
  lam_label_set_message(self->refusal, error ? error->message : "");
  gtk_widget_set_visible(GTK_WIDGET(self->refusal), error != NULL);
}

static void add_saved(LamCutterWindow *self, const char *name) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0, "ellipsize",
                                  PANGO_ELLIPSIZE_END, "max-width-chars", 30, NULL);
  GtkWidget *load =
      g_object_new(GTK_TYPE_BUTTON, "child", label, "has-frame", FALSE, "hexpand", TRUE, NULL);
  GtkWidget *forget = g_object_new(GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "has-frame",
                                   FALSE, "tooltip-text", _("Forget This Tool"), NULL);
  lam_widget_set_accessible_name(load, name);
  lam_widget_set_accessible_name(forget, _("Forget This Tool"));
  gtk_actionable_set_action_target(GTK_ACTIONABLE(load), "s", name);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(load), "tool.load");
  gtk_actionable_set_action_target(GTK_ACTIONABLE(forget), "s", name);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(forget), "tool.forget");
  GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  gtk_box_append(row, load);
  gtk_box_append(row, forget);
  gtk_box_append(self->saved, GTK_WIDGET(row));
}

static void list_saved(LamCutterWindow *self) {
  g_autoptr(GError) error = NULL;
  g_auto(GStrv) names = lam_saved_tools_list(&error);
  lam_box_clear(self->saved);
  for (guint i = 0; names && names[i]; i++)
    add_saved(self, names[i]);
  show_refusal(self, error);
}

static void on_save(LamCutterWindow *self) {
  g_autoptr(LamSettings) settings =
      lam_carving_settings(lam_editor_get_project(self->editor), NULL);
  g_autoptr(GError) error = NULL;
  lam_saved_tool_store(gtk_editable_get_text(self->name), settings, &error);
  gtk_menu_button_popdown(self->saved_button);
  show_refusal(self, error);
}

static void on_saved_tool(GtkWidget *widget, const char *action, GVariant *parameter) {
  LamCutterWindow *self = LAM_CUTTER_WINDOW(widget);
  const char *name = g_variant_get_string(parameter, NULL);
  g_autoptr(GError) error = NULL;
  if (g_str_equal(action, "tool.forget"))
    lam_saved_tool_store(name, NULL, &error);
  else if (lam_edit_saved_tool(self->editor, name, &error))
    gtk_editable_set_text(self->name, name);
  gtk_menu_button_popdown(self->saved_button);
  show_refusal(self, error);
}

static void on_edited(LamCutterWindow *self, const char *key, const char *value) {
  g_autoptr(GError) error = NULL;
  if (!self->editor)
    return;
  if (!lam_edit_cutter_setting(self->editor, key, value, &error))
    refresh(self);
  show_refusal(self, error);
}

static gboolean belongs_to_cutter(const LamSettingInfo *info) {
  return info->group == LAM_GROUP_CUTTER || info->group == LAM_GROUP_SPINDLE;
}

static void lam_cutter_window_dispose(GObject *object) {
  g_clear_object(&LAM_CUTTER_WINDOW(object)->editor);
  G_OBJECT_CLASS(lam_cutter_window_parent_class)->dispose(object);
}

static void lam_cutter_window_class_init(LamCutterWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_cutter_window_dispose;
  g_type_ensure(LAM_TYPE_SETTINGS_LIST);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/carve/lam-cutter-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamCutterWindow, settings);
  gtk_widget_class_bind_template_child(widget_class, LamCutterWindow, refusal);
  gtk_widget_class_bind_template_child(widget_class, LamCutterWindow, saved_button);
  gtk_widget_class_bind_template_child(widget_class, LamCutterWindow, saved);
  gtk_widget_class_bind_template_child(widget_class, LamCutterWindow, name);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, list_saved);
  gtk_widget_class_bind_template_callback(widget_class, on_save);
  gtk_widget_class_install_action(widget_class, "tool.load", "s", on_saved_tool);
  gtk_widget_class_install_action(widget_class, "tool.forget", "s", on_saved_tool);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void lam_cutter_window_init(LamCutterWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  lam_settings_list_fill(self->settings, belongs_to_cutter);
}

GtkWindow *lam_cutter_window_new(GtkWindow *parent, LamEditor *editor) {
  LamCutterWindow *self = g_object_new(LAM_TYPE_CUTTER_WINDOW, "transient-for", parent, NULL);
  self->editor = g_object_ref(editor);
  g_signal_connect_object(editor, "edited", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  refresh(self);
  return GTK_WINDOW(self);
}
