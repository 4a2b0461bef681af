/* Turns lines and travels on one layer into moves: extrusion, speed, retraction and lift. */
#pragma once

#include "slice/lam-island.h"

typedef struct {
  const LamLayerStyle *style;
  GArray *moves; /* of LamMove */
  LamPosition at;
} LamPen;

void lam_pen_init(LamPen *pen, const LamLayerStyle *style, LamPosition at);
void lam_pen_clear(LamPen *pen);

/* Prints from where the pen is through @path, from its point @entry on: once around a closed
 * path, or to the other end of an open one. */
void lam_pen_print(LamPen *pen, LamPath path, guint entry, gboolean closed, LamFeature feature);

/* Goes to @to at the layer's height. A travel that @leaves the island retracts however short it
 * is. */
void lam_pen_travel(LamPen *pen, LamVec2 to, gboolean leaves);

void lam_pen_retract(LamPen *pen);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamPen, lam_pen_clear)
