/* Cutting, sinking, measuring, added volumes and paint, with a real pointer and keys. */
#include "formats/lam-project-file.h"
#include "lam-test-input.h"
#include "model/lam-part-volumes.h"
#include "test-widgets.h"

static const LamPart *part_of(LamWindow *window, guint index) {
  return lam_project_part(lam_test_project(window), index);
}

/* Takes @mesh, selects it and fills the view with it. */
static LamWindow *window_with(LamMesh *mesh) {
  LamWindow *window = lam_test_new_window();
  lam_test_activate_with_path(window, "add-files", lam_test_write_stl("part.stl", mesh));
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len == 1);
  lam_test_await_plan(window);
  lam_editor_select(lam_window_get_editor(window), part_of(window, 0)->id);
  LamBox3 box = lam_part_bounds(part_of(window, 0));
  lam_box3_add(&box, lam_vec3_add(box.max, (LamVec3){25, 25, 0}));
  lam_box3_add(&box, lam_vec3_sub(box.min, (LamVec3){25, 25, 0}));
  lam_viewport_frame(lam_window_get_viewport(window), box, NULL);
  return window;
}

static LamWindow *window_with_block(void) {
  return window_with(lam_test_box((LamVec3){0, 0, 0}, (LamVec3){20, 20, 10}));
}

/* @point is from the middle of the first part's foot. */
static void point_at(LamWindow *window, LamVec3 point) {
  LamViewport *viewport = lam_window_get_viewport(window);
  LamPlacement placement = part_of(window, 0)->placement;
  lam_test_await_frame(viewport);
  LamVec2 level =
      lam_place(placement, lam_direction(placement.degrees), (LamVec2){point.x, point.y});
  LamVec2 pixel = lam_viewport_project(viewport, (LamVec3){level.x, level.y, point.z});
  lam_test_point_at(viewport, pixel.x, pixel.y);
}

static void click_at(LamWindow *window, LamVec3 point) {
  point_at(window, point);
  lam_test_input("click 1");
}

static void drag(LamWindow *window, LamVec3 from, LamVec3 to) {
  point_at(window, from);
  lam_test_input("mousedown 1");
  point_at(window, lam_vec3_scale(lam_vec3_add(from, to), 0.5));
  point_at(window, to);
  lam_test_input("mouseup 1");
}

static GtkWidget *card_with(LamWindow *window, const char *label) {
  LAM_TEST_RUN_UNTIL(lam_test_find_label(window, label));
  return gtk_widget_get_ancestor(lam_test_find_label(window, label), GTK_TYPE_GRID);
}

static void type_into(GtkWidget *card, guint field, const char *keys) {
  lam_test_click(lam_test_find_widget(lam_test_find_widget(card, GTK_TYPE_SPIN_BUTTON, field),
                                      GTK_TYPE_TEXT, 0));
  g_autofree char *all = g_strdup_printf("ctrl+a %s Return", keys);
  lam_test_keys(gtk_widget_get_root(card), all);
}

static void await_edits(LamWindow *window) {
  LAM_TEST_RUN_UNTIL(!lam_worker_get_data(
      lam_poser_get_worker(lam_editor_get_poser(lam_window_get_editor(window)))));
}

static void undo(LamWindow *window) {
  await_edits(window);
  lam_test_activate(window, "undo", NULL);
}

static void assert_saves(LamWindow *window) {
  lam_test_activate_with_path(window, "save-to", lam_test_path("tools.3mf"));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "modified", "false"));
  g_autoptr(LamProject) saved = lam_project_file_read(lam_test_path("tools.3mf"), NULL, NULL);
  g_assert_cmpuint(saved->parts->len, ==, lam_test_project(window)->parts->len);
  for (guint i = 0; i < saved->parts->len; i++) {
    const LamPart *a = lam_project_part(saved, i), *b = part_of(window, i);
    g_assert_true(lam_parts_same_shape(a, b) && lam_volumes_equal(a->volumes, b->volumes) &&
                  lam_paint_equal(&a->paint, &b->paint));
  }
}

/* Of the supports in the planned job, along the part's X. */
static LamBox2 planned_supports(LamWindow *window) {
  lam_test_await_plan(window);
  const LamPlate *plate = lam_planning_get_last_plate(lam_window_get_planning(window));
  LamPlacement placement = part_of(window, 0)->placement;
  LamBox2 box = LAM_BOX2_EMPTY;
  const LamProgram *program = plate->program;
  for (const LamMove *move = program->moves; move < program->moves + program->n_moves; move++)
    if (move->feature == LAM_FEATURE_SUPPORT || move->feature == LAM_FEATURE_SUPPORT_INTERFACE)
      lam_box2_add(&box,
                   lam_vec2_rotate(lam_vec2_sub(lam_position_xy(move->to), placement.position),
                                   lam_direction(-placement.degrees)));
  return box;
}

