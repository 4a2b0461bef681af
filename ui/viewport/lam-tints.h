/* Meshes that colour what is drawn before them, and hide nothing: paint on a part, a translucent
 * volume, one side of a plane. They have no normals, so a new one shows in the next frame. */
#pragma once

#include "mesh/lam-clip.h"
#include "viewport/lam-drawable.h"

typedef struct LamTints LamTints;

typedef struct {
  const LamMesh *mesh;
  LamTransform transform;
  GdkRGBA colour;
  GdkRGBA dots;       /* strewn over it, unless transparent */
  float hidden_alpha; /* where something solid stands before it */
  LamPlane above;     /* on the bed: only what lies above it shows, unless its normal is zero */
} LamTint;

LamTints *lam_tints_new(void);
void lam_tints_clear(LamTints *tints);

/* References the mesh. */
void lam_tints_add(LamTints *tints, LamTint tint);

/* Takes @inner, and draws it over everything. */
LamDrawable *lam_in_front_new(gpointer inner);
