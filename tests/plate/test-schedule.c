#include "lam-test-plate.h"
#include "process/print/lam-conflicts.h"
#include "schedule/lam-sharing.h"

/* On the MK4, the shroud starts 3 mm above the tip and reaches about 45 mm around it, and the beam
 * starts at 11 mm and lies 23 to 35 mm behind it. */
static LamProject *two_blocks(const char *strategy, LamVec3 a, LamVec3 b, LamVec2 apart) {
  LamProject *project = lam_test_coarse_project("prusa-mk4");
  lam_test_set(project, "strategy", strategy);
  lam_test_add_block(project, "Alpha", a, 60, 40);
  lam_test_add_block(project, "Beta", b, 60 + apart.x, 40 + apart.y);
  return project;
}

static const LamVec3 tower = {10, 10, 30}, stub = {10, 10, 8}, slab = {10, 40, 30};
static const LamVec2 near = {20, 0}, far = {100, 0}, behind = {0, 100};

static guint count_transitions(const LamProject *project) {
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  lam_test_assert_safe(plan);
  g_assert_cmpuint(lam_test_plate(plan)->program->estimate.transitions, ==,
                   lam_test_plate(plan)->schedule->transitions);
  return lam_test_plate(plan)->schedule->transitions;
}

static void test_layers_never_go_down(void) {
  g_autoptr(LamProject) project = two_blocks("layers", tower, tower, far);
  g_assert_cmpuint(count_transitions(project), ==, 75);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  double z = 0;
  LAM_TEST_EACH_MOVE(move, moves) {
    if (move->prints) {
      g_assert_cmpfloat(move->to.z, >=, z);
      z = move->to.z;
    }
  }
}

/* A lead of 2.4 mm gives each visit 4.8 mm, since a part runs ahead by as much as it was behind. */
static void test_close_parts_leapfrog_under_the_shroud(void) {
  g_autoptr(LamProject) project = two_blocks("bands", tower, tower, near);
  g_assert_cmpuint(count_transitions(project), <=, 13);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpint(lam_test_plate(plan)->schedule->deepest, ==, 2400);
}

static void test_band_height_limits_the_lead(void) {
  g_autoptr(LamProject) project = two_blocks("bands", tower, tower, far);
  lam_test_set(project, "band_height", "4");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpint(lam_test_plate(plan)->schedule->deepest, ==, 4000);
}

static void test_beam_is_a_strip_not_a_ceiling(void) {
  g_autoptr(LamProject) project = two_blocks("objects", tower, tower, far);
  g_assert_cmpuint(count_transitions(project), ==, 1);
}

static void test_front_row_goes_first(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4");
  lam_test_set(project, "strategy", "objects");
  lam_test_add_block(project, "back", (LamVec3){10, 10, 20}, 60, 70);
  lam_test_add_block(project, "front", tower, 160, 40);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *order = lam_test_visit_order(plan);
  g_assert_cmpstr(order, ==, "BA");
  lam_test_assert_safe(plan);
}

static void test_short_goes_first_with_a_warning(void) {
  g_autoptr(LamProject) project = two_blocks("objects", tower, stub, far);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *order = lam_test_visit_order(plan);
  g_assert_cmpstr(order, ==, "BA");
  lam_assert_contains(lam_test_problem(plan, LAM_SEVERITY_WARNING), "filament runs out");
}

static void test_no_risk_for_a_trifle(void) {
  g_autoptr(LamProject) project = two_blocks("auto", tower, stub, far);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_null(lam_test_problem(plan, LAM_SEVERITY_WARNING));
  lam_test_set(project, "strategy", "objects");
  g_autoptr(LamPlan) risky = lam_test_plan(project);
  g_assert_cmpfloat(lam_test_plate(risky)->program->estimate.total_s, >,
                    0.99 * lam_test_plate(plan)->program->estimate.total_s);
}

