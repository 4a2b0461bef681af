#include "formats/lam-project-file.h"
#include "job/lam-file-filaments.h"
#include "lam-random-plate.h"
#include "lam-test-plate.h"
#include "machine/lam-machine.h"
#include "machine/lam-profile-store.h"
#include "model/lam-project-filaments.h"
#include "program/lam-swaps.h"

/* The filament that is loaded at each line of @text, from 0. */
static GArray *filament_by_line(const char *text, guint first) {
  GArray *filaments = g_array_new(FALSE, FALSE, sizeof(guint));
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  guint loaded = first, announced = first;
  g_array_append_val(filaments, loaded);
  for (guint i = 0; lines[i]; i++) {
    if (g_str_has_prefix(lines[i], "; change to filament "))
      announced = (guint)g_ascii_strtoull(strrchr(lines[i], ' '), NULL, 10) - 1;
    else if (g_str_equal(lines[i], "M600") || g_str_equal(lines[i], "PAUSE"))
      loaded = announced;
    else if (*lines[i] == 'T' && g_ascii_isdigit(lines[i][1]))
      loaded = (guint)g_ascii_strtoull(lines[i] + 1, NULL, 10);
    g_array_append_val(filaments, loaded);
  }
  return filaments;
}

/* Each part has its own filaments alone, each change is above everything, and a tower takes the
 * whole purge before the next part. */
static void assert_changes_sound(const LamPlan *plan) {
  const LamPlate *plate = lam_test_plate(plan);
  const LamSettings *settings = plate->program->settings;
  g_autofree char *text = lam_test_gcode(plan);
  guint loaded = lam_program_first_filament(plate->program), changes = 0;
  g_autoptr(GArray) filaments = filament_by_line(text, loaded);
  g_autoptr(GArray) moves =
      lam_test_read_gcode(text, (LamVec2){settings->home_x, settings->home_y}, -1);
  double tallest = 0, owed = 0;
  LAM_TEST_EACH_MOVE(move, moves) {
    guint filament = g_array_index(filaments, guint, move->line);
    if (filament != loaded && tallest > 1e-3) {
      g_assert_cmpfloat(move->from.z, >, tallest + 1);
      owed = lam_changes_need_tower(settings) ? lam_purge_between(plan->filaments, loaded, filament)
                                              : 0;
      loaded = filament;
      changes++;
    }
    if (!move->prints || g_str_equal(move->type, "Custom"))
      continue;
    tallest = MAX(tallest, move->to.z);
    double volume = move->filament * lam_filament_area(settings);
    gboolean hides = settings->purge_into_infill && g_str_equal(move->type, "Internal infill");
    if (move->part < 0 || hides) {
      /* Loading only fills the nozzle, and is told by its thickness. */
      owed -= volume < lam_vec3_length(lam_vec3_sub(move->to, move->from)) ? volume : 0;
    } else {
      g_assert_cmpfloat(owed, <=, 0.01);
      g_assert_true(lam_placed_filaments(&plate->parts[move->part], 1) >> filament & 1);
    }
  }
  g_assert_cmpuint(changes, ==, plate->program->estimate.filament_changes);
}

static LamProject *two_blocks(const char *machine, double gap) {
  LamProject *project = lam_test_coarse_project(machine);
  lam_test_add_block(project, "a", (LamVec3){12, 12, 20}, 40, 60);
  lam_test_add_block(project, "b", (LamVec3){12, 12, 20}, 52 + gap, 60)->filament = 2;
  return project;
}

static const LamEstimate *estimate_of(const LamPlan *plan) {
  return &lam_test_plate(plan)->program->estimate;
}

