/* Cuts a part in two. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-clip.h"
#include "model/lam-part.h"

/* What of @part lies on the side of @plane that its normal points to, with the volumes, paint,
 * artwork and settings that go with it. The plane is on the bed. The piece has the part's id and
 * name, and stays where it was but drops onto the bed, with @lies_on_cut on its new face. Fails if
 * nothing of the part lies on that side. */
LamPart *lam_part_cut(const LamPart *part, LamPlane plane, gboolean lies_on_cut, const LamJob *job,
                      GError **error);
