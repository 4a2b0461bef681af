#include "viewport/lam-beads.h"

#include "gcode/lam-gcode-line.h"
#include "machine/lam-machine.h"
#include "viewport/lam-landmarks.h"

/* A draft bead grows until it is this long, in mm. */
static const double DRAFT_LENGTH = 2;

/* About what a software renderer draws in 20 ms, and the most layers that one bead stands for. */
enum { DRAFT_WALL_BEADS = 30000, MOST_JOINED_LAYERS = 8 };

enum { PART_COLOURS = 8, WAIT_STEPS_PER_DOUBLING = 16 };
G_STATIC_ASSERT(PART_COLOURS *LAM_MAX_FILAMENTS <= G_MAXUINT8 + 1);

static LamBeadSet set_of(LamFeature feature) {
  switch (feature) {
  case LAM_FEATURE_TRAVEL:
  case LAM_FEATURE_WIPE:
    return LAM_BEADS_TRAVEL;
  case LAM_FEATURE_TRANSITION:
    return LAM_BEADS_TRANSITION;
  case LAM_FEATURE_CUT:
    return LAM_BEADS_CUT;
  case LAM_FEATURE_INNER_WALL:
  case LAM_FEATURE_INFILL:
  case LAM_FEATURE_SOLID:
  case LAM_FEATURE_GAP_FILL:
    return LAM_BEADS_INSIDE;
  default:
    return LAM_BEADS_SURFACE;
  }
}