static void test_bands_save_changes(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", 15);
  lam_test_set(project, "max_layer_wait", "60");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_changes_sound(plan);
  lam_test_assert_safe(plan);
  g_autoptr(LamComparison) comparison = lam_plan_compare(plan, lam_test_plate(plan), NULL, NULL);
  const LamEstimate *layers = &comparison->outcomes[LAM_STRATEGY_LAYERS].estimate;
  g_assert_cmpuint(layers->filament_changes, ==, 50);
  g_assert_cmpuint(estimate_of(plan)->filament_changes, <=, 10);
  g_assert_cmpuint(estimate_of(plan)->cold_joints, <=, layers->cold_joints);
  g_assert_cmpfloat(estimate_of(plan)->waste_g, <, layers->waste_g / 4);

  /* Here layer by layer keeps nearly every joint warm, and bands would not. */
  lam_test_set(project, "max_layer_wait", "120");
  g_autoptr(LamPlan) warm = lam_test_plan(project);
  g_assert_cmpuint(estimate_of(warm)->filament_changes, ==, layers->filament_changes);
  lam_assert_contains(lam_test_problem(warm, LAM_SEVERITY_WARNING), "of the 50 changes");

  lam_test_arrange(project);
  g_autoptr(LamPlan) arranged = lam_test_plan(project);
  g_assert_cmpuint(estimate_of(arranged)->filament_changes, ==, 1);
  g_assert_cmpfloat_with_epsilon(estimate_of(arranged)->waste_g, 0.25, 0.1);
}

/* Its layers are so slow that bands as tall as the head allows would go cold. */
static void test_thin_bands_stay_warm(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", 15);
  lam_test_set(project, "min_layer_time", "15");
  lam_test_set(project, "min_print_speed", "2");
  lam_test_set(project, "max_layer_wait", "240");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_changes_sound(plan);
  lam_test_assert_safe(plan);
  g_assert_cmpuint(estimate_of(plan)->filament_changes, <=, 20);
  g_assert_cmpuint(estimate_of(plan)->cold_joints, ==, 0);
  g_autoptr(LamComparison) comparison = lam_plan_compare(plan, lam_test_plate(plan), NULL, NULL);
  g_assert_cmpuint(comparison->outcomes[LAM_STRATEGY_BANDS].estimate.cold_joints, >, 0);
}

/* The commands, and each move of the filament by itself as "E length@mm/s". */
static char *describe_change(const char *text) {
  GString *steps = g_string_new(NULL);
  const char *first = strstr(text, "M220 B"), *last = strstr(first, "G92 E0");
  guint from = 1, to = 0;
  for (const char *at = text; at < last; at++)
    *(at < first ? &from : &to) += *at == '\n';
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_autoptr(GArray) moves = lam_test_read_gcode(text, (LamVec2){0, 0}, -1);
  const LamTestMove *move = &g_array_index(moves, LamTestMove, 0);
  for (guint line = from; line <= from + to; line++) {
    while (move->line < line)
      move++;
    double way = lam_vec3_length(lam_vec3_sub(move->to, move->from)), length = fabs(move->filament);
    if (move->line != line && *lines[line - 1] != ';' &&
        !g_regex_match_simple("^M(73|204)", lines[line - 1], 0, 0))
      g_string_append_printf(steps, "%s|", lines[line - 1]);
    else if (move->line == line && length > 0 &&
             (way == 0 || length / way > 0.2 || move->speed < 18))
      g_string_append_printf(steps, "E%.1f@%.1f|", move->filament,
                             way > 0 ? move->speed * length / way : move->speed);
  }
  return g_string_free(steps, FALSE);
}

static void test_mmu_change(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", 120);
  lam_test_set(project, "layer_height", "0.2");
  lam_test_set(project, "first_layer_height", "0.2");
  lam_test_set(project, "first_layer_nozzle_temperature", "220");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *text = lam_test_gcode(plan);
  g_autofree char *steps = describe_change(text);
  guint next = 1 - lam_program_first_filament(lam_test_plate(plan)->program);
  g_autofree char *expected = g_strdup_printf(
      "M220 B|M220 S100|G4 S0|M104 S200|G4 S0|M591 S0|G4 S1.5|E-15.0@100.0|E-28.0@100.0|E-8.0@50.0|"
      "E-4.0@30.0|M900 K0|E20.0@10.0|E-20.0@7.8|E50.0@29.0|E5.0@29.0|E-55.0@100.0|G4 S0|M104 S220|"
      "E20.0@5.7|E-20.0@3.5|E-29.0@33.3|G4 S0|T%u|M572 S0.036|G4 S0|M591 R|G4 S0|E6.4@50.0|"
      "E22.4@10.0|E3.2@1.0|M220 R|G4 S0|G92 E0|",
      next);
  g_assert_cmpstr(steps, ==, expected);
  lam_assert_contains(text, "; filament_type = PLA;PLA\n");
}

