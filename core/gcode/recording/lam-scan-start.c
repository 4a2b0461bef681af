#include "gcode/recording/lam-scan-private.h"

#include "gcode/recording/lam-line-kind.h"

static LamBox2 grown_by_run(LamBox2 box, const LamProgram *program, const LamRun *run) {
  for (guint i = run->first; i <= run->end; i++)
    lam_box2_add(&box, lam_position_xy(lam_program_from(program, i)));
  return box;
}

/* In a file that marks no layer, a purge is a long thin strip that comes first, away from what
 * follows, and under no label. */
static guint count_purge_runs(const LamRecording *recording) {
  static const double WIDEST = 3, SHORTEST = 15, APART = 3;
  LamBox2 strip = LAM_BOX2_EMPTY;
  for (guint i = 0; i + 1 < recording->runs->len; i++) {
    const LamRun *run = lam_recording_run(recording, i);
    strip = grown_by_run(strip, recording->program, run);
    LamVec2 size = lam_box2_size(strip);
    if (run->label != LAM_NO_PART || MIN(size.x, size.y) > WIDEST)
      break;
    LamBox2 next = grown_by_run(LAM_BOX2_EMPTY, recording->program, run + 1);
    if (MAX(size.x, size.y) >= SHORTEST && !lam_box2_overlaps(lam_box2_grow(strip, APART), next))
      return i + 1;
  }
  return 0;
}

/* Whether @made, a call before the print's line @first, is made in the print too. */
static gboolean is_called_again(const LamScan *scan, const LamRemark *made, guint first) {
  if (made->line >= first || made->line < scan->first_layer_line)
    return FALSE;
  gsize length = lam_line_command(&(LamGcodeLine){.code = made->code}).length;
  for (guint i = 0; i < scan->remarks->len; i++) {
    const LamRemark *later = &g_array_index(scan->remarks, LamRemark, i);
    if (later->line > first && later->line <= scan->recording->ending.line &&
        later->code.length >= length && memcmp(later->code.text, made->code.text, length) == 0)
      return TRUE;
  }
  return FALSE;
}

void lam_scan_find_start(const LamScan *scan) {
  LamRecording *recording = scan->recording;
  guint purges = 0, end = scan->first_layer_line;
  while (purges < recording->runs->len &&
         lam_recording_line(recording, lam_recording_run(recording, purges)->first) < end)
    purges++;
  /* A mark after the last extrusion says nothing. */
  if (end == 0 || purges == recording->runs->len) {
    purges = count_purge_runs(recording);
    end = purges ? lam_recording_line(recording, lam_recording_gap(recording, purges) - 1) : 0;
  }
  g_array_remove_range(recording->runs, 0, purges);

  guint first = lam_recording_line(recording, lam_recording_run(recording, 0)->first);
  for (guint i = 0; i < scan->remarks->len; i++) {
    const LamRemark *made = &g_array_index(scan->remarks, LamRemark, i);
    gboolean of_layer = made->kind == LAM_REMARK_TIMED ||
                        (made->kind == LAM_REMARK_CALL && is_called_again(scan, made, first));
    if (made->line < first && (!of_layer || !scan->first_layer_line))
      end = MAX(end, made->line);
  }
  /* Heating up is the start script's work too. */
  recording->start_modes = LAM_MODES_INIT;
  for (guint i = 0; i < scan->changes->len; i++) {
    const LamModeChange *change = &g_array_index(scan->changes, LamModeChange, i);
    const LamModes *modes = &g_array_index(recording->modes, LamModes, change->modes);
    if (change->line >= first)
      break;
    const LamModes *before =
        i ? &g_array_index(recording->modes, LamModes, change[-1].modes) : modes;
    if (modes->nozzle.reached > before->nozzle.reached || modes->bed.reached > before->bed.reached)
      end = MAX(end, change->line);
    if (change->line <= end)
      recording->start_modes = *modes;
  }
  recording->start_lines = end;
  while (lam_recording_line(recording, recording->start_moves) <= end)
    recording->start_moves++;
}
