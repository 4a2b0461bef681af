/* What the moves between parts cost in a layout, quickly enough to ask thousands of times. */
#pragma once

#include "arrange/lam-layout.h"

/* It remembers the last layout, so each thread needs its own. */
typedef struct LamLayoutCost LamLayoutCost;

/* Layer by layer, the cost is the tour through the parts, once for every layer. For the other
 * strategies it is the transitions of a schedule on coarse shapes, and for LAM_STRATEGY_OBJECTS
 * it is infinite unless each part needs only one visit. @groups are as in LamInterleaving. Once
 * @job is cancelled, costs mean nothing.
 */
LamLayoutCost *lam_layout_cost_new(const LamPacking *packing, LamStrategy strategy,
                                   const guint *groups, const LamJob *job);
void lam_layout_cost_free(LamLayoutCost *cost);

/* In seconds. @work receives the effort that it took, in steps of about equal time. */
double lam_layout_cost(LamLayoutCost *cost, const LamSlot *slots, double *work);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamLayoutCost, lam_layout_cost_free)
