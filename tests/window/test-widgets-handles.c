/* Selecting and handling parts in the view, with real pointer and key events. */
#include "arrange/lam-gizmo.h"
#include "lam-random-input.h"
#include "lam-test-input.h"
#include "viewport/lam-view-layer.h"

static const LamPart *part_of(LamWindow *window, guint id) {
  return lam_project_find(lam_test_project(window), id);
}

static gboolean is_at(LamWindow *window, guint id, double x, double y, double within) {
  return lam_vec2_distance(part_of(window, id)->placement.position, (LamVec2){x, y}) < within;
}

static void point_at(LamWindow *window, LamVec3 point) {
  LamViewport *viewport = lam_window_get_viewport(window);
  LamVec2 pixel = lam_viewport_project(viewport, point);
  lam_test_point_at(viewport, round(pixel.x), round(pixel.y));
}

static void start_drag(LamWindow *window, LamVec3 from, LamVec3 to) {
  point_at(window, from);
  lam_test_input("mousedown 1");
  point_at(window, to);
}

static void drag(LamWindow *window, LamVec3 from, LamVec3 to) {
  start_drag(window, from, to);
  lam_test_input("mouseup 1");
}

static void await_selection(LamWindow *window, const char *count) {
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "selection", count));
}

static LamGrip grip_of(LamWindow *window, LamGizmoMode mode, guint axis) {
  LamGizmo gizmo = lam_gizmo_around(lam_test_project(window), lam_window_get_editor(window), mode);
  LamGrip grips[LAM_MOST_GRIPS];
  guint i =
      lam_gizmo_list_grips(&gizmo, lam_viewport_get_camera(lam_window_get_viewport(window)), grips);
  do
    g_assert_cmpuint(i--, >, 0);
  while (grips[i].axis != axis);
  return grips[i];
}

static void assert_one_step(LamWindow *window) {
  lam_editor_undo(lam_window_get_editor(window));
  g_assert_false(lam_editor_can_undo(lam_window_get_editor(window)));
}

static void test_several_together(void) {
  LamWindow *window = lam_test_window_with_blocks(3);
  lam_test_keys(window, "1");
  lam_test_input("keydown shift");
  drag(window, (LamVec3){30, 50, 0}, (LamVec3){84, 64, 0});
  lam_test_input("keyup shift");
  await_selection(window, "2");

  /* It comes to rest at the gap between parts from the third. */
  drag(window, (LamVec3){50, 70, 4}, (LamVec3){66, 75, 4});
  LAM_TEST_RUN_UNTIL(part_of(window, 1)->pinned);
  LamBox3 second = lam_part_bounds(part_of(window, 2));
  g_assert_cmpfloat_with_epsilon(second.max.x, 120 - 3, 0.05);
  g_assert_true(is_at(window, 1, 67, 75, 0.7) && is_at(window, 3, 130, 70, 1e-9));
  assert_one_step(window);

  lam_test_keys(window, "shift+Prior");
  LAM_TEST_RUN_UNTIL(is_at(window, 1, 70, 50, 1e-6) && is_at(window, 2, 70, 90, 1e-6));
  point_at(window, (LamVec3){130, 70, 4});
  lam_test_input("keydown ctrl click 1 keyup ctrl");
  await_selection(window, "3");
  lam_test_keys(window, "Escape");
  await_selection(window, "0");
  lam_test_close_window(window);
}

static void test_handles(void) {
  LamWindow *window = lam_test_window_with_blocks(1);
  lam_test_keys(window, "ctrl+a");
  await_selection(window, "1");
  LamGrip grip = grip_of(window, LAM_GIZMO_MOVE, 0);
  LamVec3 aside = lam_vec3_add(grip.at, (LamVec3){20, 0, 0});
  start_drag(window, grip.at, aside);
  lam_test_input("key Escape mouseup 1");
  start_drag(window, grip.at, aside);
  lam_test_input("key alt+3 mouseup 1 key alt+1");
  lam_test_await_frame(lam_window_get_viewport(window));
  g_assert_false(lam_editor_can_undo(lam_window_get_editor(window)));
  drag(window, grip.at, aside);
  LAM_TEST_RUN_UNTIL(is_at(window, 1, 70, 70, 1e-6));
  assert_one_step(window);

  lam_test_keys(window, "r");
  grip = grip_of(window, LAM_GIZMO_TURN, 2);
  drag(window, grip.at, lam_grip_circle(&grip, 30, 1.5));
  LAM_TEST_RUN_UNTIL(part_of(window, 1)->placement.degrees == 30);
  assert_one_step(window);
  lam_test_keys(window, "x shift+Up");
  LAM_TEST_RUN_UNTIL(part_of(window, 1)->pose.tilt.x == 90);

  /* The part now stands 20 mm tall. */
  lam_test_keys(window, "s");
  grip = grip_of(window, LAM_GIZMO_SCALE, 2);
  drag(window, grip.at, (LamVec3){grip.at.x, grip.at.y, 2.5 * grip.at.z});
  LAM_TEST_RUN_UNTIL(fabs(part_of(window, 1)->height - 50) < 1e-6);
  lam_test_keys(window, "shift+Up shift+Up");
  LAM_TEST_RUN_UNTIL(fabs(part_of(window, 1)->height - 60) < 1e-6);
  g_assert_cmpfloat_with_epsilon(part_of(window, 1)->pose.scale.x, 1.2, 1e-9);
  lam_test_keys(window, "Escape Right");
  LAM_TEST_RUN_UNTIL(is_at(window, 1, 51, 70, 1e-6));
  lam_test_close_window(window);
}

