/* The list of parts and the selection's pane, with the real pointer and keys. A step is a click, a
 * drag, a shortcut, or a text typed and ended with Enter. */
#include "document/lam-edits.h"
#include "lam-test-edits.h"
#include "lam-test-input.h"
#include "panes/lam-parts-pane.h"
#include "panes/lam-selection-pane.h"
#include "test-widgets.h"

#include <glib/gstdio.h>

/* Places among the fields of the selection's pane. */
enum { SIZE_X = 9, SIZE_Z = 11, COPIES = 12 };

typedef struct {
  LamWindow *window;
  LamEditor *editor;
  guint steps;
} Desk;

/* The boxes are called box1 and so on, and each is a millimetre wider than the last. */
static Desk desk_with(guint count) {
  LamWindow *window = lam_test_new_window();
  g_autoptr(GVariantBuilder) paths = g_variant_builder_new(G_VARIANT_TYPE_STRING_ARRAY);
  for (guint i = 1; i <= count; i++) {
    g_autofree char *name = g_strdup_printf("box%u.stl", i);
    g_variant_builder_add(paths, "s", lam_test_write_box(name, 9 + i, 1));
  }
  g_action_group_activate_action(G_ACTION_GROUP(window), "add-files", g_variant_builder_end(paths));
  if (count > 0)
    lam_test_await_plan(window);
  return (Desk){.window = window, .editor = lam_window_get_editor(window)};
}

static guint count_parts(const Desk *desk) {
  return lam_test_project(desk->window)->parts->len;
}

static guint count_selected(const Desk *desk) {
  g_autoptr(GArray) ids = lam_editor_list_selected(desk->editor);
  return ids->len;
}

static const LamPart *part_at(const Desk *desk, guint index) {
  return lam_project_part(lam_test_project(desk->window), index);
}

static GtkWidget *await_widget(gpointer root, GType type, guint skipped) {
  LAM_TEST_RUN_UNTIL(lam_test_find_widget(root, type, skipped));
  lam_test_await_frame(root);
  return lam_test_find_widget(root, type, skipped);
}

static GtkWidget *await_label(gpointer root, const char *text) {
  LAM_TEST_RUN_UNTIL(lam_test_find_label(root, text));
  return lam_test_find_label(root, text);
}

static GtkWidget *list_of(const Desk *desk) {
  return await_widget(desk->window, LAM_TYPE_PARTS_PANE, 0);
}

static GtkWidget *field_of(const Desk *desk, guint place) {
  return await_widget(await_widget(desk->window, LAM_TYPE_SELECTION_PANE, 0), GTK_TYPE_SPIN_BUTTON,
                      place);
}

/* @how is what xdotool is to do there. */
static void act_on(Desk *desk, GtkWidget *widget, const char *how) {
  lam_test_await_frame(widget);
  lam_test_point_at(widget, 8, gtk_widget_get_height(widget) / 2.0);
  lam_test_input("%s", how);
  desk->steps++;
}

static void click_row(Desk *desk, const char *name, const char *how) {
  act_on(desk, await_label(list_of(desk), name), how);
}

static void press(Desk *desk, const char *keys) {
  lam_test_keys(desk->window, keys);
  desk->steps++;
}

static void type_in(Desk *desk, GtkWidget *field, const char *keys) {
  act_on(desk, field, "click 1");
  press(desk, keys);
}

static void assert_plans(const Desk *desk) {
  lam_test_await_plan(desk->window);
  g_assert_true(lam_plan_check(lam_planning_get_plan(lam_window_get_planning(desk->window)), NULL));
}

static void test_ten_copies(void) {
  Desk desk = desk_with(1);
  click_row(&desk, "box1", "click 1");
  type_in(&desk, field_of(&desk, COPIES), "1 0 Return");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 10);
  g_assert_cmpuint(desk.steps, <=, 3);
  assert_plans(&desk);
  GtkWidget *list = lam_test_find_widget(list_of(&desk), GTK_TYPE_LIST_BOX, 0);
  g_assert_null(gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), 1));
  lam_test_click(await_widget(list, GTK_TYPE_BUTTON, 0));
  await_label(list, "10/10");
  press(&desk, "ctrl+z");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 1);
  lam_test_close_window(desk.window);
}

