#include "window/lam-actions.h"

#include "document/lam-edits.h"
#include "document/lam-selection.h"
#include "machine/lam-profile-store.h"
#include "panes/lam-machine-editor.h"
#include "panes/lam-parts-pane.h"
#include "panes/lam-scripts-window.h"
#include "widgets/lam-widgets.h"

void lam_window_focus_parts(LamWindow *window) {
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));
  if (!focus || !GTK_IS_LIST_BOX_ROW(focus) || !gtk_widget_get_ancestor(focus, LAM_TYPE_PARTS_PANE))
    gtk_widget_grab_focus(GTK_WIDGET(lam_window_get_viewport(window)));
}

static void on_undo(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_editor_undo(lam_window_get_editor(window));
}

static void on_redo(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_editor_redo(lam_window_get_editor(window));
}

static void on_delete(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_edit_remove_selected(lam_window_get_editor(window));
}

static void on_clear(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_edit_remove_all(lam_window_get_editor(window));
}

static void on_arrange(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_edit_arrange(lam_window_get_editor(window), FALSE);
}

static void on_arrange_all(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_edit_arrange(lam_window_get_editor(window), TRUE);
}

static void on_select(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_commit_typing(window);
  lam_editor_select(lam_window_get_editor(window), g_variant_get_uint32(parameter));
}

static void on_edit_machine(GSimpleAction *action, GVariant *parameter, gpointer window) {
  gtk_window_present(lam_machine_editor_new(window, lam_window_get_editor(window)));
}

static void on_edit_scripts(GSimpleAction *action, GVariant *parameter, gpointer window) {
  gtk_window_present(lam_scripts_window_new(window, lam_window_get_planning(window)));
}

static void on_duplicate(GSimpleAction *action, GVariant *parameter, gpointer window) {
  g_autoptr(GError) error = NULL;
  if (!lam_edit_duplicate_selected(lam_window_get_editor(window), &error))
    lam_window_report(window, error->message);
}

static void on_set(GSimpleAction *action, GVariant *parameter, gpointer window) {
  const char *key = NULL, *value = NULL;
  g_variant_get(parameter, "(&s&s)", &key, &value);
  g_autoptr(GError) error = NULL;
  if (!lam_edit_setting(lam_window_get_editor(window), key, value, &error))
    lam_window_report(window, error->message);
}

static void on_profile(GSimpleAction *action, GVariant *parameter, gpointer window) {
  const char *name = g_action_get_name(G_ACTION(action));
  LamScope kind = g_str_equal(name, "machine")    ? LAM_SCOPE_MACHINE
                  : g_str_equal(name, "material") ? LAM_SCOPE_MATERIAL
                                                  : LAM_SCOPE_PRINT;
  g_autoptr(GError) error = NULL;
  g_autoptr(LamProfile) profile =
      lam_profile_load(kind, g_variant_get_string(parameter, NULL), &error);
  if (profile)
    lam_edit_profile(lam_window_get_editor(window), profile);
  else
    lam_window_report(window, error->message);
}

static void on_select_all(GSimpleAction *action, GVariant *parameter, gpointer window) {
  g_autoptr(LamSelection) selection = lam_selection_new(lam_window_get_editor(window));
  lam_commit_typing(window);
  gtk_selection_model_select_all(GTK_SELECTION_MODEL(selection));
  lam_window_focus_parts(window);
}

/* An action is enabled while a property of the editor is not zero. */
static void bind_enabled(LamWindow *window) {
  static const char *const bindings[][2] = {
      {"undo", "can-undo"},         {"redo", "can-redo"},       {"duplicate", "selected"},
      {"delete", "selected"},       {"clear", "has-parts"},     {"arrange", "has-parts"},
      {"arrange-all", "has-parts"}, {"select-all", "has-parts"}};
  for (guint i = 0; i < G_N_ELEMENTS(bindings); i++)
    g_object_bind_property(lam_window_get_editor(window), bindings[i][1],
                           g_action_map_lookup_action(G_ACTION_MAP(window), bindings[i][0]),
                           "enabled", G_BINDING_SYNC_CREATE);
}

void lam_edit_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {
      {"undo", on_undo},
      {"redo", on_redo},
      {"duplicate", on_duplicate},
      {"delete", on_delete},
      {"clear", on_clear},
      {"arrange", on_arrange},
      {"arrange-all", on_arrange_all},
      {"select", on_select, "u"},
      {"select-all", on_select_all},
      {"set", on_set, "(ss)"},
      {"machine", on_profile, "s"},
      {"material", on_profile, "s"},
      {"quality", on_profile, "s"},
      {"edit-scripts", on_edit_scripts},
      {"edit-machine", on_edit_machine},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
  lam_window_add_shortcut(window, "win.undo", "<Control>z");
  lam_window_add_shortcut(window, "win.redo", "<Control><Shift>z <Control>y");
  lam_window_add_shortcut(window, "win.duplicate", "<Control>d");
  lam_window_add_shortcut(window, "win.delete", "Delete");
  lam_window_add_shortcut(window, "win.arrange", "<Control>r");
  lam_window_add_shortcut(window, "win.arrange-all", "<Control><Shift>r");
  lam_window_add_shortcut(window, "win.select-all", "<Control>a");
  bind_enabled(window);
}
