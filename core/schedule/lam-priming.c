#include "schedule/lam-priming.h"

#include "machine/lam-bed-shape.h"
#include "machine/lam-machine.h"

/* Of all passes together, and the room kept around them. In mm. */
#define LENGTH 50.0
#define ROOM 1.5

typedef struct {
  const LamLeads *leads;
  const LamSettings *settings;
  const LamBedShape *bed;
  gint32 *tops;     /* µm, for each part */
  gint32 z;         /* of the thinnest first layer, so that no nozzle comes lower */
  GPtrArray *taken; /* of LamHull: the feet of the parts in order, then the lines so far */
} Priming;

double lam_priming_time(const LamSettings *settings) {
  static const double TRAVELS_S = 1;
  return settings->first_layer_nozzle_temperature == settings->nozzle_temperature
             ? 0
             : LENGTH / LAM_PRIME_SPEED + TRAVELS_S;
}

/* Whatever is low enough to touch a line on the bed. */
static LamHull *foot_of(const LamSite *site) {
  enum { LOW = 1000 };
  const LamSlicedPart *part = site->shape->part;
  g_autoptr(LamHull) foot = lam_hull_copy(part->layers[0].hull);
  for (guint i = 1; i < lam_sliced_part_layers_to(part, LOW); i++) {
    g_autoptr(LamHull) lower = foot;
    foot = lam_hull_merge(lower, part->layers[i].hull);
  }
  return lam_hull_placed(
      foot, (LamPlacement){.position = site->position, .degrees = site->shape->degrees});
}

/* Takes the place of @line if it is free, and the head can go from it to @start. */
static gboolean claim(Priming *priming, const LamPrimeLine *line, LamVec2 start) {
  /* Start scripts purge along an edge. In mm. */
  static const double EDGE = 3;
  LamVec2 last = lam_vec2_add(line->from, lam_vec2_scale(line->step, line->passes - 1));
  const LamVec2 points[] = {line->from, lam_vec2_add(line->from, line->along), last,
                            lam_vec2_add(last, line->along), start};
  g_autoptr(LamHull) patch = lam_hull_new(points, 4);
  if (!lam_box2_contains(lam_box2_grow(lam_machine_bed(priming->settings), -EDGE),
                         lam_hull_bounds(patch)) ||
      !lam_bed_shape_holds(priming->bed, patch))
    return FALSE;

  double room = ROOM + lam_vec2_length(line->step) / 2;
  LamBox2 near = lam_box2_grow(lam_hull_bounds(patch), room);
  for (guint i = 0; i < priming->taken->len; i++)
    if (lam_box2_overlaps(near, lam_hull_bounds(priming->taken->pdata[i])) &&
        lam_hull_distance(patch, priming->taken->pdata[i]) < room)
      return FALSE;

  LamReach way = lam_reach_of_points(points, G_N_ELEMENTS(points));
  if (lam_leads_travel_height(priming->leads, priming->tops, &way, line->z, 0) > line->z)
    return FALSE;
  g_ptr_array_add(priming->taken, g_steal_pointer(&patch));
  return TRUE;
}

/* Beside the part's foot: as near as possible, and long before short. */
static LamPrimeLine find_line(Priming *priming, guint part) {
  static const LamVec2 sides[] = {{0, -1}, {-1, 0}, {1, 0}, {0, 1}};
  static const double distances[] = {0.1, 3, 8, 16};
  const LamSite *site = &lam_leads_sites(priming->leads)[part];
  LamVec2 start = lam_site_point(site, site->shape->part->layers[0].start);
  LamBox2 foot = lam_hull_bounds(priming->taken->pdata[part]);
  double width = 1.5 * priming->settings->nozzle_diameter;

  for (guint d = 0; d < G_N_ELEMENTS(distances); d++) {
    for (guint passes = 2; passes <= 8; passes *= 2) {
      for (const LamVec2 *side = sides; side < sides + G_N_ELEMENTS(sides); side++) {
        double out = fabs(lam_vec2_dot(lam_box2_size(foot), *side)) / 2 + ROOM + width / 2 +
                     distances[d] + (passes - 1) * width;
        LamVec2 along = lam_vec2_scale(lam_vec2_left(*side), LENGTH / passes);
        LamPrimeLine line = {
            .from = lam_vec2_step(lam_vec2_step(lam_box2_centre(foot), *side, out), along, -0.5),
            .along = along,
            .step = lam_vec2_scale(*side, -width),
            .passes = passes,
            .z = priming->z};
        if (claim(priming, &line, start))
          return line;
      }
    }
  }
  return (LamPrimeLine){0};
}

/* The part before may have been cancelled, which leaves the nozzle anywhere over it. */
static gint32 find_travel_height(const Priming *priming, const LamVisit *visit, LamVec2 target) {
  const LamSettings *settings = priming->settings;
  const LamSite *left = &lam_leads_sites(priming->leads)[visit[-1].part];
  LamReach way = lam_site_reach(left), end = lam_reach_of_points(&target, 1);
  lam_reach_widen(&way, &end);
  gint32 z = lam_leads_travel_height(priming->leads, priming->tops, &way, visit->travel_z,
                                     lam_microns(settings->head_clearance));
  return MAX(MIN(z, lam_microns(settings->max_height - settings->z_offset)), visit->travel_z);
}

void lam_schedule_place_prime_lines(LamSchedule *schedule, const LamLeads *leads,
                                    const LamSettings *settings) {
  guint count = lam_leads_count(leads);
  const LamSite *sites = lam_leads_sites(leads);
  g_autofree gint32 *tops = g_new0(gint32, count);
  g_autoptr(GPtrArray) taken = g_ptr_array_new_with_free_func((GDestroyNotify)lam_hull_free);
  g_autoptr(LamBedShape) bed = lam_bed_shape_new(settings);
  Priming priming = {.bed = bed,
                     .leads = leads,
                     .settings = settings,
                     .tops = tops,
                     .z = G_MAXINT32,
                     .taken = taken};
  for (guint i = 0; i < count; i++) {
    g_ptr_array_add(taken, foot_of(&sites[i]));
    priming.z = MIN(priming.z, sites[i].shape->part->layers[0].start.z);
  }

  schedule->prime_lines = g_new0(LamPrimeLine, count);
  for (guint v = 0; v < schedule->visits->len; v++) {
    const LamVisit *visit = &g_array_index(schedule->visits, LamVisit, v);
    if (v > 0 && visit->first == 0 && visit[-1].end > 1) {
      LamPrimeLine *line = &schedule->prime_lines[visit->part];
      *line = find_line(&priming, visit->part);
      line->travel_z = find_travel_height(&priming, visit, line->from);
    }
    tops[visit->part] = sites[visit->part].shape->part->layers[visit->end - 1].start.z;
  }
}
