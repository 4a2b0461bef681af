/* Fits more parts on a full plate by their true outlines: into one another's bays and holes, and at
 * every 15 degrees. Keep-outs are still kept by the whole hull, as the tower and the checks of a
 * layout expect. */
#pragma once

#include "arrange/lam-layout.h"

/* @placed and @placements come in with a layout. If a nest holds more, it takes that layout's place
 * and the result is TRUE. Of copies, the earlier ones are placed. */
gboolean lam_nest(const LamPacking *packing, gboolean *placed, LamPlacement *placements,
                  const LamJob *job);
