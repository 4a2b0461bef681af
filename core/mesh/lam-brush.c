/* The ball meets each plane of the surface in a convex shape. In that plane, the patches that it
 * touches are united with the shape or cut by it, and divided into triangles anew. */
#include "mesh/lam-brush.h"

#include "geometry/lam-region.h"
#include "geometry/lam-triangulation.h"
#include "mesh/lam-faces.h"
#include "mesh/lam-space.h"

#include <string.h>

enum { CIRCLE_SIDES = 40, MOST_CIRCLES = 16 };

/* A face that is turned to the painter by less, in radians, is not seen. */
#define EDGE_ON 0.01

/* A triangle that the ball touches, on the bed. */
typedef struct {
  gint64 plane[4]; /* its normal and distance, rounded */
  LamPatch posed, own;
  gboolean is_paint; /* or else of the mesh */
  gboolean is_inside;
} Touched;

typedef struct {
  LamTransform to_bed, to_mesh;
  LamVec3 from, to, view; /* on the bed */
  double radius;
  LamBox3 own_box; /* around the ball's way, in the mesh's coordinates */
  LamVec2 circle[CIRCLE_SIDES];
  GArray *touched;
} Ball;

static LamVec3 nearest_on_way(const Ball *ball, LamVec3 point) {
  return lam_between(ball->from, ball->to, lam_nearest_between(ball->from, ball->to, point));
}

/* Whether the whole triangle lies beyond the ball along the unit vector @direction. */
static gboolean lies_beyond(const Ball *ball, const LamVec3 corners[3], LamVec3 direction) {
  double reach =
      MAX(lam_vec3_dot(ball->from, direction), lam_vec3_dot(ball->to, direction)) + ball->radius;
  return lam_vec3_dot(corners[0], direction) > reach &&
         lam_vec3_dot(corners[1], direction) > reach && lam_vec3_dot(corners[2], direction) > reach;
}

/* Returns whether the ball may touch @own, and if so lists it. */
static gboolean touch(const Ball *ball, LamPatch own, gboolean is_paint) {
  if (!lam_box3_overlaps(lam_corners_bounds(own.corners), ball->own_box))
    return FALSE;
  Touched touched = {.posed = lam_patch_transformed(own, &ball->to_bed),
                     .own = own,
                     .is_paint = is_paint,
                     .is_inside = TRUE};
  const LamVec3 *at = touched.posed.corners;
  LamVec3 normal = lam_corners_normal(at), middle = lam_centroid(at);
  if (lam_vec3_dot(normal, ball->view) > -EDGE_ON || lies_beyond(ball, at, normal) ||
      lies_beyond(ball, at, lam_vec3_scale(normal, -1)) ||
      lies_beyond(ball, at, lam_vec3_unit(lam_vec3_sub(middle, nearest_on_way(ball, middle)))))
    return FALSE;
  for (guint k = 0; k < 3; k++) {
    LamVec3 inward = lam_vec3_cross(normal, lam_vec3_sub(at[(k + 1) % 3], at[k]));
    if (lies_beyond(ball, at, lam_vec3_unit(inward)))
      return FALSE;
    /* The shape is a polygon, and so a little smaller than the ball. */
    touched.is_inside &=
        lam_vec3_distance(at[k], nearest_on_way(ball, at[k])) < 0.98 * ball->radius;
  }
  /* The odd shift keeps round figures away from where the rounding changes. */
  const double values[] = {1e6 * normal.x, 1e6 * normal.y, 1e6 * normal.z,
                           1e3 * lam_vec3_dot(normal, lam_vec3_sub(middle, ball->to))};
  for (guint i = 0; i < 4; i++)
    touched.plane[i] = (gint64)floor(values[i] + 0.4142);
  if (!is_paint || !touched.is_inside)
    g_array_append_val(ball->touched, touched);
  return TRUE;
}

static gboolean touch_mesh(const LamVec3 corners[3], gconstpointer ball) {
  touch(ball, (LamPatch){{corners[0], corners[1], corners[2]}}, FALSE);
  return FALSE;
}

static int compare_planes(gconstpointer a, gconstpointer b) {
  return memcmp(((const Touched *)a)->plane, ((const Touched *)b)->plane, 4 * sizeof(gint64));
}

typedef struct {
  LamVec3 origin, normal, axes[2];
} Sheet;

static LamVec2 on_sheet(const Sheet *sheet, LamVec3 point) {
  return (LamVec2){lam_vec3_dot(point, sheet->axes[0]), lam_vec3_dot(point, sheet->axes[1])};
}

