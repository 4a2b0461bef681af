#include "lam-test-mesh.h"

static void add_quad(LamMeshBuilder *builder, LamVec3 a, LamVec3 b, LamVec3 c, LamVec3 d) {
  g_assert_true(lam_mesh_builder_add(builder, (LamVec3[]){a, b, c}, NULL));
  g_assert_true(lam_mesh_builder_add(builder, (LamVec3[]){a, c, d}, NULL));
}

LamMesh *lam_test_box(LamVec3 min, LamVec3 max) {
  static const int faces[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                  {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
  LamVec3 v[8];
  for (int i = 0; i < 8; i++)
    v[i] = (LamVec3){i & 1 ? max.x : min.x, i & 2 ? max.y : min.y, i & 4 ? max.z : min.z};
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(12);
  for (int i = 0; i < 6; i++)
    add_quad(builder, v[faces[i][0]], v[faces[i][1]], v[faces[i][2]], v[faces[i][3]]);
  return lam_mesh_builder_finish(builder, NULL);
}

static LamVec3 turned(LamVec2 point, guint side, guint sides) {
  LamVec2 direction = lam_direction(360.0 * (side % sides) / sides);
  return (LamVec3){point.x * direction.x, point.x * direction.y, point.y};
}

LamMesh *lam_test_lathe(const LamVec2 *profile, guint count, guint sides) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(2 * count * sides);
  for (guint i = 0; i < count; i++) {
    LamVec2 a = profile[i], b = profile[(i + 1) % count];
    for (guint k = 0; k < sides; k++)
      add_quad(builder, turned(a, k, sides), turned(a, k + 1, sides), turned(b, k + 1, sides),
               turned(b, k, sides));
  }
  return lam_mesh_builder_finish(builder, NULL);
}

LamMesh *lam_test_tube(double inner, double outer, double height, guint sides) {
  const LamVec2 profile[] = {{inner, 0}, {outer, 0}, {outer, height}, {inner, height}};
  return lam_test_lathe(profile, 4, sides);
}

LamMesh *lam_test_cylinder(double radius, double height, guint sides) {
  return lam_test_tube(0, radius, height, sides);
}

LamMesh *lam_test_sphere(double radius, guint sides) {
  guint rings = sides / 2;
  g_autofree LamVec2 *profile = g_new(LamVec2, rings + 1);
  for (guint i = 0; i <= rings; i++) {
    LamVec2 direction = lam_direction(180.0 * i / rings - 90);
    profile[i] = (LamVec2){radius * direction.x, radius * (1 + direction.y)};
  }
  return lam_test_lathe(profile, rings + 1, sides);
}

LamMesh *lam_test_join(LamMesh *a, LamMesh *b) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(a->n_triangles + b->n_triangles);
  LamMesh *meshes[] = {a, b};
  for (int m = 0; m < 2; m++) {
    g_autoptr(LamMesh) mesh = meshes[m];
    for (guint i = 0; i < mesh->n_triangles; i++) {
      const guint32 *v = mesh->triangles[i].v;
      const LamVec3 corners[] = {mesh->vertices[v[0]], mesh->vertices[v[1]], mesh->vertices[v[2]]};
      g_assert_true(lam_mesh_builder_add(builder, corners, NULL));
    }
  }
  return lam_mesh_builder_finish(builder, NULL);
}

LamMesh *lam_test_moved(LamMesh *mesh, LamTransform transform) {
  g_autoptr(LamMesh) original = mesh;
  return lam_mesh_transformed(original, &transform);
}
