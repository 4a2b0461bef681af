/* Where a layer is deep enough inside the part for sparse infill. */
#pragma once

#include "base/lam-job.h"
#include "geometry/lam-paths.h"

/* For each of @outlines, the region that it shares with the @below outlines under it and the
 * @above over it. An owning array of LamPaths. */
GPtrArray *lam_interiors(const GPtrArray *outlines, guint below, guint above, const LamJob *job,
                         GError **error);
