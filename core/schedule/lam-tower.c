#include "schedule/lam-tower.h"

#include "machine/lam-bed-shape.h"
#include "machine/lam-machine.h"

/* Between the places that are tried, in mm. */
#define GRID 8.0

/* Arranging keeps one of the places free that are this many steps across the bed. On a round bed,
 * the corners of its box are out of reach. */
enum { STEPS = 8 };

double lam_tower_line_area(double width, gint32 height) {
  double mm = height * 1e-3;
  return mm * (width - MIN(mm, width) * (1 - G_PI / 4));
}

double lam_ramming_line_width(const LamSettings *filament) {
  return 1.25 * filament->nozzle_diameter * filament->ramming_width / 100;
}

LamPurgeTower lam_tower_new(const LamFilaments *filaments, guint64 used,
                            const LamSettings *settings, double depth) {
  LamPurgeTower tower = {.pitch = 2.5 * settings->nozzle_diameter,
                         .first_z = lam_microns(settings->first_layer_height),
                         .layer_height = lam_microns(settings->layer_height)};
  for (guint i = 0; i < filaments->count && settings->changer == LAM_CHANGER_MMU; i++)
    if (used >> i & 1)
      tower.pitch = MAX(tower.pitch, lam_ramming_line_width(lam_filament_settings(filaments, i)));
  tower.rows = (guint)MAX(ceil(depth / tower.pitch), 4);
  tower.box.max = (LamVec2){settings->tower_width, tower.rows * tower.pitch};
  return tower;
}

guint lam_tower_rows_for(const LamPurgeTower *tower, const LamSettings *from, double volume) {
  gint32 thinnest = MIN(tower->first_z, tower->layer_height);
  double length =
      lam_ramming_volume(from) / lam_tower_line_area(lam_ramming_line_width(from), thinnest) +
      volume / lam_tower_line_area(tower->pitch, thinnest);
  return (guint)MAX(ceil(length / (lam_box2_size(tower->box).x - tower->pitch)), 1);
}

double lam_tower_foot_time(const LamPurgeTower *tower, LamTowerWork work,
                           const LamSettings *filament) {
  if (work.first == work.end || work.first >= tower->rows)
    return 0;
  LamVec2 size = lam_box2_size(tower->box);
  double brim = work.first == 0 ? LAM_TOWER_BRIM_LOOPS * 2 * (size.x + size.y) : 0;
  double length = (MIN(work.purged, tower->rows) - work.first) * size.x;
  double purge_s = length * lam_tower_line_area(tower->pitch, tower->first_z) / filament->max_flow;
  return brim / filament->first_layer_speed +
         MAX(length / filament->first_layer_speed - purge_s, 0);
}

static LamBox2 moved(LamBox2 box, LamVec2 by) {
  return (LamBox2){lam_vec2_add(box.min, by), lam_vec2_add(box.max, by)};
}

static gboolean bed_holds(const LamBedShape *bed, LamBox2 box) {
  LamVec2 corners[4];
  lam_box2_corners(box, corners);
  g_autoptr(LamHull) hull = lam_hull_new(corners, 4);
  return lam_bed_shape_holds(bed, hull);
}

static LamBedShape *bed_for_tower(const LamSettings *settings) {
  g_autoptr(LamSettings) own = lam_settings_copy(settings);
  lam_settings_keep_out(own, settings->changer_keep_outs);
  return lam_bed_shape_new(own);
}

/* Where the corner of a tower of @size may be. Start scripts purge along the bed's very edge. */
static LamBox2 range_for(const LamSettings *settings, LamVec2 size) {
  LamBox2 range =
      lam_box2_grow(lam_machine_bed(settings), -LAM_TOWER_BRIM - MAX(settings->bed_margin, 3));
  range.max = lam_vec2_sub(range.max, size);
  return range;
}

/* That of the lowest box which meets what stands while the nozzle is within @printing. */
static gint32 lead_between(const LamHeadModel *head, const LamReach *printing,
                           const LamReach *standing_opposite) {
  for (const LamHeadBox *box = head->boxes; box < head->boxes + head->count; box++) {
    LamReach swept = lam_reach_sum(&box->reach, printing);
    if (lam_reach_meets(&swept, standing_opposite))
      return box->lead;
  }
  return LAM_UNLIMITED;
}

typedef struct {
  LamReach reach, opposite;
  LamVec2 position;
  gint32 top;
} Standing;

/* Less is better, and infinity is a place that is taken. Hollow layers and short bands cost most;
 * then comes a tower that would be in the way of low layers, and last the travel to it. */
static double judge_place(LamBox2 box, const Standing *parts, guint count, const LamHeadModel *head,
                          LamTowerLeads *each) {
  enum { USUAL_HEIGHT = 10000, CLOSE = 1000 };
  LamReach reach = lam_reach_of_box(lam_box2_grow(box, LAM_TOWER_BRIM));
  LamReach opposite = lam_reach_opposite(&reach);
  for (guint i = 0; i < count; i++)
    if (lam_reach_meets(&reach, &parts[i].opposite))
      return INFINITY;

  gint32 hollow = 0, least = USUAL_HEIGHT, band = 2 * USUAL_HEIGHT;
  double distance = 0;
  for (guint i = 0; i < count; i++) {
    each[i] = (LamTowerLeads){.part = lead_between(head, &reach, &parts[i].opposite),
                              .tower = lead_between(head, &parts[i].reach, &opposite)};
    hollow = MAX(hollow, parts[i].top - each[i].part);
    least = MIN(least, each[i].tower);
    if (parts[i].top > each[i].part)
      band = MIN(band, each[i].part + MIN(each[i].tower, USUAL_HEIGHT));
    distance += lam_vec2_distance(lam_box2_centre(box), parts[i].position) / count;
  }
  return hollow - 2.0 * band - 0.5 * least + distance + (band < CLOSE ? 1e6 : 0);
}

