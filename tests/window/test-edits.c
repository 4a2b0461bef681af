#include "document/lam-autosave.h"
#include "document/lam-edits.h"
#include "document/lam-presets.h"
#include "formats/lam-project-file.h"
#include "job/lam-planner.h"
#include "lam-test-edits.h"
#include "lam-test-mesh.h"
#include "lam-test.h"
#include "machine/lam-profile-store.h"

static LamEditor *editor_with(LamMesh *taken) {
  g_autoptr(LamMesh) mesh = taken;
  LamEditor *editor = lam_editor_new();
  LamProject *project = lam_editor_draft(editor);
  lam_project_add(project, lam_part_new("part", "part.stl", mesh), NULL);
  lam_editor_load(editor, project, "job.3mf", FALSE);
  return editor;
}

static LamMesh *box(double x, double y, double z) {
  return lam_test_box((LamVec3){0, 0, 0}, (LamVec3){x, y, z});
}

static const LamPart *only_part(LamEditor *editor) {
  return lam_project_part(lam_editor_get_project(editor), 0);
}

static void test_modified(void) {
  g_autoptr(LamEditor) blank = lam_editor_new();
  lam_edit_profile(blank, lam_editor_get_project(blank)->machine);
  g_assert_false(lam_editor_is_modified(blank));
  lam_edit_setting(blank, "wall_count", "5", NULL);
  g_assert_true(lam_editor_is_modified(blank));

  g_autoptr(LamEditor) editor = editor_with(box(10, 10, 2));
  g_assert_false(lam_editor_is_modified(editor) || lam_editor_can_undo(editor));
  lam_edit_setting(editor, "wall_count", "5", NULL);
  guint saving = lam_editor_get_revision(editor);
  lam_edit_remove_all(editor);
  lam_editor_mark_saved(editor, saving, "other.3mf");
  g_assert_true(lam_editor_is_modified(editor));
  lam_editor_undo(editor);
  g_assert_false(lam_editor_is_modified(editor));
  lam_editor_undo(editor);
  g_assert_true(lam_editor_is_modified(editor));
}

static GBytes *encode(LamEditor *editor) {
  GBytes *bytes = lam_project_encode(lam_editor_get_project(editor), NULL, NULL);
  g_assert_nonnull(bytes);
  return bytes;
}

static void test_undo_covers_edits(void) {
  g_autoptr(LamEditor) editor = editor_with(box(3, 2, 1));
  g_autoptr(LamProfile) fine = lam_profile_load(LAM_SCOPE_PRINT, "fine", NULL);
  g_autoptr(GPtrArray) states = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  lam_editor_add_scale_offer(editor, lam_scale_offer_new(only_part(editor)->mesh, 25.4, ""));
#define AFTER_NOTING(edit) (g_ptr_array_add(states, encode(editor)), edit)
  AFTER_NOTING(lam_edit_accept_scale(editor, 1));
  g_assert_cmpfloat_with_epsilon(only_part(editor)->height, 25.4, 1e-9);
  g_assert_null(lam_editor_get_scale_offer(editor, only_part(editor)));
  AFTER_NOTING(lam_test_mirror(editor, 1, 0));
  AFTER_NOTING(lam_edit_stand(editor, 1, (LamVec2){90, 0}, NULL));
  AFTER_NOTING(lam_test_scale_to_fit(editor, 1));
  AFTER_NOTING(lam_edit_part_setting(editor, 1, "wall_count", "4", NULL));
  AFTER_NOTING(lam_edit_profile(editor, fine));
  AFTER_NOTING(lam_edit_rebase_settings(editor, NULL));
  AFTER_NOTING(lam_edit_remove_all(editor));
  for (guint i = states->len; i-- > 0;) {
    g_autoptr(GBytes) edited = encode(editor);
    lam_editor_undo(editor);
    g_autoptr(GBytes) undone = encode(editor);
    g_assert_false(g_bytes_equal(edited, undone));
    g_assert_true(g_bytes_equal(undone, states->pdata[i]));
  }
  g_assert_nonnull(lam_editor_get_scale_offer(editor, only_part(editor)));
}

