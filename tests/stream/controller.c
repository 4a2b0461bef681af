#include "controller.h"

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

Controller *controller_new(gboolean (*step)(Controller *self)) {
  Controller *self = g_new0(Controller, 1);
  struct termios modes = {0};
  cfmakeraw(&modes);
  g_assert_no_errno(openpty(&self->master, &self->slave, NULL, &modes, NULL));
  /* A child that held the master open would hide an unplugging. */
  fcntl(self->master, F_SETFD, FD_CLOEXEC);
  fcntl(self->slave, F_SETFD, FD_CLOEXEC);
  self->port = g_strdup(ttyname(self->slave));
  self->log = g_ptr_array_new_with_free_func(g_free);
  self->dice = g_rand_new_with_seed(7);
  self->received = g_string_new(NULL);
  self->position = "MPos:-1.000,-1.000,-1.000";
  self->offset = "-90.000,-80.000,-40.000";
  self->step = step;
  return self;
}

static gboolean receive(Controller *self, int wait_ms) {
  char bytes[1024];
  if (poll(&(struct pollfd){self->master, POLLIN}, 1, wait_ms) <= 0)
    return FALSE;
  gssize count = read(self->master, bytes, sizeof bytes);
  g_string_append_len(self->received, bytes, MAX(count, 0));
  return count > 0;
}

static gpointer run(gpointer data) {
  Controller *self = data;
  for (gboolean busy = FALSE; self->master >= 0;) {
    gboolean last = g_atomic_int_get(&self->finished);
    if (!receive(self, busy ? 0 : 2) && !busy && last)
      break;
    busy = self->step(self) && self->received->len + self->queue.length > 0;
  }
  return NULL;
}

void controller_start(Controller *self) {
  controller_say(self, self->step == marlin_step ? "start" : "Grbl 1.1h ['$' for help]");
  self->thread = g_thread_new("controller", run, self);
}

void controller_finish(Controller *self) {
  g_atomic_int_set(&self->finished, TRUE);
  if (self->thread)
    g_thread_join(g_steal_pointer(&self->thread));
}

void controller_unplug(Controller *self) {
  if (self->master >= 0)
    close(self->master);
  self->master = -1;
}

void controller_free(Controller *self) {
  controller_finish(self);
  controller_unplug(self);
  close(self->slave);
  g_free(self->port);
  g_ptr_array_unref(self->log);
  g_rand_free(self->dice);
  g_string_free(self->received, TRUE);
  g_queue_clear_full(&self->queue, g_free);
  g_free(self);
}

gboolean controller_chance(Controller *self, double chance) {
  return chance > 0 && g_rand_double(self->dice) < chance;
}

void controller_say(Controller *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_append_vprintf(text, format, arguments);
  va_end(arguments);
  if (self->master < 0 || self->is_mute || controller_chance(self, self->noise.drop_reply))
    return;
  if (controller_chance(self, self->noise.corrupt_reply))
    text->str[g_rand_int_range(self->dice, 0, (int)text->len)] ^= 1;
  g_string_append(text, self->step == marlin_step ? "\n" : "\r\n");
  g_assert_cmpint(write(self->master, text->str, text->len), ==, text->len);
}

char *controller_text(Controller *self) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < self->log->len; i++)
    g_string_append_printf(text, "%s\n", (const char *)self->log->pdata[i]);
  return g_string_free(text, FALSE);
}
