/* The edits of several parts at once, of copies, and of a part's file. */
#include "arrange/lam-orient.h"
#include "arrange/lam-pose-picture.h"
#include "arrange/lam-rest-faces.h"
#include "document/lam-copies.h"
#include "document/lam-edits.h"
#include "document/lam-filament-edits.h"
#include "document/lam-planning.h"
#include "document/lam-reload.h"
#include "document/lam-selection.h"
#include "formats/lam-project-file.h"
#include "job/lam-load.h"
#include "lam-test-edits.h"
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"
#include "model/lam-part-volumes.h"

#include <glib/gstdio.h>

#define assert_near(a, b) g_assert_cmpfloat_with_epsilon(a, b, 1e-6)

static LamMesh *box(double x, double y, double z) {
  return lam_test_box((LamVec3){0, 0, 0}, (LamVec3){x, y, z});
}

static LamEditor *editor_of(LamProject *project) {
  LamEditor *editor = lam_editor_new();
  lam_editor_load(editor, project, NULL, FALSE);
  return editor;
}

/* 10, 20 and 30 mm wide, and all selected. */
static LamEditor *editor_with_three(void) {
  LamProject *project = lam_test_project("prusa-mk4");
  lam_test_add(project, "a", box(10, 10, 1), 30, 40);
  lam_test_add(project, "b", box(20, 6, 2), 60, 90);
  lam_test_add(project, "c", box(30, 8, 3), 170, 150);
  LamEditor *editor = editor_of(project);
  lam_editor_select_all(editor, (guint[]){1, 2, 3}, 3);
  return editor;
}

static const LamPart *part_of(LamEditor *editor, guint id) {
  return lam_project_find(lam_editor_get_project(editor), id);
}

static LamBox3 bounds_of(LamEditor *editor, guint id) {
  return lam_part_bounds(part_of(editor, id));
}

static void assert_plans(LamPlanning *planning) {
  while (lam_planning_get_state(planning) != LAM_PLANNING_READY)
    g_main_context_iteration(NULL, TRUE);
  g_autoptr(GError) error = NULL;
  lam_plan_check(lam_planning_get_plan(planning), &error);
  g_assert_no_error(error);
}

static LamProject *reopened(const LamProject *project) {
  g_assert_true(lam_project_file_write(project, lam_test_path("saved.3mf"), NULL, NULL));
  return lam_project_file_read(lam_test_path("saved.3mf"), NULL, NULL);
}

static void test_align(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  lam_edit_align_selected(editor, 0, LAM_ALIGN_SPREAD);
  assert_near(bounds_of(editor, 1).min.x, 25);
  assert_near(bounds_of(editor, 2).min.x, 85);
  assert_near(bounds_of(editor, 3).min.x, 155);
  lam_edit_align_selected(editor, 1, LAM_ALIGN_HIGH);
  lam_edit_align_selected(editor, 0, LAM_ALIGN_CENTRES);
  for (guint id = 1; id <= 3; id++) {
    assert_near(bounds_of(editor, id).max.y, 154);
    assert_near(part_of(editor, id)->placement.position.x, 105);
    g_assert_true(part_of(editor, id)->pinned);
  }
  lam_edit_align_selected(editor, 0, LAM_ALIGN_LOW);
  assert_near(bounds_of(editor, 1).min.x, 90);
  lam_edit_centre_selected(editor);
  assert_near(part_of(editor, 3)->placement.position.x, 125);
  assert_near(part_of(editor, 1)->placement.position.y, 105);
}