static void test_delete_five(void) {
  Desk desk = desk_with(6);
  GtkWidget *from = await_label(list_of(&desk), "box6"), *to = await_label(list_of(&desk), "box2");
  lam_test_point_at(from, 60, 80);
  lam_test_input("mousedown 1");
  lam_test_point_at(from, 40, 0);
  act_on(&desk, to, "mouseup 1");
  LAM_TEST_RUN_UNTIL(count_selected(&desk) == 5);
  press(&desk, "Delete");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 1);
  g_assert_cmpuint(desk.steps, <=, 2);
  g_assert_cmpstr(part_at(&desk, 0)->name, ==, "box1");
  lam_test_close_window(desk.window);
}

static void test_fifty_tall(void) {
  Desk desk = desk_with(0);
  lam_test_activate_with_path(desk.window, "add-files", lam_test_write_box("post.stl", 4, 40));
  click_row(&desk, "post", "click 1");
  type_in(&desk, field_of(&desk, SIZE_Z), "5 0 Return");
  LAM_TEST_RUN_UNTIL(fabs(part_at(&desk, 0)->height - 50) < 1e-9);
  g_assert_cmpuint(desk.steps, <=, 3);
  await_label(list_of(&desk), "5.0 × 5.0 × 50.0");
  lam_test_close_window(desk.window);
}

static gboolean is_offered_files(const Desk *desk) {
  return lam_test_status_has(desk->window, "dropping", "true");
}

static void drop(Desk *desk, const char *first, const char *second) {
  g_autofree char *program = g_test_build_filename(G_TEST_BUILT, "window", "drag-source", NULL);
  g_autoptr(GSubprocess) source = g_subprocess_new(0, NULL, program, first, second, NULL);
  lam_test_input("search --sync --onlyvisible --name ^Drag.Source$ windowmove --sync 1350 100");
  lam_test_input("mousemove 1450 200 mousedown 1");
  /* A drop counts only once both programs have agreed on it. */
  for (int step = 0; step < 8 || !is_offered_files(desk); step++) {
    g_assert_cmpint(step, <, 2000);
    lam_test_input("mousemove %d %d sleep 0.02", MAX(1430 - 120 * step, 500), 200 + step % 8);
  }
  lam_test_input("mousemove 510 210 sleep 0.1 mouseup 1");
  desk->steps++;
  LAM_TEST_RUN_UNTIL(count_parts(desk) == 2);
  g_subprocess_force_exit(source);
  g_subprocess_wait(source, NULL, NULL);
}

static void test_two_colours(void) {
  Desk desk = desk_with(0);
  lam_test_activate(desk.window, "machine", "'prusa-mk4-mmu3'");
  lam_test_await_frame(desk.window);
  drop(&desk, lam_test_write_box("red.stl", 10, 1), lam_test_write_box("blue.stl", 12, 1));
  click_row(&desk, "blue", "click 1");
  press(&desk, "ctrl+2");
  LAM_TEST_RUN_UNTIL(part_at(&desk, 1)->filament == 2);
  press(&desk, "ctrl+e");
  lam_test_choose("Export G-code", "two.gcode");
  desk.steps++;
  LAM_TEST_RUN_UNTIL(lam_test_status_has(desk.window, "toast", "two.gcode"));
  g_assert_cmpuint(desk.steps, <=, 6);
  g_autofree char *gcode = lam_test_read(lam_test_path("two.gcode"));
  g_assert_true(strstr(gcode, "\nT0") && strstr(gcode, "\nT1"));
  lam_test_close_window(desk.window);
}

static void test_select_and_nudge_in_the_list(void) {
  Desk desk = desk_with(4);
  click_row(&desk, "box1", "click 1");
  click_row(&desk, "box3", "keydown shift click 1 keyup shift");
  LAM_TEST_RUN_UNTIL(count_selected(&desk) == 3);
  click_row(&desk, "box2", "keydown ctrl click 1 keyup ctrl");
  LAM_TEST_RUN_UNTIL(count_selected(&desk) == 2);
  g_autoptr(LamProject) before = lam_editor_draft(desk.editor);
  press(&desk, "shift+Up");
  LAM_TEST_RUN_UNTIL(part_at(&desk, 0)->pinned);
  for (guint i = 0; i < 4; i++)
    g_assert_cmpfloat_with_epsilon(
        lam_vec2_distance(part_at(&desk, i)->placement.position,
                          lam_project_part(before, i)->placement.position),
        i % 2 ? 0 : 10, 1e-9);
  press(&desk, "alt+Down");
  LAM_TEST_RUN_UNTIL(count_selected(&desk) == 1 && lam_editor_is_selected(desk.editor, 3));
  press(&desk, "ctrl+a");
  LAM_TEST_RUN_UNTIL(count_selected(&desk) == 4);
  press(&desk, "Escape");
  LAM_TEST_RUN_UNTIL(count_selected(&desk) == 0);
  lam_test_close_window(desk.window);
}

