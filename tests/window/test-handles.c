#include "arrange/lam-clearance.h"
#include "arrange/lam-gizmo.h"
#include "lam-test-edits.h"
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"

/* Blocks of 20 x 10 x 6 mm in a row, with the first one selected. */
static LamEditor *editor_with_blocks(guint count) {
  LamProject *project = lam_test_project("prusa-mk4");
  for (guint i = 0; i < count; i++)
    lam_test_add(project, "block", lam_test_box((LamVec3){0, 0, 0}, (LamVec3){20, 10, 6}),
                 50 + 40.0 * i, 50);
  LamEditor *editor = lam_editor_new();
  lam_editor_load(editor, project, NULL, FALSE);
  lam_editor_select(editor, 1);
  return editor;
}

static const LamPart *part_of(LamEditor *editor, guint id) {
  return lam_project_find(lam_editor_get_project(editor), id);
}

static LamGizmo gizmo_of(LamEditor *editor, LamGizmoMode mode) {
  return lam_gizmo_around(lam_editor_get_project(editor), editor, mode);
}

static void apply(LamEditor *editor, LamManipulation manipulation) {
  g_autoptr(GPtrArray) originals = lam_editor_copy_selected(editor);
  lam_manipulation_commit(&manipulation, editor, originals, NULL);
}

static LamHull *random_hull(GRand *random) {
  LamVec2 points[12], at = {g_rand_double_range(random, 0, 30), g_rand_double_range(random, 0, 30)};
  for (guint i = 0; i < G_N_ELEMENTS(points); i++)
    points[i] =
        (LamVec2){at.x + g_rand_int_range(random, 0, 12), at.y + g_rand_int_range(random, 0, 12)};
  return lam_hull_new(points, G_N_ELEMENTS(points));
}

static void test_gap_is_the_distance(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < 500; i++) {
    g_autoptr(LamHull) own = random_hull(random);
    g_autoptr(LamHull) other = random_hull(random);
    LamGap gap = lam_gap_between(own, other);
    g_assert_cmpfloat_with_epsilon(fmax(gap.mm, 0), lam_hull_distance(own, other), 1e-9);
    g_assert_cmpfloat_with_epsilon(lam_vec2_distance(gap.from, gap.to), fabs(gap.mm), 1e-9);
    g_autoptr(LamHull) apart =
        lam_hull_placed(own, (LamPlacement){.position = lam_vec2_scale(gap.toward, gap.mm - 1)});
    g_assert_cmpfloat_with_epsilon(lam_hull_distance(apart, other), 1, 1e-6);
  }
}

static LamVec2 snapped_from(LamEditor *editor, LamVec2 position, LamVec2 axis) {
  lam_test_place(editor, 1, (LamPlacement){.position = position}, NULL);
  g_autoptr(LamClearance) clearance =
      lam_clearance_new(lam_editor_get_project(editor), editor, NULL, FALSE);
  return lam_vec2_add(position, lam_clearance_snap(clearance, axis, 2));
}

static void assert_at(LamVec2 at, double x, double y) {
  g_assert_cmpfloat_with_epsilon(at.x, x, 1e-6);
  g_assert_cmpfloat_with_epsilon(at.y, y, 1e-6);
}

static void test_snapping(void) {
  g_autoptr(LamEditor) editor = editor_with_blocks(2);
  g_assert_true(lam_edit_setting(editor, "skirt_loops", "0", NULL));
  lam_test_place(editor, 2, (LamPlacement){.position = {90, 10}}, NULL);
  LamVec2 free = {0}, along_x = {1, 0};
  assert_at(snapped_from(editor, (LamVec2){40, 40}, free), 40, 40);
  assert_at(snapped_from(editor, (LamVec2){66, 13}, free), 67, 13);
  assert_at(snapped_from(editor, (LamVec2){68.5, 13}, free), 67, 13);
  /* Into the corner between the neighbour and the bed's edge. */
  assert_at(snapped_from(editor, (LamVec2){66, 9}, free), 67, 8);
  assert_at(snapped_from(editor, (LamVec2){66, 9}, along_x), 67, 9);
  assert_at(snapped_from(editor, (LamVec2){124, 106}, free), 125, 105);

  lam_test_place(editor, 1, (LamPlacement){.position = {0, 300}}, NULL);
  g_autoptr(LamClearance) clearance =
      lam_clearance_new(lam_editor_get_project(editor), editor, NULL, FALSE);
  assert_at(lam_clearance_bring_in(clearance), 13, 210 - 8 - 300);
}

