#include "lam-test-input.h"

#include "test-widgets.h"

#include <gdk/x11/gdkx.h>

static void note_exit(GObject *process, GAsyncResult *result, gpointer exited) {
  g_assert_true(g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, NULL));
  *(gboolean *)exited = TRUE;
}

void lam_test_input(const char *format, ...) {
  g_autoptr(GString) command = g_string_new("xdotool ");
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(command, format, arguments);
  va_end(arguments);
  g_auto(GStrv) words = g_strsplit(command->str, " ", -1);
  /* With this flag GLib need not fork, which in a large process would count as a held main loop. */
  g_autoptr(GSubprocess) process =
      g_subprocess_newv((const char *const *)words, G_SUBPROCESS_FLAGS_INHERIT_FDS, NULL);
  g_autofree gboolean *exited = g_new0(gboolean, 1);
  g_subprocess_wait_check_async(process, NULL, note_exit, exited);
  LAM_TEST_RUN_UNTIL(*exited);
  gdk_display_sync(gdk_display_get_default());
  for (int turn = 0; turn < 200 && g_main_context_pending(NULL); turn++)
    g_main_context_iteration(NULL, FALSE);
}

static gulong x_window_of(gpointer widget) {
  return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

void lam_test_keys(gpointer window, const char *keys) {
  lam_test_await_frame(window);
  lam_test_input("windowfocus --sync %lu key %s", x_window_of(window), keys);
}

void lam_test_point_at(gpointer widget, double x, double y) {
  GtkNative *native = gtk_widget_get_native(widget);
  double left = 0, top = 0;
  gtk_native_get_surface_transform(native, &left, &top);
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
  lam_test_input("mousemove --window %lu %d %d", x_window_of(widget), (int)(left + x),
                 (int)(top + y));
}

void lam_test_click(gpointer widget) {
  lam_test_await_frame(widget);
  lam_test_point_at(widget, gtk_widget_get_width(widget) / 2.0,
                    gtk_widget_get_height(widget) / 2.0);
  lam_test_input("click 1");
}

GtkWidget *lam_test_find_widget(gpointer root, GType type, guint skipped) {
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(root);
  for (guint i = 0; i < widgets->len; i++)
    if (G_TYPE_CHECK_INSTANCE_TYPE(widgets->pdata[i], type) && skipped-- == 0)
      return widgets->pdata[i];
  return NULL;
}

GtkWidget *lam_test_find_field(gpointer root, const char *title) {
  LAM_TEST_RUN_UNTIL(lam_test_find_label(root, title));
  GtkWidget *row = lam_test_find_label(root, title);
  while (!lam_test_find_widget(row, GTK_TYPE_SPIN_BUTTON, 0))
    row = gtk_widget_get_parent(row);
  return lam_test_find_widget(row, GTK_TYPE_SPIN_BUTTON, 0);
}

void lam_test_choose(const char *title, const char *name) {
  lam_test_keys(lam_test_toplevel(title), "ctrl+a");
  lam_test_input("type --delay 2 %s", lam_test_path(name));
  lam_test_input("sleep 0.3 key Return");
}
