#include "slice/lam-skin-lines.h"

#include "geometry/lam-region.h"
#include "slice/lam-infill.h"
#include "slice/lam-walls.h"
#include "slice/lam-zigzag.h"

/* A skin would have a pinhole in each nook. Half a bead fills it: along a flat nook
 * that is all the room there is, and into a tip the line goes out and back. */
static void fill_nooks(GPtrArray *strokes, const LamPaths *nooks, double width, double shortest) {
  g_autoptr(LamPaths) lines = lam_paths_simplify(nooks, FALSE, width / 20);
  for (guint i = 0; i < lines->count; i++)
    if (lam_path_length(lam_paths_get(lines, i), FALSE) >= shortest)
      lam_strokes_add_path(strokes, lam_paths_get(lines, i), FALSE,
                           lam_bead(width / 2, LAM_FEATURE_GAP_FILL));
}

/* Each line of a surface is laid after the one beside it, which gives all of it one sheen. */
static void add_sweeps(GPtrArray *strokes, GArray *rules, const LamPaths *lines,
                       const GArray *order, LamBead bead) {
  guint first = strokes->len;
  for (guint i = 0; i < lines->count; i++)
    lam_strokes_add_path(strokes, lam_paths_get(lines, i), FALSE, bead)->one_way = TRUE;
  for (guint i = 0; i < order->len; i++) {
    LamRouteRule rule = g_array_index(order, LamRouteRule, i);
    g_array_append_vals(rules, &(LamRouteRule){first + rule.before, first + rule.after}, 1);
  }
}

/* The links run over the ends of the lines, so they need less plastic. A greater step of width
 * would not be followed. */
static void thin_links(LamStroke *stroke, double degrees) {
  enum { MOST_STEP = 90 }; /* µm */
  LamVec2 direction = lam_direction(degrees);
  for (guint i = 0; i + 1 < stroke->count; i++) {
    LamVec2 way = lam_vec2_sub(lam_stroke_point(stroke, i + 1), lam_stroke_point(stroke, i));
    if (fabs(lam_vec2_cross(direction, way)) > 1e-3)
      stroke->beads[i].width =
          (guint16)MAX(stroke->beads[i].width * 4 / 5, stroke->beads[i].width - MOST_STEP);
  }
}

/* Where a small patch is mostly edge, the overlap would heap up. The strokes from @first on give
 * way, so that they cover no more than a little over its @area. */
static void limit_plastic(GPtrArray *strokes, guint first, double area) {
  static const double SURPLUS = 1.04, LEAST = 0.94;
  double covered = 0;
  for (guint i = first; i < strokes->len; i++) {
    const LamStroke *stroke = strokes->pdata[i];
    for (guint k = 0; k + 1 < stroke->count; k++)
      covered += 1e-3 * stroke->beads[k].width *
                 lam_point_distance_mm(stroke->points[k], stroke->points[k + 1]);
  }
  for (guint i = first; covered > SURPLUS * area && i < strokes->len; i++) {
    const LamStroke *stroke = strokes->pdata[i];
    for (guint k = 0; k < stroke->count; k++)
      stroke->beads[k].width =
          (guint16)lround(stroke->beads[k].width * MAX(SURPLUS * area / covered, LEAST));
  }
}

/* The lines stop half a bead inside the connected @patch, and their links fill that strip, so that
 * a solid fill holds the patch's volume. Skins press farther, which closes the pores between the
 * links; layer upon solid layer has no room for that. */
static void add_zigzag(LamIsland *island, const LamPaths *patch, double degrees, LamFeature feature,
                       gboolean hangs, const LamLayerStyle *style) {
  static const double OVERLAP = 0.4;
  gboolean is_packed = feature == LAM_FEATURE_SOLID && style->settings->infill_density >= 100;
  gboolean shows = feature == LAM_FEATURE_TOP || style->number == 0;
  /* A wider line would only sag more. */
  double width = MIN(lam_layer_style_for(style, feature).width, hangs ? style->width : INFINITY);
  g_autoptr(LamPaths) centres =
      lam_region_offset(patch, ((is_packed ? 0 : OVERLAP) - 0.5) * width, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) nooks = lam_paths_new();
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(LamRouteRule));
  LamZigzag zigzag = {.degrees = degrees,
                      .spacing = width,
                      .nooks = shows || (!is_packed && !hangs) ? nooks : NULL,
                      .order = feature == LAM_FEATURE_TOP ? order : NULL};
  g_autoptr(LamPaths) lines = lam_zigzag_fitted(centres, &zigzag);
  guint first = island->fills->len;
  if (zigzag.order)
    add_sweeps(island->fills, island->fill_rules, lines, order, lam_bead(zigzag.spacing, feature));
  else
    lam_strokes_add_paths(island->fills, lines, FALSE, lam_bead(zigzag.spacing, feature));
  for (guint i = first; !is_packed && i < island->fills->len; i++)
    thin_links(island->fills->pdata[i], degrees);
  limit_plastic(island->fills, first, lam_paths_area(patch));
  for (guint i = first; hangs && i < island->fills->len; i++)
    ((LamStroke *)island->fills->pdata[i])->height =
        style->height * style->settings->bridge_flow / 100;
  /* Nooks are filled with the walls, so that no travel to them marks the surface. */
  fill_nooks(island->walls, nooks, width, shows ? width : 2 * width);
}

