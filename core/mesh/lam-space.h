/* Small pieces of 3D geometry that carving and the part tools share. */
#pragma once

#include "mesh/lam-mesh.h"

#define LAM_UP ((LamVec3){0, 0, 1})

/* @point moved by @distance times @direction. */
static inline LamVec3 lam_along(LamVec3 point, LamVec3 direction, double distance) {
  return lam_vec3_add(point, lam_vec3_scale(direction, distance));
}

static inline LamVec3 lam_between(LamVec3 a, LamVec3 b, double t) {
  return lam_along(a, lam_vec3_sub(b, a), t);
}

static inline double lam_vec3_distance(LamVec3 a, LamVec3 b) {
  return lam_vec3_length(lam_vec3_sub(a, b));
}

/* In radians, and exact for small angles too. */
static inline double lam_angle_between(LamVec3 a, LamVec3 b) {
  return atan2(lam_vec3_length(lam_vec3_cross(a, b)), lam_vec3_dot(a, b));
}

/* What is left of @v at right angles to the unit vector @axis. */
static inline LamVec3 lam_across(LamVec3 v, LamVec3 axis) {
  return lam_along(v, axis, -lam_vec3_dot(v, axis));
}

/* How far along the segment from @a to @b, 0 to 1, the point nearest to @point lies. */
static inline double lam_nearest_between(LamVec3 a, LamVec3 b, LamVec3 point) {
  LamVec3 along = lam_vec3_sub(b, a);
  double squared = lam_vec3_dot(along, along);
  double t = squared > 0 ? lam_vec3_dot(lam_vec3_sub(point, a), along) / squared : 0;
  return CLAMP(t, 0, 1);
}

static inline LamVec3 lam_blend(const LamVec3 corners[3], LamVec3 weights) {
  return lam_along(lam_along(lam_vec3_scale(corners[0], weights.x), corners[1], weights.y),
                   corners[2], weights.z);
}

/* The @values, one for each vertex, at the corners of @triangle. */
static inline void lam_at_corners(const LamVec3 *values, LamTriangle triangle, LamVec3 corners[3]) {
  for (int k = 0; k < 3; k++)
    corners[k] = values[triangle.v[k]];
}

static inline double lam_longest_side(const LamVec3 corners[3]) {
  return fmax(
      lam_vec3_distance(corners[0], corners[1]),
      fmax(lam_vec3_distance(corners[1], corners[2]), lam_vec3_distance(corners[2], corners[0])));
}

static inline LamVec3 lam_centroid(const LamVec3 corners[3]) {
  return lam_blend(corners, (LamVec3){1.0 / 3, 1.0 / 3, 1.0 / 3});
}

/* A unit vector, or zero for a triangle without area. */
static inline LamVec3 lam_corners_normal(const LamVec3 corners[3]) {
  return lam_vec3_unit(
      lam_vec3_cross(lam_vec3_sub(corners[1], corners[0]), lam_vec3_sub(corners[2], corners[0])));
}

static inline LamBox3 lam_corners_bounds(const LamVec3 corners[3]) {
  LamBox3 box = {corners[0], corners[0]};
  lam_box3_add(&box, corners[1]);
  lam_box3_add(&box, corners[2]);
  return box;
}

static inline gboolean lam_box3_overlaps(LamBox3 a, LamBox3 b) {
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y &&
         a.min.z <= b.max.z && b.min.z <= a.max.z;
}

/* Two unit vectors in the plane across the unit vector @normal; the first turns into the second
 * anticlockwise about it. */
static inline void lam_plane_axes(LamVec3 normal, LamVec3 axes[2]) {
  axes[0] = lam_vec3_unit(
      lam_across(fabs(normal.x) < 0.7 ? (LamVec3){1, 0, 0} : (LamVec3){0, 1, 0}, normal));
  axes[1] = lam_vec3_cross(normal, axes[0]);
}

/* The unit normal, after @transform, of a face that had @normal. It still points outward after a
 * mirror. */
static inline LamVec3 lam_transform_normal(const LamTransform *transform, LamVec3 normal) {
  const LamVec3 *rows = transform->rows;
  LamVec3 first = lam_vec3_cross(rows[1], rows[2]);
  LamVec3 turned = {lam_vec3_dot(first, normal),
                    lam_vec3_dot(lam_vec3_cross(rows[2], rows[0]), normal),
                    lam_vec3_dot(lam_vec3_cross(rows[0], rows[1]), normal)};
  return lam_vec3_scale(lam_vec3_unit(turned), lam_vec3_dot(rows[0], first) < 0 ? -1 : 1);
}
