#include "schedule/lam-timing.h"

#include "machine/lam-machine.h"
#include "schedule/lam-priming.h"

/* One layer in the order of printing. */
typedef struct {
  const LamLayer *layer;
  double *cap;
  double approach_s; /* its link, or the transition that leads to it */
  guint part;
} Step;

void lam_schedule_free(LamSchedule *schedule) {
  g_array_unref(schedule->visits);
  g_ptr_array_unref(schedule->speed_caps);
  g_clear_pointer(&schedule->layer_times, g_ptr_array_unref);
  g_clear_pointer(&schedule->bodies, g_array_unref);
  g_free(schedule->longest_waits);
  g_free(schedule->prime_lines);
  g_free(schedule);
}

double lam_cautious_wait(const LamSettings *settings) {
  return 0.95 * lam_cold_joint_wait(settings);
}

double lam_retraction_time(const LamSettings *settings) {
  return lam_motion_time(settings->retract_length, settings->retract_speed,
                         settings->extruder_accel);
}

double lam_transition_time(LamVec2 from, gint32 from_z, LamVec2 to, gint32 to_z, gint32 travel_z,
                           const LamSettings *settings) {
  double accel_z = MIN(settings->max_accel_z, settings->max_accel_xy);
  return lam_motion_time((travel_z - from_z) * 1e-3, settings->max_speed_z, accel_z) +
         lam_motion_time(lam_vec2_distance(from, to),
                         MIN(settings->travel_speed, settings->max_speed_xy),
                         settings->max_accel_xy) +
         lam_motion_time((travel_z - to_z) * 1e-3, settings->max_speed_z, accel_z);
}

static void join_visits(GArray *array) {
  LamVisit *visits = &g_array_index(array, LamVisit, 0);
  guint kept = 0;
  for (guint i = 0; i < array->len; i++) {
    if (kept > 0 && visits[kept - 1].part == visits[i].part && !visits[i].pauses &&
        visits[i].change_s == 0)
      visits[kept - 1].end = visits[i].end;
    else
      visits[kept++] = visits[i];
  }
  g_array_set_size(array, kept);
}

/* The host may cancel a part at any moment, which leaves the nozzle anywhere in its visit. So the
 * way to @target starts from all of @visit. */
static LamReach way_from(const LamSite *site, const LamVisit *visit, LamVec2 target) {
  LamVec2 seen = lam_vec2_sub(target, site->position);
  LamReach way = lam_reach_of_points(&seen, 1);
  for (guint i = 0; i < site->shape->n_slabs; i++)
    if (site->shape->slabs[i].first < visit->end && site->shape->slabs[i].end > visit->first)
      lam_reach_widen(&way, &site->shape->slabs[i].reach);
  return lam_reach_moved(&way, site->position);
}

/* What times the moves between parts. */
typedef struct {
  LamClock *clock;
  double accel;
} Transit;

static void travel(Transit transit, LamVec3 by, double speed) {
  lam_clock_move(transit.clock, by, 0, lam_feed(speed) / 60.0, transit.accel, NULL);
}

/* Sets the travel height of @visit, and returns the transition's time. @others_top is the height
 * of the tallest part but the one just left. */
static double plan_transition(const LamLeads *leads, const LamSettings *settings, Transit transit,
                              const gint32 *tops, gint32 others_top, const LamVisit *before,
                              LamVisit *visit) {
  const LamSite *left = &lam_leads_sites(leads)[before->part];
  const LamSite *site = &lam_leads_sites(leads)[visit->part];
  const LamLayer *last = &left->shape->part->layers[before->end - 1];
  LamPosition began = left->shape->part->layers[before->first].start, from = lam_layer_end(last);
  LamPosition to = site->shape->part->layers[visit->first].start;
  LamVec2 target = lam_site_point(site, to);
  LamVec2 across = lam_vec2_sub(target, lam_site_point(left, from));

  gint32 z = MAX(from.z, to.z) + lam_microns(settings->retract_lift);
  if (others_top > began.z || to.z < from.z) {
    gint32 margin = lam_microns(settings->head_clearance);
    LamReach way = way_from(left, before, target);
    z = lam_leads_travel_height(leads, tops, &way, MAX(z, from.z + margin), margin);
  }
  /* At the machine's ceiling nothing can stand higher than the nozzle, so the margin may go. */
  gint32 ceiling = lam_microns(settings->max_height - settings->z_offset);
  visit->travel_z = MAX(MIN(z, ceiling), MAX(from.z, to.z));

  LamVec2 level = lam_position_xy(lam_position(across, 0));
  travel(transit, (LamVec3){0, 0, (visit->travel_z - from.z) * 1e-3}, settings->max_speed_z);
  travel(transit, (LamVec3){level.x, level.y, 0}, settings->travel_speed);
  travel(transit, (LamVec3){0, 0, (to.z - visit->travel_z) * 1e-3}, settings->max_speed_z);
  return last->exit_s + lam_clock_stop(transit.clock) + lam_retraction_time(settings);
}

