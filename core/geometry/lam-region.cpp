// The adapter to Clipper, and the project's only C++.
#include <glib.h>
#include <math.h>
#include <polyclipping/clipper.hpp>

extern "C" {
#include "geometry/lam-loop-groups.h"
#include "geometry/lam-mitre.h"
#include "geometry/lam-overlay.h"
#include "geometry/lam-region.h"
}

namespace {

namespace clip = ClipperLib;

constexpr double MITRE_LIMIT = 2;
constexpr double ARC_TOLERANCE = 0.005 * LAM_UNITS_PER_MM;

clip::Paths to_clipper(const LamPaths *paths) {
  clip::Paths result;
  result.reserve(paths->count);
  for (guint i = 0; i < paths->count; i++) {
    const LamPath path = lam_paths_get(paths, i);
    clip::Path &points = result.emplace_back();
    points.reserve(path.count);
    for (guint k = 0; k < path.count; k++)
      points.emplace_back(path.points[k].x, path.points[k].y);
  }
  return result;
}

void append(LamPaths *paths, const clip::Path &path) {
  for (const clip::IntPoint &point : path)
    lam_paths_push(paths, LamPoint{point.X, point.Y});
  lam_paths_end(paths, 2);
}

LamPaths *from_clipper(const clip::Paths &paths) {
  LamPaths *result = lam_paths_new();
  for (const clip::Path &path : paths)
    append(result, path);
  return result;
}

// The first @n_first of @loops are the subject, and the rest the clip.
LamPaths *sweep(const LamPaths *loops, guint n_first, clip::ClipType type,
                clip::PolyFillType rule) {
  clip::Clipper clipper;
  const clip::Paths paths = to_clipper(loops);
  for (guint i = 0; i < loops->count; i++)
    clipper.AddPath(paths[i], i < n_first ? clip::ptSubject : clip::ptClip, true);
  clip::Paths result;
  clipper.Execute(type, result, rule, rule);
  return from_clipper(result);
}

LamPaths *sweep(const LamPaths *loops, guint n_first, LamOverlayRule rule) {
  return sweep(loops, n_first,
               rule == LAM_OVERLAY_BOTH         ? clip::ctIntersection
               : rule == LAM_OVERLAY_FIRST_ONLY ? clip::ctDifference
                                                : clip::ctUnion,
               rule == LAM_OVERLAY_POSITIVE ? clip::pftPositive : clip::pftNonZero);
}

// One place where loops touch need not send a whole layer through the sweep.
LamPaths *overlay_in_groups(const LamPaths *loops, guint n_first, LamOverlayRule rule) {
  g_autoptr(GArray) groups = lam_loop_groups(loops, n_first);
  LamPaths *region = lam_paths_new();
  for (guint i = 0; i < groups->len; i++) {
    const LamLoopGroup group = g_array_index(groups, LamLoopGroup, i);
    g_autoptr(LamPaths) piece =
        groups->len > 1 ? lam_overlay(group.loops, group.n_first, rule) : nullptr;
    if (!piece)
      piece = sweep(group.loops, group.n_first, rule);
    lam_paths_add_all(region, piece);
  }
  return region;
}

LamPaths *overlay(const LamPaths *loops, guint n_first, LamOverlayRule rule) {
  if (LamPaths *region = lam_overlay(loops, n_first, rule))
    return region;
  return loops->count > 2 ? overlay_in_groups(loops, n_first, rule) : sweep(loops, n_first, rule);
}

LamPaths *combine(const LamPaths *a, const LamPaths *b, LamOverlayRule rule) {
  g_autoptr(LamPaths) loops = lam_paths_copy(a);
  // One island is often cut by a whole layer, most of which is far away.
  const LamBox2 window = lam_paths_bounds(a);
  for (guint i = 0; i < b->count; i++) {
    const LamPath loop = lam_paths_get(b, i);
    if (rule == LAM_OVERLAY_EITHER || lam_box2_overlaps(window, lam_path_bounds(loop)))
      lam_paths_add(loops, loop);
  }
  return overlay(loops, a->count, rule);
}

LamPaths *offset(const LamPaths *paths, double distance, clip::JoinType join, clip::EndType end) {
  clip::ClipperOffset offsetter(MITRE_LIMIT, ARC_TOLERANCE);
  offsetter.AddPaths(to_clipper(paths), join, end);
  clip::Paths result;
  offsetter.Execute(result, distance * LAM_UNITS_PER_MM);
  return from_clipper(result);
}

void add_children(LamPaths *loops, GArray *parents, const clip::PolyNode &node, int parent) {
  for (const clip::PolyNode *child : node.Childs) {
    append(loops, child->Contour);
    g_array_append_val(parents, parent);
    add_children(loops, parents, *child, static_cast<int>(loops->count) - 1);
  }
}

} // namespace