static double distance(const float *a, const float *b) {
  return lam_vec3_length((LamVec3){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static void add_to_draft(GArray *draft, LamDrawnBead bead) {
  LamDrawnBead *last = draft->len ? &g_array_index(draft, LamDrawnBead, draft->len - 1) : NULL;
  if (last && last->move + 1 == bead.move && last->feature == bead.feature &&
      distance(last->from, last->to) + distance(bead.from, bead.to) < DRAFT_LENGTH) {
    for (guint axis = 0; axis < 3; axis++)
      last->to[axis] = bead.to[axis];
    last->move = bead.move;
  } else {
    g_array_append_val(draft, bead);
  }
}

static void note_span(GArray *spans, LamPartSpan span) {
  LamPartSpan *last = spans->len ? &g_array_index(spans, LamPartSpan, spans->len - 1) : NULL;
  if (last && last->part == span.part && last->filament == span.filament)
    last->to_s = span.to_s;
  else
    g_array_append_val(spans, span);
}

LamVec3 lam_beads_to_surface(const LamBeads *beads, guint move) {
  const LamProgram *program = beads->program;
  if (!program->touches || move < lam_program_first_cut(program) ||
      program->moves[move].feature != LAM_FEATURE_CUT)
    return (LamVec3){0};
  LamTouch touch = g_array_index(program->touches, LamTouch, move - lam_program_first_cut(program));
  return lam_vec3_scale(touch.normal, touch.depth);
}

double lam_wait_seconds(double wait) {
  return exp2((wait - 1) / WAIT_STEPS_PER_DOUBLING) - 1;
}

static guint8 wait_of(const LamLayerRun *run) {
  double wait = 1.5 + WAIT_STEPS_PER_DOUBLING * log2(run->wait_s + 1.0);
  return run->wait_s > 0 ? (guint8)MIN(wait, G_MAXUINT8) : 0;
}

/* What holds for a move beyond its own fields. */
typedef struct {
  guint filament;
  double filament_mm2, density; /* in g/cm³ */
  guint8 fan, wait;
} Conditions;

static LamDrawnBead bead_of(const LamBeads *beads, guint index, const Conditions *conditions) {
  const LamProgram *program = beads->program;
  const LamMove *move = &program->moves[index];
  LamVec3 from = lam_position_mm(lam_program_from(program, index)), to = lam_position_mm(move->to);
  if (move->feature == LAM_FEATURE_CUT && index > 0) {
    from = lam_vec3_add(from, lam_beads_to_surface(beads, index - 1));
    to = lam_vec3_add(to, lam_beads_to_surface(beads, index));
  }
  guint id =
      move->part < beads->part_ids->len ? g_array_index(beads->part_ids, guint, move->part) : 0;
  double mm3 = MAX(move->filament, 0) / LAM_FILAMENT_UNITS_PER_MM * conditions->filament_mm2;
  double flow = mm3 * move->feed / 60 / fmax(lam_vec3_length(lam_vec3_sub(to, from)), 1e-3);
  return (LamDrawnBead){.from = {(float)from.x, (float)from.y, (float)from.z},
                        .to = {(float)to.x, (float)to.y, (float)to.z},
                        .move = index,
                        .width = move->width,
                        .height = move->height,
                        .feed = move->feed,
                        .flow = (guint16)MIN(100 * flow + 0.5, G_MAXUINT16),
                        .fan = conditions->fan,
                        .wait = conditions->wait,
                        .feature = move->feature,
                        .colours =
                            (guint8)(id % PART_COLOURS + PART_COLOURS * conditions->filament)};
}

static void widen_ranges(LamBeads *beads, const LamDrawnBead *bead) {
  /* The flow of a shorter move is mostly rounding. In mm. */
  static const double SHORTEST = 0.2;
  const guint values[LAM_N_BEAD_MEASURES] = {bead->width, bead->height, bead->feed,
                                             bead->flow,  bead->fan,    bead->wait};
  for (guint i = 0; i < LAM_N_BEAD_MEASURES; i++) {
    if ((i == LAM_BEAD_WAIT && bead->wait == 0) ||
        (i == LAM_BEAD_FLOW && distance(bead->from, bead->to) < SHORTEST))
      continue;
    beads->ranges[i].least = MIN(beads->ranges[i].least, values[i]);
    beads->ranges[i].most = MAX(beads->ranges[i].most, values[i]);
  }
}

static void add_move(LamBeads *beads, guint index, const Conditions *conditions) {
  const LamProgram *program = beads->program;
  const LamMove *move = &program->moves[index];
  double began = index ? program->ends_s[index - 1] : 0;
  beads->feature_s[move->feature] += program->ends_s[index] - began;
  if (lam_move_works(move))
    beads->feature_g[move->feature] += move->filament / LAM_FILAMENT_UNITS_PER_MM *
                                       conditions->filament_mm2 * conditions->density * 1e-3;
  if (lam_move_works(move) && move->feature != LAM_FEATURE_TOWER &&
      move->feature != LAM_FEATURE_CUT)
    beads->filament_s[conditions->filament] += program->ends_s[index] - began;

  LamDrawnBead bead = bead_of(beads, index, conditions);
  /* The tool comes to its first place from wherever it was left. */
  if (distance(bead.from, bead.to) == 0 ||
      (program->touches && index == lam_program_first_cut(program)))
    return;
  /* At their full width, beads would hide the path in one another. */
  if (move->feature == LAM_FEATURE_WELD)
    bead.width = (guint16)lam_microns(lam_weld_bead(program->settings).spacing);
  LamBeadSet set = set_of(move->feature);
  g_array_append_val(beads->sets[set], bead);
  if (set == LAM_BEADS_SURFACE)
    add_to_draft(beads->sets[LAM_BEADS_DRAFT], bead);
  if (lam_move_works(move) && move->part < beads->part_ids->len) {
    widen_ranges(beads, &bead);
    note_span(beads->spans, (LamPartSpan){.part = move->part,
                                          .filament = conditions->filament,
                                          .from_s = began,
                                          .to_s = program->ends_s[index]});
  }
}

/* Scripts and other slicers' files set the fan in their own words. Some number it 1, and some 0. */
static guint8 fan_after(const LamEvent *event, guint8 fan) {
  if (event->kind == LAM_EVENT_FAN)
    return (guint8)event->value;
  if (event->kind != LAM_EVENT_COMMAND && event->kind != LAM_EVENT_SCRIPT)
    return fan;
  for (LamLines lines = {.text = event->text, .length = strlen(event->text)};
       lam_lines_next(&lines);) {
    LamGcodeLine line;
    if (!lam_gcode_line_parse(&line, lines.line.text, lines.line.length) ||
        lam_gcode_line_get(&line, 'P', 0) > 1)
      continue;
    if (lam_line_is(&line, 'M', 106))
      fan = (guint8)lround(fmin(fmax(lam_gcode_line_get(&line, 'S', G_MAXUINT8), 0), G_MAXUINT8));
    else if (lam_line_is(&line, 'M', 107))
      fan = 0;
  }
  return fan;
}

static void add_moves(LamBeads *beads) {
  const LamProgram *program = beads->program;
  const GArray *events = program->events;
  const LamLayerRun *run = &g_array_index(beads->layers->runs, LamLayerRun, 0);
  Conditions conditions = {0};
  for (guint s = 0, next = 0; s < program->segments->len; s++) {
    const LamSegment *segment = lam_program_segment(program, s);
    conditions.filament =
        segment->kind == LAM_SEGMENT_PRINT ? segment->tool % LAM_MAX_FILAMENTS : 0;
    conditions.density = lam_program_filament(program, segment)->filament_density;
    conditions.filament_mm2 = lam_filament_area(lam_program_filament(program, segment));
    for (guint i = segment->first; i < lam_program_segment_end(program, s); i++) {
      for (; next < events->len && g_array_index(events, LamEvent, next).move <= i; next++)
        conditions.fan = fan_after(&g_array_index(events, LamEvent, next), conditions.fan);
      while (run->end <= i)
        conditions.wait = wait_of(++run);
      add_move(beads, i, &conditions);
    }
  }
}

/* Takes @moves. A mark stands where its move begins. */
static void add_landmarks(LamBeads *beads, LamBeadSet set, GArray *moves) {
  for (guint i = 0; i < moves->len; i++) {
    LamDrawnBead bead = bead_of(beads, g_array_index(moves, guint, i), &(Conditions){0});
    if (set != LAM_BEADS_TRANSITION_SAMPLE)
      memcpy(bead.to, bead.from, sizeof bead.to);
    else if (distance(bead.from, bead.to) == 0)
      continue;
    g_array_append_val(beads->sets[set], bead);
  }
  g_array_unref(moves);
}

static int compare_heights(gconstpointer a, gconstpointer b) {
  return *(const gint32 *)a - *(const gint32 *)b;
}

static gboolean is_stacked(const LamDrawnBead *bead) {
  return bead->feature == LAM_FEATURE_OUTER_WALL || bead->feature == LAM_FEATURE_OVERHANG_WALL ||
         bead->feature == LAM_FEATURE_SUPPORT;
}

/* In a large job, one tall bead stands for several layers of a wall. */
static void join_draft_layers(LamBeads *beads) {
  GArray *draft = beads->sets[LAM_BEADS_DRAFT];
  guint stacked = 0, kept = 0;
  for (guint i = 0; i < draft->len; i++)
    stacked += is_stacked(&g_array_index(draft, LamDrawnBead, i));
  guint stride = MIN(stacked / DRAFT_WALL_BEADS + 1, MOST_JOINED_LAYERS);
  for (guint i = 0; i < draft->len; i++) {
    LamDrawnBead bead = g_array_index(draft, LamDrawnBead, i);
    guint layer = 0;
    if (is_stacked(&bead) &&
        g_array_binary_search(beads->layers->heights, &beads->program->moves[bead.move].to.z,
                              compare_heights, &layer)) {
      if (layer % stride != stride - 1)
        continue;
      bead.height = (guint16)MIN(stride * bead.height, G_MAXUINT16);
      bead.width = MAX(bead.width, bead.height);
    }
    g_array_index(draft, LamDrawnBead, kept++) = bead;
  }
  g_array_set_size(draft, kept);
}

static LamBeads *sort_moves(const LamProgram *program, const guint *part_ids, guint n_parts) {
  LamBeads *beads = g_atomic_rc_box_new0(LamBeads);
  beads->program = lam_program_ref(program);
  beads->part_ids =
      g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(guint)), part_ids, n_parts);
  beads->layers = lam_layer_runs_new(program, n_parts);
  beads->spans = g_array_new(FALSE, FALSE, sizeof(LamPartSpan));
  for (guint i = 0; i < LAM_N_BEAD_MEASURES; i++)
    beads->ranges[i].least = G_MAXUINT;
  for (guint set = 0; set < LAM_N_BEAD_SETS; set++)
    beads->sets[set] = g_array_new(FALSE, FALSE, sizeof(LamDrawnBead));
  beads->swaps = lam_program_swaps(program);
  add_moves(beads);
  join_draft_layers(beads);
  add_landmarks(beads, LAM_BEADS_TRANSITION_SAMPLE, lam_sample_transitions(program));
  add_landmarks(beads, LAM_BEADS_SEAM, lam_find_seams(program));
  add_landmarks(beads, LAM_BEADS_RETRACTION, lam_find_retractions(program));
  for (guint i = 0; i < LAM_N_BEAD_MEASURES; i++)
    beads->ranges[i].least = MIN(beads->ranges[i].least, beads->ranges[i].most);
  return beads;
}

LamBeads *lam_beads_new(const LamProgram *program, const guint *part_ids) {
  return sort_moves(program, part_ids, program->parts->len);
}

/* One program to look at, as if a hybrid machine did both. Each half keeps its own times. */
static LamProgram *join_programs(const LamProgram *printing, const LamProgram *milling) {
  LamProgram *both = lam_program_continue(printing, milling->settings);
  guint first = printing->n_moves;
  lam_program_begin_segment(both, LAM_SEGMENT_CUT, 0);
  both->touches = g_array_ref(milling->touches);
  both->estimate = printing->estimate;
  both->estimate.total_s += milling->estimate.total_s;
  both->ends_s = g_new(float, first + milling->n_moves);
  memcpy(both->ends_s, printing->ends_s, first * sizeof(float));
  lam_program_reserve(both, milling->n_moves);
  for (guint i = 0; i < milling->n_moves; i++) {
    lam_program_add(both, milling->moves[i]);
    both->ends_s[first + i] = (float)(printing->estimate.total_s + milling->ends_s[i]);
  }
  if (milling->rotary) {
    both->rotary = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(LamRotary)), first);
    g_array_append_vals(both->rotary, milling->rotary->data, milling->rotary->len);
  }
  return both;
}

