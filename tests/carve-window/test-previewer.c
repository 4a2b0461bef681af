#include "carve/lam-carve-previewer.h"
#include "lam-test-carve.h"

static const LamCarvingRef FIRST = {1, 0}, SECOND = {1, 1};

/* A box on a mill, with a disc and a bar on its top. */
static LamCarvePreviewer *open_previewer(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  LamProject *project = lam_test_project("grbl-3axis");
  LamPart *part = lam_test_add(project, "box", lam_test_stock((LamVec3){60, 40, 5}), 100, 100);
  lam_test_carve(part, LAM_TEST_DISC, (LamVec3){-15, 0, 5}, 10);
  lam_test_carve(part, LAM_TEST_BAR, (LamVec3){15, 0, 5}, 12);
  lam_editor_commit(editor, project, LAM_EDIT_PLAIN, NULL);
  LamCarvePreviewer *previewer = lam_carve_previewer_new(editor);
  lam_carve_previewer_set_awake(previewer, TRUE);
  return previewer;
}

static const LamCarvePreview *settled(LamCarvePreviewer *previewer, LamCarvingRef ref) {
  while (lam_carve_previewer_is_busy(previewer))
    g_main_context_iteration(NULL, TRUE);
  return lam_carve_previewer_get_decal(previewer, ref)->preview;
}

static void test_follows_a_drag(void) {
  g_autoptr(LamCarvePreviewer) previewer = open_previewer();
  LamEditor *editor = lam_carve_previewer_get_editor(previewer);
  g_autoptr(LamCarvePreview) other = lam_carve_preview_ref(settled(previewer, SECOND));
  lam_carve_previewer_set_dragging(previewer, TRUE);
  for (int y = 1; y <= 8; y++)
    lam_edit_move_carving(editor, FIRST, (LamVec3){-15, y, 5}, "drag");
  while (lam_decal_wrap(lam_carve_previewer_get_decal(previewer, FIRST))->centre.point.y < 7.99)
    g_main_context_iteration(NULL, TRUE);
  g_assert_null(lam_carve_previewer_get_decal(previewer, FIRST)->preview->cuts);

  lam_carve_previewer_set_dragging(previewer, FALSE);
  g_assert_nonnull(settled(previewer, FIRST)->cuts);
  g_assert_cmpfloat_with_epsilon(settled(previewer, FIRST)->wrap->centre.point.y, 8, 1e-6);
  g_assert_true(settled(previewer, SECOND) == other);
  lam_editor_undo(editor);
  g_assert_cmpfloat_with_epsilon(settled(previewer, FIRST)->wrap->centre.point.y, 0, 1e-6);
}

static void test_removal(void) {
  g_autoptr(LamCarvePreviewer) previewer = open_previewer();
  LamEditor *editor = lam_carve_previewer_get_editor(previewer);
  g_autoptr(LamCarvePreview) bar = lam_carve_preview_ref(settled(previewer, SECOND));
  lam_edit_move_carving(editor, FIRST, (LamVec3){-15, 5, 5}, NULL);
  lam_edit_remove_carving(editor, FIRST);
  g_assert_true(lam_carve_previewer_get_decal(previewer, FIRST)->preview == bar);
  g_assert_true(settled(previewer, FIRST) == bar);
  g_assert_null(lam_carve_previewer_get_decal(previewer, SECOND));
}

static void test_new_neighbour(void) {
  g_autoptr(LamCarvePreviewer) previewer = open_previewer();
  LamEditor *editor = lam_carve_previewer_get_editor(previewer);
  g_assert_cmpstr(settled(previewer, SECOND)->refusal, ==, NULL);
  LamProject *draft = lam_editor_draft(editor);
  lam_test_add(draft, "tower", lam_test_stock((LamVec3){10, 10, 100}), 138, 100);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
  lam_assert_contains(settled(previewer, SECOND)->refusal, "“tower”");
}

/* The printer's own value must not be mistaken for the one that the mill has. */
static void test_setting_of_second_machine(void) {
  g_autoptr(LamEditor) editor = lam_editor_new();
  g_autoptr(LamProject) milling = lam_test_project("linuxcnc-xyzbc");
  lam_edit_carving_mill(editor, milling->machine);
  g_assert_true(lam_edit_cutter_setting(editor, "max_spindle_speed", "12000", NULL));
  g_autoptr(LamSettings) settings = lam_carving_settings(lam_editor_get_project(editor), NULL);
  g_assert_cmpint(settings->max_spindle_speed, ==, 12000);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/previewer/follows-a-drag", test_follows_a_drag);
  g_test_add_func("/previewer/removal", test_removal);
  g_test_add_func("/previewer/new-neighbour", test_new_neighbour);
  g_test_add_func("/previewer/setting-of-second-machine", test_setting_of_second_machine);
  return g_test_run();
}
