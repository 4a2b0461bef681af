#include "viewport/lam-landmarks.h"

static gboolean is_outside(const LamMove *move) {
  return move->feature == LAM_FEATURE_OUTER_WALL || move->feature == LAM_FEATURE_OVERHANG_WALL;
}

/* A wall may stop short of its start to leave a gap, or run on past it. */
static gboolean is_closed_wall(const LamProgram *program, guint first, guint end) {
  static const double WIDEST_GAP = 0.7;
  LamVec2 start = lam_position_xy(lam_program_from(program, first));
  gboolean is_outer = FALSE, has_left = FALSE, returns = FALSE;
  for (guint i = first; i < end; i++) {
    double away = lam_vec2_distance(lam_position_xy(program->moves[i].to), start);
    is_outer |= program->moves[i].feature == LAM_FEATURE_OUTER_WALL;
    returns |= has_left && away < WIDEST_GAP;
    has_left |= away >= WIDEST_GAP;
  }
  return is_outer && returns;
}

GArray *lam_find_seams(const LamProgram *program) {
  GArray *seams = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint first = 0, end = 0; first < program->n_moves; first = end + 1) {
    for (end = first; end < program->n_moves && is_outside(&program->moves[end]);)
      end++;
    if (end > first && is_closed_wall(program, first, end))
      g_array_append_val(seams, first);
  }
  return seams;
}

GArray *lam_find_retractions(const LamProgram *program) {
  GArray *retractions = g_array_new(FALSE, FALSE, sizeof(guint));
  gboolean is_pulled = FALSE;
  for (guint i = 0; i < program->n_moves; i++) {
    const LamMove *move = &program->moves[i];
    gboolean pulls = move->filament < 0 || move->flags & LAM_MOVE_PULL;
    if (pulls && !is_pulled && !(move->flags & LAM_MOVE_SCRIPTED))
      g_array_append_val(retractions, i);
    is_pulled = pulls || (is_pulled && !lam_move_works(move));
  }
  return retractions;
}

typedef struct {
  guint first, end;
  gpointer pair;
} Transition;

static GArray *list_transitions(const LamProgram *program) {
  GArray *transitions = g_array_new(FALSE, FALSE, sizeof(Transition));
  guint left = LAM_NO_PART, first = 0;
  gboolean is_under_way = FALSE;
  for (guint i = 0; i < program->n_moves; i++) {
    const LamMove *move = &program->moves[i];
    is_under_way |= move->feature == LAM_FEATURE_TRANSITION;
    if (!lam_move_works(move))
      continue;
    guint pair = MIN(left, move->part) << 16 | MAX(left, move->part);
    if (is_under_way)
      g_array_append_vals(transitions, &(Transition){first, i, GUINT_TO_POINTER(pair)}, 1);
    left = move->part;
    first = i + 1;
    is_under_way = FALSE;
  }
  return transitions;
}

/* Returns the count as it was. */
static guint count_one(GHashTable *counts, gpointer key) {
  guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, key));
  g_hash_table_insert(counts, key, GUINT_TO_POINTER(count + 1));
  return count;
}

GArray *lam_sample_transitions(const LamProgram *program) {
  enum { ALL_UP_TO = 24, MOST_FOR_A_PAIR = 4 };
  g_autoptr(GArray) transitions = list_transitions(program);
  g_autoptr(GHashTable) totals = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) passed = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < transitions->len; i++)
    count_one(totals, g_array_index(transitions, Transition, i).pair);
  guint share = ALL_UP_TO / MAX(g_hash_table_size(totals), 1);
  share = transitions->len <= ALL_UP_TO ? ALL_UP_TO : CLAMP(share, 1, MOST_FOR_A_PAIR);

  GArray *moves = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < transitions->len; i++) {
    Transition transition = g_array_index(transitions, Transition, i);
    guint stride = (GPOINTER_TO_UINT(g_hash_table_lookup(totals, transition.pair)) - 1) / share + 1;
    if (count_one(passed, transition.pair) % stride != stride / 2)
      continue;
    for (guint move = transition.first; move < transition.end; move++)
      if (program->moves[move].feature == LAM_FEATURE_TRANSITION)
        g_array_append_val(moves, move);
  }
  return moves;
}
