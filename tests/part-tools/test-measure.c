#include "test-part-tools.h"

#include "mesh/lam-measure.h"

/* At the place of @mesh nearest to @point. With no @reach, the face. */
static LamDatum datum_at(const LamMesh *mesh, LamTransform to_bed, LamVec3 point, double reach) {
  g_autoptr(LamSurface) surface = lam_surface_new(mesh);
  g_autoptr(LamMesh) face = NULL;
  LamMeshPoint spot = lam_bvh_nearest(surface->bvh, point);
  LamVec3 on_bed = lam_transform_point(&to_bed, spot.point);
  return reach > 0 ? lam_datum_point(surface, &to_bed, spot.triangle, on_bed, reach)
                   : lam_datum_face(surface, &to_bed, spot.triangle, on_bed, &face);
}

static double distance(LamDatum a, LamDatum b) {
  LamMeasurement there = lam_measure(&a, &b), back = lam_measure(&b, &a);
  g_assert_false(there.is_angle);
  g_assert_cmpfloat_with_epsilon(lam_vec3_distance(there.from, there.to),
                                 lam_vec3_distance(back.from, back.to), 1e-6);
  return lam_vec3_distance(there.from, there.to);
}

static void test_points(void) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  LamTransform same = LAM_TRANSFORM_IDENTITY;
  LamDatum low = datum_at(brick, same, (LamVec3){0.3, 0, 0.4}, 1),
           high = datum_at(brick, same, (LamVec3){9.5, 19.6, 30}, 1);
  g_assert_true(low.is_corner && high.is_corner);
  g_assert_cmpfloat_with_epsilon(distance(low, high), sqrt(1400), 1e-9);
  g_assert_cmpfloat_with_epsilon(distance(low, datum_at(brick, same, (LamVec3){0.3, 0, 12}, 1)), 12,
                                 1e-9);
  /* The diagonal between a face's two triangles is no edge. */
  g_assert_cmpfloat_with_epsilon(datum_at(brick, same, (LamVec3){5.2, 0, 15}, 1).point.x, 5.2,
                                 1e-9);
}

static void test_faces(void) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  LamTransform pose = lam_transform_then(lam_transform_scaling((LamVec3){-2, 1, 1}),
                                         lam_transform_rotation((LamVec3){10, 20, 30}));
  LamDatum left = datum_at(brick, pose, (LamVec3){0, 3, 4}, 0),
           right = datum_at(brick, pose, (LamVec3){10, 15, 22}, 0),
           top = datum_at(brick, pose, (LamVec3){5, 5, 30}, 0);
  g_assert_cmpfloat_with_epsilon(distance(left, right), 20, 1e-9);
  g_assert_cmpfloat_with_epsilon(lam_measure(&left, &top).degrees, 90, 1e-9);

  g_autoptr(LamMesh) hexagon = lam_test_cylinder(10, 5, 6);
  LamDatum first = datum_at(hexagon, pose = LAM_TRANSFORM_IDENTITY, (LamVec3){7, 5, 2}, 0),
           second = datum_at(hexagon, pose, (LamVec3){0, 9, 2}, 0);
  g_assert_true(lam_measure(&first, &second).is_angle);
  g_assert_cmpfloat_with_epsilon(lam_measure(&first, &second).degrees, 120, 1e-6);
}

static void test_holes(void) {
  g_autoptr(LamMesh) tube = lam_test_tube(2.5, 8, 6, 24);
  LamTransform here = lam_transform_rotation((LamVec3){90, 0, 20}), there = here;
  there.offset.z = 30;
  LamDatum hole = datum_at(tube, here, (LamVec3){2.4, 0.3, 3}, 0),
           rod = datum_at(tube, there, (LamVec3){1, 8, 1}, 0);
  g_assert_true(hole.kind == LAM_DATUM_ROUND && hole.is_hole);
  g_assert_true(rod.kind == LAM_DATUM_ROUND && !rod.is_hole);
  g_assert_cmpfloat_with_epsilon(hole.diameter, 5, 1e-6);
  g_assert_cmpfloat_with_epsilon(rod.diameter, 16, 1e-6);
  g_assert_cmpfloat_with_epsilon(distance(hole, rod), 30, 1e-6);
  g_assert_cmpint(datum_at(tube, here, (LamVec3){5, 0, 6}, 0).kind, ==, LAM_DATUM_FLAT);
}

void lam_test_add_measure_cases(void) {
  g_test_add_func("/measure/points", test_points);
  g_test_add_func("/measure/faces", test_faces);
  g_test_add_func("/measure/holes", test_holes);
}
