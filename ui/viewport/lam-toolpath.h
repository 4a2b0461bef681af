/* Draws a program's moves. The beads are uploaded once; the view changes only uniforms and counts.
 */
#pragma once

#include "viewport/lam-drawable.h"
#include "viewport/lam-toolpath-view.h"

typedef struct LamToolpath LamToolpath;

LamToolpath *lam_toolpath_new(void);

/* References @beads, which may be NULL. */
void lam_toolpath_set_beads(LamToolpath *toolpath, const LamBeads *beads);
void lam_toolpath_set_view(LamToolpath *toolpath, LamToolpathView view);
