#include "arrange/lam-plate-search.h"

#include "arrange/lam-pack.h"
#include "schedule/lam-sharing.h"

#include <string.h>

/* Search steps for each part, a few nanoseconds each. Work, not the clock, bounds the search, so
 * that a seed gives the same layout on every computer. */
#define WORK_PER_PART 6e6
#define MOST_WORK 4e8

/* The share of that for a search of leads in one filament. All of it would gain about a thousandth
 * of the job, where a change of filament costs minutes. */
#define SHARE_WITHOUT_CHANGES 0.1

/* A full plate leaves little to choose. */
#define MOST_WORK_WHEN_FULL 1e8

/* One search, for the cost of one strategy. */
typedef struct {
  LamSearch search;
  LamJob job;
  GPtrArray *layouts;
  gboolean is_brief; /* it has only SHARE_WITHOUT_CHANGES of the work, and sends fewer layouts on */
} Island;

typedef struct {
  const LamPacking *packing;
  const LamHead *head;
  LamStrategy strategy; /* by which the finalists are judged */
  const LamSlot *fitting;
  Island islands[3];
  GPtrArray *finalists;
  double *seconds; /* of each finalist's job */
  LamJob serial;
} Contest;

static LamSlot *copy_slots(const LamPacking *packing, const LamSlot *slots) {
  return g_memdup2(slots, packing->count * sizeof *slots);
}

static gboolean add_seed(const LamPacking *packing, LamPackRule rule, Island *island) {
  g_autofree LamSlot *slots = g_new(LamSlot, packing->count);
  g_autofree gboolean *placed = g_new(gboolean, packing->count);
  if (lam_job_is_cancelled(&island->job))
    return FALSE;
  rule.needs_all = TRUE;
  lam_pack(packing, &rule, slots, placed);
  for (guint i = 0; i < packing->count; i++)
    if (!placed[i])
      return FALSE;
  lam_layout_centre(packing, slots);
  g_ptr_array_add(island->layouts, g_steal_pointer(&slots));
  return TRUE;
}

/* Clusters about as wide as they are deep, which make short tours. */
static void seed_tight(const LamPacking *packing, Island *island) {
  double area = 0;
  for (guint i = 0; i < packing->count; i++)
    area += pow(sqrt(packing->pieces[i]->area) + packing->settings->part_gap, 2);
  for (int i = 0; i < 3; i++) {
    double width = MIN((1 + 0.2 * i) * sqrt(area) / packing->settings->bed_width, 1);
    add_seed(packing, (LamPackRule){.order = LAM_ORDER_LARGEST, .width = width}, island);
    add_seed(packing, (LamPackRule){.order = LAM_ORDER_TALLEST, .width = width}, island);
  }
}

/* One by one if the parts fit so, with as much lead as fits, and in rows across the bed. */
static void seed_spread(const LamPacking *packing, Island *island) {
  gboolean has_pins = FALSE;
  for (guint i = 0; i < packing->count; i++)
    has_pins |= packing->pieces[i]->item->pinned;
  for (int variant = 0; variant < LAM_N_ORDERS * (has_pins ? 4 : 2); variant++)
    add_seed(packing,
             (LamPackRule){.order = (LamPackOrder)(variant % LAM_N_ORDERS),
                           .sequential = TRUE,
                           .from_right = variant / LAM_N_ORDERS % 2,
                           .pins_last = variant / LAM_N_ORDERS / 2},
             island);

  const LamHeadModel *head = packing->head;
  for (guint b = 1; b <= head->count; b++) {
    gint32 lead = b < head->count ? head->boxes[b].lead : LAM_UNLIMITED;
    if (lead > head->boxes[b - 1].lead &&
        !add_seed(packing, (LamPackRule){.order = LAM_ORDER_LARGEST, .lead = lead}, island))
      break;
  }

  guint square = (guint)lround(sqrt(packing->count));
  for (guint rows = MAX(square, 3) - 2; rows <= MIN(square + 1, packing->count); rows++) {
    LamSlot *slots = g_new(LamSlot, packing->count);
    lam_pack_rows(packing, rows, slots);
    g_ptr_array_add(island->layouts, slots);
  }
}

/* Whether a crowded plate leaves so little choice that no layout would gain by a lead. */
static gboolean is_packed(const LamPacking *packing) {
  return packing->count > LAM_FEW_PARTS && !lam_packing_has_changes(packing) &&
         (packing->is_full || lam_packing_count_movable(packing) < packing->count / 4);
}

static void run_island(guint index, gpointer data) {
  Contest *contest = data;
  Island *island = &contest->islands[index];
  g_ptr_array_add(island->layouts, copy_slots(contest->packing, contest->fitting));
  if (!is_packed(contest->packing) &&
      (island->search.strategy == LAM_STRATEGY_LAYERS || island->search.groups))
    seed_tight(contest->packing, island);
  if (island->search.strategy != LAM_STRATEGY_LAYERS)
    seed_spread(contest->packing, island);
  lam_genetic_search(contest->packing, &island->search, island->layouts, &island->job);
}

