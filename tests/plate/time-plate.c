/* For the benchmark: time-plate MACHINE SETTINGS MESH[@FILAMENT]... prints the seconds to arrange
 * and plan parts that are already sliced, and the median to plan again after a nudge. Then come the
 * processor's seconds for a nudge, and to place a copy of the first part while the others stay. */
#include "formats/lam-model-file.h"
#include "job/lam-planner.h"
#include "machine/lam-profile-store.h"

#include <stdlib.h>
#include <time.h>

enum { NUDGES = 9 };

static int compare_seconds(const void *first, const void *second) {
  const double *a = first, *b = second;
  return (*a > *b) - (*a < *b);
}

static void add_part(LamProject *project, const char *argument) {
  g_auto(GStrv) words = g_strsplit(argument, "@", 2);
  g_autoptr(GPtrArray) models = lam_model_file_read(words[0], NULL, NULL);
  const LamModel *model = models->pdata[0];
  LamPart *part = lam_part_new(model->name, words[0], model->mesh);
  part->filament = words[1] ? (guint)g_ascii_strtoull(words[1], NULL, 10) : 1;
  lam_project_add(project, part, NULL);
}

static double processor_seconds(void) {
  return (double)clock() / CLOCKS_PER_SEC;
}

static double seconds_to_add(LamPlanner *planner, LamProject *project) {
  LamPart *copy = lam_part_copy(lam_project_part(project, 0));
  for (guint i = 0; i < project->parts->len; i++)
    lam_project_part(project, i)->pinned = TRUE;
  lam_project_add(project, copy, NULL);
  g_autoptr(GError) error = NULL;
  double began = processor_seconds();
  lam_planner_arrange(planner, project, NULL, NULL, NULL, &error);
  g_assert_no_error(error);
  return processor_seconds() - began;
}

static double seconds_to_plan(LamPlanner *planner, LamProject *project, gboolean arranges) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GTimer) timer = g_timer_new();
  if (arranges)
    lam_planner_arrange(planner, project, NULL, NULL, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(LamPlan) plan = lam_planner_plan(planner, project, NULL, NULL);
  lam_plan_check(plan, &error);
  g_assert_no_error(error);
  return g_timer_elapsed(timer, NULL);
}

int main(int argc, char **argv) {
  g_assert_cmpint(argc, >, 3);
  g_autoptr(LamProfile) machine = lam_profile_load(LAM_SCOPE_MACHINE, argv[1], NULL);
  g_autoptr(LamProfile) material = lam_profile_load(LAM_SCOPE_MATERIAL, "pla", NULL);
  g_autoptr(LamProfile) settings = lam_profile_load(LAM_SCOPE_PRINT, argv[2], NULL);
  g_autoptr(LamProject) project = lam_project_new(machine, material);
  lam_project_set_profile(project, settings);
  for (int i = 3; i < argc; i++)
    add_part(project, argv[i]);

  g_autoptr(LamPlanner) planner = lam_planner_new();
  lam_plan_unref(lam_planner_plan(planner, project, NULL, NULL));
  double arranging = seconds_to_plan(planner, project, TRUE), nudges[NUDGES];
  double began = processor_seconds();
  for (int i = 0; i < NUDGES; i++) {
    lam_project_part(project, 0)->placement.position.x += i % 2 ? -0.5 : 0.5;
    nudges[i] = seconds_to_plan(planner, project, FALSE);
  }
  double nudging = (processor_seconds() - began) / NUDGES;
  qsort(nudges, NUDGES, sizeof *nudges, compare_seconds);
  lam_project_part(project, 0)->placement.position.x -= 0.5;
  g_print("%f %f %f %f\n", arranging, nudges[NUDGES / 2], nudging,
          seconds_to_add(planner, project));
  return 0;
}
