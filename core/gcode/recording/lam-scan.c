#include "gcode/recording/lam-scan-private.h"

#include "base/lam-error.h"
#include "base/lam-text.h"
#include "gcode/recording/lam-facts.h"
#include "gcode/recording/lam-line-kind.h"
#include "machine/lam-gcode-name.h"

#include <glib/gi18n-lib.h>

static void remark(LamScan *scan, LamRemarkKind kind) {
  LamRemark added = {.kind = kind,
                     .line = scan->lines.number,
                     .code = scan->line.code,
                     .move = scan->recording->program->n_moves};
  g_array_append_val(scan->remarks, added);
}

static void settle_modes(LamScan *scan) {
  GArray *all = scan->recording->modes;
  scan->modes.nozzle = scan->state.nozzle;
  scan->modes.bed = scan->state.bed;
  gpointer found = NULL;
  if (!g_hash_table_lookup_extended(scan->known_modes, &scan->modes, NULL, &found)) {
    found = GUINT_TO_POINTER(all->len);
    g_hash_table_insert(scan->known_modes, g_memdup2(&scan->modes, sizeof scan->modes), found);
    g_array_append_val(all, scan->modes);
  }
  LamModeChange change = {scan->lines.number, scan->modes_index = GPOINTER_TO_UINT(found)};
  g_array_append_val(scan->changes, change);
}

static void read_mode(LamScan *scan) {
  LamFamily family = lam_family_of(&scan->line);
  if (family != LAM_N_FAMILIES) {
    g_autofree char *commands = lam_commands_apply(scan->modes.commands[family], &scan->line);
    scan->modes.commands[family] = g_string_chunk_insert_const(scan->recording->commands, commands);
  }
  settle_modes(scan);
}

static gboolean marks_layer(LamSpan text) {
  /* A list of settings has a layer_change_gcode. */
  if (lam_span_skip(&text, "LAYER_CHANGE") || lam_span_skip(&text, "CHANGE_LAYER"))
    return text.length == 0;
  return lam_span_skip(&text, "LAYER:") || lam_span_skip(&text, "BEGIN_LAYER_OBJECT") ||
         lam_span_skip(&text, "layer 1, Z =");
}

/* The reader has already looked the name up. */
static void read_type(LamScan *scan, LamSpan name) {
  const char *type = NULL;
  if (scan->state.style.feature == LAM_FEATURE_OTHER && !scan->custom && !scan->tower &&
      name.length > 0) {
    g_autofree char *raw = g_strndup(name.text, name.length);
    g_autofree char *plain = lam_gcode_comment(raw);
    type = g_string_chunk_insert_const(scan->recording->commands, plain);
  }
  if (type != scan->modes.type) {
    scan->modes.type = type;
    settle_modes(scan);
  }
}

static void read_comment(LamScan *scan) {
  LamSpan text = scan->line.comment;
  if (lam_span_skip(&text, "TYPE:") || lam_span_skip(&text, "FEATURE:")) {
    scan->custom = lam_span_skip(&text, "Custom");
    scan->tower = lam_span_skip(&text, "Wipe tower") || lam_span_skip(&text, "Prime tower") ||
                  lam_span_skip(&text, "PRIME-TOWER");
    scan->wiping &= !scan->custom;
    read_type(scan, text);
  } else if (marks_layer(text)) {
    scan->first_layer_line = scan->first_layer_line ? scan->first_layer_line : scan->lines.number;
    scan->custom = FALSE;
    lam_change_marks_check_closed(&scan->marks, scan->recording);
    if (scan->by_mesh)
      scan->state.style.part = LAM_NO_PART;
  } else if (lam_span_skip(&text, "MESH:")) {
    scan->by_mesh = TRUE;
  } else if (lam_span_skip(&text, "FLAVOR:")) {
    if (lam_span_skip(&text, "Griffin") || lam_span_skip(&text, "UltiGCode"))
      lam_recording_refuse(scan->recording, scan->lines.number,
                           _("this flavour needs a header that Lamina does not write"));
  } else {
    lam_facts_read(&scan->recording->facts, text);
  }
}

static void read_macro(LamScan *scan) {
  LamFacts *facts = &scan->recording->facts;
  if (!facts->knows_firmware) {
    facts->knows_firmware = TRUE;
    facts->firmware = LAM_FIRMWARE_KLIPPER;
  }
  int celsius = lam_macro_temperature(scan->line.code);
  if (celsius >= 0 && scan->recording->runs->len == 0) {
    scan->state.nozzle = (LamHeater){celsius, FALSE};
    settle_modes(scan);
  }
}

