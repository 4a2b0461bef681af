#include "preview/lam-preview-page.h"

#include "model/lam-project-filaments.h"
#include "preview/lam-job-player.h"
#include "preview/lam-layer-slider.h"
#include "preview/lam-legend.h"
#include "preview/lam-playhead.h"
#include "preview/lam-stepper.h"
#include "preview/lam-weld-overlay.h"
#include "process/lam-process.h"
#include "process/replay/lam-recorded-parts.h"
#include "viewport/lam-bed.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-solids.h"

#include <glib/gi18n.h>

/* A plate, and its beads once they are sorted. */
typedef struct {
  LamPlan *plan; /* keeps the next alive */
  const LamPlate *plate;
  LamBeads *beads;
} Job;

struct _LamPreviewPage {
  AdwBin parent_instance;
  LamViewport *viewport;
  LamLegend *legend;
  LamLayerSlider *slider;
  LamJobPlayer *player;
  LamStepper *stepper;
  GtkWidget *bars;
  GtkLabel *notice;

  LamPlanning *planning;
  LamWorker *worker;
  GSimpleAction *show_gcode;
  Job *job;             /* on show, with beads; or NULL */
  GArray *part_ids;     /* of the last job, if it was of this project; else NULL */
  gboolean is_changing; /* the panes are not all of one job yet */
  double wanted_s;      /* where to go once the beads are there; negative for nowhere */

  LamBed *bed;
  LamSolids *stock; /* the parts that a mill is given */
  LamToolpath *toolpath;
  LamSketch *head;
  LamWeldOverlay *overlay;
};

G_DEFINE_FINAL_TYPE(LamPreviewPage, lam_preview_page, ADW_TYPE_BIN)

static void job_free(gpointer data) {
  Job *job = data;
  lam_plan_unref(job->plan);
  g_clear_pointer(&job->beads, lam_beads_unref);
  g_free(job);
}

static gboolean is_stepping(const LamPreviewPage *self) {
  return gtk_widget_get_visible(GTK_WIDGET(self->stepper));
}

static void show_job(LamPreviewPage *self, LamToolpathView view) {
  const LamPlate *plate = self->job->plate;
  const LamProgram *program = self->job->beads->program;
  LamWeldShow show = lam_legend_get_weld_show(self->legend);
  if (plate->weld)
    view.seconds = lam_weld_drawn_time(plate->weld, view.seconds);
  lam_weld_overlay_show(self->overlay, &view, show, lam_layer_slider_get_z(self->slider) * 1e-3);
  if (show != LAM_WELD_SHOW_BEADS) /* A sheet shows alone. */
    view.highest = -G_MAXFLOAT;
  else if (view.steps)
    lam_sketch_step(self->head, program, view.step);
  else if (!is_stepping(self) && !lam_job_player_is_at_end(self->player))
    lam_sketch_playhead(self->head, self->job->plan, plate, program, view.seconds);
  lam_toolpath_set_view(self->toolpath, view);
}

static void show_view(LamPreviewPage *self) {
  if (self->is_changing)
    return;
  lam_sketch_clear(self->head);
  lam_viewport_redraw_moving(self->viewport);
  if (!self->job)
    return;
  LamToolpathView view = lam_legend_get_view(self->legend);
  lam_layer_slider_limit(self->slider, &view);
  view.steps = is_stepping(self) && lam_stepper_get_move(self->stepper, &view.step);
  view.seconds = is_stepping(self) ? self->job->beads->program->estimate.total_s
                                   : lam_job_player_get_seconds(self->player);
  show_job(self, view);
}

static void show_sheet(gpointer data) {
  LamPreviewPage *self = data;
  lam_legend_show_sheet(self->legend, lam_weld_overlay_get_sheet(self->overlay));
}

static void on_legend_changed(LamPreviewPage *self) {
  LamToolpathView view = lam_legend_get_view(self->legend);
  lam_job_player_set_colours(self->player, &view);
  gtk_widget_set_sensitive(self->bars, self->job && lam_legend_get_weld_show(self->legend) ==
                                                        LAM_WELD_SHOW_BEADS);
  show_view(self);
}

