/* Lines and translucent faces that are cheap to redo at every change: footprints, the head, marks.
 * Solid things hide them, and they hide nothing. */
#pragma once

#include "geometry/lam-hull.h"
#include "viewport/lam-drawable.h"

typedef struct LamSketch LamSketch;

typedef struct {
  GdkRGBA colour;
  float pixels;
  gboolean dashed;
  float period; /* of the dashes, in mm; 0 for the usual */
} LamLineStyle;

LamSketch *lam_sketch_new(void);
void lam_sketch_clear(LamSketch *sketch);

/* Nothing shows outside @area, as seen from above. */
void lam_sketch_clip(LamSketch *sketch, LamBox2 area);

void lam_sketch_line(LamSketch *sketch, LamVec3 from, LamVec3 to, LamLineStyle stroke);
void lam_sketch_triangle(LamSketch *sketch, LamVec3 a, LamVec3 b, LamVec3 c, GdkRGBA colour);

/* Level polygons at the height @z. One that is filled must be convex. */
void lam_sketch_loop(LamSketch *sketch, const LamVec2 *points, guint count, double z,
                     LamLineStyle stroke);
void lam_sketch_fill(LamSketch *sketch, const LamVec2 *points, guint count, double z,
                     GdkRGBA colour);

/* The edges and the faces of an upright prism on a convex polygon. */
void lam_sketch_prism(LamSketch *sketch, const LamVec2 *points, guint count, double bottom,
                      double top, LamLineStyle stroke, GdkRGBA fill);
