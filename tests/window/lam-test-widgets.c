#include "test-widgets.h"

#include "document/lam-preferences.h"
#include "viewport/lam-software-gl.h"

#include <libintl.h>
#include <locale.h>

LamWindow *lam_test_new_window(void) {
  static const char *const keys[] = {
      "machine",    "material",      "quality",     "recent-projects", "window-size",
      "show-parts", "show-settings", "parts-width", "settings-width",  "orthographic"};
  g_autoptr(GSettings) preferences = lam_preferences_new();
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    g_settings_reset(preferences, keys[i]);
  LamWindow *window = lam_window_new(GTK_APPLICATION(g_application_get_default()));
  gtk_window_present(GTK_WINDOW(window));
  return window;
}

void lam_test_close_window(LamWindow *window) {
  gpointer *weak = (gpointer *)&window;
  g_object_add_weak_pointer(G_OBJECT(window), weak);
  lam_test_activate(window, "discard-and-close", NULL);
  LAM_TEST_RUN_UNTIL(!*weak);
}

void lam_test_activate(gpointer window, const char *action, const char *parameter) {
  g_autoptr(GVariant) value = parameter ? g_variant_parse(NULL, parameter, NULL, NULL, NULL) : NULL;
  g_assert_true(g_action_group_get_action_enabled(window, action));
  g_action_group_activate_action(window, action, value);
}

void lam_test_activate_with_path(LamWindow *window, const char *action, const char *path) {
  g_autofree char *parameter =
      g_strdup_printf(g_str_has_suffix(action, "-files") ? "['%s']" : "'%s'", path);
  lam_test_activate(window, action, parameter);
}

gboolean lam_test_status_has(LamWindow *window, const char *key, const char *text) {
  g_autoptr(GVariant) status = g_action_group_get_action_state(G_ACTION_GROUP(window), "status");
  g_autoptr(GVariant) value = g_variant_lookup_value(status, key, NULL);
  g_autofree char *printed = value ? g_variant_print(value, FALSE) : NULL;
  return printed && strstr(printed, text);
}

const LamProject *lam_test_project(LamWindow *window) {
  return lam_editor_get_project(lam_window_get_editor(window));
}

const char *lam_test_write_box(const char *name, double side, double height) {
  return lam_test_write_stl(name, lam_test_box((LamVec3){0, 0, 0}, (LamVec3){side, side, height}));
}

/* The nearest widget of @type at or above such a label. */
static GtkWidget *find_labelled(gpointer root, const char *text, GType type) {
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(root);
  for (guint i = 0; i < widgets->len; i++) {
    GtkWidget *widget = widgets->pdata[i];
    if (GTK_IS_LABEL(widget) && strstr(gtk_label_get_text(GTK_LABEL(widget)), text) &&
        gtk_widget_get_ancestor(widget, type))
      return gtk_widget_get_ancestor(widget, type);
  }
  return NULL;
}

GtkWidget *lam_test_find_label(gpointer root, const char *text) {
  return find_labelled(root, text, GTK_TYPE_LABEL);
}

static GtkWindow *find_toplevel(const char *title) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (const GList *link = windows; link; link = link->next)
    if (gtk_widget_get_mapped(link->data) && !g_strcmp0(gtk_window_get_title(link->data), title))
      return link->data;
  return NULL;
}

GtkWindow *lam_test_toplevel(const char *title) {
  LAM_TEST_RUN_UNTIL(find_toplevel(title));
  return find_toplevel(title);
}

void lam_test_press(gpointer root, const char *label) {
  LAM_TEST_RUN_UNTIL(find_labelled(root, label, GTK_TYPE_BUTTON));
  GtkWidget *button = find_labelled(root, label, GTK_TYPE_BUTTON);
  g_assert_true(gtk_widget_is_sensitive(button));
  g_signal_emit_by_name(button, "clicked");
}

static gboolean keep_waking(gpointer unused) {
  return G_SOURCE_CONTINUE;
}

AdwApplication *lam_test_application_new(void) {
  g_assert_nonnull(g_getenv("DESKTOP_CACHE"));
  AdwApplication *application = adw_application_new(LAM_APP_ID, G_APPLICATION_NON_UNIQUE);
  g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
  lam_tune_for_software_gl(gdk_display_get_default());
  g_timeout_add(20, keep_waking, NULL);
  return application;
}

