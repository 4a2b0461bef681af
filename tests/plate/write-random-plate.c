/* For the benchmark: write-random-plate SETTINGS SEED OUT.gcode [colours|full], which prints the
 * machine's id. It writes nothing for a hand-made layout that cannot be printed one by one, or that
 * has no room for a tower. */
#include "job/lam-export.h"
#include "lam-random-plate.h"
#include "lam-test-project.h"
#include "machine/lam-profile-store.h"

int main(int argc, char **argv) {
  g_assert_cmpint(argc, >=, 4);
  g_autoptr(GError) error = NULL;
  g_autoptr(LamProfile) settings = lam_profile_load(LAM_SCOPE_PRINT, argv[1], &error);
  g_assert_no_error(error);
  gboolean by_hand = FALSE;
  g_autoptr(LamProject) project = (argc == 4                      ? lam_random_plate
                                   : g_str_equal(argv[4], "full") ? lam_random_full_plate
                                                                  : lam_random_colour_plate)(
      settings, (guint)g_ascii_strtoull(argv[2], NULL, 10), &by_hand);
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  if (!lam_plan_export(plan, argv[3], NULL, &error) &&
      !(by_hand && (strstr(error->message, "cannot be printed one by one") ||
                    strstr(error->message, "no room for a purge tower"))))
    g_assert_no_error(error);
  g_print("%s\n", project->machine->id);
  return 0;
}
