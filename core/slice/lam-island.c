#include "slice/lam-island.h"

#include "geometry/lam-region.h"
#include "slice/lam-corners.h"
#include "slice/lam-infill.h"
#include "slice/lam-overhang.h"
#include "slice/lam-skin-lines.h"
#include "slice/lam-skin.h"
#include "slice/lam-walls.h"

static void free_island(gpointer data) {
  LamIsland *island = data;
  g_ptr_array_unref(island->walls);
  g_array_unref(island->rules);
  g_ptr_array_unref(island->fills);
  g_array_unref(island->fill_rules);
  g_ptr_array_unref(island->ironing);
  g_array_unref(island->ironing_rules);
  lam_paths_free(island->sparse);
  g_free(island);
}

GPtrArray *lam_islands_new(void) {
  return g_ptr_array_new_with_free_func(free_island);
}

LamIsland *lam_islands_add(GPtrArray *islands) {
  LamIsland *island = g_new(LamIsland, 1);
  *island = (LamIsland){.walls = lam_strokes_new(),
                        .rules = g_array_new(FALSE, FALSE, sizeof(LamRouteRule)),
                        .fills = lam_strokes_new(),
                        .fill_rules = g_array_new(FALSE, FALSE, sizeof(LamRouteRule)),
                        .ironing = lam_strokes_new(),
                        .ironing_rules = g_array_new(FALSE, FALSE, sizeof(LamRouteRule))};
  g_ptr_array_add(islands, island);
  return island;
}

/* Returns what is left inside. */
static LamPaths *add_walls(LamIsland *island, const LamPaths *area, guint count, LamFeature outer,
                           const LamSurroundings *around) {
  LamWalls walls = {.count = count,
                    .outer = outer,
                    .inner = LAM_FEATURE_INNER_WALL,
                    .gaps = LAM_FEATURE_GAP_FILL,
                    .loops = island->walls,
                    .fills = island->fills,
                    .rules = island->rules,
                    .cover = around->below ? around->above : NULL,
                    .shortest_hidden = around->style->settings->shortest_gap_fill,
                    .lost_mm = outer == LAM_FEATURE_OUTER_WALL ? around->lost_mm : NULL};
  guint first = island->walls->len;
  LamPaths *inside = lam_walls_add(&walls, area, around->style, around->job);
  for (guint i = first; i < island->walls->len; i++) {
    LamStroke *wall = island->walls->pdata[i];
    /* First, since marking cuts the long sides that a tip needs. */
    if (wall->follows_outline)
      lam_corners_sharpen(wall);
    if (around->below)
      lam_overhang_mark(wall, area, around->below_grid);
  }
  return inside;
}

static void fill(LamIsland *island, const LamPaths *inside, const LamPaths *area,
                 const LamSurroundings *around) {
  if (inside->count == 0)
    return;
  g_autoptr(LamPaths) sparse = lam_skin_fill(island, inside, area, around);
  if (around->shares_infill)
    island->sparse = g_steal_pointer(&sparse);
  else
    lam_infill_add(island->fills, sparse, around->style, around->job);
}

static void iron(LamIsland *island, const LamPaths *area, const LamSurroundings *around) {
  if (around->style->settings->ironing && around->style->settings->top_layers > 0)
    lam_skin_iron(island, area, around);
}

static void mark_zone(const LamIsland *island, const LamPaths *region, guint number) {
  g_autoptr(LamEdgeGrid) grid = lam_edge_grid_new(region);
  const GPtrArray *const lists[] = {island->walls, island->fills, island->ironing};
  for (guint k = 0; k < G_N_ELEMENTS(lists); k++)
    for (guint i = 0; i < lists[k]->len; i++)
      lam_stroke_mark_zone(lists[k]->pdata[i], grid, (guint8)number);
}

/* The island has the walls of the zone with the fewest. Any other has the rest of its own as loops
 * around its share of the inside. */
static void plan_zones(LamIsland *island, const LamPaths *area, const LamSurroundings *zones,
                       guint count) {
  static const double SPECK = 0.01; /* mm² */
  g_autoptr(GPtrArray) shares = lam_paths_array_new();
  const LamSurroundings *fewest = NULL;
  for (guint i = 0; i < count; i++) {
    g_ptr_array_add(shares, lam_region_intersect(area, zones[i].zone));
    if (lam_paths_area(shares->pdata[i]) > SPECK &&
        (!fewest || zones[i].style->settings->wall_count < fewest->style->settings->wall_count))
      fewest = &zones[i];
  }
  fewest = fewest ? fewest : zones;
  int n_walls = fewest->style->settings->wall_count;
  g_autoptr(LamPaths) inside = add_walls(island, area, n_walls, LAM_FEATURE_OUTER_WALL, fewest);
  for (guint i = 0; i < count; i++) {
    int more = zones[i].style->settings->wall_count - n_walls;
    g_autoptr(LamPaths) own = lam_region_intersect(inside, zones[i].zone);
    g_autoptr(LamPaths) within =
        more > 0 && own->count > 0 ? add_walls(island, own, more, LAM_FEATURE_INNER_WALL, &zones[i])
                                   : NULL;
    fill(island, within ? within : own, area, &zones[i]);
    iron(island, shares->pdata[i], &zones[i]);
  }
  for (guint i = 0; i < count; i++)
    if (((const LamPaths *)shares->pdata[i])->count > 0)
      mark_zone(island, zones[i].zone, i + 1);
}

void lam_island_plan(LamIsland *island, const LamPaths *area, const LamSurroundings *zones,
                     guint count) {
  if (zones->zone) {
    plan_zones(island, area, zones, count);
  } else {
    g_autoptr(LamPaths) inside =
        add_walls(island, area, zones->style->settings->wall_count, LAM_FEATURE_OUTER_WALL, zones);
    fill(island, inside, area, zones);
    iron(island, area, zones);
  }
  /* A whole pin counts for at least this much, in mm. */
  if (island->walls->len == 0)
    *zones->lost_mm += 1;
}