static void on_layer_changed(LamPreviewPage *self) {
  if (self->job)
    lam_stepper_set_layer(self->stepper, lam_layer_slider_get_z(self->slider));
  show_view(self);
}

static void on_layer_wanted(LamPreviewPage *self, int z) {
  lam_layer_slider_set_z(self->slider, z);
}

static void set_stepping(LamPreviewPage *self, gboolean steps) {
  g_action_change_state(G_ACTION(self->show_gcode), g_variant_new_boolean(steps));
}

static void on_show_gcode(GSimpleAction *action, GVariant *state, gpointer data) {
  LamPreviewPage *self = data;
  gboolean steps = g_variant_get_boolean(state);
  g_simple_action_set_state(action, state);
  if (steps == is_stepping(self))
    return;
  /* The button goes with its bar, and the arrow keys should step at once. */
  if (gtk_widget_get_mapped(GTK_WIDGET(self)))
    gtk_widget_grab_focus(GTK_WIDGET(self->viewport));
  lam_job_player_pause(self->player);
  gtk_widget_set_visible(GTK_WIDGET(self->stepper), steps);
  gtk_widget_set_visible(GTK_WIDGET(self->player), !steps);
  show_view(self);
}

static void on_play(GSimpleAction *action, GVariant *parameter, gpointer data) {
  LamPreviewPage *self = data;
  set_stepping(self, FALSE);
  lam_legend_set_weld_show(self->legend, LAM_WELD_SHOW_BEADS);
  lam_job_player_play_or_pause(self->player);
}

static void move_along(LamPreviewPage *self, int steps) {
  if (is_stepping(self))
    lam_stepper_move(self->stepper, steps);
  else
    lam_job_player_seek(self->player, lam_job_player_get_seconds(self->player) + steps);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  LamPreviewPage *self = data;
  int stride = modifiers & GDK_SHIFT_MASK ? 10 : 1;
  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;
  if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    lam_layer_slider_move(self->slider, key == GDK_KEY_Up ? stride : -stride);
  else if (key == GDK_KEY_Right || key == GDK_KEY_Left)
    move_along(self, key == GDK_KEY_Right ? stride : -stride);
  else if (key == GDK_KEY_space)
    on_play(NULL, NULL, self);
  else if (gdk_keyval_to_lower(key) == GDK_KEY_g)
    set_stepping(self, !is_stepping(self));
  else if (key == GDK_KEY_Insert)
    lam_layer_slider_pop_up(self->slider);
  else
    return FALSE;
  return TRUE;
}

static void show_stock(LamPreviewPage *self) {
  lam_solids_clear(self->stock);
  if (!self->job || !lam_machine_only_carves(self->job->plan->settings))
    return;
  const LamProject *project = lam_planning_get_layout(self->planning);
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (part->plate == self->job->plate->number)
      lam_solids_add(self->stock, (LamSolid){.mesh = part->mesh,
                                             .transform = lam_part_transform(part),
                                             .colour = lam_colour(LAM_RGB_STOCK, 1)});
  }
}

static void go_to(LamPreviewPage *self, double seconds) {
  lam_job_player_seek(self->player,
                      lam_playhead_time(self->job->plate, self->job->beads->program, seconds));
}

static void find_shades(const LamPreviewPage *self, guint32 *shades) {
  const LamProject *project = lam_planning_get_layout(self->planning);
  const LamFilaments *recorded = self->job->plate->filaments;
  for (guint i = 0; i < LAM_MAX_FILAMENTS; i++)
    shades[i] = recorded && i < recorded->count ? lam_filament_shade(recorded->colours[i], i)
                                                : lam_project_shade(project, i + 1);
}

/* Someone who inspects a layer keeps it through a nudge or a setting, but not for other parts. */
static void reset_for_other_parts(LamPreviewPage *self) {
  const GArray *ids = self->job->beads->part_ids;
  if (self->part_ids && self->part_ids->len == ids->len &&
      (ids->len == 0 || memcmp(self->part_ids->data, ids->data, ids->len * sizeof(guint)) == 0))
    return;
  g_clear_pointer(&self->part_ids, g_array_unref);
  self->part_ids = g_array_ref((GArray *)ids);
  lam_legend_reset(self->legend);
  lam_layer_slider_reset(self->slider);
  lam_stepper_reset(self->stepper);
  lam_job_player_pause(self->player);
  lam_job_player_seek(self->player, G_MAXDOUBLE);
}

