#include "window/lam-actions.h"

#include "base/lam-file.h"
#include "shell/lam-dialogs.h"
#include "widgets/lam-swap-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

typedef struct {
  LamPlan *plan;
  char *path;
  gboolean in_folder; /* the user chose the folder, and so has not been asked about the name */
  GStrv stale;        /* what an earlier export has left, as found while writing */
} Export;

typedef struct {
  LamWindow *window;
  LamWorker *worker;
  char *waiting; /* the path, until the plan has caught up with the editor */
  gboolean waiting_in_folder;
  gboolean lists_swaps; /* they are yet to be shown. A script's export does not wait for that */
  Export *asked;        /* until the user has chosen a folder, or said whether to replace files */
  GPtrArray *reports;   /* what the banner says of earlier exports */
  GStrv stale;          /* the files that it offers to remove */
} Exporter;

static void export_free(gpointer data) {
  Export *export = data;
  lam_plan_unref(export->plan);
  g_free(export->path);
  g_strfreev(export->stale);
  g_free(export);
}

/* The window stays open for the user to read it. */
static void report(Exporter *exporter, const char *text) {
  g_ptr_array_add(exporter->reports, g_strdup(text));
  lam_window_report(exporter->window, text);
  lam_window_set_exporting(exporter->window, FALSE, TRUE);
}

static void withdraw_reports(Exporter *exporter) {
  for (guint i = 0; i < exporter->reports->len; i++)
    lam_window_withdraw(exporter->window, exporter->reports->pdata[i]);
  g_ptr_array_set_size(exporter->reports, 0);
  g_clear_pointer(&exporter->stale, g_strfreev);
}

static void refuse(Exporter *exporter, const GError *error) {
  g_autofree char *text = g_strdup_printf(_("Nothing was exported. %s"), error->message);
  report(exporter, text);
}

/* Those that the project was read from are the user's to keep. */
static GPtrArray *list_inputs(const Exporter *exporter) {
  LamEditor *editor = lam_window_get_editor(exporter->window);
  GPtrArray *inputs = lam_editor_list_inputs(editor);
  if (lam_editor_get_path(editor))
    g_ptr_array_add(inputs, g_strdup(lam_editor_get_path(editor)));
  return inputs;
}

static void offer_to_remove(Exporter *exporter, GStrv found) {
  g_autoptr(GPtrArray) inputs = list_inputs(exporter);
  g_autoptr(GStrvBuilder) stale = g_strv_builder_new();
  for (guint i = 0; found[i]; i++) {
    if (!lam_file_check_not_input(found[i], inputs, NULL))
      continue;
    g_autofree char *name = g_filename_display_basename(found[i]);
    g_autofree char *text =
        g_strdup_printf(_("%s is left from an earlier export, and is no part of this job."), name);
    report(exporter, text);
    lam_window_offer(exporter->window, _("Remove Old Files"), "win.remove-stale");
    g_strv_builder_add(stale, found[i]);
  }
  exporter->stale = g_strv_builder_end(stale);
}

static void on_remove_stale(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Exporter *exporter = data;
  g_auto(GStrv) paths = g_steal_pointer(&exporter->stale);
  withdraw_reports(exporter);
  for (guint i = 0; paths && paths[i]; i++) {
    g_autoptr(GFile) file = g_file_new_for_path(paths[i]);
    g_autoptr(GError) error = NULL;
    if (!g_file_delete(file, NULL, &error))
      report(exporter, error->message);
  }
}

static gboolean write_files(gpointer data, const LamJob *job, GError **error) {
  Export *export = data;
  export->stale = lam_plan_stale_paths(export->plan, export->path);
  return lam_plan_export(export->plan, export->path, job, error);
}

static void export_when_ready(Exporter *exporter);

static char *describe_files(const Export *export) {
  g_auto(GStrv) paths = lam_plan_export_paths(export->plan, export->path);
  guint count = g_strv_length(paths);
  g_autofree char *first = g_filename_display_basename(paths[0]),
                  *last = g_filename_display_basename(paths[count - 1]);
  if (count == 1)
    return g_strdup_printf(_("Exported “%s”"), first);
  if (count == export->plan->plates->len)
    return g_strdup_printf(ngettext("Exported %u plate, as “%s” to “%s”",
                                    "Exported %u plates, as “%s” to “%s”", count),
                           count, first, last);
  return g_strdup_printf(
      ngettext("Exported %u file, “%s” to “%s”", "Exported %u files, “%s” to “%s”", count), count,
      first, last);
}

static void finish_writing(gpointer owner, gpointer data, const GError *error) {
  Exporter *exporter = owner;
  g_autofree char *text = describe_files(data);
  withdraw_reports(exporter);
  if (error) {
    refuse(exporter, error);
  } else {
    lam_window_toast(exporter->window, text);
    offer_to_remove(exporter, ((Export *)data)->stale);
  }
  export_when_ready(exporter);
}

