/* The production solver against brute force, and its promises on larger problems. */
#include "lam-test.h"
#include "machine/lam-motion.h"
#include "route/lam-route.h"

typedef struct {
  LamRouteProblem problem;
  LamRouteStop *stops;
  LamPoint *points;
  LamRouteRule *rules;
  LamRoutePlace start, end;
  LamRouteStep *steps;
} Case;

static void case_free(Case *c) {
  g_free(c->stops);
  g_free(c->points);
  g_free(c->rules);
  g_free(c->steps);
  g_free(c);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Case, case_free)

static LamPoint point_near(GRand *rand, LamVec2 centre, double reach) {
  double x = g_rand_double_range(rand, -reach, reach), y = g_rand_double_range(rand, -reach, reach);
  return lam_point_from_mm(lam_vec2_add(centre, (LamVec2){x, y}));
}

/* The bits of @seed choose the ends, the cost, the kinds of stop and whether there are rules. */
static Case *case_new(guint seed, guint count, guint max_points) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  Case *c = g_new0(Case, 1);
  c->stops = g_new0(LamRouteStop, count);
  c->points = g_new0(LamPoint, count * max_points);
  c->rules = g_new0(LamRouteRule, count);
  c->steps = g_new0(LamRouteStep, count);
  c->start.point = point_near(rand, (LamVec2){0}, 50);
  c->end.point = point_near(rand, (LamVec2){0}, 50);
  c->problem = (LamRouteProblem){c->stops, count, seed & 1 ? &c->start : NULL,
                                 seed & 2 ? &c->end : NULL, c->rules};
  c->problem.cost = seed & 4 ? (LamRouteCost){0, 150, 1000, 0.3, 0.1, 10}
                             : (LamRouteCost){.metric = (LamMetric)(seed % 3)};
  for (guint i = 0; i < count; i++) {
    LamVec2 centre = lam_point_to_mm(point_near(rand, (LamVec2){0}, 50));
    LamPoint *points = c->points + i * max_points;
    guint n_points = 1 + g_rand_int(rand) % max_points;
    for (guint k = 0; k < n_points; k++)
      points[k] = point_near(rand, centre, 6);
    c->stops[i] = (LamRouteStop){{points, n_points},
                                 seed & 8 ? (LamStopKind)(g_rand_int(rand) % 4) : LAM_STOP_STROKE,
                                 g_rand_int(rand) % n_points,
                                 centre.x > 0};
    if (seed & 16 && i > 0 && g_rand_int(rand) % 3 == 0)
      c->rules[c->problem.n_rules++] = (LamRouteRule){i, g_rand_int(rand) % i};
  }
  return c;
}

static gboolean may_enter(const LamRouteStop *stop, guint entry) {
  switch (stop->kind) {
  case LAM_STOP_STROKE:
    return entry == 0 || entry == stop->path.count - 1;
  case LAM_STOP_ONE_WAY:
    return entry == 0;
  case LAM_STOP_SEAMED_LOOP:
    return entry == stop->seam;
  default:
    return entry < stop->path.count;
  }
}

static void assert_valid(const Case *c) {
  g_autofree guint *ranks = g_new0(guint, c->problem.n_stops);
  for (guint i = 0; i < c->problem.n_stops; i++) {
    g_assert_cmpuint(c->steps[i].path, <, c->problem.n_stops);
    g_assert_cmpuint(ranks[c->steps[i].path], ==, 0);
    g_assert_true(may_enter(&c->stops[c->steps[i].path], c->steps[i].entry));
    ranks[c->steps[i].path] = i + 1;
  }
  for (guint r = 0; r < c->problem.n_rules; r++)
    g_assert_cmpuint(ranks[c->rules[r].before], <, ranks[c->rules[r].after]);
}

static double solve(Case *c, LamRouteEffort effort) {
  c->problem.effort = effort;
  double cost = lam_route_solve(&c->problem, NULL, c->steps);
  assert_valid(c);
  return cost;
}

static double brute_force(Case *c, guint done, guint used) {
  if (done == c->problem.n_stops)
    return lam_route_measure(&c->problem, c->steps);
  double least = INFINITY;
  for (guint i = 0; i < c->problem.n_stops; i++) {
    gboolean ready = !(used & 1U << i);
    for (guint r = 0; r < c->problem.n_rules; r++)
      ready &= c->rules[r].after != i || used & 1U << c->rules[r].before;
    for (guint entry = 0; ready && entry < c->stops[i].path.count; entry++) {
      if (!may_enter(&c->stops[i], entry))
        continue;
      c->steps[done] = (LamRouteStep){i, entry};
      least = fmin(least, brute_force(c, done + 1, used | 1U << i));
    }
  }
  return least;
}

static void test_exact(void) {
  for (guint seed = 0; seed < 192; seed++) {
    g_autoptr(Case) c = case_new(seed, seed / 32, seed & 8 ? 2 : 4);
    double optimum = brute_force(c, 0, 0);
    g_assert_cmpfloat_with_epsilon(solve(c, LAM_ROUTE_QUICK), optimum, 1e-9);
  }
  for (guint seed = 0; seed < 32; seed++) {
    g_autoptr(Case) c = case_new(seed, 5, 5);
    double optimum = brute_force(c, 0, 0);
    g_assert_cmpfloat_with_epsilon(solve(c, LAM_ROUTE_CAREFUL), optimum, 1e-9);
  }
}

