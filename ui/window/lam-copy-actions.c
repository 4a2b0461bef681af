#include "window/lam-actions.h"

#include "base/lam-limits.h"
#include "document/lam-copies.h"
#include "document/lam-edits.h"
#include "shell/lam-dialogs.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

typedef struct {
  LamWindow *window;
  LamEditor *editor;
  LamWorker *filler;
  GCancellable *pasting;
} Copier;

/* On the clipboard parts are an owning GPtrArray of LamPart, which never leaves this process. */
typedef GPtrArray LamCopiedParts;
GType lam_copied_parts_get_type(void);
G_DEFINE_BOXED_TYPE(LamCopiedParts, lam_copied_parts, g_ptr_array_ref, g_ptr_array_unref)

static GdkClipboard *clipboard_of(const Copier *copier) {
  return gtk_widget_get_clipboard(GTK_WIDGET(copier->window));
}

static void on_copy(GSimpleAction *action, GVariant *parameter, gpointer data) {
  const Copier *copier = data;
  g_autoptr(GPtrArray) parts = lam_editor_copy_selected(copier->editor);
  gdk_clipboard_set(clipboard_of(copier), lam_copied_parts_get_type(), parts);
}

static void on_cut(GSimpleAction *action, GVariant *parameter, gpointer copier) {
  on_copy(action, parameter, copier);
  lam_edit_remove_selected(((Copier *)copier)->editor);
}

static void on_files_read(GObject *clipboard, GAsyncResult *result, gpointer data) {
  /* After a cancellation the copier is gone, and there is no value. */
  const GValue *value = gdk_clipboard_read_value_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  if (!value)
    return;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (const GSList *link = g_value_get_boxed(value); link; link = link->next) {
    g_autofree char *uri = g_file_get_uri(link->data);
    g_strv_builder_add(builder, uri);
  }
  g_auto(GStrv) uris = g_strv_builder_end(builder);
  g_action_group_activate_action(G_ACTION_GROUP(((Copier *)data)->window), "add-files",
                                 g_variant_new_strv((const char *const *)uris, -1));
}

static void on_paste(GSimpleAction *action, GVariant *parameter, gpointer data) {
  Copier *copier = data;
  GdkContentProvider *content = gdk_clipboard_get_content(clipboard_of(copier));
  g_auto(GValue) parts = G_VALUE_INIT;
  g_value_init(&parts, lam_copied_parts_get_type());
  g_autoptr(GError) error = NULL;
  if (!content || !gdk_content_provider_get_value(content, &parts, NULL))
    gdk_clipboard_read_value_async(clipboard_of(copier), GDK_TYPE_FILE_LIST, G_PRIORITY_DEFAULT,
                                   copier->pasting, on_files_read, copier);
  else if (lam_edit_paste(copier->editor, g_value_get_boxed(&parts), &error))
    lam_window_focus_parts(copier->window);
  else
    lam_window_report(copier->window, error->message);
}

static void follow_clipboard(Copier *copier) {
  const GdkContentFormats *formats = gdk_clipboard_get_formats(clipboard_of(copier));
  lam_window_enable_action(
      copier->window, "paste-parts",
      gdk_content_formats_contain_gtype(formats, lam_copied_parts_get_type()) ||
          gdk_content_formats_contain_gtype(formats, GDK_TYPE_FILE_LIST));
}

static void on_copies(GSimpleAction *action, GVariant *count, gpointer data) {
  const Copier *copier = data;
  g_autoptr(GError) error = NULL;
  if (g_variant_get_uint32(count) == 0)
    lam_window_toast(copier->window, _("There must be at least one copy"));
  else if (!lam_edit_count_of_selected(copier->editor, g_variant_get_uint32(count), &error))
    lam_window_report(copier->window, error->message);
}

static void on_ask_copies(GSimpleAction *action, GVariant *parameter, gpointer data) {
  const Copier *copier = data;
  GtkWidget *field = lam_number_field_new(_("Copies"), 1, LAM_MAX_PARTS, 1, 0);
  lam_number_field_show(field, lam_project_count_copies(lam_editor_get_project(copier->editor),
                                                        lam_editor_get_selected(copier->editor)));
  lam_ask_for_value(GTK_WINDOW(copier->window), _("Number of Copies"), _("_Apply"), field,
                    "win.copies");
}

