#include "gcode/lam-gcode-reader.h"

#include "base/lam-error.h"
#include "base/lam-file.h"
#include "base/lam-limits.h"
#include "base/lam-text.h"
#include "gcode/lam-gcode-labels.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

/* Beyond any machine, and inside what a LamMove holds. In mm. */
#define FARTHEST 100000.0
#define MOST_FILAMENT 20000.0

typedef struct {
  LamProgram *program;
  LamGcodeState *state;
  const LamGcodeLine *line;
  guint line_number;
} Reader;

static LamVec3 position(const Reader *reader) {
  return lam_position_mm(lam_program_from(reader->program, reader->program->n_moves));
}

static double length_word(const Reader *reader, char letter) {
  return lam_gcode_line_get(reader->line, letter, 0) * (reader->state->inches ? 25.4 : 1);
}

static gboolean add_move(Reader *reader, LamVec3 to, double filament, double speed, guint8 flags,
                         GError **error) {
  if (MAX(fabs(to.x), MAX(fabs(to.y), fabs(to.z))) > FARTHEST || fabs(filament) > MOST_FILAMENT)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("the move is impossibly long"));
  LamGcodeState *state = reader->state;
  if (reader->program->n_moves >= state->most_moves &&
      reader->program->n_moves >= (state->most_moves = lam_moves_limit()))
    return lam_fail_too_many_moves(state->most_moves, error);
  LamPosition from = lam_program_from(reader->program, reader->program->n_moves);
  LamMove move = state->style;
  move.to = lam_position((LamVec2){to.x, to.y}, lam_microns(to.z));
  move.filament = lam_filament_units(filament);
  move.feed = lam_feed(speed);
  double rest = speed * 60 - move.feed;
  move.feed_rest = fabs(rest) <= 0.5 ? (gint16)lam_microns(rest) : 0;
  move.flags |= flags;
  gboolean crosses = move.to.x != from.x || move.to.y != from.y;
  if (!crosses && move.to.z == from.z && move.filament == 0)
    return TRUE;

  if (crosses && filament > 0)
    state->printed = TRUE;
  else
    move.feature = crosses && filament < 0 ? LAM_FEATURE_WIPE : LAM_FEATURE_TRAVEL;
  state->retracted = MAX(state->retracted - filament, 0);
  lam_program_add(reader->program, move);
  if (reader->program->lines)
    g_array_append_val(reader->program->lines, reader->line_number);
  return TRUE;
}

static gboolean find_centre(const Reader *reader, LamVec2 from, LamVec2 to, LamVec2 *centre,
                            GError **error) {
  if (!lam_gcode_line_has(reader->line, 'R')) {
    *centre = lam_vec2_add(from, (LamVec2){length_word(reader, 'I'), length_word(reader, 'J')});
    return TRUE;
  }
  double radius = length_word(reader, 'R'), chord = lam_vec2_distance(from, to);
  if (chord == 0)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("an arc given by R needs two distinct ends"));
  /* The short way round has its centre on the left for G3; a negative R asks for the long way. */
  double side = (reader->line->number == 3) == (radius > 0) ? 1 : -1;
  double away = side * sqrt(MAX(radius * radius - chord * chord / 4, 0)) / chord;
  *centre = lam_vec2_add(lam_vec2_lerp(from, to, 0.5),
                         (LamVec2){(from.y - to.y) * away, (to.x - from.x) * away});
  return TRUE;
}