static void test_by_hand(void) {
  g_autoptr(LamProject) project = two_blocks("ender3", 15);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_changes_sound(plan);
  g_autofree char *text = lam_test_gcode(plan);
  g_assert_null(strstr(text, "Wipe tower"));
  g_assert_null(strstr(text, "\nT"));
  g_autoptr(GArray) swaps = lam_program_swaps(lam_test_plate(plan)->program);
  g_assert_cmpuint(swaps->len, ==, estimate_of(plan)->filament_changes);
  for (guint i = 1; i < swaps->len; i++) {
    const LamSwap *swap = &g_array_index(swaps, LamSwap, i);
    g_assert_cmpuint(swap->from, ==, swap[-1].to);
    g_assert_cmpfloat(swap->seconds, >, swap[-1].seconds + plan->settings->change_time);
  }
}

static void test_changer_script_and_keep_out(void) {
  g_autoptr(LamProject) project = two_blocks("voron-350", 15);
  lam_test_set(project, "changer", "firmware");
  lam_test_set(project, "change_script", "T{next_extruder} PURGE_LENGTH={int(flush_length)}");
  lam_test_set(project, "changer_keep_outs", "0x0, 30x30");
  g_autoptr(LamPlan) refused = lam_test_try_plan(project);
  lam_assert_contains(lam_test_problem(refused, LAM_SEVERITY_ERROR),
                      "where the head goes to change");
  lam_test_arrange(project);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *text = lam_test_gcode(plan);
  g_assert_true(
      g_regex_match_simple("^T[01] PURGE_LENGTH=58\nG90\nM83\n[^T]", text, G_REGEX_MULTILINE, 0));

  lam_project_part(project, 1)->filament = 5;
  g_autoptr(LamPlan) beyond = lam_test_try_plan(project);
  lam_assert_contains(lam_test_problem(beyond, LAM_SEVERITY_ERROR), "the changer has 4 slots");
}

static void add_volume(LamPart *part, LamVolumeKind kind, LamBox3 box, guint filament) {
  g_autoptr(LamMesh) mesh = lam_test_box(box.min, box.max);
  LamVolume *volume = lam_volume_new(kind, mesh);
  volume->filament = filament;
  g_ptr_array_add(part->volumes, volume);
}

/* Half of it has another filament for ten layers, and its neighbours need no change of their own.
 */
static void test_part_in_two_filaments(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4-mmu3");
  LamPart *part = lam_test_add_block(project, "flag", (LamVec3){20, 10, 12}, 60, 60);
  add_volume(part, LAM_VOLUME_SOLID, (LamBox3){{10, 0, 4}, {20, 10, 8}}, 2);
  lam_test_add_block(project, "one", (LamVec3){10, 10, 8}, 140, 60);
  lam_test_add_block(project, "two", (LamVec3){10, 10, 8}, 200, 60)->filament = 2;
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_changes_sound(plan);
  lam_test_assert_safe(plan);
  g_assert_cmpuint(estimate_of(plan)->filament_changes, <=, 11);

  g_autofree char *text = lam_test_gcode(plan);
  g_autoptr(GArray) filaments = filament_by_line(text, 0);
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  guint n_patched = 0;
  LAM_TEST_EACH_MOVE(move, moves) {
    gboolean is_inside = move->to.x > 60 && move->to.z > 4.1 && move->to.z < 8.1;
    if (!move->prints || move->part != 0)
      continue;
    g_assert_cmpuint(g_array_index(filaments, guint, move->line), ==, is_inside);
    g_assert_false(move->to.z < 10 && g_str_equal(move->type, "Bridge infill"));
    n_patched += is_inside;
  }
  g_assert_cmpuint(n_patched, >=, 40);

  lam_test_set(project, "strategy", "objects");
  g_autoptr(LamPlan) apart = lam_test_plan(project);
  assert_changes_sound(apart);
  g_assert_cmpuint(estimate_of(apart)->transitions, ==, 2);
}

