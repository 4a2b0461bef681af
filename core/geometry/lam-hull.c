#include "geometry/lam-hull.h"

#include <string.h>

static gsize hull_bytes(gsize count) {
  return sizeof(LamHull) + count * sizeof(LamVec2);
}

static double turn(LamVec2 a, LamVec2 b, LamVec2 c) {
  return lam_vec2_cross(lam_vec2_sub(b, a), lam_vec2_sub(c, a));
}

static gboolean precedes(LamVec2 a, LamVec2 b) {
  return a.x != b.x ? a.x < b.x : a.y < b.y;
}

/* Copies the points that are not inside the octagon of extreme points, which is few of them. */
static gsize keep_outer_points(const LamVec2 *points, gsize count, LamVec2 *kept) {
  LamVec2 corners[9];
  double reaches[8];
  for (int d = 0; d < 8; d++) {
    corners[d] = points[0];
    reaches[d] = -INFINITY;
  }
  for (gsize i = 0; i < count; i++) {
    double x = points[i].x, y = points[i].y;
    const double along[8] = {x, x + y, y, y - x, -x, -x - y, -y, x - y};
#pragma GCC unroll 8
    for (int d = 0; d < 8; d++) {
      if (G_UNLIKELY(along[d] > reaches[d])) {
        reaches[d] = along[d];
        corners[d] = points[i];
      }
    }
  }
  corners[8] = corners[0];

  memcpy(kept, corners, 8 * sizeof *kept);
  gsize n_kept = 8;
  for (gsize i = 0; i < count; i++) {
    double least = 0;
#pragma GCC unroll 8
    for (int d = 0; d < 8; d++)
      least = MIN(turn(corners[d], corners[d + 1], points[i]), least);
    if (least < 0)
      kept[n_kept++] = points[i];
  }
  return n_kept;
}

/* Moves the points on the right of the way from @from to @to to the front, and counts them. */
static gsize gather_right(LamVec2 *points, gsize count, LamVec2 from, LamVec2 to) {
  gsize n_right = 0;
  for (gsize i = 0; i < count; i++) {
    LamVec2 point = points[i];
    points[i] = points[n_right];
    points[n_right] = point;
    n_right += turn(from, to, point) < 0;
  }
  return n_right;
}

/* One side of the hull, which begins with the corner at index @first. */
typedef struct {
  LamHull *hull;
  guint first;
} Chain;

/* Quickhull. Adds the corners after @from, up to @to; all @points lie on the right of that way. */
static void add_corners(Chain chain, LamVec2 *points, gsize count, LamVec2 from, LamVec2 to) {
  if (count == 0) {
    /* Of several points equally far out, one in the middle may have been taken. */
    LamHull *hull = chain.hull;
    while (hull->count >= chain.first + 2 &&
           turn(hull->points[hull->count - 2], hull->points[hull->count - 1], to) <= 0)
      hull->count--;
    hull->points[hull->count++] = to;
    return;
  }
  LamVec2 apex = points[0];
  for (gsize i = 1; i < count; i++)
    if (turn(from, to, points[i]) < turn(from, to, apex))
      apex = points[i];
  gsize before = gather_right(points, count, from, apex);
  gsize after = gather_right(points + before, count - before, apex, to);
  add_corners(chain, points, before, from, apex);
  add_corners(chain, points + before, after, apex, to);
}

LamHull *lam_hull_new(const LamVec2 *points, gsize count) {
  if (count == 0)
    return g_malloc0(sizeof(LamHull));

  g_autofree LamVec2 *outer = g_new(LamVec2, count + 8);
  count = keep_outer_points(points, count, outer);
  LamVec2 left = outer[0], right = outer[0];
  for (gsize i = 1; i < count; i++) {
    left = precedes(outer[i], left) ? outer[i] : left;
    right = precedes(right, outer[i]) ? outer[i] : right;
  }

  LamHull *hull = g_malloc(hull_bytes(count + 2));
  hull->points[0] = left;
  hull->count = 1;
  if (precedes(left, right)) {
    gsize lower = gather_right(outer, count, left, right);
    gsize upper = gather_right(outer + lower, count - lower, right, left);
    add_corners((Chain){hull, 0}, outer, lower, left, right);
    add_corners((Chain){hull, hull->count - 1}, outer + lower, upper, right, left);
    hull->count--;
  }
  return g_realloc(hull, hull_bytes(hull->count));
}

LamHull *lam_hull_of_paths(const LamPaths *paths) {
  g_autofree LamVec2 *points = g_new(LamVec2, paths->n_points);
  for (guint i = 0; i < paths->n_points; i++)
    points[i] = lam_point_to_mm(paths->points[i]);
  return lam_hull_new(points, paths->n_points);
}

LamHull *lam_hull_copy(const LamHull *hull) {
  return g_memdup2(hull, hull_bytes(hull->count));
}

LamHull *lam_hull_merge(const LamHull *a, const LamHull *b) {
  g_autofree LamVec2 *points = g_new(LamVec2, a->count + b->count + 1);
  memcpy(points, a->points, a->count * sizeof *points);
  memcpy(points + a->count, b->points, b->count * sizeof *points);
  return lam_hull_new(points, a->count + b->count);
}

LamHull *lam_hull_placed(const LamHull *hull, LamPlacement placement) {
  LamHull *placed = lam_hull_copy(hull);
  LamVec2 direction = lam_direction(placement.degrees);
  for (guint i = 0; i < hull->count; i++)
    placed->points[i] = lam_place(placement, direction, hull->points[i]);
  return placed;
}

