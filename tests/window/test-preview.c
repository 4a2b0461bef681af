/* What the preview says of a job, against the job's own G-code. No display. */
#include "document/lam-edits.h"
#include "formats/lam-project-file.h"
#include "gcode/write/lam-listing.h"
#include "lam-test-gcode.h"
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"
#include "preview/lam-legend-rows.h"
#include "preview/lam-print-stops.h"

static LamMesh *block(double height) {
  return lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, height});
}

static LamProject *two_blocks(const char *machine, const char *strategy, double height) {
  LamProject *project = lam_test_project(machine);
  lam_test_set(project, "strategy", strategy);
  lam_test_add(project, "near", block(height), 40, 40);
  lam_test_add(project, "far", block(height), 160, 140);
  return project;
}

static LamBeads *beads_of(const LamProject *project) {
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  return lam_beads_new_for_plate(lam_test_plate(plan));
}

static void test_unequal_layers(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4", "bands", 3);
  lam_test_set(project, "band_height", "1");
  lam_overrides_set(lam_project_part(project, 1)->overrides, "layer_height", "0.1", NULL);
  g_autoptr(LamBeads) beads = beads_of(project);
  const LamLayerRuns *layers = beads->layers;
  g_assert_cmpuint(lam_layer_number(layers, 0, 1000), ==, 5);
  g_assert_cmpuint(lam_layer_number(layers, 1, 1000), ==, 9);
  g_assert_cmpuint(lam_layer_number(layers, 0, 1100), ==, 5);
  g_assert_cmpuint(lam_layer_number(layers, 0, 3100), ==, 0);

  /* Each move is one step of one layer, and what it lays is at that height. */
  guint total = 0;
  for (guint i = 0; i < layers->heights->len; i++) {
    gint32 z = g_array_index(layers->heights, gint32, i);
    for (guint step = 0; step < lam_layer_count_steps(layers, z); step++, total++) {
      guint index = lam_layer_move_at_step(layers, z, step);
      const LamMove *move = &beads->program->moves[index];
      g_assert_cmpuint(lam_layer_step_of(layers, index), ==, step);
      g_assert_true(!lam_move_works(move) || move->part == LAM_NO_PART || move->to.z == z);
    }
  }
  g_assert_cmpuint(total, ==, beads->program->n_moves);
}

static void test_wait(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4", "bands", 6);
  lam_test_set(project, "band_height", "2");
  g_autoptr(LamBeads) beads = beads_of(project);
  LamBeadRange range = beads->ranges[LAM_BEAD_WAIT];
  double idle_s = beads->program->estimate.longest_wait_s;
  /* A layer's own time comes on top of the time for which its part is left alone. */
  g_assert_cmpfloat(lam_wait_seconds(range.most), >, 0.97 * idle_s);
  g_assert_cmpfloat(lam_wait_seconds(range.most), <, idle_s + 25);
  g_assert_cmpfloat(lam_wait_seconds(range.least), <, idle_s / 4);
  const GArray *surface = beads->sets[LAM_BEADS_SURFACE];
  for (guint i = 0; i < surface->len; i++) {
    const LamDrawnBead *bead = &g_array_index(surface, LamDrawnBead, i);
    if (bead->feature == LAM_FEATURE_OUTER_WALL)
      g_assert_cmpint(bead->wait == 0, ==, bead->to[2] < 0.3);
  }
}

static LamListing *assert_listing_is_export(const LamPlan *plan) {
  g_autofree char *text = lam_test_gcode(plan);
  LamListing *listing = lam_listing_new(lam_test_plate(plan)->program, NULL, NULL);
  g_autoptr(GString) joined = g_string_new(NULL);
  for (guint i = 0; i < lam_listing_count_lines(listing); i++) {
    g_autofree char *line = lam_listing_dup_line(listing, i);
    g_string_append_printf(joined, "%s\n", line);
  }
  g_assert_true(g_str_equal(joined->str, text));
  return listing;
}

