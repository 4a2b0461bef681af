/* Another slicer's G-code in the editor, and in the real window. */
#include "../resequence/lam-foreign-gcode.h"
#include "../window/lam-test-edits.h"
#include "../window/lam-test-window.h"
#include "document/lam-edits.h"
#include "document/lam-import.h"
#include "lam-test-gcode.h"
#include "lam-test-mesh.h"

enum { FIRST_PART = 0xf5a83c, PRINTING = 0x3584e4 };

static const char *write_foreign(const char *name, const LamForeign *file) {
  g_autofree char *text = lam_foreign_gcode(file);
  return lam_test_write(name, text, -1);
}

static void add_file(LamEditor *editor, const char *path) {
  g_autoptr(LamImport) import = lam_import_new();
  lam_import_add(import, path, FALSE, (LamVec2){0, 0});
  g_assert_true(lam_import_read(import, NULL, NULL));
  g_assert_cmpuint(import->errors->len, ==, 0);
  g_assert_true(lam_edit_add_parts(editor, import->parts, NULL));
}

static const LamPart *part_at(LamEditor *editor, guint index) {
  return lam_project_part(lam_editor_get_project(editor), index);
}

static void test_adding(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  const char *plate = write_foreign("plate.gcode", &(LamForeign){0});
  add_file(editor, plate);
  g_assert_false(lam_editor_wants_arranging(editor));
  g_assert_cmpfloat(lam_vec2_distance(part_at(editor, 0)->placement.position, (LamVec2){80, 100}),
                    <, 1);

  add_file(editor, write_foreign("tools.gcode", &(LamForeign){.third_layer = "T1\n"}));
  g_assert_cmpuint(part_at(editor, 3)->plate, ==, 1);
  g_assert_cmpuint(lam_editor_get_plate(editor), ==, 1);
  g_assert_false(lam_editor_wants_arranging(editor));

  add_file(editor, plate);
  g_assert_cmpuint(part_at(editor, 4)->plate, ==, 0);
  g_assert_true(lam_editor_wants_arranging(editor));
  add_file(editor, lam_test_write_stl("mesh.stl", lam_test_cylinder(5, 2, 12)));
  g_assert_cmpuint(part_at(editor, 7)->plate, ==, 2);
}

static void test_only_moved(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  add_file(editor, write_foreign("plate.gcode", &(LamForeign){0}));
  guint id = part_at(editor, 0)->id, revision = lam_editor_get_revision(editor);
  lam_test_mirror(editor, id, 0);
  lam_test_scale_to_fit(editor, id);
  lam_edit_stand(editor, id, (LamVec2){90, 0}, NULL);
  lam_edit_pose(editor, id, (LamPose){{2, 2, 2}}, NULL);
  g_assert_cmpuint(lam_editor_get_revision(editor), ==, revision);
  lam_test_place(editor, id, (LamPlacement){{30, 40}, 15}, NULL);
  g_assert_cmpfloat(part_at(editor, 0)->placement.position.x, ==, 30);
  g_assert_cmpfloat(part_at(editor, 0)->placement.degrees, ==, 0);
}

static LamVec2 printed_centre(const char *gcode, int part) {
  g_autoptr(GArray) moves = lam_test_read_gcode(gcode, (LamVec2){0, 0}, -1);
  LamBox2 box = LAM_BOX2_EMPTY;
  LAM_TEST_EACH_MOVE(move, moves) {
    if (move->prints && move->part == part)
      lam_box2_add(&box, (LamVec2){move->to.x, move->to.y});
  }
  return lam_box2_centre(box);
}

static gboolean stands_at(LamTestWindow *window, LamVec2 position) {
  return lam_vec2_distance(lam_test_window_position(window), position) < 1e-6;
}

static void test_window(void) {
  g_autoptr(LamTestWindow) window =
      lam_test_window_open(NULL, write_foreign("plate.gcode", &(LamForeign){0}));
  lam_test_window_await(window, "parts", "3");
  lam_test_window_await(window, "state", "ready");
  LamVec2 grip = lam_test_window_find(window, FIRST_PART);
  lam_test_xdotool("mousemove %d %d click 1", (int)grip.x, (int)grip.y);
  lam_test_window_await(window, "selected", "a");
  LamVec2 start = lam_test_window_position(window);
  lam_test_xdotool("key shift+Up");
  LAM_TEST_POLL(stands_at(window, lam_vec2_add(start, (LamVec2){0, 10})));
  g_autofree char *gcode = lam_test_window_export(window, "out.gcode");
  g_assert_cmpfloat(lam_vec2_distance(printed_centre(gcode, 0), (LamVec2){80, 110}), <, 2e-3);
  g_assert_cmpfloat(lam_vec2_distance(printed_centre(gcode, 1), (LamVec2){110, 100}), <, 2e-3);

  g_autofree char *project = g_strdup_printf("'%s'", lam_test_path("job.3mf"));
  lam_test_window_act(window, "save-to", project);
  lam_test_window_await(window, "modified", "false");
  g_clear_pointer(&window, lam_test_window_close);
  window = lam_test_window_open(NULL, lam_test_path("job.3mf"));
  lam_test_window_await(window, "parts", "3");
  g_autofree char *again = lam_test_window_export(window, "again.gcode");
  g_assert_cmpstr(strchr(again, '\n'), ==, strchr(gcode, '\n'));

  /* With the preview still empty, any line on it is the refused file's. */
  lam_test_window_act(window, "clear", NULL);
  lam_test_window_await(window, "state", "empty");
  lam_test_window_add(window, write_foreign("tools.gcode", &(LamForeign){.third_layer = "T1\n"}));
  lam_test_window_await(window, "parts", "1");
  lam_test_window_await(window, "state", "ready");
  lam_test_window_act(window, "page", "'preview'");
  lam_test_window_find(window, PRINTING);
  g_autofree char *target = g_strdup_printf("'%s'", lam_test_path("refused.gcode"));
  lam_test_window_act(window, "export-to", target);
  lam_test_window_await(window, "report", "tools.gcode: line ");
  lam_test_window_await(window, "report", "brings in another tool");
  g_assert_false(g_file_test(lam_test_path("refused.gcode"), G_FILE_TEST_EXISTS));
}

static void test_machine_of_file(void) {
  const char *path =
      write_foreign("mini.gcode", &(LamForeign){.settings = "; printer_model = MINIIS\n"});
  g_autoptr(LamTestWindow) window = lam_test_window_open("GSK_RENDERER=cairo", path);
  lam_test_window_await(window, "toast", "MINI");
  g_autofree char *gcode = lam_test_window_export(window, "out.gcode");
  lam_assert_contains(gcode, "; printer_model = MINI");
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/gcode-window/adding", test_adding);
  g_test_add_func("/gcode-window/only-moved", test_only_moved);
  g_test_add_func("/gcode-window/nudge-export-and-refuse", test_window);
  g_test_add_func("/gcode-window/machine-of-file", test_machine_of_file);
  return g_test_run();
}
