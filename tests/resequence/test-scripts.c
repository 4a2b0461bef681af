/* The file's own start and end. */
#include "test-resequence.h"

#define HEAT "M190 S60\nM109 S215\n"

static void test_start_is_kept(void) {
  static const char start[] = "M862.3 P \"MK4\"\n" HEAT "G28\nM83\nG1 X-10 Y2 Z0.3 F3000\n"
                              "G1 X40 E9 ; purge\nG1 Z-0.5\nG1 X20\nG1 Z1\n";
  g_autoptr(LamProject) project = project_of(&(LamForeign){.start = start});
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *output = lam_test_gcode(plan);
  g_autofree char *problems = problems_of(plan);
  lam_assert_contains(output, start);
  lam_assert_contains(problems, "line 8: The file's own script goes outside");
}

static void test_probed_area(void) {
  /* The tower's lines span 90 to 110, and its beads 0.25 mm more. It moves by 30 and -20. */
  static const char *const cases[][2] = {
      {"M555 X88 Y88 W24 H24", "M555 X117.75 Y67.75 W24.5 H24.5"},
      {"G29 A X90 Y90 I20 J20", "G29 A X119.75 Y69.75 I20.5 J20.5"},
      {"G29 L85 R115 F85 B115", "G29 L114.75 R145.25 F64.75 B95.25"},
      {"BED_MESH_CALIBRATE mesh_min=85,85 mesh_max=115,115",
       "BED_MESH_CALIBRATE mesh_min=114.75,64.75 mesh_max=145.25,95.25"},
      {"PRINT_START SIZE=90_90_110_110 BED=60",
       "PRINT_START SIZE=119.75_69.75_140.25_90.25 BED=60"},
      {"G29 L10 R240 F10 B200", "G29 L10 R240 F10 B200"},
      {"G29 P9 X10 Y-4 W32 H4", "G29 P9 X10 Y-4 W32 H4"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *start = g_strdup_printf("G28\n%s\n" HEAT, cases[i][0]);
    g_autoptr(LamProject) project = project_of(&(LamForeign){
        {{100, 100, 20, 3}}, .start = start, .settings = "; nozzle_diameter = 0.5\n"});
    LamVec2 *position = &lam_project_part(project, 0)->placement.position;
    *position = lam_vec2_add(*position, (LamVec2){30, -20});
    g_autofree char *output = gcode_of(project);
    lam_assert_contains(output, cases[i][1]);
  }
}

static void test_macro_may_not_heat(void) {
  g_autoptr(LamProject) project =
      project_of(&(LamForeign){.start = "PRINT_START EXTRUDER=215\n", .end = "PRINT_END\n"});
  g_autofree char *output = gcode_of(project);
  g_assert_cmpuint(line_of(output, "M109 S215"), <, line_of(output, ";LAYER_CHANGE"));
  g_assert_cmpuint(line_of(output, "M104 S0"), >, line_of(output, "PRINT_END"));
  g_assert_cmpuint(line_of(output, "M140 S0"), >, line_of(output, "PRINT_END"));
}

static void test_end_is_made_safe(void) {
  LamForeign file = {.absolute_e = TRUE,
                     .end = "M104 S0\nG1 Z3 F600\nG1 X10 Y100\nG91\nG1 X-50 Z-2 E-1\nG1 Z500\nG90\n"
                            "G28\nM84\n"};
  g_autoptr(LamProject) project = project_of(&file);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *output = lam_test_gcode(plan);
  const char *end = g_strrstr(output, "M486 S-1");
  lam_assert_contains(end, "G1 Z12.2 F600\nG1 X10 Y100\nG91\nG1 X-10 Z0 E-1\nG1 Z207.8\nG90\n"
                           "G28 X0 Y0\nM84\n");
  g_autofree char *problems = problems_of(plan);
  lam_assert_contains(problems, "no longer homes Z");
}

/* In absolute E, a script's retraction is told by where the file had got to. */
static void test_end_counts_filament(void) {
  LamForeign file = {.absolute_e = TRUE};
  g_autofree char *plain = lam_foreign_gcode(&file);
  double last = g_ascii_strtod(g_strrstr(plain, "G1 E") + strlen("G1 E"), NULL);
  g_autofree char *end = g_strdup_printf("M104 S0\nG1 E%.5f\n", last - 3);
  file.end = end;
  g_autoptr(LamProject) project = project_of(&file);
  g_autofree char *output = gcode_of(project);
  g_autoptr(GArray) log = lam_machine_log(output);
  g_assert_cmpfloat_with_epsilon(g_array_index(log, LamLogged, log->len - 1).filament, -3, 1e-6);
}

static void test_unsafe_starts(void) {
  static const char *const cases[][2] = {
      {HEAT, "never homes"},
      {"G28\nM190 S60\nM109 S400\n", "heats past the machine's limits"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(LamProject) project = project_of(&(LamForeign){.start = cases[i][0]});
    g_autoptr(LamPlan) plan = lam_test_try_plan(project);
    g_autoptr(GError) error = NULL;
    g_assert_false(lam_plan_check(plan, &error));
    lam_assert_contains(error->message, cases[i][1]);
    g_assert_true(lam_test_plate(plan)->as_read);
  }
}

void add_script_tests(void) {
  g_test_add_func("/resequence/scripts/start-is-kept", test_start_is_kept);
  g_test_add_func("/resequence/scripts/probed-area", test_probed_area);
  g_test_add_func("/resequence/scripts/macro-may-not-heat", test_macro_may_not_heat);
  g_test_add_func("/resequence/scripts/end-is-made-safe", test_end_is_made_safe);
  g_test_add_func("/resequence/scripts/end-counts-filament", test_end_counts_filament);
  g_test_add_func("/resequence/scripts/unsafe-starts", test_unsafe_starts);
}
