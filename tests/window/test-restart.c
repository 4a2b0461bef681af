/* What outlasts the process. */
#include "lam-test-mesh.h"
#include "lam-test-window.h"

/* Only this backend keeps its values in a file, without a service. OpenGL would only add time. */
#define REMEMBERING "GSETTINGS_BACKEND=keyfile GDK_DEBUG=gl-disable GSK_RENDERER=cairo"

static guint count_slots(void) {
  g_autofree char *path = g_build_filename(g_get_user_state_dir(), "lamina", "recovery", NULL);
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  guint count = 0;
  while (folder && g_dir_read_name(folder))
    count++;
  return count;
}

static void test_crash(void) {
  const char *box =
      lam_test_write_stl("box.stl", lam_test_box((LamVec3){0, 0, 0}, (LamVec3){20, 20, 2}));
  LamTestWindow *window = lam_test_window_open(REMEMBERING, box);
  lam_test_window_await(window, "parts", "1");
  lam_test_window_act(window, "machine", "'ender3'");
  lam_test_window_act(window, "material", "'petg'");
  g_autofree char *target = g_strdup_printf("'%s'", lam_test_path("job.3mf"));
  lam_test_window_act(window, "save-to", target);
  lam_test_window_await(window, "title", "'job – Lamina'");

  lam_test_window_act(window, "set", "('infill_density', '40')");
  lam_test_window_act(window, "select", "uint32 1");
  lam_test_window_act(window, "duplicate", NULL);
  g_autofree char *before = lam_test_window_export(window, "before.gcode");
  lam_test_window_await(window, "autosaved", "true");
  /* The kill comes in the middle of an edit that, saved or not, leaves the G-code as it is. */
  lam_test_window_act(window, "set", "('max_bed_temperature', '105')");
  lam_test_window_kill(window);

  window = lam_test_window_open(REMEMBERING, NULL);
  g_assert_true(lam_test_window_has(window, "machine", "ender3"));
  g_assert_true(lam_test_window_has(window, "material", "petg"));
  g_assert_true(lam_test_window_has(window, "recent", "job.3mf"));
  lam_test_window_await(window, "recovery", "“job”");
  lam_test_window_act(window, "recover", NULL);
  lam_test_window_await(window, "title", "• job");
  lam_test_window_await(window, "parts", "2");
  g_autofree char *after = lam_test_window_export(window, "after.gcode");
  g_assert_cmpstr(strchr(after, '\n'), ==, strchr(before, '\n'));
  g_assert_cmpuint(count_slots(), ==, 1);

  lam_test_xdotool("key ctrl+q");
  lam_test_answer("Save Changes.", "alt+s");
  lam_test_window_await_exit(window);
  g_assert_cmpuint(count_slots(), ==, 0);
  g_autoptr(LamTestRun) run = lam_test_cli("info", lam_test_path("job.3mf"), "--json");
  g_assert_cmpuint(json_array_get_length(json_object_get_array_member(run->json, "parts")), ==, 2);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/window/crash", test_crash);
  return g_test_run();
}
