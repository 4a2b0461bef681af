#include "window/lam-dialogs.h"

#include <glib/gi18n.h>

#define CHOOSING_KEY "lam-choosing"

typedef struct {
  GtkWindow *parent;
  GtkFileChooserNative *chooser;
  LamChosenFunc chosen;
  gpointer data;
} Choosing;

static void choosing_free(gpointer data) {
  Choosing *choosing = data;
  g_signal_handlers_disconnect_by_data(choosing->chooser, choosing);
  gtk_native_dialog_hide(GTK_NATIVE_DIALOG(choosing->chooser));
  g_object_unref(choosing->chooser);
  g_free(choosing);
}

static void on_response(Choosing *choosing, int response) {
  g_autoptr(GListModel) list = response == GTK_RESPONSE_ACCEPT
                                   ? gtk_file_chooser_get_files(GTK_FILE_CHOOSER(choosing->chooser))
                                   : NULL;
  g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; list && i < g_list_model_get_n_items(list); i++)
    g_ptr_array_add(files, g_list_model_get_item(list, i));
  Choosing ended = *choosing;
  lam_choosing_cancel(ended.parent);
  ended.chosen(ended.data, (GFile **)files->pdata, files->len);
}

static void add_filters(GtkFileChooser *chooser, const LamFileRequest *request) {
  g_autoptr(GtkFileFilter) known =
      g_object_new(GTK_TYPE_FILE_FILTER, "name", request->filter, NULL);
  g_autoptr(GtkFileFilter) all = g_object_new(GTK_TYPE_FILE_FILTER, "name", _("All files"), NULL);
  for (guint i = 0; request->suffixes[i]; i++)
    gtk_file_filter_add_suffix(known, request->suffixes[i]);
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_chooser_add_filter(chooser, known);
  gtk_file_chooser_add_filter(chooser, all);
}

void lam_choose_files(GtkWindow *parent, const LamFileRequest *request, LamChosenFunc chosen,
                      gpointer data) {
  if (g_object_get_data(G_OBJECT(parent), CHOOSING_KEY)) {
    chosen(data, NULL, 0);
    return;
  }
  GtkFileChooserNative *native =
      gtk_file_chooser_native_new(request->title, parent, request->action, request->accept, NULL);
  GtkFileChooser *chooser = GTK_FILE_CHOOSER(native);
  g_object_set(native, "select-multiple", request->multiple, "modal", TRUE, NULL);
  if (request->filter)
    add_filters(chooser, request);
  if (request->beside && !lam_path_is_lone_document(request->beside)) {
    g_autofree char *path = g_path_get_dirname(request->beside);
    g_autoptr(GFile) folder = g_file_new_for_path(path);
    gtk_file_chooser_set_current_folder(chooser, folder, NULL);
  }
  if (request->name) {
    g_autofree char *name = g_strdelimit(g_strdup(request->name), G_DIR_SEPARATOR_S, '-');
    gtk_file_chooser_set_current_name(chooser, name);
  }
  Choosing *choosing = g_new(Choosing, 1);
  *choosing = (Choosing){parent, native, chosen, data};
  g_object_set_data_full(G_OBJECT(parent), CHOOSING_KEY, choosing, choosing_free);
  g_signal_connect_swapped(native, "response", G_CALLBACK(on_response), choosing);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(native));
}

void lam_choosing_cancel(GtkWindow *parent) {
  g_object_set_data(G_OBJECT(parent), CHOOSING_KEY, NULL);
}

/* Such a file is MOUNT/ID/NAME. One in a granted folder lies deeper. */
gboolean lam_path_is_lone_document(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path), *mount = g_path_get_dirname(folder);
  g_autofree char *portal = g_build_filename(g_get_user_runtime_dir(), "doc", NULL);
  return g_str_equal(mount, portal) || g_str_equal(mount, "/run/flatpak/doc");
}

AdwMessageDialog *lam_question_new(GtkWindow *parent, const char *heading, const char *body) {
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
  g_object_set(dialog, "title", heading, "destroy-with-parent", TRUE, NULL);
  adw_message_dialog_add_response(dialog, "close", _("_Cancel"));
  return dialog;
}
