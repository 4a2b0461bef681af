#include "viewport/lam-view-cube.h"

#include "viewport/lam-palette.h"
#include "viewport/lam-viewport.h"

#include <glib/gi18n.h>

enum { SIZE = 84, CLICK_SLOP_PIXELS = 4, KEY_STEP_DEGREES = 45 };

/* Half an edge in pixels, and the share of it that belongs to the face and not to its rim. */
static const double HALF = 24, MIDDLE = 0.58;

typedef struct {
  const char *name;
  LamVec3 out, right, down; /* the last two as its name is read */
} Face;

static const Face faces[] = {
    {NC_("view cube", "Top"), {0, 0, 1}, {1, 0, 0}, {0, -1, 0}},
    {NC_("view cube", "Bottom"), {0, 0, -1}, {1, 0, 0}, {0, 1, 0}},
    {NC_("view cube", "Front"), {0, -1, 0}, {1, 0, 0}, {0, 0, -1}},
    {NC_("view cube", "Rear"), {0, 1, 0}, {-1, 0, 0}, {0, 0, -1}},
    {NC_("view cube", "Left"), {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
    {NC_("view cube", "Right"), {1, 0, 0}, {0, 1, 0}, {0, 0, -1}},
};

struct _LamViewCube {
  GtkWidget parent_instance;
  LamVec3 hovered;   /* a side: each coordinate is -1, 0 or 1 */
  LamCamera grabbed; /* as it was when the button went down */
  gboolean is_dragged;
};

G_DEFINE_FINAL_TYPE(LamViewCube, lam_view_cube, GTK_TYPE_WIDGET)

static LamViewport *viewport_of(gpointer cube) {
  return LAM_VIEWPORT(gtk_widget_get_ancestor(cube, LAM_TYPE_VIEWPORT));
}

static const LamCamera *camera_of(gpointer cube) {
  return lam_viewport_get_camera(viewport_of(cube));
}

/* From the face, which reaches from -1 to 1, to the widget. FALSE if it is turned away. */
static gboolean place_face(const LamCamera *camera, const Face *face, cairo_matrix_t *matrix) {
  LamVec3 out = lam_camera_seen(camera, face->out), right = lam_camera_seen(camera, face->right),
          down = lam_camera_seen(camera, face->down);
  cairo_matrix_init(matrix, HALF * right.x, -HALF * right.y, HALF * down.x, -HALF * down.y,
                    SIZE / 2.0 + HALF * out.x, SIZE / 2.0 - HALF * out.y);
  return out.z > 0.02;
}

static LamVec3 side_of(const Face *face, int column, int row) {
  return lam_vec3_add(face->out, lam_vec3_add(lam_vec3_scale(face->right, column),
                                              lam_vec3_scale(face->down, row)));
}

/* Zero beside the cube. */
static LamVec3 side_at(gpointer cube, LamVec2 pixel) {
  for (const Face *face = faces; face < faces + G_N_ELEMENTS(faces); face++) {
    cairo_matrix_t matrix;
    LamVec2 at = pixel;
    if (!place_face(camera_of(cube), face, &matrix) || cairo_matrix_invert(&matrix))
      continue;
    cairo_matrix_transform_point(&matrix, &at.x, &at.y);
    if (fabs(at.x) <= 1 && fabs(at.y) <= 1)
      return side_of(face, (at.x > MIDDLE) - (at.x < -MIDDLE), (at.y > MIDDLE) - (at.y < -MIDDLE));
  }
  return (LamVec3){0};
}

static void set_source(cairo_t *cr, guint rgb, double shade) {
  GdkRGBA colour = lam_colour(rgb, 1);
  cairo_set_source_rgb(cr, colour.red * shade, colour.green * shade, colour.blue * shade);
}

static void draw_hovered(const LamViewCube *self, cairo_t *cr, const Face *face) {
  const double cuts[] = {-1, -MIDDLE, MIDDLE, 1};
  for (int i = 0; i < 9; i++) {
    int column = i % 3, row = i / 3;
    if (lam_vec3_length(lam_vec3_sub(side_of(face, column - 1, row - 1), self->hovered)) == 0)
      cairo_rectangle(cr, cuts[column], cuts[row], cuts[column + 1] - cuts[column],
                      cuts[row + 1] - cuts[row]);
  }
  GdkRGBA accent = lam_colour(LAM_RGB_PRINTING, 0.55);
  gdk_cairo_set_source_rgba(cr, &accent);
  cairo_fill(cr);
}

static void draw_name(LamViewCube *self, cairo_t *cr, const Face *face) {
  g_autoptr(PangoLayout) layout =
      gtk_widget_create_pango_layout(GTK_WIDGET(self), g_dpgettext2(NULL, "view cube", face->name));
  int width = 0, height = 0;
  pango_layout_get_pixel_size(layout, &width, &height);
  double scale = MIN(1.75 / MAX(width, 1), 0.72 / MAX(height, 1));
  cairo_scale(cr, scale, scale);
  cairo_move_to(cr, -width / 2.0, -height / 2.0);
  /* As outlines, which need no glyph cached for each angle. */
  pango_cairo_layout_path(cr, layout);
  cairo_fill(cr);
}

static void lam_view_cube_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
  const LamCamera *camera = camera_of(widget);
  gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  gboolean focused = gtk_widget_has_visible_focus(widget);
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, SIZE, SIZE));
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_width(cr, focused ? 2 : 1);
  for (const Face *face = faces; face < faces + G_N_ELEMENTS(faces); face++) {
    cairo_matrix_t matrix;
    if (!place_face(camera, face, &matrix))
      continue;
    LamVec3 out = lam_camera_seen(camera, face->out);
    cairo_save(cr);
    cairo_transform(cr, &matrix);
    set_source(cr, dark ? 0x555b65 : 0xffffff, MIN(0.86 + 0.14 * out.z + 0.08 * out.y, 1));
    cairo_rectangle(cr, -1, -1, 2, 2);
    cairo_fill(cr);
    draw_hovered(LAM_VIEW_CUBE(widget), cr, face);
    cairo_save(cr);
    set_source(cr, dark ? 0xf0f2f5 : 0x30363f, 1);
    draw_name(LAM_VIEW_CUBE(widget), cr, face);
    cairo_restore(cr);
    cairo_rectangle(cr, -1, -1, 2, 2);
    cairo_restore(cr);
    set_source(cr, focused ? LAM_RGB_PRINTING : 0x8c97a5, 1);
    cairo_stroke(cr);
  }
  cairo_destroy(cr);
}

