/* Sections to weld, sized for a 3 mm bead. */
#pragma once

#include "mesh/lam-mesh.h"

LamPaths *section_blade(void);
LamPaths *section_comb(void);
LamPaths *section_nested_holes(void);
LamPaths *section_spiral(void);

/* Two squares of 20 mm, joined by a neck of this width. */
LamPaths *section_dumbbell(double neck);

/* A star-shaped polygon with up to five holes, which may break through its outline. */
LamPaths *section_random(guint32 seed);

/* Boxes on a lattice, whose edges line up and whose corners touch. */
LamPaths *section_blocks(guint32 seed);

/* A line that crosses itself: slivers, spikes, and islands that meet in a point. */
LamPaths *section_scribble(guint32 seed);

void section_add_circle(LamPaths *paths, LamVec2 centre, double radius, gboolean hole);

/* The walls of the prism over @section, which is all that cutting it needs. */
LamMesh *section_extrude(const LamPaths *section, double height);
