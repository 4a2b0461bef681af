#include "sending.h"
#include "support/lam-test-mesh.h"
#include "support/lam-test-project.h"

#define START "G21 G90 G55\nG0 Z12\nG0 X0 Y0\nS9000 M3\nG1 Z-1 F200\n"

/* More than Grbl's buffer holds. @middle comes after the start, and then @count bare moves. */
static char *job_with(const char *middle, guint count) {
  GString *text = g_string_append(g_string_new(START), middle);
  for (guint i = 0; i < count; i++)
    g_string_append_printf(text, "X%u.%02u Y%u\n", 1 + i / 100, i % 100, i % 7);
  return g_string_free(g_string_append(text, "G0 Z12\nM5\nM2\n"), FALSE);
}

static gboolean wait_for_full_buffer(Controller *controller, const char *command) {
  return !g_str_has_prefix(command, "X2.00") || controller->received->len > 115;
}

static void test_buffer_is_fed(void) {
  g_autofree char *job = job_with("", 5000);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  sending->controller->on_command = wait_for_full_buffer;
  sending->controller->noise.delay = 0.001;
  g_autofree char *log = sending_finish(sending);
  g_assert_no_error(sending->error);
  g_assert_true(g_str_equal(log, job));
  g_assert_cmpuint(sending->controller->most_waiting, >, 115);
}

static void test_own_carving(void) {
  g_autoptr(LamProject) project = lam_test_project("grbl-3axis");
  LamPart *part = lam_test_add(project, "what?!",
                               lam_test_box((LamVec3){0, 0, 0}, (LamVec3){40, 40, 5}), 100, 100);
  g_ptr_array_add(part->carvings, lam_carving_new("L", NULL, "L", (LamVec3){20, 20, 5}));
  lam_overrides_set(((LamCarving *)part->carvings->pdata[0])->overrides, "carve_width", "6", NULL);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autofree char *job = lam_test_gcode(plan);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  g_assert_cmpfloat(sending->file->top, >, 5);
  g_autofree char *log = sending_finish(sending);
  g_assert_no_error(sending->error);
  g_assert_true(g_str_has_suffix(log, "M2\n"));
  g_assert_cmpuint(sending->controller->log->len, ==, sending->file->n_commands);
}

static void test_pause(void) {
  g_autoptr(GString) arcs = g_string_new("G2 X0 Y0 I5\n");
  for (guint i = 0; i < 40; i++)
    g_string_append(arcs, "X0 Y0 I5\n");
  g_autofree char *job = job_with(g_string_append(arcs, "G1\n")->str, 1);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  sending->cue = "G2 X";
  sending->act = lam_sender_pause;
  sending_start(sending);
  sending_await(sending, LAM_SEND_PAUSED);
  lam_sender_resume(sending->sender);
  g_autofree char *log = sending_finish(sending);
  g_assert_no_error(sending->error);
  lam_assert_contains(log, "G21 G90 G94 G55\nG0 Z12\nM5\n"
                           "M3\nG4 P3\nG1 Z-1 F180\nG21 G90 G94\nF200\nG2 X0 Y0 I5\nX0 Y0 I5\n");
}

static gboolean stop_on_cue(Controller *controller, const char *command) {
  Sending *sending = controller->data;
  if (controller->resets > 0 || !g_str_has_prefix(command, sending->cue))
    return TRUE;
  lam_sender_stop(sending->sender);
  return FALSE;
}