static void forget_parts(LamPreviewPage *self) {
  g_clear_pointer(&self->part_ids, g_array_unref);
}

/* Takes @job, which may be NULL. */
static void set_job(LamPreviewPage *self, Job *job) {
  Job *old = self->job;
  const LamBeads *beads = job ? job->beads : NULL;
  const LamPlate *plate = job ? job->plate : NULL;
  guint32 shades[LAM_MAX_FILAMENTS] = {0};
  self->job = job;
  self->is_changing = TRUE;
  if (job)
    find_shades(self, shades);
  lam_toolpath_set_beads(self->toolpath, beads);
  lam_weld_overlay_set_job(self->overlay, plate ? plate->weld : NULL);
  lam_legend_set_job(self->legend, beads, plate ? plate->weld : NULL, shades);
  lam_layer_slider_set_job(self->slider, beads, plate);
  lam_job_player_set_job(self->player, beads);
  lam_stepper_set_job(self->stepper, beads, plate);
  lam_free_in_background(old, job_free);
  show_stock(self);
  if (job) {
    reset_for_other_parts(self);
    on_layer_changed(self);
    if (self->wanted_s >= 0)
      go_to(self, self->wanted_s);
    self->wanted_s = -1;
  }
  self->is_changing = FALSE;
  on_legend_changed(self);
}

static gboolean sort_beads(gpointer data, const LamJob *unused, GError **error) {
  Job *job = data;
  job->beads = lam_beads_new_for_plate(job->plate);
  return TRUE;
}

static void take_beads(gpointer owner, gpointer data, const GError *error) {
  const Job *sorted = data;
  Job job = {lam_plan_ref(sorted->plan), sorted->plate, lam_beads_ref(sorted->beads)};
  set_job(owner, g_memdup2(&job, sizeof job));
}

static const char *notice_for(LamPreviewPage *self) {
  LamPlanningState state = lam_planning_get_state(self->planning);
  const LamPlate *plate = lam_planning_get_last_plate(self->planning);
  if (state == LAM_PLANNING_STOPPED)
    return _("Planning was cancelled, so this preview is out of date.");
  if (state != LAM_PLANNING_READY || lam_worker_get_data(self->worker))
    return _("Updating the preview…");
  if (!plate)
    return _("This plate has nothing to preview.");
  return plate->program
             ? ""
             : _("There is no preview until the problems in the list of parts are solved.");
}

static void show_notice(LamPreviewPage *self) {
  const char *notice = notice_for(self);
  gtk_label_set_text(self->notice, notice);
  gtk_widget_set_visible(GTK_WIDGET(self->notice), *notice != '\0');
}

static void follow_plate(LamPreviewPage *self, const LamPlate *plate) {
  static const LamWorkKind kind = {.run = sort_beads, .finish = take_beads, .free = job_free};
  const Job *sorting = lam_worker_get_data(self->worker), *newest = sorting ? sorting : self->job;
  if (!plate || !plate->program) {
    lam_worker_cancel(self->worker);
    if (self->job)
      set_job(self, NULL);
  } else if (!newest || newest->plate != plate) {
    Job job = {.plan = lam_plan_ref(lam_planning_get_last_plan(self->planning)), .plate = plate};
    lam_worker_start(self->worker, &kind, g_memdup2(&job, sizeof job));
  }
}

/* Nothing is sorted or uploaded for a page that is out of sight. */
static void refresh(LamPreviewPage *self) {
  if (!gtk_widget_get_mapped(GTK_WIDGET(self)))
    return;
  g_autoptr(LamSettings) settings =
      lam_plate_settings_of(lam_planning_get_layout(self->planning),
                            lam_editor_get_plate(lam_planning_get_editor(self->planning)));
  lam_bed_set_machine(self->bed, settings);
  lam_viewport_redraw(self->viewport);
  follow_plate(self, lam_planning_get_last_plate(self->planning));
  show_notice(self);
}

