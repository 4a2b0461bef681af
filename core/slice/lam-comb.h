/* Finds travels that stay over a layer's own material, where ooze does not show. */
#pragma once

#include "geometry/lam-paths.h"

typedef struct LamComb LamComb;

/* @area is where travel is hidden, and is borrowed. @exposed holds the surfaces in it that a
 * travel would mark. @width is a line's, in mm. For one thread at a time. */
LamComb *lam_comb_new(const LamPaths *area, const LamPaths *exposed, double width);
void lam_comb_free(LamComb *comb);

/* Sets @way, an array of LamVec2, to the points after @from on a way to @to that stays inside.
 * FALSE, with the straight way, if there is none without a long detour. */
gboolean lam_comb_find(LamComb *comb, LamVec2 from, LamVec2 to, GArray *way);

/* Whether the straight move passes over an exposed surface. */
gboolean lam_comb_marks(const LamComb *comb, LamVec2 from, LamVec2 to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamComb, lam_comb_free)
