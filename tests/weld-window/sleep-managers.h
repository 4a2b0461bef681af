/* Stands in for the desktop's session manager and for the login manager, on the test's own session
 * bus, and notes who asks them to keep the computer awake. */
#pragma once

#include <gio/gio.h>

typedef struct {
  GDBusConnection *bus;
  guint filter;
  int desktop_flags; /* atomic: the GtkApplicationInhibitFlags in force */
  int lock;          /* atomic: the far end of the login manager's lock; -1 until it is taken */
} SleepManagers;

SleepManagers *sleep_managers_new(void);
void sleep_managers_free(SleepManagers *self);
gboolean sleep_managers_lock_is_held(SleepManagers *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SleepManagers, sleep_managers_free)
