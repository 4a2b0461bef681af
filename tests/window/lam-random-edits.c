#include "test-widgets.h"

#include "document/lam-edits.h"
#include "lam-test-edits.h"

enum { MOST_PARTS = 4 };

#define ANY_OF(random, choices) ((choices)[g_rand_int_range(random, 0, G_N_ELEMENTS(choices))])

/* Actions with their parameters; one that is named twice is twice as likely. */
static const char *const actions[][2] = {
    {"undo"},
    {"undo"},
    {"undo"},
    {"redo"},
    {"redo"},
    {"cancel"},
    {"cancel"},
    {"cancel"},
    {"resume"},
    {"delete"},
    {"arrange-all"},
    {"split"},
    {"mirror", "'x'"},
    {"page", "'arrange'"},
    {"page", "'carve'"},
    {"page", "'preview'"},
    {"show-outline"},
    {"machine", "'ender3'"},
    {"machine", "'prusa-mk4'"},
    {"material", "'petg'"},
    {"quality", "'draft'"},
    {"set", "('wall_count', '1')"},
    {"set", "('infill_density', '40')"},
    {"set", "('nozzle_temperature', '222')"},
    {"set", "('strategy', 'layers')"},
    {"set", "('strategy', 'objects')"},
    {"set-part", "('brim_width', '2')"},
    {"set-part", "('wall_count', '3')"},
};

static void act(LamWindow *window, GRand *random) {
  const char *const *action = ANY_OF(random, actions);
  if (g_action_group_get_action_enabled(G_ACTION_GROUP(window), action[0]))
    lam_test_activate(window, action[0], action[1]);
}

static void edit_a_part(LamWindow *window, GRand *random) {
  LamEditor *editor = lam_window_get_editor(window);
  const LamProject *project = lam_test_project(window);
  guint count = project->parts->len;
  guint id = lam_project_part(project, g_rand_int_range(random, 0, (int)count))->id;
  double x = g_rand_double_range(random, 0, 200), y = g_rand_double_range(random, 0, 200);
  lam_editor_select(editor, id);
  switch (g_rand_int_range(random, 0, count < MOST_PARTS ? 5 : 3)) {
  case 0:
    lam_test_place(editor, id, (LamPlacement){{x, y}, x}, NULL);
    break;
  case 1:
    lam_edit_stand(editor, id, (LamVec2){x < y ? 90 : 0, 0}, NULL);
    break;
  case 2:
    lam_test_move_to_plate(editor, id, x < y);
    break;
  default:
    lam_test_activate(window, "duplicate", NULL);
  }
}

/* Its problems, and the G-code of each plate without the line that has the date. */
static char *describe(const LamPlan *plan) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < plan->problems->len; i++)
    g_string_append(text, g_array_index(plan->problems, LamProblem, i).message);
  if (lam_plan_check(plan, NULL)) {
    g_assert_true(lam_plan_export(plan, lam_test_path("random.gcode"), NULL, NULL));
    g_auto(GStrv) paths = lam_plan_export_paths(plan, lam_test_path("random.gcode"));
    for (guint i = 0; paths[i]; i++) {
      g_autofree char *gcode = lam_test_read(paths[i]);
      g_string_append(text, strchr(gcode, '\n'));
    }
  }
  return g_string_free(text, FALSE);
}

static gboolean is_at_rest(LamWindow *window) {
  LamPlanningState state = lam_planning_get_state(lam_window_get_planning(window));
  return state != LAM_PLANNING_ARRANGING && state != LAM_PLANNING_PLANNING;
}

static void assert_plan_is_fresh(LamWindow *window) {
  const LamPlan *plan = lam_planning_get_plan(lam_window_get_planning(window));
  if (!plan)
    return;
  g_autoptr(LamPlanner) planner = lam_planner_new();
  g_autoptr(LamPlan) fresh = lam_planner_plan(planner, lam_test_project(window), NULL, NULL);
  g_autofree char *shown = describe(plan), *wanted = describe(fresh);
  g_assert_true(g_str_equal(shown, wanted));
}

static void add_first_part(LamWindow *window) {
  LamMesh *pair = lam_test_join(lam_test_box((LamVec3){0, 0, 0}, (LamVec3){6, 4, 2}),
                                lam_test_box((LamVec3){8, 0, 0}, (LamVec3){12, 4, 2}));
  lam_test_activate_with_path(window, "add-files", lam_test_write_stl("random.stl", pair));
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len > 0 ||
                     lam_test_status_has(window, "busy", "false"));
}

void lam_test_edit_at_random(LamWindow *window, guint32 seed, guint count) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  for (guint i = 0; i < count; i++) {
    if (lam_test_project(window)->parts->len == 0)
      add_first_part(window);
    else if (g_rand_int_range(random, 0, 3) == 0)
      edit_a_part(window, random);
    else
      act(window, random);

    /* The next edit comes at once, or when work has begun, or when it has ended. */
    int patience = g_rand_int_range(random, 0, 6);
    if (patience >= 3)
      LAM_TEST_RUN_UNTIL(is_at_rest(window) || lam_test_status_has(window, "busy", "true"));
    if (patience == 5)
      LAM_TEST_RUN_UNTIL(is_at_rest(window));
    assert_plan_is_fresh(window);
  }
  if (lam_test_project(window)->parts->len == 0)
    add_first_part(window);
  lam_test_activate(window, "resume", NULL);
  lam_test_await_plan(window);
  assert_plan_is_fresh(window);
}
