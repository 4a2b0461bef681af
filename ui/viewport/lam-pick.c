#include "viewport/lam-pick.h"

static LamVec3 ray_at(LamRay ray, double along) {
  return lam_vec3_add(ray.origin, lam_vec3_scale(ray.direction, along));
}

static gboolean passes_near(LamRay ray, LamBox3 box) {
  LamVec3 aside =
      lam_vec3_cross(lam_vec3_sub(lam_box3_centre(box), ray.origin), lam_vec3_unit(ray.direction));
  return lam_vec3_length(aside) <= lam_vec3_length(lam_box3_size(box)) / 2;
}

/* In lengths of the ray's direction; infinity for a miss. After Möller and Trumbore. */
static double meet_triangle(LamRay ray, const LamMesh *mesh, const LamTriangle *triangle) {
  LamVec3 a = mesh->vertices[triangle->v[0]];
  LamVec3 ab = lam_vec3_sub(mesh->vertices[triangle->v[1]], a);
  LamVec3 ac = lam_vec3_sub(mesh->vertices[triangle->v[2]], a);
  LamVec3 p = lam_vec3_cross(ray.direction, ac), offset = lam_vec3_sub(ray.origin, a);
  double determinant = lam_vec3_dot(ab, p), u = lam_vec3_dot(offset, p) / determinant;
  if (!(u >= 0 && u <= 1))
    return INFINITY;
  LamVec3 q = lam_vec3_cross(offset, ab);
  double v = lam_vec3_dot(ray.direction, q) / determinant,
         along = lam_vec3_dot(ac, q) / determinant;
  return v >= 0 && u + v <= 1 && along > 0 ? along : INFINITY;
}

gboolean lam_pick(const LamProject *project, guint plate, LamRay ray, LamPick *pick) {
  double nearest = INFINITY;
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    LamTransform to_bed = lam_part_transform(part), to_file = lam_transform_inverse(&to_bed);
    LamRay own = {lam_transform_point(&to_file, ray.origin),
                  lam_transform_vector(&to_file, ray.direction)};
    if (part->plate != plate || !passes_near(own, part->mesh->bounds))
      continue;
    for (guint k = 0; k < part->mesh->n_triangles; k++) {
      double along = meet_triangle(own, part->mesh, &part->mesh->triangles[k]);
      if (along < nearest) {
        nearest = along;
        *pick = (LamPick){part->id, k, ray_at(ray, along), ray_at(own, along)};
      }
    }
  }
  return nearest < INFINITY;
}
