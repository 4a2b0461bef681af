/* Draws decals, on their parts or laid flat. */
#pragma once

#include "carve/lam-decal.h"
#include "viewport/lam-drawable.h"

/* The change of length at which the distortion map's scale ends. */
#define LAM_FULL_DISTORTION 0.2

enum { LAM_N_DISTORTION_COLOURS = 4 };

/* Evenly spaced over the square root of the distortion, which sets small changes apart. */
GdkRGBA lam_distortion_colour(guint step);

typedef struct LamDecals LamDecals;

typedef struct {
  LamPlacement placement;
  GdkRGBA colour;    /* of the part */
  gboolean flat;     /* at Z0, in place of on the part */
  gboolean analysed; /* with the distortion map and the triangles' edges */
  gboolean faint;    /* under something that matters more */
} LamDecalStyle;

LamDecals *lam_decals_new(void);
void lam_decals_clear(LamDecals *decals);

/* References @decal, which must have a wrap. One that is added again is not uploaded again. */
void lam_decals_add(LamDecals *decals, const LamDecal *decal, LamDecalStyle style);

/* Sets the uniform "placement" that the carving shaders share. */
void lam_gl_set_placement(GLuint program, LamPlacement placement);
