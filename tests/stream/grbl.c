/* What Grbl 1.1 does with its serial line. A reset is logged as "reset". */
#include "controller.h"

enum { BUFFER_BYTES = 128, SOFT_RESET = 0x18 };

static void reset(Controller *self) {
  self->reset_while_moving |= !self->held;
  self->held = FALSE;
  self->resets++;
  g_ptr_array_add(self->log, g_strdup("reset"));
  controller_say(self, "Grbl 1.1h ['$' for help]");
}

static void take_real_time_commands(Controller *self) {
  GString *received = self->received;
  for (gsize i; (i = strcspn(received->str, "?!~\x18")) < received->len;) {
    char code = received->str[i];
    g_string_erase(received, code == SOFT_RESET ? 0 : (gssize)i,
                   code == SOFT_RESET ? (gssize)i + 1 : 1);
    gboolean tells_offset = code == '?' && ++self->reports % 10 == 0;
    if (code == '?')
      controller_say(self, "<%s|%s|FS:0,0%s%s>",
                     self->locked                  ? "Alarm"
                     : self->held                  ? "Hold:0"
                     : strchr(received->str, '\n') ? "Run"
                                                   : "Idle",
                     self->position, tells_offset ? "|WCO:" : "", tells_offset ? self->offset : "");
    else if (code == SOFT_RESET)
      reset(self);
    else
      self->held = code == '!';
  }
}

gboolean grbl_step(Controller *self) {
  take_real_time_commands(self);
  self->overflowed |= self->received->len >= BUFFER_BYTES;
  self->most_waiting = MAX(self->most_waiting, (guint)self->received->len);
  gsize length = strcspn(self->received->str, "\n");
  g_autofree char *command = g_strndup(self->received->str, length);
  if (length == self->received->len || self->held ||
      (self->on_command && !self->on_command(self, command)))
    return FALSE;

  g_string_erase(self->received, 0, (gssize)length + 1);
  if (controller_chance(self, self->noise.drop)) {
    self->dropped++;
    return TRUE;
  }
  if (controller_chance(self, self->noise.delay))
    g_usleep((gulong)g_rand_int_range(self->dice, 0, 20000));
  self->locked &= !g_str_equal(command, "$H");
  self->held = g_str_equal(command, "M0");
  /* This one has no coolant mist, as Grbl by default has none. */
  int error = self->locked ? 9 : g_str_equal(command, "M7") ? 20 : 0;
  if (error) {
    controller_say(self, "error:%d", error);
    self->held = TRUE; /* as if its planner were full, so that it gets no further by itself */
    return TRUE;
  }
  if (!g_str_equal(command, "G4 P0.01"))
    g_ptr_array_add(self->log, g_steal_pointer(&command));
  controller_say(self, "ok");
  return TRUE;
}
