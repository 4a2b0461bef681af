/* The faces of a part's convex hull on which it would stay standing. No GTK. */
#pragma once

#include "base/lam-job.h"
#include "geometry/lam-ray.h"
#include "mesh/lam-mesh.h"

enum { LAM_REST_FACE_CORNERS = 64 };

/* A convex polygon, anticlockwise from outside. */
typedef struct {
  LamVec3 normal; /* outward, of the scaled mesh */
  guint count;
  LamVec3 corners[LAM_REST_FACE_CORNERS]; /* on the scaled mesh */
} LamRestFace;

/* For a worker. An array of LamRestFace for @mesh scaled by @scale, largest first. Faces that are
 * specks beside the largest are left out. Fails only when cancelled. */
GArray *lam_rest_faces(const LamMesh *mesh, LamVec3 scale, const LamJob *job, GError **error);

/* How many lengths of its direction @ray goes until it meets @face from outside; infinity if it
 * does not. */
double lam_rest_face_meet(const LamRestFace *face, LamRay ray);
