#include "schedule/lam-phases.h"

#include "machine/lam-machine.h"

#include <string.h>

/* A hollow layer of the tower, and the way there and back, in seconds. */
#define HOLLOW_LAYER_S 2.0
#define TOWER_VISIT_S 2.0

#define NONE G_MAXUINT

typedef struct {
  const LamPhasing *how;
  guint count;
  guint *next, *limit; /* for each site, in layers */
  gint32 *caps, *row;  /* scratch, one for each site */
  guint loaded;        /* the filament, or NONE */
  guint tower_row;     /* the next to be laid */
  guint *purge_rows;   /* [from * filaments + to] */
  guint spare_layers;  /* what a purge for every other filament adds to the tower */
} Run;

/* A phase that could come next. */
typedef struct {
  LamPhase phase;
  guint *goals;
  guint layers; /* that it prints */
  gint32 lowest;
  gboolean finishes;
} Option;

LamBands *lam_bands_new(const LamLeads *leads, const LamSettings *settings, double seconds) {
  const LamSite *sites = lam_leads_sites(leads), *end = sites + lam_leads_count(leads);
  gint32 step = lam_microns(settings->layer_height), top = 0;
  for (const LamSite *site = sites; site < end; site++)
    top = MAX(top, lam_sliced_part_top(site->shape->part));
  guint count = (guint)(top / step) + 1;
  g_autofree double *step_s = g_new0(double, count);
  for (const LamSite *site = sites; site < end; site++) {
    const LamSlicedPart *part = site->shape->part;
    for (const LamLayer *layer = part->layers; layer < part->layers + part->n_layers; layer++)
      step_s[layer->start.z / step] += layer->body_s;
  }

  LamBands *bands = g_malloc(sizeof *bands + count * sizeof(gint32));
  bands->step = step;
  bands->count = count;
  for (guint first = 0; first < count; first++) {
    guint last = first;
    for (double band_s = step_s[first];
         last + 1 < count &&
         (band_s += MAX(step_s[last + 1], settings->min_layer_time)) <= seconds;)
      last++;
    bands->leads[first] = (gint32)(last - first) * step;
  }
  return bands;
}

static const LamSlicedPart *part_at(const Run *run, guint site) {
  return lam_leads_sites(run->how->leads)[site].shape->part;
}

static gint32 z_of(const Run *run, guint site, guint layer) {
  const LamSlicedPart *part = part_at(run, site);
  return layer < part->n_layers ? part->layers[layer].start.z : LAM_UNLIMITED;
}

/* Lowers the caps to what lets @site print its layers from @layer on. */
static void leave_room_for(const Run *run, guint site, guint layer) {
  gint32 z = z_of(run, site, layer), max_lead = run->how->max_lead;
  if (z == LAM_UNLIMITED)
    return;
  if (run->how->bands)
    max_lead = MIN(max_lead, run->how->bands->leads[z / run->how->bands->step]);
  if (max_lead > 0)
    lam_leads_caps(run->how->leads, site, layer, run->row);
  for (guint other = 0; other < run->count; other++)
    if (other != site)
      run->caps[other] =
          MIN(run->caps[other], max_lead > 0 ? MIN(run->row[other], z + max_lead) : z);
}

/* Lowers each goal to its cap. A part that then stops early holds others back in turn. */
static void settle(const Run *run, guint filament, guint *goals) {
  for (gboolean lowered = TRUE, first = TRUE; lowered; first = FALSE) {
    lowered = FALSE;
    for (guint site = 0; site < run->count; site++) {
      if (run->how->filament_of[site] != filament)
        continue;
      guint goal = lam_sliced_part_layers_to(part_at(run, site), run->caps[site]);
      goal = MIN(goal, goals[site]);
      if (goal < run->next[site] || (run->how->whole_parts && goal < run->limit[site]))
        goal = run->next[site];
      if (goal == goals[site] && !first)
        continue;
      goals[site] = goal;
      leave_room_for(run, site, goal);
      lowered = TRUE;
    }
  }
}

static gint32 tower_lead(const Run *run, gint32 lead) {
  /* Enough for layers of unequal heights, and too little to count as a band. In µm. */
  enum { LEVEL = 1000 };
  return run->how->max_lead > 0 ? MIN(lead, LAM_UNLIMITED / 2) : MIN(lead, LEVEL);
}

/* How tall the tower may be on account of the parts that are not of the filament @except. */
static gint32 tower_cap(const Run *run, guint except) {
  gint32 cap = LAM_UNLIMITED / 2;
  for (guint site = 0; site < run->count; site++) {
    gint32 z = z_of(run, site, run->next[site]);
    if (run->how->filament_of[site] != except && z < LAM_UNLIMITED)
      cap = MIN(cap, z + tower_lead(run, run->how->tower_leads[site].tower));
  }
  return cap;
}

static gboolean is_last(const Run *run, guint filament) {
  for (guint site = 0; site < run->count; site++)
    if (run->how->filament_of[site] != filament && run->next[site] < part_at(run, site)->n_layers)
      return FALSE;
  return TRUE;
}

