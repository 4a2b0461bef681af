/* The colours that mean something, shared by the 3D views, the lists and the charts. */
#pragma once

#include "machine/lam-move.h"

#include <gdk/gdk.h>

enum { LAM_N_PART_COLOURS = 8, LAM_N_RAMP_COLOURS = 5 };

enum {
  LAM_RGB_PRINTING = 0x3584e4,
  LAM_RGB_TRANSITION = 0xed333b,
  LAM_RGB_CUTTING = 0xe66100,
  LAM_RGB_ARC = 0xe040d0,
  LAM_RGB_SEAM = 0xffffff,
  LAM_RGB_RETRACTION = 0xd11fc4,
  LAM_RGB_STOCK = 0xaab3be,
  LAM_RGB_ERROR = 0xe01b24,
  LAM_RGB_WARNING = 0xe5a50a,
};

/* From 0xRRGGBB. */
GdkRGBA lam_colour(guint rgb, double alpha);

/* Ids count from 1. No part is red, which is kept for faults. */
GdkRGBA lam_part_colour(guint part_id);
GdkRGBA lam_feature_colour(LamFeature feature);
GdkRGBA lam_piece_colour(guint piece, double alpha);
/* For a lit surface in a filament of the colour @rgb. Black and white keep their shading. */
GdkRGBA lam_filament_colour(guint rgb);

/* From least to most. */
GdkRGBA lam_ramp_colour(guint step);