static void on_seek(GSimpleAction *action, GVariant *parameter, gpointer data) {
  LamPreviewPage *self = data;
  guint plate = 0;
  double seconds = 0;
  g_variant_get(parameter, "(ud)", &plate, &seconds);
  lam_editor_show_plate(lam_planning_get_editor(self->planning), plate);
  gtk_widget_activate_action(GTK_WIDGET(self), "win.page", "s", "preview");
  lam_job_player_pause(self->player);
  set_stepping(self, FALSE);
  lam_legend_set_weld_show(self->legend, LAM_WELD_SHOW_BEADS);
  lam_legend_reset(self->legend);
  lam_layer_slider_reset(self->slider);
  if (self->job && !lam_worker_get_data(self->worker))
    go_to(self, seconds);
  else
    self->wanted_s = seconds;
  on_layer_changed(self);
}

static void lam_preview_page_dispose(GObject *object) {
  LamPreviewPage *self = LAM_PREVIEW_PAGE(object);
  self->is_changing = TRUE;
  lam_worker_clear(&self->worker);
  /* The panes borrow from the job, so they go first. */
  G_OBJECT_CLASS(lam_preview_page_parent_class)->dispose(object);
  g_clear_pointer(&self->overlay, lam_weld_overlay_free);
  g_clear_pointer(&self->job, job_free);
  g_clear_object(&self->planning);
  forget_parts(self);
}

static void lam_preview_page_class_init(LamPreviewPageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_preview_page_dispose;
  g_type_ensure(LAM_TYPE_VIEWPORT);
  g_type_ensure(LAM_TYPE_LEGEND);
  g_type_ensure(LAM_TYPE_LAYER_SLIDER);
  g_type_ensure(LAM_TYPE_JOB_PLAYER);
  g_type_ensure(LAM_TYPE_STEPPER);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/preview/lam-preview-page.ui");
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, viewport);
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, legend);
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, slider);
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, player);
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, stepper);
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, bars);
  gtk_widget_class_bind_template_child(widget_class, LamPreviewPage, notice);
  gtk_widget_class_bind_template_callback(widget_class, show_view);
  gtk_widget_class_bind_template_callback(widget_class, on_legend_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_layer_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_layer_wanted);
}

static void lam_preview_page_init(LamPreviewPage *self) {
  enum { UNDER_THE_SLIDER = 60 };
  gtk_widget_init_template(GTK_WIDGET(self));
  self->worker = lam_worker_new(self);
  self->wanted_s = -1;
  self->bed = lam_viewport_add(self->viewport, lam_bed_new());
  self->stock = lam_viewport_add(self->viewport, lam_solids_new(self->viewport));
  self->toolpath = lam_viewport_add(self->viewport, lam_toolpath_new());
  self->head = lam_viewport_add(self->viewport, lam_sketch_new());
  self->overlay = lam_weld_overlay_new(self->viewport, show_sheet, self);
  lam_viewport_set_tool(self->viewport, &(LamTool){.key = on_key}, self);
  lam_viewport_set_side_margin(self->viewport, UNDER_THE_SLIDER);
  set_job(self, NULL);
}

LamViewport *lam_preview_page_bind(LamPreviewPage *self, LamPlanning *planning,
                                   GActionMap *actions) {
  static const GActionEntry entries[] = {
      {"play", on_play},
      {"seek", on_seek, "(ud)"},
      {"show-gcode", NULL, NULL, "false", on_show_gcode},
  };
  LamEditor *editor = lam_planning_get_editor(planning);
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), self);
  self->show_gcode = G_SIMPLE_ACTION(g_action_map_lookup_action(actions, "show-gcode"));
  lam_legend_add_actions(self->legend, actions);
  lam_layer_slider_bind(self->slider, editor, actions);
  self->planning = g_object_ref(planning);
  lam_follow(planning, "plan state layout", G_CALLBACK(refresh), self);
  g_signal_connect_object(editor, "loaded", G_CALLBACK(forget_parts), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->worker, "changed", G_CALLBACK(show_notice), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect(self, "map", G_CALLBACK(refresh), NULL);
  return self->viewport;
}
