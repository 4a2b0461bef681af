#include "../lam-test-files.h"
#include "lam-fuzz.h"
#include "program/lam-gcode-reader.h"

static gboolean parse(GBytes *input) {
  g_autoptr(LamSettings) settings = lam_settings_new();
  LamGcodeState state = LAM_GCODE_STATE_INIT;
  g_autoptr(GError) error = NULL;
  g_autoptr(LamProgram) program = lam_gcode_parse(input, settings, &state, NULL, &error);
  if (!lam_fuzz_outcome(program, error))
    return FALSE;

  g_assert_true(isfinite(program->estimate.total_s) && program->estimate.total_s >= 0);
  g_assert_cmpuint(program->lines->len, ==, program->n_moves);
  for (guint i = 0; i < program->n_moves; i++) {
    const char *name = lam_program_part_name(program, program->moves[i].part);
    g_assert_true(!name || g_utf8_validate(name, -1, NULL));
  }
  return TRUE;
}

static void add_seeds(GPtrArray *seeds) {
  g_ptr_array_add(seeds, lam_test_text("G21\nG90\nM83\nM104 S200\nM190 R60\nG28 X Y\nG28\n"
                                       "M486 S0\nM486 Acube\n;TYPE:Perimeter\n;WIDTH:0.45\n"
                                       "G1 Z0.2 F600\nG1 X10 Y10 E1.5 F1800 ; a line\n"
                                       "G2 X20 Y10 I5 J0 E1\nG3 X10 Y10 R-6 E1\nM486 S-1\nM600\n"));
  g_ptr_array_add(seeds, lam_test_text("PRINT_START\r\nM82\r\nG92 E0 X1\r\nG20\r\n;MESH:a.stl\r\n"
                                       "EXCLUDE_OBJECT_START NAME=b\r\nN7 G1 X1 (far) E.1*12\r\n"
                                       "G91\r\nG0 Z+.5\r\nG10 P0 S190\r\nEXCLUDE_OBJECT_END\r\n"));
}

const LamFuzzTarget lam_fuzz_gcode = {"gcode", parse, add_seeds};
