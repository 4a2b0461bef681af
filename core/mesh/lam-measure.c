#include "mesh/lam-measure.h"

#include "mesh/lam-faces.h"
#include "mesh/lam-space.h"

/* The sine of a tenth of a degree. */
#define PARALLEL 0.00175

static LamVec3 vertex_on_bed(const LamSurface *surface, const LamTransform *to_bed,
                             guint32 vertex) {
  return lam_transform_point(to_bed, surface->mesh->vertices[vertex]);
}

static gboolean is_edge(const LamSurface *surface, const LamTransform *to_bed, guint side) {
  return surface->twins[side] == LAM_NONE ||
         lam_vec3_dot(lam_surface_normal(surface, to_bed, side / 3),
                      lam_surface_normal(surface, to_bed, surface->twins[side] / 3)) <
             LAM_EDGE_COSINE;
}

/* Where @side starts. Two edges only pass through, and one or three end there. */
static gboolean is_corner(const LamSurface *surface, const LamTransform *to_bed, guint side) {
  guint edges = 0, at = side;
  do {
    edges += (guint)is_edge(surface, to_bed, at);
    if (surface->twins[at] == LAM_NONE)
      return TRUE;
    at = lam_side_next(surface->twins[at]);
  } while (at != side);
  return edges > 0 && edges != 2;
}

LamDatum lam_datum_point(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                         LamVec3 point, double reach) {
  LamDatum datum = {.kind = LAM_DATUM_POINT, .point = point};
  double to_corner = reach, to_edge = reach / 2;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(guint));
  g_array_append_val(near, triangle);
  for (guint i = 0; i < 3 * near->len; i++) {
    guint side = 3 * g_array_index(near, guint, i / 3) + i % 3, next = surface->twins[side] / 3;
    LamVec3 a = vertex_on_bed(surface, to_bed, lam_side_from(surface->mesh, side)),
            b = vertex_on_bed(surface, to_bed, lam_side_to(surface->mesh, side));
    LamVec3 foot = lam_between(a, b, lam_nearest_between(a, b, point));
    if (lam_vec3_distance(foot, point) > reach)
      continue;
    if (surface->twins[side] != LAM_NONE && g_hash_table_add(seen, GUINT_TO_POINTER(next)))
      g_array_append_val(near, next);
    if (lam_vec3_distance(a, point) < to_corner && is_corner(surface, to_bed, side)) {
      to_corner = lam_vec3_distance(a, point);
      datum.point = a;
      datum.is_corner = TRUE;
    } else if (!datum.is_corner && lam_vec3_distance(foot, point) < to_edge &&
               is_edge(surface, to_bed, side)) {
      to_edge = lam_vec3_distance(foot, point);
      datum.point = foot;
    }
  }
  return datum;
}

static LamMesh *mesh_of(const LamMesh *whole, const GArray *face) {
  g_autofree LamTriangle *triangles = g_new(LamTriangle, face->len);
  for (guint i = 0; i < face->len; i++)
    triangles[i] = whole->triangles[g_array_index(face, guint, i)];
  return lam_mesh_new_compact(whole->vertices, whole->n_vertices, triangles, face->len);
}

/* About which the surface bends on from the flat @facet; zero if it has only edges. */
static LamVec3 find_axis(const LamSurface *surface, const LamTransform *to_bed,
                         const GArray *facet) {
  LamVec3 normal = lam_surface_normal(surface, to_bed, g_array_index(facet, guint, 0)), axis = {0};
  double longest = 0;
  for (guint i = 0; i < 3 * facet->len; i++) {
    guint side = 3 * g_array_index(facet, guint, i / 3) + i % 3;
    if (is_edge(surface, to_bed, side))
      continue;
    LamVec3 bend =
        lam_vec3_cross(normal, lam_surface_normal(surface, to_bed, surface->twins[side] / 3));
    LamVec3 along =
        lam_vec3_sub(vertex_on_bed(surface, to_bed, lam_side_to(surface->mesh, side)),
                     vertex_on_bed(surface, to_bed, lam_side_from(surface->mesh, side)));
    if (lam_vec3_length(bend) > PARALLEL && lam_vec3_length(along) > longest) {
      longest = lam_vec3_length(along);
      axis = lam_vec3_unit(bend);
    }
  }
  return axis;
}

/* The circle that fits @points best, after Kåsa. FALSE if one of them is off it, or they are too
 * few or too short an arc to tell. */