static void test_support_one_overhang(void) {
  LamWindow *window = window_with(
      lam_test_join(lam_test_box((LamVec3){-3, -5, 0}, (LamVec3){3, 5, 7}),
                    lam_test_join(lam_test_box((LamVec3){-16, -4, 5}, (LamVec3){-2, 4, 6}),
                                  lam_test_box((LamVec3){2, -4, 5}, (LamVec3){16, 4, 6}))));
  g_assert_true(isinf(planned_supports(window).min.x));
  lam_test_keys(window, "p");
  lam_test_keys(window, "2");
  lam_test_click(lam_test_find_label(card_with(window, "Brush size"), "Fill"));
  click_at(window, (LamVec3){10, 0, 5});
  LAM_TEST_RUN_UNTIL(!lam_paint_is_empty(&part_of(window, 0)->paint));
  LamBox2 box = planned_supports(window);
  g_assert_cmpfloat(box.min.x, >, 0);
  g_assert_cmpfloat(box.max.x, >, 14);
  lam_test_close_window(window);
}

static void test_brush(void) {
  LamWindow *window = window_with_block();
  lam_test_keys(window, "p 1 bracketleft");
  lam_test_click(lam_test_find_label(card_with(window, "Brush size"), "Seams"));
  drag(window, (LamVec3){-5, 0, 10}, (LamVec3){5, 0, 10});
  await_edits(window);
  LamVec3 size = lam_box3_size(part_of(window, 0)->paint.patches[LAM_PAINT_SEAM]->bounds);
  g_assert_cmpfloat_with_epsilon(MAX(size.x, size.y), 13.2, 1);
  g_assert_cmpfloat_with_epsilon(MIN(size.x, size.y), 3.2, 0.5);
  assert_saves(window);
  lam_test_press(window, "Clear the Part");
  LAM_TEST_RUN_UNTIL(lam_paint_is_empty(&part_of(window, 0)->paint));
  undo(window);
  g_assert_false(lam_paint_is_empty(&part_of(window, 0)->paint));
  undo(window);
  g_assert_true(lam_paint_is_empty(&part_of(window, 0)->paint));
  lam_test_close_window(window);
}

static void test_cut(void) {
  LamWindow *window = window_with_block();
  lam_test_keys(window, "c");
  GtkWidget *card = card_with(window, "Sideways");
  drag(window, (LamVec3){12, -6, 5}, (LamVec3){12, -6, 8});
  g_assert_cmpfloat_with_epsilon(gtk_spin_button_get_value(GTK_SPIN_BUTTON(
                                     lam_test_find_widget(card, GTK_TYPE_SPIN_BUTTON, 0))),
                                 8, 0.5);
  type_into(card, 0, "4");
  lam_test_click(lam_test_find_widget(card, GTK_TYPE_BUTTON, 0));
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len == 2);
  lam_test_await_plan(window);
  g_assert_cmpfloat_with_epsilon(part_of(window, 0)->height, 4, 1e-9);
  g_assert_cmpfloat_with_epsilon(part_of(window, 1)->height, 6, 1e-9);
  g_assert_cmpuint(lam_planning_get_plan(lam_window_get_planning(window))->problems->len, ==, 0);
  assert_saves(window);
  undo(window);
  g_assert_cmpuint(lam_test_project(window)->parts->len, ==, 1);
  g_assert_cmpfloat(part_of(window, 0)->height, ==, 10);

  /* The knob stands 10.5 mm over the plane. */
  lam_test_keys(window, "c 3");
  card_with(window, "Sideways");
  drag(window, (LamVec3){0, 0, 15.5}, (LamVec3){5.25, 0, 14.1});
  lam_test_keys(window, "Return");
  LAM_TEST_RUN_UNTIL(lam_test_project(window)->parts->len == 2);
  g_assert_cmpfloat_with_epsilon(fabs(part_of(window, 1)->pose.tilt.y), 30, 1e-6);
  lam_test_close_window(window);
}

