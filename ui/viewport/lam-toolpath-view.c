#include "viewport/lam-toolpath-view.h"

#include "viewport/lam-palette.h"

G_STATIC_ASSERT(LAM_N_FEATURES <= 32 && LAM_MAX_FILAMENTS <= LAM_MAX_PARTS);

LamBeadMeasure lam_colouring_measure(LamColouring colouring) {
  static const LamBeadMeasure measures[LAM_N_COLOURINGS] = {
      [LAM_COLOUR_BY_SPEED] = LAM_BEAD_FEED,    [LAM_COLOUR_BY_FLOW] = LAM_BEAD_FLOW,
      [LAM_COLOUR_BY_FAN] = LAM_BEAD_FAN,       [LAM_COLOUR_BY_WIDTH] = LAM_BEAD_WIDTH,
      [LAM_COLOUR_BY_HEIGHT] = LAM_BEAD_HEIGHT, [LAM_COLOUR_BY_WAIT] = LAM_BEAD_WAIT};
  g_assert(lam_colouring_has_scale(colouring));
  return measures[colouring];
}

GdkRGBA lam_colouring_tint(LamColouring colouring, LamFeature feature) {
  static const GdkRGBA none = {0};
  gboolean supports = feature == LAM_FEATURE_SUPPORT || feature == LAM_FEATURE_SUPPORT_INTERFACE;
  gboolean by_owner = colouring == LAM_COLOUR_BY_PART || colouring == LAM_COLOUR_BY_FILAMENT;
  if (colouring == LAM_COLOUR_BY_FEATURE)
    return lam_feature_colour(feature);
  if (feature == LAM_FEATURE_CUT &&
      (colouring == LAM_COLOUR_BY_MOTION || colouring == LAM_COLOUR_BY_FILAMENT))
    return lam_colour(LAM_RGB_CUTTING, 1);
  if (feature == LAM_FEATURE_TOWER)
    return colouring == LAM_COLOUR_BY_MOTION || colouring == LAM_COLOUR_BY_PART ||
                   colouring == LAM_COLOUR_BY_WAIT
               ? lam_feature_colour(feature)
               : none;
  if (colouring == LAM_COLOUR_BY_MOTION)
    return supports ? lam_feature_colour(LAM_FEATURE_SUPPORT) : lam_colour(LAM_RGB_PRINTING, 1);
  /* Darker than the part's own colour, in which the beads around a cut may be. */
  if (feature == LAM_FEATURE_CUT && colouring == LAM_COLOUR_BY_PART)
    return lam_colour(0x000000, 0.4);
  return supports && by_owner ? lam_colour(LAM_RGB_STOCK, 0.6) : none;
}
