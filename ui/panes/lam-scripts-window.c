#include "panes/lam-scripts-window.h"

#include "document/lam-edits.h"
#include "widgets/lam-message.h"
#include "widgets/lam-setting-row.h"

static const struct {
  const char *key;
  gboolean needs_printing;
} fields[] = {
    {"pause_heights", TRUE},       {"start_script"},        {"end_script"},
    {"pause_script", TRUE},        {"layer_script", TRUE},  {"filament_start_script", TRUE},
    {"filament_end_script", TRUE}, {"change_script", TRUE}, {"script_language"}};

struct _LamScriptsWindow {
  AdwWindow parent_instance;
  GtkListBox *rows;
  GtkLabel *problem;
  LamPlanning *planning;
};

G_DEFINE_FINAL_TYPE(LamScriptsWindow, lam_scripts_window, ADW_TYPE_WINDOW)

static void show_problem(LamScriptsWindow *self, const GError *error) {
  lam_label_set_message(self->problem, error ? error->message : "");
  gtk_widget_set_visible(GTK_WIDGET(self->problem), error != NULL);
}

static void refresh(LamScriptsWindow *self) {
  if (!self->planning)
    return;
  const LamProject *project = lam_editor_get_project(lam_planning_get_editor(self->planning));
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(fields); i++) {
    GtkWidget *row = GTK_WIDGET(gtk_list_box_get_row_at_index(self->rows, (int)i));
    lam_setting_row_show(LAM_SETTING_ROW(row), settings,
                         lam_overrides_get(project->overrides, fields[i].key) != NULL);
    gtk_widget_set_visible(row, !fields[i].needs_printing || lam_machine_prints(settings));
  }
  /* This window hides the list in which the plan's problems appear. */
  const LamPlan *plan = lam_planning_get_plan(self->planning);
  g_autoptr(GError) error = NULL;
  if (plan)
    lam_plan_check(plan, &error);
  if (plan || project->parts->len == 0)
    show_problem(self, error);
}

static void on_edited(LamScriptsWindow *self, const char *key, const char *value) {
  g_autoptr(GError) error = NULL;
  if (self->planning &&
      !lam_edit_setting(lam_planning_get_editor(self->planning), key, value, &error))
    show_problem(self, error);
}

static void lam_scripts_window_dispose(GObject *object) {
  g_clear_object(&LAM_SCRIPTS_WINDOW(object)->planning);
  G_OBJECT_CLASS(lam_scripts_window_parent_class)->dispose(object);
}

static void lam_scripts_window_class_init(LamScriptsWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_scripts_window_dispose;
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/panes/lam-scripts-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamScriptsWindow, rows);
  gtk_widget_class_bind_template_child(widget_class, LamScriptsWindow, problem);
}

static void lam_scripts_window_init(LamScriptsWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  for (guint i = 0; i < G_N_ELEMENTS(fields); i++) {
    GtkWidget *row = lam_setting_row_new(lam_setting_find(fields[i].key, NULL));
    lam_setting_row_explain(LAM_SETTING_ROW(row), NULL);
    g_signal_connect_object(row, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
    gtk_list_box_append(self->rows, row);
  }
}

GtkWindow *lam_scripts_window_new(GtkWindow *parent, LamPlanning *planning) {
  LamScriptsWindow *self = g_object_new(LAM_TYPE_SCRIPTS_WINDOW, "transient-for", parent, NULL);
  self->planning = g_object_ref(planning);
  g_signal_connect_object(planning, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  refresh(self);
  return GTK_WINDOW(self);
}
