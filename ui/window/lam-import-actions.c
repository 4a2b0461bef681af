#include "window/lam-actions.h"

#include "document/lam-edits.h"
#include "document/lam-example.h"
#include "formats/lam-model-file.h"
#include "formats/lam-project-file.h"

#include <glib/gi18n.h>

typedef struct {
  LamWindow *window;
  LamWorker *worker;
  GPtrArray *waiting; /* paths that came while others were being read */
  GtkFileChooserNative *chooser;
} Importer;

typedef struct {
  GPtrArray *paths, *parts, *errors;
  LamSettings *settings;
} Batch;

static void batch_free(gpointer data) {
  Batch *batch = data;
  g_ptr_array_unref(batch->paths);
  g_ptr_array_unref(batch->parts);
  g_ptr_array_unref(batch->errors);
  lam_settings_free(batch->settings);
  g_free(batch);
}

static void note_doubtful_unit(LamPart *part, const LamModel *model) {
  g_autofree char *doubt = lam_model_describe_scale(model);
  if (!doubt)
    return;
  g_autofree char *note = g_strdup_printf(_("%s If so, its scale should be %.0f%%."), doubt,
                                          100 * model->suggested_scale);
  g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
  if (part->notes)
    g_strv_builder_addv(notes, (const char **)part->notes);
  g_strv_builder_add(notes, note);
  g_strfreev(part->notes);
  part->notes = g_strv_builder_end(notes);
}

/* Adds all of the file's parts to the batch, or none. */
static gboolean read_file(Batch *batch, const char *path, const LamJob *job, GError **error) {
  g_autoptr(GPtrArray) models = lam_model_file_read(path, job, error);
  guint before = batch->parts->len;
  for (guint i = 0; models && i < models->len; i++) {
    const LamModel *model = models->pdata[i];
    LamPart *part = lam_part_new_from_model(model, path);
    note_doubtful_unit(part, model);
    g_ptr_array_add(batch->parts, part);
    if (!lam_part_check_size(part, batch->settings, error)) {
      g_ptr_array_set_size(batch->parts, (int)before);
      return FALSE;
    }
  }
  return models != NULL;
}

static gboolean read_batch(gpointer data, const LamJob *job, GError **error) {
  Batch *batch = data;
  double count = batch->paths->len;
  for (guint i = 0; i < batch->paths->len && !lam_job_is_cancelled(job); i++) {
    LamJob step = lam_job_step(job, _("Reading"), i / count, (i + 1) / count);
    g_autoptr(GError) refusal = NULL;
    if (!read_file(batch, batch->paths->pdata[i], &step, &refusal))
      g_ptr_array_add(batch->errors, g_strdup(refusal->message));
  }
  return lam_job_check(job, error);
}

static void add_parts(LamWindow *window, const GPtrArray *parts) {
  g_autoptr(GError) error = NULL;
  if (parts->len > 0 && !lam_edit_add_parts(lam_window_get_editor(window), parts, &error))
    lam_window_report(window, error->message);
}

static void read_waiting(Importer *importer);

static void finish_batch(gpointer owner, gpointer data, const GError *error) {
  Importer *importer = owner;
  const Batch *batch = data;
  add_parts(importer->window, batch->parts);
  for (guint i = 0; i < batch->errors->len; i++)
    lam_window_report(importer->window, batch->errors->pdata[i]);
  read_waiting(importer);
}

static void read_waiting(Importer *importer) {
  static const LamWorkKind kind = {read_batch, finish_batch, batch_free};
  if (importer->waiting->len == 0 || lam_worker_get_data(importer->worker))
    return;
  Batch batch = {
      importer->waiting, g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free),
      g_ptr_array_new_with_free_func(g_free),
      lam_project_settings(lam_editor_get_project(lam_window_get_editor(importer->window)), NULL)};
  importer->waiting = g_ptr_array_new_with_free_func(g_free);
  lam_worker_start(importer->worker, &kind, g_memdup2(&batch, sizeof batch));
}

static void on_stopped(Importer *importer) {
  g_ptr_array_set_size(importer->waiting, 0);
}

