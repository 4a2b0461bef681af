/* The Preview page, the view cube and the orthographic view, by real pointer and keys. */
#include "document/lam-edits.h"
#include "lam-test-edits.h"
#include "lam-test-input.h"
#include "preview/lam-job-player.h"
#include "preview/lam-layer-slider.h"
#include "preview/lam-legend.h"
#include "preview/lam-listing-view.h"
#include "preview/lam-stepper.h"
#include "test-widgets.h"
#include "viewport/lam-view-cube.h"

static void add_part(LamWindow *window, const char *path) {
  guint count = lam_test_project(window)->parts->len;
  lam_test_activate_with_path(window, "add-files", path);
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len == count + 1);
  lam_test_await_plan(window);
}

static void show_preview(LamWindow *window) {
  lam_test_activate(window, "page", "'preview'");
  lam_test_await_plan(window);
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Travels"));
  lam_test_await_frame(window);
}

static void click_label(gpointer root, const char *text) {
  LAM_TEST_RUN_UNTIL(lam_test_find_label(root, text));
  lam_test_click(lam_test_find_label(root, text));
}

/* The pixels of the 3D view in which the channel @most (2 red, 1 green, 0 blue) stands well out. */
static guint count_pixels(LamWindow *window, guint most) {
  enum { MARGIN = 45 };
  GtkWidget *area = lam_test_find_widget(lam_window_get_viewport(window), GTK_TYPE_GL_AREA, 0);
  /* Drawn without being rendered, the area may show an older frame. */
  lam_viewport_redraw(lam_window_get_viewport(window));
  lam_test_await_frame(area);
  g_autoptr(GdkPaintable) paintable = gtk_widget_paintable_new(area);
  GtkSnapshot *snapshot = gtk_snapshot_new();
  gdk_paintable_snapshot(paintable, snapshot, gtk_widget_get_width(area),
                         gtk_widget_get_height(area));
  g_autoptr(GskRenderNode) node = gtk_snapshot_free_to_node(snapshot);
  g_autoptr(GdkTexture) texture =
      gsk_renderer_render_texture(gtk_native_get_renderer(GTK_NATIVE(window)), node, NULL);
  gsize width = (gsize)gdk_texture_get_width(texture),
        height = (gsize)gdk_texture_get_height(texture);
  g_autofree guint32 *pixels = g_new(guint32, width * height);
  gdk_texture_download(texture, (guchar *)pixels, 4 * width);
  guint count = 0;
  for (gsize i = 0; i < width * height; i++) {
    const guint32 channels[] = {pixels[i] & 255, pixels[i] >> 8 & 255, pixels[i] >> 16 & 255};
    count += channels[most] > MAX(channels[(most + 1) % 3], channels[(most + 2) % 3]) + MARGIN;
  }
  return count;
}

static void test_rows_hide_what_they_name(void) {
  enum { BLUE, GREEN, RED };
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "set", "('strategy', 'layers')");
  lam_test_activate(window, "set", "('support', 'bed')");
  add_part(window, lam_test_write_box("box.stl", 8, 14));
  add_part(window, lam_test_write_stl("ball.stl", lam_test_sphere(7, 16)));
  for (guint i = 0; i < 2; i++)
    lam_test_place(lam_window_get_editor(window), lam_project_part(lam_test_project(window), i)->id,
                   (LamPlacement){.position = {100 + 20.0 * i, 100}}, NULL);
  show_preview(window);
  lam_test_activate(window, "select", "uint32 0");
  lam_test_activate(window, "view", "'front'");
  lam_test_activate(window, "fit", NULL);
  GtkWidget *legend = lam_test_find_widget(window, LAM_TYPE_LEGEND, 0);
  LAM_TEST_RUN_UNTIL(count_pixels(window, RED) > 50 && count_pixels(window, GREEN) > 500);

  guint crossed = count_pixels(window, BLUE);
  click_label(legend, "Transitions");
  LAM_TEST_RUN_UNTIL(count_pixels(window, RED) < 5);
  g_assert_cmpfloat(crossed, >, 0.9 * count_pixels(window, BLUE));
  click_label(legend, "Supports");
  LAM_TEST_RUN_UNTIL(count_pixels(window, GREEN) < 5);
  click_label(legend, "Printing");
  LAM_TEST_RUN_UNTIL(count_pixels(window, BLUE) < 5);
  lam_test_close_window(window);
}