/* Every face of a convex part must reach the bed, however the part is stretched or mirrored. */
static void test_lay_on_any_face(void) {
  g_autoptr(LamEditor) editor = editor_with(lam_test_sphere(10, 8));
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint triangle = 0; triangle < only_part(editor)->mesh->n_triangles; triangle++) {
    double factors[3];
    for (guint i = 0; i < 3; i++)
      factors[i] = g_rand_double_range(random, 0.3, 3) * (g_rand_boolean(random) ? 1 : -1);
    lam_edit_pose(editor, 1, (LamPose){{factors[0], factors[1], factors[2]}, {10, 20}}, NULL);
    lam_test_lay_on_face(editor, 1, triangle);
    const LamPart *part = only_part(editor);
    for (guint i = 0; i < 3; i++) {
      LamVec3 corner = part->mesh->vertices[part->mesh->triangles[triangle].v[i]];
      g_assert_cmpfloat_with_epsilon(lam_transform_point(&part->posed, corner).z, 0, 1e-4);
    }
  }
}

static void test_scale_to_fit(void) {
  /* Limited by width, by depth, and by height; the bed is 250 by 210 by 220. */
  const LamVec3 sizes[] = {{30, 900, 2}, {5, 4.9, 0.01}, {1, 1, 100}};
  for (guint i = 0; i < G_N_ELEMENTS(sizes); i++) {
    g_autoptr(LamEditor) editor = editor_with(lam_test_moved(
        box(sizes[i].x, sizes[i].y, sizes[i].z), lam_transform_rotation((LamVec3){0, 0, 25})));
    lam_edit_setting(editor, "brim_width", "5", NULL);
    lam_edit_setting(editor, "skirt_loops", "2", NULL);
    lam_test_scale_to_fit(editor, 1);
    LamVec3 size = lam_box3_size(lam_part_bounds(only_part(editor)));
    g_assert_cmpfloat(MAX(MAX(size.x / 250, size.y / 210), size.z / 220), >, 0.88);
    g_autoptr(LamPlanner) planner = lam_planner_new();
    g_autoptr(LamPlan) plan = lam_planner_plan(planner, lam_editor_get_project(editor), NULL, NULL);
    g_autoptr(GError) error = NULL;
    lam_plan_check(plan, &error);
    g_assert_no_error(error);
  }
}

static void test_arranges_only_for_room(void) {
  g_autoptr(LamEditor) editor = editor_with(box(10, 10, 60));
  lam_test_place(editor, 1, (LamPlacement){{20, 100}}, NULL);
  lam_edit_stand(editor, 1, (LamVec2){90, 0}, NULL);
  g_assert_false(lam_editor_wants_arranging(editor));
  lam_edit_stand(editor, 1, (LamVec2){0, 90}, NULL);
  g_assert_true(lam_editor_wants_arranging(editor));
}

static void test_wider_brim_makes_room(void) {
  g_autoptr(LamEditor) editor = editor_with(box(10, 10, 2));
  g_assert_true(lam_test_duplicate(editor, 1, NULL));
  lam_editor_settle(editor, lam_editor_draft(editor));
  lam_test_place(editor, 1, (LamPlacement){{100, 100}}, NULL);
  lam_test_place(editor, 2, (LamPlacement){{140, 100}}, NULL);
  g_assert_true(lam_edit_setting(editor, "brim_width", "2", NULL));
  g_assert_false(lam_editor_wants_arranging(editor));
  g_assert_true(lam_edit_setting(editor, "brim_width", "16", NULL));
  g_assert_true(lam_editor_wants_arranging(editor));

  lam_editor_settle(editor, lam_editor_draft(editor));
  g_assert_true(lam_edit_setting(editor, "brim_width", "15", NULL));
  g_assert_false(lam_editor_wants_arranging(editor));
  g_assert_true(lam_edit_part_setting(editor, 2, "brim_width", "17", NULL));
  g_assert_true(lam_editor_wants_arranging(editor));
}

static void test_part_settings(void) {
  g_autoptr(LamEditor) editor = editor_with(box(10, 10, 2));
  g_assert_false(lam_edit_part_setting(editor, 1, "bed_width", "100", NULL));
  g_assert_false(lam_edit_part_setting(editor, 1, "wall_count", "0", NULL));
  g_assert_true(lam_edit_part_setting(editor, 1, "wall_count", "2", NULL));
  g_assert_false(lam_editor_can_undo(editor));
  lam_edit_setting(editor, "wall_count", "5", NULL);
  g_assert_true(lam_edit_part_setting(editor, 1, "wall_count", "2", NULL));
  g_assert_cmpstr(lam_overrides_get(only_part(editor)->overrides, "wall_count"), ==, "2");
}