static void test_mixed_values(void) {
  Desk desk = desk_with(2);
  lam_edit_part_setting(desk.editor, 1, "wall_count", "5", NULL);
  lam_edit_part_setting(desk.editor, 2, "support", "everywhere", NULL);
  lam_test_activate(desk.window, "select-all", NULL);
  guint revision = lam_editor_get_revision(desk.editor);
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(field_of(&desk, SIZE_X))), ==, "");
  type_in(&desk, field_of(&desk, SIZE_X), "Return Tab Tab Tab");
  g_assert_cmpuint(lam_editor_get_revision(desk.editor), ==, revision);
  /* The main part has that size already. */
  type_in(&desk, field_of(&desk, SIZE_X), "1 1 Return");
  LAM_TEST_RUN_UNTIL(fabs(part_at(&desk, 0)->pose.scale.x - 1.1) < 1e-9);

  lam_test_press(desk.window, "These Parts");
  GtkWidget *walls = lam_test_find_field(desk.window, "Walls");
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(walls)), ==, "");
  gtk_widget_grab_focus(walls);
  press(&desk, "Return");
  g_assert_cmpstr(lam_overrides_get(part_at(&desk, 0)->overrides, "wall_count"), ==, "5");
  press(&desk, "2 Return");
  LAM_TEST_RUN_UNTIL(lam_overrides_is_empty(part_at(&desk, 0)->overrides));
  lam_test_press(desk.window, "Mixed");
  g_assert_cmpstr(lam_overrides_get(part_at(&desk, 0)->overrides, "support"), ==, "everywhere");
  lam_test_close_window(desk.window);
}

static void test_menu_clipboard_and_name(void) {
  Desk desk = desk_with(2);
  click_row(&desk, "box2", "click 3");
  act_on(&desk, await_label(list_of(&desk), "Rename"), "click 1");
  /* In a text these keys are the text's. */
  lam_test_keys(lam_test_toplevel("Rename"), "ctrl+x less i greater ctrl+v Return");
  await_label(list_of(&desk), "<i>box2");
  g_assert_cmpuint(count_parts(&desk), ==, 2);

  click_row(&desk, "box1", "click 1");
  press(&desk, "ctrl+c ctrl+v");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 3);
  await_label(list_of(&desk), "1 of 2 selected");
  press(&desk, "ctrl+a ctrl+x");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 0);
  press(&desk, "ctrl+v");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 3);
  assert_plans(&desk);

  click_row(&desk, "box1", "click 1");
  press(&desk, "shift+F10");
  act_on(&desk, await_label(list_of(&desk), "Number of Copies"), "click 1");
  lam_test_keys(lam_test_toplevel("Number of Copies"), "4 Return");
  LAM_TEST_RUN_UNTIL(count_parts(&desk) == 5);

  g_autoptr(GFile) file = g_file_new_for_path(lam_test_write_box("pasted.stl", 10, 1));
  gdk_clipboard_set(gtk_widget_get_clipboard(GTK_WIDGET(desk.window)), GDK_TYPE_FILE_LIST,
                    &(GSList){.data = file});
  press(&desk, "ctrl+v");
  await_label(list_of(&desk), "pasted");
  lam_test_close_window(desk.window);
}

static void test_fill_the_bed(void) {
  Desk desk = desk_with(0);
  lam_test_activate_with_path(desk.window, "add-files", lam_test_write_box("tile.stl", 90, 0.2));
  click_row(&desk, "tile", "click 3");
  act_on(&desk, await_label(list_of(&desk), "Fill the Bed"), "click 1");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(desk.window, "toast", "Added 3 copies"));
  assert_plans(&desk);
  g_assert_true(lam_test_status_has(desk.window, "plates", "1"));
  lam_test_close_window(desk.window);
}

