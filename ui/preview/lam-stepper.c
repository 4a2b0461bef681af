#include "preview/lam-stepper.h"

#include "document/lam-worker.h"
#include "preview/lam-legend-rows.h"
#include "preview/lam-listing-view.h"

#include <glib/gi18n.h>

/* The machine's file, and that of a second machine whose moves follow. */
enum { N_FILES = 2 };

typedef struct {
  LamProgram *programs[N_FILES]; /* the second may be NULL */
  LamListing *listings[N_FILES];
} Files;

struct _LamStepper {
  AdwBin parent_instance;
  GtkAdjustment *step; /* from 1 */
  GtkLabel *counter, *figures;
  LamListingView *lines;

  LamWorker *worker;
  const LamBeads *beads;
  Files *files; /* without listings until the worker has made them */
  gint32 z;
};

G_DEFINE_FINAL_TYPE(LamStepper, lam_stepper, ADW_TYPE_BIN)

static Files *files_new(const LamProgram *first, const LamProgram *second) {
  Files *files = g_new0(Files, 1);
  files->programs[0] = lam_program_ref(first);
  files->programs[1] = second ? lam_program_ref(second) : NULL;
  return files;
}

static void files_free(gpointer data) {
  Files *files = data;
  for (guint i = 0; i < N_FILES; i++) {
    g_clear_pointer(&files->programs[i], lam_program_unref);
    g_clear_pointer(&files->listings[i], lam_listing_free);
  }
  g_free(files);
}

/* Makes @move count within its file. */
static guint find_file(const Files *files, guint *move) {
  guint file = *move >= files->programs[0]->n_moves;
  *move -= file * files->programs[0]->n_moves;
  return file;
}

gboolean lam_stepper_get_move(LamStepper *self, guint *move) {
  guint step = (guint)lround(gtk_adjustment_get_value(self->step));
  if (!self->beads || step < 1 || step > lam_layer_count_steps(self->beads->layers, self->z))
    return FALSE;
  *move = lam_layer_move_at_step(self->beads->layers, self->z, step - 1);
  return TRUE;
}

static const char *name_move(const LamProgram *program, guint index) {
  const LamMove *move = &program->moves[index];
  if (move->feature == LAM_FEATURE_WIPE || lam_move_works(move) || move->filament == 0)
    return lam_feature_label(move->feature);
  return move->filament < 0 ? _("Retraction") : _("Priming");
}

static char *describe(const LamBeads *beads, guint index) {
  const LamMove *move = &beads->program->moves[index];
  const LamDrawnBead *bead = lam_beads_find(beads, index);
  g_autofree char *speed = lam_format_measure(LAM_BEAD_FEED, move->feed);
  const char *part = lam_program_part_name(beads->program, move->part);
  GString *text = g_string_new(name_move(beads->program, index));
  /* Always five lines, or the view would change its height from step to step. */
  if (part)
    g_string_append_printf(text, "\n%s", part);
  g_string_append_printf(text, "\n%s", speed);
  if (bead && move->filament > 0) {
    g_autofree char *flow = lam_format_measure(LAM_BEAD_FLOW, bead->flow);
    g_string_append_printf(text, " · %s\n", flow);
    g_string_append_printf(text, _("%.2f × %.2f mm"), move->width * 1e-3, move->height * 1e-3);
    g_string_append_printf(g_string_append_c(text, '\n'), _("Fan at %.0f%%"), bead->fan / 2.55);
  } else {
    g_string_append(text, "\n\n");
  }
  g_string_append(text, part ? "" : "\n");
  return g_string_free(text, FALSE);
}

static void show_step(LamStepper *self) {
  guint move = 0;
  gboolean has_move = lam_stepper_get_move(self, &move);
  g_autofree char *count = g_strdup_printf("%.0f / %.0f", gtk_adjustment_get_value(self->step),
                                           gtk_adjustment_get_upper(self->step));
  g_autofree char *figures = has_move ? describe(self->beads, move) : NULL;
  gtk_label_set_text(self->counter, has_move ? count : "");
  gtk_label_set_text(self->figures, has_move ? figures : "");
  const LamListing *listing =
      has_move ? self->files->listings[find_file(self->files, &move)] : NULL;
  if (listing)
    lam_listing_view_show(self->lines, listing, lam_listing_line_of(listing, move));
  else
    lam_listing_view_say(self->lines, has_move ? _("Writing the G-code…") : "");
}

