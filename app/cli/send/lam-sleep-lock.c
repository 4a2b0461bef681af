#include "cli/send/lam-sleep-lock.h"

#include <glib/gi18n.h>

GUnixFDList *lam_sleep_lock_take(void) {
  enum { PATIENCE_MS = 5000 };
  g_autoptr(GDBusConnection) bus = g_bus_get_sync(G_BUS_TYPE_SYSTEM, NULL, NULL);
  if (!bus)
    return NULL;
  /* By default, losing the bus would end the job. */
  g_dbus_connection_set_exit_on_close(bus, FALSE);
  GUnixFDList *lock = NULL;
  g_autoptr(GVariant) reply = g_dbus_connection_call_with_unix_fd_list_sync(
      bus, "org.freedesktop.login1", "/org/freedesktop/login1", "org.freedesktop.login1.Manager",
      "Inhibit",
      g_variant_new("(ssss)", "sleep", "Lamina", _("A job is being sent to a machine"), "block"),
      G_VARIANT_TYPE("(h)"), G_DBUS_CALL_FLAGS_NONE, PATIENCE_MS, NULL, &lock, NULL, NULL);
  if (!reply)
    g_clear_object(&lock);
  return lock;
}
