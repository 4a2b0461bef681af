#include "route/lam-doors.h"

#include "route/lam-stops.h"

struct LamDoors {
  guint *firsts; /* for each stop and one more, the index of its first door */
  LamRouteStep *steps;
  LamPointTree *tree;
};

LamDoors *lam_doors_new(const LamRouteProblem *problem, gboolean every_entry) {
  LamDoors *doors = g_new(LamDoors, 1);
  doors->firsts = g_new0(guint, problem->n_stops + 1);
  for (guint i = 0; i < problem->n_stops; i++)
    doors->firsts[i + 1] =
        doors->firsts[i] + (every_entry ? lam_stop_count_entries(&problem->stops[i])
                                        : lam_stop_count_samples(&problem->stops[i]));

  guint count = doors->firsts[problem->n_stops];
  doors->steps = g_new(LamRouteStep, count);
  g_autofree LamVec2 *points = g_new(LamVec2, count);
  for (guint i = 0, door = 0; i < problem->n_stops; i++) {
    for (guint nth = 0; door < doors->firsts[i + 1]; nth++, door++) {
      doors->steps[door] =
          (LamRouteStep){i, every_entry ? lam_stop_entry(&problem->stops[i], nth)
                                        : lam_stop_sample(&problem->stops[i], nth)};
      points[door] = lam_step_entry(problem, doors->steps[door]).point;
    }
  }
  doors->tree = lam_point_tree_new(points, count, problem->cost.metric);
  return doors;
}

void lam_doors_free(LamDoors *doors) {
  lam_point_tree_free(doors->tree);
  g_free(doors->steps);
  g_free(doors->firsts);
  g_free(doors);
}

void lam_doors_set_visible(LamDoors *doors, guint stop, gboolean visible) {
  for (guint door = doors->firsts[stop]; door < doors->firsts[stop + 1]; door++)
    lam_point_tree_set_visible(doors->tree, door, visible);
}

guint lam_doors_nearest(const LamDoors *doors, LamVec2 point, guint wanted, LamRouteStep *found) {
  guint indices[LAM_POINT_TREE_MAX_FOUND];
  guint count = lam_point_tree_nearest(doors->tree, point, LAM_QUADRANT_ALL, wanted, indices);
  for (guint i = 0; i < count; i++)
    found[i] = doors->steps[indices[i]];
  return count;
}
