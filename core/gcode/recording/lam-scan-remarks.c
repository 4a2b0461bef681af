#include "gcode/recording/lam-scan-private.h"

#include "base/lam-text.h"

#include <glib/gi18n-lib.h>

static void refuse_for(LamRecording *recording, const LamRemark *made) {
  g_autofree char *code = lam_text_excerpt(made->code.text, made->code.length);
  if (made->kind == LAM_REMARK_TOOL)
    lam_recording_refuse(recording, made->line,
                         _("“%s” brings in another tool, without a wipe tower or an AMS"), code);
  else if (made->kind == LAM_REMARK_CUSTOM)
    lam_recording_refuse(recording, made->line, _("a script extrudes between the layers"));
  else if (made->kind == LAM_REMARK_PAUSE)
    lam_recording_refuse(recording, made->line,
                         _("“%s” pauses at one moment of the old order; slice without it, and "
                           "set pause_heights instead"),
                         code);
  else
    lam_recording_refuse(recording, made->line,
                         _("only the firmware knows what “%s” does in the middle of the print"),
                         code);
}

static void add_call(LamRecording *recording, const LamRemark *made) {
  const LamProgram *program = recording->program;
  const GArray *calls = recording->calls;
  LamMacroCall call = {.before = made->move, .line = made->line, .code = made->code};
  if (calls->len > 0)
    call.before = MAX(call.before, g_array_index(calls, LamMacroCall, calls->len - 1).before);
  while (call.before < program->n_moves && !lam_move_works(&program->moves[call.before]))
    call.before++;
  g_array_append_val(recording->calls, call);
}

void lam_scan_judge_remarks(const LamScan *scan, GPtrArray *notes) {
  LamRecording *recording = scan->recording;
  const LamRemark *timed = NULL;
  guint n_timed = 0;
  for (guint i = 0; i < scan->remarks->len && !recording->refusal; i++) {
    const LamRemark *made = &g_array_index(scan->remarks, LamRemark, i);
    if (made->line <= recording->start_lines || made->line > recording->ending.line)
      continue;
    if (made->kind == LAM_REMARK_CALL)
      add_call(recording, made);
    else if (made->kind != LAM_REMARK_TIMED)
      refuse_for(recording, made);
    else if (n_timed++ == 0)
      timed = made;
  }
  if (scan->tower_line && recording->n_changes == 0)
    lam_recording_refuse(recording, scan->tower_line,
                         _("a wipe tower has to rise with all the parts"));
  else if (scan->tower_line && recording->tool >= (int)LAM_MAX_FILAMENTS)
    lam_recording_refuse(recording, scan->tower_line,
                         _("a change of filament names no slot that Lamina knows"));
  else if (scan->tower_line && !recording->facts.shares_nozzle)
    lam_recording_refuse(recording, scan->tower_line,
                         _("it changes tools, and does not say that they share one nozzle"));
  if (scan->askew_line)
    lam_recording_refuse(recording, scan->askew_line,
                         _("it prints in inches (G20) or from a shifted origin (G92)"));
  if (scan->has_tower && recording->own_changes->len > 0)
    g_ptr_array_add(
        notes,
        g_strdup(
            _("The prime tower is left out, since the printer purges by itself at each change.")));
  if (timed)
    g_ptr_array_add(notes,
                    g_strdup_printf(ngettext("%u dwell, photograph or optional check between the "
                                             "layers is left out, at line %u.",
                                             "%u dwells, photographs or optional checks between "
                                             "the layers are left out, from line %u on.",
                                             n_timed),
                                    n_timed, timed->line));
}
