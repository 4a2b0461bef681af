/* Meshes for tests, closed and facing outward. Sizes are in mm. */
#pragma once

#include "mesh/lam-mesh.h"

LamMesh *lam_test_box(LamVec3 min, LamVec3 max);

/* The profile's (radius, z) points, from the bottom up, turned about the Z axis. It is closed from
 * its last point to its first, so a radius of 0 at both ends gives a solid and any other a ring. */
LamMesh *lam_test_lathe(const LamVec2 *profile, guint count, guint sides);

/* Each stands on Z0 around the Z axis. */
LamMesh *lam_test_cylinder(double radius, double height, guint sides);
LamMesh *lam_test_tube(double inner, double outer, double height, guint sides);
LamMesh *lam_test_sphere(double radius, guint sides);

/* Each takes its arguments. */
LamMesh *lam_test_join(LamMesh *a, LamMesh *b);
LamMesh *lam_test_moved(LamMesh *mesh, LamTransform transform);
