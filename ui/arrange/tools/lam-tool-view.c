#include "arrange/tools/lam-tool-view.h"

#include "mesh/lam-space.h"
#include "viewport/lam-palette.h"

enum { RING_SIDES = 64 };

void lam_tool_view_clear(const LamToolView *view) {
  lam_tints_clear(view->tints);
  lam_sketch_clear(view->lines);
  g_array_set_size(view->dots, 0);
  lam_viewport_redraw(view->viewport);
}

const LamPart *lam_tool_view_part(const LamToolView *view) {
  const LamPart *part = lam_editor_get_selected(view->editor);
  return part && lam_part_can_reshape(part) ? part : NULL;
}

void lam_tool_view_select_lone_part(const LamToolView *view) {
  const LamProject *project = lam_editor_get_project(view->editor);
  guint count = 0, id = 0;
  for (guint i = 0; i < project->parts->len; i++) {
    if (lam_project_part(project, i)->plate == lam_editor_get_plate(view->editor)) {
      id = lam_project_part(project, i)->id;
      count++;
    }
  }
  if (count == 1)
    lam_editor_select(view->editor, id);
}

const LamPart *lam_tool_view_pick(const LamToolView *view, LamRay ray, LamPick *pick) {
  const LamProject *layout = lam_planning_get_layout(lam_shell_get_planning(view->shell));
  return lam_pick(lam_editor_get_picker(view->editor), layout, lam_editor_get_plate(view->editor),
                  ray, pick)
             ? lam_project_find(layout, pick->part_id)
             : NULL;
}

void lam_tool_view_select(const LamToolView *view, LamRay ray) {
  LamPick pick;
  if (lam_tool_view_pick(view, ray, &pick))
    lam_editor_select(view->editor, pick.part_id);
}

gboolean lam_tool_view_can_hover(const LamToolView *view) {
  return !lam_picker_is_busy(lam_editor_get_picker(view->editor));
}

LamRay lam_tool_view_middle(const LamToolView *view) {
  const LamCamera *camera = lam_viewport_get_camera(view->viewport);
  return lam_camera_ray(camera, lam_vec2_scale(camera->size, 0.5));
}

double lam_tool_view_pixel(const LamToolView *view, LamVec3 point) {
  LamVec3 axes[2];
  lam_plane_axes(lam_vec3_unit(lam_tool_view_middle(view).direction), axes);
  return 1 / MAX(1e-6, lam_vec2_distance(
                           lam_viewport_project(view->viewport, point),
                           lam_viewport_project(view->viewport, lam_vec3_add(point, axes[0]))));
}

static void make_ring(LamVec3 centre, LamVec3 normal, double radius, LamVec3 ring[RING_SIDES + 1]) {
  LamVec3 axes[2];
  lam_plane_axes(normal, axes);
  for (guint i = 0; i <= RING_SIDES; i++) {
    LamVec2 out = lam_vec2_scale(lam_direction(360.0 * i / RING_SIDES), radius);
    ring[i] = lam_along(lam_along(centre, axes[0], out.x), axes[1], out.y);
  }
}

/* A white rim keeps it in sight on any colour. */
void lam_tool_view_ring(const LamToolView *view, LamVec3 centre, LamVec3 normal, double radius,
                        guint rgb) {
  const LamLineStyle styles[] = {{.colour = lam_colour(0xffffff, 1), .pixels = 4},
                                 {.colour = lam_colour(rgb, 1), .pixels = 2}};
  LamVec3 ring[RING_SIDES + 1];
  make_ring(centre, normal, radius, ring);
  for (guint k = 0; k < G_N_ELEMENTS(styles); k++)
    for (guint i = 0; i < RING_SIDES; i++)
      lam_sketch_line(view->lines, ring[i], ring[i + 1], styles[k]);
}

void lam_tool_view_dot(const LamToolView *view, LamVec3 at, double pixels, guint rgb) {
  LamToolDot dot = {.at = at, .pixels = pixels, .rgb = rgb};
  g_array_append_val(view->dots, dot);
}

gboolean lam_tool_dot_shows(const LamToolDot *dot, const LamCamera *camera) {
  return !dot->is_knob ||
         lam_vec2_distance(lam_camera_project(camera, dot->at),
                           lam_camera_project(camera, dot->middle)) > 3 * dot->pixels;
}

void lam_tool_view_draw_dots(gpointer data, const LamViewPen *pen) {
  const GArray *dots = ((const LamToolView *)data)->dots;
  for (guint i = 0; i < dots->len; i++) {
    const LamToolDot *dot = &g_array_index(dots, LamToolDot, i);
    if (!lam_pen_sees(pen, dot->at) || !lam_tool_dot_shows(dot, pen->camera))
      continue;
    LamVec2 pixel = lam_camera_project(pen->camera, dot->at);
    GdkRGBA colour = lam_colour(dot->rgb, 1);
    cairo_new_path(pen->cr);
    cairo_arc(pen->cr, pixel.x, pixel.y, dot->pixels, 0, 2 * G_PI);
    gdk_cairo_set_source_rgba(pen->cr, &colour);
    cairo_fill_preserve(pen->cr);
    cairo_set_source_rgb(pen->cr, 1, 1, 1);
    cairo_set_line_width(pen->cr, 1.5);
    cairo_stroke(pen->cr);
  }
}

gboolean lam_ray_meet_plane(LamRay ray, LamPlane plane, LamVec3 *point) {
  LamVec3 way = lam_vec3_unit(ray.direction);
  double steepness = lam_vec3_dot(way, plane.normal), height = lam_plane_height(plane, ray.origin);
  if (fabs(steepness) < 0.02 || height * steepness > 0)
    return FALSE;
  *point = lam_along(ray.origin, way, -height / steepness);
  return TRUE;
}

gboolean lam_ray_pass_line(LamRay ray, LamVec3 origin, LamVec3 way, double *along) {
  LamVec3 facing = lam_across(lam_vec3_unit(ray.direction), way), point;
  if (lam_vec3_length(facing) < 0.2 ||
      !lam_ray_meet_plane(ray, (LamPlane){origin, lam_vec3_unit(facing)}, &point))
    return FALSE;
  *along = lam_vec3_dot(lam_vec3_sub(point, origin), way);
  return TRUE;
}

gboolean lam_key_is_enter(guint key) {
  return key == GDK_KEY_Return || key == GDK_KEY_KP_Enter;
}

double lam_key_rise(guint key, GdkModifierType modifiers) {
  return ((key == GDK_KEY_Up || key == GDK_KEY_Page_Up) -
          (key == GDK_KEY_Down || key == GDK_KEY_Page_Down)) *
         (modifiers & GDK_SHIFT_MASK ? 0.1 : 1);
}