static gboolean add_arc(Reader *reader, LamVec3 end, double filament, GError **error) {
  static const double SAG = 0.01;
  /* Real arcs average under ten chords. A file that is nothing but large circles would take
   * thousands of times its own size in memory. */
  enum { FREE_CHORDS = 4000000, CHORDS_PER_LINE = 32 };
  if (reader->program->n_moves > FREE_CHORDS + (guint64)reader->line_number * CHORDS_PER_LINE &&
      !(reader->state->style.flags & LAM_MOVE_SCRIPTED))
    return lam_fail(error, LAM_ERROR_LIMIT, _("the file has too many large arcs to check"));

  LamVec3 start = position(reader);
  LamVec2 from = {start.x, start.y}, to = {end.x, end.y}, centre = from;
  if (!find_centre(reader, from, to, &centre, error))
    return FALSE;

  LamVec2 arm = lam_vec2_sub(from, centre), last_arm = lam_vec2_sub(to, centre);
  double sweep = atan2(lam_vec2_cross(arm, last_arm), lam_vec2_dot(arm, last_arm));
  if (reader->line->number == 3 ? sweep <= 0 : sweep >= 0)
    sweep += reader->line->number == 3 ? 2 * G_PI : -2 * G_PI;
  double chords = fabs(sweep) * sqrt(lam_vec2_length(arm) / (8 * SAG));
  int count = (int)CLAMP(ceil(chords), 1, 360);

  double fed = 0;
  for (int i = 1; i <= count; i++) {
    double t = (double)i / count;
    LamVec2 at = lam_vec2_add(centre, lam_vec2_rotate(arm, lam_direction(lam_degrees(sweep * t))));
    LamVec3 point = i < count ? (LamVec3){at.x, at.y, start.z + (end.z - start.z) * t} : end;
    /* In whole units, so that the chords add up to exactly the arc's filament. */
    double until = round(filament * t * LAM_FILAMENT_UNITS_PER_MM) / LAM_FILAMENT_UNITS_PER_MM;
    if (!add_move(reader, point, until - fed, reader->state->speed, 0, error))
      return FALSE;
    fed = until;
  }
  return TRUE;
}

static double target_of(const Reader *reader, char axis, double at, double shift) {
  if (!lam_gcode_line_has(reader->line, axis))
    return at;
  return length_word(reader, axis) + (reader->state->relative ? at : shift);
}

static gboolean read_motion(Reader *reader, GError **error) {
  LamGcodeState *state = reader->state;
  if (reader->line->named != reader->line->valued)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("a letter of the move has no number"));
  if (length_word(reader, 'F') > 0)
    state->speed = length_word(reader, 'F') / 60;

  double filament = length_word(reader, 'E');
  if (lam_gcode_line_has(reader->line, 'E') && !state->relative && !state->relative_filament)
    filament -= state->filament;
  state->filament += filament;

  LamVec3 at = position(reader);
  LamVec3 to = {target_of(reader, 'X', at.x, state->shift.x),
                target_of(reader, 'Y', at.y, state->shift.y),
                target_of(reader, 'Z', at.z, state->shift.z)};
  return reader->line->number >= 2 ? add_arc(reader, to, filament, error)
                                   : add_move(reader, to, filament, state->speed, 0, error);
}

static gboolean read_homing(Reader *reader, GError **error) {
  static const double SPEED = 50;
  const LamGcodeLine *line = reader->line;
  const LamSettings *settings = reader->program->settings;
  gboolean all = !lam_gcode_line_names(line, 'X') && !lam_gcode_line_names(line, 'Y') &&
                 !lam_gcode_line_names(line, 'Z');
  LamVec3 at = position(reader), *shift = &reader->state->shift;
  const double home[] = {settings->home_x, settings->home_y, settings->home_z};
  double *axes[] = {&at.x, &at.y, &at.z}, *shifts[] = {&shift->x, &shift->y, &shift->z};

  for (int step = 0; step < 3; step++) {
    int i = settings->home_z > 0 ? 2 - step : step;
    if (!all && !lam_gcode_line_names(line, (char)('X' + i)))
      continue;
    *axes[i] = home[i];
    *shifts[i] = 0;
    reader->state->homed |= i == 2;
    if (!add_move(reader, at, 0, SPEED, LAM_MOVE_HOMING, error))
      return FALSE;
  }
  return TRUE;
}

