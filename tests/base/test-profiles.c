#include "lam-test.h"
#include "machine/lam-profile-store.h"

static LamProfile *load_format_1(void) {
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "base", "profile-format-1.xml", NULL);
  return lam_profile_load(LAM_SCOPE_MACHINE, path, NULL);
}

static void assert_is_format_1_fixture(const LamProfile *profile) {
  g_assert_nonnull(profile);
  g_assert_cmpstr(profile->name, ==, "Crossed & rods");
  g_assert_cmpstr(lam_overrides_get(profile->values, "firmware"), ==, "klipper");
  g_assert_cmpstr(lam_overrides_get(profile->values, "bed_width"), ==, "223.5");
  g_assert_cmpstr(lam_overrides_get(profile->values, "start_script"), ==, "G28\nM117 a < b");
  g_assert_cmpuint(profile->head.count, ==, 3);

  LamBox2 nozzle = lam_head_piece_box(&profile->head.pieces[0]);
  LamBox2 x_rod = lam_head_piece_box(&profile->head.pieces[1]);
  LamBox2 y_rod = lam_head_piece_box(&profile->head.pieces[2]);
  g_assert_true(nozzle.min.x == -4 && nozzle.max.x == 5 && nozzle.min.y == -6 && nozzle.max.y == 7);
  g_assert_true(x_rod.max.x > 5000 && x_rod.min.y == -3 && x_rod.max.y == 8);
  g_assert_true(y_rod.min.y < -5000 && y_rod.min.x == -9 && y_rod.max.x == 2);
  g_assert_cmpfloat(profile->head.pieces[2].above, ==, 55.5);
}

static void test_format_1(void) {
  g_autoptr(LamProfile) profile = load_format_1();
  assert_is_format_1_fixture(profile);
}

static void test_built_in_profiles_are_whole(void) {
  for (LamScope kind = LAM_SCOPE_PRINT; kind <= LAM_SCOPE_MACHINE; kind++) {
    g_autoptr(GPtrArray) problems = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) profiles = lam_profiles_list(kind, problems);
    g_assert_cmpuint(problems->len, ==, 0);
    g_assert_cmpuint(profiles->len, >=, 3);
    for (guint i = 0; i < profiles->len; i++) {
      const LamProfile *profile = profiles->pdata[i];
      g_assert_true(lam_profile_is_built_in(kind, profile->id));
      g_assert_cmpstr(profile->source, !=, "");
    }
  }
}

static void test_users_own(void) {
  g_autoptr(LamProfile) profile = load_format_1();
  g_assert_true(lam_profile_save(profile, NULL));
  g_autoptr(LamProfile) saved = lam_profile_load(LAM_SCOPE_MACHINE, "crossed-rods", NULL);
  assert_is_format_1_fixture(saved);

  g_autofree char *next = lam_profile_new_id(LAM_SCOPE_MACHINE, "../Crossed Röds!");
  g_assert_cmpstr(next, ==, "crossed-rods-2");
  g_autoptr(LamTestRun) run = lam_test_cli("profiles");
  lam_assert_contains(run->out, "Crossed & rods");

  g_assert_true(lam_profile_delete(LAM_SCOPE_MACHINE, "crossed-rods", NULL));
  g_assert_null(lam_profile_load(LAM_SCOPE_MACHINE, "crossed-rods", NULL));
}

static void test_built_in_cannot_be_replaced(void) {
  g_autoptr(LamProfile) profile = lam_profile_new(LAM_SCOPE_MACHINE, "prusa-mk4", "Mine");
  g_assert_false(lam_profile_save(profile, NULL));
}

static void test_refusals_name_file_and_cause(void) {
#define MACHINE(body) "<lamina-profile format='1' kind='machine'>" body "</lamina-profile>"
  static const char *const cases[][2] = {
      {"<lamina-profile format='2' kind='machine'/>", "format 2"},
      {"<lamina-profile format='1' kind='material'/>", "“machine” is needed"},
      {"<html/>", "not a Lamina profile"},
      {"<lamina-profile", "not valid XML"},
      {MACHINE("\n<setting key='bed_widht'>1</setting>"), "line 2"},
      {MACHINE("<settings/>"), "does not belong"},
      {MACHINE("<head><box above='0' x-min='5' x-max='-5' y-min='-5' y-max='5'/></head>"),
       "minimum below its maximum"},
      {MACHINE("<head><beam-x above='20' y-min='-5' y-max='5'/></head>"), "around the nozzle"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(
        lam_profile_load(LAM_SCOPE_MACHINE, lam_test_write("bad.xml", cases[i][0], -1), &error));
    lam_assert_contains(error->message, "bad.xml");
    lam_assert_contains(error->message, cases[i][1]);
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/profiles/format-1", test_format_1);
  g_test_add_func("/profiles/built-in-are-whole", test_built_in_profiles_are_whole);
  g_test_add_func("/profiles/users-own", test_users_own);
  g_test_add_func("/profiles/built-in-cannot-be-replaced", test_built_in_cannot_be_replaced);
  g_test_add_func("/profiles/refusals-name-file-and-cause", test_refusals_name_file_and_cause);
  return g_test_run();
}