static gboolean lam_view_cube_contains(GtkWidget *widget, double x, double y) {
  return lam_vec3_length(side_at(widget, (LamVec2){x, y})) > 0;
}

static void look_as(LamViewCube *self, const LamCamera *camera) {
  self->hovered = (LamVec3){0};
  lam_viewport_look_from(viewport_of(self), camera->yaw, camera->pitch);
}

static void on_leave(LamViewCube *self) {
  self->hovered = (LamVec3){0};
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_motion(LamViewCube *self, double x, double y) {
  self->hovered = self->is_dragged ? (LamVec3){0} : side_at(self, (LamVec2){x, y});
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_drag_begin(LamViewCube *self) {
  self->grabbed = *camera_of(self);
}

static void on_drag_update(LamViewCube *self, double x, double y) {
  static const double GEARING = 3;
  self->is_dragged |= hypot(x, y) > CLICK_SLOP_PIXELS;
  if (!self->is_dragged)
    return;
  LamCamera camera = self->grabbed;
  lam_camera_orbit(&camera, (LamVec2){GEARING * x, GEARING * y});
  look_as(self, &camera);
  lam_viewport_redraw_moving(viewport_of(self));
}

static void on_drag_end(LamViewCube *self, double x, double y, GtkGestureDrag *gesture) {
  LamVec2 start = {0};
  gtk_gesture_drag_get_start_point(gesture, &start.x, &start.y);
  LamVec3 side = side_at(self, start);
  if (!self->is_dragged && lam_vec3_length(side) > 0) {
    lam_camera_turn_to_side(&self->grabbed, side);
    look_as(self, &self->grabbed);
  }
  self->is_dragged = FALSE;
}

/* The next multiple of the step, if there is a @way. */
static double step_angle(double degrees, int way) {
  double steps = degrees / KEY_STEP_DEGREES + way * 0.01;
  return way ? KEY_STEP_DEGREES * (way > 0 ? ceil(steps) : floor(steps)) : degrees;
}

static gboolean on_key(LamViewCube *self, guint key) {
  LamCamera camera = *camera_of(self);
  int around = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
      over = (key == GDK_KEY_Up) - (key == GDK_KEY_Down);
  camera.yaw = remainder(step_angle(camera.yaw, around), 360);
  camera.pitch = fmax(-90, fmin(step_angle(camera.pitch, over), 90));
  if (key == GDK_KEY_Home)
    lam_camera_turn_to(&camera, "home");
  else if (!around && !over)
    return FALSE;
  look_as(self, &camera);
  return TRUE;
}

static void lam_view_cube_class_init(LamViewCubeClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  widget_class->snapshot = lam_view_cube_snapshot;
  widget_class->contains = lam_view_cube_contains;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void lam_view_cube_init(LamViewCube *self) {
  GtkWidget *widget = GTK_WIDGET(self);
  gtk_widget_set_size_request(widget, SIZE, SIZE);
  gtk_widget_set_focusable(widget, TRUE);
  gtk_accessible_update_property(
      GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, _("View cube"),
      GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
      _("Click a face, an edge or a corner to look from there, or use the arrow keys."), -1);

  GtkEventController *motion = gtk_event_controller_motion_new(),
                     *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new()),
                     *keys = gtk_event_controller_key_new();
  g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
  g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
  g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
  g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  gtk_widget_add_controller(widget, motion);
  gtk_widget_add_controller(widget, drag);
  gtk_widget_add_controller(widget, keys);
  g_signal_connect(self, "state-flags-changed", G_CALLBACK(gtk_widget_queue_draw), NULL);
}
