#include "arrange/lam-orient-popover.h"

#include "arrange/lam-orient.h"
#include "arrange/lam-pose-picture.h"
#include "document/lam-edits.h"
#include "document/lam-worker.h"
#include "process/lam-process.h"
#include "viewport/lam-part-solids.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

enum { MOST_POSES = 4 };

typedef struct {
  LamRest rest;
  GtkWidget *row, *cost, *shape, *tick;
} Offer;

struct _LamOrientPopover {
  GtkPopover parent_instance;
  GtkLabel *message;
  GtkListBox *list;
  LamEditor *editor;
  LamWorker *worker;
  LamPart *part; /* as it was when the popover opened; NULL while it is closed */
  Offer offers[MOST_POSES];
  guint count, measured;
};

G_DEFINE_FINAL_TYPE(LamOrientPopover, lam_orient_popover, GTK_TYPE_POPOVER)

typedef struct {
  LamPart *part;
  LamSettings *settings;
  GArray *rests;       /* what a search finds */
  GPtrArray *pictures; /* of GBytes, one for each of those */
  guint32 colour;
  LamRest rest; /* what is measured */
} Work;

static Work *work_new(const LamOrientPopover *self) {
  Work *work = g_new0(Work, 1);
  work->part = lam_part_copy(self->part);
  const LamProject *project = lam_editor_get_project(self->editor);
  work->settings = lam_project_settings(project, self->part);
  work->pictures = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  GdkRGBA colour = lam_part_shown_colour(project, self->part, lam_project_shows_filaments(project));
  work->colour = (guint32)(255 * colour.red) << 16 | (guint32)(255 * colour.green) << 8 |
                 (guint32)(255 * colour.blue);
  return work;
}

static void work_free(gpointer data) {
  Work *work = data;
  lam_part_free(work->part);
  lam_settings_free(work->settings);
  g_clear_pointer(&work->rests, g_array_unref);
  g_ptr_array_unref(work->pictures);
  g_free(work);
}

static void show_cost(const Offer *offer, const char *text) {
  g_autofree char *name = g_strjoin("\n", text, gtk_label_get_text(GTK_LABEL(offer->shape)), NULL);
  gtk_label_set_text(GTK_LABEL(offer->cost), text);
  lam_widget_set_accessible_name(offer->row, name);
}

static gboolean run_measure(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  return lam_rest_measure(&work->rest, work->part->mesh, work->part->pose.scale, work->settings,
                          job, error);
}

static void measure_next(LamOrientPopover *self);

static char *describe_cost(const LamRest *rest) {
  g_autofree char *time = lam_format_duration(rest->seconds);
  if (rest->verdict == LAM_REST_OVER_AIR)
    return g_strdup_printf(_("%.1f mm² over air"), MAX(rest->over_air_mm2, 0.1));
  if (rest->verdict == LAM_REST_BUILDS)
    return g_strdup_printf(_("Nothing over air · %s of welding"), time);
  return rest->support_mm3 <= 0 ? g_strdup_printf(_("No support · %s"), time)
                                : g_strdup_printf(_("%.2f cm³ of support · %s"),
                                                  MAX(rest->support_mm3 / 1000, 0.01), time);
}

static void finish_measure(gpointer owner, gpointer data, const GError *error) {
  LamOrientPopover *self = owner;
  g_autofree char *text =
      error ? g_strdup(_("This pose cannot be sliced")) : describe_cost(&((Work *)data)->rest);
  g_autofree char *refusal = error ? lam_message_reword(error->message) : NULL;
  gtk_widget_set_tooltip_text(self->offers[self->measured].row, refusal);
  show_cost(&self->offers[self->measured++], text);
  measure_next(self);
}

static void measure_next(LamOrientPopover *self) {
  static const LamWorkKind kind = {.run = run_measure, .finish = finish_measure, .free = work_free};
  if (self->measured == self->count)
    return;
  Work *work = work_new(self);
  work->rest = self->offers[self->measured].rest;
  lam_worker_start(self->worker, &kind, work);
}

static char *describe_shape(const LamRest *rest) {
  if (!rest->firm && rest->base_mm2 < 1)
    return g_strdup_printf(_("%.1f mm tall, on an edge or a point"), rest->height);
  return g_strdup_printf(rest->firm || rest->verdict != LAM_REST_UNTRIED
                             ? _("%.1f mm tall, on a base of %.0f mm²")
                             : _("%.1f mm tall, may topple on %.0f mm²"),
                         rest->height, rest->base_mm2);
}

/* It has two pixels for each of the window's, for a fine screen. */
static GtkWidget *image_new(GBytes *picture) {
  const int side = LAM_POSE_PICTURE_PIXELS;
  g_autoptr(GdkTexture) texture = gdk_memory_texture_new(
      side, side, GDK_MEMORY_R8G8B8A8_PREMULTIPLIED, picture, 4 * (gsize)side);
  return g_object_new(GTK_TYPE_IMAGE, "paintable", texture, "pixel-size", side / 2, "margin-end",
                      10, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
}

static void add_offer(LamOrientPopover *self, const LamRest *rest, GBytes *picture) {
  g_autofree char *shape = describe_shape(rest);
  Offer *offer = &self->offers[self->count++];
  *offer = (Offer){.rest = *rest,
                   .row = gtk_list_box_row_new(),
                   .cost = lam_label_new(NULL, NULL),
                   .shape = lam_label_new(shape, "caption"),
                   .tick = gtk_image_new_from_icon_name("object-select-symbolic")};
  gtk_widget_add_css_class(offer->shape, rest->firm ? "dim-label" : "warning");
  g_object_set(offer->cost, "hexpand", TRUE, "valign", GTK_ALIGN_END, NULL);
  gtk_widget_set_valign(offer->shape, GTK_ALIGN_START);
  gtk_widget_set_margin_start(offer->tick, 10);
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, NULL);
  gtk_grid_attach(grid, image_new(picture), 0, 0, 1, 2);
  gtk_grid_attach(grid, offer->cost, 1, 0, 1, 1);
  gtk_grid_attach(grid, offer->shape, 1, 1, 1, 1);
  gtk_grid_attach(grid, offer->tick, 2, 0, 1, 2);
  gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(offer->row), GTK_WIDGET(grid));
  gtk_list_box_append(self->list, offer->row);
  show_cost(offer, _("Measuring…"));
}

