/* time-window MODE [FILE...]: figures of the window for the benchmark, as lines of NAME WALL CPU
 * in µs unless a mode says otherwise. It runs under on-desktop. */
#include "test-widgets.h"

#include "arrange/lam-gizmo.h"
#include "document/lam-edits.h"
#include "document/lam-picker.h"
#include "document/lam-preferences.h"
#include "lam-test-edits.h"
#include "lam-test-input.h"

#include <malloc.h>
#include <time.h>

typedef struct {
  double wall, cpu;
} Times;

static double read_clock(clockid_t clock) {
  struct timespec time;
  clock_gettime(clock, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static Times now(clockid_t cpu_clock) {
  return (Times){read_clock(CLOCK_MONOTONIC), read_clock(cpu_clock)};
}

static void print_times(const char *name, Times times) {
  printf("%s %lld %lld\n", name, llround(1e6 * times.wall), llround(1e6 * times.cpu));
  fflush(stdout);
}

/* @launched is the time of day at which the caller started the program, in seconds. */
static void time_start(const char *launched) {
  print_times("start", (Times){read_clock(CLOCK_REALTIME) - g_strtod(launched, NULL),
                               read_clock(CLOCK_PROCESS_CPUTIME_ID)});
}

/* The main loop is held from one poll to the next, except while a frame is painted. */
static struct {
  Times since, held, longest;
  gboolean is_excused; /* until the next poll */
} loop;

static void start_holding(void) {
  loop.since = now(CLOCK_THREAD_CPUTIME_ID);
}

static void stop_holding(void) {
  Times end = now(CLOCK_THREAD_CPUTIME_ID);
  loop.held.wall += end.wall - loop.since.wall;
  loop.held.cpu += end.cpu - loop.since.cpu;
  loop.since = end;
}

static int timed_poll(GPollFD *files, guint count, int timeout) {
  stop_holding();
  if (!loop.is_excused)
    loop.longest =
        (Times){MAX(loop.longest.wall, loop.held.wall), MAX(loop.longest.cpu, loop.held.cpu)};
  loop.held = (Times){0};
  loop.is_excused = FALSE;
  int ready = g_poll(files, count, timeout);
  start_holding();
  return ready;
}

static gboolean on_paint(GSignalInvocationHint *hint, guint count, const GValue *values,
                         gpointer begins) {
  (begins ? stop_holding : start_holding)();
  return TRUE;
}

static void end_phase(LamWindow *window, const char *name) {
  lam_test_await_plan(window);
  lam_test_await_frame(window);
  g_main_context_iteration(NULL, FALSE);
  print_times(name, loop.longest);
  loop.longest = (Times){0};
}

static void add_files(LamWindow *window, char **paths) {
  g_action_group_activate_action(G_ACTION_GROUP(window), "add-files",
                                 g_variant_new_strv((const char *const *)paths, -1));
}

static void watch_loop(void) {
  g_signal_add_emission_hook(g_signal_lookup("paint", GDK_TYPE_FRAME_CLOCK), 0, on_paint, &loop,
                             NULL);
  g_signal_add_emission_hook(g_signal_lookup("after-paint", GDK_TYPE_FRAME_CLOCK), 0, on_paint,
                             NULL, NULL);
  g_main_context_set_poll_func(NULL, timed_poll);
  start_holding();
}

static void act(LamWindow *window, const char *phase, const char *action, const char *parameter) {
  lam_test_activate(window, action, parameter);
  end_phase(window, phase);
}

static LamPick pick_middle(LamWindow *window) {
  const LamCamera *camera = lam_viewport_get_camera(lam_window_get_viewport(window));
  LamBox3 box = lam_part_bounds(lam_project_part(lam_test_project(window), 0));
  LamPick pick;
  g_assert_true(
      lam_pick(lam_editor_get_picker(lam_window_get_editor(window)), lam_test_project(window), 0,
               lam_camera_ray(camera, lam_camera_project(camera, lam_box3_centre(box))), &pick));
  return pick;
}

/* Starting xdotool from a large process is slow, and is no work of the window's. */
static void excuse_next_input(void) {
  g_main_context_iteration(NULL, FALSE);
  loop.is_excused = TRUE;
}

static void use_button(const char *how) {
  excuse_next_input();
  lam_test_input("%s 1", how);
}

/* With the real pointer, in a direction that changes something with each kind of handle. */
static void drag(LamWindow *window, const char *phase, LamVec3 from) {
  LamViewport *viewport = lam_window_get_viewport(window);
  guint revision = lam_editor_get_revision(lam_window_get_editor(window));
  LamVec2 at = lam_viewport_project(viewport, from);
  for (int i = 0; i <= 3; i++) {
    excuse_next_input();
    lam_test_point_at(viewport, at.x + 6 * i, at.y + 5 * i);
    if (i == 0)
      use_button("mousedown");
  }
  use_button("mouseup");
  LAM_TEST_RUN_UNTIL(lam_editor_get_revision(lam_window_get_editor(window)) != revision);
  end_phase(window, phase);
}

static void drag_handle(LamWindow *window, const char *tool, LamGizmoMode mode, guint axis) {
  LamGizmo gizmo = lam_gizmo_around(lam_test_project(window), lam_window_get_editor(window), mode);
  LamGrip grips[LAM_MOST_GRIPS];
  guint i =
      lam_gizmo_list_grips(&gizmo, lam_viewport_get_camera(lam_window_get_viewport(window)), grips);
  while (grips[--i].axis != axis)
    g_assert_cmpuint(i, >, 0);
  lam_test_activate(window, tool, NULL);
  drag(window, "dragging-handles", grips[i].at);
  lam_test_activate(window, "move", NULL);
}

static void time_edits(LamWindow *window) {
  LamEditor *editor = lam_window_get_editor(window);
  LamPick pick = pick_middle(window);
  lam_editor_select(editor, pick.part_id);
  end_phase(window, "selecting");
  drag(window, "moving", pick.on_bed);
  drag_handle(window, "move", LAM_GIZMO_MOVE, 2);
  drag_handle(window, "scale", LAM_GIZMO_SCALE, 2);
  drag_handle(window, "turn", LAM_GIZMO_TURN, 0);
  act(window, "undoing", "undo", NULL);
  lam_test_lay_on_face(editor, pick.part_id, pick.triangle);
  end_phase(window, "tilting");
  act(window, "undoing", "undo", NULL);
  act(window, "copying", "copies", "uint32 3");
  act(window, "aligning", "align", "'spread-x'");
  act(window, "undoing", "undo", NULL);
  act(window, "undoing", "undo", NULL);
  lam_test_activate_with_path(window, "save-to", lam_test_path("saved.3mf"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "modified", "false"));
  end_phase(window, "saving");
  act(window, "reloading", "reload", NULL);
}

/* @aside is in pixels from the middle of the part. */
static void point_at_part(LamWindow *window, double aside) {
  LamViewport *viewport = lam_window_get_viewport(window);
  LamVec2 at = lam_viewport_project(viewport, pick_middle(window).on_bed);
  excuse_next_input();
  lam_test_point_at(viewport, at.x + aside, at.y);
}

static void drag_over_part(LamWindow *window) {
  point_at_part(window, -6);
  use_button("mousedown");
  point_at_part(window, 0);
  point_at_part(window, 6);
  use_button("mouseup");
}

static void click_part(LamWindow *window) {
  point_at_part(window, 0);
  use_button("click");
}

static void press(LamWindow *window, guint key) {
  g_assert_true(lam_viewport_send_key(lam_window_get_viewport(window), key, 0));
}

/* Ends the phase of an edit, and takes that back. */
static void end_edit(LamWindow *window, const char *phase, guint revision_before) {
  LAM_TEST_RUN_UNTIL(lam_editor_get_revision(lam_window_get_editor(window)) != revision_before);
  end_phase(window, phase);
  act(window, "undoing", "undo", NULL);
}

static void time_part_tools(LamWindow *window) {
  guint revision = lam_editor_get_revision(lam_window_get_editor(window));
  act(window, "painting", "paint-tool", NULL);
  drag_over_part(window);
  end_edit(window, "painting", revision);
  lam_test_press(window, "Fill");
  click_part(window);
  end_edit(window, "painting", revision);

  act(window, "measuring", "measure-tool", NULL);
  click_part(window);
  end_phase(window, "measuring");
  lam_test_press(window, "Faces");
  click_part(window);
  end_phase(window, "measuring");

  act(window, "sinking", "sink-tool", NULL);
  press(window, GDK_KEY_Down);
  end_edit(window, "sinking", revision);
  lam_test_activate(window, "add-shape", "('negative', 'box')");
  end_edit(window, "adding-a-volume", revision);
  act(window, "cutting", "cut-tool", NULL);
  press(window, GDK_KEY_Up);
  press(window, GDK_KEY_Return);
  end_edit(window, "cutting", revision);
}

static void time_standing(LamWindow *window) {
  act(window, "lighting-faces", "lay-on-face", NULL);
  point_at_part(window, 0);
  act(window, "lighting-faces", "lay-on-face", NULL);
  lam_test_activate(window, "orient", NULL);
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, "mm tall"));
  gtk_popover_popdown(GTK_POPOVER(
      gtk_widget_get_ancestor(lam_test_find_label(window, "mm tall"), GTK_TYPE_POPOVER)));
  end_phase(window, "orienting");
}

