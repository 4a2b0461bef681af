#include "sending.h"

int main(int argc, char **argv) {
  /* `lamina-cli send` is not to reach this computer's own login manager. */
  g_setenv("DBUS_SYSTEM_BUS_ADDRESS", "disabled:", TRUE);
  lam_test_init(&argc, &argv);
  add_file_tests();
  add_grbl_tests();
  add_marlin_tests();
  return g_test_run();
}
