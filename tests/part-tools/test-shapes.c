#include "test-part-tools.h"

#include "formats/lam-project-file.h"
#include "model/lam-part-volumes.h"

static void assert_near(LamVec3 a, LamVec3 b) {
  g_assert_cmpfloat(lam_vec3_distance(a, b), <, 1e-6);
}

static void assert_place(const LamPart *part, guint index, LamVolumePlace wanted) {
  LamVolumePlace place = lam_volume_get_place(part->volumes->pdata[index], part);
  assert_near(place.centre, wanted.centre);
  assert_near(place.size, wanted.size);
  assert_near(place.degrees, wanted.degrees);
}

static void test_primitives(void) {
  const double volumes[] = {1, G_PI / 4, G_PI / 6};
  for (LamPrimitive primitive = 0; primitive < LAM_N_PRIMITIVES; primitive++) {
    g_autoptr(LamMesh) mesh = lam_primitive_mesh(primitive);
    lam_assert_solid(mesh, lam_mesh_volume(mesh));
    g_assert_cmpfloat_with_epsilon(lam_mesh_volume(mesh), volumes[primitive], 0.01);
    lam_assert_bounds(mesh->bounds, (LamVec3){-0.5, -0.5, -0.5}, (LamVec3){0.5, 0.5, 0.5});
  }
}

static void test_place_is_kept(void) {
  g_autoptr(LamProject) project = lam_test_project("ender3");
  LamPart *part = lam_test_add(project, "brick", lam_test_brick(), 100, 100);
  lam_part_set_pose(part, (LamPose){.scale = {-2, 1, 0.5}, .tilt = {30, 10}});
  part->placement.degrees = 40;
  guint format = 0;
  lam_project_free(lam_test_reopened(project, &format));
  g_assert_cmpuint(format, ==, 1);

  LamVolumePlace first = {{101, 102, 3}, {4, 5, 6}, {10, 20, 30}},
                 second = {{90, 95, 8}, {1, 9, 2}, {0, 90, -45}};
  g_autoptr(LamVolume) added =
      lam_volume_new_primitive(LAM_VOLUME_MODIFIER, LAM_PRIMITIVE_BOX, part, first);
  g_assert_true(lam_overrides_set(added->overrides, "infill_density", "80", NULL));
  g_assert_true(lam_part_put_volume(part, G_MAXUINT, added, NULL, NULL));
  assert_place(part, 1, first);
  g_autoptr(LamVolume) moved = lam_volume_with_place(added, part, second);
  g_assert_true(lam_part_put_volume(part, 1, moved, NULL, NULL));
  lam_assert_solid(moved->mesh, 18);

  g_autoptr(LamProject) opened = lam_test_reopened(project, &format);
  g_assert_cmpuint(format, ==, 5);
  assert_place(lam_project_part(opened, 0), 1, second);
  g_assert_true(lam_volumes_equal(lam_project_part(opened, 0)->volumes, part->volumes));
}

static void test_negative(void) {
  g_autoptr(LamProject) project = lam_test_project("ender3");
  LamPart *part = lam_test_add(project, "brick", lam_test_brick(), 100, 100);
  const LamMesh *whole = part->mesh;
  lam_paint_set(&part->paint, LAM_PAINT_SEAM, lam_mesh_ref(whole));
  LamVolumePlace place = {.centre = {100, 110, 15}, .size = {20, 10, 40}};
  g_autoptr(LamVolume) end =
      lam_volume_new_primitive(LAM_VOLUME_NEGATIVE, LAM_PRIMITIVE_BOX, part, place);
  g_assert_true(lam_part_put_volume(part, G_MAXUINT, end, NULL, NULL));
  lam_assert_solid(part->mesh, 4500);
  lam_assert_bounds(lam_part_bounds(part), (LamVec3){95, 90, 0}, (LamVec3){105, 105, 30});
  assert_place(part, 1, place);
  g_assert_cmpfloat_with_epsilon(lam_test_area(part->paint.patches[LAM_PAINT_SEAM]), 300 + 15 * 80,
                                 6);

  place.size.y = 100;
  g_autoptr(LamVolume) all = lam_volume_with_place(end, part, place);
  g_autoptr(GError) error = NULL;
  g_assert_false(lam_part_put_volume(part, 1, all, NULL, &error));
  lam_assert_contains(error->message, "removes the whole");
  lam_assert_solid(part->mesh, 4500);

  g_assert_true(lam_part_put_volume(part, 1, NULL, NULL, NULL));
  g_assert_true(lam_volumes_are_plain(part->volumes, part->mesh) && part->mesh == whole);
  lam_assert_bounds(lam_part_bounds(part), (LamVec3){95, 90, 0}, (LamVec3){105, 110, 30});
}

/* Its mesh is made anew from its volumes, which must still tell of every hole. */
static void test_joined_models_keep_their_holes(void) {
  g_autoptr(GPtrArray) models = lam_models_new();
  for (guint i = 0; i < 2; i++) {
    g_autoptr(LamMesh) mesh =
        lam_test_moved(lam_test_brick(), lam_transform_translation((LamVec3){20.0 * i, 0, 0}));
    g_autoptr(LamPart) part = lam_part_new("brick", "brick", mesh);
    g_autoptr(LamVolume) cavity = lam_volume_new_primitive(
        LAM_VOLUME_NEGATIVE, LAM_PRIMITIVE_BOX, part,
        (LamVolumePlace){.centre = lam_box3_centre(mesh->bounds), .size = {2, 2, 2}});
    g_assert_true(lam_part_put_volume(part, G_MAXUINT, cavity, NULL, NULL));
    LamModel *model = lam_models_add(models, "brick");
    model->mesh = lam_mesh_ref(part->mesh);
    model->surface = lam_mesh_ref(part->mesh);
    model->volumes = g_ptr_array_ref(part->volumes);
  }
  g_autoptr(GArray) both =
      g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(guint)), ((guint[]){0, 1}), 2);
  g_assert_true(lam_models_join(models, both, NULL));
  g_autoptr(LamPart) joined = lam_part_new_from_model(models->pdata[0], "both");
  g_assert_true(lam_part_put_volume(joined, 1, NULL, NULL, NULL));
  lam_assert_solid(joined->mesh, 12000 - 8);
}

void lam_test_add_shape_cases(void) {
  g_test_add_func("/shapes/primitives", test_primitives);
  g_test_add_func("/shapes/place-is-kept", test_place_is_kept);
  g_test_add_func("/shapes/negative", test_negative);
  g_test_add_func("/shapes/joined-models-keep-their-holes", test_joined_models_keep_their_holes);
}
