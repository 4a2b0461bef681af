#include "sleep-managers.h"

#include <gio/gunixfdlist.h>
#include <glib-unix.h>
#include <poll.h>

static GVariant *give_lock(SleepManagers *self, GVariant *arguments, GDBusMessage *reply) {
  const char *what = NULL, *mode = NULL;
  g_variant_get(arguments, "(&sss&s)", &what, NULL, NULL, &mode);
  g_assert_cmpstr(what, ==, "sleep");
  g_assert_cmpstr(mode, ==, "block");
  int ends[2];
  g_assert_true(g_unix_open_pipe(ends, FD_CLOEXEC, NULL));
  g_autoptr(GUnixFDList) list = g_unix_fd_list_new_from_array(&ends[1], 1);
  g_dbus_message_set_unix_fd_list(reply, list);
  g_atomic_int_set(&self->lock, ends[0]);
  return g_variant_new("(h)", 0);
}

static GVariant *answer(SleepManagers *self, GDBusMessage *call, GDBusMessage *reply) {
  const char *method = g_dbus_message_get_member(call);
  GVariant *arguments = g_dbus_message_get_body(call);
  if (g_str_equal(g_dbus_message_get_path(call), "/org/freedesktop/login1"))
    return give_lock(self, arguments, reply);
  if (g_str_equal(method, "Inhibit")) {
    guint flags = 0;
    g_variant_get_child(arguments, 3, "u", &flags);
    g_atomic_int_set(&self->desktop_flags, (int)flags);
    return g_variant_new("(u)", 1);
  }
  if (g_str_equal(method, "Uninhibit"))
    g_atomic_int_set(&self->desktop_flags, 0);
  return g_str_equal(method, "RegisterClient") ? g_variant_new("(o)", "/client")
         : g_str_equal(method, "GetAll")       ? g_variant_new("(a{sv})", NULL)
                                               : NULL;
}

/* A filter runs on the connection's own thread, so the test needs no main loop. */
static GDBusMessage *on_message(GDBusConnection *bus, GDBusMessage *message, gboolean incoming,
                                gpointer self) {
  if (!incoming || g_dbus_message_get_message_type(message) != G_DBUS_MESSAGE_TYPE_METHOD_CALL)
    return message;
  g_autoptr(GDBusMessage) reply = g_dbus_message_new_method_reply(message);
  g_dbus_message_set_body(reply, answer(self, message, reply));
  g_dbus_connection_send_message(bus, reply, G_DBUS_SEND_MESSAGE_FLAGS_NONE, NULL, NULL);
  g_object_unref(message);
  return NULL;
}

SleepManagers *sleep_managers_new(void) {
  static const char *const names[] = {"org.gnome.SessionManager", "org.freedesktop.login1"};
  SleepManagers *self = g_new0(SleepManagers, 1);
  self->lock = -1;
  self->bus =
      g_dbus_connection_new_for_address_sync(g_getenv("DBUS_SESSION_BUS_ADDRESS"),
                                             G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                                 G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                             NULL, NULL, NULL);
  g_assert_nonnull(self->bus);
  self->filter = g_dbus_connection_add_filter(self->bus, on_message, self, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        self->bus, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
        "RequestName", g_variant_new("(su)", names[i], 0), NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL,
        NULL);
    g_assert_nonnull(reply);
  }
  return self;
}

void sleep_managers_free(SleepManagers *self) {
  g_dbus_connection_close_sync(self->bus, NULL, NULL);
  g_dbus_connection_remove_filter(self->bus, self->filter);
  g_object_unref(self->bus);
  if (self->lock >= 0)
    close(self->lock);
  g_free(self);
}

gboolean sleep_managers_lock_is_held(SleepManagers *self) {
  struct pollfd end = {g_atomic_int_get(&self->lock), POLLIN};
  return end.fd >= 0 && poll(&end, 1, 0) == 0;
}
