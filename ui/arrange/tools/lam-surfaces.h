/* The meshes that a tool has worked on, each with its index. Reference counted, for any thread. */
#pragma once

#include "mesh/lam-surface.h"

typedef struct LamSurfaces LamSurfaces;

LamSurfaces *lam_surfaces_new(void);
LamSurfaces *lam_surfaces_ref(LamSurfaces *surfaces);
void lam_surfaces_unref(LamSurfaces *surfaces);

/* It lives as long as @surfaces. The first time is too slow for the main loop. */
const LamSurface *lam_surfaces_get(LamSurfaces *surfaces, const LamMesh *mesh);

/* Starts on that in the background, so that it is ready when the user is. */
void lam_surfaces_prepare(LamSurfaces *surfaces, const LamMesh *mesh);
