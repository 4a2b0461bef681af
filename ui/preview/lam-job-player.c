#include "preview/lam-job-player.h"

#include "widgets/lam-charts.h"

/* How much faster than the machine the job plays. */
static const double paces[] = {1, 10, 100, 1000};
enum { DEFAULT_PACE = 2 };

struct _LamJobPlayer {
  AdwBin parent_instance;
  GtkAdjustment *time;
  GtkButton *play;
  GtkLabel *clock;
  GtkDropDown *pace;
  GtkWidget *timeline, *lane_names;

  const LamBeads *beads;
  LamToolpathView colours;
  guint tick;
  gint64 ticked_us;
};

G_DEFINE_FINAL_TYPE(LamJobPlayer, lam_job_player, ADW_TYPE_BIN)

double lam_job_player_get_seconds(LamJobPlayer *self) {
  return gtk_adjustment_get_value(self->time);
}

gboolean lam_job_player_is_at_end(LamJobPlayer *self) {
  return lam_job_player_get_seconds(self) >= gtk_adjustment_get_upper(self->time);
}

void lam_job_player_seek(LamJobPlayer *self, double seconds) {
  gtk_adjustment_set_value(self->time, seconds);
}

static void on_time_changed(LamJobPlayer *self) {
  long whole = lround(lam_job_player_get_seconds(self));
  g_autofree char *clock =
      g_strdup_printf("%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60, whole % 60);
  gtk_label_set_text(self->clock, clock);
  gtk_widget_queue_draw(self->timeline);
  g_signal_emit_by_name(self, "changed");
}

void lam_job_player_pause(LamJobPlayer *self) {
  if (self->tick)
    gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
  self->tick = 0;
  gtk_button_set_icon_name(self->play, "media-playback-start-symbolic");
}

static gboolean advance(GtkWidget *widget, GdkFrameClock *clock, gpointer unused) {
  LamJobPlayer *self = LAM_JOB_PLAYER(widget);
  gint64 now = g_get_monotonic_time();
  double step =
      (double)(now - self->ticked_us) * 1e-6 * paces[gtk_drop_down_get_selected(self->pace)];
  self->ticked_us = now;
  lam_job_player_seek(self, lam_job_player_get_seconds(self) + step);
  if (lam_job_player_is_at_end(self) || !gtk_widget_get_mapped(widget))
    lam_job_player_pause(self);
  return G_SOURCE_CONTINUE;
}

void lam_job_player_play_or_pause(LamJobPlayer *self) {
  if (self->tick || !self->beads) {
    lam_job_player_pause(self);
    return;
  }
  if (lam_job_player_is_at_end(self))
    lam_job_player_seek(self, 0);
  self->ticked_us = g_get_monotonic_time();
  self->tick = gtk_widget_add_tick_callback(GTK_WIDGET(self), advance, NULL, NULL);
  gtk_button_set_icon_name(self->play, "media-playback-pause-symbolic");
}

static void on_timeline_drag(LamJobPlayer *self, double x, double y, GtkGesture *gesture) {
  if (gtk_gesture_get_point(gesture, gtk_gesture_get_last_updated_sequence(gesture), &x, &y))
    lam_job_player_seek(self, gtk_adjustment_get_upper(self->time) * x /
                                  gtk_widget_get_width(self->timeline));
}

static gboolean on_timeline_tooltip(LamJobPlayer *self, int x, int y, gboolean by_key,
                                    GtkTooltip *tooltip) {
  g_autofree char *name =
      self->beads ? lam_timeline_describe(self->timeline, self->beads, (LamVec2){x, y}) : NULL;
  gtk_tooltip_set_text(tooltip, name);
  return name != NULL;
}

static void draw_timeline(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  LamJobPlayer *self = data;
  self->colours.seconds = lam_job_player_get_seconds(self);
  if (self->beads)
    lam_draw_timeline(GTK_WIDGET(area), cr, self->beads, &self->colours);
}

static void draw_lane_names(GtkDrawingArea *area, cairo_t *cr, int width, int height,
                            gpointer data) {
  const LamJobPlayer *self = data;
  if (self->beads)
    lam_draw_lane_names(GTK_WIDGET(area), cr, self->beads);
}

static void lam_job_player_class_init(LamJobPlayerClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  g_signal_new("changed", LAM_TYPE_JOB_PLAYER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/preview/lam-job-player.ui");
  gtk_widget_class_bind_template_child(widget_class, LamJobPlayer, time);
  gtk_widget_class_bind_template_child(widget_class, LamJobPlayer, play);
  gtk_widget_class_bind_template_child(widget_class, LamJobPlayer, clock);
  gtk_widget_class_bind_template_child(widget_class, LamJobPlayer, pace);
  gtk_widget_class_bind_template_child(widget_class, LamJobPlayer, timeline);
  gtk_widget_class_bind_template_child(widget_class, LamJobPlayer, lane_names);
  gtk_widget_class_bind_template_callback(widget_class, on_time_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_timeline_drag);
  gtk_widget_class_bind_template_callback(widget_class, on_timeline_tooltip);
}

static void lam_job_player_init(LamJobPlayer *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drop_down_set_selected(self->pace, DEFAULT_PACE);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->timeline), draw_timeline, self, NULL);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->lane_names), draw_lane_names, self, NULL);
}

void lam_job_player_set_job(LamJobPlayer *self, const LamBeads *beads) {
  gboolean has_lanes = beads && (beads->part_ids->len > 1 || beads->swaps->len > 0);
  self->beads = beads;
  gtk_widget_set_visible(self->timeline, has_lanes);
  gtk_widget_set_visible(self->lane_names, has_lanes);
  gtk_widget_queue_draw(self->timeline);
  gtk_widget_queue_draw(self->lane_names);
  if (!beads) {
    lam_job_player_pause(self);
    return;
  }
  double seconds = lam_job_player_is_at_end(self) ? G_MAXDOUBLE : lam_job_player_get_seconds(self);
  gtk_adjustment_set_upper(self->time, beads->program->estimate.total_s);
  lam_job_player_seek(self, seconds);
  gtk_drawing_area_set_content_height(GTK_DRAWING_AREA(self->timeline), lam_timeline_height(beads));
}

void lam_job_player_set_colours(LamJobPlayer *self, const LamToolpathView *view) {
  self->colours = *view;
  gtk_widget_queue_draw(self->timeline);
}
