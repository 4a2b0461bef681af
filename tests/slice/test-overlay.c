/* Booleans and offsets against their definitions, point by point. */
#include "geometry/lam-overlay.h"
#include "geometry/lam-region.h"
#include "lam-test.h"

/* Points nearer to an edge than this many mm may fall on either side. */
#define ROUNDING 1e-3

static LamVec2 random_point(GRand *random, double reach) {
  double x = g_rand_double_range(random, -reach, reach);
  return (LamVec2){x, g_rand_double_range(random, -reach, reach)};
}

/* Loops that cross anyhow. On a @coarse grid they also touch, fold back and share edges. */
static LamPaths *scribble(GRand *random, gboolean coarse) {
  LamPaths *loops = lam_paths_new();
  for (int loop = g_rand_int_range(random, 1, 5); loop > 0; loop--) {
    LamVec2 centre = random_point(random, 3);
    double size = g_rand_double_range(random, 1, 7);
    for (int i = g_rand_int_range(random, 3, 8); i > 0; i--) {
      LamVec2 at = lam_vec2_add(centre, random_point(random, size));
      lam_paths_push(loops, lam_point_from_mm(coarse ? (LamVec2){round(at.x), round(at.y)} : at));
    }
    lam_paths_end(loops, 3);
  }
  return loops;
}

/* By summing angles, which shares nothing with the code under test. */
static long winding(const LamPaths *loops, LamVec2 point) {
  double angle = 0;
  for (guint k = 0; k < loops->count; k++) {
    LamPath loop = lam_paths_get(loops, k);
    for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++) {
      LamVec2 a = lam_vec2_sub(lam_point_to_mm(loop.points[before]), point);
      LamVec2 b = lam_vec2_sub(lam_point_to_mm(loop.points[i]), point);
      angle += atan2(lam_vec2_cross(a, b), lam_vec2_dot(a, b));
    }
  }
  return lround(angle / (2 * G_PI));
}

static double distance(const LamPaths *loops, LamVec2 point) {
  double least = INFINITY;
  for (guint k = 0; k < loops->count; k++) {
    LamPath loop = lam_paths_get(loops, k);
    for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++)
      least = fmin(least, lam_segment_distance(lam_point_to_mm(loop.points[before]),
                                               lam_point_to_mm(loop.points[i]), point));
  }
  return least;
}

static void test_booleans(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  guint taken[2] = {0, 0};
  for (int trial = 0; trial < 1000; trial++) {
    g_autoptr(LamPaths) a = scribble(random, trial % 2);
    g_autoptr(LamPaths) b = scribble(random, trial % 2);
    g_autoptr(LamPaths) either = lam_region_union(a, b);
    g_autoptr(LamPaths) both = lam_region_intersect(a, b);
    g_autoptr(LamPaths) only = lam_region_subtract(a, b);
    g_autoptr(LamPaths) positive = lam_overlay(a, a->count, LAM_OVERLAY_POSITIVE);
    taken[trial % 2] += positive != NULL;
    for (int i = 0; i < 30 && a->count > 0 && b->count > 0; i++) {
      LamVec2 at = random_point(random, 7);
      if (fmin(distance(a, at), distance(b, at)) < ROUNDING)
        continue;
      gboolean in_a = winding(a, at) != 0, in_b = winding(b, at) != 0;
      g_assert_cmpint(winding(either, at), ==, in_a || in_b);
      g_assert_cmpint(winding(both, at), ==, in_a && in_b);
      g_assert_cmpint(winding(only, at), ==, in_a && !in_b);
      if (positive)
        g_assert_cmpint(winding(positive, at), ==, winding(a, at) > 0);
    }
  }
  g_assert_cmpuint(taken[0], ==, 500);
  g_assert_cmpuint(taken[1], <, 400);
}

