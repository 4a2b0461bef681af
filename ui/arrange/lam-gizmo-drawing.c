#include "arrange/lam-gizmo-drawing.h"

#include "viewport/lam-palette.h"

enum { CONE_SIDES = 20, RING_STEP_DEGREES = 4, MOST_GAPS = 3, RGB_SNAPPED = 0x1e8a58 };

/* X, Y and Z, as at the bed's origin; and all three. */
static GdkRGBA axis_colour(guint axis, gboolean is_lit) {
  static const guint colours[][2] = {
      {0xe5484d, 0xff6b6b}, {0x2fae62, 0x45d47f}, {0x3584e4, 0x5ca8ff}, {0xf59a23, 0xffb84d}};
  return lam_colour(colours[axis][is_lit], 1);
}

static GdkRGBA faded(GdkRGBA colour, double alpha) {
  colour.alpha = (float)alpha;
  return colour;
}

static GdkRGBA ink_of(const LamViewPen *pen, double alpha) {
  return lam_colour(pen->dark ? 0xe8ecf1 : 0x39465a, alpha);
}

static LamVec3 step_along(LamVec3 from, LamVec3 direction, double distance) {
  return lam_vec3_add(from, lam_vec3_scale(direction, distance));
}

static void trace_line(const LamViewPen *pen, LamVec3 from, LamVec3 to) {
  lam_pen_trace(pen, (LamVec3[]){from, to}, 2);
}

static void use_shade(const LamViewPen *pen, GdkRGBA colour, double light) {
  double white = fmax(light - 1, 0), own = fmin(light, 1) * (1 - white);
  cairo_set_source_rgb(pen->cr, colour.red * own + white, colour.green * own + white,
                       colour.blue * own + white);
}

static void stroke_halo(const LamViewPen *pen) {
  cairo_set_source_rgba(pen->cr, 0, 0, 0, 0.22);
  cairo_set_line_width(pen->cr, 5);
  cairo_stroke_preserve(pen->cr);
  cairo_set_source_rgb(pen->cr, 1, 1, 1);
  cairo_set_line_width(pen->cr, 3);
  cairo_stroke(pen->cr);
}

/* Around the convex solid that has these corners. */
static void draw_halo(const LamViewPen *pen, const LamVec3 *corners, guint count) {
  g_autofree LamVec2 *pixels = g_new(LamVec2, count);
  for (guint i = 0; i < count; i++)
    pixels[i] = lam_camera_project(pen->camera, corners[i]);
  g_autoptr(LamHull) outline = lam_hull_new(pixels, count);
  for (guint i = 0; i < outline->count; i++)
    cairo_line_to(pen->cr, outline->points[i].x, outline->points[i].y);
  cairo_close_path(pen->cr);
  stroke_halo(pen);
}

/* One of the convex solid around @inside, unless it is turned away. */
static void draw_face(const LamViewPen *pen, const LamVec3 *corners, guint count, LamVec3 inside,
                      GdkRGBA colour) {
  static const LamVec3 lamp = {-0.42, 0.66, 0.62};
  LamVec3 normal = lam_vec3_unit(
      lam_vec3_cross(lam_vec3_sub(corners[1], corners[0]), lam_vec3_sub(corners[2], corners[0])));
  normal =
      lam_vec3_scale(normal, copysign(1, lam_vec3_dot(normal, lam_vec3_sub(corners[0], inside))));
  if (lam_vec3_dot(normal, lam_vec3_sub(lam_camera_eye(pen->camera), corners[0])) <= 0)
    return;
  lam_pen_trace(pen, corners, count);
  cairo_close_path(pen->cr);
  use_shade(pen, colour, 0.78 + 0.42 * lam_vec3_dot(lam_camera_seen(pen->camera, normal), lamp));
  cairo_fill_preserve(pen->cr);
  /* Covers the seam that anti-aliasing leaves between two faces. */
  cairo_set_line_width(pen->cr, 0.7);
  cairo_stroke(pen->cr);
}

/* @direction is level. */
static void draw_cone(const LamViewPen *pen, LamVec3 at, LamVec3 direction, double pixels,
                      GdkRGBA colour) {
  double radius = pixels * lam_camera_pixel_at(pen->camera, at);
  LamVec3 corners[CONE_SIDES + 1], across = {-direction.y, direction.x, 0};
  LamVec3 base = step_along(at, direction, -1.2 * radius);
  LamVec3 tip = corners[CONE_SIDES] = step_along(at, direction, 2 * radius);
  for (guint i = 0; i < CONE_SIDES; i++) {
    LamVec2 way = lam_vec2_scale(lam_direction(360.0 * i / CONE_SIDES), radius);
    corners[i] = step_along(step_along(base, across, way.x), (LamVec3){0, 0, 1}, way.y);
  }
  draw_halo(pen, corners, G_N_ELEMENTS(corners));
  draw_face(pen, corners, CONE_SIDES, at, colour);
  for (guint i = 0; i < CONE_SIDES; i++)
    draw_face(pen, (LamVec3[]){corners[i], corners[(i + 1) % CONE_SIDES], tip}, 3, at, colour);
}

