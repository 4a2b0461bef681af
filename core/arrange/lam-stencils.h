/* The true outlines of the parts on one plate, in each turn that nesting tries. */
#pragma once

#include "arrange/lam-layout.h"
#include "arrange/lam-occupancy.h"

/* An outline in one turn. At row 0 and x 0, the part's origin is at X0 and @origin_y. */
typedef struct {
  double degrees, origin_y;
  LamMask *body, *spaced; /* the latter with the gap between parts around it */
  /* Where it may go; not at all if the last row comes before the first. */
  gint32 first_row, last_row, first_x, last_x;
  LamVec2 centre;    /* of its area, from its origin, in mm */
  double back;       /* likewise */
  LamReach opposite; /* of its hull */
} LamStencil;

enum { LAM_MOST_STENCILS = 28 };

/* Parts that may stand in for one another. */
typedef struct {
  GArray *pieces; /* of guint: ascending indices into the packing */
  const LamPiece *sample;
  LamStencil stencils[LAM_MOST_STENCILS]; /* none if the parts are pinned */
  guint n_stencils;
  LamPaths *spaced;   /* the outline with the gap around it, not turned */
  gboolean is_convex; /* nearly so, and without holes */
  gboolean is_box;
} LamCopies;

typedef struct {
  const LamPacking *packing;
  double front, pitch; /* of the rows, in mm */
  gint32 n_rows;
  LamCopies *copies; /* the largest first */
  guint n_copies;
  guint *copies_of; /* for each piece */
} LamStencils;

/* NULL if cancelled. */
LamStencils *lam_stencils_new(const LamPacking *packing, const LamJob *job);
void lam_stencils_free(LamStencils *stencils);

/* One that stands at @placement when at row 0 and x 0, and has no body. */
LamStencil lam_stencil_at(const LamStencils *stencils, const LamCopies *copies,
                          LamPlacement placement);

void lam_stencil_clear(LamStencil *stencil);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamStencils, lam_stencils_free)
