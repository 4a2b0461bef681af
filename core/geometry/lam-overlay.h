/* Booleans of loops in general position (see lam-crossings.h), which is how most of a slicer's
 * lie. Their work grows with the crossings, where Clipper's sweep stops at every point, so
 * lam-region.h tries these first. */
#pragma once

#include "geometry/lam-paths.h"

/* Which places belong to the result, by how often each set of loops winds round them. */
typedef enum {
  LAM_OVERLAY_POSITIVE, /* the first set, anticlockwise */
  LAM_OVERLAY_EITHER,   /* any that is not zero, as in the next two */
  LAM_OVERLAY_BOTH,
  LAM_OVERLAY_FIRST_ONLY,
} LamOverlayRule;

/* The region that @rule picks, where the first @n_first of @loops are one set and the rest the
 * other. NULL if they are not in general position, or if the region would touch itself. */
LamPaths *lam_overlay(const LamPaths *loops, guint n_first, LamOverlayRule rule);