static void read_origin(Reader *reader) {
  LamGcodeState *state = reader->state;
  LamVec3 at = position(reader);
  if (lam_gcode_line_has(reader->line, 'E'))
    state->filament = length_word(reader, 'E');
  if (lam_gcode_line_has(reader->line, 'X'))
    state->shift.x = at.x - length_word(reader, 'X');
  if (lam_gcode_line_has(reader->line, 'Y'))
    state->shift.y = at.y - length_word(reader, 'Y');
  if (lam_gcode_line_has(reader->line, 'Z'))
    state->shift.z = at.z - length_word(reader, 'Z');
}

static void read_heater(const LamGcodeLine *line, gboolean waits, LamHeater *heater) {
  double given = lam_gcode_line_get(line, 'S', lam_gcode_line_get(line, 'R', heater->target));
  int target = (int)lround(CLAMP(given, -1, 10000));
  *heater = (LamHeater){target, waits || (heater->reached && target == heater->target)};
}

static void note_unseen(Reader *reader) {
  if (reader->state->printed && !reader->state->unseen_line &&
      !lam_command_is_listed(lam_line_command(reader->line),
                             reader->program->settings->harmless_commands))
    reader->state->unseen_line = reader->line_number;
}

static gboolean read_g(Reader *reader, GError **error) {
  LamGcodeState *state = reader->state;
  switch (reader->line->number) {
  case 0:
  case 1:
  case 2:
  case 3:
    return read_motion(reader, error);
  case 28:
    return read_homing(reader, error);
  case 10: /* with P, RepRapFirmware's tool temperature; without, a firmware retraction */
    if (lam_gcode_line_has(reader->line, 'P') && lam_gcode_line_has(reader->line, 'S'))
      read_heater(reader->line, FALSE, &state->nozzle);
    return TRUE;
  case 20:
  case 21:
    state->inches = reader->line->number == 20;
    return TRUE;
  case 90:
  case 91:
    state->relative = reader->line->number == 91;
    return TRUE;
  case 92:
    read_origin(reader);
    return TRUE;
  case 4:
  case 11:
  case 17:
    return TRUE;
  default: /* probing, parking, cleaning, another plane or workspace */
    note_unseen(reader);
    return TRUE;
  }
}

static void read_m(Reader *reader) {
  LamGcodeState *state = reader->state;
  int number = reader->line->number;
  if (number == 82 || number == 83)
    state->relative_filament = number == 83;
  else if (number == 104 || number == 109)
    read_heater(reader->line, number == 109, &state->nozzle);
  else if (number == 140 || number == 190)
    read_heater(reader->line, number == 190, &state->bed);
  else if (number == 116)
    state->nozzle.reached = state->bed.reached = TRUE;
  else if (number == 600 || number == 601 || number == 125 || number == 25 || number == 226)
    note_unseen(reader);
}

gboolean lam_gcode_run_line(LamProgram *program, LamGcodeState *state, GHashTable *labels,
                            const LamGcodeLine *line, guint number, GError **error) {
  Reader reader = {.program = program, .state = state, .line = line, .line_number = number};
  if (number == state->unstated.line && number > 0)
    state->relative_filament = state->unstated.relative;
  /* Nearly every line is a plain move, which need not be searched. */
  if (line->code.length > 0 && (line->letter != 'G' || line->number > 3 ||
                                lam_gcode_line_names(line, 'M') || lam_gcode_line_names(line, 'G')))
    lam_hottest_note(&state->hottest, line);
  if (line->letter == 'G')
    return line->has_subcode || read_g(&reader, error);
  if (!(state->style.flags & LAM_MOVE_SCRIPTED) &&
      lam_gcode_read_label(program, labels, line, &state->style))
    return TRUE;

  if (line->letter == 'M' && !line->has_subcode)
    read_m(&reader);
  if (lam_line_runs_macro(line)) {
    state->ran_macro = TRUE;
    note_unseen(&reader);
  }
  return TRUE;
}