/* Each scribble may touch itself or its neighbours, or stand alone. */
static void test_scattered_booleans(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(6);
  for (int trial = 0; trial < 50; trial++) {
    g_autoptr(LamPaths) a = lam_paths_new();
    g_autoptr(LamPaths) b = lam_paths_new();
    for (int i = 0; i < 16; i++) {
      g_autoptr(LamPaths) loops = scribble(random, i % 3 == 0);
      LamPlacement cell = {.position = {12 * g_rand_int_range(random, -2, 3), 0}};
      cell.position.y = 20 * g_rand_int_range(random, -1, 2);
      g_autoptr(LamPaths) placed = lam_paths_placed(loops, cell);
      lam_paths_add_all(i % 2 ? a : b, placed);
    }
    g_autoptr(LamPaths) either = lam_region_union(a, b);
    g_autoptr(LamPaths) both = lam_region_intersect(a, b);
    g_autoptr(LamPaths) only = lam_region_subtract(a, b);
    for (int i = 0; i < 200; i++) {
      LamVec2 at = random_point(random, 28);
      if (fmin(distance(a, at), distance(b, at)) < ROUNDING)
        continue;
      gboolean in_a = winding(a, at) != 0, in_b = winding(b, at) != 0;
      g_assert_cmpint(winding(either, at), ==, in_a || in_b);
      g_assert_cmpint(winding(both, at), ==, in_a && in_b);
      g_assert_cmpint(winding(only, at), ==, in_a && !in_b);
    }
  }
}

static void test_offsets(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  for (int trial = 0; trial < 1000; trial++) {
    g_autoptr(LamPaths) loops = scribble(random, trial % 2);
    g_autoptr(LamPaths) sharp = lam_region_from_loops(loops, LAM_FILL_NONZERO);
    g_autoptr(LamPaths) region = lam_region_offset(sharp, 0.5 * (trial % 3 == 0), LAM_JOIN_ROUND);
    double by = 0.25 * g_rand_int_range(random, 1, 9);
    g_autoptr(LamPaths) grown = lam_region_offset(region, by, LAM_JOIN_MITRE);
    g_autoptr(LamPaths) shrunk = lam_region_offset(region, -by, LAM_JOIN_MITRE);
    for (int i = 0; i < 30; i++) {
      LamVec2 at = random_point(random, 9);
      long inside = winding(region, at);
      if (distance(region, at) < by - ROUNDING) {
        g_assert_cmpint(winding(grown, at), ==, 1);
        g_assert_cmpint(winding(shrunk, at), ==, 0);
      } else if (distance(region, at) > 2 * by + ROUNDING) {
        g_assert_cmpint(winding(grown, at), ==, inside);
        g_assert_cmpint(winding(shrunk, at), ==, inside);
      }
    }
  }
}

static void test_regular_polygons_shrink_away(void) {
  for (int sides = 3; sides < 40; sides++) {
    g_autoptr(LamPaths) polygon = lam_paths_new();
    for (int i = 0; i < sides; i++)
      lam_paths_push(polygon, lam_point_from_mm(lam_direction(360.0 * i / sides + 10)));
    lam_paths_end(polygon, 3);
    for (int percent = 5; percent < 400; percent += 10) {
      double left = MAX(1 - percent / 100.0, 0);
      g_autoptr(LamPaths) shrunk =
          lam_region_offset(polygon, -percent / 100.0 * cos(G_PI / sides), LAM_JOIN_MITRE);
      g_assert_cmpuint(shrunk->count, ==, left > 0);
      g_assert_cmpfloat_with_epsilon(lam_paths_area(shrunk), left * left * lam_paths_area(polygon),
                                     2e-4);
    }
  }
}

static void test_islands_divide_a_region(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(5);
  for (int trial = 0; trial < 500; trial++) {
    g_autoptr(LamPaths) loops = scribble(random, FALSE);
    g_autoptr(LamPaths) crossed = lam_region_from_loops(loops, LAM_FILL_NONZERO);
    g_autoptr(LamPaths) outside = lam_region_offset(crossed, 0.3, LAM_JOIN_MITRE);
    g_autoptr(LamPaths) region = lam_region_subtract(outside, crossed);
    g_autoptr(LamPaths) core = lam_region_offset(crossed, -0.3, LAM_JOIN_MITRE);
    lam_paths_add_all(region, core);
    g_autoptr(GPtrArray) islands = lam_region_islands(region);
    for (int i = 0; i < 30; i++) {
      LamVec2 at = random_point(random, 7);
      long holders = 0;
      for (guint k = 0; k < islands->len; k++)
        holders += labs(winding(islands->pdata[k], at));
      if (distance(region, at) > ROUNDING)
        g_assert_cmpint(holders, ==, winding(region, at));
    }
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/overlay/booleans", test_booleans);
  g_test_add_func("/overlay/scattered-booleans", test_scattered_booleans);
  g_test_add_func("/overlay/offsets", test_offsets);
  g_test_add_func("/overlay/regular-polygons-shrink-away", test_regular_polygons_shrink_away);
  g_test_add_func("/overlay/islands", test_islands_divide_a_region);
  return g_test_run();
}