gboolean lam_tower_place(LamPurgeTower *tower, const LamLeads *leads, const LamHeadModel *head,
                         const LamSettings *settings, LamTowerLeads *each) {
  guint count = lam_leads_count(leads);
  g_autofree Standing *parts = g_new(Standing, count);
  for (guint i = 0; i < count; i++) {
    const LamSite *site = &lam_leads_sites(leads)[i];
    parts[i] = (Standing){.reach = lam_site_reach(site),
                          .position = site->position,
                          .top = lam_sliced_part_top(site->shape->part)};
    parts[i].opposite = lam_reach_opposite(&parts[i].reach);
  }

  g_autoptr(LamBedShape) bed = bed_for_tower(settings);
  LamBox2 own = {.max = lam_box2_size(tower->box)}, range = range_for(settings, own.max);
  LamVec2 span = lam_vec2_sub(range.max, range.min);
  double grid = MAX(GRID, MAX(span.x, span.y) / 40), best = INFINITY;
  const int grids[][2] = {{(int)MAX(ceil(span.x / grid), 1), (int)MAX(ceil(span.y / grid), 1)},
                          {STEPS, STEPS}};
  for (guint i = 0; i < G_N_ELEMENTS(grids) && isinf(best) && span.x >= 0 && span.y >= 0; i++) {
    for (int row = 0, columns = grids[i][0], rows = grids[i][1]; row <= rows; row++) {
      for (int column = 0; column <= columns; column++) {
        LamBox2 box = moved(own, (LamVec2){range.min.x + span.x * column / columns,
                                           range.min.y + span.y * row / rows});
        double cost = judge_place(box, parts, count, head, each);
        if (cost < best && bed_holds(bed, lam_box2_grow(box, LAM_TOWER_BRIM))) {
          best = cost;
          tower->box = box;
        }
      }
    }
  }
  return isfinite(best) && isfinite(judge_place(tower->box, parts, count, head, each));
}

static void add_keep_outs(const LamHeadModel *head, const LamReach *place, gint32 height,
                          GArray *keep_outs) {
  /* So that a part which touches a keep-out is still clear. In mm. */
  static const double SLACK = 0.2;
  for (guint b = 0; b < head->count && (b == 0 || head->boxes[b].lead < height); b++) {
    LamReach swept = lam_reach_sum(&head->boxes[b].reach, place);
    swept = lam_reach_grown(&swept, SLACK);
    g_array_append_val(keep_outs, swept);
  }
}

void lam_changer_keep_outs(const LamHeadModel *head, const LamSettings *settings, gint32 height,
                           GArray *keep_outs) {
  g_autoptr(GPtrArray) zones = lam_zones_parse(settings->changer_keep_outs);
  for (guint i = 0; zones && i < zones->len; i++) {
    const LamHull *zone = zones->pdata[i];
    LamReach place = lam_reach_of_points(zone->points, zone->count);
    add_keep_outs(head, &place, height, keep_outs);
  }
}

static double area_on_bed(const GArray *keep_outs, LamBox2 bed) {
  double area = 0;
  for (guint i = 0; i < keep_outs->len; i++) {
    LamBox2 box = lam_reach_bounds(&g_array_index(keep_outs, LamReach, i));
    area += MAX(MIN(box.max.x, bed.max.x) - MAX(box.min.x, bed.min.x), 0) *
            MAX(MIN(box.max.y, bed.max.y) - MAX(box.min.y, bed.min.y), 0);
  }
  return area;
}

void lam_tower_keep_outs(const LamHeadModel *head, const LamSettings *settings, double depth,
                         gint32 height, GArray *keep_outs) {
  g_autoptr(LamBedShape) bed = bed_for_tower(settings);
  g_autoptr(GArray) best = NULL;
  LamBox2 own = {.max = {settings->tower_width, depth}}, range = range_for(settings, own.max);
  LamVec2 span = lam_vec2_sub(range.max, range.min);
  for (int row = STEPS; row >= 0; row--) {
    for (int column = STEPS; column >= 0; column--) {
      LamVec2 corner = {range.min.x + span.x * column / STEPS, range.min.y + span.y * row / STEPS};
      LamBox2 box = lam_box2_grow(moved(own, corner), LAM_TOWER_BRIM);
      LamReach place = lam_reach_of_box(box);
      g_autoptr(GArray) trial = g_array_new(FALSE, FALSE, sizeof(LamReach));
      add_keep_outs(head, &place, height, trial);
      if (bed_holds(bed, box) &&
          (!best || area_on_bed(trial, bed->box) < area_on_bed(best, bed->box) - 1e-6)) {
        g_clear_pointer(&best, g_array_unref);
        best = g_steal_pointer(&trial);
      }
    }
  }
  if (best)
    g_array_append_vals(keep_outs, best->data, best->len);
}