static LamPaths *ball_shape(const Ball *ball, const Sheet *sheet) {
  LamVec2 points[MOST_CIRCLES * CIRCLE_SIDES];
  double rise = fabs(lam_vec3_dot(lam_vec3_sub(ball->to, ball->from), sheet->normal));
  guint count = 0, steps = (guint)MIN(1 + 8 * rise / ball->radius, MOST_CIRCLES - 1);
  for (guint i = 0; i <= steps; i++) {
    LamVec3 centre = lam_between(ball->from, ball->to, (double)i / steps);
    double height = lam_vec3_dot(lam_vec3_sub(centre, sheet->origin), sheet->normal);
    double squared = ball->radius * ball->radius - height * height;
    for (guint k = 0; squared > 0 && k < CIRCLE_SIDES; k++)
      points[count++] = lam_vec2_step(on_sheet(sheet, centre), ball->circle[k], sqrt(squared));
  }
  g_autoptr(LamHull) hull = lam_hull_new(points, count);
  LamPaths *shape = lam_paths_new();
  for (guint i = 0; i < hull->count; i++)
    lam_paths_push(shape, lam_point_from_mm(hull->points[i]));
  lam_paths_end(shape, 3);
  return shape;
}

static LamPaths *region_of(const Sheet *sheet, const Touched *all, guint count, gboolean of_paint) {
  g_autoptr(LamPaths) loops = lam_paths_new();
  for (guint i = 0; i < count; i++) {
    for (guint k = 0; all[i].is_paint == of_paint && k < 3; k++)
      lam_paths_push(loops, lam_point_from_mm(on_sheet(sheet, all[i].posed.corners[k])));
    lam_paths_end(loops, 3);
  }
  return loops->count > 1 ? lam_region_from_loops(loops, LAM_FILL_NONZERO)
                          : g_steal_pointer(&loops);
}

static void add_region(const Ball *ball, const Sheet *sheet, const LamPaths *region,
                       GArray *patches) {
  /* In mm. Thinner triangles are the rounding of the booleans. */
  static const double SLIVER = 2 / LAM_UNITS_PER_MM;
  g_autoptr(LamPaths) simple = lam_paths_simplify(region, TRUE, SLIVER);
  g_autofree LamVec2 *points = g_new0(LamVec2, simple->n_points + 1);
  for (guint i = 0; i < simple->n_points; i++)
    points[i] = lam_point_to_mm(simple->points[i]);
  g_autoptr(GArray) indices = lam_triangulate_loops(points, simple->ends, simple->count);
  for (guint i = 0; i < indices->len; i += 3) {
    LamPatch patch;
    LamVec3 *at = patch.corners;
    for (guint k = 0; k < 3; k++) {
      LamVec2 point = points[g_array_index(indices, guint, i + k)];
      at[k] = lam_along(lam_along(sheet->origin, sheet->axes[0], point.x), sheet->axes[1], point.y);
    }
    LamVec3 area = lam_vec3_cross(lam_vec3_sub(at[1], at[0]), lam_vec3_sub(at[2], at[0]));
    if (lam_vec3_dot(area, sheet->normal) > SLIVER * lam_longest_side(at))
      g_array_append_vals(patches, (LamPatch[]){lam_patch_transformed(patch, &ball->to_mesh)}, 1);
  }
}

/* Adds to @patches what is painted afterwards of the @count triangles in one plane. */
static void paint_plane(const Ball *ball, const Touched *all, guint count, gboolean adds,
                        GArray *patches) {
  gboolean stays_whole = TRUE;
  for (guint i = 0; i < count; i++)
    stays_whole &= all[i].is_inside;
  if (stays_whole) {
    for (guint i = 0; i < count; i++)
      g_array_append_val(patches, all[i].own);
    return;
  }
  Sheet sheet = {.normal = lam_corners_normal(all->posed.corners)};
  sheet.origin = lam_vec3_scale(sheet.normal, lam_vec3_dot(sheet.normal, all->posed.corners[0]));
  lam_plane_axes(sheet.normal, sheet.axes);
  g_autoptr(LamPaths) shape = ball_shape(ball, &sheet), old = region_of(&sheet, all, count, TRUE);
  g_autoptr(LamPaths) face = adds ? region_of(&sheet, all, count, FALSE) : NULL;
  g_autoptr(LamPaths) fresh = adds ? lam_region_intersect(face, shape) : NULL;
  g_autoptr(LamPaths) result =
      adds ? lam_region_union(old, fresh) : lam_region_subtract(old, shape);
  add_region(ball, &sheet, result, patches);
}

/* Without @surface it erases. */
static void roll_ball(const Ball *ball, const LamSurface *surface, GArray *patches) {
  g_array_set_size(ball->touched, 0);
  guint kept = 0;
  for (guint i = 0; i < patches->len; i++)
    if (!touch(ball, g_array_index(patches, LamPatch, i), TRUE))
      g_array_index(patches, LamPatch, kept++) = g_array_index(patches, LamPatch, i);
  g_array_set_size(patches, kept);
  if (surface) {
    LamVec3 middle = lam_box3_centre(ball->own_box);
    lam_bvh_any(surface->bvh, middle, middle, lam_vec3_distance(middle, ball->own_box.max),
                touch_mesh, ball);
  }
  g_array_sort(ball->touched, compare_planes);
  for (guint first = 0, end = 0; first < ball->touched->len; first = end) {
    const Touched *all = &g_array_index(ball->touched, Touched, 0);
    while (end < ball->touched->len && compare_planes(&all[first], &all[end]) == 0)
      end++;
    paint_plane(ball, all + first, end - first, surface != NULL, patches);
  }
}