gboolean lam_gcode_parse_line(const LamLines *lines, LamGcodeLine *line, GError **error) {
  if (lam_gcode_line_parse(line, lines->line.text, lines->line.length))
    return TRUE;
  lam_fail(error, LAM_ERROR_INVALID_FILE, _("a G command takes only letters and plain numbers"));
  g_prefix_error(error, _("line %ld: "), (long)lines->number);
  return FALSE;
}

typedef struct {
  int tool;
  guint first_move; /* after the last change */
} Changes;

/* A change may take several commands, as M600 and then T1, and the first loading is none. */
static void note_change(LamProgram *program, Changes *changes, const LamGcodeLine *line) {
  if (line->letter == 'T' && line->number >= 0 && line->number < (int)LAM_MAX_FILAMENTS &&
      line->number != changes->tool)
    changes->tool = line->number;
  else if (line->letter != 'M' || line->number != 600)
    return;
  gboolean has_printed = FALSE;
  for (; changes->first_move < program->n_moves; changes->first_move++)
    has_printed |= lam_move_works(&program->moves[changes->first_move]);
  if (has_printed)
    lam_program_add_event(program, LAM_EVENT_CHANGE, changes->tool, NULL);
}

gboolean lam_gcode_read(LamProgram *program, LamGcodeState *state, const char *text, gsize length,
                        const LamJob *job, GError **error) {
  enum { CHECK_EVERY = 1 << 16 };
  g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  LamGcodeLine line;
  Changes changes = {0};

  for (LamLines lines = {.text = text, .length = length}; lam_lines_next(&lines);) {
    if (!lam_gcode_parse_line(&lines, &line, error))
      return FALSE;
    if (!lam_gcode_run_line(program, state, labels, &line, lines.number, error)) {
      g_prefix_error(error, _("line %ld: "), (long)lines.number);
      return FALSE;
    }
    /* A script's change has its event already. */
    if (!(state->style.flags & LAM_MOVE_SCRIPTED))
      note_change(program, &changes, &line);
    if (lines.number % CHECK_EVERY == 0) {
      lam_job_report(job, (double)lines.next / (double)length);
      if (!lam_job_check(job, error))
        return FALSE;
    }
  }
  return TRUE;
}

LamProgram *lam_gcode_parse_any(GBytes *bytes, const LamSettings *settings, LamGcodeState *state,
                                const LamJob *job, GError **error) {
  g_autoptr(GBytes) decoded = lam_text_decode(bytes, error);
  if (!decoded)
    return NULL;
  gsize size = 0;
  const char *text = g_bytes_get_data(decoded, &size);
  if (size == 0 || memchr(text, '\0', MIN(size, 4096))) {
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             size ? _("the file is not plain-text G-code") : _("the file is empty"));
    return NULL;
  }

  g_autoptr(LamProgram) program = lam_program_new(settings);
  program->lines = g_array_new(FALSE, FALSE, sizeof(guint32));
  state->style.width = (guint16)lam_microns(settings->line_width);
  state->style.height = (guint16)lam_microns(settings->layer_height);
  if (!lam_extrusion_mode_find(text, size, &state->unstated, error) ||
      !lam_gcode_read(program, state, text, size, job, error))
    return NULL;
  lam_program_finish(program);
  return g_steal_pointer(&program);
}

gboolean lam_gcode_check_printed(const LamGcodeState *state, GError **error) {
  return state->printed ||
         lam_fail(error, LAM_ERROR_INVALID_FILE, _("the file has no printing moves"));
}

LamProgram *lam_gcode_parse(GBytes *bytes, const LamSettings *settings, LamGcodeState *state,
                            const LamJob *job, GError **error) {
  g_autoptr(LamProgram) program = lam_gcode_parse_any(bytes, settings, state, job, error);
  return program && lam_gcode_check_printed(state, error) ? g_steal_pointer(&program) : NULL;
}