static const LamWorkKind writing = {
    .run = write_files, .finish = finish_writing, .free = export_free};

static void on_answer(Exporter *exporter, const char *response) {
  Export *export = g_steal_pointer(&exporter->asked);
  if (!export)
    return;
  gboolean replaces = g_str_equal(response, "replace");
  if (replaces &&
      export->plan == lam_planning_get_plan(lam_window_get_planning(exporter->window))) {
    lam_worker_start(exporter->worker, &writing, export);
    return;
  }
  if (replaces && !exporter->waiting) {
    exporter->waiting = g_strdup(export->path);
    exporter->waiting_in_folder = export->in_folder;
  }
  export_free(export);
  export_when_ready(exporter);
}

/* The file chooser has asked about the name that was typed, but not about numbered ones. */
static gboolean ask_before_replacing(Exporter *exporter, Export *export) {
  g_auto(GStrv) paths = lam_plan_export_paths(export->plan, export->path);
  g_autoptr(GString) names = g_string_new(NULL);
  guint count = 0;
  for (guint i = 0; paths[i]; i++) {
    if ((g_str_equal(paths[i], export->path) && !export->in_folder) ||
        !g_file_test(paths[i], G_FILE_TEST_EXISTS))
      continue;
    g_autofree char *name = g_filename_display_basename(paths[i]);
    g_string_append_printf(names, "%s%s", count++ ? ", " : "", name);
  }
  if (count == 0)
    return FALSE;

  g_autofree char *body =
      g_strdup_printf(ngettext("The job takes several files, and this one exists already: %s",
                               "The job takes several files, and these exist already: %s", count),
                      names->str);
  AdwMessageDialog *dialog = lam_question_new(
      GTK_WINDOW(exporter->window), ngettext("Replace File?", "Replace Files?", count), body);
  adw_message_dialog_add_response(dialog, "replace", _("_Replace"));
  adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_answer), exporter);
  exporter->asked = export;
  gtk_window_present(GTK_WINDOW(dialog));
  return TRUE;
}

static void export_to(Exporter *exporter, GFile *file, gboolean in_folder);

static void on_folder_chosen(gpointer data, GFile *const *folders, guint count) {
  Exporter *exporter = data;
  g_autofree char *name = g_path_get_basename(exporter->asked->path);
  g_clear_pointer(&exporter->asked, export_free);
  g_autoptr(GFile) file = count > 0 ? g_file_get_child(folders[0], name) : NULL;
  if (file)
    export_to(exporter, file, TRUE);
  else
    export_when_ready(exporter);
}

/* In a sandbox, the choice of a file gives no right to write others beside it. */
static gboolean ask_for_folder(Exporter *exporter, Export *export) {
  g_auto(GStrv) paths = lam_plan_export_paths(export->plan, export->path);
  guint count = g_strv_length(paths);
  if (count == 1 || export->in_folder || !lam_path_is_lone_document(export->path))
    return FALSE;
  g_autofree char *title = g_strdup_printf(
      ngettext("Choose a Folder for %u File", "Choose a Folder for %u Files", count), count);
  exporter->asked = export;
  lam_choose_files(GTK_WINDOW(exporter->window),
                   &(LamFileRequest){.action = GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                     .title = title,
                                     .accept = _("_Export")},
                   on_folder_chosen, exporter);
  return TRUE;
}

static void on_swaps_seen(Exporter *exporter, const char *response) {
  Export *export = g_steal_pointer(&exporter->asked);
  if (!export)
    return;
  if (g_str_equal(response, "export") && !exporter->waiting) {
    exporter->waiting = g_strdup(export->path);
    exporter->lists_swaps =
        export->plan != lam_planning_get_plan(lam_window_get_planning(exporter->window));
  }
  export_free(export);
  export_when_ready(exporter);
}

static gboolean ask_about_swaps(Exporter *exporter, Export *export) {
  const LamProject *project = lam_editor_get_project(lam_window_get_editor(exporter->window));
  GtkWidget *list = exporter->lists_swaps ? lam_swap_list_new(project, export->plan, NULL) : NULL;
  if (!list)
    return FALSE;
  AdwMessageDialog *dialog =
      lam_swap_question_new(GTK_WINDOW(exporter->window), list, "export", _("_Export"));
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_swaps_seen), exporter);
  exporter->asked = export;
  gtk_window_present(GTK_WINDOW(dialog));
  return TRUE;
}

