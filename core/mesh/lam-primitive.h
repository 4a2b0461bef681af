/* The simple shapes that can be added to a part. */
#pragma once

#include "mesh/lam-mesh.h"

typedef enum {
  LAM_PRIMITIVE_BOX,
  LAM_PRIMITIVE_CYLINDER, /* along Z */
  LAM_PRIMITIVE_SPHERE,
  LAM_N_PRIMITIVES
} LamPrimitive;

/* It fills the unit cube about the origin along each axis. */
LamMesh *lam_primitive_mesh(LamPrimitive primitive);