static void test_reload(void) {
  Desk desk = desk_with(1);
  lam_test_activate_with_path(desk.window, "save-to", lam_test_path("job.3mf"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(desk.window, "modified", "false"));
  lam_test_activate(desk.window, "new", NULL);
  lam_test_write_box("box1.stl", 10, 2);
  lam_test_activate_with_path(desk.window, "open-files", lam_test_path("job.3mf"));
  lam_test_await_plan(desk.window);
  click_row(&desk, "box1", "click 1");
  press(&desk, "F5");
  GtkWindow *question = lam_test_toplevel("Reload from Disk?");
  g_assert_nonnull(lam_test_find_label(question, lam_test_path("box1.stl")));
  g_assert_cmpfloat(part_at(&desk, 0)->height, ==, 1);
  lam_test_keys(question, "Return");
  LAM_TEST_RUN_UNTIL(part_at(&desk, 0)->height == 2);

  g_assert_cmpint(g_remove(lam_test_path("box1.stl")), ==, 0);
  lam_test_write_box("moved.stl", 10, 3);
  press(&desk, "F5");
  LAM_TEST_RUN_UNTIL(lam_test_status_has(desk.window, "report", "box1.stl: there is no such file"));
  lam_test_press(desk.window, "Choose a File");
  lam_test_keys(lam_test_toplevel("Replace with a File"), "ctrl+l");
  lam_test_choose("Replace with a File", "moved.stl");
  LAM_TEST_RUN_UNTIL(part_at(&desk, 0)->height == 3);
  lam_test_close_window(desk.window);
}

/* Between the cap's rim and the stem's foot there is no surface, but the part can rest there. */
static void test_lay_on_a_lit_face(void) {
  static const LamVec2 mushroom[] = {{0, 0}, {4, 0}, {4, 60}, {30, 60}, {30, 61}, {0, 61}};
  Desk desk = desk_with(0);
  LamMesh *mesh = lam_test_lathe(mushroom, G_N_ELEMENTS(mushroom), 4);
  lam_test_activate(desk.window, "set", "('layer_height', '0.3')");
  lam_test_activate_with_path(
      desk.window, "add-files",
      lam_test_write_stl("cap.stl",
                         lam_test_moved(mesh, lam_transform_rotation((LamVec3){0, 0, 45}))));
  lam_test_await_plan(desk.window);
  lam_test_place(desk.editor, 1, (LamPlacement){.position = {125, 105}}, NULL);
  lam_test_activate(desk.window, "view", "'front'");
  press(&desk, "l");
  await_label(desk.window, "Click the face");
  lam_test_await_plan(desk.window);
  LamViewport *viewport = lam_window_get_viewport(desk.window);
  lam_test_await_frame(viewport);
  LamVec2 beside_stem = lam_viewport_project(viewport, (LamVec3){135, 87, 48});
  lam_test_point_at(viewport, beside_stem.x, beside_stem.y);
  lam_test_input("click 1");
  LAM_TEST_RUN_UNTIL(part_at(&desk, 0)->pose.tilt.x != 0);
  g_assert_cmpfloat_with_epsilon(fabs(part_at(&desk, 0)->pose.tilt.x),
                                 lam_degrees(atan2(60, 26 / G_SQRT2)), 0.01);
  lam_test_close_window(desk.window);
}

static void test_fold_the_figures(void) {
  Desk desk = desk_with(2);
  click_row(&desk, "box1", "click 1");
  GtkWidget *size = field_of(&desk, SIZE_X);
  GtkWidget *pane = await_widget(desk.window, LAM_TYPE_SELECTION_PANE, 0);
  GtkWidget *fold = await_widget(pane, GTK_TYPE_TOGGLE_BUTTON, 0);
  lam_test_click(fold);
  LAM_TEST_RUN_UNTIL(!gtk_widget_get_mapped(size));
  click_row(&desk, "box2", "click 1");
  await_label(pane, "box2");
  g_assert_false(gtk_widget_get_mapped(size));
  lam_test_click(fold);
  LAM_TEST_RUN_UNTIL(gtk_widget_get_mapped(size));
  lam_test_close_window(desk.window);
}

void lam_test_add_part_cases(void) {
  g_test_add_func("/parts/fold-the-figures", test_fold_the_figures);
  g_test_add_func("/parts/ten-copies", test_ten_copies);
  g_test_add_func("/parts/delete-five", test_delete_five);
  g_test_add_func("/parts/fifty-tall", test_fifty_tall);
  g_test_add_func("/parts/two-colours", test_two_colours);
  g_test_add_func("/parts/select-and-nudge-in-the-list", test_select_and_nudge_in_the_list);
  g_test_add_func("/parts/mixed-values", test_mixed_values);
  g_test_add_func("/parts/menu-clipboard-and-name", test_menu_clipboard_and_name);
  g_test_add_func("/parts/fill-the-bed", test_fill_the_bed);
  g_test_add_func("/parts/reload", test_reload);
  g_test_add_func("/drawing/lay-on-a-lit-face", test_lay_on_a_lit_face);
}
