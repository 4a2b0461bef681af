#include "test-widgets.h"

/* lam_test_init() would hide the system's icons. */
int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_autoptr(AdwApplication) application = lam_test_application_new();
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
  lam_test_add_file_cases();
  lam_test_add_tool_cases();
  lam_test_add_access_cases();
  lam_test_add_frame_cases();
  lam_test_add_wording_cases();
  lam_test_add_search_cases();
  lam_test_add_manual_cases();
  lam_test_add_live_cases();
  lam_test_add_handle_cases();
  lam_test_add_input_cases();
  lam_test_add_part_tool_cases();
  lam_test_add_filament_cases();
  lam_test_add_part_cases();
  lam_test_add_preview_cases();
  lam_test_add_setup_cases();
  return g_test_run();
}