static LamProject *three_heights(const char *machine, const char *strategy, const char *heights) {
  LamProject *project = lam_test_coarse_project(machine);
  lam_test_set(project, "strategy", strategy);
  lam_test_set(project, "filament_heights", heights);
  lam_test_add_block(project, "tall", (LamVec3){10, 10, 12}, 30, 30);
  lam_test_add_block(project, "middle", (LamVec3){10, 10, 8}, 110, 110);
  lam_test_add_block(project, "low", (LamVec3){10, 10, 2}, 190, 190);
  return project;
}

static void assert_filament_by_height(const LamPlan *plan) {
  const LamProgram *program = lam_test_plate(plan)->program;
  g_autofree char *text = lam_test_gcode(plan);
  g_autoptr(GArray) filaments = filament_by_line(text, lam_program_first_filament(program));
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  double tops[3] = {0};
  LAM_TEST_EACH_MOVE(move, moves) {
    if (!move->prints || move->part < 0)
      continue;
    guint wanted = move->to.z > 3.001 && move->to.z < 6.001;
    g_assert_cmpuint(g_array_index(filaments, guint, move->line), ==, wanted);
    g_assert_cmpfloat(move->to.z, >=, tops[move->part]);
    g_assert_cmpfloat(move->to.z, <, tops[move->part] + 0.5);
    tops[move->part] = move->to.z;
  }
  g_assert_cmpfloat_with_epsilon(tops[0] + tops[1] + tops[2], 22, 0.6);
}

static void test_change_at_heights(void) {
  static const char *const machines[] = {"prusa-mk4", "prusa-mk4-mmu3"};
  static const char *const strategies[] = {"auto", "layers", "bands", "objects"};
  for (guint i = 0; i < G_N_ELEMENTS(machines) * G_N_ELEMENTS(strategies); i++) {
    g_autoptr(LamProject) project = three_heights(machines[i % 2], strategies[i / 2], "6=1 3=2");
    g_autoptr(LamPlan) plan = lam_test_plan(project);
    assert_changes_sound(plan);
    assert_filament_by_height(plan);
    lam_test_assert_safe(plan);
    g_assert_cmpuint(estimate_of(plan)->filament_changes, ==, i / 2 == 3 ? 4 : 2);
  }
}

static void test_klipper_pauses_for_a_height(void) {
  g_autoptr(LamProject) project = three_heights("voron-350", "layers", "3=2");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *text = lam_test_gcode(plan);
  lam_assert_contains(text, "; change to filament 2\n;TYPE:Custom\nPAUSE\n");
  g_assert_null(strstr(text, "\nM600"));
  g_assert_null(lam_test_problem(plan, LAM_SEVERITY_WARNING));
  lam_test_assert_safe(plan);
}

static void assert_problem(const LamProject *project, LamSeverity severity, const char *text) {
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  lam_assert_contains(lam_test_problem(plan, severity), text);
}

static void test_heights_that_cannot_be(void) {
  g_autoptr(LamProject) project = three_heights("prusa-mk4-mmu3", "layers", "3=9");
  assert_problem(project, LAM_SEVERITY_ERROR, "5 slots");
  lam_test_set(project, "filament_heights", "3");
  assert_problem(project, LAM_SEVERITY_ERROR, "not “3”");
  lam_test_set(project, "filament_heights", "3=2 3.0=3");
  assert_problem(project, LAM_SEVERITY_ERROR, "two changes of filament at 3 mm");
  lam_test_set(project, "filament_heights", "40=2");
  assert_problem(project, LAM_SEVERITY_WARNING, "will not change at 40 mm");

  lam_test_set(project, "filament_heights", "1=2 2=3 4=1");
  lam_project_remove_filament(project, 2);
  g_assert_cmpstr(lam_overrides_get(project->overrides, "filament_heights"), ==, "2=2 4=1");

  g_autoptr(LamProject) hybrid = lam_test_coarse_project("hybrid-gantry");
  lam_test_set(hybrid, "filament_heights", "1=2");
  lam_test_add_block(hybrid, "block", (LamVec3){10, 10, 2}, 60, 60);
  assert_problem(hybrid, LAM_SEVERITY_ERROR, "cannot change filament at a height");
}