/* Whichever part comes first takes at least this much of the purge into its infill, in mm³. */
static double infill_volume(const Run *run, guint filament) {
  double least = INFINITY;
  for (guint site = 0; site < run->count; site++)
    if (run->how->filament_of[site] == filament && run->next[site] < run->limit[site])
      least = fmin(least, lam_layer_infill_length(&part_at(run, site)->layers[run->next[site]]));
  return least * lam_filament_area(lam_filament_settings(run->how->filaments, filament));
}

static guint count_rows(const Run *run, guint to) {
  const LamFilaments *filaments = run->how->filaments;
  const LamSettings *loaded = lam_filament_settings(filaments, to);
  if (!loaded->purge_into_infill)
    return run->purge_rows[run->loaded * filaments->count + to];
  double volume = lam_purge_between(filaments, run->loaded, to) - infill_volume(run, to);
  return lam_tower_rows_for(run->how->tower, lam_filament_settings(filaments, run->loaded),
                            MAX(volume, loaded->min_purge));
}

/* Purges, and caps the parts by the highest that the next purge could then begin. */
static gboolean begin_tower_work(const Run *run, LamPhase *phase) {
  const LamPurgeTower *tower = run->how->tower;
  LamTowerWork *work = &phase->tower;
  work->first = work->purged = run->tower_row;
  if (run->loaded != NONE && run->loaded != phase->filament)
    work->purged += count_rows(run, phase->filament);
  work->end = work->purged;
  gint32 cap = tower_cap(run, NONE);
  if (work->purged > work->first && lam_tower_z(tower, work->purged - 1) > cap)
    return FALSE;
  if (is_last(run, phase->filament))
    return TRUE;

  gint32 highest =
      tower_cap(run, phase->filament) - (gint32)run->spare_layers * tower->layer_height;
  highest = MIN(highest, cap + tower->layer_height);
  highest -= (highest - tower->first_z) % tower->layer_height;
  highest = MAX(highest, lam_tower_z(tower, work->purged));
  for (guint site = 0; site < run->count; site++)
    run->caps[site] =
        MIN(run->caps[site], highest + tower_lead(run, run->how->tower_leads[site].part));
  return TRUE;
}

/* Adds the hollow layers that let the head come down to the tower again after the phase. */
static void end_tower_work(const Run *run, Option *option) {
  const LamPurgeTower *tower = run->how->tower;
  LamTowerWork *work = &option->phase.tower;
  gint32 needed = 0;
  for (guint site = 0; site < run->count; site++)
    if (option->goals[site] > run->next[site])
      needed = MAX(needed, z_of(run, site, option->goals[site] - 1) -
                               tower_lead(run, run->how->tower_leads[site].part));
  if (needed <= lam_tower_z(tower, work->end) || is_last(run, option->phase.filament))
    return;
  guint layer = (guint)((needed - tower->first_z + tower->layer_height - 1) / tower->layer_height);
  work->end = layer * tower->rows;
  guint hollow = layer - work->purged / tower->rows;
  option->phase.seconds += TOWER_VISIT_S + HOLLOW_LAYER_S * hollow;
}

/* FALSE if @filament can print nothing now. */
static gboolean consider(const Run *run, guint filament, Option *option) {
  const guint *filament_of = run->how->filament_of;
  *option = (Option){.phase = {.filament = filament},
                     .goals = option->goals,
                     .lowest = LAM_UNLIMITED,
                     .finishes = TRUE};
  for (guint site = 0; site < run->count; site++) {
    run->caps[site] = LAM_UNLIMITED - 1;
    option->goals[site] = filament_of[site] == filament ? run->limit[site] : run->next[site];
    if (option->goals[site] > run->next[site])
      option->lowest = MIN(option->lowest, z_of(run, site, run->next[site]));
  }
  if (option->lowest == LAM_UNLIMITED ||
      (run->how->tower && !begin_tower_work(run, &option->phase)))
    return FALSE;
  for (guint site = 0; site < run->count; site++)
    if (filament_of[site] != filament)
      leave_room_for(run, site, run->next[site]);
  settle(run, filament, option->goals);

  for (guint site = 0; site < run->count; site++) {
    option->layers += option->goals[site] - run->next[site];
    option->finishes &= filament_of[site] != filament || option->goals[site] == run->limit[site];
  }
  if (option->layers > 0 && run->loaded != NONE && run->loaded != filament)
    option->phase.seconds = lam_change_seconds(run->how->filaments, run->loaded, filament);
  if (run->how->tower)
    end_tower_work(run, option);
  return option->layers > 0;
}

static gboolean is_better(const Run *run, const Option *a, const Option *b) {
  if (a->finishes != b->finishes)
    return a->finishes;
  if (!a->finishes && run->how->rule == LAM_NEXT_MOST && a->layers != b->layers)
    return a->layers > b->layers;
  if (!a->finishes && a->lowest != b->lowest)
    return a->lowest < b->lowest;
  if (run->loaded == NONE)
    return a->layers < b->layers;
  return lam_purge_between(run->how->filaments, run->loaded, a->phase.filament) <
         lam_purge_between(run->how->filaments, run->loaded, b->phase.filament);
}

