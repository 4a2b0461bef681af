/* Orders things to be visited so that the way between them is cheap. The work is counted, never
 * timed, so one problem always has one answer. Any number of threads may call these at once.
 *
 *   LamRouteStop stops[] = {{inner, LAM_STOP_LOOP}, {outer, LAM_STOP_SEAMED_LOOP, .seam = 7}};
 *   LamRouteProblem problem = {
 *       .stops = stops, .n_stops = 2, .start = &(LamRoutePlace){nozzle},
 *       .rules = &(LamRouteRule){0, 1}, .n_rules = 1,
 *       .cost = {.speed = 150, .accel = 2500, .far = 2, .far_penalty = 0.08}};
 *   lam_route_solve(&problem, job, steps);
 */
#pragma once

#include "base/lam-job.h"
#include "geometry/lam-paths.h"
#include "route/lam-route-cost.h"

typedef enum {
  LAM_STOP_STROKE,      /* an open path, followed either way; or a single point */
  LAM_STOP_ONE_WAY,     /* an open path, followed from its first point to its last */
  LAM_STOP_LOOP,        /* a closed path, entered and left at whichever point is best */
  LAM_STOP_SEAMED_LOOP, /* a closed path, entered and left at its @seam */
} LamStopKind;

typedef struct {
  LamPath path; /* borrowed; at least one point. Of an open path only the two ends are read. */
  LamStopKind kind;
  guint seam;  /* an index into @path */
  guint group; /* any number, such as an island's; see LamRouteCost */
} LamRouteStop;

typedef struct {
  LamPoint point;
  guint group;
} LamRoutePlace;

/* The stop with index @before is visited before the one with index @after, at once or not. */
typedef struct {
  guint before, after;
} LamRouteRule;

/* Each level solves a problem exactly when that is no more work than searching it. */
typedef enum {
  LAM_ROUTE_QUICK,    /* one shallow descent: for thousands of calls. Exact to 5 strokes. */
  LAM_ROUTE_CAREFUL,  /* deeper, and a kick for every few stops. Exact to 8 strokes. */
  LAM_ROUTE_THOROUGH, /* many kicks a stop: for one route a job. Exact to 12 strokes. */
} LamRouteEffort;

/* Everything is borrowed, and zero is the default of every field. */
typedef struct {
  const LamRouteStop *stops;
  guint n_stops;

  /* Where the tool is, and where it goes afterwards, such as the next layer's first point. NULL
   * leaves that end of the route free. The same place for both makes a round trip. */
  const LamRoutePlace *start, *end;

  const LamRouteRule *rules; /* they must not form a cycle */
  guint n_rules;

  LamRouteCost cost;
  LamRouteEffort effort;
} LamRouteProblem;

/* The stop or path with index @path, entered at its point with index @entry. An open path entered
 * at its last point is followed backwards. */
typedef struct {
  guint path, entry;
} LamRouteStep;

/* Fills @steps, one for each stop, and returns the cost of the moves between them, with those from
 * the start and to the end. Cancelling @job cuts the search short and still gives a valid route. */
double lam_route_solve(const LamRouteProblem *problem, const LamJob *job, LamRouteStep *steps);

/* The cost of any @steps, counted as lam_route_solve() counts it. */
double lam_route_measure(const LamRouteProblem *problem, const LamRouteStep *steps);

/* Fills @order with a closed tour through @points that starts at the first. Searches call this
 * thousands of times for tens of points, so it is quick rather than optimal. */
void lam_route_tour(const LamVec2 *points, guint count, guint *order);
