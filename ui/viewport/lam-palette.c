#include "viewport/lam-palette.h"

GdkRGBA lam_colour(guint rgb, double alpha) {
  return (GdkRGBA){(float)(rgb >> 16) / 255, (float)(rgb >> 8 & 0xff) / 255,
                   (float)(rgb & 0xff) / 255, (float)alpha};
}

GdkRGBA lam_part_colour(guint part_id) {
  static const guint colours[LAM_N_PART_COLOURS] = {0xf5a83c, 0x3fbfb0, 0x9a86ec, 0x8cc95a,
                                                    0x5aa7f0, 0xe58fc6, 0xc4a484, 0x93a7bb};
  return lam_colour(colours[(part_id - 1) % LAM_N_PART_COLOURS], 1);
}

GdkRGBA lam_feature_colour(LamFeature feature) {
  static const guint colours[LAM_N_FEATURES] = {
      [LAM_FEATURE_TRAVEL] = 0x8f98a3,     [LAM_FEATURE_TRANSITION] = LAM_RGB_TRANSITION,
      [LAM_FEATURE_WIPE] = 0x8f98a3,       [LAM_FEATURE_OUTER_WALL] = 0xff9233,
      [LAM_FEATURE_INNER_WALL] = 0xf6d32d, [LAM_FEATURE_OVERHANG_WALL] = 0x3f6fe8,
      [LAM_FEATURE_INFILL] = 0x9e4a3c,     [LAM_FEATURE_SOLID] = 0xa668d6,
      [LAM_FEATURE_TOP] = 0xe8689c,        [LAM_FEATURE_BRIDGE] = 0x7fc4f5,
      [LAM_FEATURE_GAP_FILL] = 0xe8e6e1,   [LAM_FEATURE_IRONING] = 0xff9c80,
      [LAM_FEATURE_BRIM] = 0x2bb5a5,       [LAM_FEATURE_TOWER] = 0xb3a37a,
      [LAM_FEATURE_SUPPORT] = 0x6fd98a,    [LAM_FEATURE_SUPPORT_INTERFACE] = 0x26935c,
      [LAM_FEATURE_OTHER] = 0x9a9996,      [LAM_FEATURE_CUT] = 0x33d1c9,
      [LAM_FEATURE_WELD] = 0xffb469,
  };
  return lam_colour(colours[feature], 1);
}

GdkRGBA lam_piece_colour(guint piece, double alpha) {
  static const guint colours[] = {0xe66100, 0x3584e4, 0x26a269, 0xc061cb,
                                  0xd4a106, 0x12a5b8, 0xd56199, 0x986a44};
  return lam_colour(colours[piece % G_N_ELEMENTS(colours)], alpha);
}

GdkRGBA lam_filament_colour(guint rgb) {
  static const float DARKEST = 0.2F, LIGHTEST = 0.9F;
  GdkRGBA colour = lam_colour(rgb, 1);
  float lift = MAX(DARKEST - MAX(colour.red, MAX(colour.green, colour.blue)), 0) -
               MAX(MIN(colour.red, MIN(colour.green, colour.blue)) - LIGHTEST, 0);
  return (GdkRGBA){colour.red + lift, colour.green + lift, colour.blue + lift, 1};
}

GdkRGBA lam_ramp_colour(guint step) {
  static const guint colours[LAM_N_RAMP_COLOURS] = {0x6a3d9a, 0x3f6fc4, 0x21a79b, 0x7ad151,
                                                    0xfde725};
  return lam_colour(colours[step], 1);
}