LamHull *lam_hull_sweep(const LamHull *hull, LamBox2 box) {
  LamVec2 corners[4];
  lam_box2_corners(box, corners);
  gsize count = (gsize)hull->count * 4;
  g_autofree LamVec2 *points = g_new(LamVec2, count);
  for (gsize i = 0; i < count; i++)
    points[i] = lam_vec2_add(hull->points[i / 4], corners[i % 4]);
  return lam_hull_new(points, count);
}

void lam_hull_free(LamHull *hull) {
  g_free(hull);
}

static LamVec2 corner(const LamHull *hull, guint index) {
  return hull->points[index % hull->count];
}

double lam_hull_area(const LamHull *hull) {
  double twice = 0;
  for (guint i = 2; i < hull->count; i++)
    twice += turn(hull->points[0], hull->points[i - 1], hull->points[i]);
  return twice / 2;
}

LamBox2 lam_hull_bounds(const LamHull *hull) {
  LamBox2 box = LAM_BOX2_EMPTY;
  for (guint i = 0; i < hull->count; i++)
    lam_box2_add(&box, hull->points[i]);
  return box;
}

double lam_hull_reach(const LamHull *hull, LamVec2 direction) {
  double reach = -INFINITY;
  for (guint i = 0; i < hull->count; i++) {
    double along = lam_vec2_dot(hull->points[i], direction);
    reach = MAX(reach, along);
  }
  return reach;
}

/* The least distance from a corner of @b to an edge of @a. Sets @apart if all of @b lies outside
 * one of those edges. */
static double distance_from_edges(const LamHull *a, const LamHull *b, gboolean *apart) {
  double least = INFINITY;
  for (guint i = 0; i < a->count; i++) {
    LamVec2 from = a->points[i], to = corner(a, i + 1);
    guint outside = 0;
    for (guint k = 0; k < b->count; k++) {
      if (turn(from, to, b->points[k]) >= 0 && a->count > 2)
        continue;
      outside++;
      least = fmin(least, lam_segment_distance(from, to, b->points[k]));
    }
    *apart |= outside == b->count;
  }
  return least;
}

double lam_hull_distance(const LamHull *a, const LamHull *b) {
  gboolean apart = FALSE;
  double from_a = distance_from_edges(a, b, &apart), from_b = distance_from_edges(b, a, &apart);
  return apart ? fmin(from_a, from_b) : 0;
}

/* Moves a caliper forward for as long as that takes it farther along @direction. */
static guint advance(const LamHull *hull, guint index, LamVec2 direction) {
  for (guint steps = 0; steps < hull->count; steps++, index++)
    if (lam_vec2_dot(lam_vec2_sub(corner(hull, index + 1), corner(hull, index)), direction) < 0)
      break;
  return index;
}

static LamRect nearest_to_x_axis(LamRect rect) {
  long quarters = lround(rect.degrees / 90);
  rect.degrees -= 90 * (double)quarters;
  if (quarters % 2)
    rect.size = (LamVec2){rect.size.y, rect.size.x};
  return rect;
}

LamRect lam_hull_min_rect(const LamHull *hull) {
  if (hull->count == 0)
    return (LamRect){0};
  LamBox2 bounds = lam_hull_bounds(hull);
  LamRect best = {.centre = lam_box2_centre(bounds), .size = lam_box2_size(bounds)};

  guint right = 0, top = 0, left = 0;
  for (guint i = 0; i < hull->count && hull->count > 1; i++) {
    LamVec2 origin = hull->points[i], edge = lam_vec2_sub(corner(hull, i + 1), origin);
    LamVec2 along = lam_vec2_scale(edge, 1 / lam_vec2_length(edge)), up = {-along.y, along.x};
    right = advance(hull, MAX(right, i + 1), along);
    top = advance(hull, MAX(top, right), up);
    left = advance(hull, MAX(left, top), lam_vec2_scale(along, -1));

    double from = lam_vec2_dot(lam_vec2_sub(corner(hull, left), origin), along);
    double to = lam_vec2_dot(lam_vec2_sub(corner(hull, right), origin), along);
    double height = lam_vec2_dot(lam_vec2_sub(corner(hull, top), origin), up);
    /* Rounding must not tilt the rectangle of a part that is already square to the axes. */
    if ((to - from) * height < best.size.x * best.size.y * (1 - 1e-9))
      best = (LamRect){.centre = lam_vec2_add(
                           origin, lam_vec2_rotate((LamVec2){(from + to) / 2, height / 2}, along)),
                       .size = {to - from, height},
                       .degrees = lam_degrees(atan2(along.y, along.x))};
  }
  return nearest_to_x_axis(best);
}

void lam_rect_corners(LamRect rect, LamVec2 corners[4]) {
  static const LamVec2 signs[] = {{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
  LamVec2 along = lam_direction(rect.degrees);
  for (int i = 0; i < 4; i++) {
    LamVec2 local = {signs[i].x * rect.size.x, signs[i].y * rect.size.y};
    corners[i] = lam_vec2_add(rect.centre, lam_vec2_rotate(local, along));
  }
}

void lam_box2_corners(LamBox2 box, LamVec2 corners[4]) {
  corners[0] = box.min;
  corners[1] = (LamVec2){box.max.x, box.min.y};
  corners[2] = box.max;
  corners[3] = (LamVec2){box.min.x, box.max.y};
}
