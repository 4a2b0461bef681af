/* Adds volumes to a part, places them and takes them away. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-primitive.h"
#include "model/lam-part.h"

/* A volume's own box on the bed, in the figures that a user is shown. */
typedef struct {
  LamVec3 centre, size;
  LamVec3 degrees; /* about X, then Y, then Z */
} LamVolumePlace;

LamVolumePlace lam_volume_get_place(const LamVolume *volume, const LamPart *part);

/* Each gives a new volume for @part. No size may be zero. */
LamVolume *lam_volume_new_primitive(LamVolumeKind kind, LamPrimitive primitive, const LamPart *part,
                                    LamVolumePlace place);
LamVolume *lam_volume_with_place(const LamVolume *volume, const LamPart *part,
                                 LamVolumePlace place);

/* Replaces the volume at @index by @volume, or with NULL removes it. An @index past the last adds
 * one. Neither may be a solid. A negative volume changes the part's mesh, which takes a while and
 * may fail; the part is then as it was. */
gboolean lam_part_put_volume(LamPart *part, guint index, const LamVolume *volume, const LamJob *job,
                             GError **error);
