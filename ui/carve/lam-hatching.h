/* Stripes over some faces of a part. */
#pragma once

#include "mesh/lam-mesh.h"
#include "viewport/lam-drawable.h"

#define LAM_RGB_HATCHING 0x5e5c64

typedef struct LamHatching LamHatching;

/* The corners of the triangles of @mesh that are @marked, for lam_hatching_show(). */
GBytes *lam_hatching_corners(const LamMesh *mesh, const guint8 *marked);

LamHatching *lam_hatching_new(void);

/* References @corners, which may be NULL. */
void lam_hatching_show(LamHatching *hatching, GBytes *corners, LamPlacement placement);