static void draw_cube(const LamGizmo *gizmo, const LamViewPen *pen, LamVec3 at, double pixels,
                      GdkRGBA colour) {
  double half = pixels * lam_camera_pixel_at(pen->camera, at);
  LamVec3 corners[8];
  for (guint i = 0; i < 8; i++) {
    corners[i] = at;
    for (guint axis = 0; axis < 3; axis++)
      corners[i] =
          step_along(corners[i], lam_gizmo_axis(gizmo, axis), i >> axis & 1 ? half : -half);
  }
  draw_halo(pen, corners, 8);
  for (guint face = 0; face < 6; face++) {
    guint first = face / 3 << face % 3, u = 1U << (face + 1) % 3, v = 1U << (face + 2) % 3;
    LamVec3 square[] = {corners[first], corners[first | u], corners[first | u | v],
                        corners[first | v]};
    draw_face(pen, square, 4, at, colour);
  }
}

static void draw_bead(const LamViewPen *pen, LamVec3 at, double radius, GdkRGBA colour) {
  LamVec2 pixel = lam_camera_project(pen->camera, at);
  cairo_arc(pen->cr, pixel.x, pixel.y, radius, 0, 2 * G_PI);
  stroke_halo(pen);
  cairo_pattern_t *light = cairo_pattern_create_radial(
      pixel.x - 0.35 * radius, pixel.y - 0.45 * radius, 0, pixel.x, pixel.y, radius);
  cairo_pattern_add_color_stop_rgb(light, 0, 0.45 + 0.55 * colour.red, 0.45 + 0.55 * colour.green,
                                   0.45 + 0.55 * colour.blue);
  cairo_pattern_add_color_stop_rgb(light, 0.55, colour.red, colour.green, colour.blue);
  cairo_pattern_add_color_stop_rgb(light, 1, 0.72 * colour.red, 0.72 * colour.green,
                                   0.72 * colour.blue);
  cairo_arc(pen->cr, pixel.x, pixel.y, radius, 0, 2 * G_PI);
  cairo_set_source(pen->cr, light);
  cairo_fill(pen->cr);
  cairo_pattern_destroy(light);
}

static void trace_arc(const LamViewPen *pen, const LamGrip *grip, double from, double to,
                      gboolean is_sector) {
  guint steps = (guint)ceil(fabs(to - from) / RING_STEP_DEGREES) + 1;
  g_autofree LamVec3 *points = g_new(LamVec3, steps + 2);
  for (guint i = 0; i <= steps; i++)
    points[i] = lam_grip_circle(grip, from + (to - from) * i / steps, 1);
  points[steps + 1] = grip->origin;
  lam_pen_trace(pen, points, steps + (is_sector ? 2 : 1));
}

/* The half that is behind the parts is fainter. */
static void draw_ring(const LamViewPen *pen, const LamGrip *grip, GdkRGBA colour, gboolean is_lit) {
  LamVec3 to_eye = lam_vec3_unit(lam_vec3_sub(lam_camera_eye(pen->camera), grip->origin));
  LamVec3 arm = lam_vec3_sub(grip->at, grip->origin);
  double nearest = lam_degrees(
      atan2(lam_vec3_dot(to_eye, lam_vec3_cross(grip->direction, arm)), lam_vec3_dot(to_eye, arm)));
  double half = fabs(lam_vec3_dot(to_eye, grip->direction)) > 0.9 ? 180 : 100;
  if (half < 180) {
    trace_arc(pen, grip, nearest + half, nearest + 360 - half, FALSE);
    lam_pen_stroke(pen, faded(colour, is_lit ? 0.7 : 0.35), is_lit ? 2.5 : 1.5);
  }
  trace_arc(pen, grip, nearest - half, nearest + half, FALSE);
  lam_pen_stroke(pen, colour, is_lit ? 4 : 2.5);
}

static void draw_knob_arrows(const LamViewPen *pen, const LamGrip *grip, GdkRGBA colour) {
  double radius = lam_vec3_length(lam_vec3_sub(grip->at, grip->origin));
  double span = fmin(lam_degrees(22 * lam_camera_pixel_at(pen->camera, grip->at) / radius), 30);
  trace_arc(pen, grip, -span, span, FALSE);
  lam_pen_stroke(pen, colour, 2);
  for (int side = -1; side <= 1; side += 2) {
    LamVec3 end = lam_grip_circle(grip, side * span, 1);
    LamVec3 way = lam_vec3_cross(grip->direction, lam_vec3_sub(end, grip->origin));
    draw_cone(pen, end, lam_vec3_scale(lam_vec3_unit(way), side), 3.4, colour);
  }
}