void lam_test_speak_german(gboolean german) {
  const char *name = german ? "de_DE" : "C";
  const char *folder = g_get_home_dir();
  g_autofree char *locale = g_build_filename(folder, "de_DE", NULL);
  if (!g_file_test(locale, G_FILE_TEST_EXISTS)) {
    /* This character set is the quickest to compile. Messages stay in UTF-8. */
    const char *argv[] = {"localedef", "-i", "de_DE", "-f", "ISO-8859-1", locale, NULL};
    g_autoptr(GSubprocess) process = g_subprocess_newv(argv, 0, NULL);
    g_assert_true(g_subprocess_wait_check(process, NULL, NULL));
  }
  g_autofree char *catalogues = g_test_build_filename(G_TEST_BUILT, "..", "po", NULL);
  bindtextdomain(GETTEXT_PACKAGE, catalogues);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
  g_unsetenv("LANGUAGE");
  g_setenv("LOCPATH", folder, TRUE);
  g_assert_nonnull(setlocale(LC_MESSAGES, name));
  g_assert_nonnull(setlocale(LC_NUMERIC, name));
  g_unsetenv("LOCPATH");
  g_assert_cmpint(g_str_equal(gettext("Undo"), "Undo"), ==, !german);
}

GPtrArray *lam_test_widgets_on_show(gpointer root) {
  GPtrArray *widgets = g_ptr_array_new();
  g_ptr_array_add(widgets, root);
  for (guint i = 0; i < widgets->len; i++)
    for (GtkWidget *child = gtk_widget_get_first_child(widgets->pdata[i]); child;
         child = gtk_widget_get_next_sibling(child))
      if (gtk_widget_get_mapped(child))
        g_ptr_array_add(widgets, child);
  return widgets;
}

static void count_frame(guint *frames) {
  ++*frames;
}

void lam_test_await_frame(gpointer widget) {
  g_autofree guint *frames = g_new0(guint, 1);
  LAM_TEST_RUN_UNTIL(gtk_widget_get_mapped(widget));
  GdkFrameClock *clock = gtk_widget_get_frame_clock(widget);
  gulong handler = g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(count_frame), frames);
  gtk_widget_queue_draw(widget);
  LAM_TEST_RUN_UNTIL(*frames > 0);
  g_signal_handler_disconnect(clock, handler);
}

void lam_test_await_plan(LamWindow *window) {
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "state", "ready") &&
                     lam_test_status_has(window, "busy", "false") &&
                     !lam_test_find_label(window, "Updating the preview"));
}

static gboolean is_idle_tool(GtkWidget *widget) {
  if (!GTK_IS_TOGGLE_BUTTON(widget) || gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(widget)) ||
      gtk_widget_get_ancestor(widget, GTK_TYPE_MENU_BUTTON) ||
      gtk_widget_get_ancestor(widget, GTK_TYPE_DROP_DOWN))
    return FALSE;
  while (widget && !gtk_widget_has_css_class(widget, "floating"))
    widget = gtk_widget_get_parent(widget);
  return widget != NULL;
}

static gboolean open_popover(GtkMenuButton *button, void (*visit)(gpointer widget)) {
  GtkPopover *popover = gtk_menu_button_get_popover(button);
  if (!popover || GTK_IS_POPOVER_MENU(popover))
    return FALSE;
  gtk_menu_button_popup(button);
  visit(popover);
  gtk_menu_button_popdown(button);
  return TRUE;
}

guint lam_test_open_each(LamWindow *window, void (*visit)(gpointer widget)) {
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(window);
  for (guint i = 0; i < widgets->len; i++)
    g_object_ref(widgets->pdata[i]);
  g_ptr_array_set_free_func(widgets, g_object_unref);
  guint count = 0;
  for (guint i = 0; i < widgets->len; i++) {
    GtkWidget *widget = widgets->pdata[i];
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget))
      continue;
    if (GTK_IS_MENU_BUTTON(widget)) {
      count += open_popover(GTK_MENU_BUTTON(widget), visit);
    } else if (is_idle_tool(widget)) {
      g_signal_emit_by_name(widget, "clicked");
      lam_test_await_plan(window);
      visit(window);
      g_signal_emit_by_name(widget, "clicked");
      count++;
    }
  }
  return count;
}
