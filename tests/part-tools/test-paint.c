#include "test-part-tools.h"

#include "formats/lam-project-file.h"
#include "mesh/lam-brush.h"
#include "model/lam-part-volumes.h"
#include "process/print/lam-mesh-slicing.h"

#define FROM_FRONT ((LamVec3){0, 1, 0})

static void brush(LamPart *part, LamBrushTouch touch) {
  g_autoptr(LamSurface) surface = lam_surface_new(part->mesh);
  LamTransform to_bed = lam_part_transform(part);
  g_auto(LamPaint) before = part->paint;
  part->paint = lam_paint_brushed(&before, surface, &to_bed, &touch, 1);
}

static void fill(LamPart *part, LamPaintKind kind, LamVec3 at) {
  brush(part, (LamBrushTouch){.kind = kind, .to = at, .fills = TRUE, .overhang_degrees = 50});
}

static double painted(const LamPart *part, LamPaintKind kind) {
  g_autoptr(LamMesh) posed = part->paint.patches[kind]
                                 ? lam_mesh_transformed(part->paint.patches[kind], &part->posed)
                                 : NULL;
  return lam_test_area(posed);
}

static void test_exact_on_a_coarse_mesh(void) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  g_autoptr(LamPart) part = lam_part_new("brick", "brick", brick);
  lam_part_set_pose(part, (LamPose){.scale = {-3, 1, 1}});
  LamBrushTouch touch = {
      .kind = LAM_PAINT_SEAM, .from = {5, 0, 5}, .to = {5, 0, 25}, .radius = 2, .view = FROM_FRONT};
  for (guint i = 0; i < 3; i++) {
    brush(part, touch);
    g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_SEAM), 80 + 4 * G_PI, 0.1);
  }
  touch = (LamBrushTouch){.kind = LAM_PAINT_NO_SEAM,
                          .from = {5, 0, 15},
                          .to = {5, 0, 15},
                          .radius = 1,
                          .view = FROM_FRONT};
  brush(part, touch);
  g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_SEAM), 80 + 3 * G_PI, 0.1);
  g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_NO_SEAM), G_PI, 0.02);

  /* A ball that reaches the back leaves that alone. */
  touch.radius = 100;
  brush(part, touch);
  g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_NO_SEAM), 900, 1e-6);
  touch.erases = TRUE;
  brush(part, touch);
  g_assert_true(lam_paint_is_empty(&part->paint));
}

/* Whatever was done before, the two of a pair cover each place once at most. */
static void test_random_strokes(void) {
  g_autoptr(GRand) rand = g_rand_new_with_seed(5);
  for (guint round = 0; round < 2; round++) {
    g_autoptr(LamMesh) mesh = round ? lam_test_sphere(10, 40) : lam_test_brick();
    g_autoptr(LamPart) part = lam_part_new("part", "part", mesh);
    lam_part_set_pose(part, (LamPose){.scale = {1, 1, 1}, .tilt = {20, 30}});
    for (guint i = 0; i < mesh->n_triangles; i += round ? mesh->n_triangles : 1) {
      LamVec3 corners[3];
      lam_at_corners(mesh->vertices, mesh->triangles[i], corners);
      fill(part, LAM_PAINT_SEAM, lam_centroid(corners));
    }
    for (guint i = 0; i < (g_test_slow() ? 1500 : 60); i++) {
      LamBrushTouch touch = {.kind = i % 2 ? LAM_PAINT_SEAM : LAM_PAINT_NO_SEAM,
                             .from = {g_rand_double_range(rand, 0, 10), round ? -8 : 0,
                                      g_rand_double_range(rand, 0, 20)},
                             .radius = g_rand_double_range(rand, 0.5, 4),
                             .view = FROM_FRONT};
      touch.to = lam_along(touch.from, (LamVec3){1, 0, g_rand_double(rand)},
                           g_rand_double_range(rand, -3, 3));
      brush(part, touch);
    }
    g_assert_cmpfloat(painted(part, LAM_PAINT_NO_SEAM), >, 20);
    g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_SEAM) + painted(part, LAM_PAINT_NO_SEAM),
                                   lam_test_area(mesh), 0.2);
  }
}