static void read_tool(LamScan *scan) {
  /* Bambu's numbers from here on unload, or select nothing. */
  enum { NO_TOOL = 255 };
  LamRecording *recording = scan->recording;
  if (scan->line.number == (int)scan->marks.tool)
    return;
  remark(scan, LAM_REMARK_TOOL);
  guint printed = recording->runs->len ? lam_recording_gap(recording, recording->runs->len) : 0;
  gboolean started = printed && lam_recording_line(recording, printed - 1) > scan->first_layer_line;
  if (!started && scan->line.number >= 0 && scan->line.number < NO_TOOL)
    scan->marks.tool = (guint)(recording->tool = scan->line.number);
}

static gboolean heats_other_tool(const LamScan *scan) {
  const LamGcodeLine *line = &scan->line;
  guint tool = scan->marks.tool;
  if (lam_line_is(line, 'G', 10))
    return lam_gcode_line_get(line, 'P', tool) != tool;
  return (lam_line_is(line, 'M', 104) || lam_line_is(line, 'M', 109)) &&
         lam_gcode_line_get(line, 'T', tool) != tool;
}

static void add_retraction(LamScan *scan) {
  LamProgram *program = scan->recording->program;
  lam_program_add(program,
                  (LamMove){.to = lam_program_from(program, program->n_moves),
                            .feed = 1,
                            .part = LAM_NO_PART,
                            .flags = scan->line.number == 10 ? LAM_MOVE_PULL : LAM_MOVE_PUSH});
  g_array_append_val(program->lines, scan->lines.number);
}

static void add_arc(LamScan *scan, guint first) {
  LamProgram *program = scan->recording->program;
  const LamGcodeLine *line = &scan->line;
  if (lam_gcode_line_names(line, 'P'))
    remark(scan, LAM_REMARK_UNKNOWN);
  for (guint i = first; i < program->n_moves; i++) {
    program->moves[i].flags |= LAM_MOVE_CHORD;
    program->moves[i].feature = scan->state.style.feature;
  }
  LamArc arc = {.first = first,
                .count = program->n_moves - first,
                .clockwise = line->number == 2,
                .i = lam_gcode_line_get(line, 'I', 0),
                .j = lam_gcode_line_get(line, 'J', 0),
                .r = lam_gcode_line_get(line, 'R', 0)};
  g_array_append_val(scan->recording->arcs, arc);
}

static void add_extrusion(LamScan *scan, guint first) {
  LamRecording *recording = scan->recording;
  const LamProgram *program = recording->program;
  if (scan->line.number >= 2)
    add_arc(scan, first);
  if (!scan->askew_line && (scan->state.inches || lam_vec3_length(scan->state.shift) > 0))
    scan->askew_line = scan->lines.number;

  /* Slicers put a skirt or brim under whichever label is open, so its place has to tell. */
  const LamMove *move = &program->moves[first];
  LamRun run = {.first = first,
                .end = program->n_moves,
                .label = move->feature == LAM_FEATURE_BRIM ? LAM_NO_PART : move->part,
                .piece = LAM_NO_PIECE,
                .tool = (guint16)scan->marks.tool,
                .after_tower = (guint16)scan->after_tower};
  scan->after_tower = FALSE;
  if (scan->first_layer_line)
    scan->marks.tallest = MAX(scan->marks.tallest, move->to.z);
  GArray *runs = recording->runs;
  LamRun *last = runs->len ? &g_array_index(runs, LamRun, runs->len - 1) : NULL;
  if (last && last->end == first && !run.after_tower && last->label == run.label &&
      (move[-1].feature == LAM_FEATURE_BRIM) == (move->feature == LAM_FEATURE_BRIM) &&
      lam_recording_line(recording, first - 1) >= scan->first_layer_line)
    last->end = run.end;
  else
    g_array_append_val(runs, run);
}

static gboolean extrudes(const LamProgram *program, guint first) {
  for (guint i = first; i < program->n_moves; i++)
    if (lam_move_works(&program->moves[i]))
      return TRUE;
  return FALSE;
}

/* Whether the moves from @first on only retract, or wipe close to the last extrusion. */
static gboolean wipes(const LamScan *scan, guint first) {
  static const double FARTHEST = 30;
  const LamRecording *recording = scan->recording;
  const LamProgram *program = recording->program;
  LamPosition end = program->moves[lam_recording_gap(recording, recording->runs->len) - 1].to;
  for (const LamMove *move = program->moves + first; move < program->moves + program->n_moves;
       move++)
    if (move->to.z != end.z || move->filament > 0 || move->flags & LAM_MOVE_PUSH ||
        lam_vec2_distance(lam_position_xy(move->to), lam_position_xy(end)) > FARTHEST)
      return FALSE;
  return TRUE;
}

static LamEnding ending_here(const LamScan *scan, guint move) {
  return (LamEnding){.offset = scan->lines.next,
                     .line = scan->lines.number,
                     .move = move,
                     .filament = scan->state.filament,
                     .speed = scan->state.speed,
                     .relative = scan->state.relative,
                     .relative_filament = scan->state.relative_filament};
}

