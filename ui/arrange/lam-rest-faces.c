#include "arrange/lam-rest-faces.h"

#include "arrange/lam-orient.h"
#include "arrange/lam-resting-faces.h"

enum { MOST_FACES = 64 };

/* Of the mesh's diagonal: what is this close to a face's plane belongs to it. */
#define FLATNESS 2e-4
/* Of the largest face's area, and of the diagonal's square. */
#define LEAST_SHARE 0.02
#define LEAST_AREA 5e-4

static LamVec3 centre_of_mass(const LamMesh *mesh) {
  LamVec3 apex = lam_box3_centre(mesh->bounds), moment = {0};
  double volume = 0;
  for (guint i = 0; i < mesh->n_triangles; i++) {
    LamVec3 sum = lam_vec3_scale(apex, -3);
    for (guint k = 0; k < 3; k++)
      sum = lam_vec3_add(sum, mesh->vertices[mesh->triangles[i].v[k]]);
    double cone = lam_vec3_dot(sum, lam_mesh_area_vector(mesh, i)) / 9;
    volume += cone;
    moment = lam_vec3_add(moment, lam_vec3_scale(sum, cone / 4));
  }
  return volume > 0 ? lam_vec3_add(apex, lam_vec3_scale(moment, 1 / volume)) : apex;
}

/* The hull of what touches the bed after @turn, and in @floor the bed's height. */
static LamHull *stance(const LamMesh *mesh, const LamTransform *turn, double slack, double *floor) {
  *floor = INFINITY;
  for (guint i = 0; i < mesh->n_vertices; i++)
    *floor = fmin(*floor, lam_vec3_dot(turn->rows[2], mesh->vertices[i]));
  g_autoptr(GArray) feet = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  for (guint i = 0; i < mesh->n_vertices; i++) {
    if (lam_vec3_dot(turn->rows[2], mesh->vertices[i]) <= *floor + slack) {
      LamVec3 point = lam_transform_vector(turn, mesh->vertices[i]);
      g_array_append_vals(feet, &(LamVec2){point.x, point.y}, 1);
    }
  }
  return lam_hull_new((LamVec2 *)(gpointer)feet->data, feet->len);
}

static gboolean is_over(const LamHull *hull, LamVec3 point) {
  for (guint i = 0; i < hull->count; i++)
    if (lam_vec2_cross(lam_vec2_sub(hull->points[(i + 1) % hull->count], hull->points[i]),
                       lam_vec2_sub((LamVec2){point.x, point.y}, hull->points[i])) <= 0)
      return FALSE;
  return hull->count >= 3;
}

GArray *lam_rest_faces(const LamMesh *mesh, LamVec3 scale, const LamJob *job, GError **error) {
  LamTransform scaling = lam_transform_scaling(scale);
  g_autoptr(LamMesh) scaled = lam_mesh_transformed(mesh, &scaling);
  g_autoptr(GArray) normals = g_array_new(FALSE, FALSE, sizeof(LamVec3));
  lam_resting_faces(scaled, MOST_FACES, normals, job);
  LamVec3 centre = centre_of_mass(scaled);
  double diagonal = lam_vec3_length(lam_box3_size(scaled->bounds)), largest = 0;
  g_autoptr(GArray) faces = g_array_new(FALSE, FALSE, sizeof(LamRestFace));
  for (guint i = 0; i < normals->len && !lam_job_is_cancelled(job); i++) {
    LamRestFace face = {.normal = g_array_index(normals, LamVec3, i)};
    LamVec2 tilt = lam_tilt_for(face.normal);
    LamTransform turn = lam_transform_rotation((LamVec3){tilt.x, tilt.y, 0});
    LamTransform back = lam_transform_inverse(&turn);
    double floor = 0;
    g_autoptr(LamHull) hull = stance(scaled, &turn, FLATNESS * diagonal, &floor);
    if (lam_hull_area(hull) < MAX(LEAST_SHARE * largest, LEAST_AREA * diagonal * diagonal) ||
        !is_over(hull, lam_transform_vector(&turn, centre)))
      continue;
    largest = MAX(largest, lam_hull_area(hull));
    face.count = MIN(hull->count, LAM_REST_FACE_CORNERS);
    /* The hull is seen from above, which is from inside. */
    for (guint k = 0; k < face.count; k++) {
      LamVec2 point = hull->points[(gsize)(face.count - 1 - k) * hull->count / face.count];
      face.corners[k] = lam_transform_vector(&back, (LamVec3){point.x, point.y, floor});
    }
    g_array_append_val(faces, face);
  }
  return lam_job_check(job, error) ? g_steal_pointer(&faces) : NULL;
}

double lam_rest_face_meet(const LamRestFace *face, LamRay ray) {
  double approach = -lam_vec3_dot(ray.direction, face->normal);
  double along = lam_vec3_dot(lam_vec3_sub(ray.origin, face->corners[0]), face->normal) / approach;
  if (approach <= 0 || along <= 0)
    return INFINITY;
  LamVec3 point = lam_vec3_add(ray.origin, lam_vec3_scale(ray.direction, along));
  for (guint i = 0; i < face->count; i++) {
    LamVec3 edge = lam_vec3_sub(face->corners[(i + 1) % face->count], face->corners[i]);
    if (lam_vec3_dot(lam_vec3_cross(edge, lam_vec3_sub(point, face->corners[i])), face->normal) < 0)
      return INFINITY;
  }
  return along;
}
