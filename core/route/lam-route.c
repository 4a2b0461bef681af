#include "route/lam-route.h"

static double squared_distance_to_box(LamBox2 box, LamVec2 point) {
  LamVec2 away = {point.x - CLAMP(point.x, box.min.x, box.max.x),
                  point.y - CLAMP(point.y, box.min.y, box.max.y)};
  return lam_vec2_dot(away, away);
}

/* Nearest neighbour. */
void lam_route_paths(const LamPaths *paths, gboolean closed, LamPoint from, LamRouteStep *steps) {
  g_autofree LamBox2 *bounds = g_new(LamBox2, paths->count);
  for (guint i = 0; i < paths->count; i++) {
    steps[i] = (LamRouteStep){i, 0};
    bounds[i] = lam_path_bounds(lam_paths_get(paths, i));
  }

  LamVec2 at = lam_point_to_mm(from);
  for (guint done = 0; done < paths->count; done++) {
    double least = INFINITY;
    guint best = done;
    for (guint i = done; i < paths->count; i++) {
      if (squared_distance_to_box(bounds[steps[i].path], at) >= least)
        continue;
      LamPath path = lam_paths_get(paths, steps[i].path);
      for (guint k = 0; k < path.count; k += closed ? 1 : MAX(path.count - 1, 1)) {
        LamVec2 away = lam_vec2_sub(lam_point_to_mm(path.points[k]), at);
        if (lam_vec2_dot(away, away) < least) {
          least = lam_vec2_dot(away, away);
          best = i;
          steps[i].entry = k;
        }
      }
    }
    LamRouteStep step = steps[best];
    steps[best] = steps[done];
    steps[done] = step;
    LamPath path = lam_paths_get(paths, step.path);
    at = lam_point_to_mm(path.points[closed ? step.entry : path.count - 1 - step.entry]);
  }
}

static void reverse(guint *order, guint first, guint last) {
  for (; first < last; first++, last--) {
    guint swapped = order[first];
    order[first] = order[last];
    order[last] = swapped;
  }
}

/* Nearest neighbour, then a few passes of 2-opt. */
void lam_route_tour(const LamVec2 *points, guint count, guint *order) {
  enum { MAX_PASSES = 6 };
  for (guint i = 0; i < count; i++)
    order[i] = i;
  for (guint i = 1; i < count; i++) {
    guint best = i;
    for (guint k = i + 1; k < count; k++)
      if (lam_vec2_distance(points[order[i - 1]], points[order[k]]) <
          lam_vec2_distance(points[order[i - 1]], points[order[best]]))
        best = k;
    reverse(order, i, best);
  }

  gboolean improved = TRUE;
  for (int pass = 0; pass < MAX_PASSES && improved; pass++) {
    improved = FALSE;
    for (guint i = 1; i + 1 < count; i++) {
      for (guint k = i + 1; k < count; k++) {
        LamVec2 a = points[order[i - 1]], b = points[order[i]];
        LamVec2 c = points[order[k]], d = points[order[(k + 1) % count]];
        if (lam_vec2_distance(a, c) + lam_vec2_distance(b, d) <
            lam_vec2_distance(a, b) + lam_vec2_distance(c, d) - 1e-9) {
          reverse(order, i, k);
          improved = TRUE;
        }
      }
    }
  }
}
