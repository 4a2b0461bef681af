#include "slice/lam-first-layer.h"

#include "geometry/lam-edge-grid.h"
#include "geometry/lam-region.h"
#include "route/lam-route.h"

#define TOLERANCE 0.01

LamPaths *lam_first_layer_outline(const LamPaths *outline, const LamLayerStyle *style) {
  double inset = style->settings->elephant_foot, half = inset + style->width;
  if (inset == 0)
    return lam_paths_copy(outline);
  g_autoptr(LamPaths) shrunk = lam_region_offset(outline, -inset, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) thick = lam_region_open(outline, half, half + TOLERANCE);
  g_autoptr(LamPaths) thin = lam_region_subtract(outline, thick);
  /* Thin features reach back to where the rest now ends. */
  g_autoptr(LamPaths) reaching =
      lam_region_open(thin, style->width / 8, style->width / 8 + 2 * inset);
  g_autoptr(LamPaths) kept = lam_region_intersect(reaching, outline);
  return lam_region_union(shrunk, kept);
}

/* A brim inside a hole would be hard to remove, and holds nothing down. */
static LamPaths *without_holes(const LamPaths *region) {
  g_autoptr(LamPaths) outlines = lam_paths_new();
  for (guint i = 0; i < region->count; i++)
    if (lam_path_area(lam_paths_get(region, i)) > 0)
      lam_paths_add(outlines, lam_paths_get(region, i));
  return lam_region_from_loops(outlines, LAM_FILL_NONZERO);
}

LamPaths *lam_first_layer_add_rings(GPtrArray *strokes, GArray *rules, const LamPaths *footprint,
                                    double gap, guint count, const LamLayerStyle *style,
                                    const LamJob *job) {
  if (count == 0)
    return lam_paths_new();
  double width = style->width;
  g_autoptr(LamPaths) solid = without_holes(footprint);
  g_autoptr(LamEdgeGrid) outer = NULL;
  guint first_outer = 0;
  for (guint ring = count; ring-- > 0 && !lam_job_is_cancelled(job);) {
    /* Going out too far and back keeps a ring out of notches where it would overlap itself. */
    g_autoptr(LamPaths) beyond =
        lam_region_offset(solid, gap + (ring + 0.9) * width, LAM_JOIN_ROUND);
    g_autoptr(LamPaths) exact = lam_region_offset(beyond, -0.4 * width, LAM_JOIN_MITRE);
    g_autoptr(LamPaths) loops = lam_paths_simplify(exact, TRUE, TOLERANCE);
    guint first = strokes->len;
    for (guint i = 0; i < loops->count; i++) {
      LamPath loop = lam_paths_get(loops, i);
      const LamEdge *beside =
          outer ? lam_edge_grid_nearest(outer, lam_point_to_mm(loop.points[0]), 3 * width) : NULL;
      if (beside)
        g_array_append_vals(rules, &(LamRouteRule){first_outer + beside->loop, strokes->len}, 1);
      lam_strokes_add_path(strokes, loop, TRUE, lam_bead(width, LAM_FEATURE_BRIM));
    }
    lam_edge_grid_free(outer);
    outer = lam_edge_grid_new(loops);
    first_outer = first;
  }

  g_autoptr(LamPaths) beyond =
      lam_region_offset(solid, gap + (count + 0.5) * width, LAM_JOIN_ROUND);
  g_autoptr(LamPaths) outside =
      lam_region_offset(beyond, 2 * TOLERANCE - width / 2, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) inside = lam_region_offset(solid, gap - 2 * TOLERANCE, LAM_JOIN_ROUND);
  return lam_region_subtract(outside, inside);
}
