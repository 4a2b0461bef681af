#include "lab/algorithms/lam-algorithms.h"
#include "lab/lam-lab-batch.h"
#include "lab/lam-lab-picture.h"
#include "lab/lam-lab-table.h"
#include "lab/lam-lab-tree.h"
#include "lab/lam-lab-window-private.h"
#include "widgets/lam-message.h"

#include <glib/gi18n.h>

enum { RERUN_DELAY_MS = 250 };

G_DEFINE_FINAL_TYPE(LamLabWindow, lam_lab_window, ADW_TYPE_WINDOW)

/* A toast is one line, and a file's name may fill it before the cause is reached. */
void lam_lab_window_complain(LamLabWindow *self, const char *message) {
  g_autofree char *shown = lam_message_reword(message);
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", shown, "name", "complaint", "wrap", TRUE,
                                  "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 70, NULL);
  adw_toast_overlay_add_toast(self->toasts,
                              g_object_new(ADW_TYPE_TOAST, "custom-title", label, "priority",
                                           ADW_TOAST_PRIORITY_HIGH, "timeout", 10, NULL));
}

static void abandon(GCancellable **work) {
  g_cancellable_cancel(*work);
  g_clear_object(work);
}

static void update_actions(LamLabWindow *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  gboolean busy = self->loading || self->running || self->rerun_timer;
  g_autoptr(GPtrArray) results = lam_lab_rows_results(G_LIST_MODEL(self->rows));
  gtk_widget_action_set_enabled(widget, "lab.run", self->input && !busy);
  gtk_widget_action_set_enabled(widget, "lab.stop", busy);
  gtk_widget_action_set_enabled(widget, "lab.export-table", results->len > 0);
  gtk_widget_action_set_enabled(widget, "lab.export-drawing", results->len > 0);
  gtk_stack_set_visible_child_name(self->run_buttons, busy ? "stop" : "run");
  gtk_widget_set_visible(GTK_WIDGET(self->run_buttons), busy || self->input);
}

static void set_camera(LamLabWindow *self, const LamLabCamera *camera) {
  self->camera = *camera;
  for (GtkWidget *view = gtk_widget_get_first_child(GTK_WIDGET(self->grid)); view;
       view = gtk_widget_get_next_sibling(view))
    lam_lab_view_set_camera(LAM_LAB_VIEW(view), camera);
}

static void on_contour_selected(LamLabWindow *self) {
  LamLabCamera camera = self->camera;
  camera.highlighted = lam_lab_tree_selected(self->tree);
  set_camera(self, &camera);
}

static void on_row_changed(LamLabWindow *self) {
  if (!self->rows)
    return;
  lam_lab_table_refresh(self->table, G_LIST_MODEL(self->rows));
  update_actions(self);
}

static void on_batch_done(GObject *unused, GAsyncResult *result, gpointer data) {
  g_autoptr(LamLabWindow) self = data;
  if (g_task_get_cancellable(G_TASK(result)) != self->running)
    return;
  g_clear_object(&self->running);
  for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->rows)); i++) {
    g_autoptr(LamLabRow) row = g_list_model_get_item(G_LIST_MODEL(self->rows), i);
    lam_lab_row_close(row);
  }
  update_actions(self);
}

static void clear_rows(LamLabWindow *self) {
  abandon(&self->running);
  for (GtkWidget *view = NULL; (view = gtk_widget_get_first_child(GTK_WIDGET(self->grid)));)
    gtk_grid_remove(self->grid, view);
  g_list_store_remove_all(self->rows);
}

static void run(LamLabWindow *self) {
  LamLabOptions options = *lam_lab_settings_get_options(self->settings);
  if (!lam_lab_input_check_metric(self->input, (LamMetric)options.values[LAM_LAB_METRIC], NULL))
    options.values[LAM_LAB_METRIC] = LAM_METRIC_DISTANCE;
  g_clear_handle_id(&self->rerun_timer, g_source_remove);
  clear_rows(self);

  int count = 0, placed = 0;
  for (guint i = 0; i < LAM_N_ALGORITHMS; i++)
    count += options.algorithms >> i & 1;
  int lines = (int)(sqrt(count) + 0.2), columns = (count + lines - 1) / lines;
  for (guint i = 0; i < LAM_N_ALGORITHMS; i++) {
    if (!(options.algorithms >> i & 1))
      continue;
    g_autoptr(LamLabRow) row = lam_lab_row_new(i);
    g_signal_connect_object(row, "changed", G_CALLBACK(on_row_changed), self, G_CONNECT_SWAPPED);
    g_list_store_append(self->rows, row);
    LamLabView *view = lam_lab_view_new(row);
    lam_lab_view_set_camera(view, &self->camera);
    g_signal_connect_swapped(view, "moved", G_CALLBACK(set_camera), self);
    gtk_grid_attach(self->grid, GTK_WIDGET(view), placed % columns, placed / columns, 1, 1);
    placed++;
  }
  self->running = g_cancellable_new();
  lam_lab_batch_run(self->input, &options, G_LIST_MODEL(self->rows), self->running, on_batch_done,
                    g_object_ref(self));
  update_actions(self);
}