/* From the file's own feeds, which no machine exceeds: a lower bound. */
static double longest_wait(const LamPlan *plan) {
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  double now = 0, longest = 0, left_at[2] = {INFINITY, INFINITY};
  LAM_TEST_EACH_MOVE(move, moves) {
    gboolean lays = move->prints && move->part >= 0;
    if (lays)
      longest = MAX(longest, now - left_at[move->part]);
    now += lam_vec3_length(lam_vec3_sub(move->to, move->from)) / move->speed;
    if (lays)
      left_at[move->part] = now;
  }
  return longest;
}

static void test_no_cold_joints(void) {
  g_autoptr(LamProject) project = two_blocks("bands", slab, slab, far);
  lam_test_set(project, "max_layer_wait", "60");
  g_autoptr(LamPlan) bands = lam_test_plan(project);
  const LamEstimate *estimate = &lam_test_plate(bands)->program->estimate;
  g_assert_cmpfloat(longest_wait(bands), >, 60);
  g_assert_cmpfloat_with_epsilon(estimate->longest_wait_s / longest_wait(bands), 1.1, 0.1);
  g_assert_cmpuint(estimate->cold_joints, ==, 2);
  gboolean warned = FALSE;
  for (guint i = 0; i < bands->problems->len; i++)
    warned |= g_regex_match_simple("(Alpha|Beta). waits .* at a height of \\d",
                                   g_array_index(bands->problems, LamProblem, i).message, 0, 0);
  g_assert_true(warned);

  lam_test_set(project, "strategy", "auto");
  g_autoptr(LamPlan) automatic = lam_test_plan(project);
  g_assert_cmpfloat(longest_wait(automatic), <=, 60);
  g_assert_cmpuint(lam_test_plate(automatic)->program->estimate.cold_joints, ==, 0);
  g_assert_cmpuint(lam_test_plate(automatic)->program->estimate.transitions, <, 40);
}

static void test_impossible_objects_names_parts_and_piece(void) {
  g_autoptr(LamProject) project = two_blocks("objects", slab, slab, far);
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  const char *message = lam_test_problem(plan, LAM_SEVERITY_ERROR);
  lam_assert_contains(message, "With “Alpha” finished, the head (beam, 11 mm above the tip)");
  lam_assert_contains(message, "With “Beta” finished");
  g_assert_false(lam_plan_export(plan, lam_test_path("never.gcode"), NULL, NULL));

  lam_test_set(project, "strategy", "bands");
  g_assert_cmpuint(count_transitions(project), ==, 3);
}

static void test_beam_along_y(void) {
  g_autoptr(LamProject) project = two_blocks("objects", tower, tower, behind);
  g_autoptr(LamProfile) crossed = lam_profile_copy(project->machine);
  crossed->head.pieces[crossed->head.count++] =
      (LamHeadPiece){"Y rod", LAM_PIECE_BEAM_Y, 15, {{-4, 0}, {4, 0}}};
  g_assert_cmpuint(count_transitions(project), ==, 1);
  lam_project_set_profile(project, crossed);
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  lam_assert_contains(lam_test_problem(plan, LAM_SEVERITY_ERROR), "Y rod");
}

/* The MK3S's probe is level with the nozzle, 14 to 30 mm to its right. */
static void test_probe_decides_the_order(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk3s");
  lam_test_set(project, "strategy", "objects");
  lam_test_add_block(project, "right", (LamVec3){10, 10, 0.8}, 125, 100);
  lam_test_add_block(project, "left", (LamVec3){10, 10, 1.6}, 100, 100);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *order = lam_test_visit_order(plan);
  g_assert_cmpstr(order, ==, "BA");
  lam_test_assert_safe(plan);
}

static void test_transition_clears_a_part_in_between(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4");
  lam_test_set(project, "strategy", "objects");
  lam_test_add_block(project, "middle", (LamVec3){10, 10, 60}, 125, 30);
  lam_test_add_block(project, "left", (LamVec3){10, 30, 12}, 30, 70);
  lam_test_add_block(project, "right", (LamVec3){10, 10, 14}, 220, 30);
  g_assert_cmpuint(count_transitions(project), ==, 2);
}