static GArray *plan_steps(LamSchedule *schedule, const LamLeads *leads,
                          const LamSettings *settings) {
  GArray *steps = g_array_new(FALSE, FALSE, sizeof(Step));
  guint n_parts = lam_leads_count(leads);
  g_autofree gint32 *tops = g_new0(gint32, n_parts);
  LamMotionLimits limits = lam_motion_limits(settings);
  g_autoptr(LamClock) clock = lam_clock_new(&limits);
  Transit transit = {.clock = clock, .accel = limits.accels[LAM_ACCEL_TRAVEL]};
  /* The two tallest parts, which is enough to know the tallest but any one. */
  guint tallest = 0;
  gint32 second_top = 0;

  for (guint v = 0; v < schedule->visits->len; v++) {
    LamVisit *visit = &g_array_index(schedule->visits, LamVisit, v);
    const LamLayer *layers = lam_leads_sites(leads)[visit->part].shape->part->layers;
    double approach_s = 0;
    visit->travel_z = layers[visit->first].start.z;
    if (v > 0) {
      gint32 others_top = visit[-1].part == tallest ? second_top : tops[tallest];
      approach_s = plan_transition(leads, settings, transit, tops, others_top, visit - 1, visit);
      approach_s += visit->first == 0 && visit[-1].end > 1 ? lam_priming_time(settings) : 0;
    }
    approach_s += visit->change_s;
    if (v > 0 && visit[-1].part != visit->part) {
      schedule->transition_s += approach_s;
      schedule->transitions++;
    }
    schedule->deepest = MAX(schedule->deepest, tops[tallest] - layers[visit->first].start.z);

    double *caps = schedule->speed_caps->pdata[visit->part];
    for (guint i = visit->first; i < visit->end; i++) {
      caps[i] = INFINITY;
      Step step = {.layer = &layers[i],
                   .cap = &caps[i],
                   .approach_s = i > visit->first ? layers[i].link_s : approach_s,
                   .part = visit->part};
      g_array_append_val(steps, step);
    }

    gint32 top = tops[visit->part] = layers[visit->end - 1].start.z;
    if (visit->part != tallest) {
      second_top = MAX(second_top, MIN(top, tops[tallest]));
      tallest = top > tops[tallest] ? visit->part : tallest;
    }
  }
  return steps;
}

/* Never more than the true time, so that a layer is not cooled too briefly. */
static double body_time(const Step *step, double cap) {
  cap = MIN(cap, *step->cap);
  double capped = isinf(cap) ? 0 : lam_layer_capped_time(step->layer, cap);
  return MAX(capped, step->layer->body_s);
}

/* From the start of @first to the start of @end, counted no further than @enough. */
static double window_time(const Step *first, const Step *end, double cap, double enough) {
  double seconds = 0;
  for (const Step *step = first; step < end && seconds < enough; step++)
    seconds += body_time(step, cap) + step[1].approach_s;
  return seconds;
}

/* Slows whatever is printed between the starts of two layers of a part, fastest lines first. */
static void stretch_window(const Step *first, const Step *end, double needed,
                           const LamSettings *settings) {
  if (window_time(first, end, INFINITY, needed) >= needed)
    return;
  double slow = settings->min_print_speed, fast = MAX(settings->max_speed_xy, slow);
  for (int i = 0; i < 16; i++) {
    double middle = sqrt(slow * fast);
    *(window_time(first, end, middle, needed) >= needed ? &slow : &fast) = middle;
  }
  /* Feeds are whole mm/min. */
  slow = MAX(floor(slow * 60) / 60, settings->min_print_speed);
  for (const Step *step = first; step < end; step++)
    *step->cap = MIN(*step->cap, slow);
}

