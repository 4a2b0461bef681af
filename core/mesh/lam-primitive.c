#include "mesh/lam-primitive.h"

/* Multiples of four, so that the shapes reach their box. A hole of 10 mm is then round to 6 µm. */
enum { CYLINDER_SIDES = 64, SPHERE_SIDES = 32 };

/* @profile is (radius, z) from the bottom up, and @ring goes round once. */
static LamMesh *revolve(const LamVec2 *profile, guint count, const LamVec2 *ring, guint sides) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(2 * count * sides);
  for (guint i = 0; i + 1 < count; i++) {
    for (guint k = 0; k < sides; k++) {
      LamVec3 quad[4];
      for (guint corner = 0; corner < 4; corner++) {
        LamVec2 level = profile[i + corner / 2],
                out = ring[(k + (corner == 1 || corner == 2)) % sides];
        /* Adding zero makes a minus zero equal to the others. */
        quad[corner] = (LamVec3){level.x * out.x + 0.0, level.x * out.y + 0.0, level.y};
      }
      lam_mesh_builder_add(builder, quad, NULL);
      lam_mesh_builder_add(builder, (LamVec3[]){quad[0], quad[2], quad[3]}, NULL);
    }
  }
  return lam_mesh_builder_finish(builder, NULL);
}

LamMesh *lam_primitive_mesh(LamPrimitive primitive) {
  static const LamVec2 prism[] = {{0, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {0, 0.5}};
  static const LamVec2 square[] = {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
  if (primitive == LAM_PRIMITIVE_BOX)
    return revolve(prism, G_N_ELEMENTS(prism), square, G_N_ELEMENTS(square));
  guint sides = primitive == LAM_PRIMITIVE_CYLINDER ? CYLINDER_SIDES : SPHERE_SIDES;
  LamVec2 circle[CYLINDER_SIDES], arc[SPHERE_SIDES / 2 + 1];
  for (guint i = 0; i < sides; i++)
    circle[i] = lam_direction(360.0 * i / sides);
  if (primitive == LAM_PRIMITIVE_CYLINDER)
    return revolve(prism, G_N_ELEMENTS(prism), circle, sides);
  for (guint i = 0; i < G_N_ELEMENTS(arc); i++)
    arc[i] = lam_vec2_scale(lam_direction(360.0 * i / sides - 90), 0.5);
  return revolve(arc, G_N_ELEMENTS(arc), circle, sides);
}