static void time_handlers(LamWindow *window, char **paths) {
  watch_loop();
  add_files(window, paths);
  /* Until its mesh is indexed, a pick tries every triangle. */
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len > 0);
  LamPicker *picker = lam_editor_get_picker(lam_window_get_editor(window));
  LamVec3 middle = lam_box3_centre(lam_part_bounds(lam_project_part(lam_test_project(window), 0)));
  g_assert_true(lam_pick(picker, lam_test_project(window), 0,
                         (LamRay){{middle.x, middle.y, 1000}, {0, 0, -1}}, &(LamPick){0}));
  end_phase(window, "loading");
  time_edits(window);
  time_part_tools(window);
  time_standing(window);
  act(window, "changing-page", "page", "'carve'");
  act(window, "changing-page", "page", "'preview'");
  act(window, "replanning", "set", "('wall_count', '3')");
  act(window, "changing-page", "page", "'arrange'");
  lam_editor_load(lam_window_get_editor(window), lam_preferences_new_project(NULL), NULL, FALSE);
  g_main_context_iteration(NULL, FALSE);
  act(window, "closing", "add-example", NULL);
}

/* A rippled vase of two million triangles, 40 mm wide and 20 mm tall. */
static char *write_large_part(void) {
  enum { RINGS = 1000, SIDES = 1000 };
  LamVec2 profile[RINGS + 2] = {{0, 0}, [RINGS + 1] = {0, 20}};
  for (guint i = 0; i < RINGS; i++) {
    double z = 20.0 * i / (RINGS - 1);
    profile[i + 1] = (LamVec2){17 + 3 * sin(z / 6) + 0.2 * sin(3 * z), z};
  }
  LamMesh *mesh = lam_test_lathe(profile, G_N_ELEMENTS(profile), SIDES);
  g_assert_cmpuint(mesh->n_triangles, ==, 2000000);
  return g_strdup(lam_test_write_stl("large.stl", mesh));
}

