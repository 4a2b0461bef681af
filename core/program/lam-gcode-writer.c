#include "program/lam-gcode-writer.h"

#include "base/lam-number.h"
#include "program/lam-dialect.h"
#include "program/lam-gcode-summary.h"
#include "program/lam-gcode-thumbnails.h"

#define MODES "G90\nM83\n"

enum { FLUSH_BYTES = 1 << 18 };

typedef struct {
  const LamProgram *program;
  LamFirmware firmware;
  GString *out;
  guint layer, n_layers;
  double next_progress_s;

  /* What the firmware is sure to have been told. A word is left out only if it would repeat it. */
  gboolean knows_xy, knows_z;
  gint32 feed;
  LamMove tagged; /* the feature and bead of the last viewer tags */
  gboolean wiping;
} Writer;

static char *add_word(char *at, char letter, gint64 value, int decimals) {
  *at++ = ' ';
  *at++ = letter;
  return lam_write_fixed(at, value, decimals);
}

static void write_tags(Writer *writer, const LamMove *move) {
  if (writer->wiping != (move->feature == LAM_FEATURE_WIPE))
    g_string_append(writer->out, writer->wiping ? ";WIPE_END\n" : ";WIPE_START\n");
  writer->wiping = move->feature == LAM_FEATURE_WIPE;
  if (!lam_move_works(move))
    return;
  if (move->feature != writer->tagged.feature)
    g_string_append_printf(writer->out, ";TYPE:%s\n", lam_feature_tag(move->feature));
  if (move->width != writer->tagged.width)
    g_string_append_printf(writer->out, ";WIDTH:%s\n", lam_number(move->width * 1e-3, 3).text);
  if (move->height != writer->tagged.height)
    g_string_append_printf(writer->out, ";HEIGHT:%s\n", lam_number(move->height * 1e-3, 3).text);
  writer->tagged = *move;
}

/* A vertical move never names X or Y: after a cancelled part the nozzle is not where the program
 * thinks, and must still rise straight up. */
static void write_move(Writer *writer, const LamMove *move, LamPosition from) {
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

  writer->knows_xy |= crosses;
  writer->knows_z |= crosses || move->to.z != from.z;
  writer->feed = lam_move_exact_feed(move);
}

static void forget_position(Writer *writer) {
  writer->knows_xy = writer->knows_z = FALSE;
  writer->feed = 0;
}

static void write_event(Writer *writer, const LamEvent *event) {
  GString *out = writer->out;
  switch (event->kind) {
  case LAM_EVENT_SCRIPT:
    g_string_append_printf(out, ";TYPE:Custom\n%s\n" MODES, event->text);
    writer->tagged.feature = LAM_FEATURE_OTHER;
    forget_position(writer);
    break;
  case LAM_EVENT_COMMAND:
    g_string_append_printf(out, "%s\n", event->text);
    break;
  case LAM_EVENT_ARC:
    write_tags(writer, &writer->program->moves[event->move]);
    g_string_append_printf(out, "%s\n", event->text);
    writer->feed = 0;
    break;
  case LAM_EVENT_READY:
    lam_dialect_declare_parts(out, writer->program, TRUE);
    break;
  case LAM_EVENT_PART_BEGIN:
    lam_dialect_begin_part(out, writer->program, event->value);
    break;
  case LAM_EVENT_PART_END:
    lam_dialect_end_part(out, writer->program, event->value);
    forget_position(writer);
    break;
  case LAM_EVENT_LAYER:
    g_string_append_printf(out, ";LAYER_CHANGE\n;Z:%s\n", lam_number(event->value * 1e-3, 3).text);
    lam_dialect_layer(out, writer->firmware, ++writer->layer, writer->n_layers);
    writer->tagged.height = 0;
    break;
  default:
    lam_dialect_control(out, writer->firmware, event);
  }
}

/* Progress follows time, since in bands the height goes up and down. */
static void write_progress(Writer *writer, double elapsed_s) {
  double total_s = writer->program->estimate.total_s;
  int percent = (int)MIN(100 * elapsed_s / total_s, 99);
  int minutes_left = (int)ceil((total_s - elapsed_s) / 60);
  lam_dialect_progress(writer->out, writer->firmware, percent, MAX(minutes_left, 0));
  writer->next_progress_s = MIN((percent + 1) * total_s / 100, total_s - (minutes_left - 1) * 60);
}

gboolean lam_gcode_write(const LamProgram *program, LamOutput *output, const LamJob *job,
                         GError **error) {
  g_autoptr(GString) out = g_string_sized_new((gsize)2 * FLUSH_BYTES);
  Writer writer = {program, program->settings->firmware, out};
  const LamEvent *events = &g_array_index(program->events, LamEvent, 0);
  for (guint i = 0; i < program->events->len; i++)
    writer.n_layers += events[i].kind == LAM_EVENT_LAYER;

  lam_gcode_header(out, program);
  if (!lam_gcode_thumbnails(out, program, error))
    return FALSE;
  lam_dialect_declare_parts(out, program, FALSE);
  lam_dialect_layer(out, writer.firmware, 0, writer.n_layers);
  write_progress(&writer, 0);
  g_string_append(out, "G21\n" MODES);

  for (guint i = 0, event = 0;; i++) {
    for (; event < program->events->len && events[event].move == i; event++)
      write_event(&writer, &events[event]);
    if (i == program->n_moves)
      break;
    if (program->moves[i].flags & (LAM_MOVE_SCRIPTED | LAM_MOVE_CHORD))
      continue;

    write_tags(&writer, &program->moves[i]);
    write_move(&writer, &program->moves[i], lam_program_from(program, i));
    if (program->ends_s[i] >= writer.next_progress_s)
      write_progress(&writer, program->ends_s[i]);
    if (out->len >= FLUSH_BYTES) {
      lam_output_write(output, out->str, out->len);
      g_string_truncate(out, 0);
      lam_job_report(job, (double)i / program->n_moves);
      if (!lam_job_check(job, error))
        return FALSE;
    }
  }

  lam_dialect_progress(out, writer.firmware, 100, 0);
  lam_gcode_footer(out, program, writer.n_layers);
  lam_output_write(output, out->str, out->len);
  return TRUE;
}