static void test_size_in_any_square_pose(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  for (guint round = 0; round < 50; round++) {
    g_autoptr(LamEditor) editor = editor_with_three();
    LamVec2 tilt = {90 * g_rand_int_range(random, -2, 3), 90 * g_rand_int_range(random, -2, 3)};
    lam_edit_pose(editor, 2, (LamPose){.scale = {-1, 2, 1}, .tilt = tilt}, NULL);
    LamPoseFigure figure = g_rand_int_range(random, LAM_POSE_SIZE_X, LAM_POSE_SIZE_Z + 1);
    gboolean uniform = g_rand_boolean(random);
    g_autoptr(LamPart) before = lam_part_copy(part_of(editor, 2));
    g_assert_true(lam_edit_figure_of_selected(editor, figure, 17, uniform, NULL));
    for (LamPoseFigure other = LAM_POSE_SIZE_X; other <= LAM_POSE_SIZE_Z; other++)
      assert_near(lam_part_figure(part_of(editor, 2), other) / lam_part_figure(before, other),
                  uniform || other == figure ? 17 / lam_part_figure(before, figure) : 1);
    assert_near(lam_part_figure(part_of(editor, 1), figure), 17);
    lam_editor_undo(editor);
    assert_near(part_of(editor, 1)->pose.scale.z * part_of(editor, 3)->pose.scale.x, 1);
  }
}

static void test_slanted_part_is_not_skewed(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  lam_edit_pose(editor, 2, (LamPose){.scale = {1, 1, 1}, .tilt = {30, 0}}, NULL);
  guint revision = lam_editor_get_revision(editor);
  g_assert_false(lam_edit_figure_of_selected(editor, LAM_POSE_SIZE_Z, 20, FALSE, NULL));
  g_assert_cmpuint(lam_editor_get_revision(editor), ==, revision);
  g_assert_true(lam_edit_figure_of_selected(editor, LAM_POSE_SIZE_X, 15, FALSE, NULL));
  g_assert_true(lam_edit_figure_of_selected(editor, LAM_POSE_SIZE_Z, 20, TRUE, NULL));
  assert_near(part_of(editor, 2)->height, 20);
}

static void test_drag_of_large_parts_is_one_step(void) {
  LamProject *project = lam_test_project("prusa-mk4");
  lam_test_add(project, "rod", lam_test_cylinder(5, 4, 6000), 100, 100);
  lam_test_add(project, "block", box(4, 4, 4), 120, 100);
  g_autoptr(LamEditor) editor = editor_of(project);
  lam_editor_select_all(editor, (guint[]){1, 2}, 2);
  g_autoptr(GPtrArray) originals = lam_editor_copy_selected(editor);
  for (int step = 1; step <= 10; step++) {
    double factor = 1 + step / 10.0;
    LamPartsChange change = {
        .pivot = {100, 100}, .factors = {factor, factor, factor}, .degrees = 9 * step};
    g_assert_true(lam_edit_transform(editor, originals, change, "drag"));
  }
  lam_editor_end_run(editor);
  while (lam_worker_get_data(lam_poser_get_worker(lam_editor_get_poser(editor))))
    g_main_context_iteration(NULL, TRUE);
  assert_near(part_of(editor, 1)->height, 8);
  assert_near(lam_vec2_distance(part_of(editor, 2)->placement.position, (LamVec2){100, 140}), 0);
  lam_editor_undo(editor);
  g_assert_false(lam_editor_can_undo(editor));
}

static void test_mixed_settings(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  lam_edit_part_setting(editor, 1, "wall_count", "5", NULL);
  g_assert_true(lam_edit_setting_of_selected(editor, "infill_density", "40", NULL));
  g_autoptr(LamOverrides) own = lam_overrides_new();
  g_autoptr(GPtrArray) mixed = lam_editor_list_mixed_settings(editor, own);
  g_assert_cmpuint(mixed->len, ==, 1);
  g_assert_cmpstr(mixed->pdata[0], ==, "wall_count");
  g_assert_nonnull(lam_overrides_get(own, "wall_count"));
  g_assert_cmpstr(lam_overrides_get(part_of(editor, 2)->overrides, "infill_density"), ==, "40");
}