/* A post with an arm to each side, whose undersides are at Z6. */
static LamPart *add_tee(LamProject *project) {
  return lam_test_add(
      project, "tee",
      lam_test_join(lam_test_box((LamVec3){-3, -4, 0}, (LamVec3){3, 4, 8}),
                    lam_test_join(lam_test_box((LamVec3){-15, -3, 6}, (LamVec3){-2, 3, 7}),
                                  lam_test_box((LamVec3){2, -3, 6}, (LamVec3){15, 3, 7}))),
      100, 100);
}

static LamSlicedPart *slice(LamCache *cache, const LamProject *project, const LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, part);
  g_autoptr(GError) error = NULL;
  LamSlicedPart *sliced = lam_slice_mesh_part(cache, project, part, settings, NULL, &error);
  g_assert_no_error(error);
  return sliced;
}

/* Of the support lines in the layers from @first, in the part's coordinates. */
static LamBox2 supports_of(LamCache *cache, const LamProject *project, const LamPart *part,
                           guint first) {
  g_autoptr(LamSlicedPart) sliced = slice(cache, project, part);
  LamBox2 box = LAM_BOX2_EMPTY;
  for (const LamLayer *layer = sliced->layers + first; layer < sliced->layers + sliced->n_layers;
       layer++)
    for (const LamMove *move = layer->moves; move < layer->moves + layer->n_link + layer->n_body;
         move++)
      if (move->feature == LAM_FEATURE_SUPPORT || move->feature == LAM_FEATURE_SUPPORT_INTERFACE)
        lam_box2_add(&box, lam_position_xy(move->to));
  return box;
}

static void test_supports(gconstpointer style) {
  g_autoptr(LamCache) cache = lam_cache_new();
  g_autoptr(LamProject) project = lam_test_project("ender3");
  lam_test_set(project, "support_style", style);
  LamPart *part = add_tee(project);
  g_assert_true(isinf(supports_of(cache, project, part, 0).min.x));

  fill(part, LAM_PAINT_SUPPORT, (LamVec3){10, 0, 6});
  LamBox2 box = supports_of(cache, project, part, 0);
  g_assert_true(box.min.x > 0 && box.min.x < 7 && box.max.x > 12);
  lam_part_mirror(part, 0);
  box = supports_of(cache, project, part, 0);
  g_assert_true(box.max.x < 0 && box.min.x < -12);
  lam_part_mirror(part, 0);

  lam_paint_clear(&part->paint);
  brush(part, (LamBrushTouch){.from = {11, 0, 6}, .to = {11, 0, 6}, .radius = 2, .view = LAM_UP});
  box = supports_of(cache, project, part, 27);
  g_assert_true(box.min.x > 8 && box.min.x < 11 && box.max.x > 11 && box.max.x < 14);

  lam_test_set(project, "support", "everywhere");
  fill(part, LAM_PAINT_NO_SUPPORT, (LamVec3){10, 0, 6});
  box = supports_of(cache, project, part, 0);
  g_assert_true(box.max.x < 0 && box.min.x < -12);
}

/* A blocker on a curved slope leaves no slivers of overhang between the layers. */
static void test_blocked_slope(void) {
  static const LamVec2 mushroom[] = {{0, 0}, {3, 0}, {3, 2}, {9, 4}, {14, 4.5}, {14, 5}, {0, 5}};
  g_autoptr(LamCache) cache = lam_cache_new();
  g_autoptr(LamProject) project = lam_test_project("ender3");
  lam_test_set(project, "support", "everywhere");
  LamPart *part =
      lam_test_add(project, "cap", lam_test_lathe(mushroom, G_N_ELEMENTS(mushroom), 90), 100, 100);
  g_assert_cmpfloat(supports_of(cache, project, part, 0).max.x, >, 12);
  fill(part, LAM_PAINT_NO_SUPPORT, (LamVec3){6, 0, 3});
  g_assert_true(isinf(supports_of(cache, project, part, 0).min.x));
}

