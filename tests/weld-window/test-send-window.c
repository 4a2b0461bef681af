/* Sending on a desktop, to a simulated printer. */
#include "../stream/controller.h"
#include "../stream/stand-in.h"
#include "../window/lam-test-window.h"
#include "lam-test-mesh.h"
#include "sleep-managers.h"

typedef struct {
  int commands; /* atomic, as is the next */
  int limit;    /* the printer takes no bead past this many commands */
} Gate;

static gboolean count_commands(Controller *controller, const char *command) {
  Gate *gate = controller->data;
  if (g_str_has_prefix(command, "G1 X") &&
      g_atomic_int_get(&gate->commands) >= g_atomic_int_get(&gate->limit))
    return FALSE;
  g_atomic_int_inc(&gate->commands);
  return TRUE;
}

/* The button does nothing until the job has been checked. */
static gboolean asks_to_start(void) {
  lam_test_xdotool("windowfocus %s key alt+s sleep 0.2", lam_test_x_window("Send to Machine"));
  return *lam_test_xdotool("search --onlyvisible --name '^Start the Machine'") != '\0';
}

static void test_send(void) {
  enum { INHIBIT_SUSPEND = 4 };
  g_autoptr(SleepManagers) managers = sleep_managers_new();
  Gate gate = {0, 200};
  g_autoptr(Controller) controller = controller_new(marlin_step);
  controller->data = &gate;
  controller->on_command = count_commands;
  controller_start(controller);
  const char *box =
      lam_test_write_stl("box.stl", lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 2}));
  g_autoptr(LamTestWindow) window = lam_test_window_open("GSK_RENDERER=cairo", box);
  lam_test_window_await(window, "state", "ready");
  g_autofree char *port = g_strdup_printf("'%s'", controller->port);
  lam_test_window_act(window, "send-to", port);
  LAM_TEST_POLL(asks_to_start());
  g_assert_cmpint(g_atomic_int_get(&gate.commands), ==, 0);
  lam_test_answer("Start the Machine.", "alt+m");
  LAM_TEST_POLL(g_atomic_int_get(&gate.commands) >= 200);
  g_assert_true(g_atomic_int_get(&managers->desktop_flags) & INHIBIT_SUSPEND);

  lam_test_xdotool("windowfocus %s key ctrl+w", window->id);
  lam_test_answer("Stop the Job.", "alt+s");
  g_atomic_int_set(&gate.limit, G_MAXINT);
  lam_test_window_await(window, "report", "The heaters are off.");
  LAM_TEST_POLL(g_atomic_int_get(&managers->desktop_flags) == 0);
  guint stopped_at = (guint)g_atomic_int_get(&gate.commands);

  LAM_TEST_POLL(asks_to_start());
  lam_test_answer("Start the Machine.", "alt+m");
  lam_test_window_await(window, "toast", "finished");
  controller_finish(controller);
  g_assert_cmpuint(controller->log->len, >, 2 * stopped_at);
  g_autofree char *log = controller_text(controller);
  lam_assert_contains(log, "M84\nG90\nM83\nM73 P100 R0\n");
}

static gboolean has_uploaded(StandIn *host) {
  lam_test_xdotool("windowfocus %s key alt+u sleep 0.5", lam_test_x_window("Upload to Printer"));
  return g_atomic_int_get(&host->uploads) > 0;
}

static gboolean asks_to_print(void) {
  lam_test_xdotool("windowfocus %s key alt+p sleep 0.2", lam_test_x_window("Upload to Printer"));
  return *lam_test_xdotool("search --onlyvisible --name '^Start the Machine'") != '\0';
}

static gboolean lists_swaps(void) {
  lam_test_xdotool("windowfocus %s key alt+u sleep 0.2", lam_test_x_window("Upload to Printer"));
  return *lam_test_xdotool("search --onlyvisible --name '^Change Filament by Hand'") != '\0';
}

static void test_upload(void) {
  g_autoptr(StandIn) host = stand_in_new((HostManner){HOST_PRUSALINK});
  const char *box =
      lam_test_write_stl("box.stl", lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 2}));
  g_autoptr(LamTestWindow) window = lam_test_window_open("GSK_RENDERER=cairo", box);
  lam_test_window_await(window, "state", "ready");
  lam_test_window_act(window, "upload", NULL);
  const char *id = lam_test_x_window("Upload to Printer");
  lam_test_xdotool("windowfocus %s sleep 0.3 type %s", id, host->address);
  lam_test_xdotool("key Tab type " STAND_IN_KEY);
  g_assert_cmpint(g_atomic_int_get(&host->requests), ==, 0);
  LAM_TEST_POLL(has_uploaded(host));
  lam_test_window_await(window, "toast", "was not started");

  LAM_TEST_POLL(asks_to_print());
  g_assert_cmpint(g_atomic_int_get(&host->starts), ==, 0);
  lam_test_answer("Start the Machine.", "alt+m");
  lam_test_window_await(window, "toast", "has started");
  g_assert_cmpint(g_atomic_int_get(&host->starts), ==, 1);
  g_assert_true(g_str_has_prefix(host->name, "box."));

  int uploads = g_atomic_int_get(&host->uploads);
  lam_test_window_act(window, "select", "uint32 1");
  lam_test_window_act(window, "filament", "uint32 2");
  LAM_TEST_POLL(lists_swaps());
  g_assert_cmpint(g_atomic_int_get(&host->uploads), ==, uploads);
  lam_test_answer("Change Filament by Hand", "alt+u");
  LAM_TEST_POLL(g_atomic_int_get(&host->uploads) > uploads);
  g_assert_cmpint(g_atomic_int_get(&host->starts), ==, 1);
}

static gboolean expect_lock(Controller *controller, const char *command) {
  g_assert_true(sleep_managers_lock_is_held(controller->data));
  return TRUE;
}

static void test_command_keeps_awake(void) {
  g_autoptr(SleepManagers) managers = sleep_managers_new();
  g_autoptr(Controller) controller = controller_new(marlin_step);
  controller->data = managers;
  controller->on_command = expect_lock;
  controller_start(controller);
  g_autoptr(LamTestRun) sent =
      lam_test_cli("send", lam_test_write("job.gcode", "G28\n", -1), "--port", controller->port);
  g_assert_cmpint(sent->status, ==, 0);
  g_assert_null(strstr(sent->err, "awake"));
  g_assert_false(sleep_managers_lock_is_held(managers));
}

int main(int argc, char **argv) {
  g_setenv("DBUS_SYSTEM_BUS_ADDRESS", g_getenv("DBUS_SESSION_BUS_ADDRESS"), TRUE);
  lam_test_init(&argc, &argv);
  g_test_add_func("/send-window/ask-guard-and-finish", test_send);
  g_test_add_func("/send-command/keeps-awake", test_command_keeps_awake);
  g_test_add_func("/send-window/upload", test_upload);
  return g_test_run();
}
