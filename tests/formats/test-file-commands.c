/* Files through plan and info. */
#include "formats/lam-project-file.h"
#include "lam-test-files.h"
#include "lam-test.h"

static const char *tile(const char *name, double scale) {
  return lam_test_write_stl(name,
                            lam_test_box((LamVec3){0}, lam_vec3_scale((LamVec3){12, 8, 2}, scale)));
}

static JsonObject *part_of(const LamTestRun *run, guint index) {
  g_assert_cmpint(run->status, ==, 0);
  return json_array_get_object_element(json_object_get_array_member(run->json, "parts"), index);
}

static double element(JsonObject *object, const char *key, guint index) {
  return json_array_get_double_element(json_object_get_array_member(object, key), index);
}

static const char *first_warning(const LamTestRun *run) {
  return json_array_get_string_element(json_object_get_array_member(run->json, "warnings"), 0);
}

static void test_json_numbers_are_short(void) {
  const char *path = lam_test_write_stl("a \"1.10000000000000001\".stl",
                                        lam_test_box((LamVec3){0}, (LamVec3){12, 8, 2}));
  g_autoptr(LamTestRun) run = lam_test_cli("info", path, "--json", "--scale=1.1");
  lam_assert_contains(run->out, "\"size\":[13.2,8.8,2.2]");
  lam_assert_contains(run->out, "\"suggested_scale\":1.0,");
  lam_assert_contains(run->out, "\"triangles\":12,");
  g_assert_cmpstr(json_object_get_string_member(part_of(run, 0), "name"), ==,
                  "a \"1.10000000000000001\"");
}

static void test_units(void) {
  const char *path = tile("inches.stl", 1 / 25.4);
  g_autoptr(LamTestRun) plain = lam_test_cli("info", path, "--json");
  g_assert_cmpfloat_with_epsilon(element(part_of(plain, 0), "size", 0), 12 / 25.4, 1e-5);
  g_assert_cmpfloat(json_object_get_double_member(part_of(plain, 0), "suggested_scale"), ==, 25.4);
  lam_assert_contains(plain->err, "--units in");
  lam_assert_contains(first_warning(plain), "inches");

  g_autoptr(LamTestRun) scaled = lam_test_cli("info", path, "--json", "--units=in", "--scale=2");
  g_assert_cmpfloat_with_epsilon(element(part_of(scaled, 0), "size", 0), 24, 1e-4);
  g_assert_cmpfloat_with_epsilon(json_object_get_double_member(part_of(scaled, 0), "volume_mm3"),
                                 1536, 1e-2);
  g_assert_cmpstr(scaled->err, ==, "");

  /* A part that really is small is warned of, and printed. */
  g_autoptr(LamTestRun) small =
      lam_test_cli("plan", tile("small.stl", 0.4), "-o", lam_test_path("a.gcode"), "--json");
  g_assert_cmpint(small->status, ==, 0);
  lam_assert_contains(first_warning(small), "inches");

  static const char *const wrong[] = {"--units=yd", "--scale=0", "--scale=1,5", "--mirror=xy"};
  for (guint i = 0; i < G_N_ELEMENTS(wrong); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("info", path, wrong[i]);
    g_assert_cmpint(run->status, ==, 2);
  }
}

static void test_notes_split_and_mirror(void) {
  LamMesh *pair =
      lam_test_join(lam_test_brick(), lam_test_box((LamVec3){30, 0, 0}, (LamVec3){40, 5, 5}));
  pair->n_triangles--;
  const char *path = lam_test_write_stl("pair.stl", pair);
  g_autoptr(LamTestRun) run = lam_test_cli("info", path, "--json");
  g_assert_cmpint(json_object_get_int_member(part_of(run, 0), "triangles"), ==, 23);
  g_assert_cmpint(json_object_get_int_member(part_of(run, 0), "triangles_repaired"), ==, 24);
  lam_assert_contains(run->err, "pair.stl: 1 hole was filled.");

  g_autoptr(LamTestRun) split = lam_test_cli("info", path, "--json", "--split", "--mirror=x");
  g_assert_cmpfloat(element(part_of(split, 0), "position", 0), ==, 35);
  g_assert_cmpfloat(element(part_of(split, 1), "position", 0), ==, 5);
  g_assert_cmpfloat(element(part_of(split, 1), "size", 2), ==, 5);
}

