#include "geometry/lam-hull.h"
#include "lam-test.h"

static LamHull *rectangle(LamVec2 centre, LamVec2 size, double degrees) {
  LamVec2 corners[4];
  lam_rect_corners((LamRect){centre, size, degrees}, corners);
  return lam_hull_new(corners, 4);
}

static void test_min_rect_of_turned_rectangle(void) {
  g_autoptr(LamHull) hull = rectangle((LamVec2){7, -3}, (LamVec2){40, 10}, 30);
  LamRect rect = lam_hull_min_rect(hull);
  g_assert_cmpfloat_with_epsilon(rect.size.x, 40, 1e-9);
  g_assert_cmpfloat_with_epsilon(rect.size.y, 10, 1e-9);
  g_assert_cmpfloat_with_epsilon(rect.degrees, 30, 1e-9);
  g_assert_cmpfloat_with_epsilon(rect.centre.x, 7, 1e-9);
}

static double box_area_along(const LamHull *hull, LamVec2 along) {
  LamVec2 across = {-along.y, along.x};
  return (lam_hull_reach(hull, along) + lam_hull_reach(hull, lam_vec2_scale(along, -1))) *
         (lam_hull_reach(hull, across) + lam_hull_reach(hull, lam_vec2_scale(across, -1)));
}

static void test_random_points_against_brute_force(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (int trial = 0; trial < 300; trial++) {
    LamVec2 points[40];
    int count = g_rand_int_range(random, 5, 40);
    /* A coarse grid makes many points equal or collinear. */
    for (int i = 0; i < count; i++)
      points[i] = (LamVec2){g_rand_int_range(random, 0, 12), g_rand_int_range(random, 0, 7)};
    g_autoptr(LamHull) hull = lam_hull_new(points, count);

    double least = INFINITY;
    for (guint i = 0; i < hull->count; i++) {
      LamVec2 edge = lam_vec2_sub(hull->points[(i + 1) % hull->count], hull->points[i]);
      for (int k = 0; k < count; k++)
        g_assert_cmpfloat(lam_vec2_cross(edge, lam_vec2_sub(points[k], hull->points[i])), >=, 0);
      LamVec2 beyond = lam_vec2_sub(hull->points[(i + 2) % hull->count], hull->points[i]);
      g_assert_cmpfloat(lam_vec2_cross(edge, beyond), >, 0);
      least = fmin(least, box_area_along(hull, lam_vec2_scale(edge, 1 / lam_vec2_length(edge))));
    }
    LamRect rect = lam_hull_min_rect(hull);
    g_assert_cmpfloat_with_epsilon(rect.size.x * rect.size.y, least, 1e-6);
    g_assert_cmpfloat(fabs(rect.degrees), <=, 45 + 1e-9);
  }
}

static void test_degenerate_hulls(void) {
  g_autoptr(LamHull) point = lam_hull_new((LamVec2[]){{1, 2}, {1, 2}}, 2);
  g_autoptr(LamHull) line = lam_hull_new((LamVec2[]){{0, 0}, {3, 4}, {6, 8}}, 3);
  g_assert_cmpuint(point->count, ==, 1);
  g_assert_cmpuint(line->count, ==, 2);
  LamRect rect = lam_hull_min_rect(line);
  g_assert_cmpfloat_with_epsilon(rect.size.x + rect.size.y, 10, 1e-9);
}

static void test_distance(void) {
  g_autoptr(LamHull) bar = rectangle((LamVec2){0, 0}, (LamVec2){40, 2}, 0);
  g_autoptr(LamHull) crossing = rectangle((LamVec2){0, 0}, (LamVec2){40, 2}, 90);
  g_autoptr(LamHull) inside = rectangle((LamVec2){0, 0}, (LamVec2){1, 1}, 10);
  g_autoptr(LamHull) diagonal = rectangle((LamVec2){24, 6}, (LamVec2){2, 2}, 0);
  g_assert_cmpfloat(lam_hull_distance(bar, crossing), ==, 0);
  g_assert_cmpfloat(lam_hull_distance(bar, inside), ==, 0);
  g_assert_cmpfloat_with_epsilon(lam_hull_distance(bar, diagonal), 5, 1e-9);
}

static void test_transform_inverse(void) {
  LamTransform transform = lam_transform_then(lam_transform_scaling((LamVec3){2, -3, 0.5}),
                                              lam_transform_rotation((LamVec3){10, 20, 30}));
  transform.offset = (LamVec3){4, 5, 6};
  LamTransform inverse = lam_transform_inverse(&transform);
  LamVec3 point = {1, 2, 3};
  LamVec3 back = lam_transform_point(&inverse, lam_transform_point(&transform, point));
  g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(back, point)), <, 1e-12);

  LamTransform quarter = lam_transform_rotation((LamVec3){90, 0, 0});
  g_assert_cmpfloat(lam_transform_vector(&quarter, (LamVec3){0, 1, 0}).z, ==, 1);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/hull/min-rect-of-turned-rectangle", test_min_rect_of_turned_rectangle);
  g_test_add_func("/hull/random-points", test_random_points_against_brute_force);
  g_test_add_func("/hull/degenerate", test_degenerate_hulls);
  g_test_add_func("/hull/distance", test_distance);
  g_test_add_func("/transform/inverse", test_transform_inverse);
  return g_test_run();
}