static void draw_head(const LamGizmo *gizmo, const LamViewPen *pen, const LamGrip *grip,
                      gboolean is_lit) {
  GdkRGBA colour = axis_colour(grip->axis, is_lit);
  double size = is_lit ? 1.2 : 1;
  if (!lam_pen_sees(pen, grip->at))
    return;
  if (grip->shape == LAM_GRIP_ARROW)
    draw_cone(pen, grip->at, grip->direction, 7 * size, colour);
  else if (grip->shape == LAM_GRIP_CUBE)
    draw_cube(gizmo, pen, grip->at, 5.5 * size, colour);
  else
    draw_bead(pen, grip->at, 6.5 * size, colour);
}

static void draw_stem(const LamViewPen *pen, const LamGrip *grip, gboolean is_lit) {
  GdkRGBA colour = axis_colour(grip->axis, is_lit);
  if (grip->shape == LAM_GRIP_RING) {
    draw_ring(pen, grip, colour, is_lit);
  } else if (grip->shape == LAM_GRIP_KNOB) {
    draw_knob_arrows(pen, grip, colour);
  } else if (grip->shape == LAM_GRIP_ARROW || grip->axis != LAM_ALL_AXES || is_lit) {
    trace_line(pen, grip->origin, grip->at);
    gboolean is_bold = grip->shape == LAM_GRIP_ARROW || is_lit;
    lam_pen_stroke(pen, faded(colour, is_bold ? 1 : 0.55), is_bold ? 2.5 : 1.2);
  }
}

void lam_gizmo_draw_box(const LamGizmo *gizmo, const LamViewPen *pen) {
  if (!gizmo->is_shown)
    return;
  LamBox3 box = gizmo->box;
  LamVec3 corners[8];
  for (guint i = 0; i < 8; i++)
    corners[i] = lam_gizmo_point(gizmo, (LamVec3){i & 1 ? box.max.x : box.min.x,
                                                  i & 2 ? box.max.y : box.min.y,
                                                  i & 4 ? box.max.z : box.min.z});
  for (guint i = 0; i < 8; i++) {
    for (guint axis = 1; axis < 8; axis <<= 1) {
      LamVec3 edge = lam_vec3_sub(corners[i ^ axis], corners[i]);
      double most = 14 * lam_camera_pixel_at(pen->camera, corners[i]) / lam_vec3_length(edge);
      double share = gizmo->mode == LAM_GIZMO_SCALE ? 0.5 : fmin(0.22, most);
      trace_line(pen, corners[i], step_along(corners[i], edge, share));
    }
  }
  GdkRGBA ink = ink_of(pen, gizmo->mode == LAM_GIZMO_SCALE ? 0.4 : 0.75);
  gdk_cairo_set_source_rgba(pen->cr, &ink);
  cairo_set_line_width(pen->cr, 1.2);
  cairo_stroke(pen->cr);
}

static int compare_depths(gconstpointer a, gconstpointer b, gpointer camera) {
  double nearer =
      lam_camera_seen(camera, lam_vec3_sub(((const LamGrip *)a)->at, ((const LamGrip *)b)->at)).z;
  return (nearer > 0) - (nearer < 0);
}

void lam_gizmo_draw_grips(const LamGizmo *gizmo, const LamViewPen *pen, guint lit_axis) {
  LamGrip grips[LAM_MOST_GRIPS];
  guint count = lam_gizmo_list_grips(gizmo, pen->camera, grips);
  g_autoptr(GArray) sorted = g_array_new(FALSE, FALSE, sizeof(LamGrip));
  LamCamera camera = *pen->camera;
  g_array_sort_with_data(g_array_append_vals(sorted, grips, count), compare_depths, &camera);
  for (guint i = 0; i < count; i++)
    draw_stem(pen, &grips[i], grips[i].axis == lit_axis);
  for (guint i = 0; i < count; i++) {
    const LamGrip *grip = &g_array_index(sorted, LamGrip, i);
    draw_head(gizmo, pen, grip, grip->axis == lit_axis);
  }
}

