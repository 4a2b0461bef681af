#include "viewport/lam-view-layer.h"

#include "viewport/lam-palette.h"

struct _LamViewLayer {
  GtkWidget parent_instance;
  LamViewport *viewport;
  void (*draw)(gpointer data, const LamViewPen *pen);
  gpointer data;
};

G_DEFINE_FINAL_TYPE(LamViewLayer, lam_view_layer, GTK_TYPE_WIDGET)

/* The drawing is recorded first, so that only the part with ink in it becomes a texture. */
static void lam_view_layer_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  LamViewLayer *self = LAM_VIEW_LAYER(widget);
  if (!self->draw || lam_viewport_get_failure(self->viewport))
    return;
  cairo_rectangle_t area = {0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)};
  cairo_surface_t *record = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &area);
  LamViewPen pen = {.cr = cairo_create(record),
                    .camera = lam_viewport_get_camera(self->viewport),
                    .dark = adw_style_manager_get_dark(adw_style_manager_get_default()),
                    .widget = widget};
  cairo_set_line_cap(pen.cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(pen.cr, CAIRO_LINE_JOIN_ROUND);
  self->draw(self->data, &pen);
  cairo_destroy(pen.cr);
  cairo_recording_surface_ink_extents(record, &area.x, &area.y, &area.width, &area.height);
  if (area.width > 0 && area.height > 0) {
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot,
        &GRAPHENE_RECT_INIT((float)area.x, (float)area.y, (float)area.width, (float)area.height));
    cairo_set_source_surface(cr, record, 0, 0);
    cairo_paint(cr);
    cairo_destroy(cr);
  }
  cairo_surface_destroy(record);
}

static void lam_view_layer_class_init(LamViewLayerClass *klass) {
  GTK_WIDGET_CLASS(klass)->snapshot = lam_view_layer_snapshot;
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_PRESENTATION);
}

static void lam_view_layer_init(LamViewLayer *self) {
  gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
}

LamViewLayer *lam_view_layer_new(LamViewport *viewport,
                                 void (*draw)(gpointer data, const LamViewPen *pen),
                                 gpointer data) {
  LamViewLayer *self = g_object_new(LAM_TYPE_VIEW_LAYER, NULL);
  self->viewport = viewport;
  self->draw = draw;
  self->data = data;
  lam_viewport_add_layer(viewport, GTK_WIDGET(self));
  return self;
}

void lam_view_layer_stop(LamViewLayer *self) {
  self->draw = NULL;
}

gboolean lam_pen_sees(const LamViewPen *pen, LamVec3 point) {
  LamRay sight = lam_camera_ray(pen->camera, lam_vec2_scale(pen->camera->size, 0.5));
  return lam_vec3_dot(lam_vec3_sub(point, sight.origin), sight.direction) >
         pen->camera->distance / 20;
}

void lam_pen_trace(const LamViewPen *pen, const LamVec3 *points, guint count) {
  cairo_new_sub_path(pen->cr);
  for (guint i = 0; i < count; i++) {
    LamVec2 pixel = lam_camera_project(pen->camera, points[i]);
    /* Cairo's coordinates have 24 bits before the point. */
    if (lam_pen_sees(pen, points[i]) && lam_vec2_length(pixel) < 1e5)
      cairo_line_to(pen->cr, pixel.x, pixel.y);
    else
      cairo_new_sub_path(pen->cr);
  }
}

static void use_colour(const LamViewPen *pen, GdkRGBA colour) {
  gdk_cairo_set_source_rgba(pen->cr, &colour);
}

void lam_pen_stroke(const LamViewPen *pen, GdkRGBA colour, double pixels) {
  use_colour(pen, lam_colour(pen->dark ? 0x000000 : 0xffffff, 0.6 * colour.alpha));
  cairo_set_line_width(pen->cr, pixels + 2);
  cairo_stroke_preserve(pen->cr);
  use_colour(pen, colour);
  cairo_set_line_width(pen->cr, pixels);
  cairo_stroke(pen->cr);
}

static void trace_rounded(cairo_t *cr, LamVec2 corner, LamVec2 size, double radius) {
  cairo_new_sub_path(cr);
  for (int i = 0; i < 4; i++)
    cairo_arc(cr, corner.x + (i == 0 || i == 3 ? size.x - radius : radius),
              corner.y + (i < 2 ? size.y - radius : radius), radius, i * G_PI_2, (i + 1) * G_PI_2);
  cairo_close_path(cr);
}

void lam_pen_label(const LamViewPen *pen, const char *text, LamVec2 pixel, LamLabelStyle style) {
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(pen->widget, text);
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  pango_attr_list_insert(attributes, pango_attr_weight_new(PANGO_WEIGHT_BOLD));
  pango_attr_list_insert(attributes, pango_attr_scale_new(style.is_small ? 0.8 : 0.92));
  pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
  pango_layout_set_attributes(layout, attributes);
  int width = 0, height = 0;
  pango_layout_get_pixel_size(layout, &width, &height);
  LamVec2 padding = style.is_small ? (LamVec2){5, 1} : (LamVec2){8, 4};
  LamVec2 size = {width + 2 * padding.x, height + 2 * padding.y};
  LamVec2 corner = {round(pixel.x - style.anchor.x * size.x),
                    round(pixel.y - style.anchor.y * size.y)};
  if (style.stays_in_view)
    corner = (LamVec2){fmax(4, fmin(corner.x, pen->camera->size.x - size.x - 4)),
                       fmax(4, fmin(corner.y, pen->camera->size.y - size.y - 4))};
  if (!(lam_vec2_length(corner) < 1e5))
    return;
  gboolean is_plain = style.fill.alpha == 0;
  trace_rounded(pen->cr, corner, size, 6);
  use_colour(pen, lam_colour(0x000000, 0.18));
  cairo_set_line_width(pen->cr, 2);
  cairo_stroke_preserve(pen->cr);
  use_colour(pen, is_plain ? lam_colour(pen->dark ? 0x454950 : 0xffffff, 1) : style.fill);
  cairo_fill(pen->cr);
  use_colour(pen, lam_colour(is_plain && !pen->dark ? 0x2e3436 : 0xffffff, 1));
  cairo_move_to(pen->cr, corner.x + padding.x, corner.y + padding.y);
  pango_cairo_show_layout(pen->cr, layout);
  cairo_new_path(pen->cr);
}
