#include "base/lam-error.h"
#include "base/lam-overrides.h"
#include "lam-test.h"
#include "machine/lam-machine.h"

static void test_defaults_read_back(void) {
  g_autoptr(LamSettings) defaults = lam_settings_new();
  g_autoptr(LamSettings) copy = lam_settings_copy(defaults);
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++) {
    g_autofree char *text = lam_settings_format(defaults, info);
    g_autoptr(GError) error = NULL;
    lam_settings_set(copy, info->key, text, &error);
    g_assert_no_error(error);
    g_assert_cmpstr(info->label, !=, "");
    g_assert_cmpstr(info->help, !=, "");
  }
  g_assert_true(lam_settings_agree(defaults, copy, LAM_STAGE_PROGRAM));
  g_assert_true(lam_machine_check_settings(defaults, NULL));
}

static void test_values_as_people_type_them(void) {
  g_autoptr(LamSettings) settings = lam_settings_new();
  g_assert_true(lam_settings_set(settings, "infill_density", " 40% ", NULL));
  g_assert_true(lam_settings_set(settings, "layer_height", "0.1 mm", NULL));
  g_assert_true(lam_settings_set(settings, "strategy", "Bands", NULL));
  g_assert_true(lam_settings_set(settings, "first_layers_together", "yes", NULL));
  g_assert_cmpfloat(settings->infill_density, ==, 40);
  g_assert_cmpfloat(settings->layer_height, ==, 0.1);
  g_assert_cmpint(settings->strategy, ==, LAM_STRATEGY_BANDS);
  g_assert_true(settings->first_layers_together);
}

static void test_refusals_say_why(void) {
  static const char *const cases[][3] = {
      {"infill_density", "101", "from 0 to 100"},
      {"layer_height", "nan", "layer_height needs a number"},
      {"layer_height", "0,2", "decimal point"},
      {"wall_count", "2.5", "whole number"},
      {"strategy", "quick", "auto, layers, bands, objects"},
      {"infil_densty", "10", "did you mean “infill_density”"},
  };
  g_autoptr(LamSettings) defaults = lam_settings_new();
  g_autoptr(LamSettings) settings = lam_settings_new();
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(lam_settings_set(settings, cases[i][0], cases[i][1], &error));
    g_assert_error(error, LAM_ERROR, LAM_ERROR_INVALID_SETTING);
    lam_assert_contains(error->message, cases[i][2]);
  }
  g_assert_true(lam_settings_agree(defaults, settings, LAM_STAGE_PROGRAM));
}

static void test_wrong_together(void) {
  static const char *const cases[][2] = {{"layer_height", "0.42"},
                                         {"line_width", "1.2"},
                                         {"nozzle_temperature", "300"},
                                         {"first_layer_bed_temperature", "150"},
                                         {"z_offset", "-0.2"}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(LamSettings) settings = lam_settings_new();
    g_autoptr(GError) error = NULL;
    g_assert_true(lam_settings_set(settings, cases[i][0], cases[i][1], NULL));
    g_assert_false(lam_machine_check_settings(settings, &error));
    lam_assert_contains(error->message, cases[i][0]);
  }
}

static void test_stages(void) {
  g_autoptr(LamSettings) a = lam_settings_new();
  g_autoptr(LamSettings) b = lam_settings_new();
  lam_settings_set(b, "nozzle_temperature", "222", NULL);
  g_assert_true(lam_settings_agree(a, b, LAM_STAGE_SCHEDULE));
  g_assert_false(lam_settings_agree(a, b, LAM_STAGE_PROGRAM));
  lam_settings_set(b, "wall_count", "5", NULL);
  g_assert_false(lam_settings_agree(a, b, LAM_STAGE_SLICE));
}

static void test_overrides_stack(void) {
  g_autoptr(LamOverrides) lower = lam_overrides_new();
  g_autoptr(LamOverrides) upper = lam_overrides_new();
  lam_overrides_set(lower, "wall_count", "3", NULL);
  lam_overrides_set(lower, "bed_width", "300", NULL);
  lam_overrides_set(upper, "wall_count", "4.0", NULL);
  lam_overrides_merge(lower, upper);
  g_assert_cmpstr(lam_overrides_get(lower, "wall_count"), ==, "4");
  lam_overrides_unset_scope(lower, LAM_SCOPE_MACHINE);
  g_assert_true(lam_overrides_equal(lower, upper));
}

static void test_manual_is_current(void) {
  g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", "docs", "settings.md", NULL);
  g_autofree char *page = lam_test_read(path);
  g_autoptr(LamTestRun) run = lam_test_cli("settings");
  if (!g_str_equal(page, run->out))
    g_test_fail_printf("Run: lamina-cli settings > docs/settings.md");
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/settings/defaults-read-back", test_defaults_read_back);
  g_test_add_func("/settings/values-as-people-type-them", test_values_as_people_type_them);
  g_test_add_func("/settings/refusals-say-why", test_refusals_say_why);
  g_test_add_func("/settings/wrong-together", test_wrong_together);
  g_test_add_func("/settings/stages", test_stages);
  g_test_add_func("/settings/overrides-stack", test_overrides_stack);
  g_test_add_func("/settings/manual-is-current", test_manual_is_current);
  return g_test_run();
}