static void test_rows_of_a_welding_sheet(void) {
  enum { BLUE };
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "machine", "'linuxcnc-weld'");
  add_part(window, lam_test_write_box("box.stl", 30, 3));
  show_preview(window);
  lam_test_activate(window, "weld-view", "'map'");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Sound metal") &&
                     count_pixels(window, BLUE) > 5000);
  click_label(window, "Sound metal");
  LAM_TEST_RUN_UNTIL(count_pixels(window, BLUE) < 5);
  lam_test_close_window(window);
}

static gboolean setting_is(LamWindow *window, const char *key, const char *value) {
  return g_strcmp0(lam_overrides_get(lam_test_project(window)->overrides, key), value) == 0;
}

static void test_stops_from_the_slider(void) {
  LamWindow *window = lam_test_new_window();
  add_part(window, lam_test_write_box("box.stl", 10, 3));
  show_preview(window);
  GtkWidget *slider = lam_test_find_widget(window, LAM_TYPE_LAYER_SLIDER, 0);
  GtkWidget *plus = lam_test_find_widget(slider, GTK_TYPE_MENU_BUTTON, 1);
  gtk_widget_grab_focus(lam_test_find_widget(slider, GTK_TYPE_SCALE, 0));
  lam_test_keys(window, "Page_Down");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(slider, "1.00"));

  lam_test_click(plus);
  click_label(slider, "Change to a New Filament");
  LAM_TEST_RUN_UNTIL(setting_is(window, "filament_heights", "1=2"));
  lam_test_await_plan(window);
  LAM_TEST_RUN_UNTIL(lam_test_find_label(slider, "●2") &&
                     lam_test_find_label(window, "By filament"));
  g_assert_nonnull(lam_test_find_label(slider, "1.00"));

  lam_test_click(plus);
  click_label(slider, "Pause");
  LAM_TEST_RUN_UNTIL(setting_is(window, "pause_heights", "1"));
  lam_test_await_plan(window);
  lam_test_click(plus);
  click_label(slider, "Remove the Change to Filament 2");
  LAM_TEST_RUN_UNTIL(setting_is(window, "filament_heights", NULL) &&
                     !lam_test_find_label(slider, "●"));
  lam_test_keys(window, "ctrl+z");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(slider, "II●2"));
  lam_test_close_window(window);
}

static void test_sliders_reset_with_the_job(void) {
  LamWindow *window = lam_test_new_window();
  add_part(window, lam_test_write_box("box.stl", 10, 3));
  show_preview(window);
  LamLayerSlider *slider = LAM_LAYER_SLIDER(lam_test_find_widget(window, LAM_TYPE_LAYER_SLIDER, 0));
  LamJobPlayer *player = LAM_JOB_PLAYER(lam_test_find_widget(window, LAM_TYPE_JOB_PLAYER, 0));
  lam_test_activate(window, "seek", "(uint32 0, 30.0)");
  lam_test_activate(window, "layer", "uint32 5");

  /* Off the bed, where there is no preview, and back; then other layers. */
  guint id = lam_project_part(lam_test_project(window), 0)->id;
  lam_test_place(lam_window_get_editor(window), id, (LamPlacement){.position = {-50, 50}}, NULL);
  lam_test_await_plan(window);
  lam_test_place(lam_window_get_editor(window), id, (LamPlacement){.position = {50, 50}}, NULL);
  lam_test_activate(window, "set", "('layer_height', '0.1')");
  lam_test_await_plan(window);
  g_assert_cmpint(lam_layer_slider_get_z(slider), ==, 1000);
  g_assert_cmpfloat(lam_job_player_get_seconds(player), ==, 30);

  add_part(window, lam_test_write_box("low.stl", 10, 2));
  g_assert_cmpint(lam_layer_slider_get_z(slider), ==, 3000);
  g_assert_true(lam_job_player_is_at_end(player));

  lam_test_activate(window, "layer", "uint32 5");
  lam_editor_load(lam_window_get_editor(window), lam_project_copy(lam_test_project(window)), NULL,
                  FALSE);
  LAM_TEST_RUN_UNTIL(lam_layer_slider_get_z(slider) == 3000);
  lam_test_close_window(window);
}

static guint move_of(GtkWidget *stepper) {
  guint move = 0;
  g_assert_true(lam_stepper_get_move(LAM_STEPPER(stepper), &move));
  return move;
}

