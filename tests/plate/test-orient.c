#include "arrange/lam-orient.h"
#include "lam-test-plate.h"

static const LamVec3 unscaled = {1, 1, 1};

/* A top on four legs, which needs no support only when upside down. */
static LamMesh *table(void) {
  LamMesh *mesh = lam_test_box((LamVec3){0, 0, 20}, (LamVec3){40, 30, 23});
  for (int i = 0; i < 4; i++) {
    LamVec3 foot = {i & 1 ? 34 : 2, i & 2 ? 24 : 2, 0};
    mesh = lam_test_join(mesh, lam_test_box(foot, lam_vec3_add(foot, (LamVec3){4, 4, 20.5})));
  }
  return mesh;
}

static GArray *orient(const LamMesh *mesh, const char *max_height) {
  g_autoptr(LamSettings) settings = lam_settings_new();
  lam_settings_set(settings, "max_height", max_height, NULL);
  return lam_orient(mesh, unscaled, settings, 4, NULL, NULL);
}

static void test_tilt_points_a_face_down(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (int i = 0; i < 300; i++) {
    LamVec3 down = lam_vec3_unit(
        (LamVec3){g_rand_int_range(random, -2, 3), g_rand_int_range(random, -2, 3), i % 3 - 1});
    LamVec2 tilt = lam_tilt_for(down);
    LamTransform turn = lam_transform_rotation((LamVec3){tilt.x, tilt.y, 0});
    g_assert_cmpfloat_with_epsilon(lam_transform_vector(&turn, down).z, -lam_vec3_length(down),
                                   1e-9);
  }
}

static void test_table_goes_on_its_top(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (int i = 0; i < 10; i++) {
    LamVec3 degrees = {g_rand_double(random) * 360, g_rand_double(random) * 360, i * 30};
    g_autoptr(LamMesh) mesh = lam_test_moved(table(), lam_transform_rotation(degrees));
    g_autoptr(GArray) rests = orient(mesh, "200");
    const LamRest *best = &g_array_index(rests, LamRest, 0);
    g_assert_cmpuint(rests->len, ==, 4);
    g_assert_true(best->firm);
    g_assert_cmpfloat_with_epsilon(best->base_mm2, 1200, 1e-3);
    g_assert_cmpfloat_with_epsilon(best->height, 23, 1e-5);
  }
}

static void test_good_pose_is_kept(void) {
  g_autoptr(LamMesh) cube = lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 10});
  g_autoptr(GArray) rests = orient(cube, "200");
  g_assert_cmpuint(rests->len, ==, 1);
  g_assert_cmpfloat(lam_vec2_length(g_array_index(rests, LamRest, 0).tilt), ==, 0);
}

static void test_needle_does_not_stand_on_end(void) {
  g_autoptr(LamMesh) needle = lam_test_cylinder(1, 150, 6);
  g_autoptr(GArray) rests = orient(needle, "200");
  g_assert_cmpfloat(g_array_index(rests, LamRest, 0).height, <, 2);
}

static void test_pose_must_fit(void) {
  g_autoptr(LamMesh) rod = lam_test_cylinder(15, 60, 48);
  g_autoptr(GArray) tall = orient(rod, "200");
  g_autoptr(GArray) low = orient(rod, "40");
  g_autoptr(GArray) none = orient(rod, "20");
  g_assert_cmpfloat(g_array_index(tall, LamRest, 0).height, ==, 60);
  g_assert_cmpfloat(g_array_index(low, LamRest, 0).height, <, 30);
  g_assert_cmpuint(none->len, ==, 0);
}

static double pose_figure(const LamTestRun *run, guint index, const char *key) {
  JsonArray *poses = json_object_get_array_member(run->json, "poses");
  return json_object_get_double_member(json_array_get_object_element(poses, index), key);
}

static void test_command_line(void) {
  const char *standing = lam_test_write_stl("table.stl", table());
  const char *turned = lam_test_path("turned.stl"), *gcode = lam_test_path("out.gcode");
  g_autoptr(LamTestRun) run = lam_test_cli("orient", standing, "-o", turned, "--measure", "--json");
  g_assert_cmpint(run->status, ==, 0);
  g_assert_cmpfloat(pose_figure(run, 0, "support_mm3"), ==, 0);
  g_assert_cmpfloat(pose_figure(run, 1, "support_mm3"), >, 0);
  g_assert_cmpfloat(pose_figure(run, 1, "total_s"), >, pose_figure(run, 0, "total_s"));

  g_autoptr(LamTestRun) by_hand = lam_test_cli("plan", turned, "-o", gcode, "--json");
  g_autoptr(LamTestRun) by_flag = lam_test_cli("plan", standing, "-o", gcode, "--json", "--orient",
                                               "--set", "support=everywhere");
  g_assert_cmpfloat_with_epsilon(json_object_get_double_member(by_flag->json, "filament_mm"),
                                 json_object_get_double_member(by_hand->json, "filament_mm"), 5);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/orient/tilt-points-a-face-down", test_tilt_points_a_face_down);
  g_test_add_func("/orient/table-goes-on-its-top", test_table_goes_on_its_top);
  g_test_add_func("/orient/good-pose-is-kept", test_good_pose_is_kept);
  g_test_add_func("/orient/needle-does-not-stand-on-end", test_needle_does_not_stand_on_end);
  g_test_add_func("/orient/pose-must-fit", test_pose_must_fit);
  g_test_add_func("/orient/command-line", test_command_line);
  return g_test_run();
}
