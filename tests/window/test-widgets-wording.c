/* Messages and numbers as the window words them. */

#include "test-widgets.h"

#include "lam-test-input.h"
#include "panes/lam-strategy-table.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <math.h>

static void assert_reworded(const char *message, const char *expected) {
  g_autofree char *shown = lam_message_reword(message), *again = lam_message_reword(shown);
  g_assert_cmpstr(shown, ==, expected ? expected : message);
  g_assert_cmpstr(again, ==, shown);
}

static void test_examples(void) {
  static const char *const english[][2] = {
      {"wall_count must be from 1 to 100", "“Walls” must be from 1 to 100"},
      {"Not saved. /home/a b/my part.stl: line 3: bad", "Not saved. my part.stl: line 3: bad"},
      {"“/a/b c/lid.stl” exists; see /a/b.stl too", "“lid.stl” exists; see b.stl too"},
      {"raise “Sharp edge” (crease_angle) to 50", "raise “Sharp edge” to 50"},
      {"• seam is rear instead of aligned\nthe rear",
       "• “Layers and Walls › Seam” is “Rear” instead of “Aligned”\nthe rear"},
      {"spiral_vase is true", "“Spiral vase” is “On”"},
      {"“wall_count” needs support at 20 mm/s, like “0-5: wall_count=3” or Z{weld_current}"},
      {"wall_count.stl: empty"},
      {"support 2.stl: empty"},
      {"/dev/serial/by-id/usb-0: busy"},
      {"http://192.168.1.20/api/job: no answer"},
  };
  static const char *const german[][2] = {
      {"0.5 mm bei X-1.25 Y3.5, 2.5%.", "0,5 mm bei X-1,25 Y3,5, 2,5%."},
      {"„Deckel 1.5“ ist 1.5 mm hoch", "„Deckel 1.5“ ist 1,5 mm hoch"},
      {"/a/Deckel 1.5 mm.stl: 0.2", "Deckel 1.5 mm.stl: 0,2"},
      {"„Deckel 1.5.stl“, Lamina 0.10.2, G38.2, 10.0.0.1"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(english); i++)
    assert_reworded(english[i][0], english[i][1]);
  lam_test_speak_german(TRUE);
  for (guint i = 0; i < G_N_ELEMENTS(german); i++)
    assert_reworded(german[i][0], german[i][1]);
  lam_test_speak_german(FALSE);
}

static void test_every_refusal_has_its_label(void) {
  g_autoptr(LamSettings) settings = lam_settings_new();
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++) {
    g_autoptr(GError) error = NULL;
    if (lam_settings_set(settings, info->key, "?", &error))
      continue;
    g_assert_true(g_str_has_prefix(error->message, info->key));
    g_autofree char *shown = lam_message_reword(error->message),
                    *label = g_strconcat(info->label, "” ", NULL);
    g_assert_true(g_str_has_prefix(shown, "“"));
    g_assert_nonnull(strstr(shown, label));
  }
}

/* The catalogues hold every message of the core, in each language. */
static void test_no_message_shows_a_key(void) {
  static const char *const catalogues[] = {"de.po", "zh_TW.po"};
  g_autoptr(GRegex) typed = g_regex_new("“[^”]*”|„[^“]*“|「[^」]*」|\\{[^}]*\\}", 0, 0, NULL);
  guint n_keys = 0, n_reworded = 0;
  const LamSettingInfo *table = lam_settings_table(&n_keys);
  for (guint c = 0; c < G_N_ELEMENTS(catalogues); c++) {
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "..", "po", catalogues[c], NULL);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    gboolean in_core = FALSE;
    for (guint i = 0; lines[i]; i++) {
      in_core = *lines[i] && (in_core || (lines[i][0] == '#' && strstr(lines[i], " core/")));
      const char *message = strchr(lines[i], '"');
      if (!in_core || lines[i][0] == '#' || !message || !strchr(message, '_'))
        continue;
      g_autofree char *shown = lam_message_reword(message + 1);
      g_autofree char *prose = g_regex_replace_literal(typed, shown, -1, 0, "", 0, NULL);
      n_reworded += !g_str_equal(shown, message + 1);
      for (guint k = 0; k < n_keys; k++)
        if (strchr(table[k].key, '_') && strstr(prose, table[k].key))
          g_test_fail_printf("%s shows in: %s", table[k].key, shown);
    }
  }
  g_assert_cmpuint(n_reworded, >, 50);
}

