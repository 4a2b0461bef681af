/* No click or key loses the user's work, or changes what they did not mean to change. */
#include "lam-test-input.h"
#include "panes/lam-parts-pane.h"
#include "panes/lam-selection-pane.h"
#include "test-widgets.h"

#include <glib/gstdio.h>

static LamWindow *window_with(const char *name, double side, double height, guint copies) {
  LamWindow *window = lam_test_new_window();
  for (guint i = 0; i < copies; i++) {
    g_autofree char *file = g_strdup_printf("%s%u.stl", name, i);
    lam_test_activate_with_path(window, "add-files", lam_test_write_box(file, side, height));
    LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len == i + 1);
  }
  lam_test_await_plan(window);
  return window;
}

static double infill_of(LamWindow *window) {
  g_autoptr(LamSettings) settings = lam_project_settings(lam_test_project(window), NULL);
  return settings->infill_density;
}

static void click_button(gpointer root, const char *label) {
  LAM_TEST_RUN_UNTIL(lam_test_find_label(root, label));
  lam_test_click(lam_test_find_label(root, label));
}

static void test_undo_in_a_field(void) {
  LamWindow *window = window_with("box", 10, 2, 1);
  GtkWidget *field = lam_test_find_field(window, "Infill");
  lam_test_click(lam_test_find_widget(field, GTK_TYPE_BUTTON, 1));
  LAM_TEST_RUN_UNTIL(infill_of(window) > 15);
  lam_test_keys(window, "ctrl+z");
  LAM_TEST_RUN_UNTIL(infill_of(window) == 15);

  lam_test_click(lam_test_find_widget(field, GTK_TYPE_TEXT, 0));
  lam_test_keys(window, "ctrl+a BackSpace Return Tab");
  LAM_TEST_RUN_UNTIL(g_str_equal(gtk_editable_get_text(GTK_EDITABLE(field)), "15"));
  g_assert_cmpfloat(infill_of(window), ==, 15);
  lam_test_close_window(window);
}

static void test_value_goes_where_it_was_typed(void) {
  enum { FIELDS_BEFORE_SCALE = 6 };
  LamWindow *window = window_with("box", 10, 2, 2);
  GtkWidget *parts = lam_test_find_widget(window, LAM_TYPE_PARTS_PANE, 0);
  click_button(parts, "box0");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "selected", "box0"));
  lam_test_await_frame(window);
  GtkWidget *pane = lam_test_find_widget(window, LAM_TYPE_SELECTION_PANE, 0);
  lam_test_click(lam_test_find_widget(pane, GTK_TYPE_SPIN_BUTTON, FIELDS_BEFORE_SCALE));
  lam_test_keys(window, "ctrl+a 5 0");
  click_button(parts, "box1");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "selected", "box1"));
  lam_test_await_plan(window);
  g_assert_cmpfloat(lam_project_part(lam_test_project(window), 0)->pose.scale.x, ==, 0.5);
  g_assert_cmpfloat(lam_project_part(lam_test_project(window), 1)->pose.scale.x, ==, 1);
  lam_test_close_window(window);
}

static void test_closing_waits_for_the_export(void) {
  LamWindow *window = window_with("box", 10, 2, 1);
  gpointer *weak = (gpointer *)&window;
  g_object_add_weak_pointer(G_OBJECT(window), weak);
  /* The plan is far behind when the export is asked for. */
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("large.stl", 150, 60));
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len == 2);
  lam_test_activate_with_path(window, "save-to", lam_test_path("saved.3mf"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "modified", "false"));
  lam_test_activate_with_path(window, "export-to", lam_test_path("large.gcode"));
  lam_test_keys(window, "ctrl+w");
  LAM_TEST_RUN_UNTIL(!*weak);
  g_autofree char *text = lam_test_read(lam_test_path("large.gcode"));
  lam_assert_contains(text, "; filament used [g]");
}

static void test_arrange_mends_a_dragged_part(void) {
  LamWindow *window = window_with("box", 40, 2, 1);
  GtkWidget *viewport = GTK_WIDGET(lam_window_get_viewport(window));
  lam_test_activate(window, "view", "'top'");
  lam_test_await_frame(viewport);
  double x = gtk_widget_get_width(viewport) / 2.0, y = gtk_widget_get_height(viewport) / 2.0;
  lam_test_point_at(viewport, x, y);
  lam_test_input("mousedown 1");
  for (int step = 1; step <= 8; step++)
    lam_test_point_at(viewport, x + step * (x - 5) / 8, y);
  lam_test_input("mouseup 1");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "pinned", "true"));
  lam_test_await_plan(window);
  LamPlanning *planning = lam_window_get_planning(window);
  g_assert_false(lam_plan_check(lam_planning_get_plan(planning), NULL));

  click_button(gtk_widget_get_ancestor(viewport, ADW_TYPE_VIEW_STACK), "Arrange");
  LAM_TEST_RUN_UNTIL(lam_planning_get_plan(planning) &&
                     lam_plan_check(lam_planning_get_plan(planning), NULL));
  lam_test_close_window(window);
}