static void follow_part(LamOrientPopover *self) {
  const LamPart *part = lam_editor_get_selected(self->editor);
  if (!self->part)
    return;
  if (!part || part->id != self->part->id || part->mesh != self->part->mesh ||
      lam_vec3_length(lam_vec3_sub(part->pose.scale, self->part->pose.scale)) > 0) {
    gtk_popover_popdown(GTK_POPOVER(self));
    return;
  }
  for (guint i = 0; i < self->count; i++)
    gtk_widget_set_opacity(self->offers[i].tick,
                           lam_vec2_distance(self->offers[i].rest.tilt, part->pose.tilt) < 1e-6);
}

static gboolean run_search(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  work->rests = lam_machine_orient(work->settings)(work->part->mesh, work->part->pose.scale,
                                                   work->settings, MOST_POSES, job, error);
  for (guint i = 0; work->rests && i < work->rests->len; i++) {
    LamPoseLook look = {.scale = work->part->pose.scale,
                        .tilt = g_array_index(work->rests, LamRest, i).tilt,
                        .colour = work->colour};
    g_ptr_array_add(work->pictures, lam_pose_picture(work->part->mesh, look, job));
  }
  return work->rests && lam_job_check(job, error);
}

static const char *describe_offers(const LamOrientPopover *self) {
  if (self->count == 0)
    return _("The part does not fit the machine in any pose.");
  const char *const sentences[] = {[LAM_REST_UNTRIED] =
                                       _("Firm poses with least overhang come first."),
                                   [LAM_REST_BUILDS] = _("The part can be welded in these poses."),
                                   [LAM_REST_OVER_AIR] = _("No pose welds. These come closest.")};
  return sentences[self->offers[0].rest.verdict];
}

static void finish_search(gpointer owner, gpointer data, const GError *error) {
  LamOrientPopover *self = owner;
  const GArray *rests = ((Work *)data)->rests;
  for (guint i = 0; rests && i < rests->len; i++)
    add_offer(self, &g_array_index(rests, LamRest, i), ((Work *)data)->pictures->pdata[i]);
  lam_label_set_message(self->message, error ? error->message : describe_offers(self));
  gtk_widget_set_visible(GTK_WIDGET(self->list), self->count > 0);
  if (self->count)
    gtk_widget_grab_focus(self->offers[0].row);
  measure_next(self);
  follow_part(self);
}

static void on_closed(LamOrientPopover *self) {
  if (!self->part)
    return;
  lam_worker_cancel(self->worker);
  g_clear_pointer(&self->part, lam_part_free);
  lam_editor_end_run(self->editor);
}

static void on_opened(LamOrientPopover *self) {
  static const LamWorkKind kind = {.run = run_search, .finish = finish_search, .free = work_free};
  on_closed(self);
  for (; self->count > 0; self->count--)
    gtk_list_box_remove(self->list, self->offers[self->count - 1].row);
  self->measured = 0;
  const LamProject *project = lam_editor_get_project(self->editor);
  if (project->parts->len == 1)
    lam_editor_select(self->editor, lam_project_part(project, 0)->id);
  const LamPart *part = lam_editor_get_selected(self->editor);
  gtk_widget_set_visible(GTK_WIDGET(self->list), FALSE);
  gtk_label_set_text(self->message, part ? _("Looking for poses…") : _("Select a part first."));
  if (part && !lam_part_can_reshape(part)) {
    gtk_label_set_text(self->message, _("A part from G-code cannot be turned"));
  } else if (part) {
    self->part = lam_part_copy(part);
    lam_worker_start(self->worker, &kind, work_new(self));
  }
}

static void on_row_activated(LamOrientPopover *self, GtkListBoxRow *row) {
  if (self->part)
    lam_edit_stand(self->editor, self->part->id,
                   self->offers[gtk_list_box_row_get_index(row)].rest.tilt, "orient");
}

static void lam_orient_popover_dispose(GObject *object) {
  LamOrientPopover *self = LAM_ORIENT_POPOVER(object);
  lam_worker_clear(&self->worker);
  g_clear_pointer(&self->part, lam_part_free);
  g_clear_object(&self->editor);
  G_OBJECT_CLASS(lam_orient_popover_parent_class)->dispose(object);
}

static void lam_orient_popover_class_init(LamOrientPopoverClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_orient_popover_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/arrange/lam-orient-popover.ui");
  gtk_widget_class_bind_template_child(widget_class, LamOrientPopover, message);
  gtk_widget_class_bind_template_child(widget_class, LamOrientPopover, list);
  gtk_widget_class_bind_template_callback(widget_class, on_opened);
  gtk_widget_class_bind_template_callback(widget_class, on_closed);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

static void lam_orient_popover_init(LamOrientPopover *self) {
  self->worker = lam_worker_new(self);
  gtk_widget_init_template(GTK_WIDGET(self));
}

void lam_orient_popover_bind(LamOrientPopover *self, LamEditor *editor) {
  self->editor = g_object_ref(editor);
  g_signal_connect_object(editor, "changed", G_CALLBACK(follow_part), self, G_CONNECT_SWAPPED);
}
