#include "carve/lam-carve-legend.h"

#include "carve/lam-decals.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamCarveLegend {
  AdwBin parent_instance;
  GtkLabel *length, *angle, *area;
  GtkDrawingArea *scale;
};

G_DEFINE_FINAL_TYPE(LamCarveLegend, lam_carve_legend, ADW_TYPE_BIN)

static void draw_scale(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer unused) {
  enum { BAR = 6, LAST = LAM_N_DISTORTION_COLOURS - 1 };
  cairo_pattern_t *ramp = cairo_pattern_create_linear(0, 0, width, 0);
  for (guint i = 0; i <= LAST; i++) {
    GdkRGBA colour = lam_distortion_colour(i);
    cairo_pattern_add_color_stop_rgb(ramp, (double)i / LAST, colour.red, colour.green, colour.blue);
  }
  cairo_set_source(cr, ramp);
  cairo_pattern_destroy(ramp);
  cairo_rectangle(cr, 0, 0, width, BAR);
  cairo_fill(cr);
  lam_set_source_ink(cr, 0.7);
  for (int i = 0; i <= 2; i++) {
    double share = i / 2.0;
    g_autofree char *text = g_strdup_printf(_("%g%%"), 100 * LAM_FULL_DISTORTION * share * share);
    lam_draw_text(GTK_WIDGET(area), cr, text, share * width, (height + BAR) / 2.0, share);
  }
}

static void lam_carve_legend_class_init(LamCarveLegendClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/carve/lam-carve-legend.ui");
  gtk_widget_class_bind_template_child(widget_class, LamCarveLegend, length);
  gtk_widget_class_bind_template_child(widget_class, LamCarveLegend, angle);
  gtk_widget_class_bind_template_child(widget_class, LamCarveLegend, area);
  gtk_widget_class_bind_template_child(widget_class, LamCarveLegend, scale);
}

static void lam_carve_legend_init(LamCarveLegend *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_drawing_area_set_draw_func(self->scale, draw_scale, NULL, NULL);
}

void lam_carve_legend_show(LamCarveLegend *self, LamFlatErrors errors) {
  g_autofree char *length = g_strdup_printf(_("%.2f%%"), 100 * errors.length);
  g_autofree char *angle = g_strdup_printf(_("%.2f°"), lam_degrees(errors.angle));
  g_autofree char *area = g_strdup_printf(_("%.2f%%"), 100 * errors.area);
  gtk_label_set_text(self->length, length);
  gtk_label_set_text(self->angle, angle);
  gtk_label_set_text(self->area, area);
}