/* Takes @slots. */
static void add_finalist(const Contest *contest, LamSlot *slots) {
  for (guint i = 0; i < contest->finalists->len; i++) {
    const LamSlot *known = contest->finalists->pdata[i];
    guint same = 0;
    while (same < contest->packing->count && known[same].stance == slots[same].stance &&
           lam_vec2_distance(known[same].position, slots[same].position) == 0)
      same++;
    if (same == contest->packing->count) {
      g_free(slots);
      return;
    }
  }
  g_ptr_array_add(contest->finalists, slots);
}

static void add_finalists(const Contest *contest, const Island *island) {
  const GPtrArray *layouts = island->layouts;
  const LamPacking *packing = contest->packing;
  gboolean has_choice = packing->count <= LAM_FEW_PARTS && lam_packing_count_movable(packing) > 1;
  guint most = !has_choice ? 1 : island->is_brief ? 2 : 3;
  for (guint i = 0; i < MIN(most, layouts->len); i++)
    add_finalist(contest, copy_slots(packing, layouts->pdata[i]));
  if (layouts->len > 0) {
    LamSlot *refined = copy_slots(packing, layouts->pdata[0]);
    lam_layout_compact(packing, refined);
    add_finalist(contest, refined);
  }
}

/* NULL unless some parts gain by sharing their layers. */
static guint *find_groups(const LamPacking *packing) {
  if (lam_packing_has_changes(packing))
    return NULL;
  g_autofree LamPlacedPart *parts = lam_packing_parts(packing);
  g_autofree guint *groups = g_new(guint, packing->count);
  return lam_sharing_groups(parts, packing->count, packing->settings, groups) < packing->count
             ? g_steal_pointer(&groups)
             : NULL;
}

/* By the schedule that the planner itself would make. */
static void judge_finalist(guint index, gpointer data) {
  const Contest *contest = data;
  const LamPacking *packing = contest->packing;
  LamSlot *slots = contest->finalists->pdata[index];
  lam_layout_centre(packing, slots);

  g_autofree LamPlacedPart *parts = lam_packing_parts(packing);
  for (guint i = 0; i < packing->count; i++)
    parts[i].placement = lam_layout_placement(packing, slots, i);
  g_autoptr(LamScheduler) scheduler =
      lam_scheduler_new(parts, packing->count, contest->head, packing->settings, NULL);
  g_autoptr(LamSchedule) schedule =
      scheduler ? lam_scheduler_run(scheduler, contest->strategy, NULL, &contest->serial, NULL)
                : NULL;
  contest->seconds[index] =
      schedule && lam_layout_keeps_out(packing, slots) ? schedule->total_s : INFINITY;
}

gboolean lam_plate_search(const LamPacking *packing, const LamHead *head, LamSlot *slots,
                          gboolean *is_printable, LamGenerationFunc watch, gpointer watch_data,
                          const LamJob *job, GError **error) {
  LamStrategy strategy = packing->settings->strategy;
  if (strategy == LAM_STRATEGY_AUTO && (is_packed(packing) || !packing->settings->head_confirmed))
    strategy = LAM_STRATEGY_LAYERS;
  double work = WORK_PER_PART * lam_packing_count_movable(packing);
  work = MIN(work, packing->is_full ? MOST_WORK_WHEN_FULL : MOST_WORK);
  gboolean is_brief = strategy == LAM_STRATEGY_AUTO && !lam_packing_has_changes(packing);
  double own_work = is_brief ? SHARE_WITHOUT_CHANGES * work : work;
  g_autoptr(GPtrArray) own = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) tight = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) grouped = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GPtrArray) finalists = g_ptr_array_new_with_free_func(g_free);
  g_autofree guint *groups = strategy == LAM_STRATEGY_AUTO ? find_groups(packing) : NULL;
  LamJob serial = lam_job_serial(job);

  /* Automatic also runs the search that layers would, so that it can never end up behind, and one
   * that keeps together the parts which should share their layers. The last is the one to watch. */
  Contest contest = {
      .packing = packing,
      .head = head,
      .strategy = strategy,
      .fitting = slots,
      .islands = {{{strategy, own_work, groups ? NULL : watch, watch_data}, serial, own, is_brief},
                  {{LAM_STRATEGY_LAYERS, work}, serial, tight},
                  {{strategy, own_work, watch, watch_data, groups}, serial, grouped, is_brief}},
      .finalists = finalists,
      .serial = serial};
  guint n_islands = strategy != LAM_STRATEGY_AUTO || lam_packing_has_changes(packing) ? 1
                    : groups                                                          ? 3
                                                                                      : 2;
  LamJob step = lam_job_step(job, NULL, 0, 0.8);
  if (!lam_parallel_for(&step, n_islands, run_island, &contest, error))
    return FALSE;

  for (guint i = 0; i < n_islands; i++)
    add_finalists(&contest, &contest.islands[i]);
  /* The layout that came in stays unless another is quicker. */
  g_ptr_array_add(finalists, copy_slots(packing, slots));
  g_autofree double *seconds = contest.seconds = g_new(double, finalists->len);
  step = lam_job_step(job, NULL, 0.8, 1);
  if (!lam_parallel_for(&step, finalists->len, judge_finalist, &contest, error))
    return FALSE;

  guint best = finalists->len - 1;
  for (guint i = 0; i < finalists->len; i++)
    if (seconds[i] < seconds[best])
      best = i;
  *is_printable = isfinite(seconds[best]);
  memcpy(slots, finalists->pdata[best], packing->count * sizeof *slots);
  return TRUE;
}
