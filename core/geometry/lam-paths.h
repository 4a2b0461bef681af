/* Polygons and polylines in fixed point, stored flat.
 *
 * A *region* is a LamPaths of closed loops that do not cross: outlines run anticlockwise and
 * holes clockwise. A loop does not repeat its first point. */
#pragma once

#include "geometry/lam-vector.h"

/* 10 nm steps keep anything within 10 m inside Clipper's fast 64-bit range. */
#define LAM_UNITS_PER_MM 100000.0

typedef struct {
  gint64 x, y;
} LamPoint;

static inline gint64 lam_units(double mm) {
  return (gint64)(mm * LAM_UNITS_PER_MM + (mm < 0 ? -0.5 : 0.5));
}

static inline LamPoint lam_point_from_mm(LamVec2 mm) {
  return (LamPoint){lam_units(mm.x), lam_units(mm.y)};
}

static inline LamVec2 lam_point_to_mm(LamPoint point) {
  return (LamVec2){(double)point.x * (1 / LAM_UNITS_PER_MM),
                   (double)point.y * (1 / LAM_UNITS_PER_MM)};
}

static inline gboolean lam_point_equal(LamPoint a, LamPoint b) {
  return a.x == b.x && a.y == b.y;
}

static inline double lam_point_distance_mm(LamPoint a, LamPoint b) {
  return lam_vec2_length(lam_point_to_mm((LamPoint){a.x - b.x, a.y - b.y}));
}

/* A view of one path, valid until its LamPaths changes. */
typedef struct {
  const LamPoint *points;
  guint count;
} LamPath;

typedef struct {
  LamPoint *points;
  guint *ends; /* for each path, the index after its last point */
  guint n_points, count;
  guint point_room, path_room;
} LamPaths;

LamPaths *lam_paths_new(void);
LamPaths *lam_paths_copy(const LamPaths *paths);

/* Takes NULL. */
void lam_paths_free(LamPaths *paths);

/* An array of LamPaths that owns them. */
GPtrArray *lam_paths_array_new(void);

static inline LamPath lam_paths_get(const LamPaths *paths, guint index) {
  guint first = index ? paths->ends[index - 1] : 0;
  return (LamPath){paths->points + first, paths->ends[index] - first};
}

/* Build a path point by point. A repeated point is dropped, and so is a path that ends with
 * fewer than @min_points. */
void lam_paths_push(LamPaths *paths, LamPoint point);
void lam_paths_end(LamPaths *paths, guint min_points);

/* @path and @more must not point into @paths. */
void lam_paths_add(LamPaths *paths, LamPath path);
void lam_paths_add_all(LamPaths *paths, const LamPaths *more);
void lam_paths_add_box(LamPaths *paths, LamBox2 box);

LamPaths *lam_paths_placed(const LamPaths *paths, LamPlacement placement);

/* Drops the points that a path can lose without moving by more than @tolerance mm. */
LamPaths *lam_paths_simplify(const LamPaths *paths, gboolean closed, double tolerance);

/* In mm and mm². Areas are signed: a hole's is negative. */
double lam_path_length(LamPath path, gboolean closed);
double lam_path_area(LamPath loop);
double lam_paths_area(const LamPaths *region);
LamBox2 lam_path_bounds(LamPath path);
LamBox2 lam_paths_bounds(const LamPaths *paths);

/* A point on the boundary may fall on either side. */
gboolean lam_paths_contain(const LamPaths *region, LamPoint point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamPaths, lam_paths_free)
