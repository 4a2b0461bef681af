#include "document/lam-picker.h"
#include "geometry/lam-hull.h"
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"
#include "viewport/lam-beads.h"
#include "viewport/lam-camera.h"
#include "viewport/lam-shaded-mesh.h"

#include <cglm/mat4.h>

static LamCamera camera_with(LamBox3 box, const char *view, gboolean is_orthographic) {
  LamCamera camera = LAM_CAMERA_DEFAULT;
  camera.size = (LamVec2){600, 800};
  camera.is_orthographic = is_orthographic;
  g_assert_true(lam_camera_turn_to(&camera, view));
  lam_camera_fit(&camera, box);
  return camera;
}

static LamCamera camera_on(LamBox3 box, const char *view) {
  return camera_with(box, view, FALSE);
}

static const LamBox3 bed = {{0, 0, 0}, {250, 210, 50}};

static void test_fit_and_zoom(gconstpointer is_orthographic) {
  const char *const views[] = {"home", "top", "bottom", "front", "back", "left", "right"};
  for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
    LamCamera camera = camera_with(bed, views[i], is_orthographic != NULL);
    LamBox2 seen = LAM_BOX2_EMPTY;
    lam_box2_add(&seen, lam_camera_project(&camera, bed.min));
    lam_box2_add(&seen, lam_camera_project(&camera, bed.max));
    g_assert_true(lam_box2_contains((LamBox2){{0, 0}, camera.size}, seen));
    g_assert_cmpfloat(lam_box2_size(seen).x, >, 250);
  }
  LamCamera camera = camera_with(bed, "top", is_orthographic != NULL);
  LamVec3 point = {40, 60, camera.target.z};
  LamVec2 pixel = lam_camera_project(&camera, point);
  lam_camera_zoom(&camera, 0.3, pixel);
  g_assert_cmpfloat(lam_vec2_distance(lam_camera_project(&camera, point), pixel), <, 1e-6);
  lam_camera_pan(&camera, (LamVec2){10, -20});
  g_assert_cmpfloat_with_epsilon(lam_camera_project(&camera, point).y, pixel.y - 20, 1e-6);
}

static void test_nudges_follow_the_view(void) {
  const char *const views[] = {"home", "top", "bottom", "back", "left", "right"};
  for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
    LamCamera camera = camera_on(bed, views[i]);
    LamVec2 step = lam_camera_bed_step(&camera, (LamVec2){1, 0});
    LamVec3 moved = lam_vec3_add(camera.target, (LamVec3){step.x, step.y, 0});
    g_assert_cmpfloat(lam_camera_project(&camera, moved).x, >, camera.size.x / 2 + 1);
  }
}

static void test_pick(gconstpointer is_orthographic) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  LamPart *part = lam_test_add(project, "box",
                               lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 10}), 100, 80);
  lam_part_set_pose(part, (LamPose){.scale = {2, 2, 2}});
  LamCamera camera = camera_with(bed, "home", is_orthographic != NULL);
  LamRay ray = lam_camera_ray(&camera, lam_camera_project(&camera, (LamVec3){104, 82, 20}));
  g_autoptr(LamPicker) picker = lam_picker_new();
  /* Before the mesh is indexed, and after. */
  for (guint round = 0; round < 2; round++) {
    LamPick pick;
    g_assert_true(lam_pick(picker, project, 0, ray, &pick));
    g_assert_cmpuint(pick.part_id, ==, part->id);
    g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(pick.in_file, (LamVec3){7, 6, 10})), <, 1e-6);
    g_assert_false(lam_pick(picker, project, 1, ray, &pick));
    g_assert_false(lam_pick(picker, project, 0, lam_camera_ray(&camera, (LamVec2){0, 0}), &pick));
    lam_picker_follow(picker, project);
    while (lam_picker_is_busy(picker))
      g_main_context_iteration(NULL, TRUE);
  }
}

/* Where the shaders put @point, in pixels. */
static LamVec2 drawn_at(const LamCamera *camera, LamVec3 point) {
  mat4 view, projection;
  vec4 clip = {(float)point.x, (float)point.y, (float)point.z, 1};
  lam_camera_matrices(camera, view, projection);
  glm_mat4_mulv(view, clip, clip);
  glm_mat4_mulv(projection, clip, clip);
  g_assert_cmpfloat(fabsf(clip[2]), <, clip[3]);
  return (LamVec2){(1 + clip[0] / clip[3]) * camera->size.x / 2,
                   (1 - clip[1] / clip[3]) * camera->size.y / 2};
}

