#include "lam-random-input.h"

#include "arrange/lam-gizmo.h"
#include "document/lam-preferences.h"
#include "formats/lam-project-file.h"
#include "lam-test-input.h"

/* The history holds 200 steps, and one event may make a few. */
enum { EVENTS_A_ROUND = 25, MOST_PARTS = 12 };

#define ANY_OF(random, choices) ((choices)[g_rand_int_range(random, 0, G_N_ELEMENTS(choices))])

static const char *const editing_keys[] = {
    "Left",   "Right",  "Up",     "Down",      "shift+Up",    "ctrl+Left", "Prior",  "Next",
    "Home",   "Return", "space",  "BackSpace", "Delete",      "Escape",    "Escape", "Menu",
    "ctrl+z", "ctrl+y", "ctrl+a", "ctrl+d",    "ctrl+c",      "ctrl+v",    "ctrl+2", "F2",
    "m",      "r",      "r",      "s",         "s",           "x",         "z",      "a",
    "l",      "o",      "c",      "d",         "p",           "f",         "0",      "1",
    "3",      "7",      "minus",  "period",    "bracketright"};
static const char *const looking_keys[] = {"Tab",   "Tab",   "Tab",   "shift+Tab", "alt+1", "alt+1",
                                           "alt+1", "alt+1", "alt+1", "alt+2",     "alt+3"};

typedef struct {
  LamWindow *window;
  LamEditor *editor;
  GRand *random;
  gboolean is_button_down;
  gboolean is_typing; /* a field may hold a value that is yet to count */
  GString *log;
} Run;

static gboolean is_running;

/* GTK miscounts its own :active style when the widget under a held button goes and another button
 * is pressed, and says so. No program can help that; any other warning is fatal. */
static GLogWriterOutput write_log(GLogLevelFlags level, const GLogField *fields, gsize count,
                                  gpointer data) {
  for (gsize i = 0; is_running && i < count; i++)
    if (g_str_equal(fields[i].key, "MESSAGE") &&
        g_str_has_prefix(fields[i].value, "Broken accounting of active state"))
      return G_LOG_WRITER_HANDLED;
  return g_log_writer_default(level, fields, count, data);
}

LamWindow *lam_test_window_with_blocks(guint count) {
  LamWindow *window = lam_test_new_window();
  LamProject *project = lam_preferences_new_project(NULL);
  for (guint i = 0; i < count; i++) {
    g_autoptr(LamMesh) mesh =
        lam_test_box((LamVec3){40 + 40.0 * i, 60, 0}, (LamVec3){60 + 40.0 * i, 80, 4});
    g_autofree char *name = g_strdup_printf("block%u", i + 1);
    g_assert_true(lam_project_add(project, lam_part_new(name, name, mesh), NULL));
  }
  lam_editor_load(lam_window_get_editor(window), project, NULL, FALSE);
  lam_test_await_plan(window);
  lam_test_await_frame(lam_window_get_viewport(window));
  return window;
}

G_GNUC_PRINTF(2, 3) static void send_input(Run *run, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *command = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_string_append_printf(run->log, "%s; ", command);
  lam_test_input("%s", command);
}

static void point_at(Run *run, gpointer widget, LamVec2 at) {
  at = (LamVec2){fmax(0, fmin(at.x, gtk_widget_get_width(widget) - 1)),
                 fmax(0, fmin(at.y, gtk_widget_get_height(widget) - 1))};
  g_string_append_printf(run->log, "at %s %.0f %.0f; ", G_OBJECT_TYPE_NAME(widget), at.x, at.y);
  lam_test_point_at(widget, at.x, at.y);
}

static void point_within(Run *run, gpointer widget) {
  point_at(run, widget,
           (LamVec2){g_rand_double(run->random) * gtk_widget_get_width(widget),
                     g_rand_double(run->random) * gtk_widget_get_height(widget)});
}