/* Any extrusion may turn out to be the last, so the end script's start is kept up to date. */
static void follow_ending(LamScan *scan, LamLineKind kind, guint first) {
  if (kind == LAM_LINE_MOVE || kind == LAM_LINE_RETRACTION)
    scan->wiping = scan->wiping && wipes(scan, first);
  else if (kind == LAM_LINE_MODE)
    scan->wiping &= lam_family_of(&scan->line) <= LAM_FAMILY_JERK;
  else if (kind == LAM_LINE_NOTATION)
    scan->wiping &= scan->line.number == 92;
  else if (kind != LAM_LINE_COMMENT && kind != LAM_LINE_BOOKKEEPING)
    scan->wiping &= lam_line_is(&scan->line, 'M', 1003);
  if (scan->wiping && (kind == LAM_LINE_MOVE || kind == LAM_LINE_RETRACTION))
    scan->recording->ending = ending_here(scan, scan->recording->program->n_moves);
}

/* Bambu's files run a timelapse or a check between M622 J1 and M623 if the printer is asked to.
 * Leaving it out is the way that the file takes when it is not. TRUE if the line is left out. */
static gboolean skips(LamScan *scan) {
  const LamGcodeLine *line = &scan->line;
  if (scan->first_layer_line && lam_line_is(line, 'M', 622) &&
      (scan->skipping || lam_gcode_line_get(line, 'J', 0) == 1)) {
    if (scan->skipping++ == 0)
      remark(scan, LAM_REMARK_TIMED);
    scan->wiping = FALSE;
    return TRUE;
  }
  if (!scan->skipping)
    return FALSE;
  if (lam_line_kind(line) == LAM_LINE_MOVE && lam_gcode_line_get(line, 'E', 0) > 0 &&
      (lam_gcode_line_has(line, 'X') || lam_gcode_line_has(line, 'Y')))
    lam_recording_refuse(scan->recording, scan->lines.number,
                         _("only the firmware knows whether this line is printed"));
  scan->skipping -= lam_line_is(line, 'M', 623) ? 1 : 0;
  return TRUE;
}

static gboolean may_be_harmless(const LamGcodeLine *line) {
  LamHottest hottest = {0};
  return line->letter != 'G' && !lam_hottest_note(&hottest, line) &&
         !memchr(line->code.text, '\0', line->code.length);
}

static void read_role(LamScan *scan, LamLineKind kind) {
  if (kind == LAM_LINE_COMMENT)
    read_comment(scan);
  else if (kind == LAM_LINE_MODE)
    read_mode(scan);
  else if (kind == LAM_LINE_RETRACTION)
    add_retraction(scan);
  else if (kind == LAM_LINE_TOOL)
    read_tool(scan);
  else if (kind == LAM_LINE_TIMED)
    remark(scan, LAM_REMARK_TIMED);
  else if (kind == LAM_LINE_PAUSE)
    remark(scan, LAM_REMARK_PAUSE);
  else if (kind == LAM_LINE_UNKNOWN)
    remark(scan, may_be_harmless(&scan->line) ? LAM_REMARK_CALL : LAM_REMARK_UNKNOWN);
  scan->recording->reports_weight |= lam_line_is(&scan->line, 'M', 74);
  if (lam_line_is_macro(&scan->line))
    read_macro(scan);
}

/* The moves from @first on become travels, and the end script starts after this line at the
 * earliest. */
static void leave_out(LamScan *scan, guint first) {
  LamRecording *recording = scan->recording;
  for (LamMove *move = recording->program->moves + first;
       move < recording->program->moves + recording->program->n_moves; move++) {
    if (scan->marks.is_away) {
      scan->marks.away.fed += move->filament / LAM_FILAMENT_UNITS_PER_MM;
    } else if (lam_move_works(move)) {
      scan->marks.tallest = MAX(scan->marks.tallest, move->to.z);
      scan->has_tower = TRUE;
    }
    move->filament = 0;
    move->feature = LAM_FEATURE_TRAVEL;
  }
  scan->tower_line = scan->tower_line ? scan->tower_line : scan->lines.number;
  scan->after_tower = TRUE;
  scan->wiping = FALSE;
  recording->ending = ending_here(scan, recording->ending.move);
}

/* Of a change, the parts keep only what it sets up for the new filament. The printer's own sets
 * its fans by other numbers than the print, which states them again. */
static void read_role_in_change(LamScan *scan, LamLineKind kind) {
  LamFamily family = lam_family_of(&scan->line);
  if (kind == LAM_LINE_COMMENT)
    read_comment(scan);
  else if (kind == LAM_LINE_MODE && family != LAM_FAMILY_PACE &&
           (!scan->marks.is_away || family == LAM_N_FAMILIES))
    read_mode(scan);
}

