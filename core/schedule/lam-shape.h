/* The geometry that the scheduler, the packer and the live feedback share: a part as a stack of
 * convex slabs, and a head as a list of boxes, each held as its reach in fixed directions.
 * Reaches add under a Minkowski sum, which makes "can this piece touch that slab" one short loop.
 * Every approximation here errs toward a hit. */
#pragma once

#include "machine/lam-head.h"
#include "slice/lam-sliced-part.h"

enum { LAM_DIRECTIONS = 32, LAM_FINE_SLABS = 24, LAM_COARSE_SLABS = 4 };

/* A plate with more is crowded, and what compares every two of its parts takes long. */
enum { LAM_FEW_PARTS = 40 };

/* Figures that overlap by less only touch: a mesh's coordinates are no more exact. In mm. */
#define LAM_TOUCH 1e-4

/* The greatest dot product with each direction, anticlockwise from +X, in mm. */
typedef struct {
  double along[LAM_DIRECTIONS];
} LamReach;

extern const LamVec2 lam_directions[LAM_DIRECTIONS];

LamReach lam_reach_of_points(const LamVec2 *points, guint count);
LamReach lam_reach_of_box(LamBox2 box);
LamReach lam_reach_sum(const LamReach *a, const LamReach *b);
LamReach lam_reach_moved(const LamReach *reach, LamVec2 by);

/* Outward by @distance mm on every side. */
LamReach lam_reach_grown(const LamReach *reach, double distance);

/* Grows @reach to hold @other as well. */
void lam_reach_widen(LamReach *reach, const LamReach *other);

/* Of the same figure turned by half a circle. */
LamReach lam_reach_opposite(const LamReach *reach);
LamBox2 lam_reach_bounds(const LamReach *reach);

/* Sets @from and @to to where the line at @y enters and leaves @reach. FALSE if it passes by, or
 * comes no farther in than LAM_TOUCH. */
gboolean lam_reach_span(const LamReach *reach, double y, double *from, double *to);

/* Whether @a meets the figure whose opposite is @b_opposite. */
static inline gboolean lam_reach_meets(const LamReach *a, const LamReach *b_opposite) {
  /* The axes come first, since they part most pairs. */
  for (int first = 0; first < LAM_DIRECTIONS / 4; first++)
    for (int d = first; d < LAM_DIRECTIONS; d += LAM_DIRECTIONS / 4)
      if (a->along[d] + b_opposite->along[d] < 0)
        return FALSE;
  return TRUE;
}

typedef struct {
  guint first, end;          /* layers */
  gint32 floor, bottom, top; /* µm: the layer before the slab, its first and its last */
  LamReach reach, opposite;
  LamReach opposite_upward; /* of this slab and all above it */
} LamSlab;

/* A part turned about its origin, but not yet moved. */
typedef struct {
  const LamSlicedPart *part; /* not owned */
  double degrees;
  LamReach reach;
  guint n_slabs;
  LamSlab slabs[];
} LamShape;

/* The first layer, with its brim, is a slab of its own, and the rest are shared among at most
 * @slabs. Where one count divides another, the coarser shape contains the finer. */
LamShape *lam_shape_new(const LamSlicedPart *part, double degrees, guint slabs);
void lam_shape_free(LamShape *shape);

/* An array that owns shapes, from which copies of a part borrow the same one. */
GPtrArray *lam_shapes_new(void);
const LamShape *lam_shapes_get(GPtrArray *shapes, const LamSlicedPart *part, double degrees,
                               guint slabs);

/* Fewer slabs for more parts, since every pair is compared. */
guint lam_shape_slabs_for(guint n_parts);

/* The first slab that rises above @z µm; n_slabs if none does. */
guint lam_shape_slab_above(const LamShape *shape, gint32 z);

/* The slab that has @layer; n_slabs if the part has no such layer. */
guint lam_shape_slab_of(const LamShape *shape, guint layer);

typedef struct {
  guint index;    /* into the LamHead */
  gint32 lead;    /* µm: how far above the nozzle's tip material may stand under this piece */
  LamReach reach; /* with the margin */
} LamHeadBox;

/* Lowest first. */
typedef struct {
  guint count;
  LamHeadBox boxes[LAM_MAX_HEAD_PIECES];
} LamHeadModel;

void lam_head_model_init(LamHeadModel *model, const LamHead *head, const LamSettings *settings);

/* Where the nozzle may not print its first layer while @part stands finished, on account of
 * @piece. In the coordinates of the bed; empty if the part is lower than the piece. */
LamHull *lam_keep_out(const LamSlicedPart *part, LamPlacement placement, const LamHeadPiece *piece,
                      const LamSettings *settings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamShape, lam_shape_free)