static double narrowest_gap(LamEditor *editor, const LamPlan *plan, LamVec2 shift) {
  g_autoptr(LamClearance) clearance =
      lam_clearance_new(lam_editor_get_project(editor), editor, plan, FALSE);
  g_autoptr(GArray) gaps = lam_clearance_list_gaps(clearance, shift, 1000);
  return g_array_index(gaps, LamGap, 0).mm;
}

static void test_nested_part_is_clear(void) {
  LamProject *project = lam_test_project("prusa-mk4");
  lam_test_add(project, "peg", lam_test_cylinder(5, 1, 16), 60, 60);
  lam_test_add(project, "ring", lam_test_tube(20, 24, 1, 32), 60, 60);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamEditor) editor = lam_editor_new();
  lam_editor_load(editor, project, NULL, FALSE);
  lam_editor_select(editor, 1);
  g_assert_cmpfloat(narrowest_gap(editor, plan, (LamVec2){10, 0}), >, 0);
  g_assert_cmpfloat(narrowest_gap(editor, plan, (LamVec2){17, 0}), <, 0);
}

static void assert_same_place(const LamPart *shown, const LamPart *made) {
  LamTransform a = lam_part_transform(shown), b = lam_part_transform(made);
  for (guint i = 0; i < made->mesh->n_vertices; i++) {
    LamVec3 vertex = made->mesh->vertices[i];
    g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(lam_transform_point(&a, vertex),
                                                   lam_transform_point(&b, vertex))),
                      <, 1e-5);
  }
  g_assert_cmpfloat_with_epsilon(shown->height, made->height, 1e-5);
  g_assert_cmpfloat_with_epsilon(lam_hull_area(shown->hull), lam_hull_area(made->hull), 1e-3);
}

static LamManipulation random_manipulation(LamEditor *editor, GRand *random) {
  LamGizmo gizmo = gizmo_of(editor, LAM_GIZMO_SCALE);
  guint axis = g_rand_int_range(random, 0, 3);
  if (g_rand_boolean(random))
    return lam_gizmo_turn(&gizmo, axis,
                          g_rand_boolean(random) ? 90 : 5 * g_rand_int_range(random, -36, 36));
  return lam_gizmo_scale(&gizmo, gizmo.stretches[axis] ? axis : LAM_ALL_AXES,
                         g_rand_double_range(random, 0.6, 1.5));
}

static void test_what_is_shown_is_made(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (guint round = 0; round < 60; round++) {
    g_autoptr(LamEditor) editor = editor_with_blocks(2);
    if (round % 3 == 0)
      lam_test_mirror(editor, 1, 0);
    if (round % 2)
      lam_editor_toggle_selected(editor, 2);
    for (guint step = 0; step < 6; step++) {
      LamManipulation manipulation = random_manipulation(editor, random);
      g_autoptr(GPtrArray) originals = lam_editor_copy_selected(editor);
      g_autoptr(LamProject) shown = lam_manipulation_preview(&manipulation, editor, originals);
      apply(editor, manipulation);
      for (guint id = 1; id <= 2; id++)
        assert_same_place(lam_project_find(shown, id), part_of(editor, id));
    }
  }
}

static void test_tilt_is_about_the_ring(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  g_autoptr(LamEditor) editor = editor_with_blocks(1);
  for (guint i = 0; i < 200; i++) {
    LamGizmo gizmo = gizmo_of(editor, LAM_GIZMO_TURN);
    guint axis = g_rand_int_range(random, 0, 3);
    double degrees = 45 * g_rand_int_range(random, -4, 4);
    LamVec3 direction = lam_gizmo_axis(&gizmo, axis);
    LamGrip ring = {.at = lam_gizmo_axis(&gizmo, (axis + 1) % 3), .direction = direction};
    LamTransform before = lam_part_transform(part_of(editor, 1)),
                 back = lam_transform_inverse(&before);
    apply(editor, lam_gizmo_turn(&gizmo, axis, degrees));
    LamTransform turn = lam_transform_then(back, lam_part_transform(part_of(editor, 1)));
    g_assert_cmpfloat(lam_vec3_dot(lam_transform_vector(&turn, direction), direction), >, 1 - 1e-9);
    g_assert_cmpfloat(
        lam_vec3_dot(lam_transform_vector(&turn, ring.at), lam_grip_circle(&ring, degrees, 1)), >,
        1 - 1e-9);
  }
}

