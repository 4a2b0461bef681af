/* Comments are plain ASCII without "!", "?" or "~", which Grbl obeys wherever they stand. */
#include "gcode/write/lam-ngc-segments.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "gcode/lam-gcode-reader.h"
#include "machine/lam-gcode-name.h"
#include "machine/script/lam-script.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define MODES "G17 G21 G40 G54 G90 G94\n"

const LamNgcDialect lam_linuxcnc_dialect = {.comment_start = "(",
                                            .comment_end = ")",
                                            .modes = MODES,
                                            .blending = "G64 P0.005\n",
                                            .feed_per_minute = "G94\n",
                                            .end = "M2\n"};

const LamNgcDialect lam_grbl_dialect = {.comment_start = "(",
                                        .comment_end = ")",
                                        .modes = MODES,
                                        .blending = "",
                                        .feed_per_minute = "G94\n",
                                        .end = "M2\n"};

/* Snapmaker's controller is a fork of Marlin. */
const LamNgcDialect lam_snapmaker_dialect = {.comment_start = "; ",
                                             .comment_end = "",
                                             .modes = "G21\nG90\n",
                                             .blending = "",
                                             .feed_per_minute = "",
                                             .end = "",
                                             .rapids_keep_feed = TRUE,
                                             .spindle_in_percent = TRUE,
                                             .dwells_in_whole_seconds = TRUE};

void lam_ngc_comment(LamNgcWriter *writer, const char *format, ...) {
  g_string_append(writer->out, writer->dialect->comment_start);
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(writer->out, format, arguments);
  va_end(arguments);
  g_string_append_c(g_string_append(writer->out, writer->dialect->comment_end), '\n');
}

static char *expand(const LamSettings *settings, const char *script, int value, GError **error) {
  g_autoptr(GString) text = g_string_new(script);
  g_string_replace(text, "{value}", lam_number(value, 0).text, 0);
  return lam_script_expand(text->str, settings, (LamBox3){0}, error);
}

static gboolean check_script(const LamSettings *settings, const char *key, GError **error) {
  g_autofree char *script = lam_settings_format(settings, lam_setting_find(key, NULL));
  g_autofree char *text = expand(settings, script, 0, error);
  g_autoptr(LamProgram) trial = lam_program_new(settings);
  LamGcodeState state = LAM_GCODE_STATE_INIT;
  /* No script names this place, so any move shows. */
  trial->start = (LamPosition){-1, -1, -1};
  if (!text || !lam_gcode_read(trial, &state, text, strlen(text), NULL, error))
    return FALSE;
  return (trial->n_moves == 0 && lam_vec3_length(state.shift) == 0) ||
         lam_fail(error, LAM_ERROR_UNSAFE, _("it may not move the machine or its origin"));
}

gboolean lam_ngc_check_scripts(const LamSettings *settings, GError **error) {
  static const char *const keys[] = {
      "carve_start_script", "carve_end_script", "nozzle_heat_code", "nozzle_wait_code",
      "bed_heat_code",      "bed_wait_code",    "fan_code"};
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
    if (!check_script(settings, keys[i], error)) {
      g_prefix_error(error, "%s: ", keys[i]);
      return FALSE;
    }
  }
  return TRUE;
}

void lam_ngc_script(LamNgcWriter *writer, const char *script, int value) {
  g_autofree char *text = expand(writer->settings, script, value, NULL);
  if (text && *g_strstrip(text))
    g_string_append_printf(writer->out, "%s\n", text);
}

void lam_ngc_word(LamNgcWriter *writer, char letter, double value, int decimals) {
  g_string_append_c(writer->out, ' ');
  g_string_append_c(writer->out, letter);
  g_string_append(writer->out, lam_number(value, decimals).text);
}

void lam_ngc_feed(LamNgcWriter *writer, double feed) {
  if (feed != writer->feed)
    lam_ngc_word(writer, 'F', writer->feed = feed, 2);
}

void lam_ngc_part_name(LamNgcWriter *writer, guint part) {
  g_autofree char *name = lam_gcode_word(lam_program_part_name(writer->program, part));
  lam_ngc_comment(writer, "part: %s", name);
}

static void write_event(LamNgcWriter *writer, const LamNgcSegmentWriter *segment,
                        const LamEvent *event) {
  if (event->kind == LAM_EVENT_COMMENT)
    lam_ngc_comment(writer, "%s", event->text);
  else if (event->kind != LAM_EVENT_DWELL)
    segment->event(writer, event);
  else if (writer->dialect->dwells_in_whole_seconds)
    g_string_append_printf(writer->out, "G4 S%d\n", (event->value + 999) / 1000);
  else
    g_string_append_printf(writer->out, "G4 P%s\n", lam_number(event->value * 1e-3, 3).text);
}

static const LamNgcSegmentWriter *writer_at(const LamProgram *program, guint move) {
  static const LamNgcSegmentWriter *const writers[] = {[LAM_SEGMENT_PRINT] = &lam_ngc_printing,
                                                       [LAM_SEGMENT_CUT] = &lam_ngc_milling,
                                                       [LAM_SEGMENT_WELD] = &lam_ngc_welding};
  return writers[lam_program_segment_at(program, move)->kind];
}

/* @ends may be NULL. */
static gboolean write_program(const LamProgram *program, const LamNgcDialect *dialect,
                              LamOutput *output, gsize *ends, const LamJob *job, GError **error) {
  enum { FLUSH_BYTES = 1 << 18 };
  g_autoptr(GString) out = g_string_sized_new((gsize)2 * FLUSH_BYTES);
  LamNgcWriter writer = {
      .program = program, .settings = program->settings, .dialect = dialect, .out = out};
  const GArray *events = program->events;
  gsize flushed = 0;
  writer_at(program, 0)->header(&writer);
  for (guint i = 0, next = 0; i <= program->n_moves; i++) {
    const LamNgcSegmentWriter *segment = writer_at(program, i);
    for (; next < events->len && g_array_index(events, LamEvent, next).move == i; next++)
      write_event(&writer, segment, &g_array_index(events, LamEvent, next));
    if (i < program->n_moves && !(program->moves[i].flags & LAM_MOVE_SCRIPTED))
      segment->move(&writer, i);
    if (ends && i < program->n_moves)
      ends[i] = flushed + out->len;
    if (out->len < FLUSH_BYTES)
      continue;
    flushed += out->len;
    lam_output_write(output, out->str, out->len);
    g_string_truncate(out, 0);
    lam_job_report(job, (double)i / program->n_moves);
    if (!lam_job_check(job, error))
      return FALSE;
  }
  g_string_append(out, dialect->end);
  lam_output_write(output, out->str, out->len);
  return lam_job_check(job, error);
}

gboolean lam_ngc_write(const LamProgram *program, const LamNgcDialect *dialect, LamOutput *output,
                       const LamJob *job, GError **error) {
  return write_program(program, dialect, output, NULL, job, error);
}

gboolean lam_ngc_list(const LamProgram *program, const LamNgcDialect *dialect, GString *text,
                      gsize *ends, const LamJob *job, GError **error) {
  g_autoptr(LamOutput) output = lam_output_to_text(text);
  return write_program(program, dialect, output, ends, job, error);
}
