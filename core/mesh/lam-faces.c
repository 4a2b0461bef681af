#include "mesh/lam-faces.h"

#include "mesh/lam-space.h"

/* Zero asks nothing. */
typedef struct {
  double least_cosine; /* with the neighbour that it is reached from */
  LamVec3 facing;      /* the normal has at least @least_facing of this */
  double least_facing;
  LamVec3 axis;  /* the normal is square to this */
  double widest; /* across @axis */
  gboolean is_above_bed;
} Rule;

LamVec3 lam_surface_normal(const LamSurface *surface, const LamTransform *to_bed, guint triangle) {
  return lam_transform_normal(to_bed, lam_mesh_area_vector(surface->mesh, triangle));
}

static void corners_on_bed(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                           LamVec3 corners[3]) {
  lam_at_corners(surface->mesh->vertices, surface->mesh->triangles[triangle], corners);
  for (guint k = 0; k < 3; k++)
    corners[k] = lam_transform_point(to_bed, corners[k]);
}

double lam_surface_width(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                         LamVec3 axis) {
  LamVec3 corners[3];
  corners_on_bed(surface, to_bed, triangle, corners);
  for (guint k = 0; k < 3; k++)
    corners[k] = lam_across(corners[k], axis);
  return lam_longest_side(corners);
}

static gboolean follows(const LamSurface *surface, const LamTransform *to_bed, const Rule *rule,
                        guint triangle, LamVec3 from) {
  static const double ON_BED = 0.01, SQUARE = 0.01;
  LamVec3 normal = lam_surface_normal(surface, to_bed, triangle), corners[3];
  corners_on_bed(surface, to_bed, triangle, corners);
  return (rule->least_cosine == 0 || lam_vec3_dot(normal, from) >= rule->least_cosine) &&
         lam_vec3_dot(normal, rule->facing) >= rule->least_facing &&
         fabs(lam_vec3_dot(normal, rule->axis)) < SQUARE &&
         (rule->widest == 0 ||
          lam_surface_width(surface, to_bed, triangle, rule->axis) <= rule->widest) &&
         (!rule->is_above_bed || lam_corners_bounds(corners).max.z > ON_BED);
}

static GArray *spread(const LamSurface *surface, const LamTransform *to_bed, guint start,
                      Rule rule) {
  GArray *face = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree guint8 *is_taken = g_new0(guint8, surface->mesh->n_triangles);
  g_array_append_val(face, start);
  is_taken[start] = TRUE;
  for (guint i = 0; i < face->len; i++) {
    guint triangle = g_array_index(face, guint, i);
    LamVec3 normal = lam_surface_normal(surface, to_bed, triangle);
    for (guint side = 3 * triangle; side < 3 * triangle + 3; side++) {
      guint next = surface->twins[side] / 3;
      if (surface->twins[side] == LAM_NONE || is_taken[next] ||
          !follows(surface, to_bed, &rule, next, normal))
        continue;
      is_taken[next] = TRUE;
      g_array_append_val(face, next);
    }
  }
  return face;
}

GArray *lam_surface_flat_face(const LamSurface *surface, const LamTransform *to_bed, guint start) {
  return spread(surface, to_bed, start,
                (Rule){.facing = lam_surface_normal(surface, to_bed, start),
                       .least_facing = cos(lam_radians(0.1))});
}

GArray *lam_surface_smooth_face(const LamSurface *surface, const LamTransform *to_bed,
                                guint start) {
  return spread(surface, to_bed, start, (Rule){.least_cosine = LAM_EDGE_COSINE});
}

GArray *lam_surface_overhang(const LamSurface *surface, const LamTransform *to_bed, guint start,
                             double degrees) {
  static const double UPRIGHT = 0.02;
  double down = -lam_surface_normal(surface, to_bed, start).z;
  Rule rule = {
      .facing = {0, 0, -1}, .least_facing = sin(lam_radians(degrees)), .is_above_bed = TRUE};
  if (down < UPRIGHT)
    return lam_surface_smooth_face(surface, to_bed, start);
  if (down < rule.least_facing) {
    rule.least_facing = UPRIGHT;
    rule.least_cosine = LAM_EDGE_COSINE;
  }
  return spread(surface, to_bed, start, rule);
}

GArray *lam_surface_round_face(const LamSurface *surface, const LamTransform *to_bed, guint start,
                               LamVec3 axis, double widest) {
  return spread(surface, to_bed, start,
                (Rule){.least_cosine = LAM_EDGE_COSINE, .axis = axis, .widest = widest});
}