static void test_project(void) {
  const char *saved = lam_test_path("job.3mf"), *out = lam_test_path("out.gcode");
  g_autoptr(LamTestRun) first =
      lam_test_cli("plan", tile("a.stl", 1), tile("b.stl", 1.5), "-o", out, "--machine=ender3",
                   "--set=wall_count=3", "--seed=5", "--save-project", saved);
  g_assert_cmpint(first->status, ==, 0);
  g_autofree char *original = lam_test_read(out);
  g_assert_cmpint(remove(lam_test_path("a.stl")), ==, 0);
  g_autoptr(LamTestRun) second = lam_test_cli("plan", saved, "-o", out);
  g_assert_cmpint(second->status, ==, 0);
  g_autofree char *again = lam_test_read(out);
  /* The first line has the time of day. */
  g_assert_cmpstr(strchr(original, '\n'), ==, strchr(again, '\n'));

  g_autoptr(LamProject) before = lam_project_file_read(saved, NULL, NULL);
  g_autoptr(LamTestRun) third = lam_test_cli("plan", tile("c.stl", 1), saved, "-o", out,
                                             "--set=top_layers=2", "--save-project", saved);
  g_assert_cmpint(third->status, ==, 0);
  g_autoptr(LamProject) after = lam_project_file_read(saved, NULL, NULL);
  g_assert_cmpstr(after->machine->id, ==, "ender3");
  g_assert_cmpstr(lam_overrides_get(after->overrides, "wall_count"), ==, "3");
  g_assert_cmpstr(lam_overrides_get(after->overrides, "top_layers"), ==, "2");
  g_assert_cmpmem(&lam_project_part(before, 0)->placement, sizeof(LamPlacement),
                  &lam_project_part(after, 1)->placement, sizeof(LamPlacement));
  g_assert_false(lam_project_part(after, 1)->pinned);

  g_autoptr(LamTestRun) info = lam_test_cli("info", saved, "--json");
  g_assert_cmpstr(json_object_get_string_member(part_of(info, 2), "name"), ==, "b");
}

static void test_nothing_is_lost(void) {
  const char *mesh = tile("a.stl", 1), *out = lam_test_write("out.gcode", "old", -1);
  const char *const targets[] = {mesh, out, "/dev/full", lam_test_path("no/folder.3mf")};
  const char *const causes[] = {"replace an input", "different files", "No space left", "No such"};
  for (guint i = 0; i < G_N_ELEMENTS(targets); i++) {
    g_autoptr(LamTestRun) run = lam_test_cli("plan", mesh, "-o", out, "--save-project", targets[i]);
    g_assert_cmpint(run->status, !=, 0);
    lam_assert_contains(run->err, causes[i]);
    g_autofree char *kept = lam_test_read(out);
    g_assert_cmpstr(kept, ==, "old");
  }
}

static void test_names_stay_text(void) {
  static const char *const machines[] = {"prusa-mk4", "voron-350"};
  const char *path = tile("деталь 零 <&>\nM112 (x);\r\xFF.stl", 1);
  const char *saved = lam_test_path("проект 1.3mf"), *out = lam_test_path("out.gcode");
  for (guint i = 0; i < G_N_ELEMENTS(machines); i++) {
    g_autoptr(LamTestRun) run =
        lam_test_cli("plan", path, "-o", out, "-m", machines[i], "--save-project", saved);
    g_assert_cmpint(run->status, ==, 0);
    g_autofree char *gcode = lam_test_read(out);
    g_assert_null(strstr(gcode, "\nM112"));
    g_assert_null(strchr(gcode, '\r'));
    g_autoptr(LamTestRun) info = lam_test_cli("info", saved, "--json");
    g_assert_cmpstr(json_object_get_string_member(part_of(info, 0), "name"), ==,
                    "деталь 零 <&> M112 (x); \xEF\xBF\xBD");
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/file-commands/json-numbers-are-short", test_json_numbers_are_short);
  g_test_add_func("/file-commands/units", test_units);
  g_test_add_func("/file-commands/notes-split-and-mirror", test_notes_split_and_mirror);
  g_test_add_func("/file-commands/project", test_project);
  g_test_add_func("/file-commands/nothing-is-lost", test_nothing_is_lost);
  g_test_add_func("/file-commands/names-stay-text", test_names_stay_text);
  return g_test_run();
}