/* Where the outer wall of each layer starts. */
static LamBox2 seams_of(LamCache *cache, const LamProject *project, const LamPart *part) {
  g_autoptr(LamSlicedPart) sliced = slice(cache, project, part);
  LamBox2 box = LAM_BOX2_EMPTY;
  for (const LamLayer *layer = sliced->layers; layer < sliced->layers + sliced->n_layers; layer++) {
    const LamMove *move = layer->moves + layer->n_link;
    LamPosition from = layer->start;
    for (; move->feature != LAM_FEATURE_OUTER_WALL; move++)
      from = move->to;
    lam_box2_add(&box, lam_position_xy(from));
  }
  return box;
}

static void test_seams(gconstpointer kind) {
  g_autoptr(LamCache) cache = lam_cache_new();
  g_autoptr(LamProject) project = lam_test_project("ender3");
  lam_test_set(project, "seam", kind);
  LamPart *part = lam_test_add(
      project, "block", lam_test_box((LamVec3){-10, -10, 0}, (LamVec3){10, 10, 3}), 100, 100);
  brush(part, (LamBrushTouch){.kind = LAM_PAINT_SEAM,
                              .from = {4, -10, 0},
                              .to = {4, -10, 3},
                              .radius = 1,
                              .view = FROM_FRONT});
  g_assert_true(
      lam_box2_contains((LamBox2){{3.6, -10}, {4.4, -9}}, seams_of(cache, project, part)));

  lam_paint_clear(&part->paint);
  fill(part, LAM_PAINT_NO_SEAM, (LamVec3){0, 10, 1});
  fill(part, LAM_PAINT_NO_SEAM, (LamVec3){10, 0, 1});
  g_assert_true(lam_box2_contains((LamBox2){{-10, -10}, {-9, -9}}, seams_of(cache, project, part)));
}

static void test_saved_and_split(void) {
  g_autoptr(LamProject) project = lam_test_project("ender3");
  LamPart *part = lam_test_add(
      project, "two",
      lam_test_join(lam_test_brick(), lam_test_box((LamVec3){12, 0, 0}, (LamVec3){20, 5, 5})), 100,
      100);
  brush(part, (LamBrushTouch){.from = {5, 0, 9}, .to = {5, 0, 9}, .radius = 2, .view = FROM_FRONT});
  fill(part, LAM_PAINT_NO_SEAM, (LamVec3){15, 0, 2});
  guint format = 0;
  g_autoptr(LamProject) opened = lam_test_reopened(project, &format);
  g_assert_cmpuint(format, ==, 5);
  g_assert_true(lam_paint_equal(&lam_project_part(opened, 0)->paint, &part->paint));

  g_assert_cmpuint(lam_project_split(opened, part->id, NULL, NULL), ==, 2);
  const LamPart *large = lam_project_part(opened, 0), *small = lam_project_part(opened, 1);
  g_assert_cmpfloat_with_epsilon(painted(large, LAM_PAINT_SUPPORT), 4 * G_PI, 0.1);
  g_assert_cmpfloat_with_epsilon(painted(small, LAM_PAINT_NO_SEAM), 40, 1e-6);
  g_assert_cmpfloat(painted(large, LAM_PAINT_NO_SEAM) + painted(small, LAM_PAINT_SUPPORT), ==, 0);
}

/* @attributes go on the bottom of a pyramid, from the origin to (8, 0) and (0, 8). */
static GPtrArray *read_painted(const char *attributes) {
  g_autofree char *object = g_strdup_printf(
      "<object id='1'><mesh><vertices><vertex x='0' y='0' z='0'/><vertex x='0' y='8' z='0'/>"
      "<vertex x='8' y='0' z='0'/><vertex x='0' y='0' z='8'/></vertices><triangles>"
      "<triangle v1='0' v2='1' v3='2' %s/><triangle v1='0' v2='3' v3='1'/>"
      "<triangle v1='0' v2='2' v3='3'/><triangle v1='1' v2='3' v3='2'/></triangles></mesh></object>",
      attributes);
  g_autofree char *model =
      lam_test_3mf_model("xmlns:slic3rpe='http://schemas.slic3r.org/3mf/2017/06'", object,
                         "<item objectid='1' transform='1 0 0 0 1 0 0 0 1 100 0 0'/>");
  return lam_test_models(lam_test_zip("3D/3dmodel.model", model));
}

