/* A program divided by layer and by part. In bands, one layer comes in many runs. */
#pragma once

#include "program/lam-program.h"

/* Consecutive moves of one layer of one part, with the travel that follows them. */
typedef struct {
  guint first, end;
  guint part;       /* or LAM_NO_PART */
  gint32 z;         /* µm: the layer's */
  gint32 low, high; /* µm: of its work; without any, @low is above @high */
  float wait_s;     /* since the part's layer below was begun; 0 if there is none */
} LamLayerRun;

typedef struct {
  GArray *heights;         /* of gint32: the layers of all parts in µm, ascending; at least one */
  GPtrArray *part_heights; /* such an array for each part, which may be empty */
  /* Of LamLayerRun, which hold every move in order. The start counts for the lowest layer, and
   * carving for the highest. */
  GArray *runs;
} LamLayerRuns;

LamLayerRuns *lam_layer_runs_new(const LamProgram *program, guint n_parts);
void lam_layer_runs_free(LamLayerRuns *layers);

const LamLayerRun *lam_layer_run_of(const LamLayerRuns *layers, guint move);

/* How many of the ascending @heights are at or below @z. */
guint lam_heights_count_to(const GArray *heights, gint32 z);

/* The number, from 1, of the layer that @part has reached at @z; 0 if it ends below. */
guint lam_layer_number(const LamLayerRuns *layers, guint part, gint32 z);

/* The moves of the layer at @z count as steps from 0, across its runs. */
guint lam_layer_count_steps(const LamLayerRuns *layers, gint32 z);
guint lam_layer_move_at_step(const LamLayerRuns *layers, gint32 z, guint step);
guint lam_layer_step_of(const LamLayerRuns *layers, guint move);