static gboolean fit_circle(const LamVec2 *points, guint count, LamVec2 *centre, double *radius) {
  LamVec2 mean = {0}, moment = {0};
  for (guint i = 0; i < count; i++)
    mean = lam_vec2_step(mean, points[i], 1.0 / count);
  double xx = 0, xy = 0, yy = 0;
  for (guint i = 0; i < count; i++) {
    LamVec2 p = lam_vec2_sub(points[i], mean);
    xx += p.x * p.x;
    xy += p.x * p.y;
    yy += p.y * p.y;
    moment = lam_vec2_step(moment, p, lam_vec2_dot(p, p) / 2);
  }
  double determinant = xx * yy - xy * xy;
  if (count < 8 || determinant <= 1e-3 * (xx + yy) * (xx + yy))
    return FALSE;
  LamVec2 off = {(moment.x * yy - moment.y * xy) / determinant,
                 (moment.y * xx - moment.x * xy) / determinant};
  *centre = lam_vec2_add(mean, off);
  *radius = sqrt(lam_vec2_dot(off, off) + (xx + yy) / count);
  for (guint i = 0; i < count; i++)
    if (fabs(lam_vec2_distance(points[i], *centre) - *radius) > 0.01 * *radius)
      return FALSE;
  return TRUE;
}

/* Makes the flat @datum round, if @face is a piece of a cylinder about @axis. */
static gboolean fit_cylinder(const LamMesh *face, const LamTransform *to_bed, LamVec3 axis,
                             LamDatum *datum) {
  LamVec3 axes[2];
  lam_plane_axes(axis, axes);
  g_autofree LamVec2 *points = g_new(LamVec2, face->n_vertices);
  for (guint i = 0; i < face->n_vertices; i++) {
    LamVec3 at = lam_vec3_sub(lam_transform_point(to_bed, face->vertices[i]), datum->point);
    points[i] = (LamVec2){lam_vec3_dot(at, axes[0]), lam_vec3_dot(at, axes[1])};
  }
  LamVec2 centre = {0};
  double radius = 0;
  if (!fit_circle(points, face->n_vertices, &centre, &radius))
    return FALSE;
  LamVec3 inward = lam_along(lam_vec3_scale(axes[0], centre.x), axes[1], centre.y);
  *datum = (LamDatum){.kind = LAM_DATUM_ROUND,
                      .point = lam_vec3_add(datum->point, inward),
                      .direction = axis,
                      .diameter = 2 * radius,
                      .is_hole = lam_vec3_dot(inward, datum->direction) > 0};
  return TRUE;
}

LamDatum lam_datum_face(const LamSurface *surface, const LamTransform *to_bed, guint triangle,
                        LamVec3 point, LamMesh **face) {
  LamDatum datum = {.kind = LAM_DATUM_FLAT,
                    .point = point,
                    .direction = lam_surface_normal(surface, to_bed, triangle)};
  g_autoptr(GArray) flat = lam_surface_flat_face(surface, to_bed, triangle);
  LamVec3 axis = find_axis(surface, to_bed, flat);
  if (lam_vec3_length(axis) > 0) {
    /* Much wider sides are the flat faces that a fillet runs into. */
    g_autoptr(GArray) round = lam_surface_round_face(
        surface, to_bed, triangle, axis, 4 * lam_surface_width(surface, to_bed, triangle, axis));
    *face = mesh_of(surface->mesh, round);
    if (fit_cylinder(*face, to_bed, axis, &datum))
      return datum;
    lam_mesh_unref(*face);
  }
  *face = mesh_of(surface->mesh, flat);
  return datum;
}

/* The point of @datum, taken as a whole plane or line, that is nearest to @point. */
static LamVec3 foot_on(const LamDatum *datum, LamVec3 point) {
  LamVec3 away = lam_vec3_sub(point, datum->point), across = lam_across(away, datum->direction);
  return datum->kind == LAM_DATUM_POINT  ? datum->point
         : datum->kind == LAM_DATUM_FLAT ? lam_vec3_add(datum->point, across)
                                         : lam_vec3_sub(point, across);
}

LamMeasurement lam_measure(const LamDatum *a, const LamDatum *b) {
  /* From the lesser to the greater of point, axis and plane. */
  if (b->kind == LAM_DATUM_POINT ? a->kind != b->kind
                                 : a->kind == LAM_DATUM_FLAT && b->kind == LAM_DATUM_ROUND)
    return lam_measure(b, a);
  double angle = lam_angle_between(a->direction, b->direction);
  if (a->kind == LAM_DATUM_ROUND)
    angle = b->kind == LAM_DATUM_ROUND ? MIN(angle, G_PI - angle) : fabs(G_PI / 2 - angle);
  else
    angle = G_PI - angle;
  if (a->kind == LAM_DATUM_POINT || sin(angle) < PARALLEL)
    return (LamMeasurement){.from = a->point, .to = foot_on(b, a->point)};
  return (LamMeasurement){
      .is_angle = TRUE, .degrees = lam_degrees(angle), .from = a->point, .to = b->point};
}
