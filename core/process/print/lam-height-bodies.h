/* A part whose filament changes at heights, as bodies that stand on one another. The scheduler and
 * the changer then treat it like any part in several filaments. */
#pragma once

#include "model/lam-part.h"
#include "slice/lam-sliced-part.h"

/* Slices all of @part, which differs from the divided one only in its filament. */
typedef LamSlicedPart *(*LamSliceFunc)(const LamPart *part, gconstpointer data, GError **error);

/* @sliced is what @slice makes of @part, and @heights is an array of LamFilamentHeight. A volume
 * or a support in another filament than the part's own keeps it. */
LamSlicedPart *lam_divide_by_height(const LamPart *part, const LamSlicedPart *sliced,
                                    const GArray *heights, LamSliceFunc slice, gconstpointer data,
                                    GError **error);