static void test_end_script_starts_above_the_tallest(void) {
  g_autoptr(LamProject) project =
      two_blocks("objects", (LamVec3){10, 10, 60}, (LamVec3){10, 10, 14}, (LamVec2){100, 30});
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *order = lam_test_visit_order(plan);
  g_assert_cmpstr(order, ==, "AB");
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  const LamTestMove *park = &g_array_index(moves, LamTestMove, moves->len - 1);
  g_assert_cmpstr(park->type, ==, "Custom");
  g_assert_cmpfloat(park->from.z, >, 60);
}

static void assert_first_layers_are_hot(const LamPlan *plan) {
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  LAM_TEST_EACH_MOVE(move, moves) {
    if (!move->prints || move->part < 0)
      continue;
    gboolean first = move->to.z < 0.5;
    g_assert_cmpint(move->nozzle, ==, first ? 200 : 230);
    if (first) {
      g_assert_true(move->nozzle_reached);
      g_assert_cmpint(move->bed, ==, 70);
      g_assert_cmpint(move->fan, ==, 0);
    }
  }
  g_assert_cmpint(g_array_index(moves, LamTestMove, moves->len - 5).bed, ==, 50);
}

static void test_late_start_waits_and_is_primed(void) {
  g_autoptr(LamProject) project = two_blocks("objects", stub, tower, far);
  lam_test_set(project, "first_layer_nozzle_temperature", "200");
  lam_test_set(project, "nozzle_temperature", "230");
  lam_test_set(project, "first_layer_bed_temperature", "70");
  lam_test_set(project, "bed_temperature", "50");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_first_layers_are_hot(plan);
  g_autofree char *text = lam_test_gcode(plan);
  lam_assert_contains(strstr(text, "; part: Alpha"), "M109 R200");

  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  int waits = 0, nozzle = 200;
  double primed = 0;
  LAM_TEST_EACH_MOVE(move, moves) {
    if (move->nozzle == 200 && nozzle == 230) {
      g_assert_cmpfloat(fabs(move->from.x - 160), <=, 20);
      g_assert_cmpfloat(move->from.z, >=, 5);
      waits++;
    }
    if (waits == 1 && move->prints && move->part < 0)
      primed += move->filament;
    if (move->prints && move->part == 1)
      g_assert_cmpfloat(primed, >, 2);
    nozzle = move->nozzle;
  }
  g_assert_cmpint(waits, ==, 1);

  lam_test_set(project, "first_layers_together", "true");
  g_autoptr(LamPlan) together = lam_test_plan(project);
  assert_first_layers_are_hot(together);
  g_autofree char *other = lam_test_gcode(together);
  g_assert_null(strstr(strstr(other, "; part: "), "M109"));
  lam_test_assert_safe(together);
}

/* The least time between the starts of two layers of one part. */
static double quickest_layer(const LamPlan *plan) {
  const LamProgram *program = lam_test_plate(plan)->program;
  double quickest = INFINITY, began[8] = {0};
  gint32 z[8] = {0};
  for (guint i = 1; i < program->n_moves; i++) {
    const LamMove *move = &program->moves[i];
    if (!lam_move_works(move) || move->part == LAM_NO_PART || move->to.z == z[move->part])
      continue;
    if (z[move->part] > 0)
      quickest = MIN(quickest, program->ends_s[i - 1] - began[move->part]);
    began[move->part] = program->ends_s[i - 1];
    z[move->part] = move->to.z;
  }
  return quickest;
}

static void test_each_part_gets_its_own_layer_time(void) {
  static const char *const strategies[] = {"layers", "bands", "objects", "auto"};
  const LamVec3 block = {20, 20, 10};
  for (guint i = 0; i < G_N_ELEMENTS(strategies); i++) {
    g_autoptr(LamProject) project = two_blocks(strategies[i], block, block, far);
    lam_test_set(project, "band_height", "2");
    g_autoptr(LamPlan) hasty = lam_test_plan(project);
    g_assert_cmpfloat(quickest_layer(hasty), <, 4);
    lam_test_set(project, "min_layer_time", "7");
    g_autoptr(LamPlan) cooled = lam_test_plan(project);
    g_assert_cmpfloat(quickest_layer(cooled), >, 6.95);
    g_assert_cmpfloat(quickest_layer(cooled), <, 8);
  }
}

