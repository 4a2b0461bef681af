/* Searching the settings. */

#include "test-widgets.h"

#include "lam-test-input.h"
#include "panes/lam-inspector.h"
#include "widgets/lam-setting-row.h"
#include "widgets/lam-setting-search.h"

static LamSettingSearch *search_all(void) {
  g_autoptr(GPtrArray) listed = g_ptr_array_new();
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++)
    g_ptr_array_add(listed, (gpointer)info);
  return lam_setting_search_new(listed);
}

static void expect_first(const char *const (*cases)[2]) {
  g_autoptr(LamSettingSearch) search = search_all();
  for (guint i = 0; cases[i][0]; i++) {
    g_autoptr(GArray) found = lam_setting_search_find(search, cases[i][0]);
    const char *first = found->len ? g_array_index(found, LamFoundSetting, 0).info->key : NULL;
    if (g_strcmp0(first, cases[i][1]) != 0) {
      g_test_message("“%s” finds %s first", cases[i][0], first ? first : "nothing");
      g_test_fail();
    }
  }
}

static void test_first_result(void) {
  static const char *const english[][2] = {{"gyroid", "infill_pattern"},
                                           {"perimeter", "wall_count"},
                                           {"Perimeters", "wall_count"},
                                           {"external perimeter speed", "outer_wall_speed"},
                                           {"sparse_infill_density", "infill_density"},
                                           {"infill", "infill_density"},
                                           {"z-hop", "retract_lift"},
                                           {"Z hop", "retract_lift"},
                                           {"organic", "support_style"},
                                           {"start G-code", "start_script"},
                                           {"wipe tower", "tower_width"},
                                           {"extrusion multiplier", "flow"},
                                           {"look smoother", "layer_height"},
                                           {"xyzzy", NULL},
                                           {"?,", NULL},
                                           {NULL}};
  static const char *const german[][2] = {{"schichthohe", "layer_height"},
                                          {"WÄNDE", "wall_count"},
                                          {"layer height", "layer_height"},
                                          {"perimeter", "wall_count"},
                                          {NULL}};
  expect_first(english);
  lam_test_speak_german(TRUE);
  expect_first(german);
  lam_test_speak_german(FALSE);
}

static void test_results_in_view(void) {
  LamWindow *window = lam_test_new_window();
  gtk_window_set_default_size(GTK_WINDOW(window), 1024, 600);
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("box.stl", 10, 1));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "parts", "1"));
  lam_test_activate(window, "select", "uint32 1");
  lam_test_keys(window, "ctrl+f g y r o i d");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Offers “Gyroid”"));
  lam_test_await_frame(window);
  GtkWidget *inspector = lam_test_find_widget(window, LAM_TYPE_INSPECTOR, 0);
  graphene_rect_t box;
  g_assert_true(gtk_widget_compute_bounds(lam_test_find_widget(window, LAM_TYPE_SETTING_ROW, 0),
                                          inspector, &box));
  g_assert_cmpfloat(box.origin.y, >, 0);
  g_assert_cmpfloat(box.origin.y, <, 150);

  lam_test_keys(window, "ctrl+f p e r i m e t e r Return ctrl+a 5 Return");
  g_assert_cmpstr(lam_overrides_get(lam_test_project(window)->overrides, "wall_count"), ==, "5");
  lam_test_keys(window, "ctrl+f x y z z y");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "No setting matches “xyzzy”"));
  lam_test_keys(window, "ctrl+f c r a t e r");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "other kinds of machine"));
  lam_test_keys(window, "Escape");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(inspector, "Quality") &&
                     lam_test_find_label(inspector, "Layers and Walls"));
  lam_test_close_window(window);
}

void lam_test_add_search_cases(void) {
  g_test_add_func("/search/first-result", test_first_result);
  g_test_add_func("/search/results-in-view", test_results_in_view);
}
