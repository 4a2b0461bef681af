/* A small picture of a part in a pose, drawn without a display. Safe on a worker. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"

enum { LAM_POSE_PICTURE_PIXELS = 144 };

typedef struct {
  LamVec3 scale;
  LamVec2 tilt;
  guint32 colour; /* 0xRRGGBB */
} LamPoseLook;

/* A square of premultiplied RGBA bytes: the part on a piece of the bed, seen from the front right.
 * NULL if @job is cancelled. */
GBytes *lam_pose_picture(const LamMesh *mesh, LamPoseLook look, const LamJob *job);
