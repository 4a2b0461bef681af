#include "gcode/write/lam-printer-writer.h"

#include "base/lam-number.h"
#include "base/lam-pieces.h"
#include "gcode/write/lam-gcode-summary.h"
#include "gcode/write/lam-gcode-thumbnails.h"
#include "gcode/write/lam-printer-dialect.h"
#include "machine/lam-gcode-name.h"

#define MODES "G90\nM83\n"

enum { MOVES_PER_PIECE = 4096 };

typedef struct {
  const LamProgram *program;
  const LamPrinterDialect *dialect;
  const LamMotionLimits *limits;
  const LamJob *job;
  GString *out;
  gsize *ends; /* unless NULL, receives the length of @out after each move */
  GStrv labels;
  gboolean skims;    /* it only keeps track, and leaves the moves out of @out */
  guint move, event; /* the next of each */
  guint layer, n_layers;
  double next_progress_s;

  /* What the firmware is sure to have been told. A word is left out only if it would repeat it. */
  gboolean knows_xy, knows_z;
  gint32 feed;
  int accels[2];    /* for travel and for printing */
  LamMove tagged;   /* the feature and bead of the last viewer tags */
  const char *type; /* what another slicer calls the lines of LAM_FEATURE_OTHER that follow */
  gboolean wiping;
} Writer;

static char *add_word(char *at, char letter, gint64 value, int decimals) {
  *at++ = ' ';
  *at++ = letter;
  return lam_write_fixed(at, value, decimals);
}

static void write_size(GString *out, const char *tag, guint16 microns) {
  char digits[32];
  g_string_append(out, tag);
  g_string_append_len(out, digits, lam_write_fixed(digits, microns, 3) - digits);
  g_string_append_c(out, '\n');
}

static void write_tags(const Writer *writer, const LamMove *move) {
  if (writer->wiping != (move->feature == LAM_FEATURE_WIPE))
    g_string_append(writer->out, writer->wiping ? ";WIPE_END\n" : ";WIPE_START\n");
  if (!lam_move_works(move))
    return;
  /* "Custom" would tell a reader that a script runs here. */
  if (move->feature != writer->tagged.feature)
    g_string_append_printf(writer->out, ";TYPE:%s\n",
                           move->feature != LAM_FEATURE_OTHER ? lam_feature_tag(move->feature)
                           : writer->type                     ? writer->type
                                                              : "Unknown");
  if (move->width != writer->tagged.width)
    write_size(writer->out, ";WIDTH:", move->width);
  if (move->height != writer->tagged.height)
    write_size(writer->out, ";HEIGHT:", move->height);
}

static void note_tags(Writer *writer, const LamMove *move) {
  writer->wiping = move->feature == LAM_FEATURE_WIPE;
  if (lam_move_works(move))
    writer->tagged = *move;
}

/* A vertical move never names X or Y: after a cancelled part the nozzle is not where the program
 * thinks, and must still rise straight up. */
static void write_move(const Writer *writer, const LamMove *move, LamPosition from) {
  gboolean crosses = move->to.x != from.x || move->to.y != from.y;
  char line[160] = "G1", *at = line + 2;
  if (crosses && (move->to.x != from.x || !writer->knows_xy))
    at = add_word(at, 'X', move->to.x, 3);
  if (crosses && (move->to.y != from.y || !writer->knows_xy))
    at = add_word(at, 'Y', move->to.y, 3);
  if (move->to.z != from.z || (crosses && !writer->knows_z))
    at = add_word(at, 'Z', move->to.z, 3);
  if (move->filament != 0)
    at = add_word(at, 'E', move->filament, 5);
  if (lam_move_exact_feed(move) != writer->feed)
    at = add_word(at, 'F', lam_move_exact_feed(move), 3);
  *at++ = '\n';
  g_string_append_len(writer->out, line, at - line);
}

static void note_move(Writer *writer, const LamMove *move, LamPosition from) {
  gboolean crosses = move->to.x != from.x || move->to.y != from.y;
  writer->knows_xy |= crosses;
  writer->knows_z |= crosses || move->to.z != from.z;
  writer->feed = lam_move_exact_feed(move);
}