static void test_refusal_goes_away(void) {
  LamWindow *window = window_with("box", 10, 2, 1);
  lam_test_activate(window, "set", "('nozzle_temperature', '400')");
  lam_test_await_plan(window);
  lam_test_keys(window, "ctrl+e");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "report", "Nothing was exported"));
  lam_test_keys(window, "ctrl+z");
  lam_test_await_plan(window);
  lam_test_keys(window, "ctrl+e");
  lam_test_choose("Export G-code", "good");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "toast", "good.bgcode"));
  g_assert_true(lam_test_status_has(window, "report", "''"));

  lam_test_activate(window, "report", "'Nothing was exported.'");
  lam_test_keys(window, "ctrl+s");
  lam_test_choose("Save Project", "plain");
  LAM_TEST_RUN_UNTIL(g_file_test(lam_test_path("plain.3mf"), G_FILE_TEST_EXISTS) &&
                     lam_test_status_has(window, "modified", "false"));
  lam_test_keys(window, "ctrl+n");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "state", "empty"));
  g_assert_true(lam_test_status_has(window, "report", "''"));
  lam_test_close_window(window);
}

static void test_escape_asks_in_the_machine_editor(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "edit-machine", NULL);
  GtkWindow *editor = lam_test_toplevel("Edit Machine");
  gpointer *weak = (gpointer *)&editor;
  g_object_add_weak_pointer(G_OBJECT(editor), weak);
  lam_test_click(lam_test_find_widget(editor, GTK_TYPE_TEXT, 0));
  lam_test_keys(editor, "x Escape");
  lam_test_keys(lam_test_toplevel("Save Changes?"), "alt+d");
  LAM_TEST_RUN_UNTIL(!*weak);
  lam_test_close_window(window);
}

static void test_pages_in_order(void) {
  static const char *const pages[][2] = {
      {"alt+2", "carve"}, {"alt+3", "preview"}, {"alt+1", "arrange"}};
  LamWindow *window = window_with("box", 10, 2, 1);
  for (guint i = 0; i < G_N_ELEMENTS(pages); i++) {
    lam_test_keys(window, pages[i][0]);
    LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "page", pages[i][1]));
  }
  lam_test_close_window(window);
}

static void test_stale_plate_is_removed(void) {
  LamWindow *window = window_with("slab", 150, 0.2, 3);
  lam_test_activate_with_path(window, "export-to", lam_test_path("job.gcode"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "toast", "3 plates"));
  lam_test_keys(window, "ctrl+z");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "plates", "2"));
  lam_test_activate_with_path(window, "export-to", lam_test_path("job.gcode"));
  lam_test_keys(lam_test_toplevel("Replace Files?"), "alt+r");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "report", "job-3.gcode is left"));
  click_button(window, "Remove Old Files");
  LAM_TEST_RUN_UNTIL(!g_file_test(lam_test_path("job-3.gcode"), G_FILE_TEST_EXISTS));
  g_assert_true(g_file_test(lam_test_path("job-2.gcode"), G_FILE_TEST_EXISTS));
  lam_test_close_window(window);
}

static void test_foreign_machine_is_asked_about(void) {

  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "jobs", "inputs", "hot.3mf", NULL);
  for (guint i = 0; i < 2; i++) {
    LamWindow *window = lam_test_new_window();
    lam_test_activate_with_path(window, "add-files", path);
    GtkWindow *question = lam_test_toplevel("Use the Project’s Machine?");
    g_object_add_weak_pointer(G_OBJECT(question), (gpointer *)&question);
    g_assert_nonnull(lam_test_find_label(question, "“Hottest nozzle” is 500 instead of 255"));
    lam_test_keys(question, i ? "alt+p" : "Return");
    LAM_TEST_RUN_UNTIL(!question || !gtk_widget_get_mapped(GTK_WIDGET(question)));
    g_clear_weak_pointer(&question);
    g_autoptr(LamSettings) settings = lam_project_settings(lam_test_project(window), NULL);
    g_assert_cmpint(settings->max_nozzle_temperature, ==, i ? 500 : 255);
    lam_test_close_window(window);
  }
}

void lam_test_add_input_cases(void) {
  g_test_add_func("/input/undo-in-a-field", test_undo_in_a_field);
  g_test_add_func("/input/value-goes-where-it-was-typed", test_value_goes_where_it_was_typed);
  g_test_add_func("/input/closing-waits-for-the-export", test_closing_waits_for_the_export);
  g_test_add_func("/drawing/arrange-mends-a-dragged-part", test_arrange_mends_a_dragged_part);
  g_test_add_func("/input/refusal-goes-away", test_refusal_goes_away);
  g_test_add_func("/input/escape-asks-in-the-machine-editor",
                  test_escape_asks_in_the_machine_editor);
  g_test_add_func("/input/pages-in-order", test_pages_in_order);
  g_test_add_func("/input/stale-plate-is-removed", test_stale_plate_is_removed);
  g_test_add_func("/input/foreign-machine-is-asked-about", test_foreign_machine_is_asked_about);
}
