#include "test-widgets.h"

#include "lam-test-input.h"
#include "machine/lam-profile-store.h"
#include "widgets/lam-script-field.h"
#include "widgets/lam-setting-row.h"

static const LamPart *last_part(LamWindow *window) {
  const LamProject *project = lam_test_project(window);
  return lam_project_part(project, project->parts->len - 1);
}

static void add(LamWindow *window, const char *path) {
  guint before = lam_test_project(window)->parts->len;
  lam_test_activate_with_path(window, "add-files", path);
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len > before);
}

static GtkWidget *await_row(gpointer root, const char *text) {
  LAM_TEST_RUN_UNTIL(lam_test_find_label(root, text));
  return gtk_widget_get_ancestor(lam_test_find_label(root, text), GTK_TYPE_LIST_BOX_ROW);
}

/* The field of the setting with that label. */
static gpointer field_of(gpointer root, const char *label) {
  GtkWidget *row = await_row(root, label);
  GtkWidget *last = gtk_widget_get_last_child(gtk_widget_get_first_child(row));
  return lam_setting_row_get_info(LAM_SETTING_ROW(row))->type == LAM_SETTING_TEXT
             ? last
             : gtk_widget_get_last_child(last);
}

static void test_path_lab(void) {
  LamWindow *window = lam_test_new_window();
  add(window, lam_test_write_box("first.stl", 8, 0.6));
  lam_test_activate(window, "path-lab", NULL);
  GtkWindow *lab = lam_test_toplevel("Path Lab");
  lam_test_press(lab, "Take a Layer of the Plan");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(lab, "first, Layer"));

  lam_test_activate(window, "clear", NULL);
  add(window, lam_test_write_box("second.stl", 9, 0.6));
  LAM_TEST_RUN_UNTIL(lam_test_find_label(lab, "second, Layer"));
  gtk_window_close(lab);
  lam_test_activate(window, "path-lab", NULL);
  LAM_TEST_RUN_UNTIL(lam_test_find_label(lam_test_toplevel("Path Lab"), "Take a Layer"));
  lam_test_close_window(window);
}

static void test_size_offers(void) {
  LamWindow *window = lam_test_new_window();
  add(window, lam_test_write_box("inches.stl", 1, 0.125));
  g_assert_cmpfloat(last_part(window)->height, ==, 0.125);
  lam_test_press(window, "Scale by 25.4");
  g_assert_cmpfloat_with_epsilon(last_part(window)->height, 3.175, 1e-9);
  g_assert_null(lam_test_find_label(window, "drawn in inches"));
  lam_test_activate(window, "undo", NULL);
  lam_test_press(window, "Keep This Size");
  g_assert_null(lam_test_find_label(window, "drawn in inches"));

  lam_test_activate_with_path(window, "add-files", lam_test_write_box("huge.stl", 408, 1));
  lam_test_press(window, "Scale to Fit");
  g_assert_cmpfloat_with_epsilon(last_part(window)->pose.scale.x, 0.5, 1e-9);
  lam_test_close_window(window);
}

static void test_split_and_settings(void) {
  LamWindow *window = lam_test_new_window();
  LamMesh *pair = lam_test_join(lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 1}),
                                lam_test_box((LamVec3){0, 0, 5}, (LamVec3){10, 10, 6}));
  pair->n_triangles--;
  add(window, lam_test_write_stl("pair.stl", pair));
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "1 hole was filled"));
  lam_test_activate(window, "select", "uint32 1");
  lam_test_activate(window, "split", NULL);
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "parts", "2"));
  lam_test_activate(window, "select", "uint32 2");
  lam_test_activate(window, "mirror", "'y'");
  g_assert_cmpfloat(last_part(window)->pose.scale.y, ==, -1);

  lam_test_press(window, "This Part");
  gtk_spin_button_set_value(field_of(window, "Infill %"), 60);
  g_assert_cmpstr(lam_overrides_get(last_part(window)->overrides, "infill_density"), ==, "60");
  g_assert_true(lam_overrides_is_empty(lam_test_project(window)->overrides));
  g_assert_nonnull(lam_test_find_label(window, "1 setting of its own"));
  lam_test_activate(window, "select", "uint32 1");
  g_assert_cmpfloat(gtk_spin_button_get_value(field_of(window, "Infill %")), ==, 15);
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "state", "ready"));
  g_assert_true(lam_plan_check(lam_planning_get_plan(lam_window_get_planning(window)), NULL));
  lam_test_close_window(window);
}

static void test_folded_settings(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "set", "('retract_lift', '1.5')");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "1 changed"));
  lam_test_activate(window, "search", NULL);
  GtkEditable *search = GTK_EDITABLE(gtk_window_get_focus(GTK_WINDOW(window)));
  gtk_editable_set_text(search, "retract_lift");
  GtkSpinButton *field =
      GTK_SPIN_BUTTON(lam_test_find_field(window, lam_setting_find("retract_lift", NULL)->label));
  g_assert_cmpfloat(gtk_spin_button_get_value(field), ==, 1.5);
  g_assert_null(lam_test_find_label(window, lam_setting_find("retract_speed", NULL)->label));
  gtk_spin_button_set_value(field, 2);
  g_assert_cmpstr(lam_overrides_get(lam_test_project(window)->overrides, "retract_lift"), ==, "2");
  gtk_editable_set_text(search, "no such thing");
  LAM_TEST_RUN_UNTIL(!lam_test_find_label(window, "1 changed"));
  lam_test_close_window(window);
}

