#include "lam-test-plate.h"

static const char *write_block(const char *name, LamVec3 min, LamVec3 size) {
  return lam_test_write_stl(name, lam_test_box(min, lam_vec3_add(min, size)));
}

static double element(JsonObject *object, const char *key, guint index) {
  return json_array_get_double_element(json_object_get_array_member(object, key), index);
}

static void test_info(void) {
  const char *path = lam_test_write_stl(
      "brick.stl", lam_test_moved(lam_test_box((LamVec3){0, 0, 0}, (LamVec3){40, 10, 5}),
                                  lam_transform_rotation((LamVec3){0, 0, 30})));
  g_autoptr(LamTestRun) run = lam_test_cli("info", path, "--json");
  g_assert_cmpint(run->status, ==, 0);
  JsonObject *part =
      json_array_get_object_element(json_object_get_array_member(run->json, "parts"), 0);
  g_assert_cmpint(json_object_get_int_member(part, "triangles"), ==, 12);
  g_assert_cmpfloat_with_epsilon(json_object_get_double_member(part, "volume_mm3"), 2000, 0.01);
  g_assert_cmpfloat_with_epsilon(element(part, "size", 0), 40 * sqrt(0.75) + 5, 1e-4);
  g_assert_cmpfloat_with_epsilon(element(part, "min_rect", 0), 40, 1e-4);
  g_assert_cmpfloat_with_epsilon(element(part, "min_rect", 1), 10, 1e-4);
}

static void test_plan_then_check(void) {
  const char *part = write_block("a b é 零.stl", (LamVec3){-5, -5, -3}, (LamVec3){20, 20, 4});
  const char *output = lam_test_path("out.gcode");
  g_autoptr(LamTestRun) plan =
      lam_test_cli("plan", part, part, "-o", output, "--machine", "ender3", "--material", "petg",
                   "--strategy", "objects", "--compare", "--json");
  g_assert_cmpint(plan->status, ==, 0);
  g_assert_cmpstr(json_object_get_string_member(plan->json, "strategy"), ==, "objects");
  g_assert_cmpint(json_object_get_int_member(plan->json, "transitions"), ==, 1);
  lam_assert_contains(plan->out, "\"strategies\":{\"auto\":{\"total_s\"");

  g_autoptr(LamTestRun) check = lam_test_cli("check", output, "--machine", "ender3", "--json");
  g_assert_cmpint(check->status, ==, 0);
  static const char *const keys[] = {"total_s", "transition_s", "filament_mm"};
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
    double planned = json_object_get_double_member(plan->json, keys[i]);
    g_assert_cmpfloat(planned, >, 0);
    g_assert_cmpfloat(json_object_get_double_member(check->json, keys[i]), ==, planned);
  }
}

static void test_keep_layout(void) {
  const char *part = write_block("part.stl", (LamVec3){30, 40, 7}, (LamVec3){10, 20, 1});
  g_autoptr(LamTestRun) run =
      lam_test_cli("plan", part, "-o", lam_test_path("out.gcode"), "--keep-layout");
  g_assert_cmpint(run->status, ==, 0);
  g_assert_cmpstr(run->out, ==, "");
  g_autofree char *text = lam_test_read(lam_test_path("out.gcode"));
  g_autoptr(GArray) moves = lam_test_read_gcode(text, (LamVec2){0, 0}, -1);
  LamBox3 box = LAM_BOX3_EMPTY;
  LAM_TEST_EACH_MOVE(move, moves) {
    if (move->prints && g_str_equal(move->type, "External perimeter"))
      lam_box3_add(&box, move->to);
  }
  g_assert_cmpfloat_with_epsilon(box.min.x, 30.246, 1e-3);
  g_assert_cmpfloat_with_epsilon(box.max.y, 59.754, 1e-3);
  g_assert_cmpfloat(box.max.z, ==, 1);
}

static void test_threads_change_nothing(void) {
  static const char *const threads[] = {"1", "2", "8"};
  const char *ball = lam_test_write_stl("ball.stl", lam_test_sphere(9, 24));
  const char *tube = lam_test_write_stl("tube.stl", lam_test_tube(5, 9, 14, 20));
  g_autofree char *first = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(threads); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("plan", ball, tube, ball, "-o",
                                             lam_test_path("out.gcode"), "--threads", threads[i]);
    g_assert_cmpint(run->status, ==, 0);
    g_autofree char *text = lam_test_read(lam_test_path("out.gcode"));
    if (!first)
      first = g_strdup(text);
    g_assert_true(g_str_equal(strchr(text, '\n'), strchr(first, '\n')));
  }
}

