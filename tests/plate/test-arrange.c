#include "lam-test-plate.h"

static LamProject *blocks(const char *machine, const char *strategy, guint count, LamVec3 size) {
  LamProject *project = lam_test_coarse_project(machine);
  lam_test_set(project, "strategy", strategy);
  for (guint i = 0; i < count; i++)
    lam_test_add_block(project, "block", size, 0, 0);
  return project;
}

static void assert_gaps(const LamProject *project, double gap) {
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *a = lam_project_part(project, i);
    g_autoptr(LamHull) own = lam_hull_placed(a->hull, a->placement);
    for (guint k = 0; k < i; k++) {
      const LamPart *b = lam_project_part(project, k);
      g_autoptr(LamHull) other = lam_hull_placed(b->hull, b->placement);
      if (a->plate == b->plate)
        g_assert_cmpfloat(lam_hull_distance(own, other), >=, gap - 0.02);
    }
  }
}

static void test_one_part_is_centred_unturned(void) {
  g_autoptr(LamProject) project = blocks("prusa-mk4", "auto", 1, (LamVec3){20, 60, 2});
  lam_test_arrange(project);
  LamPlacement placement = lam_project_part(project, 0)->placement;
  g_assert_cmpfloat(lam_vec2_distance(placement.position, (LamVec2){125, 105}), <, 1e-6);
  g_assert_cmpfloat(placement.degrees, ==, 0);
}

static void test_long_part_goes_diagonally(void) {
  g_autoptr(LamProject) project = blocks("prusa-mk4", "auto", 1, (LamVec3){300, 8, 1});
  lam_test_arrange(project);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  lam_test_assert_safe(plan);

  g_autoptr(LamProject) fixed = blocks("prusa-mk4", "auto", 1, (LamVec3){300, 8, 1});
  lam_test_set(fixed, "arrange_rotation", "false");
  g_autoptr(LamPlanner) planner = lam_planner_new();
  g_autoptr(GError) error = NULL;
  g_assert_false(lam_planner_arrange(planner, fixed, NULL, NULL, NULL, &error));
  lam_assert_contains(error->message, "does not fit");
}

static void test_part_as_large_as_the_bed(void) {
  g_autoptr(LamProject) project = blocks("ender3", "auto", 1, (LamVec3){220, 220, 0.4});
  lam_test_arrange(project);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  lam_assert_contains(lam_test_problem(plan, LAM_SEVERITY_WARNING), "purge line");
}

static double arranged_time(const char *strategy, const char *min_layer_time) {
  g_autoptr(LamProject) project = blocks("prusa-mk4", strategy, 4, (LamVec3){20, 30, 16});
  lam_test_add(project, "pin", lam_test_cylinder(4, 40, 8), 0, 0);
  lam_test_set(project, "min_layer_time", min_layer_time);
  lam_test_arrange(project);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpuint(plan->plates->len, ==, 1);
  return lam_test_plate(plan)->program->estimate.total_s;
}

static void test_auto_is_not_slower_than_layers(void) {
  g_assert_cmpfloat(arranged_time("auto", "0"), <=, arranged_time("layers", "0"));
  g_assert_cmpfloat(arranged_time("auto", "10"), <=, arranged_time("layers", "10"));
}

static void test_layers_pack_tightly(void) {
  g_autoptr(LamProject) project = blocks("prusa-mk4", "layers", 4, (LamVec3){20, 20, 4});
  lam_test_arrange(project);
  assert_gaps(project, 3);
  for (guint i = 0; i < 4; i++)
    g_assert_cmpfloat(
        lam_vec2_distance(lam_project_part(project, i)->placement.position, (LamVec2){125, 105}), <,
        22);
}

static void test_overflow_goes_to_numbered_files(void) {
  g_autoptr(LamProject) project = blocks("prusa-mk4", "auto", 5, (LamVec3){110, 90, 0.8});
  lam_test_arrange(project);
  assert_gaps(project, 3);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpuint(plan->plates->len, ==, 2);
  g_assert_cmpuint(lam_test_plate(plan)->n_parts, ==, 4);
  g_assert_true(lam_plan_export(plan, lam_test_path("job.gcode"), NULL, NULL));
  g_assert_true(g_file_test(lam_test_path("job-1.gcode"), G_FILE_TEST_EXISTS));
  g_assert_true(g_file_test(lam_test_path("job-2.gcode"), G_FILE_TEST_EXISTS));
  g_assert_false(g_file_test(lam_test_path("job.gcode"), G_FILE_TEST_EXISTS));
}

static void test_own_layout_passes_as_objects(void) {
  static const char *const machines[] = {"prusa-mk4", "prusa-mk3s", "ender3", "voron-350"};
  for (guint i = 0; i < G_N_ELEMENTS(machines); i++) {
    g_autoptr(LamProject) project = blocks(machines[i], "objects", 7, (LamVec3){40, 40, 30});
    lam_test_arrange(project);
    g_autoptr(LamPlan) plan = lam_test_plan(project);
    g_assert_cmpuint(plan->plates->len, <=, 3);
  }
}

