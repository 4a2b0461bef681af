#include "geometry/lam-paths.h"

#include <string.h>

LamPaths *lam_paths_new(void) {
  return g_new0(LamPaths, 1);
}

LamPaths *lam_paths_copy(const LamPaths *paths) {
  LamPaths *copy = lam_paths_new();
  lam_paths_add_all(copy, paths);
  return copy;
}

void lam_paths_free(LamPaths *paths) {
  if (!paths)
    return;
  g_free(paths->points);
  g_free(paths->ends);
  g_free(paths);
}

GPtrArray *lam_paths_array_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)lam_paths_free);
}

static void reserve_points(LamPaths *paths, guint more) {
  if (paths->n_points + more <= paths->point_room)
    return;
  paths->point_room = MAX(paths->n_points + more, MAX(paths->point_room * 2, 32));
  paths->points = g_renew(LamPoint, paths->points, paths->point_room);
}

static guint open_path_start(const LamPaths *paths) {
  return paths->count ? paths->ends[paths->count - 1] : 0;
}

void lam_paths_push(LamPaths *paths, LamPoint point) {
  if (paths->n_points > open_path_start(paths) &&
      lam_point_equal(paths->points[paths->n_points - 1], point))
    return;
  reserve_points(paths, 1);
  paths->points[paths->n_points++] = point;
}

void lam_paths_end(LamPaths *paths, guint min_points) {
  if (paths->n_points - open_path_start(paths) < MAX(min_points, 1)) {
    paths->n_points = open_path_start(paths);
    return;
  }
  if (paths->count == paths->path_room) {
    paths->path_room = MAX(paths->path_room * 2, 4);
    paths->ends = g_renew(guint, paths->ends, paths->path_room);
  }
  paths->ends[paths->count++] = paths->n_points;
}

void lam_paths_add(LamPaths *paths, LamPath path) {
  if (path.count == 0)
    return;
  reserve_points(paths, path.count);
  memcpy(paths->points + paths->n_points, path.points, path.count * sizeof(LamPoint));
  paths->n_points += path.count;
  lam_paths_end(paths, 1);
}

void lam_paths_add_all(LamPaths *paths, const LamPaths *more) {
  reserve_points(paths, more->n_points);
  for (guint i = 0; i < more->count; i++)
    lam_paths_add(paths, lam_paths_get(more, i));
}

void lam_paths_add_box(LamPaths *paths, LamBox2 box) {
  LamPoint low = lam_point_from_mm(box.min), high = lam_point_from_mm(box.max);
  const LamPoint corners[] = {low, {high.x, low.y}, high, {low.x, high.y}};
  lam_paths_add(paths, (LamPath){corners, 4});
}

LamPaths *lam_paths_placed(const LamPaths *paths, LamPlacement placement) {
  LamPaths *placed = lam_paths_copy(paths);
  LamVec2 turn = lam_direction(placement.degrees);
  for (guint i = 0; i < placed->n_points; i++)
    placed->points[i] =
        lam_point_from_mm(lam_place(placement, turn, lam_point_to_mm(placed->points[i])));
  return placed;
}

/* The point strictly between @first and @last that lies farthest from their chord, or 0 if none
 * is beyond @tolerance. @last may be path.count, which stands for the first point of a loop. */
static guint farthest_from_chord(LamPath path, guint first, guint last, double tolerance) {
  LamVec2 a = lam_point_to_mm(path.points[first]);
  LamVec2 b = lam_point_to_mm(path.points[last < path.count ? last : 0]);
  LamVec2 chord = lam_vec2_sub(b, a);
  double squared = lam_vec2_dot(chord, chord), inverse = squared > 0 ? 1 / squared : 0;
  double worst = tolerance * tolerance;
  guint farthest = 0;
  for (guint i = first + 1; i < last; i++) {
    LamVec2 arm = lam_vec2_sub(lam_point_to_mm(path.points[i]), a);
    double along = lam_vec2_dot(arm, chord) * inverse;
    along = MAX(along, 0);
    LamVec2 away = lam_vec2_step(arm, chord, -MIN(along, 1));
    double distance = lam_vec2_dot(away, away);
    farthest = distance > worst ? i : farthest;
    worst = MAX(distance, worst);
  }
  return farthest;
}

/* Douglas-Peucker. @pending is a stack of the ends of the spans still to be examined. */
static void simplify_path(LamPaths *out, LamPath path, gboolean closed, double tolerance,
                          guint *pending) {
  guint first = 0, depth = 0;
  pending[depth++] = closed ? path.count : path.count - 1;
  while (depth > 0) {
    guint split = farthest_from_chord(path, first, pending[depth - 1], tolerance);
    if (split) {
      pending[depth++] = split;
    } else {
      lam_paths_push(out, path.points[first]);
      first = pending[--depth];
    }
  }
  if (!closed)
    lam_paths_push(out, path.points[first]);
  lam_paths_end(out, closed ? 3 : 2);
}

LamPaths *lam_paths_simplify(const LamPaths *paths, gboolean closed, double tolerance) {
  LamPaths *simple = lam_paths_new();
  reserve_points(simple, MIN(paths->n_points, 256));
  g_autofree guint *pending = g_new(guint, paths->n_points + 1);
  for (guint i = 0; i < paths->count; i++)
    simplify_path(simple, lam_paths_get(paths, i), closed, tolerance, pending);
  return simple;
}

double lam_path_length(LamPath path, gboolean closed) {
  double length = 0;
  for (guint i = 1; i < path.count; i++)
    length += lam_point_distance_mm(path.points[i - 1], path.points[i]);
  if (closed && path.count > 1)
    length += lam_point_distance_mm(path.points[path.count - 1], path.points[0]);
  return length;
}

double lam_path_area(LamPath loop) {
  double twice = 0;
  for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++)
    twice += (double)(loop.points[before].x + loop.points[i].x) *
             (double)(loop.points[i].y - loop.points[before].y);
  return twice / (2 * LAM_UNITS_PER_MM * LAM_UNITS_PER_MM);
}

double lam_paths_area(const LamPaths *region) {
  double area = 0;
  for (guint i = 0; i < region->count; i++)
    area += lam_path_area(lam_paths_get(region, i));
  return area;
}

LamBox2 lam_path_bounds(LamPath path) {
  if (path.count == 0)
    return LAM_BOX2_EMPTY;
  LamPoint low = path.points[0], high = low;
  for (const LamPoint *at = path.points; at < path.points + path.count; at++) {
    low = (LamPoint){MIN(low.x, at->x), MIN(low.y, at->y)};
    high = (LamPoint){MAX(high.x, at->x), MAX(high.y, at->y)};
  }
  return (LamBox2){lam_point_to_mm(low), lam_point_to_mm(high)};
}

LamBox2 lam_paths_bounds(const LamPaths *paths) {
  return lam_path_bounds((LamPath){paths->points, paths->n_points});
}

gboolean lam_paths_contain(const LamPaths *region, LamPoint point) {
  gboolean inside = FALSE;
  for (guint k = 0; k < region->count; k++) {
    LamPath loop = lam_paths_get(region, k);
    for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++) {
      LamPoint a = loop.points[before], b = loop.points[i];
      if ((a.y > point.y) == (b.y > point.y))
        continue;
      double t = (double)(point.y - a.y) / (double)(b.y - a.y);
      if ((double)(point.x - a.x) < t * (double)(b.x - a.x))
        inside = !inside;
    }
  }
  return inside;
}