static void cool(const GArray *steps, const LamLeads *leads, const LamSettings *settings) {
  g_autofree const Step **previous = g_new0(const Step *, lam_leads_count(leads));
  for (guint i = 0; i < steps->len; i++) {
    const Step *step = &g_array_index(steps, Step, i);
    const LamSlicedPart *part = lam_leads_sites(leads)[step->part].shape->part;
    if (step->layer->only_support)
      continue;
    if (previous[step->part]) {
      /* What was enough for the slicer that has set the limit is enough here. */
      double needed = settings->min_layer_time;
      if (needed <= part->cooled_for_s)
        needed = MIN(needed, previous[step->part]->layer->cooled_s);
      stretch_window(previous[step->part], step, needed, settings);
      /* Nothing waits for a part's last layer, but it should look like the one below. */
      if (step->layer == &part->layers[part->n_layers - 1])
        *step->cap = *previous[step->part]->cap;
    }
    previous[step->part] = step;
  }
}

static void measure_waits(LamSchedule *schedule, const GArray *steps, guint n_parts,
                          double cold_s) {
  g_autofree double *ended_s = g_new0(double, n_parts);
  schedule->longest_waits = g_new0(double, n_parts);
  double clock_s = 0;
  for (guint i = 0; i < steps->len; i++) {
    const Step *step = &g_array_index(steps, Step, i);
    clock_s += step->approach_s;
    double wait_s = ended_s[step->part] > 0 ? clock_s - ended_s[step->part] : 0;
    schedule->longest_waits[step->part] = MAX(schedule->longest_waits[step->part], wait_s);
    schedule->cold_joints += wait_s > cold_s;
    schedule->sure_cold_joints += wait_s > 1.3 * cold_s;
    clock_s += body_time(step, INFINITY);
    ended_s[step->part] = clock_s;
  }
}

/* A part's last layer counts as long as the one before it. */
static void measure_layers(LamSchedule *schedule, const GArray *steps, const LamLeads *leads) {
  guint n_parts = lam_leads_count(leads);
  g_autofree double *began_s = g_new0(double, n_parts);
  schedule->layer_times = g_ptr_array_new_with_free_func(g_free);
  for (guint part = 0; part < n_parts; part++)
    g_ptr_array_add(schedule->layer_times,
                    g_new0(double, lam_leads_sites(leads)[part].shape->part->n_layers));
  double clock_s = 0;
  for (guint i = 0; i < steps->len; i++) {
    const Step *step = &g_array_index(steps, Step, i);
    gssize layer = step->layer - lam_leads_sites(leads)[step->part].shape->part->layers;
    double *times = schedule->layer_times->pdata[step->part];
    clock_s += step->approach_s;
    if (layer > 0)
      times[layer] = times[layer - 1] = clock_s - began_s[step->part];
    began_s[step->part] = clock_s;
    clock_s += body_time(step, INFINITY);
  }
}

static LamStrategy classify(const LamSchedule *schedule, guint n_parts) {
  if (schedule->deepest <= 0)
    return LAM_STRATEGY_LAYERS;
  return schedule->transitions < n_parts ? LAM_STRATEGY_OBJECTS : LAM_STRATEGY_BANDS;
}

LamSchedule *lam_schedule_new_take(GArray *visits, const LamLeads *leads,
                                   const LamSettings *settings, double *lost_s) {
  /* A layer is timed from rest to rest, which a link without a retraction is not. */
  static const double JOINT_S = 0.03;
  guint n_parts = lam_leads_count(leads);
  LamSchedule *schedule = g_new0(LamSchedule, 1);
  join_visits(visits);
  schedule->visits = visits;
  schedule->speed_caps = g_ptr_array_new_with_free_func(g_free);
  for (guint part = 0; part < n_parts; part++) {
    g_ptr_array_add(schedule->speed_caps,
                    g_new(double, lam_leads_sites(leads)[part].shape->part->n_layers));
    if (lost_s)
      lost_s[part] = 0;
  }

  g_autoptr(GArray) steps = plan_steps(schedule, leads, settings);
  if (settings->min_layer_time > 0)
    cool(steps, leads, settings);

  for (guint i = 0; i < steps->len; i++) {
    const Step *step = &g_array_index(steps, Step, i);
    double lost = body_time(step, INFINITY) - step->layer->body_s;
    schedule->total_s += step->approach_s + step->layer->body_s + lost;
    schedule->print_s += step->layer->print_s + lost;
    schedule->uncertainty_s += JOINT_S + (isinf(*step->cap) ? 0 : lam_layer_ramp_time(step->layer));
    if (lost_s)
      lost_s[step->part] += lost;
  }
  measure_waits(schedule, steps, n_parts, lam_cautious_wait(settings));
  if (settings->fan_layer_time > 0)
    measure_layers(schedule, steps, leads);
  schedule->kind = classify(schedule, n_parts);
  return schedule;
}
