#include "sending.h"

#include "support/lam-test-project.h"

static gboolean act_on_cue(Controller *controller, const char *command) {
  Sending *self = controller->data;
  if (self->cue && g_str_has_prefix(command, self->cue)) {
    self->cue = NULL;
    self->act(self->sender);
  }
  return TRUE;
}

Sending *sending_new(const char *machine, const char *text) {
  g_autoptr(LamProject) project = lam_test_project(machine);
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  Sending *self = g_new0(Sending, 1);
  self->file = lam_stream_file_new(bytes, settings, &project->machine->head, NULL, &self->error);
  g_assert_no_error(self->error);
  self->controller =
      controller_new(settings->firmware == LAM_FIRMWARE_GRBL ? grbl_step : marlin_step);
  self->controller->data = self;
  self->controller->on_command = act_on_cue;
  self->options = (LamSendOptions){self->controller->port, 250000, .times = {0.2, 1, 90}};
  return self;
}

static gpointer run(gpointer data) {
  Sending *self = data;
  lam_sender_run(self->sender, &self->error);
  return NULL;
}

void sending_start(Sending *self) {
  self->sender = lam_sender_new(self->file, &self->options);
  controller_start(self->controller);
  self->thread = g_thread_new("sender", run, self);
}

void sending_await(Sending *self, LamSendState state) {
  for (LamSendState now; (now = lam_sender_get_status(self->sender).state) != state; g_usleep(1000))
    g_assert_cmpint(now, !=, LAM_SEND_ENDED);
}

char *sending_finish(Sending *self) {
  if (!self->sender)
    sending_start(self);
  g_thread_join(self->thread);
  controller_finish(self->controller);
  g_assert_false(self->controller->overflowed);
  return controller_text(self->controller);
}

char *sending_notices(Sending *self) {
  GString *all = g_string_new(NULL);
  for (char *notice; (notice = lam_sender_take_notice(self->sender)); g_free(notice))
    g_string_append_printf(all, "%s\n", notice);
  return g_string_free(all, FALSE);
}

void sending_free(Sending *self) {
  controller_free(self->controller);
  lam_stream_file_unref(self->file);
  lam_sender_free(self->sender);
  g_clear_error(&self->error);
  g_free(self);
}