static void assert_stops(const char *middle, const char *cue, const char *ending) {
  g_autofree char *job = job_with(middle, 100);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  sending->cue = cue;
  sending->controller->on_command = stop_on_cue;
  g_autofree char *log = sending_finish(sending);
  g_assert_error(sending->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_false(sending->controller->reset_while_moving);
  g_assert_cmpstr(strstr(log, "reset\n"), ==, ending);
}

static void test_stop(void) {
  assert_stops("", "X1.20", "reset\nM5\nM9\nG21 G90 G94 G55\nG0 Z12\n");
  /* The tool may be higher than the file ever goes, over anything. */
  assert_stops("", "G0 Z12", "reset\nM5\nM9\n");
  assert_stops("G53 G0 Z0\n", "X1.20", "reset\nM5\nM9\n");
}

static void test_error(void) {
  g_autofree char *job = job_with("M7\n", 100);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  g_autofree char *log = sending_finish(sending);
  lam_assert_contains(sending->error->message, "Grbl refused line 6 with error 20");
  lam_assert_contains(sending->error->message, "line is 5 of 109. The spindle is off.");
  g_assert_cmpstr(log, ==, START "reset\nM5\nM9\nG21 G90 G94 G55\nG0 Z12\n");
}

static gboolean hit_limit(Controller *controller, const char *command) {
  if (g_str_has_prefix(command, "X") && !controller->locked) {
    controller->locked = TRUE;
    controller_say(controller, "ALARM:1");
  }
  return !controller->locked;
}

static void test_alarm(void) {
  g_autofree char *job = job_with("", 100);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  sending->controller->on_command = hit_limit;
  g_autofree char *log = sending_finish(sending);
  lam_assert_contains(sending->error->message, "alarm 1: a limit switch was hit");
  g_assert_cmpstr(log, ==, START "reset\n");
}

static void test_locked(void) {
  for (gboolean home = FALSE; home <= TRUE; home++) {
    g_autoptr(Sending) sending = sending_new("grbl-3axis", START);
    sending->controller->locked = TRUE;
    sending->options.home = home;
    g_autofree char *log = sending_finish(sending);
    g_assert_cmpstr(log, ==, home ? "$H\n" START : "");
    g_assert_true(home ? !sending->error : strstr(sending->error->message, "locked") != NULL);
  }
}

static void test_forgotten_position(void) {
  static const struct {
    const char *position, *offset, *job;
    gboolean home, runs;
  } cases[] = {
      {"MPos:0.000,0.000,0.000", "0.000,0.000,-20.000", "G0 Z5\n", FALSE, FALSE},
      {"WPos:0.000,0.000,20.000", "0.000,0.000,-20.000", "G0 Z5\n", FALSE, FALSE},
      {"MPos:0.000,0.000,0.000", "0.000,0.000,0.000", "G55 G0 Z5\n", FALSE, FALSE},
      {"MPos:0.000,0.000,0.000", "0.000,0.000,0.000", "G0 Z5\n", FALSE, TRUE},
      {"WPos:0.000,0.000,0.000", "0.000,0.000,-20.000", "G0 Z5\n", FALSE, TRUE},
      {"MPos:0.000,0.000,0.000", "0.000,0.000,-20.000", "G0 Z5\n", TRUE, TRUE},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(Sending) sending = sending_new("grbl-3axis", cases[i].job);
    sending->controller->position = cases[i].position;
    sending->controller->offset = cases[i].offset;
    sending->options.home = cases[i].home;
    g_autofree char *log = sending_finish(sending);
    g_assert_cmpint(g_str_has_suffix(log, cases[i].job), ==, cases[i].runs);
    if (!cases[i].runs)
      lam_assert_contains(sending->error->message, "work origin may be anywhere");
  }
}

static void test_program_pause(void) {
  g_autofree char *job = job_with("M0\n", 50);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  sending_start(sending);
  sending_await(sending, LAM_SEND_HELD);
  lam_sender_resume(sending->sender);
  g_autofree char *log = sending_finish(sending);
  g_assert_cmpstr(log, ==, job);
}

static gboolean lose_one_line(Controller *controller, const char *command) {
  controller->noise.drop = g_str_has_prefix(command, "X1.05");
  return TRUE;
}

static void test_lost_line(void) {
  g_autofree char *job = job_with("", 20);
  g_autoptr(Sending) sending = sending_new("grbl-3axis", job);
  sending->controller->on_command = lose_one_line;
  sending->options.times.patience_s = 3;
  g_autofree char *log = sending_finish(sending);
  lam_assert_contains(sending->error->message, "lost on the way");
}

static void test_wrong_firmware(void) {
  for (guint mills = 0; mills < 2; mills++) {
    g_autoptr(Sending) sending = sending_new(mills ? "grbl-3axis" : "ender3", "G1 X5 F100\n");
    sending->controller->step = mills ? marlin_step : grbl_step;
    g_autofree char *log = sending_finish(sending);
    lam_assert_contains(sending->error->message, mills ? "runs Marlin" : "runs Grbl");
    g_assert_cmpstr(log, ==, "");
  }
}

static void test_command(void) {
  g_autoptr(Controller) controller = controller_new(grbl_step);
  controller_start(controller);
  g_autoptr(LamTestRun) sent =
      lam_test_cli("send", lam_test_write("job.ngc", START, -1), "--port", controller->port);
  g_assert_cmpint(sent->status, ==, 0);
  lam_assert_contains(sent->err, "checked for “GRBL 3-axis mill”");
  lam_assert_contains(sent->err, "did not agree to stay awake");
  controller_finish(controller);
  g_autofree char *log = controller_text(controller);
  g_assert_cmpstr(log, ==, START);
}

void add_grbl_tests(void) {
  g_test_add_func("/grbl/buffer-is-fed", test_buffer_is_fed);
  g_test_add_func("/grbl/own-carving", test_own_carving);
  g_test_add_func("/grbl/pause", test_pause);
  g_test_add_func("/grbl/stop", test_stop);
  g_test_add_func("/grbl/error", test_error);
  g_test_add_func("/grbl/alarm", test_alarm);
  g_test_add_func("/grbl/locked", test_locked);
  g_test_add_func("/grbl/forgotten-position", test_forgotten_position);
  g_test_add_func("/grbl/program-pause", test_program_pause);
  g_test_add_func("/grbl/lost-line", test_lost_line);
  g_test_add_func("/grbl/wrong-firmware", test_wrong_firmware);
  g_test_add_func("/grbl/command", test_command);
}
