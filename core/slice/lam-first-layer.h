/* What only the layer on the bed has: a drawn-in outline, a brim and a skirt. */
#pragma once

#include "base/lam-job.h"
#include "slice/lam-stroke.h"

/* @outline drawn in by elephant_foot, except where that would lose a thin feature. */
LamPaths *lam_first_layer_outline(const LamPaths *outline, const LamLayerStyle *style);

/* Adds @count rings around the outside of @footprint, the first of them @gap mm from it. They are
 * added from the outside in, with LamRouteRule in @rules that keep that order. Returns the region
 * that holds their beads. */
LamPaths *lam_first_layer_add_rings(GPtrArray *strokes, GArray *rules, const LamPaths *footprint,
                                    double gap, guint count, const LamLayerStyle *style,
                                    const LamJob *job);