static void test_presets(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  g_autoptr(LamProfile) fine = lam_profile_load(LAM_SCOPE_PRINT, "fine", NULL);
  lam_edit_setting(editor, "layer_height", "0.3", NULL);
  lam_edit_setting(editor, "brim_width", "4", NULL);
  lam_edit_setting(editor, "pause_heights", "3", NULL);
  lam_edit_setting(editor, "nozzle_temperature", "222", NULL);
  lam_edit_profile(editor, fine);
  g_autoptr(LamSettings) before = lam_project_settings(lam_editor_get_project(editor), NULL);
  g_assert_cmpfloat(before->layer_height, <, 0.2);

  g_autoptr(LamProfile) preset =
      lam_preset_capture(lam_editor_get_project(editor), LAM_SCOPE_PRINT, "Fine");
  g_assert_true(lam_profile_save(preset, NULL));
  g_assert_cmpstr(lam_overrides_get(preset->values, "brim_width"), ==, "4");
  g_assert_null(lam_overrides_get(preset->values, "pause_heights"));
  g_assert_null(lam_overrides_get(preset->values, "nozzle_temperature"));
  g_autoptr(LamProfile) again =
      lam_preset_capture(lam_editor_get_project(editor), LAM_SCOPE_PRINT, " Fine ");
  g_assert_cmpstr(again->id, ==, preset->id);

  const LamProfile *const bases[] = {preset, NULL};
  for (guint i = 0; i < G_N_ELEMENTS(bases); i++) {
    lam_edit_rebase_settings(editor, bases[i]);
    const LamProject *project = lam_editor_get_project(editor);
    g_autoptr(LamSettings) after = lam_project_settings(project, NULL);
    g_assert_true(lam_settings_agree(before, after, LAM_STAGE_PROGRAM));
    g_assert_cmpstr(lam_overrides_get(project->overrides, "brim_width"), ==, bases[i] ? NULL : "4");
  }
}

static gboolean keep_editing(gpointer editor) {
  LamPlacement placement = only_part(editor)->placement;
  placement.degrees++;
  lam_test_place(editor, 1, placement, "drag");
  return G_SOURCE_CONTINUE;
}

static gboolean has_copy(void) {
  g_autofree char *path = g_build_filename(g_get_user_state_dir(), "lamina", "recovery", NULL);
  g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
  const char *slot = folder ? g_dir_read_name(folder) : NULL;
  g_autofree char *copy = slot ? g_build_filename(path, slot, "project.3mf", NULL) : NULL;
  return copy && g_file_test(copy, G_FILE_TEST_EXISTS);
}

static void test_autosave_during_steady_work(void) {
  g_autoptr(LamEditor) editor = editor_with(box(10, 10, 2));
  g_autoptr(LamAutosave) autosave = lam_autosave_new(editor);
  lam_editor_select(editor, 1);
  guint editing = g_timeout_add(20, keep_editing, editor);
  while (!has_copy())
    g_main_context_iteration(NULL, TRUE);
  g_source_remove(editing);
  lam_editor_undo(editor);
  g_assert_false(lam_editor_is_modified(editor));
  while (has_copy())
    g_main_context_iteration(NULL, TRUE);
  lam_autosave_end(autosave);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/edits/modified", test_modified);
  g_test_add_func("/edits/undo-covers-edits", test_undo_covers_edits);
  g_test_add_func("/edits/lay-on-any-face", test_lay_on_any_face);
  g_test_add_func("/edits/scale-to-fit", test_scale_to_fit);
  g_test_add_func("/edits/arranges-only-for-room", test_arranges_only_for_room);
  g_test_add_func("/edits/wider-brim-makes-room", test_wider_brim_makes_room);
  g_test_add_func("/edits/part-settings", test_part_settings);
  g_test_add_func("/edits/presets", test_presets);
  g_test_add_func("/edits/autosave-during-steady-work", test_autosave_during_steady_work);
  return g_test_run();
}