static void test_lines_and_figures(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4", "layers", 3);
  lam_test_add(project, "round", lam_test_cylinder(12, 5, 128), 100, 100);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamListing) listing = assert_listing_is_export(plan);
  g_autoptr(LamBeads) beads = lam_beads_new_for_plate(lam_test_plate(plan));
  g_autofree char *text = lam_test_gcode(plan);
  g_autoptr(GArray) moves = lam_test_read_gcode(text, (LamVec2){0}, -1);
  guint checked = 0;
  LAM_TEST_EACH_MOVE(move, moves) {
    double length = lam_vec3_length(lam_vec3_sub(move->to, move->from));
    if (!move->prints || move->part < 0 || length < 0.2)
      continue;
    guint index = lam_listing_move_from(listing, move->line - 1);
    g_assert_cmpuint(lam_listing_line_of(listing, index), ==, move->line - 1);
    const LamDrawnBead *bead = lam_beads_find(beads, index);
    g_assert_cmpfloat(hypot(bead->to[0] - move->to.x, bead->to[1] - move->to.y), <, 1e-3);
    g_assert_cmpint(bead->fan, ==, move->fan);
    g_assert_cmpfloat_with_epsilon(bead->width * 1e-3, move->width, 1e-6);
    g_assert_cmpfloat_with_epsilon(
        bead->flow * 0.01, move->filament * G_PI * 0.875 * 0.875 * move->speed / length, 0.01);
    checked++;
  }
  g_assert_cmpuint(checked, >, 4096);

  double grams = 0;
  for (guint feature = 0; feature < LAM_N_FEATURES; feature++)
    grams += beads->feature_g[feature];
  g_assert_cmpfloat_with_epsilon(grams, lam_program_filament_grams(beads->program), 0.01);
}

static void test_lines_of_rs274(void) {
  g_autoptr(LamProject) project = two_blocks("hybrid-gantry", "layers", 1);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamListing) listing = assert_listing_is_export(plan);
  const LamProgram *program = lam_test_plate(plan)->program;
  for (guint i = 0; i < program->n_moves; i++) {
    if (!lam_move_works(&program->moves[i]) || program->moves[i].flags & LAM_MOVE_SCRIPTED)
      continue;
    g_autofree char *line = lam_listing_dup_line(listing, lam_listing_line_of(listing, i));
    g_assert_true(g_str_has_prefix(line, "G1 X"));
    g_assert_cmpint(lam_microns(g_ascii_strtod(line + 4, NULL)), ==, program->moves[i].to.x);
  }
}

static void test_fan_of_foreign_commands(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(LamProgram) program = lam_program_new(settings);
  static const char *const commands[] = {"M106 S127.5", "M106 P2 S255", "G4 P0\nM107", "M106"};
  static const guint fans[] = {128, 128, 0, 255};
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    lam_program_add_event(program, LAM_EVENT_COMMAND, 0, commands[i]);
    lam_program_add(program, (LamMove){.to = {5000 * (gint32)(i + 1), 0, 200},
                                       .feed = 600,
                                       .part = LAM_NO_PART,
                                       .feature = LAM_FEATURE_OTHER});
  }
  lam_program_finish(program);
  g_autoptr(LamBeads) beads = lam_beads_new(program, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(fans); i++)
    g_assert_cmpuint(lam_beads_find(beads, i)->fan, ==, fans[i]);
}