void lam_skin_add_lines(LamIsland *island, const LamPaths *region, double degrees,
                        LamFeature feature, const LamLayerStyle *style) {
  g_autoptr(GPtrArray) patches = lam_region_islands(region);
  for (guint i = 0; i < patches->len; i++)
    add_zigzag(island, patches->pdata[i], degrees, feature, FALSE, style);
}

double lam_mean_width(const LamPaths *patch) {
  double perimeter = 0;
  for (guint i = 0; i < patch->count; i++)
    perimeter += lam_path_length(lam_paths_get(patch, i), TRUE);
  return 2 * lam_paths_area(patch) / perimeter;
}

void lam_skin_add_bridge(LamIsland *island, const LamPaths *region, double degrees,
                         const LamLayerStyle *style) {
  g_autoptr(GPtrArray) patches = lam_region_islands(region);
  for (guint i = 0; i < patches->len; i++)
    add_zigzag(island, patches->pdata[i], degrees, LAM_FEATURE_BRIDGE, TRUE, style);
}

/* Straight lines would shake the machine in a narrow strip, and leave pinholes where they run
 * along it, so such a strip is filled with loops that fit it exactly. */
void lam_skin_add_patch(LamIsland *island, const LamPaths *patch, LamFeature feature,
                        const LamSurroundings *around) {
  const LamLayerStyle *style = around->style;
  double across = lam_mean_width(patch), degrees = lam_skin_degrees(style);
  /* A surface that shows keeps to straight lines for as long as they will do. */
  gboolean shows = feature == LAM_FEATURE_TOP || style->number == 0;
  if (across < (shows ? 3 : 4.5) * style->width &&
      lam_paths_area(patch) > (shows ? 8 : 3) * across * across) {
    LamWalls loops = {.count = shows ? 2 : 3,
                      .outer = feature,
                      .inner = feature,
                      .gaps = feature,
                      .loops = island->fills,
                      .fills = island->fills,
                      .cover = around->below ? around->above : NULL,
                      .shortest_hidden = 2 * style->width};
    g_autoptr(LamPaths) middle = lam_walls_add(&loops, patch, style, around->job);
    lam_skin_add_lines(island, middle, degrees, feature, style);
  } else {
    add_zigzag(island, patch, degrees, feature, FALSE, style);
  }
  if (feature == LAM_FEATURE_TOP)
    lam_paths_add_all(around->exposed, patch);
}

void lam_skin_iron(LamIsland *island, const LamPaths *area, const LamSurroundings *around) {
  const LamLayerStyle *style = around->style;
  const LamSettings *settings = style->settings;
  /* The steps of a slope are too narrow to gain by it. */
  double narrowest = 4 * style->width;
  g_autoptr(LamPaths) bare = lam_region_subtract(area, around->above);
  g_autoptr(LamPaths) centres =
      lam_region_open(bare, narrowest / 2, (narrowest - settings->nozzle_diameter) / 2);
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(LamRouteRule));
  LamZigzag zigzag = {.degrees = lam_skin_degrees(style) + 45,
                      .spacing = settings->ironing_spacing,
                      .order = order};
  g_autoptr(LamPaths) lines = lam_zigzag_fitted(centres, &zigzag);
  guint first = island->ironing->len;
  add_sweeps(island->ironing, island->ironing_rules, lines, order,
             lam_bead(zigzag.spacing, LAM_FEATURE_IRONING));
  for (guint i = first; i < island->ironing->len; i++)
    ((LamStroke *)island->ironing->pdata[i])->height = style->height * settings->ironing_flow / 100;
}
