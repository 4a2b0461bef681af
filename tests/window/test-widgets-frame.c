/* The sidebars, and the window at its narrowest. */

#include "test-widgets.h"

#include "lam-test-input.h"
#include "panes/lam-inspector.h"
#include "panes/lam-parts-pane.h"

#include <glib/gi18n.h>

enum { NARROW = 720, LOW = 600 };

static int width_on_show(LamWindow *window, GType type) {
  GtkWidget *pane = lam_test_find_widget(window, type, 0);
  return pane ? gtk_widget_get_width(pane) : 0;
}

static gboolean is_on(LamWindow *window, const char *action) {
  g_autoptr(GVariant) state = g_action_group_get_action_state(G_ACTION_GROUP(window), action);
  return g_variant_get_boolean(state);
}

static gboolean shows(LamWindow *window, gboolean parts, gboolean settings) {
  return (width_on_show(window, LAM_TYPE_PARTS_PANE) > 0) == parts &&
         (width_on_show(window, LAM_TYPE_INSPECTOR) > 0) == settings &&
         is_on(window, "show-parts") == parts && is_on(window, "show-settings") == settings;
}

static void resize(LamWindow *window, int width) {
  gtk_window_set_default_size(GTK_WINDOW(window), width, LOW);
  LAM_TEST_RUN_UNTIL(ABS(gtk_widget_get_width(GTK_WIDGET(window)) - width) <= 12);
  lam_test_await_frame(window);
}

static void add_box(LamWindow *window) {
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("box.stl", 10, 1));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "parts", "1"));
  lam_test_await_plan(window);
}

static void test_resize_and_remember(void) {
  LamWindow *window = lam_test_new_window();
  add_box(window);
  LAM_TEST_RUN_UNTIL(shows(window, TRUE, TRUE));
  GtkWidget *inspector = lam_test_find_widget(window, LAM_TYPE_INSPECTOR, 0);
  int width = gtk_widget_get_width(inspector);
  lam_test_point_at(inspector, -3, 200);
  lam_test_input("mousedown 1 mousemove_relative -- -30 0 mousemove_relative -- -30 0 mouseup 1");
  LAM_TEST_RUN_UNTIL(gtk_widget_get_width(inspector) == width + 60);
  gtk_widget_grab_focus(gtk_widget_get_next_sibling(inspector));
  lam_test_keys(window, "Right F9");
  LAM_TEST_RUN_UNTIL(gtk_widget_get_width(inspector) == width + 40 && shows(window, FALSE, TRUE));

  /* What the Carve page does with the settings is no wish of the user's. */
  lam_test_activate(window, "page", "'carve'");
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, FALSE));
  lam_test_keys(window, "shift+F9");
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, TRUE));
  lam_test_keys(window, "shift+F9");
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, FALSE));
  lam_test_close_window(window);

  window = lam_window_new(GTK_APPLICATION(g_application_get_default()));
  gtk_window_present(GTK_WINDOW(window));
  add_box(window);
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, TRUE));
  g_assert_cmpint(width_on_show(window, LAM_TYPE_INSPECTOR), ==, width + 40);
  lam_test_close_window(window);
}

static void test_fold_when_narrow(void) {
  LamWindow *window = lam_test_new_window();
  add_box(window);
  resize(window, 900);
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, TRUE));
  resize(window, NARROW);
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, FALSE));
  lam_test_keys(window, "F9");
  LAM_TEST_RUN_UNTIL(shows(window, TRUE, FALSE));
  lam_test_keys(window, "ctrl+f");
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, TRUE));
  g_assert_nonnull(
      gtk_widget_get_ancestor(gtk_window_get_focus(GTK_WINDOW(window)), GTK_TYPE_SEARCH_ENTRY));
  lam_test_keys(window, "shift+F9");
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, FALSE));
  resize(window, 1280);
  LAM_TEST_RUN_UNTIL(shows(window, TRUE, TRUE));
  lam_test_close_window(window);
}

static void expect_fit(gpointer widget, const char *name, int most_width) {
  int width = 0, height = 0;
  lam_test_await_frame(widget);
  gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, &width, NULL, NULL, NULL);
  gtk_widget_measure(widget, GTK_ORIENTATION_VERTICAL, MAX(width, most_width), &height, NULL, NULL,
                     NULL);
  g_test_message("%s needs %d × %d", name, width, height);
  if (width > most_width || height > LOW)
    g_test_fail();
}

/* They ask for no room, so each must lie whole in the window and clear of the others. */
static void expect_floating_bars_apart(GtkWidget *window) {
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(window);
  g_autoptr(GArray) boxes = g_array_new(FALSE, FALSE, sizeof(graphene_rect_t));
  for (guint i = 0; i < widgets->len; i++) {
    graphene_rect_t box;
    if (!gtk_widget_has_css_class(widgets->pdata[i], "floating") ||
        !gtk_widget_compute_bounds(widgets->pdata[i], window, &box))
      continue;
    gboolean is_clear = box.origin.x >= 0 && box.origin.x + box.size.width <= NARROW &&
                        box.origin.y + box.size.height <= LOW;
    for (guint k = 0; k < boxes->len; k++)
      is_clear &=
          !graphene_rect_intersection(&box, &g_array_index(boxes, graphene_rect_t, k), NULL);
    if (!is_clear) {
      g_test_message("The bar at %.0f, %.0f of %.0f × %.0f has no room", box.origin.x, box.origin.y,
                     box.size.width, box.size.height);
      g_test_fail();
    }
    g_array_append_val(boxes, box);
  }
}