static void start_waiting_export(Exporter *exporter) {
  LamPlanning *planning = lam_window_get_planning(exporter->window);
  LamPlanningState state = lam_planning_get_state(planning);
  lam_window_enable_action(exporter->window, "export", state != LAM_PLANNING_EMPTY);
  if (state == LAM_PLANNING_EMPTY || state == LAM_PLANNING_STOPPED) {
    g_autofree char *dropped = g_steal_pointer(&exporter->waiting);
    if (dropped)
      report(exporter, _("Nothing was exported, because there is no plan."));
  }
  if (!exporter->waiting || state != LAM_PLANNING_READY || exporter->asked ||
      lam_worker_get_data(exporter->worker))
    return;

  Export *export = g_new(Export, 1);
  *export = (Export){.plan = lam_plan_ref(lam_planning_get_plan(planning)),
                     .path = g_steal_pointer(&exporter->waiting),
                     .in_folder = exporter->waiting_in_folder};
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) inputs = list_inputs(exporter);
  if (!lam_plan_check(export->plan, &error) ||
      !lam_plan_check_inputs_kept(export->plan, export->path, inputs, &error)) {
    refuse(exporter, error);
    export_free(export);
  } else if (!ask_about_swaps(exporter, export) && !ask_for_folder(exporter, export) &&
             !ask_before_replacing(exporter, export)) {
    lam_worker_start(exporter->worker, &writing, export);
  }
}

static void export_when_ready(Exporter *exporter) {
  start_waiting_export(exporter);
  lam_window_set_exporting(
      exporter->window,
      exporter->waiting || exporter->asked || lam_worker_get_data(exporter->worker), FALSE);
}

static void export_to(Exporter *exporter, GFile *file, gboolean in_folder) {
  lam_commit_typing(GTK_WINDOW(exporter->window));
  lam_planning_resume(lam_window_get_planning(exporter->window));
  g_free(exporter->waiting);
  exporter->waiting = g_file_get_path(file);
  exporter->waiting_in_folder = in_folder;
  if (!exporter->waiting)
    report(exporter, _("Nothing was exported. Choose a folder on this computer."));
  export_when_ready(exporter);
}

static void on_export_to(GSimpleAction *action, GVariant *parameter, gpointer exporter) {
  g_autoptr(GFile) file = g_file_new_for_commandline_arg(g_variant_get_string(parameter, NULL));
  ((Exporter *)exporter)->lists_swaps = FALSE;
  export_to(exporter, file, FALSE);
}

static void on_chosen(gpointer exporter, GFile *const *files, guint count) {
  ((Exporter *)exporter)->lists_swaps |= count > 0;
  if (count > 0)
    export_to(exporter, files[0], FALSE);
}

static void on_export(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Exporter *exporter = data;
  const LamPlan *plan = lam_planning_get_plan(lam_window_get_planning(exporter->window));
  g_autoptr(GError) error = NULL;
  if (plan && !lam_plan_check(plan, &error))
    refuse(exporter, error);
  if (error)
    return;
  LamEditor *editor = lam_window_get_editor(exporter->window);
  g_autoptr(LamSettings) settings = lam_project_settings(lam_editor_get_project(editor), NULL);
  g_autofree char *stem = lam_editor_suggest_name(editor);
  const char *extension = lam_export_usual_suffix(plan, settings);
  g_autofree char *name = g_strconcat(stem, extension, NULL);
  lam_choose_files(GTK_WINDOW(exporter->window),
                   &(LamFileRequest){.action = GTK_FILE_CHOOSER_ACTION_SAVE,
                                     .title = _("Export G-code"),
                                     .accept = _("_Export"),
                                     .name = name,
                                     .extension = extension},
                   on_chosen, exporter);
}

static void on_stopped(Exporter *exporter) {
  g_clear_pointer(&exporter->waiting, g_free);
  lam_window_set_exporting(exporter->window, FALSE, TRUE);
}

static void exporter_free(gpointer data) {
  Exporter *exporter = data;
  lam_worker_clear(&exporter->worker);
  g_free(exporter->waiting);
  g_clear_pointer(&exporter->asked, export_free);
  g_ptr_array_unref(exporter->reports);
  g_strfreev(exporter->stale);
  g_free(exporter);
}

void lam_export_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {
      {"export", on_export}, {"export-to", on_export_to, "s"}, {"remove-stale", on_remove_stale}};
  Exporter *exporter = g_new(Exporter, 1);
  *exporter = (Exporter){.window = window,
                         .worker = lam_worker_new(exporter),
                         .reports = g_ptr_array_new_with_free_func(g_free)};
  lam_window_keep(window, exporter, exporter_free);
  lam_window_watch(window, exporter->worker);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), exporter);
  lam_window_add_shortcut(window, "win.export", "<Control>e");
  g_signal_connect_swapped(exporter->worker, "stopped", G_CALLBACK(on_stopped), exporter);
  g_signal_connect_swapped(lam_window_get_planning(window), "changed",
                           G_CALLBACK(export_when_ready), exporter);
  export_when_ready(exporter);
}
