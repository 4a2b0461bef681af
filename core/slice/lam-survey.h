/* Measures how narrow a region is, with short rays sent inward from all along its boundary. */
#pragma once

#include "geometry/lam-edge-grid.h"

/* Sides that meet at more than about 40 degrees make a corner and not a narrow place. */
#define LAM_LEAST_SQUARENESS 0.75

/* From this squareness on, two sides count as parallel. */
#define LAM_PARALLEL 0.9

typedef struct {
  LamVec2 at, inward;
  double step; /* the length of boundary that it stands for, in mm */
  double room; /* the diameter of the circle that touches here and the far side; or infinite */
  double squareness;  /* the cosine of the angle between the two sides */
  guint edge, facing; /* indices of its own edge and of the far side's */
} LamSounding;

typedef struct {
  LamPaths *loops;
  LamEdgeGrid *grid;
  GArray *soundings; /* of LamSounding, in the order of the edges; at least one to an edge */
  double least_room;
} LamSurvey;

/* Takes the region @loops. Soundings are at most @step apart, and see as far as @reach. */
LamSurvey *lam_survey_new_take(LamPaths *loops, double step, double reach);
void lam_survey_free(LamSurvey *survey);

/* The end of the run of soundings that lie on the same loop as the one with index @first. */
guint lam_survey_loop_end(const LamSurvey *survey, guint first);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamSurvey, lam_survey_free)