static void test_window_in_german(void) {
  lam_test_speak_german(TRUE);
  LamWindow *window = lam_test_new_window();
  lam_test_activate(window, "set", "('layer_height', '9')");
  g_assert_true(lam_test_status_has(window, "report", "Schichthöhe"));
  g_assert_true(lam_test_status_has(window, "report", "0,02"));
  lam_test_activate(window, "dismiss", NULL);
  lam_test_activate_with_path(window, "add-files", lam_test_write("bad 1.5.stl", "?", -1));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "report", "'bad 1.5.stl: "));
  lam_test_activate(window, "dismiss", NULL);

  lam_test_keys(window, "ctrl+f s c h i c h t h Return ctrl+a 0 comma 1 5 Return");
  LAM_TEST_RUN_UNTIL(lam_overrides_get(lam_test_project(window)->overrides, "layer_height"));
  g_assert_cmpstr(lam_overrides_get(lam_test_project(window)->overrides, "layer_height"), ==,
                  "0.15");
  lam_test_keys(window, "ctrl+f p a u s e underscore h Return 4 comma 2 space 7 period 5");
  g_assert_cmpstr(lam_overrides_get(lam_test_project(window)->overrides, "pause_heights"), ==,
                  "4.2 7.5");
  /* A problem of the plan, in the list of parts and in the strip. */
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("box.stl", 10, 1));
  lam_test_activate(window, "set", "('z_offset', '-0.5')");
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "-0,5 mm"));
  lam_test_await_frame(window);
  g_assert_null(lam_test_find_label(window, "z_offset"));
  g_assert_null(lam_test_find_label(window, "0.5"));
  lam_test_close_window(window);
  lam_test_speak_german(FALSE);
}

static double seconds_in_cell(GtkWidget *table, int column) {
  GtkLabel *cell = GTK_LABEL(gtk_grid_get_child_at(GTK_GRID(table), column, 1));
  g_auto(GStrv) words = g_strsplit(gtk_label_get_text(cell), " ", -1);
  double seconds = 0;
  for (guint i = 0; words[i]; i += 2)
    seconds += g_strtod(words[i], NULL) * (*words[i + 1] == 'h'   ? 3600
                                           : *words[i + 1] == 'm' ? 60
                                                                  : 1);
  return seconds;
}

static void test_times_add_up(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < 150; i++) {
    double total =
        i % 3 ? exp(g_rand_double_range(random, 0, 12)) : g_rand_double_range(random, 3599, 3601);
    double printing = total * g_rand_double(random),
           between = (total - printing) * g_rand_double(random);
    LamComparison comparison = {0};
    comparison.outcomes[0].estimate =
        (LamEstimate){.total_s = total, .print_s = printing, .transition_s = between};
    g_autoptr(GtkWidget) table = g_object_ref_sink(lam_strategy_table_new(&comparison, 0));
    double sum = seconds_in_cell(table, 1) + seconds_in_cell(table, 2) + seconds_in_cell(table, 3);
    g_assert_cmpfloat_with_epsilon(sum, seconds_in_cell(table, 4), 1e-6);
    g_assert_cmpfloat_with_epsilon(sum, lam_round_duration(total), 1e-6);
    g_assert_cmpfloat_with_epsilon(seconds_in_cell(table, 2), between, total > 3599 ? 61 : 1.01);
  }
}

void lam_test_add_wording_cases(void) {
  g_test_add_func("/wording/examples", test_examples);
  g_test_add_func("/wording/every-refusal-has-its-label", test_every_refusal_has_its_label);
  g_test_add_func("/wording/no-message-shows-a-key", test_no_message_shows_a_key);
  g_test_add_func("/wording/window-in-german", test_window_in_german);
  g_test_add_func("/wording/times-add-up", test_times_add_up);
}
