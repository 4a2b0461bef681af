/* A mesh into layers of moves. */
#pragma once

#include "mesh/lam-mesh.h"
#include "slice/lam-sliced-part.h"

/* @pose must leave the mesh standing on Z0, within 10 m of the origin. Errors do not name the
 * part. The result depends only on settings of LAM_STAGE_SLICE. */
LamSlicedPart *lam_slice(const LamMesh *mesh, const LamTransform *pose, const LamSettings *settings,
                         const LamJob *job, GError **error);

/* The same for a part that will be turned by @degrees about Z, which only a rear seam depends on.
 */
LamSlicedPart *lam_slice_for_turn(const LamMesh *mesh, const LamTransform *pose, double degrees,
                                  const LamSettings *settings, const LamJob *job, GError **error);
