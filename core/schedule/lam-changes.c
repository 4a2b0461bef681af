#include "schedule/lam-changes.h"

#include "base/lam-error.h"
#include "machine/lam-machine.h"
#include "schedule/lam-interleave.h"
#include "schedule/lam-phases.h"
#include "schedule/lam-timing.h"

#include <glib/gi18n-lib.h>

/* A tower is at most this many times as tall as its shorter side. */
#define SLENDERNESS 5.0

/* Those that are tried, in mm. */
static const double depths[] = {12, 17, 24, 34, 48, 68, 96};

typedef struct {
  const LamChangeScheduler *scheduler;
  const LamFilaments *filaments;
  guint64 used;
  guint count, *filament_of;
  LamSettings *settings; /* with the longest layer time of any filament */
  GArray *ceilings;
  guint n_silent; /* the ceilings before the first that pauses */
  const LamJob *job;
} Plate;

static void clear_plate(Plate *plate) {
  g_free(plate->filament_of);
  lam_settings_free(plate->settings);
  g_array_unref(plate->ceilings);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Plate, clear_plate)

static const LamPlacedBody *body_at(const LamChangeScheduler *scheduler, guint index) {
  return &g_array_index(scheduler->bodies, LamPlacedBody, index);
}

static Plate describe_plate(const LamChangeScheduler *scheduler, const LamJob *job) {
  Plate plate = {.scheduler = scheduler,
                 .filaments = body_at(scheduler, 0)->placed.filaments,
                 .count = scheduler->bodies->len,
                 .filament_of = g_new(guint, scheduler->bodies->len),
                 .settings = lam_settings_copy(scheduler->settings),
                 .ceilings = g_array_copy((GArray *)scheduler->pauses),
                 .job = job};
  plate.settings->min_layer_time = 0;
  for (guint i = 0; i < plate.count; i++) {
    guint filament = plate.filament_of[i] = body_at(scheduler, i)->placed.filament;
    const LamSettings *own = lam_filament_settings(plate.filaments, filament);
    plate.used |= G_GUINT64_CONSTANT(1) << filament;
    plate.settings->min_layer_time = MAX(plate.settings->min_layer_time, own->min_layer_time);
    plate.settings->fan_layer_time = MAX(plate.settings->fan_layer_time, own->fan_layer_time);
  }
  gint32 first_z = lam_microns(plate.settings->first_layer_height);
  if (plate.settings->first_layers_together) {
    g_array_prepend_val(plate.ceilings, first_z);
    plate.n_silent = 1;
  }
  return plate;
}

static gboolean check_changer_room(const LamChangeScheduler *scheduler, guint *culprit,
                                   GError **error) {
  for (guint i = 0; i < scheduler->bodies->len; i++) {
    const LamSite *site = &lam_leads_sites(scheduler->leads)[i];
    g_autoptr(GArray) keep_outs = g_array_new(FALSE, FALSE, sizeof(LamReach));
    lam_changer_keep_outs(scheduler->head, scheduler->settings,
                          lam_sliced_part_top(site->shape->part), keep_outs);
    LamReach reach = lam_site_reach(site);
    reach = lam_reach_grown(&reach, -0.1); /* the packer lets a part touch a keep-out */
    LamReach opposite = lam_reach_opposite(&reach);
    for (guint k = 0; k < keep_outs->len; k++) {
      if (!lam_reach_meets(&g_array_index(keep_outs, LamReach, k), &opposite))
        continue;
      if (culprit)
        *culprit = body_at(scheduler, i)->part;
      return lam_fail(
          error, LAM_ERROR_IMPOSSIBLE,
          _("“%s” stands where the head goes to change filament. Move it, or arrange the parts."),
          body_at(scheduler, i)->placed.name);
    }
  }
  return TRUE;
}

static gboolean is_stable(const LamPurgeTower *tower, gint32 top) {
  LamVec2 size = lam_box2_size(tower->box);
  return top * 1e-3 <= SLENDERNESS * MIN(size.x, size.y);
}

/* Over every filament to begin with, and each way to pick the next. */
static LamPhases *quickest_phases(const Plate *plate, LamPhasing how) {
  LamPhases *best = NULL;
  for (how.first = 0; how.first < plate->filaments->count; how.first++) {
    for (how.rule = 0; how.rule < LAM_N_PHASE_RULES &&
                       (plate->used & ~plate->filaments->never_first) >> how.first & 1;
         how.rule++) {
      g_autoptr(LamPhases) phases = lam_job_is_cancelled(plate->job) ? NULL : lam_phases_new(&how);
      if (phases && (!how.tower || is_stable(how.tower, phases->tower_top)) &&
          (!best || phases->seconds < best->seconds)) {
        g_clear_pointer(&best, lam_phases_free);
        best = g_steal_pointer(&phases);
      }
      /* Layer by layer, the order makes no difference. */
      if (how.max_lead == 0)
        return best;
    }
  }
  return best;
}