static void test_copies_are_one_item(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  g_autoptr(LamSelection) selection = lam_selection_new(editor);
  GListModel *items = G_LIST_MODEL(selection);
  lam_editor_select(editor, 1);
  g_assert_true(lam_edit_count_of_selected(editor, 5, NULL));
  g_assert_cmpuint(g_list_model_get_n_items(items), ==, 3);
  g_assert_true(gtk_selection_model_is_selected(GTK_SELECTION_MODEL(selection), 0));
  g_autoptr(LamPartItem) item = g_list_model_get_item(items, 0);
  g_assert_cmpuint(lam_part_item_get_ids(item)->len, ==, 5);
  lam_selection_toggle_copies(selection, item);
  g_assert_cmpuint(g_list_model_get_n_items(items), ==, 7);
  lam_selection_toggle_copies(selection, item);

  /* One that differs is a part of its own, also after saving. */
  lam_edit_part_setting(editor, 5, "wall_count", "5", NULL);
  g_assert_cmpuint(g_list_model_get_n_items(items), ==, 4);
  g_autoptr(LamProject) saved = reopened(lam_editor_get_project(editor));
  g_assert_cmpuint(lam_project_count_copies(saved, lam_project_part(saved, 0)), ==, 4);

  lam_editor_select(editor, 6);
  g_assert_true(lam_edit_count_of_selected(editor, 1, NULL));
  g_assert_true(part_of(editor, 6) && !part_of(editor, 1));
  g_assert_false(lam_edit_count_of_selected(editor, 1000, NULL));
  g_assert_cmpuint(lam_editor_get_project(editor)->parts->len, ==, 4);
}

static void test_copy_leaves_the_others(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  lam_test_move_to_plate(editor, 3, 1);
  g_autoptr(LamProject) before = lam_editor_draft(editor);
  g_assert_true(lam_test_duplicate(editor, 1, NULL) && lam_test_duplicate(editor, 3, NULL));
  assert_plans(planning);
  for (guint id = 1; id <= 3; id++)
    assert_near(lam_vec2_distance(part_of(editor, id)->placement.position,
                                  lam_project_find(before, id)->placement.position),
                0);
  g_assert_false(part_of(editor, 1)->pinned);
  g_assert_cmpuint(part_of(editor, 5)->plate, ==, 1);
}

static void test_others_make_way_if_they_must(void) {
  LamProject *project = lam_test_project("prusa-mk4");
  lam_test_add(project, "slab", box(110, 110, 0.2), 125, 105);
  g_autoptr(LamEditor) editor = editor_of(project);
  g_autoptr(LamPlanning) planning = lam_planning_new(editor);
  g_assert_true(lam_test_duplicate(editor, 1, NULL));
  assert_plans(planning);
  g_assert_cmpuint(lam_project_count_plates(lam_editor_get_project(editor)), ==, 1);
}

static void test_fill_plate(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  lam_test_add(project, "tile", box(55, 60, 0.2), 125, 105);
  lam_test_add(project, "other", box(10, 10, 0.2), 20, 20);
  g_autoptr(LamPlanner) planner = lam_planner_new();
  guint added = 0;
  g_assert_true(lam_project_fill_plate(project, 1, planner, &added, NULL, NULL));
  /* Three by three fit beside the other part, however they are turned. */
  g_assert_cmpuint(added, >=, 8);
  g_assert_cmpuint(project->parts->len, ==, added + 2);
  g_assert_cmpuint(lam_project_count_plates(project), ==, 1);
  assert_near(lam_project_find(project, 2)->placement.position.x, 20);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_true(lam_project_fill_plate(project, 1, planner, &added, NULL, NULL));
  g_assert_cmpuint(added, ==, 0);
}

static void test_fill_plate_uses_holes(void) {
  g_autoptr(LamProject) project = lam_test_project("prusa-mk4");
  lam_test_add(project, "tile", box(40, 40, 0.2), 125, 105);
  lam_test_add(project, "ring", lam_test_tube(99, 102, 0.2, 64), 125, 105);
  g_autoptr(LamPlanner) planner = lam_planner_new();
  guint added = 0;
  g_assert_true(lam_project_fill_plate(project, 1, planner, &added, NULL, NULL));
  /* At least three by three stand inside it. */
  g_assert_cmpuint(added, >=, 8);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
}

