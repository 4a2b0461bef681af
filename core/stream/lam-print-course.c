#include "base/lam-number.h"
#include "program/lam-gcode-line.h"
#include "program/lam-gcode-reader.h"
#include "stream/lam-course.h"

/* Over the tallest part, in mm. */
static const double CLEARANCE = 10;

typedef struct {
  LamCourse course;
  const LamSettings *settings;
  LamProgram *last; /* holds the moves of one command at a time */
  LamGcodeState state;
  double top;             /* of everything printed, in mm */
  gboolean knows_z;       /* no command has moved in a way of its own since Z was last given */
  double earlier_shift_z; /* before the last command */
  gboolean filament_mode_is_newer; /* M82 or M83 came after the last G90 or G91 */
  gboolean has_labels;
  gboolean lifted;
  double retracted; /* for the pause, in mm */
} PrintCourse;

static gboolean moves_unseen(const LamGcodeLine *line) {
  static const int followed[] = {0, 1, 2, 3, 4, 10, 11, 17, 20, 21, 90, 91, 92};
  for (guint i = 0; i < G_N_ELEMENTS(followed); i++)
    if (line->number == followed[i] && !line->has_subcode)
      return FALSE;
  return line->letter == 'G';
}

static void follow(LamCourse *course, GString *command) {
  PrintCourse *self = (PrintCourse *)course;
  LamProgram *last = self->last;
  LamGcodeLine line;
  lam_gcode_line_parse(&line, command->str, command->len);
  self->earlier_shift_z = self->state.shift.z;
  lam_gcode_read(last, &self->state, command->str, command->len, NULL, NULL);

  course->is_plain = last->n_moves > 0 && !self->state.relative;
  for (guint i = 0; i < last->n_moves; i++) {
    gboolean works = lam_move_works(&last->moves[i]);
    course->is_plain &= works && last->moves[i].to.z == last->start.z;
    course->can_lift |= works;
    if (works)
      self->top = MAX(self->top, MAX(lam_program_from(last, i).z, last->moves[i].to.z) * 1e-3);
  }
  last->start = lam_program_from(last, last->n_moves);
  last->n_moves = 0;

  if (moves_unseen(&line))
    self->knows_z = FALSE;
  else if (line.letter == 'G' && line.number <= 3 && lam_gcode_line_has(&line, 'Z'))
    self->knows_z |= !self->state.relative;
  if (line.letter == 'G' && (line.number == 90 || line.number == 91))
    self->filament_mode_is_newer = FALSE;
  self->filament_mode_is_newer |= line.letter == 'M' && (line.number == 82 || line.number == 83);
  self->has_labels |= line.letter == 'M' && line.number == 486;
}

static void add_move(GString *script, char axis, double to, double speed) {
  g_string_append_printf(script, "G1 %c%s F%u\n", axis, lam_number(to, 3).text, lam_feed(speed));
}

/* Retracts and lifts, in modes of its own. @shift_z is that of the machine's coordinates. */
static void leave(PrintCourse *self, double shift_z, GString *script) {
  const LamSettings *settings = self->settings;
  g_string_append(script, "G21\nG90\nM83\n");
  self->retracted = self->lifted ? 0 : MAX(settings->retract_length - self->state.retracted, 0);
  if (self->retracted > 0)
    add_move(script, 'E', -self->retracted, settings->retract_speed);
  double z = MAX(self->last->start.z * 1e-3, MIN(self->top + CLEARANCE, settings->max_height));
  add_move(script, 'Z', z - shift_z, settings->max_speed_z);
  self->lifted = TRUE;
}

static void pause_course(LamCourse *course, GString *script) {
  PrintCourse *self = (PrintCourse *)course;
  /* Marlin frees idle motors after a while, and would lose its place. */
  g_string_append(script, "M84 S0\n");
  if (course->can_lift && self->knows_z)
    leave(self, self->state.shift.z, script);
}

static void resume_course(LamCourse *course, GString *script) {
  PrintCourse *self = (PrintCourse *)course;
  const LamGcodeState *state = &self->state;
  if (!self->lifted)
    return;
  self->lifted = FALSE;
  add_move(script, 'Z', self->last->start.z * 1e-3 - state->shift.z, self->settings->max_speed_z);
  if (self->retracted > 0)
    add_move(script, 'E', self->retracted, self->settings->retract_speed);
  /* In Marlin 2, G90 and G91 undo M82 and M83, and in older firmware they do not. The file's own
   * order is right for both. */
  const char *axes = state->relative ? "G91" : "G90";
  const char *filament = state->relative_filament ? "M83" : "M82";
  g_string_append_printf(script, "G1 F%u\n%s\n%s\n%s", lam_feed(state->speed),
                         self->filament_mode_is_newer ? axes : filament,
                         self->filament_mode_is_newer ? filament : axes,
                         state->inches ? "G20\n" : "");
}

/* The heaters come first, so that they are off even if the rest never arrives. */
static void stop_course(LamCourse *course, gboolean lifts, GString *script) {
  PrintCourse *self = (PrintCourse *)course;
  g_string_append(script, "M104 S0\nM140 S0\nM107\n");
  /* The firmware skips every move inside a part that was cancelled at the printer. */
  if (self->has_labels)
    g_string_append(script, "M486 S-1\n");
  /* The last command may not have been sent, nor all of a pause, so take the higher reading. */
  if (lifts)
    leave(self, MIN(self->state.shift.z, self->earlier_shift_z), script);
}

static void free_course(LamCourse *course) {
  lam_program_unref(((PrintCourse *)course)->last);
  g_free(course);
}

LamCourse *lam_print_course_new(const LamStreamFile *file) {
  static const LamCourseKind kind = {follow, pause_course, resume_course, stop_course, free_course};
  const LamSettings *settings = file->program->settings;
  PrintCourse *self = g_new(PrintCourse, 1);
  *self = (PrintCourse){{&kind}, settings, lam_program_new(settings), LAM_GCODE_STATE_INIT};
  /* As in a script, labels are not followed. */
  self->state.style.flags = LAM_MOVE_SCRIPTED;
  return &self->course;
}
