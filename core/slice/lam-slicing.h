/* The work on one part, which the slicer's own files share. */
#pragma once

#include "slice/lam-height-ranges.h"
#include "slice/lam-layer-route.h"
#include "slice/lam-painted-seams.h"
#include "slice/lam-share.h"
#include "slice/lam-support.h"

/* What is found out about a layer before and while it is planned. */
typedef struct {
  GArray *zones;       /* of LamZone, or NULL */
  guint infill_number; /* layers with the same one share their infill */
  gboolean has_ledge, leaves_island_out;
} LamLayerFacts;

/* Every array has a slot for each of the @count layers. */
typedef struct {
  const LamSettings *settings;
  GArray *ranges; /* of LamHeightRange */
  LamLayerStack *stack;
  LamModifiers *modifiers;
  LamPaintedSeams *painted_seams; /* or NULL */
  const LamJob *job;
  guint count;
  guint n_level; /* the layers under the spiral, or all */
  GPtrArray *outlines, *interiors, *loose;
  LamShare share;
  GPtrArray *shares;    /* what it takes of the outlines; NULL for a whole part */
  GPtrArray *solids;    /* where infill may not be sparse; or NULL */
  GPtrArray *lightning; /* or NULL */
  GPtrArray *spiral;    /* the loops of the layers from @n_level on */
  LamSupports *supports;
  LamLayerFacts *facts;
  LamLayerPlan *plans;
  LamLayer *layers;
  double *lost_mm;
  LamCoarseness gyroid;
  gboolean touches_bed; /* the part or a support has lines in the first layer */
  LamSkirt skirt;
  GPtrArray *warnings;
} LamSlicing;

static inline const LamHeightRange *lam_slicing_range(const LamSlicing *slicing, guint number) {
  return lam_height_range_at(slicing->ranges, lam_layer_stack_middle(slicing->stack, number));
}

/* Finds the zones, the interiors and all that infill needs to know of other layers. Fails only when
 * cancelled. */
gboolean lam_slicing_find_insides(LamSlicing *slicing, const LamJob *job, GError **error);

/* Where layer @number may be sparse under @settings, which are not its own. */
LamPaths *lam_slicing_interior_for(const LamSlicing *slicing, guint number,
                                   const LamSettings *settings);

/* Plans the layers from @first to before @end, which share their infill, and gives them their
 * areas. It writes only their slots. */
void lam_slicing_plan(LamSlicing *slicing, guint first, guint end);

/* Adds the warnings, once the @n_printed layers that print something are at the front. @bounds is
 * the part from above. */
void lam_slicing_warn(LamSlicing *slicing, guint n_printed, LamBox2 bounds);
