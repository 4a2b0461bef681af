#include "window/lam-machine-question.h"

#include "document/lam-edits.h"
#include "machine/lam-machine-changes.h"
#include "model/lam-project-machine.h"
#include "shell/lam-dialogs.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

#define ACCEPTED_KEY "accepted-machines"
#define OFFERED_KEY "lam-offered-machine"

/* Of all that the project makes of its machines. */
static char *fingerprint(const LamProject *project) {
  g_autoptr(GString) text = g_string_new(NULL);
  lam_profile_append_xml(project->machine, text, 0);
  if (project->mill)
    lam_profile_append_xml(project->mill, text, 0);
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++) {
    g_autofree char *value = lam_settings_format(settings, info);
    if (lam_group_info(info->group)->scope == LAM_SCOPE_MACHINE)
      g_string_append_printf(text, "%s=%zu:%s", info->key, strlen(value), value);
  }
  return g_compute_checksum_for_string(G_CHECKSUM_SHA256, text->str, -1);
}

static gboolean is_accepted(GSettings *preferences, const LamProject *project) {
  g_auto(GStrv) accepted = preferences ? g_settings_get_strv(preferences, ACCEPTED_KEY) : NULL;
  g_autofree char *own = fingerprint(project);
  return accepted && g_strv_contains((const char *const *)accepted, own);
}

void lam_accept_machine(GSettings *preferences, const LamProject *project) {
  enum { REMEMBERED = 100 };
  if (!preferences || is_accepted(preferences, project))
    return;
  g_auto(GStrv) before = g_settings_get_strv(preferences, ACCEPTED_KEY);
  g_autofree char *own = fingerprint(project);
  const char *kept[REMEMBERED + 1] = {own};
  for (guint i = 0; before[i] && i + 1 < REMEMBERED; i++)
    kept[i + 1] = before[i];
  g_settings_set_strv(preferences, ACCEPTED_KEY, kept);
}

static void on_response(AdwMessageDialog *dialog, const char *response, LamWindow *window) {
  LamEditor *editor = lam_window_get_editor(window);
  if (g_str_equal(response, "keep")) {
    lam_accept_machine(lam_window_get_preferences(window), lam_editor_get_project(editor));
    return;
  }
  LamProject *draft = lam_editor_draft(editor);
  lam_project_use_machine(draft, g_object_get_data(G_OBJECT(dialog), OFFERED_KEY));
  g_autoptr(LamProfile) foreign_mill = g_steal_pointer(&draft->mill);
  draft->mill = foreign_mill ? lam_profile_find_installed(foreign_mill) : NULL;
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

static GtkWidget *list_new(const GPtrArray *changes) {
  g_autofree char *lines = lam_changes_join(changes, "\n• "),
                  *text = g_strconcat("• ", lines, NULL);
  GtkWidget *label = lam_wrapping_label_new(NULL, NULL);
  lam_label_set_message(GTK_LABEL(label), text);
  g_object_set(label, "width-chars", 44, "max-width-chars", 44, "yalign", 0.0, NULL);
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", label, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "min-content-height", 60, "max-content-height", 260,
                      "propagate-natural-height", TRUE, NULL);
}

static void add_mill_changes(GPtrArray *changes, const LamProject *project) {
  g_autoptr(LamProfile) installed = lam_profile_find_installed(project->mill);
  g_autoptr(GPtrArray) own = installed ? lam_project_mill_changes(project, installed) : NULL;
  if (!installed)
    g_ptr_array_add(changes,
                    g_strdup_printf(_("the mill “%s” is not installed"), project->mill->name));
  for (guint i = 0; own && i < own->len; i++)
    g_ptr_array_add(changes,
                    g_strdup_printf(_("“%s”: %s"), installed->name, (const char *)own->pdata[i]));
}

void lam_ask_about_machine(LamWindow *window, const LamProfile *usual) {
  const LamProject *project = lam_editor_get_project(lam_window_get_editor(window));
  g_autoptr(LamProfile) installed = lam_profile_find_installed(project->machine);
  const LamProfile *offered = installed ? installed : usual;
  g_autoptr(GPtrArray) changes = lam_project_machine_changes(project, offered);
  if (project->mill)
    add_mill_changes(changes, project);
  if (changes->len == 0 || is_accepted(lam_window_get_preferences(window), project))
    return;

  g_autofree char *body = g_strdup_printf(
      _("Its machine differs from your “%s”. Other limits, scripts or another head can damage a printer."),
      lam_profile_label(offered));
  AdwMessageDialog *dialog =
      lam_question_new(GTK_WINDOW(window), _("Use the Project’s Machine?"), body);
  adw_message_dialog_set_extra_child(dialog, list_new(changes));
  adw_message_dialog_set_response_label(dialog, "close", _("Use _Mine"));
  adw_message_dialog_add_response(dialog, "keep", _("Use the _Project’s"));
  adw_message_dialog_set_response_appearance(dialog, "close", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "close");
  g_object_set_data_full(G_OBJECT(dialog), OFFERED_KEY, lam_profile_ref(offered),
                         (GDestroyNotify)lam_profile_unref);
  g_signal_connect(dialog, "response", G_CALLBACK(on_response), window);
  /* The question is about this project alone. */
  g_signal_connect_object(lam_window_get_editor(window), "loaded", G_CALLBACK(gtk_window_destroy),
                          dialog, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}
