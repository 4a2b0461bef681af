#include "document/lam-edits.h"
#include "document/lam-selection.h"
#include "lam-test-edits.h"
#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "lam-test.h"

static LamEditor *editor_with_blocks(guint count) {
  LamProject *project = lam_test_project("prusa-mk4");
  for (guint i = 0; i < count; i++)
    lam_test_add(project, "block", lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 10, 10}),
                 30 + 30.0 * i, 50);
  LamEditor *editor = lam_editor_new();
  lam_editor_load(editor, project, NULL, FALSE);
  return editor;
}

static const LamPart *part_of(LamEditor *editor, guint id) {
  return lam_project_find(lam_editor_get_project(editor), id);
}

static void test_model_and_editor_agree(void) {
  g_autoptr(LamEditor) editor = editor_with_blocks(4);
  g_autoptr(LamSelection) selection = lam_selection_new(editor);
  GtkSelectionModel *model = GTK_SELECTION_MODEL(selection);
  gtk_selection_model_select_range(model, 1, 2, TRUE);
  g_assert_true(lam_editor_is_selected(editor, 2) && lam_editor_is_selected(editor, 3));
  lam_editor_toggle_selected(editor, 2);
  g_assert_false(gtk_selection_model_is_selected(model, 1));
  gtk_selection_model_select_item(model, 0, FALSE);
  g_assert_cmpuint(lam_editor_get_selected(editor)->id, ==, 1);

  lam_edit_remove_selected(editor);
  g_assert_cmpuint(g_list_model_get_n_items(G_LIST_MODEL(model)), ==, 2);
  g_assert_null(lam_editor_get_selected(editor));
  lam_editor_undo(editor);
  g_assert_cmpuint(g_list_model_get_n_items(G_LIST_MODEL(model)), ==, 4);
  g_assert_true(gtk_selection_model_is_selected(model, 0) &&
                gtk_selection_model_is_selected(model, 2));
}

static void test_parts_move_together(void) {
  g_autoptr(LamEditor) editor = editor_with_blocks(3);
  lam_editor_select_all(editor, (guint[]){1, 3}, 2);
  lam_edit_place_selected(editor, (LamPlacement){.position = {95, 70}}, NULL);
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 35);
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.y, ==, 70);
  g_assert_cmpfloat(part_of(editor, 2)->placement.position.y, ==, 50);
  lam_test_move_to_plate(editor, 3, 1);
  g_assert_false(lam_editor_is_selected(editor, 1));
}

static void count_call(guint *count) {
  ++*count;
}

static void test_properties_notify_of_changes_only(void) {
  g_autoptr(LamEditor) editor = editor_with_blocks(2);
  guint selections = 0, revisions = 0;
  g_signal_connect_swapped(editor, "notify::selected", G_CALLBACK(count_call), &selections);
  g_signal_connect_swapped(editor, "notify::revision", G_CALLBACK(count_call), &revisions);
  lam_editor_select(editor, 1);
  lam_edit_pin_selected(editor, TRUE);
  lam_edit_arrange(editor, TRUE);
  g_assert_cmpuint(selections, ==, 1);
  g_assert_cmpuint(revisions, ==, 2);
}

static void test_large_part_is_posed_in_the_background(void) {
  LamProject *project = lam_test_project("prusa-mk4");
  lam_test_add(project, "rod", lam_test_cylinder(5, 40, 6000), 100, 100);
  g_autoptr(LamEditor) editor = lam_editor_new();
  lam_editor_load(editor, project, NULL, FALSE);
  lam_edit_stand(editor, 1, (LamVec2){90, 0}, NULL);
  lam_test_mirror(editor, 1, 0);
  g_assert_cmpfloat_with_epsilon(part_of(editor, 1)->height, 40, 1e-3);

  /* An edit that comes in between is kept. */
  lam_test_place(editor, 1, (LamPlacement){.position = {60, 70}}, NULL);
  while (lam_worker_get_data(lam_poser_get_worker(lam_editor_get_poser(editor))))
    g_main_context_iteration(NULL, TRUE);
  g_assert_cmpfloat_with_epsilon(part_of(editor, 1)->height, 10, 1e-3);
  g_assert_cmpfloat(part_of(editor, 1)->pose.scale.x, ==, -1);
  g_assert_cmpfloat(part_of(editor, 1)->placement.position.x, ==, 60);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/selection/model-and-editor-agree", test_model_and_editor_agree);
  g_test_add_func("/selection/parts-move-together", test_parts_move_together);
  g_test_add_func("/selection/properties-notify-of-changes-only",
                  test_properties_notify_of_changes_only);
  g_test_add_func("/selection/large-part-is-posed-in-the-background",
                  test_large_part_is_posed_in_the_background);
  return g_test_run();
}
