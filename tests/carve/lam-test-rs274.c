#include "lam-test-rs274.h"

#include "lam-test.h"

#include <string.h>

GArray *lam_test_interpret(const char *path) {
  const char *tools = lam_test_write("tool.tbl", "T1 P1 D3 Z0\n", -1);
  const char *argv[] = {"rs274", "-g", "-t", tools, path, lam_test_path("canon.txt"), NULL};
  g_autofree char *home = g_path_get_dirname(tools);
  g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "HOME", home, TRUE);
  g_autofree char *complaint = NULL;
  g_autoptr(GError) error = NULL;
  int status = 0;
  g_spawn_sync(NULL, (char **)argv, environment, G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL,
               NULL, NULL, NULL, &complaint, &status, &error);
  g_assert_no_error(error);
  if (status != 0)
    g_error("rs274: %s", complaint);

  g_autofree char *text = lam_test_read(lam_test_path("canon.txt"));
  GArray *motions = g_array_new(FALSE, FALSE, sizeof(LamTestMotion));
  LamTestMotion motion = {0};
  char *rest = NULL;
  for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    char *at = strchr(line, '(');
    if (strstr(line, "_SPINDLE_"))
      motion.spinning = strstr(line, "START_SPINDLE") || (motion.spinning && !strstr(line, "STOP"));
    if (strstr(line, "SET_FEED_RATE"))
      motion.feed = g_ascii_strtod(at + 1, NULL);
    if (!strstr(line, "STRAIGHT_"))
      continue;
    for (int i = 0; i < 6; i++)
      motion.axes[i] = g_ascii_strtod(at + 1, &at);
    motion.feeds = strstr(line, "STRAIGHT_FEED") != NULL;
    g_array_append_val(motions, motion);
  }
  return motions;
}
