/* Improves a tour by Lin-Kernighan chains and Or-opt moves, and escapes local optima by kicks. */
#pragma once

#include "route/lam-graph.h"
#include "route/lam-ordering.h"

#define LAM_SEARCH_MAX_DEPTH 30
#define LAM_SEARCH_WORK_BETWEEN_LOOKS 50000

/* Shown the best tour so far, once in every LAM_SEARCH_WORK_BETWEEN_LOOKS. FALSE ends the search.
 */
typedef gboolean (*LamSearchWatch)(const guint *order, gpointer data);

typedef struct {
  guint depth;   /* the most edges that one chain adds; 1 is 2-opt, and Or-opt needs 2 */
  guint64 kicks; /* how many to try */
  guint64 work;  /* a cap on the whole, counted roughly in costs looked up */
  guint64 seed;

  /* Or NULL. The tour must then obey it already, and its first and last nodes must be mates. */
  const LamOrdering *ordering;

  LamSearchWatch watch; /* or NULL */
  gpointer watch_data;
} LamSearchPlan;

/* Never makes @order worse, and never parts two mates. Returns what it saved. */
double lam_search(const LamGraph *graph, const LamNeighbours *neighbours, const LamSearchPlan *plan,
                  guint *order);