static void point_at_control(Run *run) {
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(run->window);
  for (guint tries = 0; tries < 200; tries++) {
    GtkWidget *widget = widgets->pdata[g_rand_int_range(run->random, 0, (int)widgets->len)];
    if (gtk_widget_get_focusable(widget) && gtk_widget_is_sensitive(widget)) {
      point_within(run, widget);
      return;
    }
  }
}

static void point_at_part(Run *run) {
  LamViewport *viewport = lam_window_get_viewport(run->window);
  const LamProject *project = lam_test_project(run->window);
  const LamPart *part =
      lam_project_part(project, g_rand_int_range(run->random, 0, (int)project->parts->len));
  LamGizmoMode mode = LAM_GIZMO_MOVE;
  for (LamGizmoMode other = LAM_GIZMO_TURN; other <= LAM_GIZMO_SCALE; other++) {
    g_autoptr(GVariant) state = g_action_group_get_action_state(
        G_ACTION_GROUP(run->window), other == LAM_GIZMO_TURN ? "turn" : "scale");
    mode = g_variant_get_boolean(state) ? other : mode;
  }
  LamGizmo gizmo = lam_gizmo_around(project, run->editor, mode);
  LamGrip grips[LAM_MOST_GRIPS];
  guint count = lam_gizmo_list_grips(&gizmo, lam_viewport_get_camera(viewport), grips);
  LamVec3 at = count && g_rand_boolean(run->random)
                   ? grips[g_rand_int_range(run->random, 0, (int)count)].at
                   : lam_box3_centre(lam_part_bounds(part));
  point_at(run, viewport, lam_viewport_project(viewport, at));
}

static void move_pointer(Run *run) {
  int choice = g_rand_int_range(run->random, 0, 10);
  if (choice < 4)
    point_at_part(run);
  else if (choice < 8)
    point_at_control(run);
  else
    point_within(run, run->window);
}

static void press_key(Run *run, const char *key) {
  g_string_append_printf(run->log, "key %s; ", key);
  lam_test_keys(run->window, key);
}

static void start_drag(Run *run) {
  static const char *const modifiers[] = {"Super_L", "Super_L", "Super_L", "Shift_L", "Control_L"};
  const char *held = ANY_OF(run->random, modifiers);
  (g_rand_boolean(run->random) ? point_at_part : move_pointer)(run);
  int x = g_rand_int_range(run->random, -60, 60), y = g_rand_int_range(run->random, -40, 40);
  send_input(run, "keydown %s mousedown 1 mousemove_relative -- %d %d keyup %s", held, x, y, held);
  run->is_button_down = TRUE;
}

static void end_drag(Run *run) {
  send_input(run, "mouseup 1");
  run->is_button_down = FALSE;
}

/* Returns whether the event may change the project. */
static gboolean send_event(Run *run) {
  static const int buttons[] = {1, 1, 1, 1, 1, 1, 2, 3};
  int choice = g_rand_int_range(run->random, 0, 100);
  gboolean was_down = run->is_button_down;
  if (was_down && choice % 2) {
    end_drag(run);
  } else if (choice < 14) {
    move_pointer(run);
    send_input(run, "click %d", g_rand_int_range(run->random, 4, 6));
    return was_down;
  } else if (choice < 20) {
    move_pointer(run);
    return was_down;
  } else if (choice < 32) {
    press_key(run, ANY_OF(run->random, looking_keys));
    return was_down || run->is_typing;
  } else if (choice < 64) {
    press_key(run, ANY_OF(run->random, editing_keys));
    run->is_typing = GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(run->window)));
  } else if (choice < 86 || was_down) {
    int button = was_down ? 3 : ANY_OF(run->random, buttons);
    move_pointer(run);
    send_input(run, "click %d", button);
    /* The middle button pastes. */
    run->is_typing |= button == 2;
  } else {
    start_drag(run);
  }
  return TRUE;
}

static GtkWindow *find_other_window(const Run *run) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  GtkWindow *found = NULL;
  for (const GList *link = windows; link; link = link->next)
    if (link->data != run->window && gtk_widget_get_visible(link->data))
      found = link->data;
  return found;
}

