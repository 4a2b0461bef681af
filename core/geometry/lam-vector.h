/* Points and transforms in millimetres. Angles are in radians unless a name says degrees. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double x, y;
} LamVec2;

typedef struct {
  double x, y, z;
} LamVec3;

typedef struct {
  LamVec2 min, max;
} LamBox2;

typedef struct {
  LamVec3 min, max;
} LamBox3;

/* Boxes that hold nothing, to be grown point by point. */
#define LAM_BOX2_EMPTY ((LamBox2){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})
#define LAM_BOX3_EMPTY                                                                             \
  ((LamBox3){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline double lam_radians(double degrees) {
  return degrees * (G_PI / 180);
}

static inline double lam_degrees(double radians) {
  return radians * (180 / G_PI);
}

static inline LamVec2 lam_vec2_add(LamVec2 a, LamVec2 b) {
  return (LamVec2){a.x + b.x, a.y + b.y};
}

static inline LamVec2 lam_vec2_sub(LamVec2 a, LamVec2 b) {
  return (LamVec2){a.x - b.x, a.y - b.y};
}

static inline LamVec2 lam_vec2_scale(LamVec2 a, double factor) {
  return (LamVec2){a.x * factor, a.y * factor};
}

static inline LamVec2 lam_vec2_lerp(LamVec2 a, LamVec2 b, double t) {
  return (LamVec2){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

static inline double lam_vec2_dot(LamVec2 a, LamVec2 b) {
  return a.x * b.x + a.y * b.y;
}

static inline double lam_vec2_cross(LamVec2 a, LamVec2 b) {
  return a.x * b.y - a.y * b.x;
}

static inline double lam_vec2_length(LamVec2 a) {
  return sqrt(lam_vec2_dot(a, a));
}

static inline double lam_vec2_distance(LamVec2 a, LamVec2 b) {
  return lam_vec2_length(lam_vec2_sub(a, b));
}

/* The unit vector from @from to @to; zero if they are the same. */
static inline LamVec2 lam_vec2_towards(LamVec2 from, LamVec2 to) {
  double length = lam_vec2_distance(from, to);
  return lam_vec2_scale(lam_vec2_sub(to, from), length > 0 ? 1 / length : 0);
}

/* @a turned anticlockwise by a right angle. */
static inline LamVec2 lam_vec2_left(LamVec2 a) {
  return (LamVec2){-a.y, a.x};
}

/* @from plus @distance times @direction. */
static inline LamVec2 lam_vec2_step(LamVec2 from, LamVec2 direction, double distance) {
  return lam_vec2_add(from, lam_vec2_scale(direction, distance));
}

/* Turns @a anticlockwise by the angle of the unit vector @turn. */
static inline LamVec2 lam_vec2_rotate(LamVec2 a, LamVec2 turn) {
  return (LamVec2){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

/* How far along the segment from @a to @b, 0 to 1, the point nearest to @point lies. */
static inline double lam_segment_nearest(LamVec2 a, LamVec2 b, LamVec2 point) {
  LamVec2 along = lam_vec2_sub(b, a);
  double squared = lam_vec2_dot(along, along);
  double t = squared > 0 ? lam_vec2_dot(lam_vec2_sub(point, a), along) / squared : 0;
  return CLAMP(t, 0, 1);
}

static inline double lam_segment_distance(LamVec2 a, LamVec2 b, LamVec2 point) {
  return lam_vec2_distance(point, lam_vec2_lerp(a, b, lam_segment_nearest(a, b, point)));
}

static inline LamVec3 lam_vec3_add(LamVec3 a, LamVec3 b) {
  return (LamVec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline LamVec3 lam_vec3_sub(LamVec3 a, LamVec3 b) {
  return (LamVec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline LamVec3 lam_vec3_scale(LamVec3 a, double factor) {
  return (LamVec3){a.x * factor, a.y * factor, a.z * factor};
}

static inline double lam_vec3_dot(LamVec3 a, LamVec3 b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline LamVec3 lam_vec3_cross(LamVec3 a, LamVec3 b) {
  return (LamVec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double lam_vec3_length(LamVec3 a) {
  return sqrt(lam_vec3_dot(a, a));
}

/* A zero vector stays zero. */
static inline LamVec3 lam_vec3_unit(LamVec3 a) {
  double length = lam_vec3_length(a);
  return length > 0 ? lam_vec3_scale(a, 1 / length) : a;
}

static inline void lam_box2_add(LamBox2 *box, LamVec2 point) {
  box->min = (LamVec2){MIN(box->min.x, point.x), MIN(box->min.y, point.y)};
  box->max = (LamVec2){MAX(box->max.x, point.x), MAX(box->max.y, point.y)};
}

static inline LamBox2 lam_box2_grow(LamBox2 box, double by) {
  return (LamBox2){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

static inline LamVec2 lam_box2_size(LamBox2 box) {
  return lam_vec2_sub(box.max, box.min);
}

static inline LamVec2 lam_box2_centre(LamBox2 box) {
  return lam_vec2_lerp(box.min, box.max, 0.5);
}

static inline gboolean lam_box2_overlaps(LamBox2 a, LamBox2 b) {
  return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline gboolean lam_box2_contains(LamBox2 outer, LamBox2 inner) {
  return outer.min.x <= inner.min.x && inner.max.x <= outer.max.x && outer.min.y <= inner.min.y &&
         inner.max.y <= outer.max.y;
}

static inline void lam_box3_add(LamBox3 *box, LamVec3 point) {
  box->min =
      (LamVec3){MIN(box->min.x, point.x), MIN(box->min.y, point.y), MIN(box->min.z, point.z)};
  box->max =
      (LamVec3){MAX(box->max.x, point.x), MAX(box->max.y, point.y), MAX(box->max.z, point.z)};
}

static inline LamVec3 lam_box3_size(LamBox3 box) {
  return lam_vec3_sub(box.max, box.min);
}

static inline LamVec3 lam_box3_centre(LamBox3 box) {
  return lam_vec3_scale(lam_vec3_add(box.min, box.max), 0.5);
}

/* The unit vector at @degrees from +X, exact at every multiple of 90. */
LamVec2 lam_direction(double degrees);

/* p -> rows * p + offset. */
typedef struct {
  LamVec3 rows[3];
  LamVec3 offset;
} LamTransform;

#define LAM_TRANSFORM_IDENTITY ((LamTransform){.rows = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}})

static inline LamVec3 lam_transform_vector(const LamTransform *transform, LamVec3 v) {
  return (LamVec3){lam_vec3_dot(transform->rows[0], v), lam_vec3_dot(transform->rows[1], v),
                   lam_vec3_dot(transform->rows[2], v)};
}

static inline LamVec3 lam_transform_point(const LamTransform *transform, LamVec3 p) {
  return lam_vec3_add(lam_transform_vector(transform, p), transform->offset);
}

LamTransform lam_transform_translation(LamVec3 offset);
LamTransform lam_transform_scaling(LamVec3 factors);

/* About the fixed X axis, then Y, then Z. */
LamTransform lam_transform_rotation(LamVec3 degrees);

/* @first, then @second. */
LamTransform lam_transform_then(LamTransform first, LamTransform second);

/* Negative for a mirror image. */
double lam_transform_determinant(const LamTransform *transform);

/* The determinant must not be zero. */
LamTransform lam_transform_inverse(const LamTransform *transform);

/* Where a part stands on the bed: turned about its own origin, then moved. */
typedef struct {
  LamVec2 position;
  double degrees;
} LamPlacement;

/* @turn is lam_direction(placement.degrees), which loops compute once. */
static inline LamVec2 lam_place(LamPlacement placement, LamVec2 turn, LamVec2 point) {
  return lam_vec2_add(lam_vec2_rotate(point, turn), placement.position);
}