static void set_accel(Writer *writer, const LamMove *move, LamPosition from) {
  int accel = (int)lam_move_accel(move, writer->limits);
  gboolean works = lam_move_works(move), shared = !writer->dialect->has_travel_accel;
  if (accel == writer->accels[works] || (move->to.x == from.x && move->to.y == from.y))
    return;
  writer->accels[works] = accel;
  if (shared)
    writer->accels[!works] = accel;
  if (!writer->skims)
    g_string_append_printf(writer->out, "M204 %c%d\n", shared ? 'S' : works ? 'P' : 'T', accel);
}

static void forget_position(Writer *writer) {
  writer->knows_xy = writer->knows_z = FALSE;
  writer->feed = 0;
}

static void begin_part(const Writer *writer, guint part) {
  g_autofree char *name = lam_gcode_comment(lam_program_part_name(writer->program, part));
  writer->dialect->begin_part(writer->out, part, writer->labels[part]);
  g_string_append_printf(writer->out, "; part: %s\n", name);
}

static void write_event(Writer *writer, const LamEvent *event) {
  GString *out = writer->out;
  switch (event->kind) {
  case LAM_EVENT_SCRIPT:
    g_string_append_printf(out, ";TYPE:Custom\n%s\n" MODES, event->text);
    writer->tagged.feature = LAM_FEATURE_TRAVEL;
    writer->accels[0] = writer->accels[1] = 0;
    forget_position(writer);
    break;
  case LAM_EVENT_LIMITS:
  case LAM_EVENT_ADVANCE:
    lam_dialect_motion(writer->dialect, out, event, writer->program->settings);
    break;
  case LAM_EVENT_CHANGE:
    g_string_append_printf(out, "; change to filament %d\n", event->value + 1);
    forget_position(writer);
    break;
  case LAM_EVENT_DWELL:
    /* It only counts time that a script or the firmware spends. */
    break;
  case LAM_EVENT_TYPE:
    writer->type = event->text;
    writer->tagged.feature = LAM_FEATURE_TRAVEL;
    break;
  case LAM_EVENT_COMMAND:
    g_string_append_printf(out, "%s\n", event->text);
    break;
  case LAM_EVENT_CURVE:
    write_tags(writer, &writer->program->moves[event->move]);
    note_tags(writer, &writer->program->moves[event->move]);
    g_string_append_printf(out, "%s\n", event->text);
    writer->feed = 0;
    break;
  case LAM_EVENT_READY:
    if (!writer->dialect->declares_before_start)
      writer->dialect->declare_parts(out, writer->program, writer->labels);
    break;
  case LAM_EVENT_PART_BEGIN:
    begin_part(writer, (guint)event->value);
    break;
  case LAM_EVENT_PART_END:
    writer->dialect->end_part(out, writer->labels[event->value]);
    forget_position(writer);
    break;
  case LAM_EVENT_LAYER:
    g_string_append_printf(out, ";LAYER_CHANGE\n;Z:%s\n", lam_number(event->value * 1e-3, 3).text);
    lam_dialect_layer(writer->dialect, out, ++writer->layer, writer->n_layers);
    writer->tagged.height = 0;
    break;
  default:
    lam_dialect_control(writer->dialect, out, event);
  }
}

/* Progress follows time, since in bands the height goes up and down. */
static void write_progress(Writer *writer, double elapsed_s) {
  double total_s = writer->program->estimate.total_s;
  int percent = (int)MIN(100 * elapsed_s / total_s, 99);
  int minutes_left = (int)ceil((total_s - elapsed_s) / 60);
  lam_dialect_progress(writer->dialect, writer->out, percent, MAX(minutes_left, 0));
  writer->next_progress_s = MIN((percent + 1) * total_s / 100, total_s - (minutes_left - 1) * 60);
}

static void write_events(Writer *writer) {
  const GArray *events = writer->program->events;
  while (writer->event < events->len &&
         g_array_index(events, LamEvent, writer->event).move == writer->move)
    write_event(writer, &g_array_index(events, LamEvent, writer->event++));
}

static void note_end(const Writer *writer) {
  if (writer->ends)
    writer->ends[writer->move] = writer->out->len;
}