static void test_name_stays_text(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  lam_editor_select(editor, 1);
  lam_edit_rename_selected(editor, " \n");
  g_assert_false(lam_editor_can_undo(editor));
  lam_edit_rename_selected(editor, "<b>\"&\"{x}\nM104 S300");
  g_autoptr(LamProject) saved = reopened(lam_editor_get_project(editor));
  g_assert_cmpstr(lam_project_part(saved, 0)->name, ==, "<b>\"&\"{x} M104 S300");
  g_autoptr(LamPlan) plan = lam_test_plan(saved);
  g_autofree char *gcode = lam_test_gcode(plan);
  g_assert_false(g_regex_match_simple("^M104 S300", gcode, G_REGEX_MULTILINE, 0));
}

static LamProject *project_from(const char *path) {
  LamProject *project = lam_test_project("prusa-mk4");
  g_autoptr(LamLoadedFile) file = lam_load_file(path, NULL, NULL, NULL);
  for (guint i = 0; i < file->parts->len; i++)
    lam_project_add(project, g_steal_pointer(&lam_loaded_part(file, i)->part), NULL);
  return project;
}

static gboolean reload(LamProject *project, guint id, GError **error) {
  gboolean is_named = FALSE;
  g_autofree char *path = lam_part_source_path(lam_project_find(project, id), &is_named);
  g_autoptr(LamReload) request = lam_reload_new(path, FALSE);
  g_array_append_val(request->ids, id);
  return lam_project_reload(project, request, NULL, error);
}

static void test_reload_keeps_the_work(void) {
  g_autoptr(LamProject) project = project_from(lam_test_write_stl("bar.stl", box(10, 20, 4)));
  LamPart *part = lam_project_part(project, 0);
  lam_part_set_pose(part, (LamPose){.scale = {2, 2, 2}, .tilt = {90, 0}});
  lam_overrides_set(part->overrides, "wall_count", "5", NULL);
  part->placement = (LamPlacement){.position = {70, 80}};
  g_autoptr(LamVolume) hole = lam_volume_new_primitive(
      LAM_VOLUME_NEGATIVE, 0, part, (LamVolumePlace){.centre = {70, 80, 9}, .size = {4, 30, 4}});
  g_assert_true(lam_part_put_volume(part, 1, hole, NULL, NULL));
  lam_project_add_copy(project, part, 0, NULL)->placement.position.x = 170;

  lam_test_write_stl("bar.stl", box(10, 30, 4));
  g_assert_true(reload(project, 1, NULL));
  part = lam_project_part(project, 1);
  assert_near(part->height, 60);
  assert_near(part->placement.position.x, 170);
  g_assert_cmpstr(lam_overrides_get(part->overrides, "wall_count"), ==, "5");
  g_assert_cmpfloat(lam_mesh_volume(part->mesh), <, 10 * 30 * 4 - 1);
  g_assert_cmpuint(lam_project_count_copies(project, part), ==, 2);
}

static void assert_refused(LamProject *project, guint id, const char *cause) {
  const LamMesh *mesh = lam_project_find(project, id)->mesh;
  g_autoptr(GError) error = NULL;
  g_assert_false(reload(project, id, &error));
  lam_assert_contains(error->message, lam_project_find(project, id)->source);
  lam_assert_contains(error->message, cause);
  g_assert_true(lam_project_find(project, id)->mesh == mesh);
}

static void test_reload_refusals(void) {
  g_autoptr(LamProject) project = project_from(lam_test_write_stl("bar.stl", box(10, 20, 4)));
  lam_test_write_stl("bar.stl", box(1000, 20, 4));
  assert_refused(project, 1, "larger than the machine");
  lam_test_write("bar.stl", "solid broken\nfacet", -1);
  assert_refused(project, 1, "");
  g_assert_cmpint(g_remove(lam_test_path("bar.stl")), ==, 0);
  assert_refused(project, 1, "no such file");
}