/* Ten stops are searched at the lower efforts, and solved exactly at the highest. */
static void test_near_optimum(void) {
  enum { CASES = 128 };
  double quick = 0, careful = 0;
  for (guint seed = 0; seed < CASES; seed++) {
    g_autoptr(Case) c = case_new(seed, 10, 4);
    double optimum = solve(c, LAM_ROUTE_THOROUGH);
    quick += solve(c, LAM_ROUTE_QUICK) / optimum / CASES;
    careful += solve(c, LAM_ROUTE_CAREFUL) / optimum / CASES;
  }
  g_assert_cmpfloat(quick, <, 1.03);
  g_assert_cmpfloat(careful, <, 1.015);
  g_assert_cmpfloat(careful, >=, 1);
}

static void test_large(void) {
  for (guint seed = 0; seed < 32; seed++) {
    g_autoptr(Case) c = case_new(seed, 40 + 6 * seed, 30);
    double quick = solve(c, LAM_ROUTE_QUICK), careful = solve(c, LAM_ROUTE_CAREFUL);
    g_assert_cmpfloat(careful, <, 1.05 * quick);
    g_assert_cmpfloat(solve(c, LAM_ROUTE_CAREFUL), ==, careful);
  }
}

static void test_cancelled(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_cancellable_cancel(cancellable);
  for (guint seed = 0; seed < 32; seed += 3) {
    g_autoptr(Case) c = case_new(seed, 2000, 4);
    c->problem.effort = LAM_ROUTE_THOROUGH;
    lam_route_solve(&c->problem, &(LamJob){cancellable}, c->steps);
    assert_valid(c);
  }
}

static void test_one_place(void) {
  for (guint seed = 0; seed < 32; seed += 8) {
    g_autoptr(Case) c = case_new(seed, 300, 3);
    memset(c->points, 0, sizeof(LamPoint) * 300 * 3);
    g_assert_cmpfloat(solve(c, LAM_ROUTE_CAREFUL), ==, 0);
  }
}

static void test_hatching(void) {
  enum { LINES = 101 };
  g_autoptr(LamPaths) paths = lam_paths_new();
  for (guint i = 0; i < LINES; i++) {
    double y = i * 37 % LINES;
    LamPoint ends[] = {lam_point_from_mm((LamVec2){0, y}), lam_point_from_mm((LamVec2){40, y})};
    lam_paths_add(paths, (LamPath){ends, 2});
  }
  LamRouteStep steps[LINES];
  LamRouteStop stops[LINES];
  for (guint i = 0; i < LINES; i++)
    stops[i] = (LamRouteStop){lam_paths_get(paths, i), LAM_STOP_STROKE};
  lam_route_solve(&(LamRouteProblem){stops, LINES, &(LamRoutePlace){{0, 0}}}, NULL, steps);
  for (guint i = 0; i < LINES; i++) {
    g_assert_cmpuint(steps[i].path * 37 % LINES, ==, i);
    g_assert_cmpuint(steps[i].entry, ==, i % 2);
  }
}

static void test_machine_time(void) {
  LamRouteCost cost = {.speed = 150, .accel = 1250, .group_penalty = 3, .far_penalty = 1, .far = 5};
  for (int mm = 0; mm < 60; mm++) {
    LamVec2 from = {1, 2}, to = {1, 2 + mm};
    double seconds = lam_motion_time(mm, 150, 1250);
    g_assert_cmpfloat_with_epsilon(lam_route_cost(&cost, from, to, FALSE), seconds + (mm > 5),
                                   1e-9);
    g_assert_cmpfloat_with_epsilon(lam_route_cost(&cost, from, to, TRUE), seconds + 3, 1e-9);
  }
}

/* The best tour of points on a circle goes round it. */
static void test_tour(void) {
  enum { MOST = 100, STRIDE = 101 };
  for (guint count = 0; count <= MOST; count++) {
    LamVec2 points[MOST] = {0};
    guint order[MOST];
    for (guint i = 0; i < count; i++)
      points[i] = lam_direction(360.0 * (i * STRIDE % count) / count);
    lam_route_tour(points, count, order);
    g_assert_true(count == 0 || order[0] == 0);
    for (guint i = 0; i < count; i++)
      g_assert_cmpfloat_with_epsilon(
          lam_vec2_distance(points[order[i]], points[order[(i + 1) % count]]),
          2 * sin(G_PI / count), 1e-9);
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/route/exact", test_exact);
  g_test_add_func("/route/near-optimum", test_near_optimum);
  g_test_add_func("/route/large", test_large);
  g_test_add_func("/route/cancelled", test_cancelled);
  g_test_add_func("/route/one-place", test_one_place);
  g_test_add_func("/route/hatching", test_hatching);
  g_test_add_func("/route/machine-time", test_machine_time);
  g_test_add_func("/route/tour", test_tour);
  return g_test_run();
}