static void test_slanted_part_is_not_skewed(void) {
  g_autoptr(LamEditor) editor = editor_with_blocks(1);
  LamGizmo gizmo = gizmo_of(editor, LAM_GIZMO_TURN);
  apply(editor, lam_gizmo_turn(&gizmo, 0, 30));
  gizmo = gizmo_of(editor, LAM_GIZMO_SCALE);
  g_assert_true(gizmo.stretches[0] && !gizmo.stretches[1] && !gizmo.stretches[2]);
}

/* Whatever the camera, a grip is found where it is drawn, and follows the pointer. */
static void test_grips_follow_the_pointer(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  g_autoptr(LamEditor) editor = editor_with_blocks(1);
  for (guint i = 0; i < 300; i++) {
    LamCamera camera = {.target = {60, 60, 0},
                        .distance = 300,
                        .yaw = g_rand_double_range(random, -180, 180),
                        .pitch = 10 * g_rand_int_range(random, -9, 10),
                        .size = {800, 600},
                        .is_orthographic = i % 2};
    LamGizmo gizmo = gizmo_of(editor, i % 3);
    LamGrip grips[LAM_MOST_GRIPS];
    guint count = lam_gizmo_list_grips(&gizmo, &camera, grips);
    g_assert_cmpuint(count, >=, gizmo.mode == LAM_GIZMO_MOVE ? 1 : 3);
    for (const LamGrip *grip = grips; grip < grips + count; grip++) {
      LamVec2 pixel = lam_camera_project(&camera, grip->at);
      LamVec3 found = lam_gizmo_find_grip(&gizmo, &camera, pixel).at;
      g_assert_cmpfloat(lam_vec2_distance(lam_camera_project(&camera, found), pixel), <, 1e-6);
      LamVec3 moved = lam_grip_turns(grip)
                          ? lam_grip_circle(grip, 7, 1)
                          : lam_vec3_add(grip->at, lam_vec3_scale(grip->direction, 7));
      double from = lam_grip_read(grip, lam_camera_ray(&camera, pixel));
      double to = lam_grip_read(grip, lam_camera_ray(&camera, lam_camera_project(&camera, moved)));
      g_assert_cmpfloat_with_epsilon(to - from, 7, grip->is_edge_on ? 0.5 : 1e-3);
    }
  }
}

static void test_steps(void) {
  g_autoptr(LamEditor) editor = editor_with_blocks(1);
  lam_test_place(editor, 1, (LamPlacement){{50, 50}, 37.3}, NULL);
  LamGizmo gizmo = gizmo_of(editor, LAM_GIZMO_SCALE);
  LamGrip ring = {.shape = LAM_GRIP_RING, .axis = 2};
  g_assert_cmpfloat(lam_gizmo_drag(&gizmo, &ring, 170, -169, LAM_STEP_USUAL), ==, 20);
  g_assert_cmpfloat(lam_gizmo_drag(&gizmo, &ring, 0, 21.2, LAM_STEP_FINE), ==, 21);
  g_assert_cmpfloat_with_epsilon(lam_gizmo_drag(&gizmo, &ring, 0, -36, LAM_STEP_USUAL), -37.3,
                                 1e-9);
  g_assert_cmpfloat_with_epsilon(6 * lam_gizmo_step_scale(&gizmo, 2, 1, 1, LAM_STEP_COARSE), 10,
                                 1e-9);
  g_assert_cmpfloat_with_epsilon(lam_gizmo_step_scale(&gizmo, LAM_ALL_AXES, 1, -1, LAM_STEP_USUAL),
                                 0.99, 1e-9);
  /* Neither a drag past the middle nor a key takes a part down to nothing. */
  g_assert_cmpfloat_with_epsilon(6 * lam_gizmo_step_scale(&gizmo, 2, -3, 0, LAM_STEP_USUAL), 1,
                                 1e-9);
  g_assert_cmpfloat_with_epsilon(lam_gizmo_step_scale(&gizmo, 2, 1, -1, LAM_STEP_COARSE), 1, 1e-9);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/handles/gap-is-the-distance", test_gap_is_the_distance);
  g_test_add_func("/handles/snapping", test_snapping);
  g_test_add_func("/handles/nested-part-is-clear", test_nested_part_is_clear);
  g_test_add_func("/handles/what-is-shown-is-made", test_what_is_shown_is_made);
  g_test_add_func("/handles/tilt-is-about-the-ring", test_tilt_is_about_the_ring);
  g_test_add_func("/handles/slanted-part-is-not-skewed", test_slanted_part_is_not_skewed);
  g_test_add_func("/handles/grips-follow-the-pointer", test_grips_follow_the_pointer);
  g_test_add_func("/handles/steps", test_steps);
  return g_test_run();
}