LamPaths *lam_region_from_loops(const LamPaths *loops, LamFillRule rule) {
  return rule == LAM_FILL_EVEN_ODD ? sweep(loops, loops->count, clip::ctUnion, clip::pftEvenOdd)
                                   : overlay(loops, loops->count, LAM_OVERLAY_EITHER);
}

LamPaths *lam_region_union(const LamPaths *a, const LamPaths *b) {
  if (a->count == 0 || b->count == 0)
    return lam_paths_copy(a->count ? a : b);
  return combine(a, b, LAM_OVERLAY_EITHER);
}

LamPaths *lam_region_intersect(const LamPaths *a, const LamPaths *b) {
  if (a->count == 0 || b->count == 0)
    return lam_paths_new();
  return combine(a, b, LAM_OVERLAY_BOTH);
}

LamPaths *lam_region_subtract(const LamPaths *a, const LamPaths *b) {
  if (a->count == 0 || b->count == 0)
    return lam_paths_copy(a);
  return combine(a, b, LAM_OVERLAY_FIRST_ONLY);
}

LamPaths *lam_region_offset(const LamPaths *region, double distance, LamJoin join) {
  if (region->count == 0 || distance == 0)
    return lam_paths_copy(region);
  if (join == LAM_JOIN_ROUND)
    return offset(region, distance, clip::jtRound, clip::etClosedPolygon);
  g_autoptr(LamPaths) loops =
      lam_mitre_loops(region, distance, join == LAM_JOIN_CHAMFER ? 0.6 : -0.5);
  return overlay(loops, loops->count, LAM_OVERLAY_POSITIVE);
}

LamPaths *lam_region_open(const LamPaths *region, double shrink, double grow) {
  g_autoptr(LamPaths) cores = lam_region_offset(region, -shrink, LAM_JOIN_MITRE);
  return lam_region_offset(cores, grow, LAM_JOIN_MITRE);
}

LamPaths *lam_region_around_lines(const LamPaths *lines, double radius) {
  return offset(lines, radius, clip::jtRound, clip::etOpenRound);
}

LamPaths *lam_region_clip_lines(const LamPaths *region, const LamPaths *lines, gboolean inside) {
  clip::Clipper clipper;
  clipper.AddPaths(to_clipper(lines), clip::ptSubject, false);
  clipper.AddPaths(to_clipper(region), clip::ptClip, true);
  clip::PolyTree tree;
  clipper.Execute(inside ? clip::ctIntersection : clip::ctDifference, tree, clip::pftNonZero,
                  clip::pftNonZero);
  clip::Paths result;
  clip::OpenPathsFromPolyTree(tree, result);
  return from_clipper(result);
}

LamContourTree *lam_contour_tree_new(const LamPaths *region) {
  clip::Clipper clipper;
  clipper.AddPaths(to_clipper(region), clip::ptSubject, true);
  clip::PolyTree nesting;
  clipper.Execute(clip::ctUnion, nesting, clip::pftNonZero, clip::pftNonZero);

  LamContourTree *tree = g_new(LamContourTree, 1);
  GArray *parents = g_array_new(FALSE, FALSE, sizeof(int));
  tree->loops = lam_paths_new();
  add_children(tree->loops, parents, nesting, -1);
  tree->parents = reinterpret_cast<int *>(g_array_free(parents, FALSE));
  return tree;
}