static void test_pinned_parts_stay(void) {
  static const char *const strategies[] = {"auto", "layers", "objects"};
  for (guint i = 0; i < G_N_ELEMENTS(strategies); i++) {
    g_autoptr(LamProject) project = blocks("prusa-mk4", strategies[i], 3, (LamVec3){15, 15, 20});
    LamPart *pinned = lam_project_part(project, 1);
    pinned->placement = (LamPlacement){{125, 190}, 17};
    pinned->pinned = TRUE;
    lam_test_arrange(project);
    g_assert_true(pinned->placement.position.x == 125 && pinned->placement.position.y == 190 &&
                  pinned->placement.degrees == 17);
    assert_gaps(project, 3);
    g_autoptr(LamPlan) plan = lam_test_plan(project);
    g_assert_cmpuint(plan->plates->len, ==, 1);
  }
}

typedef struct {
  GArray *costs;
  GCancellable *cancellable; /* cancelled after a few generations, unless NULL */
} Watch;

static void watch_generation(const LamArrangeItem *items, guint plate, guint generation,
                             double cost_s, gpointer data) {
  Watch *watch = data;
  g_array_append_val(watch->costs, cost_s);
  if (generation == 2)
    g_cancellable_cancel(watch->cancellable);
}

static LamProject *mixed_parts(void) {
  LamProject *project = lam_test_coarse_project("prusa-mk4");
  for (int i = 0; i < 7; i++)
    lam_test_add_block(project, "block", (LamVec3){30 + 4 * i, 60 - 3 * i, 14 + 3 * i}, 0, 0);
  return project;
}

static void test_search_improves_and_repeats(void) {
  g_autoptr(LamPlanner) planner = lam_planner_new();
  g_autoptr(LamProject) first = mixed_parts();
  g_autoptr(LamProject) second = mixed_parts();
  g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(double));
  g_assert_true(lam_planner_arrange(planner, first, watch_generation, &(Watch){costs},
                                    &(LamJob){.threads = 1}, NULL));
  g_assert_true(lam_planner_arrange(planner, second, NULL, NULL, &(LamJob){.threads = 8}, NULL));

  for (guint i = 1; i < costs->len; i++)
    g_assert_cmpfloat(g_array_index(costs, double, i), <=, g_array_index(costs, double, i - 1));
  g_assert_cmpfloat(g_array_index(costs, double, costs->len - 1), <,
                    0.9 * g_array_index(costs, double, 0));
  for (guint i = 0; i < first->parts->len; i++)
    g_assert_cmpmem(&lam_project_part(first, i)->placement, sizeof(LamPlacement),
                    &lam_project_part(second, i)->placement, sizeof(LamPlacement));
  assert_gaps(first, 3);
}

static void test_cancelling_moves_nothing(void) {
  g_autoptr(LamPlanner) planner = lam_planner_new();
  g_autoptr(LamProject) project = mixed_parts();
  g_autoptr(GArray) costs = g_array_new(FALSE, FALSE, sizeof(double));
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  g_assert_false(lam_planner_arrange(planner, project, watch_generation,
                                     &(Watch){costs, cancellable}, &(LamJob){cancellable}, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_cmpuint(costs->len, ==, 3);
  g_assert_cmpfloat(lam_project_part(project, 0)->placement.position.x, ==, 0);
}

static void test_find_room(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4");
  for (int i = 0; i < 12; i++)
    lam_project_find_room(project, lam_test_add_block(project, "b", (LamVec3){70, 60, 0.4}, 0, 0));
  assert_gaps(project, 3);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpuint(plan->plates->len, ==, 2);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/arrange/one-part-is-centred", test_one_part_is_centred_unturned);
  g_test_add_func("/arrange/long-part-goes-diagonally", test_long_part_goes_diagonally);
  g_test_add_func("/arrange/part-as-large-as-the-bed", test_part_as_large_as_the_bed);
  g_test_add_func("/arrange/auto-is-not-slower", test_auto_is_not_slower_than_layers);
  g_test_add_func("/arrange/layers-pack-tightly", test_layers_pack_tightly);
  g_test_add_func("/arrange/overflow", test_overflow_goes_to_numbered_files);
  g_test_add_func("/arrange/own-layout-passes-as-objects", test_own_layout_passes_as_objects);
  g_test_add_func("/arrange/pinned-parts-stay", test_pinned_parts_stay);
  g_test_add_func("/arrange/improves-and-repeats", test_search_improves_and_repeats);
  g_test_add_func("/arrange/cancelling-moves-nothing", test_cancelling_moves_nothing);
  g_test_add_func("/arrange/find-room", test_find_room);
  return g_test_run();
}