/* Work that is slow is cancelled, as a user would. */
static void come_to_rest(const Run *run) {
  for (GtkWindow *other = NULL; (other = find_other_window(run));) {
    lam_test_await_frame(other);
    /* A file chooser belongs to a GtkNativeDialog, which must hear of its end. */
    (GTK_IS_DIALOG(other) ? gtk_window_close : gtk_window_destroy)(other);
  }
  gint64 patience = g_get_monotonic_time() + G_TIME_SPAN_SECOND;
  LAM_TEST_RUN_UNTIL(g_get_monotonic_time() > patience ||
                     (lam_test_status_has(run->window, "busy", "false") &&
                      !lam_editor_wants_arranging(run->editor)));
  while (lam_test_status_has(run->window, "busy", "true") &&
         g_action_group_get_action_enabled(G_ACTION_GROUP(run->window), "cancel") &&
         g_get_monotonic_time() < patience + G_TIME_SPAN_SECOND) {
    lam_test_activate(run->window, "cancel", NULL);
    g_main_context_iteration(NULL, FALSE);
  }
  if (lam_editor_wants_arranging(run->editor))
    lam_editor_settle(run->editor, lam_editor_draft(run->editor));
}

static GBytes *encode(const Run *run) {
  GBytes *bytes = lam_project_encode(lam_test_project(run->window), NULL, NULL);
  g_assert_nonnull(bytes);
  return bytes;
}

/* Then the project as it was is the start of the next round, unless it is empty or crowded. */
static void check_history(const Run *run, GBytes *start) {
  g_autoptr(LamProject) reached = lam_editor_draft(run->editor);
  while (lam_editor_can_undo(run->editor))
    lam_editor_undo(run->editor);
  g_autoptr(GBytes) undone = encode(run);
  if (!g_bytes_equal(undone, start))
    g_error("Undoing everything does not give the start, after: %s", run->log->str);
  gboolean is_usable = reached->parts->len > 1 && reached->parts->len <= MOST_PARTS;
  lam_editor_load(run->editor,
                  is_usable ? g_steal_pointer(&reached) : lam_editor_draft(run->editor), NULL,
                  FALSE);
}

static guint run_round(Run *run, guint count) {
  g_autoptr(GBytes) start = encode(run);
  guint changes = 0;
  g_string_truncate(run->log, 0);
  /* Most keys and all handles need a selection. */
  lam_editor_select(run->editor, lam_project_part(lam_test_project(run->window), 0)->id);
  gtk_widget_grab_focus(GTK_WIDGET(lam_window_get_viewport(run->window)));
  for (guint i = 0; i < count; i++) {
    guint revision = lam_editor_get_revision(run->editor);
    gsize logged = run->log->len;
    gboolean may_change = send_event(run);
    if (g_getenv("LAMINA_LOG_INPUT"))
      g_printerr("%s\n", run->log->str + logged);
    come_to_rest(run);
    gboolean changed = revision != lam_editor_get_revision(run->editor);
    if (changed && !may_change)
      g_error("The last of these changed the project: %s", run->log->str);
    changes += changed;
    run->is_typing &= GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(run->window)));
    if (lam_test_project(run->window)->parts->len == 0)
      lam_editor_undo(run->editor);
  }
  if (run->is_button_down)
    end_drag(run);
  press_key(run, "Escape Tab alt+1");
  come_to_rest(run);
  check_history(run, start);
  return changes;
}

guint lam_test_input_at_random(LamWindow *window, guint32 seed, guint count) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(GString) log = g_string_new(NULL);
  Run run = {
      .window = window, .editor = lam_window_get_editor(window), .random = random, .log = log};
  gtk_widget_set_sensitive(lam_test_find_widget(window, ADW_TYPE_HEADER_BAR, 0), FALSE);
  g_log_set_writer_func(write_log, NULL, NULL);
  is_running = TRUE;
  guint changes = 0;
  for (guint done = 0; done < count; done += EVENTS_A_ROUND)
    changes += run_round(&run, MIN(count - done, EVENTS_A_ROUND));
  is_running = FALSE;
  return changes;
}
