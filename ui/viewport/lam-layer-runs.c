#include "viewport/lam-layer-runs.h"

static LamLayerRun *run_at(const LamLayerRuns *layers, guint index) {
  return &g_array_index(layers->runs, LamLayerRun, index);
}

guint lam_heights_count_to(const GArray *heights, gint32 z) {
  guint low = 0, high = heights->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index(heights, gint32, middle) <= z)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void add_height(GArray *heights, gint32 z) {
  guint count = lam_heights_count_to(heights, z);
  if (count == 0 || g_array_index(heights, gint32, count - 1) != z)
    g_array_insert_val(heights, count, z);
}

static GArray *list_heights(const LamProgram *program) {
  GArray *heights = g_array_new(FALSE, TRUE, sizeof(gint32));
  for (guint i = 0; i < program->events->len; i++)
    if (g_array_index(program->events, LamEvent, i).kind == LAM_EVENT_LAYER)
      add_height(heights, g_array_index(program->events, LamEvent, i).value);
  return g_array_set_size(heights, MAX(heights->len, 1));
}

static LamLayerRun *begin_run(LamLayerRuns *layers, guint move, gint32 z) {
  LamLayerRun run = {.first = move,
                     .end = move,
                     .part = LAM_NO_PART,
                     .z = z,
                     .low = G_MAXINT32,
                     .high = G_MININT32};
  g_array_append_val(layers->runs, run);
  return run_at(layers, layers->runs->len - 1);
}

static void divide(LamLayerRuns *layers, const LamProgram *program) {
  const GArray *events = program->events, *heights = layers->heights;
  gint32 z = g_array_index(heights, gint32, 0);
  LamLayerRun *run = begin_run(layers, 0, z);
  for (guint i = 0, next = 0; i < program->n_moves; i++) {
    for (; next < events->len && g_array_index(events, LamEvent, next).move <= i; next++)
      if (g_array_index(events, LamEvent, next).kind == LAM_EVENT_LAYER)
        z = g_array_index(events, LamEvent, next).value;
    gboolean carving_begins = program->touches && i > 0 && i == lam_program_first_cut(program);
    if (carving_begins)
      z = g_array_index(heights, gint32, heights->len - 1);
    const LamMove *move = &program->moves[i];
    gboolean works = lam_move_works(move);
    if (z != run->z || carving_begins ||
        (works && run->low <= run->high && move->part != run->part))
      run = begin_run(layers, i, z);
    run->end = i + 1;
    if (works) {
      run->part = move->part;
      run->low = MIN(run->low, move->to.z);
      run->high = MAX(run->high, move->to.z);
    }
  }
}

/* When a part's present layer and the one below it were begun. */
typedef struct {
  double began_s, below_s;
} Progress;

static void follow_parts(LamLayerRuns *layers, const LamProgram *program) {
  guint n_parts = layers->part_heights->len;
  g_autofree Progress *progress = g_new0(Progress, n_parts + 1);
  for (guint i = 0; i < layers->runs->len; i++) {
    LamLayerRun *run = run_at(layers, i);
    if (run->part >= n_parts || (program->touches && run->first >= lam_program_first_cut(program)))
      continue;
    GArray *heights = layers->part_heights->pdata[run->part];
    Progress *own = &progress[run->part];
    double now_s = run->first ? program->ends_s[run->first - 1] : 0;
    guint known = heights->len;
    add_height(heights, run->z);
    if (heights->len > known)
      *own = (Progress){.began_s = now_s, .below_s = own->began_s};
    run->wait_s = heights->len > 1 ? (float)(now_s - own->below_s) : 0;
  }
}

LamLayerRuns *lam_layer_runs_new(const LamProgram *program, guint n_parts) {
  LamLayerRuns *layers = g_new(LamLayerRuns, 1);
  *layers =
      (LamLayerRuns){.heights = list_heights(program),
                     .part_heights = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref),
                     .runs = g_array_new(FALSE, FALSE, sizeof(LamLayerRun))};
  for (guint part = 0; part < n_parts; part++)
    g_ptr_array_add(layers->part_heights, g_array_new(FALSE, FALSE, sizeof(gint32)));
  divide(layers, program);
  follow_parts(layers, program);
  return layers;
}

void lam_layer_runs_free(LamLayerRuns *layers) {
  g_array_unref(layers->heights);
  g_ptr_array_unref(layers->part_heights);
  g_array_unref(layers->runs);
  g_free(layers);
}

const LamLayerRun *lam_layer_run_of(const LamLayerRuns *layers, guint move) {
  guint low = 0, high = layers->runs->len - 1;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (run_at(layers, middle)->end <= move)
      low = middle + 1;
    else
      high = middle;
  }
  return run_at(layers, low);
}

guint lam_layer_number(const LamLayerRuns *layers, guint part, gint32 z) {
  const GArray *heights = layers->part_heights->pdata[part];
  return heights->len > 0 && z <= g_array_index(heights, gint32, heights->len - 1)
             ? lam_heights_count_to(heights, z)
             : 0;
}

static guint count_steps_before(const LamLayerRuns *layers, gint32 z, guint move) {
  guint count = 0;
  for (guint i = 0; i < layers->runs->len && run_at(layers, i)->first < move; i++)
    if (run_at(layers, i)->z == z)
      count += MIN(run_at(layers, i)->end, move) - run_at(layers, i)->first;
  return count;
}

guint lam_layer_count_steps(const LamLayerRuns *layers, gint32 z) {
  return count_steps_before(layers, z, G_MAXUINT);
}

guint lam_layer_step_of(const LamLayerRuns *layers, guint move) {
  return count_steps_before(layers, lam_layer_run_of(layers, move)->z, move);
}

guint lam_layer_move_at_step(const LamLayerRuns *layers, gint32 z, guint step) {
  for (guint i = 0; i < layers->runs->len; i++) {
    const LamLayerRun *run = run_at(layers, i);
    guint count = run->z == z ? run->end - run->first : 0;
    if (step < count)
      return run->first + step;
    step -= count;
  }
  g_return_val_if_reached(0);
}
