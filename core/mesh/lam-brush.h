/* Puts paint on a surface, and takes it off. */
#pragma once

#include "mesh/lam-paint.h"
#include "mesh/lam-surface.h"

/* One touch of a ball, or with @fills one click of a bucket. Points are in the coordinates of the
 * mesh, and all else is as it stands on the bed. */
typedef struct {
  LamPaintKind kind; /* it replaces its opposite */
  gboolean erases;   /* both of the pair */
  LamVec3 from, to;
  double radius;
  LamVec3 view; /* the way that the painter looks: what faces away from that is spared */

  /* It covers the whole overhang at @to, as @overhang_degrees from upright has it. Where there is
   * none, or for a seam, it covers the face up to its edges. */
  gboolean fills;
  double overhang_degrees;
} LamBrushTouch;

/* @paint after @count @touches, on @surface as @to_bed places it. */
LamPaint lam_paint_brushed(const LamPaint *paint, const LamSurface *surface,
                           const LamTransform *to_bed, const LamBrushTouch *touches, guint count);