static void test_other_slicers(void) {
  /* Four quarters, of which the one at the first corner is enforced and the middle one blocked. */
  g_autoptr(GPtrArray) models = read_painted("slic3rpe:custom_supports='40083' paint_seam='4'");
  const LamModel *model = models->pdata[0];
  LamMesh *const *patches = model->paint.patches;
  lam_assert_bounds(patches[LAM_PAINT_SUPPORT]->bounds, (LamVec3){100, 0, 0}, (LamVec3){104, 4, 0});
  g_assert_cmpfloat(lam_mesh_area_vector(patches[LAM_PAINT_SUPPORT], 0).z, ==, -8);
  g_assert_cmpfloat(lam_test_area(patches[LAM_PAINT_NO_SUPPORT]), ==, 8);
  g_assert_cmpfloat(lam_test_area(patches[LAM_PAINT_SEAM]), ==, 32);
  g_assert_null(model->notes);

  const char *const unread[] = {"paint_supports='443'", "paint_supports='44'", "paint_color='8'"};
  for (guint i = 0; i < G_N_ELEMENTS(unread); i++) {
    g_autoptr(GPtrArray) others = read_painted(unread[i]);
    g_assert_true(lam_paint_is_empty(&((const LamModel *)others->pdata[0])->paint));
    lam_assert_contains(lam_test_notes(others->pdata[0]), "paint is not read");
  }
}

/* The file was saved once and is never written again. */
static void test_format_5(void) {
  g_autoptr(GError) error = NULL;
  g_autoptr(LamProject) project = lam_project_file_read(
      g_test_get_filename(G_TEST_DIST, "formats", "fixtures", "format-5.3mf", NULL), NULL, &error);
  g_assert_no_error(error);
  const LamPart *part = lam_project_part(project, 0);
  g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_SUPPORT), 78, 1e-6);
  g_assert_cmpfloat_with_epsilon(painted(part, LAM_PAINT_NO_SEAM), 48, 1e-6);
  LamVolumePlace place = lam_volume_get_place(part->volumes->pdata[1], part);
  g_assert_cmpfloat(lam_vec3_distance(place.centre, (LamVec3){101, 102, 3}), <, 1e-6);
  g_assert_cmpfloat(lam_vec3_distance(place.size, (LamVec3){4, 5, 6}), <, 1e-6);
  g_assert_cmpfloat(lam_vec3_distance(place.degrees, (LamVec3){10, 20, 30}), <, 1e-6);
}

static void test_left_out_with_a_warning(void) {
  const char *path = g_test_get_filename(G_TEST_DIST, "formats", "fixtures", "format-5.3mf", NULL);
  g_autoptr(LamTestRun) run = lam_test_cli("orient", path, "-o", lam_test_path("standing.stl"));
  g_assert_cmpint(run->status, ==, 0);
  lam_assert_contains(run->err, "painted supports and seams are left out");
}

void lam_test_add_paint_cases(void) {
  g_test_add_func("/paint/left-out-with-a-warning", test_left_out_with_a_warning);
  g_test_add_func("/paint/exact-on-a-coarse-mesh", test_exact_on_a_coarse_mesh);
  g_test_add_func("/paint/random-strokes", test_random_strokes);
  g_test_add_data_func("/paint/supports/snug", "snug", test_supports);
  g_test_add_data_func("/paint/supports/tree", "tree", test_supports);
  g_test_add_func("/paint/blocked-slope", test_blocked_slope);
  g_test_add_data_func("/paint/seams/aligned", "aligned", test_seams);
  g_test_add_data_func("/paint/seams/nearest", "nearest", test_seams);
  g_test_add_data_func("/paint/seams/rear", "rear", test_seams);
  g_test_add_func("/paint/saved-and-split", test_saved_and_split);
  g_test_add_func("/paint/format-5", test_format_5);
  g_test_add_func("/paint/other-slicers", test_other_slicers);
}
