/* A mesh cut by a plane. */
#pragma once

#include "mesh/lam-mesh.h"

typedef struct {
  LamVec3 point, normal; /* the normal is a unit vector */
} LamPlane;

static inline double lam_plane_height(LamPlane plane, LamVec3 point) {
  return lam_vec3_dot(lam_vec3_sub(point, plane.point), plane.normal);
}

/* What lies on the side that the normal points to; NULL if nothing does. A face in the plane goes
 * with neither side. */
LamMesh *lam_mesh_clip(const LamMesh *mesh, LamPlane plane);

/* The same with a face in the cut, so that a closed mesh stays closed. A cut through an open
 * surface stays open. */
LamMesh *lam_mesh_clip_solid(const LamMesh *mesh, LamPlane plane);