static void on_step(LamStepper *self) {
  show_step(self);
  g_signal_emit_by_name(self, "changed");
}

static void on_line_chosen(LamStepper *self, guint line) {
  guint move = 0;
  if (!lam_stepper_get_move(self, &move))
    return;
  guint file = find_file(self->files, &move);
  move = MIN(lam_listing_move_from(self->files->listings[file], line),
             self->files->programs[file]->n_moves - 1) +
         file * self->files->programs[0]->n_moves;
  g_signal_emit_by_name(self, "layer-wanted", lam_layer_run_of(self->beads->layers, move)->z);
  gtk_adjustment_set_value(self->step, lam_layer_step_of(self->beads->layers, move) + 1);
}

static gboolean write_files(gpointer data, const LamJob *job, GError **error) {
  Files *files = data;
  for (guint i = 0; i < N_FILES && files->programs[i]; i++) {
    files->listings[i] = lam_listing_new(files->programs[i], job, error);
    if (!files->listings[i])
      return FALSE;
  }
  return TRUE;
}

static void take_files(gpointer owner, gpointer data, const GError *error) {
  LamStepper *self = owner;
  if (error) {
    lam_listing_view_say(self->lines, error->message);
    return;
  }
  for (guint i = 0; i < N_FILES; i++)
    self->files->listings[i] = g_steal_pointer(&((Files *)data)->listings[i]);
  show_step(self);
}

static void order_files(LamStepper *self) {
  static const LamWorkKind kind = {.run = write_files, .finish = take_files, .free = files_free};
  if (gtk_widget_get_mapped(GTK_WIDGET(self)) && self->files && !self->files->listings[0] &&
      !lam_worker_get_data(self->worker))
    lam_worker_start(self->worker, &kind,
                     files_new(self->files->programs[0], self->files->programs[1]));
}

static void lam_stepper_dispose(GObject *object) {
  LamStepper *self = LAM_STEPPER(object);
  lam_worker_clear(&self->worker);
  g_clear_pointer(&self->files, files_free);
  G_OBJECT_CLASS(lam_stepper_parent_class)->dispose(object);
}

static void lam_stepper_class_init(LamStepperClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_stepper_dispose;
  g_signal_new("changed", LAM_TYPE_STEPPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("layer-wanted", LAM_TYPE_STEPPER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, G_TYPE_INT);
  g_type_ensure(LAM_TYPE_LISTING_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/preview/lam-stepper.ui");
  gtk_widget_class_bind_template_child(widget_class, LamStepper, step);
  gtk_widget_class_bind_template_child(widget_class, LamStepper, counter);
  gtk_widget_class_bind_template_child(widget_class, LamStepper, figures);
  gtk_widget_class_bind_template_child(widget_class, LamStepper, lines);
  gtk_widget_class_bind_template_callback(widget_class, on_step);
  gtk_widget_class_bind_template_callback(widget_class, on_line_chosen);
}

static void lam_stepper_init(LamStepper *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->worker = lam_worker_new(self);
  g_signal_connect(self, "map", G_CALLBACK(order_files), NULL);
}

static void go_to_step(LamStepper *self, double step) {
  guint count = self->beads ? lam_layer_count_steps(self->beads->layers, self->z) : 0;
  if (count > 0) {
    /* The counter keeps its width, or the slider would move under the pointer. */
    gtk_label_set_width_chars(self->counter, 2 * (int)log10(count) + 4);
    gtk_adjustment_configure(self->step, MIN(step, count), 1, count, 1, 25, 0);
  }
  show_step(self);
}

void lam_stepper_set_job(LamStepper *self, const LamBeads *beads, const LamPlate *plate) {
  double step = gtk_adjustment_get_value(self->step);
  lam_worker_cancel(self->worker);
  lam_listing_view_say(self->lines, "");
  lam_free_in_background(self->files, files_free);
  self->files = beads ? files_new(plate->program, plate->mill_program) : NULL;
  self->beads = beads;
  order_files(self);
  go_to_step(self, step < gtk_adjustment_get_upper(self->step) ? step : G_MAXUINT);
}

void lam_stepper_set_layer(LamStepper *self, gint32 z) {
  if (z == self->z)
    return;
  self->z = z;
  lam_stepper_reset(self);
}

void lam_stepper_reset(LamStepper *self) {
  go_to_step(self, G_MAXUINT);
}

void lam_stepper_move(LamStepper *self, int steps) {
  gtk_adjustment_set_value(self->step, gtk_adjustment_get_value(self->step) + steps);
}
