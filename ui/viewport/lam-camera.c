#include "viewport/lam-camera.h"

#include <cglm/cam.h>

static const double FIELD_DEGREES = 28, NEAREST = 2, FARTHEST = 40000;

/* In mm: an orthographic camera's eye, and how far beyond its distance it sees to either side. */
static const double DISTANT_EYE = 1e6, ORTHOGRAPHIC_REACH = 3000;

typedef struct {
  LamVec3 right, up, back;
} Axes;

static Axes axes_of(const LamCamera *camera) {
  LamVec2 yaw = lam_direction(camera->yaw), pitch = lam_direction(camera->pitch);
  LamVec3 right = {yaw.x, yaw.y, 0}, back = {yaw.y * pitch.x, -yaw.x * pitch.x, pitch.y};
  return (Axes){.right = right, .up = lam_vec3_cross(back, right), .back = back};
}

/* The angle that a pixel spans in perspective. */
static double pixel_slope(const LamCamera *camera) {
  return 2 * tan(lam_radians(FIELD_DEGREES / 2)) / camera->size.y;
}

/* An offset of @pixels on the screen, at a depth of 1 mm. */
static LamVec3 across(const LamCamera *camera, LamVec2 pixels) {
  Axes axes = axes_of(camera);
  double scale = pixel_slope(camera);
  return lam_vec3_sub(lam_vec3_scale(axes.right, pixels.x * scale),
                      lam_vec3_scale(axes.up, pixels.y * scale));
}

static LamVec2 from_middle(const LamCamera *camera, LamVec2 pixel) {
  return lam_vec2_sub(pixel, lam_vec2_scale(camera->size, 0.5));
}

static LamVec3 behind_target(const LamCamera *camera, double distance) {
  return lam_vec3_add(camera->target, lam_vec3_scale(axes_of(camera).back, distance));
}

LamVec3 lam_camera_eye(const LamCamera *camera) {
  return behind_target(camera, camera->is_orthographic ? DISTANT_EYE : camera->distance);
}

void lam_camera_matrices(const LamCamera *camera, mat4 view, mat4 projection) {
  Axes axes = axes_of(camera);
  LamVec3 eye = behind_target(camera, camera->distance);
  glm_look((vec3){(float)eye.x, (float)eye.y, (float)eye.z},
           (vec3){(float)-axes.back.x, (float)-axes.back.y, (float)-axes.back.z},
           (vec3){(float)axes.up.x, (float)axes.up.y, (float)axes.up.z}, view);
  LamVec2 half = lam_vec2_scale(camera->size, camera->distance * pixel_slope(camera) / 2);
  if (camera->is_orthographic)
    glm_ortho((float)-half.x, (float)half.x, (float)-half.y, (float)half.y,
              (float)-ORTHOGRAPHIC_REACH, (float)(2 * camera->distance + ORTHOGRAPHIC_REACH),
              projection);
  else
    glm_perspective((float)lam_radians(FIELD_DEGREES), (float)(camera->size.x / camera->size.y),
                    (float)(camera->distance / 20), (float)(camera->distance * 4 + 8000),
                    projection);
}

double lam_camera_pixel_size(const LamCamera *camera) {
  return pixel_slope(camera) * (camera->is_orthographic ? camera->distance / DISTANT_EYE : 1);
}

LamVec3 lam_camera_seen(const LamCamera *camera, LamVec3 way) {
  Axes axes = axes_of(camera);
  return (LamVec3){lam_vec3_dot(way, axes.right), lam_vec3_dot(way, axes.up),
                   lam_vec3_dot(way, axes.back)};
}

double lam_camera_pixel_at(const LamCamera *camera, LamVec3 point) {
  double nearer =
      camera->is_orthographic ? 0 : lam_camera_seen(camera, lam_vec3_sub(point, camera->target)).z;
  return (camera->distance - nearer) * pixel_slope(camera);
}

LamRay lam_camera_ray(const LamCamera *camera, LamVec2 pixel) {
  LamVec3 aside = across(camera, from_middle(camera, pixel)), back = axes_of(camera).back;
  if (!camera->is_orthographic)
    return (LamRay){lam_camera_eye(camera), lam_vec3_unit(lam_vec3_sub(aside, back))};
  return (LamRay){lam_vec3_add(behind_target(camera, camera->distance + ORTHOGRAPHIC_REACH),
                               lam_vec3_scale(aside, camera->distance)),
                  lam_vec3_scale(back, -1)};
}