static void test_landmarks(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4", "layers", 8);
  lam_test_add(project, "tube", lam_test_tube(4, 8, 1, 32), 100, 100);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamBeads) beads = lam_beads_new_for_plate(lam_test_plate(plan));
  g_assert_cmpuint(beads->sets[LAM_BEADS_SEAM]->len, ==, 2 * 40 + 2 * 5);

  g_autofree char *text = lam_test_gcode(plan);
  g_autoptr(GArray) moves = lam_test_read_gcode(text, (LamVec2){0}, -1);
  guint retractions = 0;
  gboolean has_printed = FALSE;
  LAM_TEST_EACH_MOVE(move, moves) {
    retractions += has_printed && move->filament < 0;
    has_printed = move->prints || (has_printed && move->filament >= 0);
  }
  /* That after the purge line is the start script's on some machines. */
  g_assert_cmpuint(retractions - beads->sets[LAM_BEADS_RETRACTION]->len, <=, 1);

  guint sampled = beads->sets[LAM_BEADS_TRANSITION_SAMPLE]->len;
  g_assert_cmpuint(sampled, >, 0);
  g_assert_cmpuint(sampled, <, beads->sets[LAM_BEADS_TRANSITION]->len / 3);
}

static void test_every_row_toggles(void) {
  g_autoptr(LamProject) project = two_blocks("prusa-mk4-mmu3", "layers", 1);
  lam_test_set(project, "support", "bed");
  lam_test_add(project, "ball", lam_test_sphere(5, 16), 100, 100)->filament = 2;
  g_autoptr(LamBeads) beads = beads_of(project);
  for (LamColouring colouring = 0; colouring < LAM_N_COLOURINGS; colouring++) {
    LamToolpathView view = {.colouring = colouring};
    g_autoptr(GArray) rows = lam_legend_rows(beads, NULL, &view);
    for (guint i = 0; i < rows->len; i++)
      lam_legend_row_show(&g_array_index(rows, LamLegendRow, i), &view, TRUE);
    for (guint i = 0; i < rows->len; i++) {
      lam_legend_row_show(&g_array_index(rows, LamLegendRow, i), &view, FALSE);
      for (guint k = 0; k < rows->len; k++)
        g_assert_cmpint(lam_legend_row_is_shown(&g_array_index(rows, LamLegendRow, k), &view), ==,
                        k > i);
    }
    g_assert_true(lam_view_hides(&view, LAM_FEATURE_TRANSITION));
    g_assert_true(lam_view_hides(&view, LAM_FEATURE_SUPPORT));
  }
}

static void assert_heights(const LamProject *project, const char *pauses, const char *changes) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_assert_cmpstr(settings->pause_heights, ==, pauses);
  g_assert_cmpstr(settings->filament_heights, ==, changes);
}

static void test_stops(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  lam_editor_load(editor, two_blocks("prusa-mk4", "layers", 3), NULL, FALSE);
  lam_edit_add_stop(editor, (LamPrintStop){.z = 2000});
  lam_edit_add_stop(editor, (LamPrintStop){.z = 600});
  lam_edit_add_stop(editor, (LamPrintStop){.z = 2000, .filament = 2});
  lam_edit_add_stop(editor, (LamPrintStop){.z = 2000, .filament = 3});
  assert_heights(lam_editor_get_project(editor), "0.6 2", "2=3");

  const char *path = lam_test_path("stops.3mf");
  g_assert_true(lam_project_file_write(lam_editor_get_project(editor), path, NULL, NULL));
  g_autoptr(LamProject) opened = lam_project_file_read(path, NULL, NULL);
  assert_heights(opened, "0.6 2", "2=3");

  lam_edit_remove_stop(editor, (LamPrintStop){.z = 2000});
  assert_heights(lam_editor_get_project(editor), "0.6", "2=3");
  for (guint i = 0; i < 4; i++)
    lam_editor_undo(editor);
  assert_heights(lam_editor_get_project(editor), "2", "");
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/preview/unequal-layers", test_unequal_layers);
  g_test_add_func("/preview/wait", test_wait);
  g_test_add_func("/preview/lines-and-figures", test_lines_and_figures);
  g_test_add_func("/preview/lines-of-rs274", test_lines_of_rs274);
  g_test_add_func("/preview/fan-of-foreign-commands", test_fan_of_foreign_commands);
  g_test_add_func("/preview/landmarks", test_landmarks);
  g_test_add_func("/preview/every-row-toggles", test_every_row_toggles);
  g_test_add_func("/preview/stops", test_stops);
  return g_test_run();
}