LamBeads *lam_beads_new_for_plate(const LamPlate *plate) {
  g_autoptr(LamProgram) program = plate->mill_program
                                      ? join_programs(plate->program, plate->mill_program)
                                      : lam_program_ref(plate->program);
  guint n_parts = program->parts->len;
  return sort_moves(program, plate->part_ids,
                    plate->n_parts ? MIN(plate->n_parts, n_parts) : n_parts);
}

LamBeads *lam_beads_ref(const LamBeads *beads) {
  return g_atomic_rc_box_acquire((LamBeads *)beads);
}

static void clear_beads(gpointer data) {
  LamBeads *beads = data;
  lam_program_unref(beads->program);
  g_array_unref(beads->part_ids);
  lam_layer_runs_free(beads->layers);
  g_array_unref(beads->spans);
  g_array_unref(beads->swaps);
  for (guint set = 0; set < LAM_N_BEAD_SETS; set++)
    g_array_unref(beads->sets[set]);
}

void lam_beads_unref(LamBeads *beads) {
  g_atomic_rc_box_release_full(beads, clear_beads);
}

guint lam_beads_count_before(const LamBeads *beads, LamBeadSet set, guint move) {
  guint low = 0, high = beads->sets[set]->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index(beads->sets[set], LamDrawnBead, middle).move < move)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

const LamDrawnBead *lam_beads_find(const LamBeads *beads, guint move) {
  const LamMove *own = &beads->program->moves[move];
  LamBeadSet set = set_of(own->feature);
  guint index = lam_beads_count_before(beads, set, move);
  return lam_move_works(own) && index < lam_beads_count_before(beads, set, move + 1)
             ? &g_array_index(beads->sets[set], LamDrawnBead, index)
             : NULL;
}
