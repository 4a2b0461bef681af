/* A window from which the files named as arguments can be dragged, as from a file manager. */
#include <gtk/gtk.h>

int main(int argc, char **argv) {
  gtk_init();
  GSList *files = NULL;
  for (int i = 1; i < argc; i++)
    files = g_slist_append(files, g_file_new_for_commandline_arg(argv[i]));
  GtkDragSource *source = gtk_drag_source_new();
  gtk_drag_source_set_content(source, gdk_content_provider_new_typed(GDK_TYPE_FILE_LIST, files));
  GtkWidget *window =
      g_object_new(GTK_TYPE_WINDOW, "title", "Drag Source", "decorated", FALSE, "child",
                   gtk_label_new("files"), "default-width", 200, "default-height", 200, NULL);
  gtk_widget_add_controller(window, GTK_EVENT_CONTROLLER(source));
  gtk_window_present(GTK_WINDOW(window));
  while (g_list_model_get_n_items(gtk_window_get_toplevels()) > 0)
    g_main_context_iteration(NULL, TRUE);
  return 0;
}
