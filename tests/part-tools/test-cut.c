#include "test-part-tools.h"

#include "mesh/lam-topology.h"
#include "model/lam-part-cut.h"
#include "model/lam-part-volumes.h"

static LamMesh *inside_out(LamMesh *mesh) {
  for (guint i = 0; i < mesh->n_triangles; i++)
    mesh->triangles[i] = lam_triangle_reversed(mesh->triangles[i]);
  return mesh;
}

/* Rows of cavities, whose sections share their heights and their ends. */
static LamMesh *cheese(void) {
  LamMesh *mesh = lam_test_box((LamVec3){-10, -10, 0}, (LamVec3){10, 10, 10});
  for (int x = -8; x < 8; x += 4)
    for (int y = -8; y < 8; y += 4)
      mesh = lam_test_join(
          mesh, inside_out(lam_test_box((LamVec3){x, y, 2}, (LamVec3){x + 2, y + 3, 8})));
  return mesh;
}

static LamMesh *sample(guint number) {
  static const LamVec2 cup[] = {{0, 0}, {10, 0}, {6, 5}, {10, 10}, {8, 10}, {4, 4}, {2, 8}, {0, 2}};
  switch (number % 6) {
  case 0:
    return lam_test_box((LamVec3){-10, -10, 0}, (LamVec3){10, 10, 10});
  case 1:
    return lam_test_join(lam_test_join(lam_test_tube(8, 10, 10, 40), lam_test_tube(3, 6, 8, 12)),
                         lam_test_cylinder(2, 10, 4));
  case 2:
    return cheese();
  case 3:
    return lam_test_lathe(cup, G_N_ELEMENTS(cup), 24);
  case 4: /* shells that overlap */
    return lam_test_join(lam_test_tube(4, 9, 10, 16),
                         lam_test_box((LamVec3){6, -2, 1}, (LamVec3){14, 2, 9}));
  default:
    return lam_test_sphere(5, 16);
  }
}

/* Most planes pass through vertices, edges or faces, where a cut goes wrong. */
static LamPlane random_plane(GRand *rand, const LamMesh *mesh) {
  LamVec3 picked[3];
  for (guint k = 0; k < 3; k++)
    picked[k] = mesh->vertices[g_rand_int_range(rand, 0, (gint32)mesh->n_vertices)];
  LamVec3 any = {g_rand_double_range(rand, -1, 1), g_rand_double_range(rand, -1, 1),
                 g_rand_double_range(rand, -1, 1)};
  LamVec3 through = lam_corners_normal(picked);
  switch (g_rand_int_range(rand, 0, 5)) {
  case 0:
    return (LamPlane){picked[0], LAM_UP};
  case 1:
    return (LamPlane){lam_centroid(picked), LAM_UP};
  case 2:
    return (LamPlane){picked[0], lam_vec3_length(through) > 0 ? through : LAM_UP};
  case 3:
    return (LamPlane){picked[0], lam_vec3_unit(any)};
  default:
    return (LamPlane){lam_centroid(picked), lam_vec3_unit(any)};
  }
}

/* Returns the volume. No triangle of the cut face may be folded over. */
static double check_piece(const LamMesh *mesh, LamPlane plane) {
  g_autoptr(LamMesh) piece = lam_mesh_clip_solid(mesh, plane);
  if (!piece)
    return 0;
  g_autoptr(LamTopology) topology = lam_topology_new(piece);
  g_assert_cmpuint(topology->n_open + topology->n_clashes, ==, 0);
  g_autoptr(LamMesh) open = lam_mesh_clip(mesh, plane);
  for (guint i = open->n_triangles; i < piece->n_triangles; i++)
    g_assert_cmpfloat(lam_vec3_dot(lam_mesh_area_vector(piece, i), plane.normal), <, 1e-6);
  for (guint i = 0; i < piece->n_vertices; i++)
    g_assert_cmpfloat(lam_plane_height(plane, piece->vertices[i]), >, -1e-4);
  return lam_mesh_volume(piece);
}

static void test_pieces_add_up(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(21);
  for (guint number = 0; number < 6; number++) {
    g_autoptr(LamMesh) mesh = sample(number);
    for (guint i = 0; i < (g_test_slow() ? 5000 : 150); i++) {
      LamPlane plane = random_plane(rand, mesh),
               back = {plane.point, lam_vec3_scale(plane.normal, -1)};
      g_assert_cmpfloat_with_epsilon(check_piece(mesh, plane) + check_piece(mesh, back),
                                     lam_mesh_volume(mesh), 1e-3);
    }
  }
}

static LamPart *cut(const LamPart *part, LamVec3 point, LamVec3 normal, gboolean lies_on_cut) {
  g_autoptr(GError) error = NULL;
  LamPart *piece =
      lam_part_cut(part, (LamPlane){point, lam_vec3_unit(normal)}, lies_on_cut, NULL, &error);
  g_assert_no_error(error);
  return piece;
}

