/* Improves layouts with the genetic algorithm of Tseng (2017), section 3.5: roulette selection,
 * three crossovers and mutation. Parts also turn and swap, every child is repaired before it is
 * judged, and each generation spends some steps on climbing from its best. */
#pragma once

#include "arrange/lam-layout.h"

typedef void (*LamGenerationFunc)(const LamSlot *best, guint generation, double cost_s,
                                  gpointer data);

typedef struct {
  LamStrategy strategy;
  double work;             /* the budget, in the steps of lam_layout_cost() */
  LamGenerationFunc watch; /* may be NULL */
  gpointer watch_data;
  const guint *groups; /* of parts that share their layers; may be NULL */
} LamSearch;

/* @layouts is an owning array of LamSlot arrays. It comes in with the seeds, none overlapping, and
 * goes out with the last generation, best first. That is empty if no seed suits the strategy. */
void lam_genetic_search(const LamPacking *packing, const LamSearch *search, GPtrArray *layouts,
                        const LamJob *job);
