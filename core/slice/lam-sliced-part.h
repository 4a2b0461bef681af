/* A part as layers of finished moves, in its own coordinates. Immutable and reference counted:
 * copies of a part share one, and moving a part never slices it again. */
#pragma once

#include "base/lam-job.h"
#include "geometry/lam-hull.h"
#include "machine/lam-move.h"

/* How much of a layer is printed at one speed. */
typedef struct {
  double speed, length;
} LamPace;

typedef struct {
  guint number;      /* from 0 on the bed; a layer with nothing to print is left out */
  LamPosition start; /* its z is the layer's top */

  /* Three runs, one after the other; a spiral's body rises from @bottom, and needs no link. The
   * *link* leads from the end of the previous layer's body to @start. The *body* prints, and begins
   * and ends with the filament primed. The *exit* follows the body when the head leaves for another
   * part, and retracts by retract_length. */
  LamMove *moves;
  guint n_link, n_body, n_exit;

  LamPaths *area; /* a region that holds every bead: the part, its supports and its brim */
  gint32 bottom;  /* µm: where the layer under it ends */
  /* What its range of heights asks for in place of the material's own. */
  int celsius; /* or 0 */
  gboolean sets_fan;
  double fan_speed; /* percent */
  /* Only for another slicer's layer: whether it is all support, at a height of its own, and else
   * the seconds that its file gave it until the part's next layer. */
  gboolean only_support;
  double cooled_s;

  /* Filled in by lam_sliced_part_new_take(). */
  LamHull *hull; /* of @area and of everywhere that the nozzle goes */
  double link_s, body_s, exit_s;
  double print_s; /* the share of @body_s that lays material */
  LamPace *paces;
  guint n_paces;
} LamLayer;

/* What it takes to leave the skirt out. All zero without one. */
typedef struct {
  guint n_moves;          /* at the start of the first layer's body */
  LamPaths *area_without; /* the first layer's */
} LamSkirt;

typedef struct LamSlicedPart LamSlicedPart;

/* What a part in several filaments has of one of them. It may begin above the bed. */
typedef struct {
  LamSlicedPart *sliced;
  guint filament; /* from 0 */
} LamBody;

struct LamSlicedPart {
  LamLayer *layers; /* ascending; at least one */
  guint n_layers;
  LamHull *hull;  /* of every layer */
  GStrv warnings; /* whole sentences that do not name the part */
  LamSkirt skirt;
  guint n_spiral;      /* the last layers, if they are a vase's unbroken wall */
  double cooled_for_s; /* the minimum layer time that another slicer has already seen to, or 0 */

  /* What the replay process keeps with a part from another slicer; NULL for any other. */
  gpointer replay;
  GDestroyNotify free_replay;

  /* Of LamBody, or NULL. They are printed in place of @layers, which then only give the shape. */
  GArray *bodies;
  LamSlicedPart
      *whole; /* with those or for a range, the part that the other fields are borrowed from */

  LamPaths *known_outline; /* private to lam_sliced_part_outline() */
};

/* Takes @layers and @warnings, also on failure, which is only cancellation. */
LamSlicedPart *lam_sliced_part_new_take(LamLayer *layers, guint n_layers, GStrv warnings,
                                        const LamMotionLimits *limits, const LamJob *job,
                                        GError **error);
/* One of the shape of @whole, without bodies yet. Its skirt cannot give way. */
LamSlicedPart *lam_sliced_part_new_divided(const LamSlicedPart *whole);

/* The layers of @whole from @first to before @end, of which there is at least one. It borrows them.
 */
LamSlicedPart *lam_sliced_part_new_range(const LamSlicedPart *whole, guint first, guint end);

/* Takes a reference to @body, and its warnings unless the part has them already. */
void lam_sliced_part_add_body(LamSlicedPart *part, const LamSlicedPart *body, guint filament);
LamSlicedPart *lam_sliced_part_ref(const LamSlicedPart *part);
void lam_sliced_part_unref(LamSlicedPart *part);

/* A new reference to the same part without its skirt, for a place where that would cross a
 * neighbour or leave the bed. Fails only when cancelled. */
LamSlicedPart *lam_sliced_part_without_skirt(const LamSlicedPart *part,
                                             const LamMotionLimits *limits, const LamJob *job,
                                             GError **error);

void lam_layers_free(LamLayer *layers, guint count);

/* The top of the last layer, in µm. */
static inline gint32 lam_sliced_part_top(const LamSlicedPart *part) {
  return part->layers[part->n_layers - 1].start.z;
}

/* Where the nozzle is after the exit. */
static inline LamPosition lam_layer_end(const LamLayer *layer) {
  return layer->moves[layer->n_link + layer->n_body + layer->n_exit - 1].to;
}

/* How many layers lie at or below @z µm. */
guint lam_sliced_part_layers_to(const LamSlicedPart *part, gint32 z);

/* The seconds that the body takes when no line is faster than @speed. The true time lies between
 * this and this plus lam_layer_ramp_time(). */
double lam_layer_capped_time(const LamLayer *layer, double speed);

/* The millimetres of filament in the body's sparse infill. */
double lam_layer_infill_length(const LamLayer *layer);

/* What the body's lines lose to acceleration at full speed. */
double lam_layer_ramp_time(const LamLayer *layer);

/* The region that everything extruded covers, seen from above. The part keeps a copy, so only the
 * first call is too slow for the main loop. */
LamPaths *lam_sliced_part_outline(const LamSlicedPart *part);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamSlicedPart, lam_sliced_part_unref)
