#include "shell/lam-dialogs.h"

#include <glib/gi18n.h>

#define CHOOSING_KEY "lam-choosing"

typedef struct {
  GtkWindow *parent;
  GtkFileChooserNative *chooser;
  LamChosenFunc chosen;
  gpointer data;
  char *extension;
  GFile *completed; /* the file with that extension, while the user is asked about replacing it */
  GtkWindow *question; /* not owned */
} Choosing;

static void choosing_free(gpointer data) {
  Choosing *choosing = data;
  g_signal_handlers_disconnect_by_data(choosing->chooser, choosing);
  gtk_native_dialog_hide(GTK_NATIVE_DIALOG(choosing->chooser));
  g_object_unref(choosing->chooser);
  if (choosing->question)
    g_signal_handlers_disconnect_by_data(choosing->question, choosing);
  g_clear_weak_pointer(&choosing->question);
  g_free(choosing->extension);
  g_clear_object(&choosing->completed);
  g_free(choosing);
}

gboolean lam_path_has_extension(const char *path) {
  return g_regex_match_simple("[^/]\\.[0-9]?[a-z][a-z0-9]{0,5}$", path,
                              G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static void on_replace_response(Choosing *choosing, const char *response) {
  Choosing ended = *choosing;
  g_autoptr(GFile) file = g_steal_pointer(&choosing->completed);
  lam_choosing_cancel(ended.parent);
  ended.chosen(ended.data, &file, g_str_equal(response, "replace") ? 1 : 0);
}

/* The chooser has asked about the name as it was typed. TRUE if the user must be asked again. */
static gboolean complete_name(Choosing *choosing, GFile **file) {
  const char *path = g_file_peek_path(*file);
  if (!choosing->extension || !path || lam_path_has_extension(path) ||
      lam_path_is_lone_document(path))
    return FALSE;
  g_autofree char *completed = g_strconcat(path, choosing->extension, NULL);
  g_object_unref(*file);
  *file = g_file_new_for_path(completed);
  if (!g_file_test(completed, G_FILE_TEST_EXISTS))
    return FALSE;

  g_autofree char *name = g_filename_display_basename(completed);
  g_autofree char *body = g_strdup_printf(_("“%s” exists already."), name);
  AdwMessageDialog *dialog =
      lam_question_new(choosing->parent, ngettext("Replace File?", "Replace Files?", 1), body);
  adw_message_dialog_add_response(dialog, "replace", _("_Replace"));
  adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_replace_response), choosing);
  choosing->completed = g_object_ref(*file);
  g_set_weak_pointer(&choosing->question, GTK_WINDOW(dialog));
  gtk_window_present(GTK_WINDOW(dialog));
  return TRUE;
}

static void on_response(Choosing *choosing, int response) {
  g_autoptr(GListModel) list = response == GTK_RESPONSE_ACCEPT
                                   ? gtk_file_chooser_get_files(GTK_FILE_CHOOSER(choosing->chooser))
                                   : NULL;
  g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; list && i < g_list_model_get_n_items(list); i++)
    g_ptr_array_add(files, g_list_model_get_item(list, i));
  if (files->len == 1 && complete_name(choosing, (GFile **)files->pdata))
    return;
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
  *choosing = (Choosing){.parent = parent,
                         .chooser = native,
                         .chosen = chosen,
                         .data = data,
                         .extension = g_strdup(request->extension)};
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

static void on_value_accepted(AdwMessageDialog *dialog, const char *response, const char *action) {
  GtkWidget *field = adw_message_dialog_get_extra_child(dialog);
  GtkWidget *parent = GTK_WIDGET(gtk_window_get_transient_for(GTK_WINDOW(dialog)));
  if (GTK_IS_SPIN_BUTTON(field)) {
    gtk_spin_button_update(GTK_SPIN_BUTTON(field));
    gtk_widget_activate_action(parent, action, "u",
                               (guint)gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(field)));
  } else {
    gtk_widget_activate_action(parent, action, "s", gtk_editable_get_text(GTK_EDITABLE(field)));
  }
}

void lam_ask_for_value(GtkWindow *parent, const char *heading, const char *accept, GtkWidget *field,
                       const char *action) {
  AdwMessageDialog *dialog = lam_question_new(parent, heading, NULL);
  adw_message_dialog_add_response(dialog, "accept", accept);
  adw_message_dialog_set_response_appearance(dialog, "accept", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "accept");
  adw_message_dialog_set_extra_child(dialog, field);
  g_object_set(gtk_editable_get_delegate(GTK_EDITABLE(field)), "activates-default", TRUE, NULL);
  g_signal_connect(dialog, "response::accept", G_CALLBACK(on_value_accepted), (gpointer)action);
  gtk_window_present(GTK_WINDOW(dialog));
  gtk_widget_grab_focus(field);
  gtk_editable_select_region(GTK_EDITABLE(field), 0, -1);
}

AdwMessageDialog *lam_save_question_new(GtkWindow *parent, const char *name) {
  g_autofree char *body =
      g_strdup_printf(_("“%s” has changes that will be lost unless you save them."), name);
  AdwMessageDialog *dialog = lam_question_new(parent, _("Save Changes?"), body);
  adw_message_dialog_add_responses(dialog, "discard", _("_Discard"), "save", _("_Save"), NULL);
  adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "save");
  return dialog;
}

AdwMessageDialog *lam_swap_question_new(GtkWindow *parent, GtkWidget *swaps, const char *response,
                                        const char *label) {
  AdwMessageDialog *dialog =
      lam_question_new(parent, _("Change Filament by Hand"),
                       _("The printer stops for each change. The times leave out heating."));
  adw_message_dialog_set_extra_child(dialog, swaps);
  adw_message_dialog_add_response(dialog, response, label);
  adw_message_dialog_set_response_appearance(dialog, response, ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, response);
  return dialog;
}
