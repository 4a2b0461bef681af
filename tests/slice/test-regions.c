#include "geometry/lam-edge-grid.h"
#include "geometry/lam-region.h"
#include "lam-test-mesh.h"
#include "lam-test.h"
#include "mesh/lam-section.h"

/* A ring, a ring in its hole, a pin in that one's hole, and a block beside them. */
static LamPaths *nested_section(void) {
  g_autoptr(LamMesh) mesh =
      lam_test_join(lam_test_join(lam_test_tube(15, 20, 2, 90), lam_test_tube(6, 10, 2, 70)),
                    lam_test_join(lam_test_cylinder(3, 2, 50),
                                  lam_test_box((LamVec3){25, 0, 0}, (LamVec3){30, 5, 2})));
  g_autoptr(GPtrArray) sections =
      lam_mesh_sections(mesh, &LAM_TRANSFORM_IDENTITY, (double[]){1}, 1, NULL, NULL);
  return g_ptr_array_steal_index(sections, 0);
}

static void test_contour_tree(void) {
  g_autoptr(LamPaths) region = nested_section();
  g_autoptr(LamContourTree) tree = lam_contour_tree_new(region);
  g_assert_cmpuint(tree->loops->count, ==, 6);
  static const double radii[] = {20, 15, 10, 6, 3};
  for (guint i = 0; i < tree->loops->count; i++) {
    guint depth = 0;
    for (int at = tree->parents[i]; at >= 0; at = tree->parents[at])
      depth++;
    LamPath loop = lam_paths_get(tree->loops, i);
    double right = lam_path_bounds(loop).max.x;
    g_assert_cmpuint(depth, <, right> 25 ? 1 : 5);
    g_assert_cmpfloat_with_epsilon(right, right > 25 ? 30 : radii[depth], 0.0125);
    g_assert_cmpint(lam_path_area(loop) < 0, ==, depth % 2);
  }

  g_autoptr(GPtrArray) islands = lam_region_islands(region);
  g_assert_cmpuint(islands->len, ==, 4);
  for (guint i = 0; i < islands->len; i++) {
    double right = lam_paths_bounds(islands->pdata[i]).max.x;
    g_assert_cmpuint(((LamPaths *)islands->pdata[i])->count, ==, right > 5 && right < 25 ? 2 : 1);
  }
}

static LamVec2 random_point(GRand *random) {
  double x = g_rand_double_range(random, -35, 35);
  return (LamVec2){x, g_rand_double_range(random, -35, 35)};
}

static void test_edge_grid_agrees_with_brute_force(void) {
  g_autoptr(LamPaths) region = nested_section();
  g_autoptr(LamEdgeGrid) grid = lam_edge_grid_new(region);
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  const LamEdge *edges = lam_edge_grid_edges(grid);
  for (int trial = 0; trial < 3000; trial++) {
    LamVec2 from = random_point(random), to = random_point(random), way = lam_vec2_sub(to, from);
    double nearest = INFINITY, first = 1, fraction;
    for (const LamEdge *edge = edges; edge < edges + region->n_points; edge++) {
      nearest = fmin(nearest, lam_segment_distance(edge->from, edge->to, from));
      LamVec2 side = lam_vec2_sub(edge->to, edge->from), apart = lam_vec2_sub(edge->from, from);
      double along = lam_vec2_cross(apart, side) / lam_vec2_cross(way, side);
      double on_edge = lam_vec2_cross(apart, way) / lam_vec2_cross(way, side);
      if (along >= 0 && on_edge >= 0 && on_edge <= 1)
        first = fmin(first, along);
    }
    g_assert_cmpint(lam_edge_grid_contains(grid, from), ==,
                    lam_paths_contain(region, lam_point_from_mm(from)));
    g_assert_cmpint(lam_edge_grid_nearest(grid, from, 2) != NULL, ==, nearest < 2);
    lam_edge_grid_cast(grid, from, to, LAM_CROSS_EITHER, &fraction);
    g_assert_cmpfloat_with_epsilon(fraction, first, 1e-9);
  }
}

static void test_rays_that_graze_corners(void) {
  g_autoptr(LamMesh) nut = lam_test_tube(5, 10, 2, 8);
  g_autoptr(GPtrArray) sections =
      lam_mesh_sections(nut, &LAM_TRANSFORM_IDENTITY, (double[]){1}, 1, NULL, NULL);
  const LamPaths *region = sections->pdata[0];
  g_autoptr(LamEdgeGrid) grid = lam_edge_grid_new(region);
  for (guint i = 0; i < region->n_points; i++) {
    LamPoint point = {region->points[i].x - (gint64)(0.7 * LAM_UNITS_PER_MM), region->points[i].y};
    LamVec2 at = lam_point_to_mm(point);
    if (lam_edge_grid_nearest(grid, at, 1e-4))
      continue;
    const double levels[] = {nextafter(at.y, -INFINITY), at.y, nextafter(at.y, INFINITY)};
    for (guint k = 0; k < G_N_ELEMENTS(levels); k++)
      g_assert_cmpint(lam_edge_grid_contains(grid, (LamVec2){at.x, levels[k]}), ==,
                      lam_paths_contain(region, point));
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/regions/contour-tree", test_contour_tree);
  g_test_add_func("/regions/edge-grid", test_edge_grid_agrees_with_brute_force);
  g_test_add_func("/regions/rays-that-graze-corners", test_rays_that_graze_corners);
  return g_test_run();
}