static double area_on_bed(const LamPart *part) {
  g_autoptr(LamMesh) posed = lam_mesh_transformed(part->mesh, &part->posed);
  g_autoptr(LamMesh) above = lam_mesh_clip(posed, (LamPlane){{0}, LAM_UP});
  return lam_test_area(posed) - lam_test_area(above);
}

static void test_posed_part(void) {
  g_autoptr(LamProject) project = lam_test_project("ender3");
  LamPart *part = lam_test_add(project, "brick", lam_test_brick(), 100, 100);
  lam_part_set_pose(part, (LamPose){.scale = {-2, 1, 1}, .tilt = {90, 0}});
  lam_assert_bounds(lam_part_bounds(part), (LamVec3){90, 85, 0}, (LamVec3){110, 115, 20});
  LamVec3 at = {100, 100, 8};
  g_autoptr(LamPart) upper = cut(part, at, LAM_UP, TRUE),
                     lower = cut(part, at, (LamVec3){0, 0, -1}, FALSE);
  lam_assert_bounds(lam_part_bounds(upper), (LamVec3){90, 85, 0}, (LamVec3){110, 115, 12});
  lam_assert_bounds(lam_part_bounds(lower), (LamVec3){90, 85, 0}, (LamVec3){110, 115, 8});

  for (int side = -1; side <= 1; side += 2) {
    g_autoptr(LamPart) wedge = cut(part, at, (LamVec3){side, 0, 2 * side}, TRUE);
    g_assert_cmpfloat_with_epsilon(area_on_bed(wedge), 30 * hypot(20, 10), 1e-6);
  }
  g_autoptr(GError) error = NULL;
  g_assert_null(lam_part_cut(part, (LamPlane){{0, 0, 20}, LAM_UP}, FALSE, NULL, &error));
  lam_assert_contains(error->message, "misses");
}

static void add_box(LamPart *part, LamVolumeKind kind, LamVec3 centre, LamVec3 size) {
  g_autoptr(LamVolume) volume = lam_volume_new_primitive(
      kind, LAM_PRIMITIVE_BOX, part, (LamVolumePlace){.centre = centre, .size = size});
  g_assert_true(lam_part_put_volume(part, G_MAXUINT, volume, NULL, NULL));
}

static void test_keeps_what_the_part_has(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4-mmu3");
  LamPart *part = lam_test_add(project, "brick", lam_test_brick(), 100, 100);
  part->filament = 2;
  g_assert_true(lam_overrides_set(part->overrides, "wall_count", "5", NULL));
  lam_paint_set(&part->paint, LAM_PAINT_SEAM,
                lam_mesh_clip(part->mesh, (LamPlane){{0, 19, 0}, {0, 1, 0}}));
  g_ptr_array_add(part->carvings, lam_carving_new("A", NULL, "A", (LamVec3){5, 0, 25}));
  add_box(part, LAM_VOLUME_NEGATIVE, (LamVec3){100, 100, 15}, (LamVec3){2, 2, 40});
  add_box(part, LAM_VOLUME_BLOCKER, (LamVec3){100, 100, 3}, (LamVec3){4, 4, 4});

  LamVec3 at = {100, 100, 10};
  g_autoptr(LamPart) upper = cut(part, at, LAM_UP, TRUE),
                     lower = cut(part, at, (LamVec3){0, 0, -1}, FALSE);
  lam_assert_solid(upper->mesh, 196 * 20);
  lam_assert_solid(lower->mesh, 196 * 10);
  g_assert_cmpuint(upper->volumes->len, ==, 2);
  g_assert_cmpuint(lower->volumes->len, ==, 3);
  g_assert_cmpuint(upper->carvings->len, ==, 1);
  g_assert_cmpuint(lower->carvings->len, ==, 0);
  g_assert_cmpfloat_with_epsilon(lam_test_area(upper->paint.patches[LAM_PAINT_SEAM]), 12 * 20 + 10,
                                 1e-6);

  /* The hole is still a volume, and can be taken out of a piece. */
  g_assert_true(lam_part_put_volume(upper, 1, NULL, NULL, NULL));
  lam_assert_solid(upper->mesh, 200 * 20);
  lam_project_remove(project, part->id);
  g_assert_true(lam_project_add(project, lam_part_copy(lower), NULL));
  guint format = 0;
  g_autoptr(LamProject) opened = lam_test_reopened(project, &format);
  const LamPart *saved = lam_project_part(opened, 0);
  g_assert_true(lam_parts_same_shape(saved, lower) &&
                lam_volumes_equal(saved->volumes, lower->volumes));
  g_assert_cmpuint(saved->filament, ==, 2);
  g_assert_cmpstr(lam_overrides_get(saved->overrides, "wall_count"), ==, "5");
}

void lam_test_add_cut_cases(void) {
  g_test_add_func("/cut/pieces-add-up", test_pieces_add_up);
  g_test_add_func("/cut/posed-part", test_posed_part);
  g_test_add_func("/cut/keeps-what-the-part-has", test_keeps_what_the_part_has);
}
