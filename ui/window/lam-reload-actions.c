#include "window/lam-actions.h"

#include "base/lam-text.h"
#include "document/lam-edits.h"
#include "document/lam-reload.h"
#include "shell/lam-dialogs.h"

#include <glib/gi18n.h>

typedef struct {
  LamWindow *window;
  LamEditor *editor;
  LamWorker *worker;
  AdwMessageDialog *question; /* NULL unless it is up */
  GPtrArray *asked;           /* of LamReload, which it is about */
  GArray *chosen_for;         /* the ids for which a file is being chosen */
} Reloader;

typedef struct {
  GPtrArray *reloads; /* of LamReload */
  LamProject *draft;
  guint revision;
  guint failed_id; /* the first part of the file that could not be read */
} Work;

static GPtrArray *reloads_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)lam_reload_free);
}

static void work_free(gpointer data) {
  Work *work = data;
  g_ptr_array_unref(work->reloads);
  g_clear_pointer(&work->draft, lam_project_free);
  g_free(work);
}

static gboolean run_reload(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  double count = work->reloads->len;
  for (guint i = 0; i < work->reloads->len; i++) {
    const LamReload *reload = work->reloads->pdata[i];
    LamJob step = lam_job_step(job, _("Reading"), i / count, (i + 1) / count);
    work->failed_id = g_array_index(reload->ids, guint, 0);
    if (!lam_project_reload(work->draft, reload, &step, error))
      return FALSE;
  }
  return TRUE;
}

static void offer_another_file(const Reloader *reloader, const char *message, guint id) {
  g_autofree char *action = g_strdup_printf("win.choose-source-for(uint32 %u)", id);
  lam_window_report(reloader->window, message);
  lam_window_offer(reloader->window, _("Choose a File…"), action);
}

static gboolean loses_paint(const LamProject *before, const LamProject *after) {
  for (guint i = 0; i < before->parts->len; i++) {
    for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++) {
      const LamMesh *old = lam_project_part(before, i)->paint.patches[kind],
                    *kept = lam_project_part(after, i)->paint.patches[kind];
      if (old && (!kept || kept->n_triangles < old->n_triangles))
        return TRUE;
    }
  }
  return FALSE;
}

static void start(Reloader *reloader, GPtrArray *reloads);

static void finish_reload(gpointer owner, gpointer data, const GError *error) {
  Reloader *reloader = owner;
  Work *work = data;
  const LamProject *project = lam_editor_get_project(reloader->editor);
  if (error) {
    g_autofree char *text = g_strdup_printf(_("Nothing was reloaded. %s"), error->message);
    offer_another_file(reloader, text, work->failed_id);
  } else if (work->revision != lam_editor_get_revision(reloader->editor)) {
    start(reloader, work->reloads);
  } else {
    if (loses_paint(project, work->draft))
      lam_window_report(reloader->window,
                        _("Paint was removed where the surface has changed. Undo brings it back."));
    LamEditKind kind =
        lam_shapes_need_room(project, work->draft) ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN;
    lam_editor_commit(reloader->editor, g_steal_pointer(&work->draft), kind, NULL);
    lam_window_toast(reloader->window, _("Reloaded"));
  }
}

static void start(Reloader *reloader, GPtrArray *reloads) {
  static const LamWorkKind kind = {.run = run_reload, .finish = finish_reload, .free = work_free};
  Work work = {.reloads = g_ptr_array_ref(reloads),
               .draft = lam_editor_draft(reloader->editor),
               .revision = lam_editor_get_revision(reloader->editor)};
  lam_worker_start(reloader->worker, &kind, g_memdup2(&work, sizeof work));
}

static void choose_file(Reloader *reloader);

static void on_answer(Reloader *reloader, const char *response) {
  g_autoptr(GPtrArray) reloads = g_steal_pointer(&reloader->asked);
  g_clear_weak_pointer(&reloader->question);
  if (reloads && g_str_equal(response, "reload"))
    start(reloader, reloads);
  else if (reloads && g_str_equal(response, "choose"))
    choose_file(reloader);
}