static void test_steps_beside_gcode(void) {
  LamWindow *window = lam_test_new_window();
  add_part(window, lam_test_write_box("box.stl", 10, 3));
  show_preview(window);
  click_label(lam_test_find_widget(window, LAM_TYPE_JOB_PLAYER, 0), "G-code");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, " / "));
  GtkWidget *stepper = lam_test_find_widget(window, LAM_TYPE_STEPPER, 0);
  lam_test_keys(window, "Down Down");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "2.60"));
  guint last = move_of(stepper);
  lam_test_keys(window, "shift+Left Left");
  LAM_TEST_RUN_UNTIL(move_of(stepper) == last - 11);

  /* The middle row is the move's line, with its number in the exported file. */
  lam_test_activate_with_path(window, "export-to", lam_test_path("box.gcode"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "toast", "box.gcode") &&
                     lam_test_find_label(stepper, "G1 "));
  GtkWidget *lines = lam_test_find_widget(stepper, LAM_TYPE_LISTING_VIEW, 0);
  const char *row = gtk_label_get_text(GTK_LABEL(lam_test_find_widget(lines, GTK_TYPE_LABEL, 2)));
  char *shown = NULL;
  guint64 number = g_ascii_strtoull(row, &shown, 10);
  g_autofree char *text = lam_test_read(lam_test_path("box.gcode"));
  g_auto(GStrv) exported = g_strsplit(text, "\n", -1);
  g_assert_true(g_str_has_prefix(shown, "  G1 "));
  g_assert_cmpstr(shown + 2, ==, exported[number - 1]);

  lam_test_click(lam_test_find_widget(lines, GTK_TYPE_LABEL, 4));
  LAM_TEST_RUN_UNTIL(move_of(stepper) > last - 11);
  lam_test_keys(window, "g");
  LAM_TEST_RUN_UNTIL(!gtk_widget_get_mapped(stepper));
  lam_test_close_window(window);
}

static gboolean looks_from(LamWindow *window, double yaw, double pitch) {
  const LamCamera *camera = lam_viewport_get_camera(lam_window_get_viewport(window));
  return fabs(camera->yaw - yaw) < 0.1 && fabs(camera->pitch - pitch) < 0.1;
}

static void click_cube(GtkWidget *cube, double right, double down) {
  lam_test_point_at(cube, gtk_widget_get_width(cube) / 2.0 + right,
                    gtk_widget_get_height(cube) / 2.0 + down);
  lam_test_input("click 1");
}

static void test_cube_and_orthographic(void) {
  enum { RIM = 19 };
  LamWindow *window = lam_test_new_window();
  add_part(window, lam_test_write_box("tall.stl", 10, 1));
  LamViewport *viewport = lam_window_get_viewport(window);
  lam_test_await_frame(viewport);
  GtkWidget *cube = lam_test_find_widget(viewport, LAM_TYPE_VIEW_CUBE, 0);
  click_cube(cube, 9, 12);
  LAM_TEST_RUN_UNTIL(looks_from(window, 0, 0));
  click_cube(cube, RIM, -RIM);
  LAM_TEST_RUN_UNTIL(looks_from(window, 45, 35.26));
  click_cube(cube, 0, -20);
  LAM_TEST_RUN_UNTIL(looks_from(window, 0, 90));
  click_cube(cube, -RIM, 0);
  LAM_TEST_RUN_UNTIL(looks_from(window, -90, 45));
  gtk_widget_grab_focus(cube);
  lam_test_keys(window, "Right Down 7");
  LAM_TEST_RUN_UNTIL(looks_from(window, -45, 0) &&
                     lam_viewport_get_camera(viewport)->is_orthographic);

  lam_test_keys(window, "Home");
  lam_test_activate(window, "select", "uint32 0");
  LamVec2 pixel = lam_viewport_project(
      viewport, lam_box3_centre(lam_part_bounds(lam_project_part(lam_test_project(window), 0))));
  lam_test_point_at(viewport, pixel.x, pixel.y);
  lam_test_input("click 1");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "selected", "tall"));

  g_autoptr(LamViewport) later = g_object_ref_sink(g_object_new(LAM_TYPE_VIEWPORT, NULL));
  g_assert_true(lam_viewport_get_camera(later)->is_orthographic);
  lam_test_keys(window, "7");
  LAM_TEST_RUN_UNTIL(!lam_viewport_get_camera(later)->is_orthographic);
  lam_test_close_window(window);
}

void lam_test_add_preview_cases(void) {
  g_test_add_func("/drawing/preview/rows-hide-what-they-name", test_rows_hide_what_they_name);
  g_test_add_func("/drawing/preview/rows-of-a-welding-sheet", test_rows_of_a_welding_sheet);
  g_test_add_func("/drawing/preview/steps-beside-gcode", test_steps_beside_gcode);
  g_test_add_func("/drawing/preview/cube-and-orthographic", test_cube_and_orthographic);
  g_test_add_func("/preview/stops-from-the-slider", test_stops_from_the_slider);
  g_test_add_func("/preview/sliders-reset-with-the-job", test_sliders_reset_with_the_job);
}
