#include "slice/lam-island.h"

#include "geometry/lam-region.h"
#include "slice/lam-zigzag.h"

/* For what lies behind the walls, in mm. */
#define FILL_TOLERANCE 0.025

static void clear_batch(gpointer batch) {
  lam_paths_free(((LamBatch *)batch)->paths);
}

/* Takes @paths. */
static void add_batch(LamIsland *island, guint position, LamPaths *paths, LamFeature feature,
                      gboolean closed) {
  LamBatch batch = {paths, feature, closed};
  if (paths->count > 0)
    g_array_insert_val(island->batches, position, batch);
  else
    lam_paths_free(paths);
}

/* Returns the region inside the walls. */
static LamPaths *add_walls(LamIsland *island, const LamPaths *area, const LamLayerStyle *style) {
  for (int i = 0; i < style->settings->wall_count; i++) {
    LamPaths *wall = lam_region_offset(area, -(i + 0.5) * style->width, LAM_JOIN_MITRE);
    gboolean exhausted = wall->count == 0;
    add_batch(island, 0, wall, i == 0 ? LAM_FEATURE_OUTER_WALL : LAM_FEATURE_INNER_WALL, TRUE);
    if (exhausted)
      return lam_paths_new();
  }
  g_autoptr(LamPaths) coarse = lam_paths_simplify(area, TRUE, FILL_TOLERANCE);
  return lam_region_offset(coarse, -style->settings->wall_count * style->width, LAM_JOIN_MITRE);
}

/* The lines stop half a bead inside @region, and their links fill that strip, so that a solid
 * fill holds the region's volume. */
static LamPaths *fill(const LamPaths *region, const LamLayerStyle *style, double density) {
  g_autoptr(LamPaths) centres = lam_region_offset(region, -style->width / 2, LAM_JOIN_MITRE);
  return lam_zigzag(centres, style->settings->infill_angle + (style->number % 2) * 90,
                    style->width / density);
}

static void add_solid(LamIsland *island, const LamPaths *solid, const LamPaths *above,
                      const LamLayerStyle *style) {
  g_autoptr(GPtrArray) patches = lam_region_islands(solid);
  LamPaths *hidden = lam_paths_new(), *shown = lam_paths_new();
  for (guint i = 0; i < patches->len; i++) {
    g_autoptr(LamPaths) lines = fill(patches->pdata[i], style, 1);
    if (lines->count == 0)
      continue;
    g_autoptr(LamPaths) bare = above ? lam_region_subtract(patches->pdata[i], above) : NULL;
    lam_paths_add_all(!bare || lam_paths_area(bare) > style->width * style->width ? shown : hidden,
                      lines);
  }
  add_batch(island, island->batches->len, hidden, LAM_FEATURE_SOLID, FALSE);
  add_batch(island, island->batches->len, shown, LAM_FEATURE_TOP, FALSE);
}

/* A strip of skin narrower than a bead would get no line, so each is widened into the interior.
 * Slivers, which lie against the wall anyway, are dropped. */
static LamPaths *find_skin(const LamPaths *inside, const LamPaths *interior, double width) {
  g_autoptr(LamPaths) exposed = lam_region_subtract(inside, interior);
  g_autoptr(LamPaths) cores = lam_region_offset(exposed, -width / 4, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) widened = lam_region_offset(cores, 2 * width, LAM_JOIN_MITRE);
  return lam_region_intersect(widened, inside);
}

LamIsland *lam_island_new(const LamPaths *area, const LamPaths *interior, const LamPaths *above,
                          const LamLayerStyle *style) {
  LamIsland *island = g_new(LamIsland, 1);
  island->batches = g_array_new(FALSE, FALSE, sizeof(LamBatch));
  g_array_set_clear_func(island->batches, clear_batch);

  g_autoptr(LamPaths) inside = add_walls(island, area, style);
  double density = style->settings->infill_density / 100;
  if (density >= 1 || interior->count == 0) {
    add_solid(island, inside, above, style);
    return island;
  }

  g_autoptr(LamPaths) skin = find_skin(inside, interior, style->width);
  g_autoptr(LamPaths) sparse = lam_region_subtract(inside, skin);
  if (density > 0)
    add_batch(island, island->batches->len, fill(sparse, style, density), LAM_FEATURE_INFILL,
              FALSE);
  add_solid(island, skin, above, style);
  return island;
}

void lam_island_free(LamIsland *island) {
  g_array_unref(island->batches);
  g_free(island);
}