static void show_input(LamLabWindow *self, const LamLabInput *input) {
  clear_rows(self);
  g_clear_pointer(&self->input, lam_lab_input_unref);
  self->input = lam_lab_input_ref(input);
  self->camera = LAM_LAB_CAMERA_HOME;

  g_autofree char *contents = lam_lab_input_describe(input);
  g_autofree char *subtitle = g_strdup_printf(_("%s · %s"), input->name, contents);
  adw_window_title_set_subtitle(self->title, subtitle);
  gtk_widget_set_visible(self->tree_pane, lam_lab_tree_show(self->tree, input) > 0);
  lam_lab_settings_fit(self->settings, input, self->source.part != NULL);
  gtk_stack_set_visible_child_name(self->pages, "lab");
  run(self);
}

static void on_loaded(GObject *unused, GAsyncResult *result, gpointer data) {
  g_autoptr(LamLabWindow) self = data;
  if (g_task_get_cancellable(G_TASK(result)) != self->loading)
    return;
  g_clear_object(&self->loading);
  g_autoptr(GError) error = NULL;
  g_autoptr(LamLabInput) input = lam_lab_source_load_finish(result, &self->source, &error);
  if (input)
    show_input(self, input);
  else
    lam_lab_window_complain(self, error->message);
  update_actions(self);
}

static void load(LamLabWindow *self, const LamLabSource *source) {
  abandon(&self->loading);
  self->loading = g_cancellable_new();
  lam_lab_source_load(source, lam_lab_settings_get_options(self->settings), self->loading,
                      on_loaded, g_object_ref(self));
  update_actions(self);
}

static gboolean rerun(gpointer data) {
  LamLabWindow *self = data;
  self->rerun_timer = 0;
  run(self);
  return G_SOURCE_REMOVE;
}

static void on_settings_changed(LamLabWindow *self, gboolean image_changed) {
  if (!self->input)
    return;
  if (image_changed && self->input->is_image) {
    load(self, &self->source);
    return;
  }
  g_clear_handle_id(&self->rerun_timer, g_source_remove);
  self->rerun_timer = g_timeout_add(RERUN_DELAY_MS, rerun, self);
  update_actions(self);
}

static void load_layer(LamLabWindow *self) {
  g_auto(LamLabSource) source = {0};
  if (lam_lab_settings_get_layer(self->settings, &source))
    load(self, &source);
}

void lam_lab_window_set_plan(LamLabWindow *self, const LamPlan *plan) {
  g_auto(LamLabSource) layer = {0};
  lam_lab_settings_set_plan(self->settings, plan);
  gboolean has_layer = lam_lab_settings_get_layer(self->settings, &layer);
  gtk_widget_set_visible(self->use_plan, has_layer);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "lab.use-plan", has_layer);
  /* Moving a part makes a new plan with the same slices, and must not restart a run. */
  if (has_layer && self->source.part && self->source.part != layer.part)
    load(self, &layer);
}

void lam_lab_window_open(LamLabWindow *self, GFile *file) {
  g_auto(LamLabSource) source = {g_file_get_path(file)};
  if (source.path)
    load(self, &source);
  else
    lam_lab_window_complain(self, _("Only files on this computer can be used"));
}

static gboolean on_drop(LamLabWindow *self, const GValue *value) {
  const GSList *files = g_value_get_boxed(value);
  if (files)
    lam_lab_window_open(self, files->data);
  return files != NULL;
}

static void activate_run(GtkWidget *widget, const char *name, GVariant *unused) {
  run(LAM_LAB_WINDOW(widget));
}

/* The batch is not abandoned, since it still has the best routes so far to deliver. */
static void activate_stop(GtkWidget *widget, const char *name, GVariant *unused) {
  LamLabWindow *self = LAM_LAB_WINDOW(widget);
  g_clear_handle_id(&self->rerun_timer, g_source_remove);
  abandon(&self->loading);
  g_cancellable_cancel(self->running);
  update_actions(self);
}

static void activate_use_plan(GtkWidget *widget, const char *name, GVariant *unused) {
  load_layer(LAM_LAB_WINDOW(widget));
}

static void activate_example(GtkWidget *widget, const char *name, GVariant *unused) {
  load(LAM_LAB_WINDOW(widget), &(LamLabSource){0});
}

static void activate_fit(GtkWidget *widget, const char *name, GVariant *unused) {
  LamLabWindow *self = LAM_LAB_WINDOW(widget);
  set_camera(self, &(LamLabCamera){.zoom = 1, .highlighted = self->camera.highlighted});
}