/* An AMF file with a tetrahedron of each size, named after it. */
static const char *write_objects(const char *const *names, const int *sizes) {
  g_autoptr(GString) text = g_string_new("<amf unit='millimeter'>");
  for (guint i = 0; names[i]; i++) {
    static const int corners[][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    static const int faces[][3] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}};
    g_string_append_printf(
        text, "<object id='%u'><metadata type='name'>%s</metadata><mesh><vertices>", i, names[i]);
    for (guint k = 0; k < 4; k++)
      g_string_append_printf(
          text, "<vertex><coordinates><x>%d</x><y>%d</y><z>%d</z></coordinates></vertex>",
          corners[k][0] * sizes[i] + 50 * (int)i, corners[k][1] * sizes[i],
          corners[k][2] * sizes[i]);
    g_string_append(text, "</vertices><volume>");
    for (guint k = 0; k < 4; k++)
      g_string_append_printf(text, "<triangle><v1>%d</v1><v2>%d</v2><v3>%d</v3></triangle>",
                             faces[k][0], faces[k][1], faces[k][2]);
    g_string_append(text, "</volume></mesh></object>");
  }
  return lam_test_write("set.amf", g_string_append(text, "</amf>")->str, -1);
}

static void test_reload_finds_its_object(void) {
  g_autoptr(LamProject) added =
      project_from(write_objects((const char *[]){"lid", "pot", NULL}, (int[]){10, 20}));
  g_autoptr(LamProject) project = reopened(added);
  write_objects((const char *[]){"pot", NULL}, (int[]){25});
  g_assert_true(reload(project, 2, NULL));
  assert_near(lam_project_find(project, 2)->height, 25);
  assert_refused(project, 1, "“lid”");
}

static void test_saved_path_is_not_trusted(void) {
  const char *path = lam_test_write_stl(
      "pair.stl",
      lam_test_join(box(5, 5, 5), lam_test_box((LamVec3){9, 0, 0}, (LamVec3){12, 3, 3})));
  g_autoptr(LamProject) project = project_from(path);
  g_autoptr(LamProject) saved = reopened(project);
  g_autoptr(LamProject) saved_again = reopened(saved);
  gboolean is_named = FALSE;
  g_autofree char *own = lam_part_source_path(lam_project_part(project, 0), &is_named);
  g_assert_true(is_named);
  g_autofree char *told = lam_part_source_path(lam_project_part(saved_again, 0), &is_named);
  g_assert_cmpstr(told, ==, path);
  g_assert_false(is_named);
  g_assert_cmpuint(lam_project_split(project, 1, NULL, NULL), ==, 2);
  g_assert_null(lam_part_source_path(lam_project_part(project, 0), &is_named));
}

static void test_purges_outlive_a_filament(void) {
  g_autoptr(LamEditor) editor = editor_with_three();
  for (guint i = 0; i < 3; i++)
    lam_edit_add_filament(editor);
  lam_edit_setting(editor, "purge_volumes", "1>2=10 1>3=20.5, 2>4=30;4>3=40", NULL);
  lam_edit_remove_filament(editor, 2);
  g_assert_cmpstr(lam_overrides_get(lam_editor_get_project(editor)->overrides, "purge_volumes"), ==,
                  "1>2=20.5 3>2=40");
}

static void test_filament_of_gcode_is_warned_of(void) {
  g_autoptr(LamProject) meshes = lam_test_project("prusa-mk4");
  lam_test_add(meshes, "a", box(10, 10, 1), 100, 100);
  g_autoptr(LamPlan) sliced = lam_test_plan(meshes);
  g_autofree char *gcode = lam_test_gcode(sliced);
  g_autoptr(LamProject) project = project_from(lam_test_write("a.gcode", gcode, -1));
  g_autoptr(LamPlan) plain = lam_test_plan(project);
  lam_project_part(project, 0)->filament = 2;
  g_autoptr(LamEditor) editor = editor_of(reopened(project));
  g_autoptr(LamPlan) plan = lam_test_plan(lam_editor_get_project(editor));
  g_assert_cmpuint(plan->problems->len, ==, plain->problems->len + 1);
  lam_assert_contains(g_array_index(plan->problems, LamProblem, 0).message, "not take filament 2");
  lam_editor_select(editor, 1);
  lam_edit_assign_filament(editor, 1);
  g_assert_cmpuint(part_of(editor, 1)->filament, ==, 1);
}