static gboolean is_artwork(const char *path) {
  return g_regex_match_simple("\\.(svg|png|jpe?g)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static void add_artwork(LamWindow *window, const char *path, double x, double y) {
  g_action_group_activate_action(G_ACTION_GROUP(window), "add-artwork",
                                 g_variant_new("(sdd)", path, x, y));
}

static void on_add_files(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Importer *importer = data;
  g_autofree const char **names = g_variant_get_strv(parameter, NULL);
  for (guint i = 0; names[i]; i++) {
    g_autoptr(GFile) file = g_file_new_for_commandline_arg(names[i]);
    char *path = g_file_get_path(file);
    g_autofree char *refusal =
        path ? NULL
             : g_strdup_printf(_("%s: the file is not on this computer. Save a copy and add that."),
                               names[i]);
    if (path && is_artwork(path)) {
      add_artwork(importer->window, path, -1, -1);
      g_free(path);
    } else if (path)
      g_ptr_array_add(importer->waiting, path);
    else
      lam_window_report(importer->window, refusal);
  }
  read_waiting(importer);
}

void lam_window_add_files(LamWindow *window, GFile *const *files, guint count) {
  g_auto(GStrv) uris = g_new0(char *, count + 1);
  for (guint i = 0; i < count; i++)
    uris[i] = g_file_get_uri(files[i]);
  g_action_group_activate_action(G_ACTION_GROUP(window), "add-files",
                                 g_variant_new_strv((const char *const *)uris, -1));
}

static void on_chosen(Importer *importer, int response) {
  g_autoptr(GListModel) chosen = gtk_file_chooser_get_files(GTK_FILE_CHOOSER(importer->chooser));
  g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; response == GTK_RESPONSE_ACCEPT && i < g_list_model_get_n_items(chosen); i++)
    g_ptr_array_add(files, g_list_model_get_item(chosen, i));
  lam_window_add_files(importer->window, (GFile **)files->pdata, files->len);
  g_clear_object(&importer->chooser);
}

static void on_add(GSimpleAction *action, GVariant *parameter, gpointer data) {
  static const char *const suffixes[] = {"stl", "obj", "3mf", "amf", "svg", "png", "jpg", "jpeg"};
  Importer *importer = data;
  if (importer->chooser)
    return;
  importer->chooser = gtk_file_chooser_native_new(_("Add Parts"), GTK_WINDOW(importer->window),
                                                  GTK_FILE_CHOOSER_ACTION_OPEN, _("_Add"), NULL);
  g_autoptr(GtkFileFilter) models =
      g_object_new(GTK_TYPE_FILE_FILTER, "name", _("Models and artwork"), NULL);
  g_autoptr(GtkFileFilter) all = g_object_new(GTK_TYPE_FILE_FILTER, "name", _("All files"), NULL);
  for (guint i = 0; i < G_N_ELEMENTS(suffixes); i++)
    gtk_file_filter_add_suffix(models, suffixes[i]);
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(importer->chooser), models);
  gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(importer->chooser), all);
  g_object_set(importer->chooser, "select-multiple", TRUE, "modal", TRUE, NULL);
  g_signal_connect_swapped(importer->chooser, "response", G_CALLBACK(on_chosen), importer);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(importer->chooser));
}

static void on_example(GSimpleAction *action, GVariant *parameter, gpointer data) {
  g_autoptr(GPtrArray) parts = lam_example_parts();
  add_parts(((Importer *)data)->window, parts);
}

static gboolean on_drop(LamWindow *window, const GValue *value, double x, double y) {
  g_autoptr(GPtrArray) files = g_ptr_array_new();
  for (const GSList *link = g_value_get_boxed(value); link; link = link->next) {
    const char *path = g_file_peek_path(link->data);
    if (path && is_artwork(path))
      add_artwork(window, path, x, y);
    else
      g_ptr_array_add(files, link->data);
  }
  lam_window_add_files(window, (GFile **)files->pdata, files->len);
  return TRUE;
}

static void importer_free(gpointer data) {
  Importer *importer = data;
  lam_worker_clear(&importer->worker);
  g_ptr_array_unref(importer->waiting);
  g_clear_object(&importer->chooser);
  g_free(importer);
}

void lam_import_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {
      {"add", on_add}, {"add-files", on_add_files, "as"}, {"add-example", on_example}};
  Importer *importer = g_new(Importer, 1);
  *importer = (Importer){window, lam_worker_new(importer), g_ptr_array_new_with_free_func(g_free)};
  lam_window_keep(window, importer, importer_free);
  lam_window_watch(window, importer->worker);
  g_signal_connect_swapped(importer->worker, "stopped", G_CALLBACK(on_stopped), importer);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), importer);
  lam_window_add_shortcut(window, "win.add", "<Control>i");

  GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), window);
  gtk_widget_add_controller(GTK_WIDGET(window), GTK_EVENT_CONTROLLER(target));
}