typedef struct {
  LamProject *draft;
  LamPlanner *planner;
  guint revision, id, added;
} Filling;

static void filling_free(gpointer data) {
  Filling *filling = data;
  g_clear_pointer(&filling->draft, lam_project_free);
  lam_planner_unref(filling->planner);
  g_free(filling);
}

static gboolean run_fill(gpointer data, const LamJob *job, GError **error) {
  Filling *filling = data;
  return lam_project_fill_plate(filling->draft, filling->id, filling->planner, &filling->added, job,
                                error);
}

static void start_fill(Copier *copier, guint id);

static void finish_fill(gpointer owner, gpointer data, const GError *error) {
  Copier *copier = owner;
  Filling *filling = data;
  if (filling->revision != lam_editor_get_revision(copier->editor)) {
    start_fill(copier, filling->id);
  } else if (error) {
    g_autofree char *text = g_strdup_printf(_("The bed was not filled: %s"), error->message);
    lam_window_report(copier->window, text);
  } else if (filling->added == 0) {
    lam_window_toast(copier->window, _("There is no room for another copy"));
  } else {
    g_autofree char *text = g_strdup_printf(
        ngettext("Added %u copy", "Added %u copies", filling->added), filling->added);
    lam_editor_commit(copier->editor, g_steal_pointer(&filling->draft), LAM_EDIT_PLAIN, NULL);
    if (lam_editor_is_selected(copier->editor, filling->id))
      lam_editor_select_copies(copier->editor);
    lam_window_toast(copier->window, text);
  }
}

static void start_fill(Copier *copier, guint id) {
  static const LamWorkKind kind = {.run = run_fill, .finish = finish_fill, .free = filling_free};
  if (!lam_project_find(lam_editor_get_project(copier->editor), id))
    return;
  Filling filling = {.draft = lam_editor_draft(copier->editor),
                     .planner = lam_planner_new_with_cache(lam_editor_get_cache(copier->editor)),
                     .revision = lam_editor_get_revision(copier->editor),
                     .id = id};
  lam_worker_start(copier->filler, &kind, g_memdup2(&filling, sizeof filling));
}

static void on_fill(GSimpleAction *action, GVariant *parameter, gpointer copier) {
  start_fill(copier, lam_editor_get_selected(((Copier *)copier)->editor)->id);
}

static void on_loaded(Copier *copier) {
  lam_worker_cancel(copier->filler);
}

static void copier_free(gpointer data) {
  Copier *copier = data;
  g_signal_handlers_disconnect_by_data(clipboard_of(copier), copier);
  g_cancellable_cancel(copier->pasting);
  g_object_unref(copier->pasting);
  lam_worker_clear(&copier->filler);
  g_free(copier);
}

void lam_copy_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {
      {"paste-parts", on_paste},     {"copy-parts", on_copy},    {"cut-parts", on_cut},
      {"ask-copies", on_ask_copies}, {"copies", on_copies, "u"}, {"fill-bed", on_fill},
  };
  Copier *copier = g_new(Copier, 1);
  *copier = (Copier){.window = window,
                     .editor = lam_window_get_editor(window),
                     .filler = lam_worker_new(copier),
                     .pasting = g_cancellable_new()};
  lam_window_keep(window, copier, copier_free);
  lam_window_watch(window, copier->filler);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), copier);
  /* All but the first need a selection. */
  for (guint i = 1; i < G_N_ELEMENTS(entries); i++)
    g_object_bind_property(copier->editor, "selected",
                           g_action_map_lookup_action(G_ACTION_MAP(window), entries[i].name),
                           "enabled", G_BINDING_SYNC_CREATE);
  lam_window_add_shortcut(window, "win.copy-parts", "<Control>c");
  lam_window_add_shortcut(window, "win.cut-parts", "<Control>x");
  lam_window_add_shortcut(window, "win.paste-parts", "<Control>v");
  g_signal_connect_swapped(copier->editor, "loaded", G_CALLBACK(on_loaded), copier);
  g_signal_connect_swapped(clipboard_of(copier), "changed", G_CALLBACK(follow_clipboard), copier);
  follow_clipboard(copier);
}
