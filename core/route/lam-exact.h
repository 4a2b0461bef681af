/* The best route through a handful of stops, by Held and Karp's dynamic programme. */
#pragma once

#include "route/lam-graph.h"

/* One way to make a stop. */
typedef struct {
  guint stop;
  guint32 needs;             /* a bit for each stop that must come earlier */
  double from_start, to_end; /* its costs as the first of the route, and as the last */
} LamWay;

/* Whether the programme takes no more than about @work steps. */
gboolean lam_exact_fits(guint n_stops, guint64 n_ways, guint64 work);

/* Fills @chosen with the index of a way for each step. Going from way a to way b costs
 * @between[b * n_ways + a]. FALSE if the needs form a cycle. */
gboolean lam_exact_route(const LamWay *ways, guint n_ways, guint n_stops, const double *between,
                         guint *chosen);

/* The best tour of a @graph without mates, from node 0. FALSE if it would exceed @work. */
gboolean lam_exact_tour(const LamGraph *graph, guint64 work, guint *order);
