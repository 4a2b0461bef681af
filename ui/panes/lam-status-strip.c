#include "panes/lam-status-strip.h"

#include "panes/lam-strategy-table.h"
#include "widgets/lam-figures.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamStatusStrip {
  AdwBin parent_instance;
  GtkWidget *figures, *progress_box, *resume;
  GtkLabel *time, *amounts, *saving, *activity, *verdict;
  GtkMenuButton *compare;
  GtkPopover *table;
  GtkProgressBar *progress;
  LamPlanning *planning;
  GPtrArray *workers;
};

G_DEFINE_FINAL_TYPE(LamStatusStrip, lam_status_strip, ADW_TYPE_BIN)

static void show_progress(LamStatusStrip *self) {
  if (!self->workers)
    return;
  const char *label = NULL;
  double fraction = 0;
  for (guint i = self->workers->len; !label && i-- > 0;)
    label = lam_worker_get_progress(self->workers->pdata[i], &fraction);
  gtk_widget_set_visible(self->progress_box, label != NULL);
  gtk_label_set_text(self->activity, label ? label : "");
  gtk_progress_bar_set_fraction(self->progress, fraction);
  gtk_widget_set_visible(GTK_WIDGET(self),
                         label || !self->planning ||
                             lam_planning_get_state(self->planning) != LAM_PLANNING_EMPTY);
}

static char *describe_saving(const LamComparison *comparison, LamStrategy strategy) {
  const LamOutcome *layers = &comparison->outcomes[LAM_STRATEGY_LAYERS];
  const LamOutcome *chosen = &comparison->outcomes[strategy];
  double saved = chosen->refusal || layers->refusal
                     ? 0
                     : lam_round_duration(layers->estimate.total_s) -
                           lam_round_duration(chosen->estimate.total_s);
  if (fabs(saved) < 1)
    return g_strdup(_("Compare Print Orders"));
  g_autofree char *time = lam_format_duration(fabs(saved));
  return saved > 0 ? g_strdup_printf(_("%s quicker than layer by layer"), time)
                   : g_strdup_printf(_("%s slower than layer by layer"), time);
}

static void show_comparison(LamStatusStrip *self) {
  const LamPlate *plate = lam_planning_get_last_plate(self->planning);
  const LamComparison *comparison = lam_planning_get_comparison(self->planning);
  gtk_widget_set_visible(GTK_WIDGET(self->compare), comparison != NULL);
  if (!comparison || !plate) {
    gtk_menu_button_popdown(self->compare);
    return;
  }
  LamStrategy strategy = lam_planning_get_plan(self->planning)->settings->strategy;
  g_autofree char *saving = describe_saving(comparison, strategy);
  gtk_label_set_text(self->saving, saving);
  lam_widget_set_accessible_name(self->compare, saving);
  gtk_popover_set_child(self->table, lam_strategy_table_new(comparison, strategy));
}

static void show_plan(LamStatusStrip *self) {
  const LamPlan *plan = lam_planning_get_plan(self->planning);
  const LamPlate *plate = lam_planning_get_last_plate(self->planning);
  const LamProgram *program = plate ? plate->program : NULL;
  gtk_widget_set_visible(self->figures, program != NULL);
  gtk_widget_set_sensitive(self->figures, plan != NULL);
  if (program) {
    g_autofree char *time = lam_format_duration(program->estimate.total_s);
    g_autofree char *amounts = lam_plate_describe(plate);
    gtk_label_set_text(self->time, time);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->time), lam_plate_time_help(plate));
    gtk_label_set_text(self->amounts, amounts);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->amounts), amounts);
  }

  g_autoptr(GError) error = NULL;
  gboolean refused = plan && !lam_plan_check(plan, &error);
  lam_label_set_message(self->verdict, refused ? error->message : NULL);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->verdict), gtk_label_get_text(self->verdict));
}

static void lam_status_strip_dispose(GObject *object) {
  g_clear_object(&LAM_STATUS_STRIP(object)->planning);
  g_clear_pointer(&LAM_STATUS_STRIP(object)->workers, g_ptr_array_unref);
  G_OBJECT_CLASS(lam_status_strip_parent_class)->dispose(object);
}

static void lam_status_strip_class_init(LamStatusStripClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_status_strip_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/panes/lam-status-strip.ui");
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, figures);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, progress_box);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, resume);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, time);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, amounts);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, saving);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, activity);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, verdict);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, compare);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, table);
  gtk_widget_class_bind_template_child(widget_class, LamStatusStrip, progress);
}

static void lam_status_strip_init(LamStatusStrip *self) {
  self->workers = g_ptr_array_new_with_free_func(g_object_unref);
  gtk_widget_init_template(GTK_WIDGET(self));
}

void lam_status_strip_bind(LamStatusStrip *self, LamPlanning *planning) {
  self->planning = g_object_ref(planning);
  g_object_bind_property(planning, "stopped", self->resume, "visible", G_BINDING_SYNC_CREATE);
  lam_follow(planning, "plan state", G_CALLBACK(show_plan), self);
  lam_follow(planning, "state", G_CALLBACK(show_progress), self);
  lam_follow(planning, "comparison", G_CALLBACK(show_comparison), self);
}

void lam_status_strip_watch(LamStatusStrip *self, LamWorker *worker) {
  g_ptr_array_add(self->workers, g_object_ref(worker));
  g_signal_connect_object(worker, "changed", G_CALLBACK(show_progress), self, G_CONNECT_SWAPPED);
  show_progress(self);
}

void lam_status_strip_hide_verdict(LamStatusStrip *self, gboolean hides) {
  gtk_widget_set_child_visible(GTK_WIDGET(self->verdict), !hides);
}
