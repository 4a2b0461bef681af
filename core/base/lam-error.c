#include "base/lam-error.h"

GQuark lam_error_quark(void) {
  return g_quark_from_static_string("lam-error-quark");
}

gboolean lam_fail(GError **error, LamError code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(LAM_ERROR, (int)code, format, arguments));
  va_end(arguments);
  return FALSE;
}
