/* random-input SEED COUNT: sends that many random events to a window, and prints "input", their
 * number and how many changed the project. It stops at a warning, and runs under on-desktop. With
 * LAMINA_LOG_INPUT set, it lists the events. */
#include "lam-random-input.h"

int main(int argc, char **argv) {
  g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  g_assert_cmpint(argc, ==, 3);
  g_autoptr(AdwApplication) application = lam_test_application_new();
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
  guint count = (guint)g_ascii_strtoull(argv[2], NULL, 10);
  LamWindow *window = lam_test_window_with_blocks(3);
  guint changes =
      lam_test_input_at_random(window, (guint32)g_ascii_strtoull(argv[1], NULL, 10), count);
  printf("input %u %u\n", count, changes);
  lam_test_close_window(window);
  return 0;
}
