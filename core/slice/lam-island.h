/* The lines of one connected piece of a layer, before they are put in order. */
#pragma once

#include "geometry/lam-paths.h"
#include "machine/lam-move.h"

typedef struct {
  const LamSettings *settings;
  guint number;
  gint32 z;             /* µm */
  double height, width; /* of a bead, in mm */
} LamLayerStyle;

/* Lines of one kind, to be printed in any order. */
typedef struct {
  LamPaths *paths;
  LamFeature feature;
  gboolean closed;
} LamBatch;

typedef struct {
  GArray *batches; /* of LamBatch, in printing order; none is empty */
} LamIsland;

/* Walls from the inside out, then skins and infill. @interior is where infill may be sparse, and
 * @above, which may be NULL, is the next layer's outline. */
LamIsland *lam_island_new(const LamPaths *area, const LamPaths *interior, const LamPaths *above,
                          const LamLayerStyle *style);
void lam_island_free(LamIsland *island);