static void aim_ball(Ball *ball, const LamBrushTouch *touch) {
  ball->from = lam_transform_point(&ball->to_bed, touch->from);
  ball->to = lam_transform_point(&ball->to_bed, touch->to);
  ball->view = touch->view;
  ball->radius = touch->radius;
  const LamVec3 *rows = ball->to_mesh.rows;
  LamVec3 reach = {lam_vec3_length(rows[0]), lam_vec3_length(rows[1]), lam_vec3_length(rows[2])};
  LamBox3 way = {touch->from, touch->from};
  lam_box3_add(&way, touch->to);
  ball->own_box = (LamBox3){lam_along(way.min, reach, -touch->radius),
                            lam_along(way.max, reach, touch->radius)};
}

/* Takes the patches that lie on @face off, which has a flag for each triangle. */
static void wipe_face(const LamSurface *surface, const guint8 *face, LamBox3 box, GArray *patches) {
  guint kept = 0;
  for (guint i = 0; i < patches->len; i++) {
    LamPatch patch = g_array_index(patches, LamPatch, i);
    if (!lam_box3_overlaps(lam_corners_bounds(patch.corners), box) ||
        !face[lam_bvh_nearest(surface->bvh, lam_centroid(patch.corners)).triangle])
      g_array_index(patches, LamPatch, kept++) = patch;
  }
  g_array_set_size(patches, kept);
}

static void fill(const LamSurface *surface, const LamTransform *to_bed, const LamBrushTouch *touch,
                 GArray *own, GArray *opposite) {
  const LamMesh *mesh = surface->mesh;
  guint start = lam_bvh_nearest(surface->bvh, touch->to).triangle;
  g_autoptr(GArray) triangles =
      touch->kind <= LAM_PAINT_NO_SUPPORT
          ? lam_surface_overhang(surface, to_bed, start, touch->overhang_degrees)
          : lam_surface_smooth_face(surface, to_bed, start);
  g_autofree guint8 *face = g_new0(guint8, mesh->n_triangles);
  g_autoptr(GArray) fresh = lam_patches_new(NULL);
  LamBox3 box = LAM_BOX3_EMPTY;
  for (guint i = 0; i < triangles->len; i++) {
    LamPatch patch;
    face[g_array_index(triangles, guint, i)] = TRUE;
    lam_at_corners(mesh->vertices, mesh->triangles[g_array_index(triangles, guint, i)],
                   patch.corners);
    g_array_append_val(fresh, patch);
    for (guint k = 0; k < 3; k++)
      lam_box3_add(&box, patch.corners[k]);
  }
  /* Patches miss the surface by a rounding error. */
  double slack = 1e-5 * lam_vec3_length(lam_box3_size(mesh->bounds));
  box = (LamBox3){lam_along(box.min, (LamVec3){1, 1, 1}, -slack),
                  lam_along(box.max, (LamVec3){1, 1, 1}, slack)};
  wipe_face(surface, face, box, own);
  wipe_face(surface, face, box, opposite);
  if (!touch->erases)
    g_array_append_vals(own, fresh->data, fresh->len);
}

LamPaint lam_paint_brushed(const LamPaint *paint, const LamSurface *surface,
                           const LamTransform *to_bed, const LamBrushTouch *touches, guint count) {
  g_autoptr(GArray) touched = g_array_new(FALSE, FALSE, sizeof(Touched));
  Ball ball = {.to_bed = *to_bed, .to_mesh = lam_transform_inverse(to_bed), .touched = touched};
  for (guint i = 0; i < CIRCLE_SIDES; i++)
    ball.circle[i] = lam_direction(360.0 * i / CIRCLE_SIDES);
  GArray *patches[LAM_N_PAINT_KINDS] = {0};
  for (const LamBrushTouch *touch = touches; touch < touches + count; touch++) {
    LamPaintKind own = touch->kind, opposite = lam_paint_opposite(own);
    if (!patches[own]) {
      patches[own] = lam_patches_new(paint->patches[own]);
      patches[opposite] = lam_patches_new(paint->patches[opposite]);
    }
    if (touch->fills) {
      fill(surface, to_bed, touch, patches[own], patches[opposite]);
      continue;
    }
    aim_ball(&ball, touch);
    roll_ball(&ball, NULL, patches[opposite]);
    roll_ball(&ball, touch->erases ? NULL : surface, patches[own]);
  }
  LamPaint result = lam_paint_copy(paint);
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++) {
    g_autoptr(GArray) changed = patches[kind];
    if (changed)
      lam_paint_set(&result, kind, lam_patches_to_mesh(changed));
  }
  return result;
}