static double total_time(LamProject *project, const char *strategy) {
  lam_test_set(project, "strategy", strategy);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  return lam_test_plate(plan)->program->estimate.total_s;
}

static void test_auto_lets_small_parts_share_layers(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4");
  lam_test_set(project, "min_layer_time", "3");
  lam_test_set(project, "min_print_speed", "2");
  lam_test_add_block(project, "pin", (LamVec3){8, 8, 30}, 180, 150);
  lam_test_add_block(project, "pin", (LamVec3){8, 8, 30}, 195, 150);
  lam_test_add_block(project, "block", (LamVec3){40, 40, 10}, 30, 30);
  double automatic = total_time(project, "auto");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpint(lam_test_plate(plan)->schedule->kind, ==, LAM_STRATEGY_AUTO);
  lam_test_assert_safe(plan);
  g_assert_cmpfloat(automatic, <, total_time(project, "layers"));
  g_assert_cmpfloat(automatic, <, total_time(project, "bands"));
}

static void test_only_small_parts_are_grouped(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4");
  lam_test_set(project, "min_layer_time", "3");
  lam_test_add_block(project, "block", (LamVec3){40, 40, 2}, 30, 30);
  lam_test_add_block(project, "pin", (LamVec3){8, 8, 30}, 100, 150);
  lam_test_add_block(project, "pin", (LamVec3){8, 8, 30}, 200, 150);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  guint groups[3];
  g_assert_cmpuint(lam_sharing_groups(lam_test_plate(plan)->parts, 3, plan->settings, groups), ==,
                   2);
  g_assert_cmpuint(groups[2], ==, 1);
}

static void test_pause_is_above_everything(void) {
  static const char *const strategies[] = {"layers", "bands", "auto", "objects"};
  for (guint i = 0; i < G_N_ELEMENTS(strategies); i++) {
    g_autoptr(LamProject) project = two_blocks(strategies[i], tower, tower, far);
    lam_test_set(project, "pause_heights", "12.1, 90");
    lam_test_set(project, "pause_script", "G1 X5 Y5 F6000\nM601");
    g_autoptr(LamPlan) plan = lam_test_plan(project);
    lam_test_assert_safe(plan);

    g_autoptr(GArray) moves = lam_test_moves(plan, -1);
    double tops[2] = {0, 0};
    int pauses = 0;
    LAM_TEST_EACH_MOVE(move, moves) {
      if (move->after_pause) {
        pauses++;
        g_assert_cmpfloat(move->from.z, >, MAX(tops[0], tops[1]));
        g_assert_true(i == 3 ? tops[0] == 12 || tops[1] == 12 : tops[0] == 12 && tops[1] == 12);
      }
      if (move->prints && move->part >= 0)
        tops[move->part] = move->to.z;
    }
    g_assert_cmpint(pauses, ==, i == 3 ? 2 : 1);
  }
}

static void test_cancelled_part_leaves_others_primed(void) {
  g_autoptr(LamProject) project = two_blocks("bands", tower, tower, near);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(GArray) whole = lam_test_moves(plan, -1);
  g_autoptr(GArray) without_first = lam_test_moves(plan, 0);

  g_autoptr(GArray) expected = g_array_new(FALSE, FALSE, sizeof(LamTestMove));
  LAM_TEST_EACH_MOVE(move, whole) {
    if (move->prints && move->part == 1)
      g_array_append_vals(expected, move, 1);
  }
  double retracted = 0;
  guint count = 0;
  LAM_TEST_EACH_MOVE(move, without_first) {
    retracted -= move->prints ? 0 : move->filament;
    if (!move->prints || move->part != 1)
      continue;
    const LamTestMove *same = &g_array_index(expected, LamTestMove, count++);
    g_assert_cmpfloat(fabs(retracted), <, 1e-3);
    g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(move->from, same->from)), ==, 0);
    g_assert_cmpfloat(move->speed, ==, same->speed);
  }
  g_assert_cmpuint(count, ==, expected->len);
}

