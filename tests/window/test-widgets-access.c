/* Every control has a name for a screen reader, Tab reaches it, and it fits a small screen. */
#include "test-widgets.h"

#include "widgets/lam-setting-row.h"

/* A widget of our own that takes the pointer or the focus, and is not merely a row or a box. */
static gboolean is_drawn_control(GtkWidget *widget) {
  if (!GTK_IS_DRAWING_AREA(widget) && gtk_widget_get_first_child(widget))
    return FALSE;
  gboolean takes_pointer = FALSE;
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GObject) controller = g_list_model_get_item(controllers, i);
    takes_pointer |= GTK_IS_GESTURE(controller);
  }
  /* A chart that repeats a slider has the slider's keys. */
  for (GtkWidget *beside = widget; beside; beside = gtk_widget_get_prev_sibling(beside))
    takes_pointer &= !GTK_IS_SCALE(beside);
  return takes_pointer && !GTK_IS_LABEL(widget) && !GTK_IS_LIST_BOX(widget) &&
         !gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLBAR);
}

static gboolean is_control(GtkWidget *widget) {
  return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) ||
         GTK_IS_DROP_DOWN(widget) || GTK_IS_EDITABLE(widget) || GTK_IS_SWITCH(widget) ||
         GTK_IS_SCALE(widget) || GTK_IS_SCALE_BUTTON(widget) || GTK_IS_TEXT_VIEW(widget) ||
         GTK_IS_GL_AREA(widget) || is_drawn_control(widget);
}

/* The insides of a control, but not what it pops up, are GTK's business. */
static gboolean is_ours(GtkWidget *widget) {
  for (GtkWidget *above = gtk_widget_get_parent(widget); above && !GTK_IS_POPOVER(above);
       above = gtk_widget_get_parent(above))
    if (is_control(above) || GTK_IS_WINDOW_CONTROLS(above))
      return FALSE;
  return TRUE;
}

static gboolean has_name(gpointer control) {
  return gtk_test_accessible_has_property(control, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
         gtk_test_accessible_has_relation(control, GTK_ACCESSIBLE_RELATION_LABELLED_BY);
}

static GHashTable *tab_through(GtkWidget *root) {
  GHashTable *reached = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) stops = g_hash_table_new(NULL, NULL);
  GtkWidget *focus = NULL, *before = NULL;
  guint links = 0; /* a label keeps the focus for each of its links */
  do {
    before = focus;
    g_signal_emit_by_name(root, "move-focus", GTK_DIR_TAB_FORWARD);
    focus = gtk_root_get_focus(GTK_ROOT(root));
    for (GtkWidget *widget = focus; widget; widget = gtk_widget_get_parent(widget))
      g_hash_table_add(reached, widget);
    links = focus == before && GTK_IS_LABEL(focus) ? links + 1 : 0;
  } while (g_hash_table_add(stops, focus) || (links > 0 && links < 20));
  return reached;
}

/* Tab enters a list at one row, and the arrow keys lead to the others. */
static gboolean is_reached(GHashTable *reached, GtkWidget *control) {
  GtkWidget *list = gtk_widget_get_ancestor(control, GTK_TYPE_LIST_BOX);
  return g_hash_table_contains(reached, control) ||
         (list && gtk_list_box_get_selection_mode(GTK_LIST_BOX(list)) != GTK_SELECTION_NONE &&
          g_hash_table_contains(reached, list) && gtk_widget_get_focusable(control));
}

static void complain(GtkWidget *control, const char *fault) {
  g_autoptr(GString) path = g_string_new(gtk_buildable_get_buildable_id(GTK_BUILDABLE(control)));
  for (GtkWidget *widget = control; widget; widget = gtk_widget_get_parent(widget))
    g_string_append_printf(path, " < %s", G_OBJECT_TYPE_NAME(widget));
  g_test_message("%s: %s", fault, path->str);
  g_test_fail();
}

