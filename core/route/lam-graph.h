/* What the searches work on: nodes, and the cost between any two. Every problem becomes a closed
 * tour here. A stroke is two nodes tied together, and so are the two ends of an open route. */
#pragma once

#include "base/lam-job.h"
#include "route/lam-dice.h"
#include "route/lam-route-cost.h"

#define LAM_NO_NODE G_MAXUINT

/* How a cost is found. All but the first are TSPLIB's rules. */
typedef enum {
  LAM_GAUGE_EXACT,   /* by LamRouteCost */
  LAM_GAUGE_ROUNDED, /* the metric's length, to the nearest whole number */
  LAM_GAUGE_CEILING, /* the same, rounded up */
  LAM_GAUGE_ATT,     /* pseudo-Euclidean */
  LAM_GAUGE_GEO,     /* kilometres between latitudes and longitudes written as DDD.MM */
  LAM_GAUGE_TABLE,   /* from @weights */
} LamGauge;

/* Borrows its arrays. */
typedef struct {
  guint count;
  guint placed; /* the nodes from this one on are free ends, which cost nothing to reach */
  const LamVec2 *points;
  const guint *groups; /* or NULL */
  const guint *mates;  /* for each node, the one tied to it or LAM_NO_NODE; or NULL */
  LamRouteCost cost;
  LamGauge gauge;
  const double *weights; /* @placed rows of @placed */
} LamGraph;

double lam_graph_special_cost(const LamGraph *graph, guint a, guint b);

static inline double lam_graph_cost(const LamGraph *graph, guint a, guint b) {
  if (a >= graph->placed || b >= graph->placed)
    return 0;
  if (graph->gauge == LAM_GAUGE_EXACT)
    return lam_route_cost(&graph->cost, graph->points[a], graph->points[b],
                          graph->groups && graph->groups[a] != graph->groups[b]);
  if (graph->gauge != LAM_GAUGE_ROUNDED)
    return lam_graph_special_cost(graph, a, b);
  LamVec2 move = lam_vec2_sub(graph->points[a], graph->points[b]);
  return (double)(gint64)(lam_metric_length(graph->cost.metric, move) + 0.5);
}

static inline guint lam_graph_mate(const LamGraph *graph, guint node) {
  return graph->mates ? graph->mates[node] : LAM_NO_NODE;
}

/* Of the closed tour through every node in @order, without the ties. */
double lam_graph_tour_cost(const LamGraph *graph, const guint *order);

typedef struct {
  guint node;
  float cost;
} LamNeighbour;

/* For each node a row of @width others, the cheapest first. A short row ends in infinite costs. */
typedef struct {
  guint width;
  LamNeighbour rows[];
} LamNeighbours;

/* The @nearest nodes to each, at most 12. With @all_round also the nearest in every quadrant,
 * which link clusters. Rows not reached before @job is cancelled stay empty. Free with g_free(). */
LamNeighbours *lam_neighbours_new(const LamGraph *graph, guint nearest, gboolean all_round,
                                  const LamJob *job);

static inline const LamNeighbour *lam_neighbours_of(const LamNeighbours *neighbours, guint node) {
  return neighbours->rows + (gsize)node * neighbours->width;
}

/* One of the neighbours of @node at random; now and then @node itself, if its row is short. */
static inline guint lam_neighbours_draw(const LamNeighbours *neighbours, guint node,
                                        LamDice *dice) {
  guint drawn = lam_neighbours_of(neighbours, node)[lam_dice_below(dice, neighbours->width)].node;
  return drawn == LAM_NO_NODE ? node : drawn;
}
