/* A mesh into layers of moves. */
#pragma once

#include "mesh/lam-mesh.h"
#include "mesh/lam-paint.h"
#include "slice/lam-layer-stack.h"
#include "slice/lam-modifiers.h"
#include "slice/lam-share.h"
#include "slice/lam-sliced-part.h"

/* @pose must leave the mesh on Z0 or sunk below it, within 10 m of the origin. Errors do not name
 * the part. The result depends only on settings of LAM_STAGE_SLICE. */
LamSlicedPart *lam_slice(const LamMesh *mesh, const LamTransform *pose, const LamSettings *settings,
                         const LamJob *job, GError **error);

typedef struct {
  const LamMesh *mesh;
  LamTransform pose;
  double degrees;       /* its turn about Z on the bed, which only a rear seam depends on */
  const LamMesh *solid; /* in the part's coordinates: where infill must be solid; may be NULL */
  const LamLayerStack *stack; /* NULL for the layers that the settings give */
  const GArray *volumes;      /* of LamModifierVolume; may be NULL */
  const LamPaint *paint;      /* may be NULL */
  /* A share has walls of its own, and the whole part's skins. It may come out without layers. */
  LamShare share;
} LamSliceInput;

/* The same, with all that can be said of a part. */
LamSlicedPart *lam_slice_input(const LamSliceInput *input, const LamSettings *settings,
                               const LamJob *job, GError **error);