static void test_sink(void) {
  LamWindow *window = window_with_block();
  lam_test_activate(window, "sink-tool", NULL);
  lam_test_keys(window, "3");
  drag(window, (LamVec3){5, -10, 8}, (LamVec3){5, -10, 4});
  LAM_TEST_RUN_UNTIL(fabs(part_of(window, 0)->pose.sink - 4) < 0.5);
  assert_saves(window);
  lam_test_press(window, "Drop to Bed");
  LAM_TEST_RUN_UNTIL(part_of(window, 0)->pose.sink == 0);
  undo(window);
  g_assert_cmpfloat(part_of(window, 0)->pose.sink, >, 3);
  undo(window);
  g_assert_cmpfloat(part_of(window, 0)->height, ==, 10);
  lam_test_close_window(window);
}

static void test_measure(void) {
  LamWindow *window = window_with(lam_test_join(
      lam_test_box((LamVec3){-10, -10, 0}, (LamVec3){10, 10, 4}), lam_test_cylinder(3, 12, 32)));
  lam_test_keys(window, "d");
  GtkWidget *card = card_with(window, "Faces");
  click_at(window, (LamVec3){-9.6, -9.6, 4});
  click_at(window, (LamVec3){9.6, -10, 0.4});
  LAM_TEST_RUN_UNTIL(lam_test_find_label(card, "20.40 mm"));
  lam_test_click(lam_test_find_label(card, "Faces"));
  click_at(window, (LamVec3){0, 0, 12});
  click_at(window, (LamVec3){6, -6, 4});
  LAM_TEST_RUN_UNTIL(lam_test_find_label(card, "8.00 mm"));
  click_at(window, (LamVec3){0, -3, 8});
  LAM_TEST_RUN_UNTIL(lam_test_find_label(card, "⌀ 6.00 mm"));
  lam_test_close_window(window);
}

static LamVolumePlace place_of(LamWindow *window) {
  return lam_volume_get_place(part_of(window, 0)->volumes->pdata[1], part_of(window, 0));
}

static void test_negative_volume(void) {
  LamWindow *window = window_with_block();
  lam_test_activate(window, "add-shape", "('negative', 'box')");
  GtkWidget *table = card_with(window, "Centre");
  g_assert_cmpfloat_with_epsilon(lam_mesh_volume(part_of(window, 0)->mesh), 4000 - 750, 1e-6);
  LamVolumePlace before = place_of(window);
  drag(window, (LamVec3){2.5, -2.5, 12.5}, (LamVec3){5.5, -2.5, 12.5});
  LAM_TEST_RUN_UNTIL(fabs(place_of(window).centre.x - before.centre.x - 3) < 0.5);
  drag(window, (LamVec3){3, 0, 12.5}, (LamVec3){3, 0, 16.5});
  LAM_TEST_RUN_UNTIL(fabs(place_of(window).size.z - 14) < 0.5);
  type_into(table, 5, "4 0");
  LAM_TEST_RUN_UNTIL(fabs(lam_mesh_volume(part_of(window, 0)->mesh) - 3000) < 1e-6);
  assert_saves(window);
  lam_test_click(lam_window_get_viewport(window));
  lam_test_keys(window, "Delete");
  LAM_TEST_RUN_UNTIL(part_of(window, 0)->volumes->len == 1);
  g_assert_cmpfloat_with_epsilon(lam_mesh_volume(part_of(window, 0)->mesh), 4000, 1e-6);
  undo(window);
  g_assert_cmpfloat_with_epsilon(place_of(window).size.z, 40, 1e-6);
  lam_test_close_window(window);
}

static void test_modifier(void) {
  LamWindow *window = window_with_block();
  lam_test_activate(window, "add-shape", "('modifier', 'sphere')");
  lam_test_press(window, "Settings Inside It");
  GtkWindow *settings = lam_test_toplevel("Modifier · Sphere 1");
  type_into(lam_test_find_field(settings, "Infill"), 0, "8 0");
  lam_test_keys(settings, "Escape");
  const LamVolume *modifier = part_of(window, 0)->volumes->pdata[1];
  g_assert_cmpstr(lam_overrides_get(modifier->overrides, "infill_density"), ==, "80");
  assert_saves(window);
  undo(window);
  undo(window);
  g_assert_cmpuint(part_of(window, 0)->volumes->len, ==, 1);
  lam_test_close_window(window);
}

void lam_test_add_part_tool_cases(void) {
  g_test_add_func("/drawing/part-tools/support-one-overhang", test_support_one_overhang);
  g_test_add_func("/drawing/part-tools/brush", test_brush);
  g_test_add_func("/drawing/part-tools/cut", test_cut);
  g_test_add_func("/drawing/part-tools/sink", test_sink);
  g_test_add_func("/drawing/part-tools/measure", test_measure);
  g_test_add_func("/drawing/part-tools/negative-volume", test_negative_volume);
  g_test_add_func("/drawing/part-tools/modifier", test_modifier);
}
