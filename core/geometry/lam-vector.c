#include "geometry/lam-vector.h"

LamVec2 lam_direction(double degrees) {
  static const LamVec2 axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  double turned = fmod(degrees, 360);
  if (fmod(turned, 90) == 0)
    return axes[((int)turned / 90 + 4) % 4];
  return (LamVec2){cos(lam_radians(turned)), sin(lam_radians(turned))};
}

LamTransform lam_transform_translation(LamVec3 offset) {
  LamTransform transform = LAM_TRANSFORM_IDENTITY;
  transform.offset = offset;
  return transform;
}

LamTransform lam_transform_scaling(LamVec3 factors) {
  return (LamTransform){.rows = {{factors.x, 0, 0}, {0, factors.y, 0}, {0, 0, factors.z}}};
}

LamTransform lam_transform_rotation(LamVec3 degrees) {
  LamVec2 a = lam_direction(degrees.x), b = lam_direction(degrees.y), c = lam_direction(degrees.z);
  LamTransform about_x = {.rows = {{1, 0, 0}, {0, a.x, -a.y}, {0, a.y, a.x}}};
  LamTransform about_y = {.rows = {{b.x, 0, b.y}, {0, 1, 0}, {-b.y, 0, b.x}}};
  LamTransform about_z = {.rows = {{c.x, -c.y, 0}, {c.y, c.x, 0}, {0, 0, 1}}};
  return lam_transform_then(lam_transform_then(about_x, about_y), about_z);
}

static LamTransform transposed(const LamVec3 r[3]) {
  return (LamTransform){
      .rows = {{r[0].x, r[1].x, r[2].x}, {r[0].y, r[1].y, r[2].y}, {r[0].z, r[1].z, r[2].z}}};
}

LamTransform lam_transform_then(LamTransform first, LamTransform second) {
  LamTransform columns = transposed(first.rows);
  LamTransform product = {.offset = lam_transform_point(&second, first.offset)};
  for (int i = 0; i < 3; i++)
    product.rows[i] = lam_transform_vector(&columns, second.rows[i]);
  return product;
}

double lam_transform_determinant(const LamTransform *transform) {
  return lam_vec3_dot(transform->rows[0], lam_vec3_cross(transform->rows[1], transform->rows[2]));
}

LamTransform lam_transform_inverse(const LamTransform *transform) {
  double scale = 1 / lam_transform_determinant(transform);
  LamVec3 columns[3];
  for (int i = 0; i < 3; i++)
    columns[i] = lam_vec3_scale(
        lam_vec3_cross(transform->rows[(i + 1) % 3], transform->rows[(i + 2) % 3]), scale);
  LamTransform inverse = transposed(columns);
  inverse.offset = lam_vec3_scale(lam_transform_vector(&inverse, transform->offset), -1);
  return inverse;
}