static void test_supports_in_their_own(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4-mmu3");
  const LamVec2 table[] = {{0, 0}, {3, 0}, {3, 4}, {12, 4}, {12, 6}, {0, 6}};
  lam_test_add(project, "table", lam_test_lathe(table, 6, 8), 100, 60);
  lam_test_set(project, "support", "everywhere");
  lam_test_set(project, "support_filament", "2");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  lam_test_assert_safe(plan);
  g_autofree char *text = lam_test_gcode(plan);
  g_autoptr(GArray) filaments = filament_by_line(text, 0);
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  LAM_TEST_EACH_MOVE(move, moves) {
    if (move->prints && move->part == 0)
      g_assert_cmpuint(g_array_index(filaments, guint, move->line), ==,
                       g_str_has_prefix(move->type, "Support"));
  }
  g_assert_cmpuint(estimate_of(plan)->filament_changes, >, 0);
}

static void test_purges(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", 15);
  g_autoptr(LamFilaments) plain = lam_project_filaments(project, NULL);
  g_assert_cmpfloat_with_epsilon(lam_purge_between(plain, 0, 1), 65, 1e-9);
  lam_project_set_filament(project, 1, (LamFilament){.colour = 0x000000});
  lam_project_set_filament(project, 2, (LamFilament){.colour = 0xffffff});
  lam_test_set(project, "purge_volumes", "2>1=90, 7>1=5");
  g_autoptr(LamFilaments) coloured = lam_project_filaments(project, NULL);
  g_assert_cmpfloat_with_epsilon(lam_purge_between(coloured, 0, 1), 195, 1e-9);
  g_assert_cmpfloat(lam_purge_between(coloured, 1, 0), ==, 90);
  lam_test_set(project, "purge_volumes", "1-2=90");
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  lam_assert_contains(lam_test_problem(plan, LAM_SEVERITY_ERROR), "not “1-2=90”");
}

static void test_purge_into_infill(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4-mmu3");
  lam_test_add_block(project, "a", (LamVec3){30, 30, 14}, 40, 60);
  lam_test_add_block(project, "b", (LamVec3){30, 30, 14}, 80, 60)->filament = 2;
  lam_test_set(project, "infill_density", "20");
  g_autoptr(LamPlan) plain = lam_test_plan(project);
  lam_test_set(project, "purge_into_infill", "yes");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_changes_sound(plan);
  g_assert_cmpfloat(estimate_of(plan)->waste_g, <, 0.9 * estimate_of(plain)->waste_g);
  g_assert_cmpfloat_with_epsilon(estimate_of(plan)->filament_g - estimate_of(plan)->waste_g,
                                 estimate_of(plain)->filament_g - estimate_of(plain)->waste_g,
                                 1e-6);
}

static void test_unlike_materials(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", 120);
  g_autoptr(LamProfile) abs = lam_profile_load(LAM_SCOPE_MATERIAL, "abs", NULL);
  lam_project_set_filament(project, 2, (LamFilament){.material = abs, .colour = 0x102030});
  lam_test_set(project, "nozzle_temperature", "205");
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(GString) warnings = g_string_new(NULL);
  for (guint i = 0; i < plan->problems->len; i++)
    g_string_append(warnings, g_array_index(plan->problems, LamProblem, i).message);
  lam_assert_contains(warnings->str, "wants a bed at 60 °C, and filament 2 (ABS) at 110 °C");
  lam_assert_contains(warnings->str, "prints at 205 °C, and filament 2 (ABS) at 260 °C");
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  LAM_TEST_EACH_MOVE(move, moves) {
    if (move->prints && move->part >= 0 && move->to.z > 0.5)
      g_assert_cmpint(move->nozzle, ==, move->part ? 260 : 205);
  }

  g_autoptr(GBytes) saved = lam_project_encode(project, NULL, NULL);
  lam_test_write("two.3mf", g_bytes_get_data(saved, NULL), (gssize)g_bytes_get_size(saved));
  g_autoptr(LamDocument) document = lam_document_read(lam_test_path("two.3mf"), NULL, NULL);
  g_assert_cmphex(lam_project_filament(document->project, 2).colour, ==, 0x102030);
  g_assert_cmpstr(lam_project_material_of(document->project, 2)->id, ==, "abs");
  lam_project_remove_filament(document->project, 2);
  g_assert_cmpuint(lam_project_count_filaments(document->project), ==, 1);
}