static void test_refusals_name_the_file_and_keep_the_output(void) {
  const char *good = write_block("good.stl", (LamVec3){0, 0, 0}, (LamVec3){10, 10, 1});
  g_autofree char *bytes = lam_test_read(good);
  const char *const cases[][2] = {
      {lam_test_write("empty.stl", "", 0), "empty"},
      {lam_test_write("cut.stl", bytes, 300), "truncated"},
      {lam_test_write("letter.stl", "Dear maker,\nthis is no mesh.\n", -1), "not "},
      {lam_test_path("missing.stl"), "No such file"},
      {write_block("wide.stl", (LamVec3){0, 0, 0}, (LamVec3){300, 300, 1}), "larger than"},
      {write_block("tall.stl", (LamVec3){0, 0, 0}, (LamVec3){10, 10, 221}), "larger than"},
      {write_block("foil.stl", (LamVec3){0, 0, 0}, (LamVec3){10, 10, 0.05}), "nothing to print"},
  };
  const char *output = lam_test_write("out.gcode", "old", -1);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("plan", good, cases[i][0], "-o", output, "--json");
    g_assert_cmpint(run->status, ==, 1);
    lam_assert_contains(run->err, cases[i][0]);
    lam_assert_contains(run->err, cases[i][1]);
    g_autofree char *text = lam_test_read(output);
    g_assert_cmpstr(text, ==, "old");
  }

  g_autoptr(LamTestRun) run = lam_test_cli("plan", good, "-o", good);
  g_assert_cmpint(run->status, ==, 1);
  lam_assert_contains(run->err, "would replace an input");
}

static void test_exit_codes(void) {
  const char *part = write_block("part.stl", (LamVec3){0, 0, 0}, (LamVec3){10, 10, 1});
  const char *out = lam_test_path("out.gcode");
  const struct {
    int status;
    const char *arguments[8];
  } cases[] = {
      {0, {"--version"}},
      {0, {"plan", "--help"}},
      {2, {NULL}},
      {2, {"slice", part}},
      {2, {"plan", part}},
      {2, {"plan", "-o", out}},
      {2, {"plan", part, "-o", out, "--frobnicate"}},
      {2, {"plan", part, "-o", out, "--strategy", "quick"}},
      {2, {"plan", part, "-o", out, "--threads", "0"}},
      {2, {"plan", part, "-o", out, "--set", "wall_count"}},
      {2, {"check", lam_test_write("bare.gcode", "G28\nG1 X9 Z1 E1\n", -1)}},
      {1, {"plan", part, "-o", out, "--set", "wall_count=-1"}},
      {1, {"plan", part, "-o", out, "--set", "pause_heights=4,5"}},
      {1, {"plan", part, "-o", out, "--machine", "no-such"}},
      {1, {"plan", part, "-o", out, "--set", "firmware=grbl"}},
      {1, {"check", part, "--machine", "ender3"}},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(LamTestRun) run = lam_test_run_cli(cases[i].arguments);
    g_test_message("case %u", i);
    g_assert_cmpint(run->status, ==, cases[i].status);
    g_assert_cmpstr(run->status ? run->err : run->out, !=, "");
    g_assert_false(g_file_test(out, G_FILE_TEST_EXISTS));
  }
}

static void test_check_counts_changes(void) {
  const char *const machines[] = {"prusa-mk4", "prusa-mk4-mmu3"};
  const char *a = lam_test_write_stl("a.stl", lam_test_box((LamVec3){0}, (LamVec3){10, 10, 2}));
  const char *b = lam_test_write_stl("b.stl", lam_test_box((LamVec3){0}, (LamVec3){12, 10, 2}));
  const char *output = lam_test_path("job.gcode");
  for (guint i = 0; i < G_N_ELEMENTS(machines); i++) {
    g_autoptr(LamTestRun) plan =
        lam_test_cli("plan", a, b, "-m", machines[i], "-o", output, "--json", "--assign", "a.stl=3",
                     "--assign", "b.stl=2");
    g_autoptr(LamTestRun) check = lam_test_cli("check", output, "-m", machines[i], "--json");
    g_assert_cmpint(json_object_get_int_member(plan->json, "filament_changes"), ==, 1);
    g_assert_cmpint(json_object_get_int_member(check->json, "filament_changes"), ==, 1);
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(check->json, "total_s"),
                                   json_object_get_double_member(plan->json, "total_s"), 2);
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/command-line/info", test_info);
  g_test_add_func("/command-line/plan-then-check", test_plan_then_check);
  g_test_add_func("/command-line/check-counts-changes", test_check_counts_changes);
  g_test_add_func("/command-line/keep-layout", test_keep_layout);
  g_test_add_func("/command-line/threads-change-nothing", test_threads_change_nothing);
  g_test_add_func("/command-line/refusals", test_refusals_name_the_file_and_keep_the_output);
  g_test_add_func("/command-line/exit-codes", test_exit_codes);
  return g_test_run();
}
