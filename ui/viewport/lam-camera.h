/* A camera that orbits a point, with Z up. A plain value. Screen positions are in
 * pixels from the top left of a view of @size. */
#pragma once

#include "geometry/lam-ray.h"
#include "geometry/lam-vector.h"

#include <cglm/types.h>

typedef struct {
  LamVec3 target;
  double distance;
  double yaw, pitch; /* degrees; at 0, 0 it looks level from the front */
  LamVec2 size;
  /* Without perspective: everything is as large as it would be at the target. */
  gboolean is_orthographic;
} LamCamera;

#define LAM_CAMERA_DEFAULT ((LamCamera){.distance = 400, .yaw = -22, .pitch = 32, .size = {1, 1}})

/* That of an orthographic camera is so far away that it sees everything from one direction. */
LamVec3 lam_camera_eye(const LamCamera *camera);
void lam_camera_matrices(const LamCamera *camera, mat4 view, mat4 projection);

/* The size of a pixel 1 mm in front of the eye, and that in mm at @point. */
double lam_camera_pixel_size(const LamCamera *camera);
double lam_camera_pixel_at(const LamCamera *camera, LamVec3 point);

/* @way on the bed, as it shows: x to the right, y up, and z toward the eye. */
LamVec3 lam_camera_seen(const LamCamera *camera, LamVec3 way);

LamRay lam_camera_ray(const LamCamera *camera, LamVec2 pixel);
LamVec2 lam_camera_project(const LamCamera *camera, LamVec3 point);

/* By a movement of the pointer. */
void lam_camera_orbit(LamCamera *camera, LamVec2 pixels);
void lam_camera_pan(LamCamera *camera, LamVec2 pixels);

/* Scales the distance by @factor. What is under @pixel stays there. */
void lam_camera_zoom(LamCamera *camera, double factor, LamVec2 pixel);
void lam_camera_fit(LamCamera *camera, LamBox3 box);

/* Turns to "home", "top", "bottom", "front", "back", "left" or "right"; FALSE for any other. */
gboolean lam_camera_turn_to(LamCamera *camera, const char *view);
/* Looks from the direction @side. From straight above or below, the front is as in those views. */
void lam_camera_turn_to_side(LamCamera *camera, LamVec3 side);

/* The bed's axis that is nearest to @screen, a unit step right or up on the screen. */
LamVec2 lam_camera_bed_step(const LamCamera *camera, LamVec2 screen);

/* FALSE if the ray never reaches the height @z. */
gboolean lam_ray_meet_level(LamRay ray, double z, LamVec2 *point);