static void time_large(LamWindow *window) {
  g_autofree char *path = write_large_part();
  time_handlers(window, (char *[]){path, NULL});
}

static void time_many(LamWindow *window) {
  add_files(window,
            (char *[]){(char *)lam_test_write_stl("peg.stl", lam_test_cylinder(2, 1, 48)), NULL});
  lam_test_await_plan(window);
  lam_test_activate(window, "select", "uint32 1");
  watch_loop();
  act(window, "copying", "copies", "uint32 300");
  lam_test_activate(window, "select", "uint32 0");
  drag(window, "dragging-one",
       lam_box3_centre(lam_part_bounds(lam_project_part(lam_test_project(window), 0))));
  act(window, "undoing", "undo", NULL);
  act(window, "selecting", "select-all", NULL);
  drag(window, "dragging-all",
       lam_box3_centre(lam_part_bounds(lam_project_part(lam_test_project(window), 0))));
  press(window, GDK_KEY_Right);
  end_phase(window, "moving");
  act(window, "setting", "set-part", "('wall_count', '3')");
  act(window, "duplicating", "duplicate", NULL);
  act(window, "undoing", "undo", NULL);
}

/* The times of one frame. */
static void time_orbit(LamWindow *window, char **paths) {
  enum { FRAMES = 36 };
  add_files(window, paths);
  lam_test_await_plan(window);
  LAM_TEST_RUN_UNTIL(lam_planning_get_comparison(lam_window_get_planning(window)));
  lam_test_activate(window, "page", "'preview'");
  lam_test_await_plan(window);
  lam_test_await_frame(window);
  g_assert_true(lam_test_status_has(window, "opengl", "true"));
  LamViewport *viewport = lam_window_get_viewport(window);
  Times began = now(CLOCK_PROCESS_CPUTIME_ID);
  for (int i = 0; i < FRAMES; i++) {
    lam_viewport_look_from(viewport, 360.0 * i / FRAMES, LAM_CAMERA_DEFAULT.pitch);
    lam_viewport_redraw_moving(viewport);
    lam_test_await_frame(viewport);
  }
  Times ended = now(CLOCK_PROCESS_CPUTIME_ID);
  print_times("frame",
              (Times){(ended.wall - began.wall) / FRAMES, (ended.cpu - began.cpu) / FRAMES});
}

/* Prints the bytes in use after each round, always with the same project and no history. */
static void soak(LamWindow *window) {
  enum { ROUNDS = 5, EDITS = 250 };
  /* Text that is scaled in an animation would go on filling Cairo's cache of glyphs. */
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
  for (guint round = 0; round < ROUNDS; round++) {
    lam_test_edit_at_random(window, round, EDITS);
    lam_editor_load(lam_window_get_editor(window), lam_preferences_new_project(NULL), NULL, FALSE);
    lam_test_activate(window, "page", "'preview'");
    lam_test_edit_at_random(window, 0, 0);
    lam_test_await_frame(window);
    struct mallinfo2 heap = mallinfo2();
    printf("heap %u %zu\n", (round + 1) * EDITS, heap.uordblks + heap.hblkhd);
  }
}

int main(int argc, char **argv) {
  g_log_set_always_fatal(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  g_assert_cmpint(argc, >, 1);
  g_autoptr(AdwApplication) application = lam_test_application_new();
  LamWindow *window = lam_test_new_window();
  lam_test_await_frame(window);
  if (g_str_equal(argv[1], "start"))
    time_start(argv[2]);
  else if (g_str_equal(argv[1], "handlers"))
    time_handlers(window, argv + 2);
  else if (g_str_equal(argv[1], "large"))
    time_large(window);
  else if (g_str_equal(argv[1], "many"))
    time_many(window);
  else if (g_str_equal(argv[1], "orbit"))
    time_orbit(window, argv + 2);
  else
    soak(window);
  lam_test_close_window(window);
  return 0;
}