static gboolean read_line(LamScan *scan, GError **error) {
  LamRecording *recording = scan->recording;
  LamProgram *program = recording->program;
  if (skips(scan))
    return TRUE;
  LamLineKind kind = lam_line_kind(&scan->line);
  guint first = program->n_moves;
  if (kind == LAM_LINE_MODE && heats_other_tool(scan)) {
    /* Switching off what is not in use harms nothing, early or late. */
    if (lam_gcode_line_get(&scan->line, 'S', 1) > 0)
      remark(scan, LAM_REMARK_TOOL);
    scan->wiping = FALSE;
    return TRUE;
  }
  gboolean in_change =
      scan->first_layer_line &&
      lam_change_marks_read(&scan->marks, recording, &scan->lines, &scan->line, &scan->state);
  if (!lam_gcode_run_line(program, &scan->state, scan->labels, &scan->line, scan->lines.number,
                          error))
    return FALSE;

  if (kind != LAM_LINE_MOVE)
    (in_change ? read_role_in_change : read_role)(scan, kind);
  for (guint i = first; i < program->n_moves; i++)
    g_array_append_val(recording->move_modes, scan->modes_index);

  if (in_change || (scan->tower && scan->first_layer_line && extrudes(program, first))) {
    leave_out(scan, first);
  } else if (!extrudes(program, first)) {
    follow_ending(scan, kind, first);
  } else if (scan->custom) {
    remark(scan, LAM_REMARK_CUSTOM);
    scan->wiping = FALSE;
  } else {
    add_extrusion(scan, first);
    scan->wiping = TRUE;
    follow_ending(scan, LAM_LINE_MOVE, program->n_moves);
  }
  return TRUE;
}

static gboolean read_lines(LamScan *scan, const LamJob *job, GError **error) {
  enum { CHECK_EVERY = 1 << 16 };
  settle_modes(scan);
  while (lam_lines_next(&scan->lines)) {
    if (!lam_gcode_parse_line(&scan->lines, &scan->line, error))
      return FALSE;
    if (!read_line(scan, error)) {
      g_prefix_error(error, _("line %ld: "), (long)scan->lines.number);
      return FALSE;
    }
    if (scan->lines.number % CHECK_EVERY == 0) {
      lam_job_report(job, (double)scan->lines.next / (double)scan->lines.length);
      if (!lam_job_check(job, error))
        return FALSE;
    }
  }
  return TRUE;
}

/* Lines that are all tagged as a script's can still be looked at. */
static gboolean take_all_as_print(LamRecording *recording, GError **error) {
  const LamProgram *program = recording->program;
  for (guint i = 0; i < program->n_moves; i++) {
    LamRun run = {.first = i, .end = i + 1, .label = LAM_NO_PART, .piece = LAM_NO_PIECE};
    if (lam_move_works(&program->moves[i]))
      g_array_append_val(recording->runs, run);
  }
  if (recording->runs->len == 0)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("the file has no printing moves"));
  lam_recording_refuse(recording,
                       lam_recording_line(recording, lam_recording_run(recording, 0)->first),
                       _("only its scripts extrude"));
  return TRUE;
}

gboolean lam_scan(LamRecording *recording, GPtrArray *notes, const LamJob *job, GError **error) {
  g_autoptr(GHashTable) labels = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) known =
      g_hash_table_new_full(lam_modes_hash, lam_modes_equal, g_free, NULL);
  g_autoptr(GArray) remarks = g_array_new(FALSE, FALSE, sizeof(LamRemark));
  g_autoptr(GArray) changes = g_array_new(FALSE, FALSE, sizeof(LamModeChange));
  LamScan scan = {
      .recording = recording,
      .lines = {g_bytes_get_data(recording->text, NULL), g_bytes_get_size(recording->text)},
      .state = LAM_GCODE_STATE_INIT,
      .labels = labels,
      .known_modes = known,
      .modes = LAM_MODES_INIT,
      .remarks = remarks,
      .changes = changes};
  scan.state.style.width = (guint16)lam_microns(recording->program->settings->line_width);
  scan.state.style.height = (guint16)lam_microns(recording->program->settings->layer_height);
  if (!lam_extrusion_mode_find(scan.lines.text, scan.lines.length, &recording->unstated, error))
    return FALSE;
  scan.state.unstated = recording->unstated;
  if (recording->unstated.line)
    g_ptr_array_add(notes, lam_extrusion_mode_describe(recording->unstated));
  if (!read_lines(&scan, job, error))
    return FALSE;
  lam_change_marks_check_closed(&scan.marks, recording);
  lam_facts_finish(&recording->facts, recording->text);
  if (recording->runs->len == 0)
    return take_all_as_print(recording, error);
  lam_scan_find_start(&scan);
  lam_scan_judge_remarks(&scan, notes);
  return TRUE;
}