/* The next MOVES_PER_PIECE moves, each after its events. */
static void write_moves(Writer *writer) {
  const LamProgram *program = writer->program;
  if (writer->move == 0) {
    if (writer->dialect->declares_before_start)
      writer->dialect->declare_parts(writer->out, program, writer->labels);
    lam_dialect_layer(writer->dialect, writer->out, 0, writer->n_layers);
    write_progress(writer, 0);
    g_string_append(writer->out, "G21\n" MODES);
  }
  for (guint end = MIN(writer->move + MOVES_PER_PIECE, program->n_moves); writer->move < end;
       writer->move++) {
    write_events(writer);
    const LamMove *move = &program->moves[writer->move];
    if (move->flags & (LAM_MOVE_SCRIPTED | LAM_MOVE_CHORD)) {
      note_end(writer);
      continue;
    }
    LamPosition from = lam_program_from(program, writer->move);
    if (program->sets_accel && writer->dialect->set_limits)
      set_accel(writer, move, from);
    if (!writer->skims) {
      write_tags(writer, move);
      write_move(writer, move, from);
    }
    note_tags(writer, move);
    note_move(writer, move, from);
    note_end(writer);
    if (program->ends_s[writer->move] >= writer->next_progress_s)
      write_progress(writer, program->ends_s[writer->move]);
  }
}

static gboolean write_header(GString *out, const Writer *writer, GError **error) {
  lam_gcode_header(out, writer->program);
  return lam_gcode_thumbnails(out, writer->program, writer->job, error);
}

static void write_footer(Writer *writer) {
  write_events(writer);
  lam_dialect_progress(writer->dialect, writer->out, 100, 0);
  lam_gcode_footer(writer->out, writer->program, writer->n_layers);
}

/* The header is the first piece. Each other goes on from its own of the Writers in @starts. */
static gboolean write_piece(guint index, GString *out, gconstpointer starts, GError **error) {
  Writer writer = ((const Writer *)starts)[index ? index - 1 : 0];
  if (index == 0)
    return write_header(out, &writer, error);
  writer.out = out;
  writer.skims = FALSE;
  write_moves(&writer);
  if (writer.move == writer.program->n_moves)
    write_footer(&writer);
  return TRUE;
}

static guint count_layers(const LamProgram *program) {
  guint count = 0;
  for (guint i = 0; i < program->events->len; i++)
    count += g_array_index(program->events, LamEvent, i).kind == LAM_EVENT_LAYER;
  return count;
}

/* At the start of @program. It borrows all that it is given. */
static Writer writer_for(const LamProgram *program, const LamPrinterDialect *dialect,
                         const LamMotionLimits *limits, GStrv labels, GString *out,
                         const LamJob *job) {
  return (Writer){.program = program,
                  .job = job,
                  .limits = limits,
                  .dialect = dialect,
                  .out = out,
                  .labels = labels,
                  .n_layers = count_layers(program)};
}

gboolean lam_printer_write(const LamProgram *program, const LamPrinterDialect *dialect,
                           LamOutput *output, const LamJob *job, GError **error) {
  g_autoptr(GString) scrap = g_string_new(NULL);
  g_auto(GStrv) labels = lam_part_labels(program);
  LamMotionLimits limits = lam_motion_limits(program->settings);
  Writer writer = writer_for(program, dialect, &limits, labels, scrap, job);
  writer.skims = TRUE;

  g_autoptr(GArray) starts = g_array_new(FALSE, FALSE, sizeof(Writer));
  do {
    g_array_append_val(starts, writer);
    write_moves(&writer);
    g_string_truncate(scrap, 0);
    if (!lam_job_check(job, error))
      return FALSE;
  } while (writer.move < program->n_moves);
  return lam_pieces_write(output, starts->len + 1, write_piece, starts->data, job, error);
}

gboolean lam_printer_list(const LamProgram *program, const LamPrinterDialect *dialect,
                          GString *text, gsize *ends, const LamJob *job, GError **error) {
  g_auto(GStrv) labels = lam_part_labels(program);
  LamMotionLimits limits = lam_motion_limits(program->settings);
  Writer writer = writer_for(program, dialect, &limits, labels, text, job);
  writer.ends = ends;
  if (!write_header(text, &writer, error))
    return FALSE;
  do {
    write_moves(&writer);
    if (!lam_job_check(job, error))
      return FALSE;
  } while (writer.move < program->n_moves);
  write_footer(&writer);
  return TRUE;
}