/* With the smallest tower that works, unless a larger one saves changes. */
static LamPhases *phases_with_tower(const Plate *plate, LamPhasing how, LamPurgeTower *tower) {
  const LamChangeScheduler *scheduler = plate->scheduler;
  g_autofree LamTowerLeads *leads = g_new(LamTowerLeads, plate->count);
  LamPhases *best = NULL;
  LamPurgeTower trial;
  how.tower = &trial;
  how.tower_leads = leads;
  for (guint i = 0; i < G_N_ELEMENTS(depths); i++) {
    trial = lam_tower_new(plate->filaments, plate->used, plate->settings, depths[i]);
    if (!lam_tower_place(&trial, scheduler->leads, scheduler->head, plate->settings, leads))
      break;
    g_autoptr(LamPhases) phases = quickest_phases(plate, how);
    if (best && (!phases || phases->changes >= best->changes))
      break;
    g_clear_pointer(&best, lam_phases_free);
    best = g_steal_pointer(&phases);
    *tower = trial;
  }
  return best;
}

static LamSchedule *follow_phases(const Plate *plate, const LamPhases *phases,
                                  const LamPurgeTower *tower, LamInterleaving how) {
  const LamLeads *leads = plate->scheduler->leads;
  GArray *visits = g_array_new(FALSE, FALSE, sizeof(LamVisit));
  g_autofree guint *next = g_new0(guint, plate->count);
  for (guint i = 0; i < phases->phases->len; i++) {
    const LamPhase *phase = &g_array_index(phases->phases, LamPhase, i);
    guint first = visits->len;
    how.goals = &g_array_index(phases->goals, guint, (gsize)i * plate->count);
    lam_interleave(leads, &how, LAM_UNLIMITED, next, visits, plate->job);
    if (first == visits->len)
      break;
    LamVisit *visit = &g_array_index(visits, LamVisit, first);
    visit->pauses = i > 0 && phase->ceiling > MAX(phase[-1].ceiling, plate->n_silent);
    visit->tower = phase->tower;
    const LamSettings *filament = lam_filament_settings(plate->filaments, phase->filament);
    visit->change_s = (float)(phase->seconds + lam_tower_foot_time(tower, phase->tower, filament));
  }
  LamSchedule *schedule = lam_schedule_new_take(visits, leads, plate->settings, NULL);
  schedule->bodies = g_array_ref(plate->scheduler->bodies);
  schedule->tower = *tower;
  schedule->changes = phases->changes;
  schedule->deepest = MAX(schedule->deepest, phases->deepest);
  return schedule;
}

/* A cold joint weighs as much as a few seconds. */
static double cost_of(const LamSchedule *schedule) {
  static const double COLD_JOINT_S = 5;
  return schedule->total_s + COLD_JOINT_S * schedule->cold_joints;
}

/* Within a phase the parts share their layers, or else go one by one and in bands. @bands may be
 * NULL. */
static LamSchedule *schedule_as(const Plate *plate, LamStrategy strategy, const LamBands *bands) {
  gint32 band =
      strategy == LAM_STRATEGY_BANDS ? lam_microns(plate->settings->band_height) : LAM_UNLIMITED;
  LamPhasing phasing = {.leads = plate->scheduler->leads,
                        .filament_of = plate->filament_of,
                        .filaments = plate->filaments,
                        .max_lead = strategy == LAM_STRATEGY_LAYERS ? 0 : band,
                        .bands = bands,
                        .whole_parts = strategy == LAM_STRATEGY_OBJECTS && !plate->scheduler->turns,
                        .turns = plate->scheduler->turns,
                        .ceilings = plate->ceilings};
  LamPurgeTower tower = {0};
  g_autoptr(LamPhases) phases =
      lam_changes_need_tower(plate->settings) && lam_is_several(plate->used)
          ? phases_with_tower(plate, phasing, &tower)
          : quickest_phases(plate, phasing);
  if (!phases)
    return NULL;

  g_autofree guint *one_group = g_new0(guint, plate->count);
  LamInterleaving apart = {.max_lead = band, .cooled_s = plate->settings->min_layer_time};
  LamInterleaving together = apart, in_bands = apart;
  together.groups = one_group;
  in_bands.wait_s = in_bands.cold_wait_s = 0.9 * lam_cautious_wait(plate->settings);
  gboolean shares = strategy == LAM_STRATEGY_LAYERS || strategy == LAM_STRATEGY_AUTO;
  LamSchedule *best = follow_phases(plate, phases, &tower, shares ? together : apart);
  for (int i = 0; i < 2 && strategy == LAM_STRATEGY_AUTO; i++) {
    g_autoptr(LamSchedule) other = follow_phases(plate, phases, &tower, i ? in_bands : apart);
    if (cost_of(other) < cost_of(best)) {
      g_clear_pointer(&best, lam_schedule_free);
      best = g_steal_pointer(&other);
    }
  }
  return best;
}

static gboolean is_as_warm(const Plate *plate, const LamSchedule *schedule,
                           const LamSchedule *layers) {
  return plate->settings->max_layer_wait == 0 || schedule->cold_joints <= layers->cold_joints;
}