/* @trial is scratch. */
static gboolean choose(const Run *run, Option *best, Option *trial) {
  guint ready = run->loaded != NONE ? run->loaded : run->how->first;
  if (ready != NONE && consider(run, ready, best))
    return TRUE;
  gboolean found = FALSE;
  for (guint filament = 0; filament < run->how->filaments->count; filament++) {
    if (filament != ready && consider(run, filament, trial) &&
        (!found || is_better(run, trial, best))) {
      Option former = *best;
      *best = *trial;
      *trial = former;
      found = TRUE;
    }
  }
  return found;
}

static void take(Run *run, const Option *option, LamPhases *phases) {
  LamTowerWork work = option->phase.tower;
  for (guint site = 0; work.end > work.first && site < run->count; site++)
    if (run->next[site] > 0)
      phases->deepest = MAX(phases->deepest, z_of(run, site, run->next[site] - 1) -
                                                 lam_tower_z(run->how->tower, work.first));
  if (work.end > 0)
    phases->tower_top = lam_tower_z(run->how->tower, work.end - 1);
  g_array_append_val(phases->phases, option->phase);
  g_array_append_vals(phases->goals, option->goals, run->count);
  phases->changes += run->loaded != NONE && run->loaded != option->phase.filament;
  phases->seconds += option->phase.seconds;
  memcpy(run->next, option->goals, run->count * sizeof(guint));
  run->loaded = option->phase.filament;
  run->tower_row = work.end;
}

static void count_purge_rows(Run *run) {
  const LamFilaments *filaments = run->how->filaments;
  guint64 used = 0;
  guint most = 0, n_used = 0;
  for (guint site = 0; site < run->count; site++)
    used |= G_GUINT64_CONSTANT(1) << run->how->filament_of[site];
  for (guint from = 0; from < filaments->count; from++) {
    n_used += (guint)(used >> from & 1);
    for (guint to = 0; to < filaments->count && used >> from & 1; to++) {
      guint rows = to != from && used >> to & 1
                       ? lam_tower_rows_for(run->how->tower, lam_filament_settings(filaments, from),
                                            lam_purge_between(filaments, from, to))
                       : 0;
      run->purge_rows[from * filaments->count + to] = rows;
      most = MAX(most, rows);
    }
  }
  run->spare_layers = (MAX((n_used - 1) * most, 1) - 1) / run->how->tower->rows;
}

/* Up to the ceiling after the first @passed. */
static void set_limits(const Run *run, guint turn, guint passed) {
  const LamPhasing *how = run->how;
  gint32 ceiling = how->ceilings && passed < how->ceilings->len
                       ? g_array_index(how->ceilings, gint32, passed)
                       : LAM_UNLIMITED;
  for (guint site = 0; site < run->count; site++) {
    guint limit = lam_sliced_part_layers_to(part_at(run, site), ceiling);
    run->limit[site] = MAX(how->turns && how->turns[site] > turn ? 0 : limit, run->next[site]);
  }
}

LamPhases *lam_phases_new(const LamPhasing *how) {
  gsize count = lam_leads_count(how->leads), n_filaments = how->filaments->count;
  gsize pairs = n_filaments * n_filaments;
  g_autofree guint *layers = g_new0(guint, 4 * count);
  g_autofree gint32 *heights = g_new0(gint32, 2 * count);
  g_autofree guint *purge_rows = g_new0(guint, pairs);
  Run run = {.how = how,
             .count = (guint)count,
             .next = layers,
             .limit = layers + count,
             .caps = heights,
             .row = heights + count,
             .loaded = NONE,
             .purge_rows = purge_rows};
  if (how->tower)
    count_purge_rows(&run);
  g_autoptr(LamPhases) phases = g_new0(LamPhases, 1);
  phases->phases = g_array_new(FALSE, FALSE, sizeof(LamPhase));
  phases->goals = g_array_new(FALSE, FALSE, sizeof(guint));

  Option best = {.goals = layers + 2 * count}, trial = {.goals = layers + 3 * count};
  guint n_steps = how->ceilings ? how->ceilings->len + 1 : 1;
  for (guint step = 0; step < n_steps * (how->turns ? run.count : 1); step++) {
    guint passed = step % n_steps;
    set_limits(&run, step / n_steps, passed);
    while (memcmp(run.next, run.limit, count * sizeof(guint)) != 0) {
      if (!choose(&run, &best, &trial))
        return NULL;
      best.phase.ceiling = passed;
      take(&run, &best, phases);
    }
  }
  return g_steal_pointer(&phases);
}

void lam_phases_free(LamPhases *phases) {
  g_array_unref(phases->phases);
  g_array_unref(phases->goals);
  g_free(phases);
}
