/* What Preview and the strip make of welded and carved plates. It needs no display. */
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"
#include "machine/lam-profile-store.h"
#include "preview/lam-weld-overlay.h"
#include "widgets/lam-figures.h"

static LamPlan *weld_ring(const char *key, const char *value) {
  g_autoptr(LamProject) project = lam_test_project("linuxcnc-weld");
  lam_test_set(project, key, value);
  lam_test_add(project, "ring", lam_test_tube(10, 30, 3.9, 48), 100, 100);
  return lam_test_plan(project);
}

static void test_weld_figures_and_layers(void) {
  g_autoptr(LamPlan) plan = weld_ring("weld_cooling_dwell", "60");
  const LamPlate *plate = lam_test_plate(plan);
  g_autofree char *figures = lam_plate_describe(plate);
  g_assert_true(g_regex_match_simple(
      "^3 arc starts · \\d+ turns? · [\\d.]+ m of wire · [\\d.]+ cm³ to machine away$", figures, 0,
      0));
  g_autoptr(LamBeads) beads = lam_beads_new_for_plate(plate);
  g_assert_cmpuint(beads->layers->heights->len, ==, 3);
  g_assert_cmpint(g_array_index(beads->layers->heights, gint32, 2), ==, 3900);
}

static void test_torch_stands_while_cooling(void) {
  g_autoptr(LamPlan) plan = weld_ring("weld_cooling_dwell", "60");
  const LamWeldProgram *weld = lam_test_plate(plan)->weld;
  guint move = 1;
  while (lam_program_dwell_before(weld->program, move) < 60)
    move++;
  LamVec3 torch, from = lam_position_mm(lam_program_from(weld->program, move));
  lam_program_locate(weld->program, lam_weld_drawn_time(weld, weld->program->ends_s[move - 1] + 55),
                     &torch);
  g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(torch, from)), <, 1e-3);
}

static void test_sheets(void) {
  g_autoptr(LamPlan) zigzag = weld_ring("weld_pattern", "zigzag");
  g_autoptr(LamWeldSheet) pieces =
      lam_weld_sheet_new(lam_test_plate(zigzag)->weld, 1, LAM_WELD_SHOW_PIECES);
  g_assert_cmpuint(pieces->pieces, >=, 2);
  g_assert_cmpuint(pieces->unsplit, ==, 0);
  g_autoptr(LamWeldSheet) map =
      lam_weld_sheet_new(lam_test_plate(zigzag)->weld, 1, LAM_WELD_SHOW_MAP);
  g_assert_cmpuint(map->faces->len, >, 0);
  g_assert_cmpfloat(map->void_mm2, <, 0.01 * G_PI * (30 * 30 - 10 * 10));

  g_autoptr(LamPlan) contour = weld_ring("weld_pattern", "contour");
  g_autoptr(LamWeldSheet) whole =
      lam_weld_sheet_new(lam_test_plate(contour)->weld, 1, LAM_WELD_SHOW_PIECES);
  g_assert_cmpuint(whole->pieces, ==, 0);
  g_assert_cmpuint(whole->unsplit, ==, 1);
}

static void test_height_sheet(void) {
  g_autoptr(LamPlan) level = weld_ring("weld_level", "true");
  g_autoptr(LamWeldSheet) flat =
      lam_weld_sheet_new(lam_test_plate(level)->weld, 2, LAM_WELD_SHOW_HEIGHTS);
  g_assert_cmpuint(flat->faces->len, >, 0);
  g_assert_cmpfloat(flat->highest - flat->lowest, <, 1);
  g_autoptr(LamPlan) steady = weld_ring("weld_level", "false");
  g_autoptr(LamWeldSheet) uneven =
      lam_weld_sheet_new(lam_test_plate(steady)->weld, 2, LAM_WELD_SHOW_HEIGHTS);
  g_assert_cmpfloat(uneven->highest, >, 2 * flat->highest);
}

enum { TOP = 3 };

static LamPlan *carve_block(const char *machine, const char *mill) {
  g_autoptr(LamProject) project = lam_test_project(machine);
  project->mill = mill ? lam_profile_load(LAM_SCOPE_MACHINE, mill, NULL) : NULL;
  lam_test_set(project, "brim_width", "3");
  LamPart *part = lam_test_add(project, "block",
                               lam_test_box((LamVec3){0, 0, 0}, (LamVec3){20, 20, TOP}), 200, 100);
  LamCarving *carving = lam_carving_new("L", NULL, "L", (LamVec3){10, 10, TOP});
  lam_overrides_set(carving->overrides, "carve_width", "6", NULL);
  g_ptr_array_add(part->carvings, carving);
  lam_test_arrange(project);
  return lam_test_plan(project);
}

static void assert_carved(const char *machine, const char *mill, const char *pattern) {
  g_autoptr(LamPlan) plan = carve_block(machine, mill);
  const LamPlate *plate = lam_test_plate(plan);
  g_autofree char *figures = lam_plate_describe(plate);
  g_test_message("%s", figures);
  g_assert_true(g_regex_match_simple(pattern, figures, 0, 0));

  g_autoptr(LamBeads) beads = lam_beads_new_for_plate(plate);
  g_assert_cmpuint(beads->part_ids->len, ==, 1);
  const LamProgram *shown = beads->program;
  g_assert_cmpfloat_with_epsilon(
      shown->ends_s[shown->n_moves - 1],
      plate->program->estimate.total_s + (mill ? plate->mill_program->estimate.total_s : 0), 0.01);
  const GArray *cuts = beads->sets[LAM_BEADS_CUT];
  g_assert_cmpuint(cuts->len, >, 4);
  for (guint i = 0; i < cuts->len; i++)
    g_assert_cmpfloat_with_epsilon(g_array_index(cuts, LamDrawnBead, i).to[2], TOP, 0.01);
}

static void test_carving(void) {
  assert_carved("grbl-3axis", NULL, "^\\d+ mm of cuts$");
  assert_carved("hybrid-gantry", NULL,
                "of filament · .+ of the time is carving · \\d+ mm of cuts$");
  assert_carved("prusa-mk4", "grbl-3axis", "of filament · then .+ on the mill · \\d+ mm of cuts$");
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/preview/weld-figures-and-layers", test_weld_figures_and_layers);
  g_test_add_func("/preview/torch-stands-while-cooling", test_torch_stands_while_cooling);
  g_test_add_func("/preview/sheets", test_sheets);
  g_test_add_func("/preview/height-sheet", test_height_sheet);
  g_test_add_func("/preview/carving", test_carving);
  return g_test_run();
}
