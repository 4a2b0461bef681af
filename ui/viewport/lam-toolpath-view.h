/* Which moves of a program show, and in which colours. A plain value. */
#pragma once

#include "viewport/lam-beads.h"

#include <gdk/gdk.h>

typedef enum {
  LAM_COLOUR_BY_MOTION,
  LAM_COLOUR_BY_FEATURE,
  LAM_COLOUR_BY_PART,
  LAM_COLOUR_BY_FILAMENT,
  /* From here on, along a scale. */
  LAM_COLOUR_BY_SPEED,
  LAM_COLOUR_BY_FLOW,
  LAM_COLOUR_BY_FAN,
  LAM_COLOUR_BY_WIDTH,
  LAM_COLOUR_BY_HEIGHT,
  LAM_COLOUR_BY_WAIT,
  LAM_N_COLOURINGS
} LamColouring;

/* What is drawn only when it is asked for. */
typedef enum {
  LAM_SHOW_TRAVELS = 1 << 0,
  LAM_SHOW_SEAMS = 1 << 1,
  LAM_SHOW_RETRACTIONS = 1 << 2,
  LAM_SHOW_ARC_STARTS = 1 << 3, /* these two by a welding job's overlay */
  LAM_SHOW_OVER_AIR = 1 << 4,
} LamToolpathExtras;

typedef struct {
  LamColouring colouring;
  double lowest, highest; /* mm: only moves that end between these heights show */
  double seconds;         /* into the job */
  /* With @steps, the layer of the move @step shows only as far as that move, and those below it are
   * grey. */
  gboolean steps;
  guint step;

  guint32 extras;          /* LamToolpathExtras */
  guint32 hidden_features; /* a bit for each LamFeature */
  /* A *key* is what the colouring goes by: a part's index, a filament, or a stop of the scale. */
  guint8 hidden_keys[LAM_MAX_PARTS];
  guint32 shades[LAM_MAX_FILAMENTS]; /* of the filaments */
} LamToolpathView;

static inline gboolean lam_colouring_has_scale(LamColouring colouring) {
  return colouring >= LAM_COLOUR_BY_SPEED;
}

/* Of a colouring that has a scale. */
LamBeadMeasure lam_colouring_measure(LamColouring colouring);

/* The colour that @feature has of its own. Its alpha is its share: the rest is that of the key. */
GdkRGBA lam_colouring_tint(LamColouring colouring, LamFeature feature);

static inline gboolean lam_view_hides(const LamToolpathView *view, LamFeature feature) {
  return (view->hidden_features >> feature & 1) != 0;
}