static void ask(Reloader *reloader, GPtrArray *reloads, const char *paths) {
  g_autofree char *body =
      g_strdup_printf(_("The project says that its parts came from here:\n%s"), paths);
  AdwMessageDialog *question =
      lam_question_new(GTK_WINDOW(reloader->window), _("Reload from Disk?"), body);
  if (reloads->len == 1)
    adw_message_dialog_add_response(question, "choose", _("C_hoose a File…"));
  adw_message_dialog_add_response(question, "reload", _("_Reload"));
  adw_message_dialog_set_response_appearance(question, "reload", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(question, "reload");
  g_clear_pointer(&reloader->asked, g_ptr_array_unref);
  reloader->asked = g_ptr_array_ref(reloads);
  g_set_weak_pointer(&reloader->question, question);
  g_signal_connect_swapped(question, "response", G_CALLBACK(on_answer), reloader);
  gtk_window_present(GTK_WINDOW(question));
}

static gboolean has_path(gconstpointer reload, gconstpointer path) {
  return g_str_equal(((const LamReload *)reload)->path, path);
}

static void on_reload(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Reloader *reloader = data;
  g_autoptr(GPtrArray) parts = lam_editor_copy_selected(reloader->editor), reloads = reloads_new();
  g_autoptr(GString) unnamed = g_string_new(NULL);
  for (guint i = 0; i < parts->len; i++) {
    const LamPart *part = parts->pdata[i];
    gboolean is_named = FALSE;
    g_autofree char *path = lam_part_source_path(part, &is_named);
    if (!path) {
      g_autofree char *text = g_strdup_printf(
          _("Nothing was reloaded. “%s” was cut or split, or its file is not known."), part->name);
      offer_another_file(reloader, text, part->id);
      return;
    }
    guint index = reloads->len;
    if (!g_ptr_array_find_with_equal_func(reloads, path, has_path, &index)) {
      g_autofree char *shown = lam_text_file_name(path);
      g_ptr_array_add(reloads, lam_reload_new(path, FALSE));
      if (!is_named)
        g_string_append_printf(unnamed, "\n%s", shown);
    }
    g_array_append_val(((LamReload *)reloads->pdata[index])->ids, part->id);
  }
  if (unnamed->len == 0)
    start(reloader, reloads);
  else if (!reloader->question)
    ask(reloader, reloads, unnamed->str);
}

static void replace(Reloader *reloader, const GArray *ids, const char *path) {
  g_autoptr(GPtrArray) reloads = reloads_new();
  LamReload *reload = lam_reload_new(path, TRUE);
  g_array_append_vals(reload->ids, ids->data, ids->len);
  g_ptr_array_add(reloads, reload);
  if (ids->len > 0)
    start(reloader, reloads);
}

static void on_reload_from(GSimpleAction *action, GVariant *path, gpointer data) {
  Reloader *reloader = data;
  g_autoptr(GArray) ids = lam_editor_list_selected(reloader->editor);
  g_autofree char *absolute = g_canonicalize_filename(g_variant_get_string(path, NULL), NULL);
  replace(reloader, ids, absolute);
}

static void on_chosen(gpointer data, GFile *const *files, guint count) {
  Reloader *reloader = data;
  if (count > 0 && g_file_peek_path(files[0])) {
    lam_window_dismiss(reloader->window);
    replace(reloader, reloader->chosen_for, g_file_peek_path(files[0]));
  }
}

static void choose_file(Reloader *reloader) {
  static const char *const suffixes[] = {"stl", "obj", "3mf", "amf", NULL};
  g_clear_pointer(&reloader->chosen_for, g_array_unref);
  reloader->chosen_for = lam_editor_list_selected(reloader->editor);
  lam_choose_files(GTK_WINDOW(reloader->window),
                   &(LamFileRequest){.action = GTK_FILE_CHOOSER_ACTION_OPEN,
                                     .title = _("Replace with a File"),
                                     .accept = _("_Replace"),
                                     .beside = lam_editor_get_path(reloader->editor),
                                     .filter = _("Models"),
                                     .suffixes = suffixes},
                   on_chosen, reloader);
}

static void on_choose(GSimpleAction *action, GVariant *id, gpointer data) {
  Reloader *reloader = data;
  if (id)
    lam_editor_select(reloader->editor, g_variant_get_uint32(id));
  if (lam_editor_get_selected(reloader->editor))
    choose_file(reloader);
}

static void follow_selection(Reloader *reloader) {
  static const char *const names[] = {"reload", "reload-from", "choose-source"};
  g_autoptr(GArray) ids = lam_editor_list_selected(reloader->editor);
  gboolean are_meshes = ids->len > 0;
  for (guint i = 0; are_meshes && i < ids->len; i++)
    are_meshes = lam_part_can_reshape(
        lam_project_find(lam_editor_get_project(reloader->editor), g_array_index(ids, guint, i)));
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    lam_window_enable_action(reloader->window, names[i], are_meshes);
}

/* Another project's parts have the same ids. */
static void on_loaded(Reloader *reloader) {
  lam_worker_cancel(reloader->worker);
  g_clear_pointer(&reloader->asked, g_ptr_array_unref);
  if (reloader->chosen_for)
    g_array_set_size(reloader->chosen_for, 0);
}

static void reloader_free(gpointer data) {
  Reloader *reloader = data;
  if (reloader->question)
    g_signal_handlers_disconnect_by_data(reloader->question, reloader);
  g_clear_weak_pointer(&reloader->question);
  lam_worker_clear(&reloader->worker);
  g_clear_pointer(&reloader->asked, g_ptr_array_unref);
  g_clear_pointer(&reloader->chosen_for, g_array_unref);
  g_free(reloader);
}

void lam_reload_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {
      {"reload", on_reload},
      {"reload-from", on_reload_from, "s"},
      {"choose-source", on_choose},
      {"choose-source-for", on_choose, "u"},
  };
  Reloader *reloader = g_new(Reloader, 1);
  *reloader = (Reloader){.window = window,
                         .editor = lam_window_get_editor(window),
                         .worker = lam_worker_new(reloader)};
  lam_window_keep(window, reloader, reloader_free);
  lam_window_watch(window, reloader->worker);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), reloader);
  lam_window_add_shortcut(window, "win.reload", "F5");
  g_signal_connect_swapped(reloader->editor, "notify::selected", G_CALLBACK(follow_selection),
                           reloader);
  g_signal_connect_swapped(reloader->editor, "loaded", G_CALLBACK(on_loaded), reloader);
  follow_selection(reloader);
}