static void assert_fits_small_screen(GtkWidget *root) {
  int width = 0, height = 0;
  gtk_widget_measure(root, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  g_assert_cmpint(width, <=, 1024);
  gtk_widget_measure(root, GTK_ORIENTATION_VERTICAL, 1024, &height, NULL, NULL, NULL);
  g_assert_cmpint(height, <=, 600);
}

static void check_controls(gpointer root) {
  lam_test_await_frame(root);
  assert_fits_small_screen(root);
  g_autoptr(GHashTable) reached = tab_through(GTK_WIDGET(gtk_widget_get_root(root)));
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(root);
  guint count = 0;
  for (guint i = 0; i < widgets->len; i++) {
    GtkWidget *widget = widgets->pdata[i];
    if (LAM_IS_SETTING_ROW(widget)) {
      const char *help = lam_setting_row_get_info(LAM_SETTING_ROW(widget))->help;
      if (g_strcmp0(gtk_widget_get_tooltip_text(widget), help) &&
          !lam_test_find_label(widget, help))
        complain(widget, "no help");
    }
    if (!is_control(widget) || !is_ours(widget))
      continue;
    count++;
    if (!has_name(widget))
      complain(widget, "no name");
    if (gtk_widget_is_sensitive(widget) && !is_reached(reached, widget))
      complain(widget, "out of Tab's reach");
  }
  g_assert_true(count > 0 || GTK_IS_POPOVER(root));
}

static void check_dialog(LamWindow *window, const char *action, const char *title) {
  lam_test_activate(window, action, NULL);
  GtkWindow *dialog = lam_test_toplevel(title);
  check_controls(dialog);
  gtk_window_close(dialog);
}

static void test_names_and_tab(void) {
  LamWindow *window = lam_test_new_window();
  check_controls(window);
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("inches.stl", 1, 0.5));
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("box.stl", 10, 1));
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("huge.stl", 500, 1));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "report", "huge"));
  lam_test_activate(window, "set", "('wall_count', '3')");
  lam_test_activate(window, "add-filament", NULL);
  lam_test_await_plan(window);
  LAM_TEST_RUN_UNTIL(lam_planning_get_comparison(lam_window_get_planning(window)));
  static const char *const pages[] = {"'arrange'", "'carve'", "'preview'"};
  for (guint i = 0; i < G_N_ELEMENTS(pages); i++) {
    /* Tab enters the list of parts at the selected one. */
    lam_test_activate(window, "select", "uint32 1");
    lam_test_activate(window, "page", pages[i]);
    lam_test_await_plan(window);
    check_controls(window);
    g_assert_cmpuint(lam_test_open_each(window, check_controls), >, 0);
  }
  lam_test_activate(window, "show-gcode", NULL);
  LAM_TEST_RUN_UNTIL(!lam_test_find_label(window, "Writing the G-code"));
  check_controls(window);
  lam_test_activate(window, "page", "'arrange'");
  lam_test_activate(window, "select-all", NULL);
  check_controls(window);
  lam_test_activate(window, "select", "uint32 1");
  check_dialog(window, "help", "Manual");
  check_dialog(window, "upload", "Upload to Printer");
  check_dialog(window, "choose-machine", "Which Machine Do You Have?");
  check_dialog(window, "import-profiles", "Import Profiles");
  check_dialog(window, "measure-head", "Measure the Head");
  check_dialog(window, "edit-machine", "Edit Machine");
  check_dialog(window, "edit-scripts", "Pauses and Scripts");
  check_dialog(window, "save-quality", "Save Preset");
  check_dialog(window, "send", "Send to Machine");
  check_dialog(window, "path-lab", "Path Lab");
  lam_test_close_window(window);
}

static void test_shortcuts_window(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "show-help-overlay", NULL);
  GtkWidget *help =
      GTK_WIDGET(gtk_application_window_get_help_overlay(GTK_APPLICATION_WINDOW(window)));
  lam_test_await_frame(help);
  g_assert_nonnull(lam_test_find_label(help, "Open a project"));
  assert_fits_small_screen(help);
  g_object_set(help, "section-name", "pages", NULL);
  lam_test_await_frame(help);
  g_assert_nonnull(lam_test_find_label(help, "Lay on face"));
  assert_fits_small_screen(help);
  gtk_window_close(GTK_WINDOW(help));
  lam_test_close_window(window);
}

void lam_test_add_access_cases(void) {
  g_test_add_func("/access/names-and-tab", test_names_and_tab);
  g_test_add_func("/access/shortcuts-window", test_shortcuts_window);
}