static void test_filaments_of_another_slicer(void) {
  static const char *const files[][2] = {
      {"prusa.ini",
       "printer_technology = FFF\nbed_shape = 0x0,9x0,9x9,0x9\nnozzle_diameter = 0.4,0.4\n"
       "extruder_colour = \"\";#00FF00\nfilament_colour = #FF0000;#0000FF\n"
       "filament_type = PLA;PETG\nwiping_volumes_use_custom_matrix = 1\n"
       "wiping_volumes_matrix = 0,100,200,0\n"},
      {"orca.json",
       "{\"name\": \"project_settings\", \"from\": \"project\", \"printer_settings_id\": \"a\","
       "\"printable_area\": [\"0x0\", \"9x0\", \"9x9\"], \"nozzle_diameter\": [\"0.4\"],"
       "\"extruder_colour\": [\"#018001\"], \"filament_colour\": [\"#FF0000\", \"#00FF00FF\"],"
       "\"filament_type\": [\"PLA\", \"PETG\"], \"flush_multiplier\": \"0.5\","
       "\"flush_volumes_matrix\": [\"0\", \"200\", \"400\", \"0\"]}"}};
  for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", 15);
    g_autoptr(LamFileFilaments) listed =
        lam_file_filaments_read(lam_test_write(files[i][0], files[i][1], -1), NULL);
    g_autofree char *assumed = lam_project_take_filaments(project, listed);
    lam_assert_contains(assumed, "2 (PETG): PETG");
    g_assert_cmphex(lam_project_filament(project, 1).colour, ==, 0xff0000);
    g_assert_cmphex(lam_project_filament(project, 2).colour, ==, 0x00ff00);
    g_assert_cmpstr(lam_overrides_get(project->overrides, "purge_volumes"), ==, "1>2=100 2>1=200");
  }
}

static void test_command_line(void) {
  const char *a = lam_test_write_stl("a.stl", lam_test_box((LamVec3){0}, (LamVec3){8, 8, 2}));
  const char *b = lam_test_write_stl("b.stl", lam_test_box((LamVec3){0}, (LamVec3){8, 8, 3}));
  const char *out = lam_test_path("out.gcode");
  g_autoptr(LamTestRun) run = lam_test_run_cli((const char *[]){
      "plan", a, b, "--assign", "b.stl=2", "--filament", "2=petg,#112233", "-o", out, NULL});
  g_assert_cmpint(run->status, ==, 0);
  lam_assert_contains(run->err, "1 change of filament");
  lam_assert_contains(run->err, ", change to filament ");
  lam_assert_contains(run->err, "filament 2 (PETG)");
  g_autoptr(LamTestRun) wrong =
      lam_test_run_cli((const char *[]){"plan", a, "--assign", "c.stl=2", "-o", out, NULL});
  g_assert_cmpint(wrong->status, ==, 2);
  lam_assert_contains(wrong->err, "no part or file “c.stl”");
}

static void test_random_plate(gconstpointer data) {
  g_autoptr(LamProject) coarse = lam_test_coarse_project("prusa-mk4");
  g_autoptr(LamProfile) settings = lam_profile_copy(coarse->quality);
  lam_overrides_merge(settings->values, coarse->overrides);
  gboolean by_hand = FALSE;
  g_autoptr(LamProject) project =
      lam_random_colour_plate(settings, GPOINTER_TO_UINT(data), &by_hand);

  /* Only a layout made by hand may rule out one by one, or leave no room for a tower. */
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  const char *error = lam_test_problem(plan, LAM_SEVERITY_ERROR);
  if (error) {
    g_test_message("%s", error);
    g_assert_true(by_hand);
    g_assert_true(strstr(error, "cannot be printed one by one") ||
                  strstr(error, "no room for a purge tower"));
    return;
  }
  lam_test_assert_safe(plan);
  if (plan->plates->len == 1)
    assert_changes_sound(plan);
}

