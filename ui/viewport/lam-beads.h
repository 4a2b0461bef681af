/* A program sorted for drawing, with what a legend and a timeline need to know of it. Immutable
 * and reference counted. */
#pragma once

#include "base/lam-limits.h"
#include "process/lam-plan.h"
#include "program/lam-swaps.h"
#include "viewport/lam-layer-runs.h"

typedef struct {
  float from[3], to[3];
  guint32 move;                /* the last of those that it stands for */
  guint16 width, height, feed; /* as in LamMove */
  guint16 flow;                /* in hundredths of a mm³/s */
  guint8 fan;                  /* 0 to 255 */
  guint8 wait;                 /* see lam_wait_seconds(); 0 if no layer is below */
  guint8 feature;
  guint8 colours; /* the part's id modulo 8, plus 8 times the filament */
} LamDrawnBead;

/* The figures of a LamDrawnBead that it can be coloured by, in the order that bead.glsl has them.
 */
typedef enum {
  LAM_BEAD_WIDTH,
  LAM_BEAD_HEIGHT,
  LAM_BEAD_FEED,
  LAM_BEAD_FLOW,
  LAM_BEAD_FAN,
  LAM_BEAD_WAIT,
  LAM_N_BEAD_MEASURES
} LamBeadMeasure;

typedef struct {
  guint least, most;
} LamBeadRange;

/* Waits are kept as logarithms, since they reach from seconds to hours. */
double lam_wait_seconds(double wait);

typedef enum {
  LAM_BEADS_SURFACE, /* what shows on a finished part */
  LAM_BEADS_INSIDE,
  LAM_BEADS_DRAFT, /* the surface again, with short moves and in a large job layers joined */
  LAM_BEADS_CUT,   /* brought up to the surface, under which the tool's tip runs */
  LAM_BEADS_TRAVEL,
  LAM_BEADS_TRANSITION,
  LAM_BEADS_TRANSITION_SAMPLE, /* few enough of those to be drawn in full */
  LAM_BEADS_SEAM,              /* these two have no length */
  LAM_BEADS_RETRACTION,
  LAM_N_BEAD_SETS
} LamBeadSet;

/* A stretch of work on one part, in one filament. */
typedef struct {
  guint part, filament;
  double from_s, to_s;
} LamPartSpan;

typedef struct {
  LamProgram *program;
  GArray *part_ids; /* of guint, for the program's parts; obstacles after them have none */
  GArray *sets[LAM_N_BEAD_SETS]; /* of LamDrawnBead, in the order of the job */
  LamLayerRuns *layers;
  GArray *spans; /* of LamPartSpan */
  GArray *swaps; /* of LamSwap */
  double feature_s[LAM_N_FEATURES], feature_g[LAM_N_FEATURES];
  double filament_s[LAM_MAX_FILAMENTS];     /* of printing, the tower aside */
  LamBeadRange ranges[LAM_N_BEAD_MEASURES]; /* of the work on the parts */
} LamBeads;

/* Too slow for the main loop. @part_ids has one for each part of @program. */
LamBeads *lam_beads_new(const LamProgram *program, const guint *part_ids);

/* The same for all of a plate that has a program. A second machine's follows the first's. */
LamBeads *lam_beads_new_for_plate(const LamPlate *plate);
LamBeads *lam_beads_ref(const LamBeads *beads);
void lam_beads_unref(LamBeads *beads);

/* How many beads of @set belong to the moves before @move. */
guint lam_beads_count_before(const LamBeads *beads, LamBeadSet set, guint move);
/* NULL unless @move lays something. */
const LamDrawnBead *lam_beads_find(const LamBeads *beads, guint move);

/* From the tool's tip at the end of @move to the surface that it cuts; zero for any other move. */
LamVec3 lam_beads_to_surface(const LamBeads *beads, guint move);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamBeads, lam_beads_unref)