static void test_rest_faces(void) {
  g_autoptr(LamMesh) brick = box(10, 20, 30);
  g_autoptr(GArray) faces = lam_rest_faces(brick, (LamVec3){-1, 1, 2}, NULL, NULL);
  g_assert_cmpuint(faces->len, ==, 6);
  guint met = 0;
  for (guint i = 0; i < faces->len; i++) {
    double along = lam_rest_face_meet(&g_array_index(faces, LamRestFace, i),
                                      (LamRay){{-5, 5, 100}, {0, 0, -1}});
    met += isfinite(along);
    g_assert_true(isinf(along) || fabs(along - 40) < 1e-6);
  }
  g_assert_cmpuint(met, ==, 1);

  /* Leaning like this, it would fall off both its ends. */
  LamTransform shear = {.rows = {{1, 0, 2}, {0, 1, 0}, {0, 0, 1}}};
  g_autoptr(LamMesh) leaning = lam_mesh_transformed(brick, &shear);
  g_autoptr(GArray) firm = lam_rest_faces(leaning, (LamVec3){1, 1, 1}, NULL, NULL);
  g_assert_cmpuint(firm->len, ==, 4);
}

/* Of what is opaque. */
static LamVec2 size_in_picture(const LamMesh *mesh, LamPoseLook look) {
  g_autoptr(GBytes) picture = lam_pose_picture(mesh, look, NULL);
  const guint8 *pixel = g_bytes_get_data(picture, NULL);
  LamBox2 seen = LAM_BOX2_EMPTY;
  for (int y = 0; y < LAM_POSE_PICTURE_PIXELS; y++)
    for (int x = 0; x < LAM_POSE_PICTURE_PIXELS; x++, pixel += 4)
      if (pixel[3] == 255 && pixel[0] > 60 && pixel[2] == 0)
        lam_box2_add(&seen, (LamVec2){x, y});
  return lam_box2_size(seen);
}

static void test_pose_picture(void) {
  g_autoptr(LamMesh) post = box(5, 5, 50);
  LamVec2 upright = size_in_picture(post, (LamPoseLook){.scale = {-1, 1, 1}, .colour = 0xff0000});
  LamVec2 lying =
      size_in_picture(post, (LamPoseLook){.scale = {1, 1, 1}, .tilt = {0, 90}, .colour = 0xff0000});
  g_assert_cmpfloat(upright.y, >, MAX(4 * upright.x, 0.9 * LAM_POSE_PICTURE_PIXELS));
  g_assert_cmpfloat(lying.x, >, 2 * lying.y);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/parts/align", test_align);
  g_test_add_func("/parts/size-in-any-square-pose", test_size_in_any_square_pose);
  g_test_add_func("/parts/slanted-part-is-not-skewed", test_slanted_part_is_not_skewed);
  g_test_add_func("/parts/drag-of-large-parts-is-one-step", test_drag_of_large_parts_is_one_step);
  g_test_add_func("/parts/mixed-settings", test_mixed_settings);
  g_test_add_func("/parts/copies-are-one-item", test_copies_are_one_item);
  g_test_add_func("/parts/copy-leaves-the-others", test_copy_leaves_the_others);
  g_test_add_func("/parts/others-make-way-if-they-must", test_others_make_way_if_they_must);
  g_test_add_func("/parts/fill-plate", test_fill_plate);
  g_test_add_func("/parts/fill-plate-uses-holes", test_fill_plate_uses_holes);
  g_test_add_func("/parts/name-stays-text", test_name_stays_text);
  g_test_add_func("/parts/reload-keeps-the-work", test_reload_keeps_the_work);
  g_test_add_func("/parts/reload-refusals", test_reload_refusals);
  g_test_add_func("/parts/reload-finds-its-object", test_reload_finds_its_object);
  g_test_add_func("/parts/saved-path-is-not-trusted", test_saved_path_is_not_trusted);
  g_test_add_func("/parts/purges-outlive-a-filament", test_purges_outlive_a_filament);
  g_test_add_func("/parts/filament-of-gcode-is-warned-of", test_filament_of_gcode_is_warned_of);
  g_test_add_func("/parts/rest-faces", test_rest_faces);
  g_test_add_func("/parts/pose-picture", test_pose_picture);
  return g_test_run();
}