/* In the tallest bands that leave no more cold joints than @layers; NULL if there are none. */
static LamSchedule *schedule_warm(const Plate *plate, const LamSchedule *layers) {
  static const double shares[] = {1, 0.75, 0.55, 0.4, 0.28, 0.2, 0.14};
  for (guint i = 0; i < G_N_ELEMENTS(shares) && !lam_job_is_cancelled(plate->job); i++) {
    g_autofree LamBands *bands = lam_bands_new(plate->scheduler->leads, plate->settings,
                                               shares[i] * plate->settings->max_layer_wait);
    g_autoptr(LamSchedule) schedule = schedule_as(plate, LAM_STRATEGY_AUTO, bands);
    if (schedule && is_as_warm(plate, schedule, layers))
      return g_steal_pointer(&schedule);
  }
  return NULL;
}

static LamSchedule *schedule_auto(const Plate *plate) {
  g_autoptr(LamSchedule) layers = schedule_as(plate, LAM_STRATEGY_LAYERS, NULL);
  g_autoptr(LamSchedule) quick =
      plate->settings->head_confirmed ? schedule_as(plate, LAM_STRATEGY_AUTO, NULL) : NULL;
  guint fewest = G_MAXUINT;
  if (quick && layers && quick->total_s < layers->total_s && !is_as_warm(plate, quick, layers)) {
    fewest = quick->changes;
    lam_schedule_free(quick);
    quick = schedule_warm(plate, layers);
  }
  if (layers)
    layers->kind = LAM_STRATEGY_LAYERS;
  if (quick && quick->kind == LAM_STRATEGY_LAYERS)
    quick->kind = LAM_STRATEGY_AUTO;
  gboolean pays = quick && (!layers || quick->total_s < layers->total_s);
  LamSchedule *best = pays ? g_steal_pointer(&quick) : g_steal_pointer(&layers);
  if (best && best->changes > fewest)
    best->avoidable_changes = best->changes - fewest;
  return best;
}

LamSchedule *lam_schedule_changes(const LamChangeScheduler *scheduler, LamStrategy strategy,
                                  guint *culprit, const LamJob *job, GError **error) {
  if (!check_changer_room(scheduler, culprit, error))
    return NULL;
  g_auto(Plate) plate = describe_plate(scheduler, job);
  g_autoptr(LamSchedule) schedule =
      strategy == LAM_STRATEGY_AUTO ? schedule_auto(&plate) : schedule_as(&plate, strategy, NULL);
  if (!lam_job_check(job, error))
    return NULL;
  if (!schedule)
    lam_fail(
        error, LAM_ERROR_IMPOSSIBLE, "%s",
        _("There is no room for a purge tower that the head can reach at every change. Arrange the parts, move some to another plate, or choose another print order."));
  else if (strategy != LAM_STRATEGY_AUTO)
    schedule->kind = strategy;
  return g_steal_pointer(&schedule);
}

double lam_likely_tower_depth(const LamPlacedPart *parts, guint count, const LamSettings *settings,
                              LamTowerRoom room) {
  guint64 used = lam_placed_filaments(parts, count);
  const LamFilaments *filaments = parts->filaments;
  LamPurgeTower tower = lam_tower_new(filaments, used, settings, depths[0]);
  double tallest = 0, round_mm3 = 0, round_rows = 0;
  gboolean each_layer = settings->strategy == LAM_STRATEGY_LAYERS || !settings->head_confirmed ||
                        (room == LAM_TOWER_CROWDED && settings->strategy != LAM_STRATEGY_OBJECTS);
  for (guint i = 0; i < count; i++) {
    tallest = MAX(tallest, lam_sliced_part_top(parts[i].sliced) * 1e-3);
    each_layer |= parts[i].sliced->bodies != NULL;
  }
  for (guint to = 0; to < filaments->count; to++) {
    double most_mm3 = 0, most_rows = 0;
    for (guint from = 0; from < filaments->count && used >> to & 1; from++) {
      if (from == to || !(used >> from & 1))
        continue;
      const LamSettings *old = lam_filament_settings(filaments, from);
      double purge = lam_purge_between(filaments, from, to);
      most_mm3 = MAX(most_mm3, purge + lam_ramming_volume(old));
      most_rows = fmax(most_rows, lam_tower_rows_for(&tower, old, purge));
    }
    round_mm3 += most_mm3;
    round_rows += most_rows;
  }
  /* A round of changes takes a layer of the tower, or else a few of them. */
  double depth = round_mm3 / settings->tower_width / settings->layer_height / (each_layer ? 1 : 5);
  /* With no room to grow, it must keep up with the parts in whole rows. */
  if (each_layer && room != LAM_TOWER_LOW)
    depth = round_rows * tower.pitch;
  if (each_layer || room != LAM_TOWER_LOW)
    depth = MAX(depth, tallest / SLENDERNESS);
  guint i = 0;
  while (i + 1 < G_N_ELEMENTS(depths) && depths[i] < depth)
    i++;
  return lam_tower_new(filaments, used, settings, depths[i]).box.max.y;
}