static void test_part_as_tall_as_the_machine(void) {
  g_autoptr(LamProject) project = two_blocks("auto", tower, tower, far);
  lam_test_set(project, "max_height", "30");
  lam_test_set(project, "retract_lift", "0.6");
  g_assert_cmpuint(count_transitions(project), ==, 1);
}

static void test_probe_follows_a_drag(void) {
  g_autoptr(LamProject) project = two_blocks("auto", tower, tower, far);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamProbe) probe = lam_probe_new(plan, lam_test_plate(plan), 2);
  const struct {
    double x;
    int kind;
  } cases[] = {
      {160, -1}, {80, LAM_CONFLICT_HEAD}, {65, LAM_CONFLICT_OVERLAP}, {248, LAM_CONFLICT_OFF_BED}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GArray) found = lam_probe_conflicts(probe, (LamPlacement){{cases[i].x, 40}});
    g_assert_cmpint(found->len ? (int)g_array_index(found, LamConflict, 0).kind : -1, ==,
                    cases[i].kind);
  }

  /* The beam is behind the nozzle, so its keep-out lies in front of the part. */
  const LamPlacedPart *part = &lam_test_plate(plan)->parts[0];
  g_autoptr(LamHull) zone =
      lam_keep_out(part->sliced, part->placement, &plan->head.pieces[3], plan->settings);
  g_assert_cmpfloat_with_epsilon(lam_hull_bounds(zone).min.y, 35 - 35 - 1, 1e-6);
  g_assert_cmpfloat_with_epsilon(lam_hull_bounds(zone).max.y, 45 - 23 + 1, 1e-6);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/schedule/layers-never-go-down", test_layers_never_go_down);
  g_test_add_func("/schedule/close-parts-leapfrog", test_close_parts_leapfrog_under_the_shroud);
  g_test_add_func("/schedule/band-height-limits-the-lead", test_band_height_limits_the_lead);
  g_test_add_func("/schedule/beam-is-a-strip", test_beam_is_a_strip_not_a_ceiling);
  g_test_add_func("/schedule/front-row-goes-first", test_front_row_goes_first);
  g_test_add_func("/schedule/short-goes-first", test_short_goes_first_with_a_warning);
  g_test_add_func("/schedule/impossible-objects", test_impossible_objects_names_parts_and_piece);
  g_test_add_func("/schedule/beam-along-y", test_beam_along_y);
  g_test_add_func("/schedule/probe-decides-the-order", test_probe_decides_the_order);
  g_test_add_func("/schedule/part-in-between", test_transition_clears_a_part_in_between);
  g_test_add_func("/schedule/end-script-starts-high", test_end_script_starts_above_the_tallest);
  g_test_add_func("/schedule/no-risk-for-a-trifle", test_no_risk_for_a_trifle);
  g_test_add_func("/schedule/no-cold-joints", test_no_cold_joints);
  g_test_add_func("/schedule/late-start", test_late_start_waits_and_is_primed);
  g_test_add_func("/schedule/own-layer-time", test_each_part_gets_its_own_layer_time);
  g_test_add_func("/schedule/auto-shares-layers", test_auto_lets_small_parts_share_layers);
  g_test_add_func("/schedule/only-small-parts-are-grouped", test_only_small_parts_are_grouped);
  g_test_add_func("/schedule/pause-is-above-everything", test_pause_is_above_everything);
  g_test_add_func("/schedule/cancelled-part", test_cancelled_part_leaves_others_primed);
  g_test_add_func("/schedule/as-tall-as-the-machine", test_part_as_tall_as_the_machine);
  g_test_add_func("/schedule/conflicts-follow-a-drag", test_probe_follows_a_drag);
  return g_test_run();
}