/* By how many pixels the part shows outside its minimum rectangle on the bed. */
static double overstep(const LamCamera *camera, const LamPart *part) {
  g_autoptr(LamHull) hull = lam_hull_placed(part->hull, part->placement);
  LamVec2 corners[4];
  lam_rect_corners(lam_hull_min_rect(hull), corners);
  for (guint i = 0; i < 4; i++)
    corners[i] = drawn_at(camera, (LamVec3){corners[i].x, corners[i].y, 0});
  LamTransform transform = lam_part_transform(part);
  double most = -INFINITY;
  for (guint v = 0; v < part->mesh->n_vertices; v++) {
    LamVec3 vertex = lam_transform_point(&transform, part->mesh->vertices[v]);
    LamVec2 pixel = drawn_at(camera, vertex);
    g_assert_cmpfloat(lam_vec2_distance(pixel, lam_camera_project(camera, vertex)), <, 0.01);
    for (guint i = 0; i < 4; i++) {
      LamVec2 side = lam_vec2_sub(corners[(i + 1) % 4], corners[i]);
      most =
          fmax(most, lam_vec2_cross(side, lam_vec2_sub(pixel, corners[i])) / lam_vec2_length(side));
    }
  }
  return most;
}

static void test_part_stays_in_its_rectangle(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  LamPart *part = lam_test_add(project, "tall",
                               lam_test_box((LamVec3){0, 0, 0}, (LamVec3){20, 10, 150}), 220, 30);
  part->placement.degrees = 30;
  LamCamera flat = camera_with(bed, "top", TRUE), deep = camera_on(bed, "top");
  g_assert_cmpfloat_with_epsilon(overstep(&flat, part), 0, 0.05);
  g_assert_cmpfloat(overstep(&deep, part), >, 10);
}

static void test_normals(void) {
  g_autoptr(LamMesh) box = lam_test_box((LamVec3){0, 0, 0}, (LamVec3){1, 2, 3});
  g_autoptr(LamShadedMesh) sharp = lam_shaded_mesh_new(box);
  g_assert_cmpuint(sharp->vertices->len, ==, 24);
  g_autoptr(LamMesh) sphere = lam_test_sphere(10, 48);
  g_autoptr(LamShadedMesh) smooth = lam_shaded_mesh_new(sphere);
  g_assert_cmpuint(smooth->vertices->len, ==, sphere->n_vertices);
}

static void test_beads(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  lam_test_set(project, "strategy", "objects");
  lam_test_add(project, "near", lam_test_cylinder(5, 2, 96), 40, 40);
  lam_test_add(project, "far", lam_test_cylinder(5, 2, 96), 200, 160);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  const LamPlate *plate = lam_test_plate(plan);
  g_autoptr(LamBeads) beads = lam_beads_new(plate->program, plate->part_ids);
  g_assert_cmpuint(beads->layers->heights->len, ==, 10);
  g_assert_cmpuint(beads->spans->len, ==, 2);
  g_assert_cmpfloat_with_epsilon(beads->feature_s[LAM_FEATURE_TRANSITION],
                                 plate->program->estimate.transition_s, 0.01);
  g_assert_cmpuint(beads->sets[LAM_BEADS_DRAFT]->len, <, beads->sets[LAM_BEADS_SURFACE]->len);
  g_assert_cmpuint(lam_beads_count_before(beads, LAM_BEADS_SURFACE, G_MAXUINT), ==,
                   beads->sets[LAM_BEADS_SURFACE]->len);
}

static double wall_area(const GArray *set) {
  double area = 0;
  for (guint i = 0; i < set->len; i++) {
    const LamDrawnBead *bead = &g_array_index(set, LamDrawnBead, i);
    if (bead->feature == LAM_FEATURE_OUTER_WALL)
      area += hypotf(bead->to[0] - bead->from[0], bead->to[1] - bead->from[1]) * bead->height;
  }
  return area;
}

static void test_draft_of_large_job(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  lam_test_set(project, "wall_count", "1");
  lam_test_set(project, "infill_density", "0");
  lam_test_add(project, "tower", lam_test_cylinder(40, 80, 96), 120, 100);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamBeads) beads = lam_beads_new_for_plate(lam_test_plate(plan));
  const GArray *draft = beads->sets[LAM_BEADS_DRAFT], *whole = beads->sets[LAM_BEADS_SURFACE];
  g_assert_cmpuint(draft->len, <, whole->len * 6 / 10);
  g_assert_cmpfloat_with_epsilon(wall_area(draft) / wall_area(whole), 1, 0.02);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_data_func("/camera/fit-and-zoom", NULL, test_fit_and_zoom);
  g_test_add_data_func("/camera/orthographic/fit-and-zoom", "", test_fit_and_zoom);
  g_test_add_data_func("/camera/orthographic/pick", "", test_pick);
  g_test_add_func("/camera/orthographic/part-stays-in-its-rectangle",
                  test_part_stays_in_its_rectangle);
  g_test_add_func("/camera/nudges-follow-the-view", test_nudges_follow_the_view);
  g_test_add_data_func("/scene/pick", NULL, test_pick);
  g_test_add_func("/scene/normals", test_normals);
  g_test_add_func("/scene/beads", test_beads);
  g_test_add_func("/scene/draft-of-large-job", test_draft_of_large_job);
  return g_test_run();
}
