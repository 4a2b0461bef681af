/* The frame around artwork, with the handles by which it is sized and turned. */
#pragma once

#include "carve/lam-decal.h"
#include "carve/lam-dots.h"
#include "viewport/lam-sketch.h"

#define LAM_RGB_FRAME 0x9141ac

/* Artwork as one view shows it. */
typedef struct {
  const LamDecal *decal; /* it has a wrap */
  LamPlacement placement;
  gboolean flat;
} LamArtworkFrame;

/* The first four are at the corners. */
enum { LAM_HANDLE_TURN = 4, LAM_N_HANDLES };

/* These two give places in the view's coordinates. A handle shows only from the side to which its
 * normal points. */
LamVec3 lam_artwork_frame_centre(const LamArtworkFrame *frame);
LamContact lam_artwork_frame_handle(const LamArtworkFrame *frame, guint handle);

/* Whether a point of the flat is inside. */
gboolean lam_artwork_frame_holds(const LamArtworkFrame *frame, LamVec2 flat);

void lam_artwork_frame_draw(const LamArtworkFrame *frame, LamSketch *lines, LamDots *dots);