LamVec2 lam_camera_project(const LamCamera *camera, LamVec3 point) {
  LamVec3 seen = lam_camera_seen(camera, lam_vec3_sub(point, camera->target));
  double pixel = lam_camera_pixel_at(camera, point);
  return (LamVec2){camera->size.x / 2 + seen.x / pixel, camera->size.y / 2 - seen.y / pixel};
}

void lam_camera_orbit(LamCamera *camera, LamVec2 pixels) {
  static const double DEGREES_PER_PIXEL = 0.35;
  camera->yaw = remainder(camera->yaw - pixels.x * DEGREES_PER_PIXEL, 360);
  camera->pitch = CLAMP(camera->pitch + pixels.y * DEGREES_PER_PIXEL, -90, 90);
}

void lam_camera_pan(LamCamera *camera, LamVec2 pixels) {
  camera->target =
      lam_vec3_sub(camera->target, lam_vec3_scale(across(camera, pixels), camera->distance));
}

void lam_camera_zoom(LamCamera *camera, double factor, LamVec2 pixel) {
  double distance = CLAMP(camera->distance * factor, NEAREST, FARTHEST);
  LamVec3 toward = across(camera, from_middle(camera, pixel));
  camera->target =
      lam_vec3_add(camera->target, lam_vec3_scale(toward, camera->distance - distance));
  camera->distance = distance;
}

void lam_camera_fit(LamCamera *camera, LamBox3 box) {
  static const double FILLED = 0.9;
  Axes axes = axes_of(camera);
  LamVec2 slope = lam_vec2_scale(camera->size, FILLED / 2 * pixel_slope(camera));
  camera->target = lam_box3_centre(box);
  camera->distance = NEAREST;
  for (guint i = 0; i < 8; i++) {
    LamVec3 corner = {i & 1 ? box.max.x : box.min.x, i & 2 ? box.max.y : box.min.y,
                      i & 4 ? box.max.z : box.min.z};
    LamVec3 offset = lam_vec3_sub(corner, camera->target);
    double depth = fmax(fabs(lam_vec3_dot(offset, axes.right)) / slope.x,
                        fabs(lam_vec3_dot(offset, axes.up)) / slope.y);
    double nearer = camera->is_orthographic ? 0 : lam_vec3_dot(offset, axes.back);
    camera->distance = fmax(camera->distance, depth + nearer);
  }
  camera->distance = fmin(camera->distance, FARTHEST);
}

gboolean lam_camera_turn_to(LamCamera *camera, const char *view) {
  const struct {
    const char *name;
    double yaw, pitch;
  } views[] = {
      {"home", LAM_CAMERA_DEFAULT.yaw, LAM_CAMERA_DEFAULT.pitch},
      {"top", 0, 90},
      {"bottom", 0, -90},
      {"front", 0, 0},
      {"back", 180, 0},
      {"left", -90, 0},
      {"right", 90, 0},
  };
  for (guint i = 0; i < G_N_ELEMENTS(views); i++) {
    if (g_str_equal(view, views[i].name)) {
      camera->yaw = views[i].yaw;
      camera->pitch = views[i].pitch;
      return TRUE;
    }
  }
  return FALSE;
}

void lam_camera_turn_to_side(LamCamera *camera, LamVec3 side) {
  double level = hypot(side.x, side.y);
  camera->yaw = level > 0 ? atan2(side.x, -side.y) * 180 / G_PI : 0;
  camera->pitch = atan2(side.z, level) * 180 / G_PI;
}

LamVec2 lam_camera_bed_step(const LamCamera *camera, LamVec2 screen) {
  if (camera->pitch < 0)
    screen.y = -screen.y;
  return lam_vec2_rotate(screen, lam_direction(90 * round(camera->yaw / 90)));
}

gboolean lam_ray_meet_level(LamRay ray, double z, LamVec2 *point) {
  double along = (z - ray.origin.z) / ray.direction.z;
  if (!(along > 0 && along < FARTHEST * 2))
    return FALSE;
  *point =
      (LamVec2){ray.origin.x + along * ray.direction.x, ray.origin.y + along * ray.direction.y};
  return TRUE;
}