static void draw_protractor(const LamViewPen *pen, const LamGrip *grip, double from,
                            double degrees) {
  GdkRGBA colour = axis_colour(grip->axis, FALSE), tint = faded(colour, 0.22);
  trace_arc(pen, grip, from, from + degrees, TRUE);
  gdk_cairo_set_source_rgba(pen->cr, &tint);
  cairo_fill(pen->cr);
  for (int tick = 0; tick < 360; tick += 5)
    trace_line(pen, lam_grip_circle(grip, from + tick, 1),
               lam_grip_circle(grip, from + tick,
                               tick % 45 == 0 ? 1.16
                               : tick % 15    ? 1.05
                                              : 1.09));
  lam_pen_stroke(pen, ink_of(pen, 0.6), 1);
  trace_arc(pen, grip, 0, 360, FALSE);
  trace_line(pen, grip->origin, lam_grip_circle(grip, from, 1));
  lam_pen_stroke(pen, colour, 1.5);
  trace_arc(pen, grip, from, from + degrees, TRUE);
  lam_pen_stroke(pen, colour, 3);
}

void lam_gizmo_draw_drag(const LamGizmo *gizmo, const LamViewPen *pen, const LamGrip *grip,
                         double from, double amount) {
  LamGrip moved = *grip;
  if (lam_grip_turns(grip)) {
    draw_protractor(pen, grip, from, amount);
    moved.at = lam_grip_circle(grip, from + amount, 1);
  } else if (grip->shape == LAM_GRIP_ARROW) {
    moved.origin = step_along(grip->origin, grip->direction, amount);
    moved.at = step_along(grip->at, grip->direction, amount);
    trace_line(pen, grip->origin, moved.origin);
    cairo_set_dash(pen->cr, (double[]){4, 5}, 2, 0);
    lam_pen_stroke(pen, axis_colour(grip->axis, FALSE), 1.5);
    cairo_set_dash(pen->cr, NULL, 0, 0);
  } else {
    moved.at = step_along(grip->origin, lam_vec3_sub(grip->at, grip->origin), amount);
  }
  if (!lam_grip_turns(grip))
    draw_stem(pen, &moved, TRUE);
  draw_head(gizmo, pen, &moved, TRUE);
}

static LamVec3 on_bed(LamVec2 point) {
  return (LamVec3){point.x, point.y, 0};
}

static void draw_dimension(const LamViewPen *pen, const LamGap *gap) {
  gboolean is_snapped = lam_gap_is_snapped(gap);
  GdkRGBA colour = is_snapped ? lam_colour(RGB_SNAPPED, 1) : ink_of(pen, 0.9);
  LamVec3 from = on_bed(gap->from), to = on_bed(gap->to),
          across = on_bed(lam_vec2_left(gap->toward));
  double pixel = lam_camera_pixel_at(pen->camera, from);
  trace_line(pen, from, to);
  trace_line(pen, step_along(from, across, -6 * pixel), step_along(from, across, 6 * pixel));
  trace_line(pen, step_along(to, across, -6 * pixel), step_along(to, across, 6 * pixel));
  lam_pen_stroke(pen, colour, 1.5);
  g_autofree char *text = g_strdup_printf("%.1f", gap->mm);
  LamVec2 middle = lam_camera_project(pen->camera, on_bed(lam_vec2_lerp(gap->from, gap->to, 0.5)));
  if (lam_pen_sees(pen, from))
    lam_pen_label(
        pen, text, (LamVec2){middle.x, middle.y + 9},
        (LamLabelStyle){.fill = faded(colour, is_snapped), .anchor = {0.5, 0}, .is_small = TRUE});
}

void lam_gaps_draw(const GArray *gaps, const LamViewPen *pen, gboolean with_centre_lines) {
  for (guint i = 0, drawn = 0; i < gaps->len && drawn < MOST_GAPS; i++) {
    const LamGap *gap = &g_array_index(gaps, LamGap, i);
    if (gap->kind == LAM_GAP_MIDDLE && with_centre_lines && lam_gap_is_snapped(gap)) {
      trace_line(pen, on_bed(gap->from), on_bed(gap->to));
      cairo_set_dash(pen->cr, (double[]){6, 6}, 2, 0);
      lam_pen_stroke(pen, lam_colour(RGB_SNAPPED, 0.9), 1.2);
      cairo_set_dash(pen->cr, NULL, 0, 0);
    } else if (gap->kind != LAM_GAP_MIDDLE && gap->mm > 0) {
      draw_dimension(pen, gap);
      drawn++;
    }
  }
}

void lam_rubber_band_draw(LamBox2 band, const LamViewPen *pen) {
  GdkRGBA colour = lam_colour(LAM_RGB_PRINTING, 1), tint = faded(colour, 0.14);
  LamVec2 size = lam_box2_size(band);
  cairo_rectangle(pen->cr, round(band.min.x) + 0.5, round(band.min.y) + 0.5, round(size.x),
                  round(size.y));
  gdk_cairo_set_source_rgba(pen->cr, &tint);
  cairo_fill_preserve(pen->cr);
  lam_pen_stroke(pen, colour, 1);
}