static void test_orient(void) {
  static const LamVec2 mushroom[] = {{0, 0}, {4, 0}, {4, 6}, {12, 6}, {12, 8}, {0, 8}};
  LamWindow *window = lam_test_new_window();
  add(window, lam_test_write_stl("cap.stl", lam_test_lathe(mushroom, G_N_ELEMENTS(mushroom), 12)));
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Orient"));
  lam_test_activate(window, "orient", NULL);
  GtkWidget *best = await_row(window, "No support · ");
  g_assert_cmpint(gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(best)), ==, 0);
  await_row(window, "cm³ of support · ");
  gtk_widget_activate(best);
  g_assert_cmpfloat_with_epsilon(lam_transform_point(&last_part(window)->posed, (LamVec3){0}).z, 8,
                                 1e-6);
  lam_test_close_window(window);
}

static void test_presets(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "quality", "'draft'");
  lam_test_activate(window, "set", "('wall_count', '7')");
  lam_test_activate(window, "save-quality", NULL);
  lam_test_press(lam_test_toplevel("Save Preset"), "Cancel");
  g_assert_false(lam_profile_exists(LAM_SCOPE_PRINT, "draft-edited"));
  lam_test_activate(window, "save-quality", NULL);
  lam_test_press(lam_test_toplevel("Save Preset"), "Save");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Saved the preset"));
  g_assert_null(lam_test_find_label(window, "this project’s"));

  lam_test_activate(window, "new", NULL);
  g_assert_cmpstr(lam_test_project(window)->quality->id, ==, "draft-edited");
  g_assert_cmpfloat(gtk_spin_button_get_value(field_of(window, "Walls ")), ==, 7);
  lam_test_activate(window, "delete-quality", NULL);
  lam_test_press(lam_test_toplevel("Delete Preset?"), "Delete");
  LAM_TEST_RUN_UNTIL(!lam_test_project(window)->quality);
  g_assert_false(lam_profile_exists(LAM_SCOPE_PRINT, "draft-edited"));
  lam_test_close_window(window);
}

static void test_scripts_and_pauses(void) {
  LamWindow *window = lam_test_new_window();
  add(window, lam_test_write_box("box.stl", 10, 1));
  lam_test_activate(window, "edit-scripts", NULL);
  GtkWindow *scripts = lam_test_toplevel("Pauses and Scripts");
  gtk_editable_set_text(field_of(scripts, "Pause at heights"), "0.6");
  LamScriptField *field = field_of(scripts, "Pause script");
  gtk_text_buffer_set_text(lam_script_field_get_buffer(field), "M117 {nozle}", -1);
  g_assert_nonnull(lam_test_find_label(field, "nozle"));

  gtk_text_buffer_set_text(lam_script_field_get_buffer(field), "M0 ; at", -1);
  lam_test_press(field, "Insert Placeholder");
  GtkWidget *list = gtk_widget_get_parent(await_row(field, "{print_height}"));
  for (GtkWidget *row = gtk_widget_get_first_child(list); row;
       row = gtk_widget_get_next_sibling(row))
    gtk_widget_activate(row);
  gtk_window_close(scripts);
  lam_test_activate_with_path(window, "export-to", lam_test_path("paused.gcode"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "toast", "paused.gcode"));
  g_autofree char *gcode = lam_test_read(lam_test_path("paused.gcode"));
  g_assert_true(g_regex_match_simple("^M0 ; at\\d+PLA[\\d.]+$", gcode, G_REGEX_MULTILINE, 0));
  lam_test_close_window(window);
}

static void test_new_bed_is_framed_from_any_page(void) {
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "add-example", NULL);
  lam_test_await_plan(window);
  lam_test_activate(window, "page", "'carve'");
  lam_test_activate(window, "machine", "'hybrid-gantry'");
  lam_test_activate(window, "page", "'arrange'");
  lam_test_await_frame(window);
  LamVec3 target = lam_viewport_get_camera(lam_window_get_viewport(window))->target;
  g_assert_cmpfloat(hypot(target.x - 750, target.y - 900), <, 400);
  lam_test_close_window(window);
}

static void test_newest_toast_shows(void) {
  LamWindow *window = lam_test_new_window();
  lam_window_toast(window, "older");
  lam_window_toast(window, "<newer>");
  lam_test_await_frame(window);
  g_assert_nonnull(lam_test_find_label(window, "<newer>"));
  g_assert_null(lam_test_find_label(window, "older"));
  lam_test_close_window(window);
}

static void test_size_is_remembered(void) {
  LamWindow *window = lam_test_new_window();
  gtk_window_set_default_size(GTK_WINDOW(window), 1111, 777);
  lam_test_close_window(window);
  window = lam_window_new(GTK_APPLICATION(g_application_get_default()));
  int width = 0, height = 0;
  gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
  g_assert_true(width == 1111 && height == 777);
  lam_test_close_window(window);
}

void lam_test_add_tool_cases(void) {
  g_test_add_func("/tools/path-lab", test_path_lab);
  g_test_add_func("/tools/size-offers", test_size_offers);
  g_test_add_func("/tools/split-and-settings", test_split_and_settings);
  g_test_add_func("/tools/folded-settings", test_folded_settings);
  g_test_add_func("/tools/orient", test_orient);
  g_test_add_func("/tools/presets", test_presets);
  g_test_add_func("/tools/scripts-and-pauses", test_scripts_and_pauses);
  g_test_add_func("/tools/new-bed-is-framed", test_new_bed_is_framed_from_any_page);
  g_test_add_func("/tools/newest-toast-shows", test_newest_toast_shows);
  g_test_add_func("/tools/size-is-remembered", test_size_is_remembered);
}