static void expect_room(gpointer widget) {
  expect_fit(widget, G_OBJECT_TYPE_NAME(widget), NARROW);
  if (LAM_IS_WINDOW(widget))
    expect_floating_bars_apart(widget);
}

static void expect_settings_fit(LamWindow *window) {
  g_action_group_change_action_state(G_ACTION_GROUP(window), "show-settings",
                                     g_variant_new_boolean(TRUE));
  LAM_TEST_RUN_UNTIL(shows(window, FALSE, TRUE));
  GtkWidget *inspector = lam_test_find_widget(window, LAM_TYPE_INSPECTOR, 0);
  g_autoptr(GPtrArray) widgets = lam_test_widgets_on_show(inspector);
  g_autoptr(GPtrArray) groups = g_ptr_array_new();
  for (guint i = 0; i < widgets->len; i++)
    if (ADW_IS_EXPANDER_ROW(widgets->pdata[i]))
      g_ptr_array_add(groups, widgets->pdata[i]);
  g_assert_cmpuint(groups->len, >, 5);
  for (guint i = 0; i < groups->len; i++)
    adw_expander_row_set_expanded(groups->pdata[i], TRUE);
  expect_fit(inspector, "Every setting", 340);
}

static void test_narrow_in_german(void) {
  static const char *const pages[] = {"'carve'", "'preview'", "'arrange'"};
  static const char *const dialogs[][2] = {{"choose-machine", "Which Machine Do You Have?"},
                                           {"import-profiles", "Import Profiles"},
                                           {"measure-head", "Measure the Head"},
                                           {"edit-machine", "Edit Machine"},
                                           {"edit-scripts", "Pauses and Scripts"},
                                           {"send", "Send to Machine"},
                                           {"upload", "Upload to Printer"},
                                           {"path-lab", "Path Lab"},
                                           {"help", "Manual"}};
  lam_test_speak_german(TRUE);
  LamWindow *window = lam_test_new_window();
  expect_fit(window, "The empty window", NARROW);
  add_box(window);
  lam_test_activate(window, "add-filament", NULL);
  lam_test_activate(window, "select", "uint32 1");
  lam_test_activate(window, "duplicate", NULL);
  lam_test_activate(window, "filament", "uint32 2");
  lam_test_activate_with_path(window, "add-files", lam_test_write_box("huge.stl", 500, 1));
  LAM_TEST_RUN_UNTIL(lam_test_status_has(window, "report", "huge"));
  lam_window_offer_recovery(window, "Plate");
  expect_fit(window, "The window with its banners", NARROW);
  lam_window_offer_recovery(window, NULL);
  lam_test_activate(window, "dismiss", NULL);
  lam_test_activate(window, "select", "uint32 1");
  resize(window, NARROW);
  for (guint i = 0; i < G_N_ELEMENTS(pages); i++) {
    lam_test_activate(window, "page", pages[i]);
    lam_test_await_plan(window);
    LAM_TEST_RUN_UNTIL(lam_planning_get_comparison(lam_window_get_planning(window)));
    g_test_message("The page %s", pages[i]);
    expect_room(window);
    lam_test_open_each(window, expect_room);
  }
  for (guint i = 0; i < G_N_ELEMENTS(dialogs); i++) {
    lam_test_activate(window, dialogs[i][0], NULL);
    GtkWindow *dialog = lam_test_toplevel(_(dialogs[i][1]));
    expect_fit(dialog, dialogs[i][1], NARROW);
    gtk_window_close(dialog);
  }
  expect_settings_fit(window);
  lam_test_close_window(window);
  lam_test_speak_german(FALSE);
}

static void count_draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer draws) {
  ++*(guint *)draws;
}

static void test_every_layer_follows_the_view(void) {
  static guint draws[2];
  LamWindow *window = lam_test_new_window();
  add_box(window);
  LamViewport *viewport = lam_window_get_viewport(window);
  for (guint i = 0; i < G_N_ELEMENTS(draws); i++) {
    GtkWidget *layer = gtk_drawing_area_new();
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(layer), count_draw, &draws[i], NULL);
    lam_viewport_add_layer(viewport, layer);
  }
  LAM_TEST_RUN_UNTIL(draws[0] > 0 && draws[1] > 0);
  draws[0] = draws[1] = 0;
  lam_viewport_redraw(viewport);
  LAM_TEST_RUN_UNTIL(draws[0] > 0 && draws[1] > 0);
  lam_test_close_window(window);
}

void lam_test_add_frame_cases(void) {
  g_test_add_func("/frame/resize-and-remember", test_resize_and_remember);
  g_test_add_func("/frame/fold-when-narrow", test_fold_when_narrow);
  g_test_add_func("/frame/narrow-in-german", test_narrow_in_german);
  g_test_add_func("/frame/every-layer-follows-the-view", test_every_layer_follows_the_view);
}