/* No part goes back down, and all of each is printed, wherever its filament changes. */
static void test_random_heights(gconstpointer data) {
  guint seed = GPOINTER_TO_UINT(data);
  g_autoptr(LamProject) coarse = lam_test_coarse_project("prusa-mk4");
  g_autoptr(LamProfile) settings = lam_profile_copy(coarse->quality);
  lam_overrides_merge(settings->values, coarse->overrides);
  gboolean by_hand = FALSE;
  g_autoptr(LamProject) project = lam_random_colour_plate(settings, seed, &by_hand);
  g_autofree char *heights = g_strdup_printf("%u.3=2 %u=1", seed % 5, 5 + seed % 7);
  lam_test_set(project, "filament_heights", heights);
  g_autoptr(LamPlan) plan = lam_test_try_plan(project);
  const char *error = lam_test_problem(plan, LAM_SEVERITY_ERROR);
  if (error) {
    g_assert_true(strstr(error, "cannot be printed one by one") ||
                  strstr(error, "no room for a purge tower"));
    return;
  }
  lam_test_assert_safe(plan);
  if (plan->plates->len > 1)
    return;
  assert_changes_sound(plan);
  const LamPlate *plate = lam_test_plate(plan);
  g_autoptr(GArray) moves = lam_test_moves(plan, -1);
  g_autofree double *tops = g_new0(double, plate->n_parts);
  LAM_TEST_EACH_MOVE(move, moves) {
    if (!move->prints || move->part < 0)
      continue;
    g_assert_cmpfloat(move->to.z, >=, tops[move->part]);
    tops[move->part] = move->to.z;
  }
  for (guint i = 0; i < plate->n_parts; i++)
    g_assert_cmpint(lam_microns(tops[i] - plan->settings->z_offset), ==,
                    lam_sliced_part_top(plate->parts[i].sliced));
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/filaments/change-at-heights", test_change_at_heights);
  g_test_add_func("/filaments/klipper-pauses-for-a-height", test_klipper_pauses_for_a_height);
  g_test_add_func("/filaments/heights-that-cannot-be", test_heights_that_cannot_be);
  g_test_add_func("/filaments/bands-save-changes", test_bands_save_changes);
  g_test_add_func("/filaments/thin-bands-stay-warm", test_thin_bands_stay_warm);
  g_test_add_func("/filaments/mmu-change", test_mmu_change);
  g_test_add_func("/filaments/by-hand", test_by_hand);
  g_test_add_func("/filaments/changer-script-and-keep-out", test_changer_script_and_keep_out);
  g_test_add_func("/filaments/part-in-two-filaments", test_part_in_two_filaments);
  g_test_add_func("/filaments/supports-in-their-own", test_supports_in_their_own);
  g_test_add_func("/filaments/purges", test_purges);
  g_test_add_func("/filaments/purge-into-infill", test_purge_into_infill);
  g_test_add_func("/filaments/unlike-materials", test_unlike_materials);
  g_test_add_func("/filaments/of-another-slicer", test_filaments_of_another_slicer);
  g_test_add_func("/filaments/command-line", test_command_line);
  /* `-m thorough` takes a few minutes. */
  for (guint seed = 0; seed < (g_test_thorough() ? 720U : 36U); seed++) {
    g_autofree char *path = g_strdup_printf("/filaments/random/%u", seed);
    g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_random_plate);
  }
  for (guint seed = 0; seed < (g_test_thorough() ? 240U : 12U); seed++) {
    g_autofree char *path = g_strdup_printf("/filaments/random-heights/%u", seed);
    g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_random_heights);
  }
  return g_test_run();
}
