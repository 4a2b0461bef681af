#include "lam-test-project.h"

#include "lam-test.h"
#include "machine/lam-profile-store.h"

LamProject *lam_test_project(const char *machine) {
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "bench", "reference.xml", NULL);
  g_autoptr(LamProfile) printer = lam_profile_load(LAM_SCOPE_MACHINE, machine, NULL);
  g_autoptr(LamProfile) material = lam_profile_load(LAM_SCOPE_MATERIAL, "pla", NULL);
  g_autoptr(LamProfile) reference = lam_profile_load(LAM_SCOPE_PRINT, path, NULL);
  g_assert_nonnull(printer);
  g_assert_nonnull(reference);
  LamProject *project = lam_project_new(printer, material);
  lam_project_set_profile(project, reference);
  return project;
}

void lam_test_set(LamProject *project, const char *key, const char *value) {
  g_autoptr(GError) error = NULL;
  lam_overrides_set(project->overrides, key, value, &error);
  g_assert_no_error(error);
}

LamPart *lam_test_add(LamProject *project, const char *name, LamMesh *mesh, double x, double y) {
  LamPart *part = lam_part_new(name, name, mesh);
  lam_mesh_unref(mesh);
  part->placement.position = (LamVec2){x, y};
  g_assert_true(lam_project_add(project, part, NULL));
  return part;
}

void lam_test_arrange(LamProject *project) {
  g_autoptr(LamPlanner) planner = lam_planner_new();
  g_autoptr(GError) error = NULL;
  lam_planner_arrange(planner, project, NULL, NULL, NULL, &error);
  g_assert_no_error(error);
}

LamPlan *lam_test_try_plan(const LamProject *project) {
  g_autoptr(LamPlanner) planner = lam_planner_new();
  LamPlan *plan = lam_planner_plan(planner, project, NULL, NULL);
  g_assert_nonnull(plan);
  return plan;
}

LamPlan *lam_test_plan(const LamProject *project) {
  LamPlan *plan = lam_test_try_plan(project);
  g_autoptr(GError) error = NULL;
  lam_plan_check(plan, &error);
  g_assert_no_error(error);
  return plan;
}

char *lam_test_gcode(const LamPlan *plan) {
  g_autoptr(GError) error = NULL;
  lam_plan_export(plan, lam_test_path("plan.gcode"), NULL, &error);
  g_assert_no_error(error);
  return lam_test_read(lam_test_path("plan.gcode"));
}