static void test_between_plates(void) {
  LamWindow *window = lam_test_window_with_blocks(2);
  LamViewport *viewport = lam_window_get_viewport(window);
  lam_viewport_frame(viewport, (LamBox3){{-40, 0, 0}, {500, 200, 0}}, "top");
  LamVec3 first = {50, 70, 4}, beside = {340, 100, 4};
  LamVec2 first_pixel = lam_viewport_project(viewport, first);
  drag(window, (LamVec3){90, 70, 4}, beside);
  LAM_TEST_RUN_UNTIL(part_of(window, 2)->plate == 1);
  lam_test_await_plan(window);
  g_assert_true(lam_plan_check(lam_planning_get_plan(lam_window_get_planning(window)), NULL));

  /* The first part is still where it was on the screen, and can be taken from there. */
  LamVec2 now = part_of(window, 2)->placement.position;
  LamVec2 second_pixel = lam_viewport_project(viewport, (LamVec3){now.x, now.y - 40, 4});
  lam_test_point_at(viewport, first_pixel.x, first_pixel.y);
  lam_test_input("mousedown 1");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "selected", "block1"));
  lam_test_point_at(viewport, second_pixel.x, second_pixel.y);
  lam_test_input("mouseup 1");
  LAM_TEST_RUN_UNTIL(part_of(window, 1)->plate == 1);
  g_assert_true(is_at(window, 1, now.x, now.y - 40, 5));
  lam_editor_undo(lam_window_get_editor(window));
  assert_one_step(window);
  lam_test_close_window(window);
}

static void test_menu(void) {
  LamWindow *window = lam_test_window_with_blocks(2);
  point_at(window, (LamVec3){90, 70, 4});
  lam_test_input("click 3");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Move to Plate"));
  g_assert_true(lam_test_status_has(window, "selected", "block2"));
  lam_test_keys(window, "Escape");
  LAM_TEST_RUN_UNTIL(!lam_test_find_label(window, "Move to Plate"));
  lam_test_keys(window, "shift+F10");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Move to Plate"));
  lam_test_close_window(window);
}

static void count_drawing(gpointer count, const LamViewPen *pen) {
  ++*(guint *)count;
}

static void test_layers_follow_the_picture(void) {
  LamWindow *window = lam_test_window_with_blocks(1);
  LamViewport *viewport = lam_window_get_viewport(window);
  g_autofree guint *counts = g_new0(guint, 2);
  lam_view_layer_new(viewport, count_drawing, &counts[0]);
  lam_view_layer_new(viewport, count_drawing, &counts[1]);
  LAM_TEST_RUN_UNTIL(counts[0] && counts[1]);
  counts[0] = counts[1] = 0;
  lam_viewport_look_from(viewport, 90, 45);
  lam_test_await_frame(viewport);
  g_assert_true(counts[0] && counts[1]);
  lam_test_close_window(window);
}

static void test_nested_part(void) {
  LamWindow *window = lam_test_window_with_blocks(1);
  LamEditor *editor = lam_window_get_editor(window);
  LamProject *project = lam_editor_draft(editor);
  g_autoptr(LamMesh) mesh = lam_test_tube(40, 44, 2, 32);
  LamPart *ring = lam_part_new("ring", "ring", mesh);
  ring->placement.position = (LamVec2){50, 70};
  g_assert_true(lam_project_add(project, ring, NULL));
  lam_editor_load(editor, project, NULL, FALSE);
  lam_test_await_plan(window);
  lam_test_keys(window, "1");

  /* It is at fault in the ring's wall, and not in its hole. */
  start_drag(window, (LamVec3){50, 70, 4}, (LamVec3){90, 70, 4});
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "meets that of “ring”"));
  point_at(window, (LamVec3){62, 70, 4});
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "Too near “ring”"));
  lam_test_input("mouseup 1");
  LAM_TEST_RUN_UNTIL(is_at(window, 1, 62, 70, 1));
  lam_test_await_plan(window);
  lam_test_close_window(window);
}

static void test_random_input(void) {
  LamWindow *window = lam_test_window_with_blocks(3);
  lam_test_input_at_random(window, 1, 30);
  lam_test_close_window(window);
}

void lam_test_add_handle_cases(void) {
  g_test_add_func("/drawing/handles-several-together", test_several_together);
  g_test_add_func("/drawing/handles-move-turn-scale", test_handles);
  g_test_add_func("/drawing/handles-between-plates", test_between_plates);
  g_test_add_func("/drawing/handles-menu", test_menu);
  g_test_add_func("/drawing/handles-nested-part", test_nested_part);
  g_test_add_func("/drawing/layers-follow-the-picture", test_layers_follow_the_picture);
  g_test_add_func("/drawing/handles-random-input", test_random_input);
}