static void draw_legend(GtkDrawingArea *area, cairo_t *cr, int width, int height,
                        gpointer operating) {
  lam_lab_set_move_style(cr, GPOINTER_TO_INT(operating),
                         adw_style_manager_get_dark(adw_style_manager_get_default()));
  cairo_move_to(cr, 0, floor(height / 2.0));
  cairo_rel_line_to(cr, width, 0);
  cairo_stroke(cr);
}

static void set_up_legend(LamLabWindow *self, const char *name, gboolean operating) {
  GObject *area = gtk_widget_get_template_child(GTK_WIDGET(self), LAM_TYPE_LAB_WINDOW, name);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw_legend, GINT_TO_POINTER(operating),
                                 NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                          G_CALLBACK(gtk_widget_queue_draw), area, G_CONNECT_SWAPPED);
}

static void abandon_all(LamLabWindow *self) {
  abandon(&self->loading);
  abandon(&self->running);
  g_clear_handle_id(&self->rerun_timer, g_source_remove);
}

/* A worker's callback holds a reference, so closing does not dispose of the window by itself. */
static void lam_lab_window_unrealize(GtkWidget *widget) {
  abandon_all(LAM_LAB_WINDOW(widget));
  GTK_WIDGET_CLASS(lam_lab_window_parent_class)->unrealize(widget);
}

static void lam_lab_window_dispose(GObject *object) {
  LamLabWindow *self = LAM_LAB_WINDOW(object);
  abandon_all(self);
  if (self->chooser)
    gtk_native_dialog_destroy(self->chooser);
  g_clear_object(&self->chooser);
  if (self->tree)
    g_signal_handlers_disconnect_by_data(gtk_list_view_get_model(self->tree), self);
  g_clear_object(&self->rows);
  g_clear_pointer(&self->input, lam_lab_input_unref);
  lam_lab_source_clear(&self->source);
  gtk_widget_dispose_template(GTK_WIDGET(self), LAM_TYPE_LAB_WINDOW);
  G_OBJECT_CLASS(lam_lab_window_parent_class)->dispose(object);
}

static void install_actions(GtkWidgetClass *widget_class) {
  lam_lab_window_install_file_actions(widget_class);
  gtk_widget_class_install_action(widget_class, "lab.run", NULL, activate_run);
  gtk_widget_class_install_action(widget_class, "lab.stop", NULL, activate_stop);
  gtk_widget_class_install_action(widget_class, "lab.use-plan", NULL, activate_use_plan);
  gtk_widget_class_install_action(widget_class, "lab.example", NULL, activate_example);
  gtk_widget_class_install_action(widget_class, "lab.fit", NULL, activate_fit);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_o, GDK_CONTROL_MASK, "lab.open", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_r, GDK_CONTROL_MASK, "lab.run", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_0, GDK_CONTROL_MASK, "lab.fit", NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "lab.stop", NULL);
}

static void lam_lab_window_class_init(LamLabWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_lab_window_dispose;
  widget_class->unrealize = lam_lab_window_unrealize;
  install_actions(widget_class);

  g_type_ensure(LAM_TYPE_LAB_SETTINGS);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/lab/lam-lab-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, title);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, toasts);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, run_buttons);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, settings);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, grid);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, table);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, tree);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, tree_pane);
  gtk_widget_class_bind_template_child(widget_class, LamLabWindow, use_plan);
  gtk_widget_class_bind_template_child_full(widget_class, "operating_line", FALSE, 0);
  gtk_widget_class_bind_template_child_full(widget_class, "jump_line", FALSE, 0);
  gtk_widget_class_bind_template_callback(widget_class, on_settings_changed);
  gtk_widget_class_bind_template_callback(widget_class, load_layer);
}

static void lam_lab_window_init(LamLabWindow *self) {
  self->rows = g_list_store_new(LAM_TYPE_LAB_ROW);
  gtk_widget_init_template(GTK_WIDGET(self));
  lam_lab_table_set_up(self->table, G_LIST_MODEL(self->rows));
  lam_lab_tree_set_up(self->tree);
  g_signal_connect_swapped(gtk_list_view_get_model(self->tree), "notify::selected-item",
                           G_CALLBACK(on_contour_selected), self);
  set_up_legend(self, "operating_line", TRUE);
  set_up_legend(self, "jump_line", FALSE);

  GtkDropTarget *drop = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);
  g_signal_connect_swapped(drop, "drop", G_CALLBACK(on_drop), self);
  gtk_widget_add_controller(GTK_WIDGET(self->toasts), GTK_EVENT_CONTROLLER(drop));
  lam_lab_window_set_plan(self, NULL);
  update_actions(self);
}

LamLabWindow *lam_lab_window_new(void) {
  return g_object_new(LAM_TYPE_LAB_WINDOW, NULL);
}
