#include "document/lam-edits.h"
#include "document/lam-example.h"
#include "document/lam-planning.h"
#include "lam-test-edits.h"
#include "lam-test-mesh.h"
#include "lam-test.h"

static LamEditor *editor_with_boxes(guint count) {
  LamEditor *editor = lam_editor_new();
  g_autoptr(LamMesh) mesh = lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 2});
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(parts, lam_part_new("box", "box.stl", mesh));
  g_assert_true(lam_edit_add_parts(editor, parts, NULL));
  return editor;
}

static const LamPart *part_of(LamEditor *editor, guint id) {
  return lam_project_find(lam_editor_get_project(editor), id);
}

static void place(LamEditor *editor, double x, const char *run) {
  if (!lam_editor_is_selected(editor, 1))
    lam_editor_select(editor, 1);
  lam_edit_place_selected(editor, (LamPlacement){{x, 50}}, run);
}

static const LamPlan *await_plan(LamPlanning *planning) {
  while (!lam_planning_get_plan(planning))
    g_main_context_iteration(NULL, TRUE);
  return lam_planning_get_plan(planning);
}

static void test_runs_merge(void) {
  g_autoptr(LamEditor) editor = editor_with_boxes(1);
  place(editor, 20, "nudge");
  place(editor, 21, "nudge");
  lam_editor_end_run(editor);
  place(editor, 30, "nudge");
  lam_editor_undo(editor);
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 21);
  lam_editor_undo(editor);
  g_assert_false(part_of(editor, 1)->pinned);
  lam_editor_redo(editor);
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 21);

  place(editor, 40, "drag");
  g_assert_false(lam_editor_can_redo(editor));
  lam_editor_abandon_run(editor, "drag");
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 21);
  g_assert_false(lam_editor_can_redo(editor));
}

static void test_selection_follows(void) {
  g_autoptr(LamEditor) editor = editor_with_boxes(2);
  lam_editor_select(editor, 2);
  lam_test_move_to_plate(editor, 2, 1);
  g_assert_cmpuint(lam_editor_get_plate(editor), ==, 1);
  lam_test_remove(editor, 2);
  g_assert_null(lam_editor_get_selected(editor));
  g_assert_cmpuint(lam_editor_get_plate(editor), ==, 0);
  lam_editor_undo(editor);
  g_assert_true(lam_editor_get_selected(editor) == part_of(editor, 2));
  g_assert_cmpuint(lam_editor_get_plate(editor), ==, 1);
}

static void test_settings(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  g_assert_false(lam_edit_setting(editor, "layer_height", "-1", NULL));
  g_assert_true(lam_edit_setting(editor, "bed_width", "250", NULL));
  g_assert_false(lam_editor_can_undo(editor));
  g_assert_true(lam_edit_setting(editor, "bed_width", "240", NULL));
  g_assert_cmpstr(lam_overrides_get(lam_editor_get_project(editor)->overrides, "bed_width"), ==,
                  "240");
  lam_edit_profile(editor, lam_editor_get_project(editor)->machine);
  g_assert_true(lam_overrides_is_empty(lam_editor_get_project(editor)->overrides));
}

static void test_arranging_keeps_pins(void) {
  g_autoptr(LamEditor) editor = editor_with_boxes(3);
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  place(editor, 20, NULL);
  g_assert_true(lam_plan_check(await_plan(planning), NULL));
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 20);
  g_assert_cmpfloat(part_of(editor, 2)->placement.position.x, <, 90);
  while (!lam_planning_get_comparison(planning))
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpuint(
      lam_planning_get_comparison(planning)->outcomes[LAM_STRATEGY_LAYERS].estimate.transitions, >,
      10);

  g_assert_true(lam_edit_setting(editor, "strategy", "objects", NULL));
  g_assert_cmpint(lam_planning_get_state(planning), ==, LAM_PLANNING_ARRANGING);
  g_assert_null(lam_planning_get_comparison(planning));
}

static void test_arranging_only_pins(void) {
  g_autoptr(LamEditor) editor = editor_with_boxes(1);
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  place(editor, 20, NULL);
  g_assert_true(lam_plan_check(await_plan(planning), NULL));
  g_assert_true(lam_test_duplicate(editor, 1, NULL));
  g_assert_true(lam_plan_check(await_plan(planning), NULL));
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 20);
}

static void await_work(LamPlanning *planning) {
  while (!lam_worker_get_data(lam_planning_get_worker(planning)))
    g_main_context_iteration(NULL, TRUE);
}

static void test_no_stale_plan(void) {
  g_autoptr(LamEditor) editor = editor_with_boxes(1);
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  await_plan(planning);
  place(editor, 30, NULL);
  g_assert_null(lam_planning_get_plan(planning));
  await_work(planning);
  place(editor, 60, NULL);
  const LamPlate *plate = await_plan(planning)->plates->pdata[0];
  g_assert_cmpfloat(plate->parts[0].placement.position.x, ==, 60);
}

static void test_stop_and_resume(void) {
  g_autoptr(LamEditor) editor = editor_with_boxes(2);
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  await_work(planning);
  lam_worker_stop(lam_planning_get_worker(planning));
  g_assert_cmpint(lam_planning_get_state(planning), ==, LAM_PLANNING_STOPPED);
  g_assert_null(lam_planning_get_plan(planning));
  lam_planning_resume(planning);
  g_assert_true(lam_plan_check(await_plan(planning), NULL));
}

static void test_example_prints(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  g_autoptr(GPtrArray) parts = lam_example_parts();
  g_assert_true(lam_edit_add_example(editor, NULL));
  const LamPlan *plan = await_plan(planning);
  g_assert_true(lam_plan_check(plan, NULL));
  g_assert_cmpuint(plan->plates->len, ==, 1);
  g_assert_cmpuint(lam_plan_find_plate(plan, 0)->program->estimate.filament_changes, ==, 2);
  for (guint i = 0; i < parts->len; i++)
    g_assert_cmpfloat(lam_mesh_volume(((LamPart *)parts->pdata[i])->mesh), >, 1000);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/document/runs-merge", test_runs_merge);
  g_test_add_func("/document/selection-follows", test_selection_follows);
  g_test_add_func("/document/settings", test_settings);
  g_test_add_func("/planning/arranging-keeps-pins", test_arranging_keeps_pins);
  g_test_add_func("/planning/arranging-only-pins", test_arranging_only_pins);
  g_test_add_func("/planning/no-stale-plan", test_no_stale_plan);
  g_test_add_func("/planning/stop-and-resume", test_stop_and_resume);
  g_test_add_func("/planning/example-prints", test_example_prints);
  return g_test_run();
}
