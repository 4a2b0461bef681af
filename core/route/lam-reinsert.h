/* The kick for stops with rules or free entries, which a double bridge would seldom leave legal:
 * take a few that lie together out of the route, and put each back where it costs least. */
#pragma once

#include "route/lam-route.h"

/* Kicks @kicks times, or until @job is cancelled. Never makes @steps worse. */
void lam_reinsert(const LamRouteProblem *problem, guint64 kicks, guint64 seed, const LamJob *job,
                  LamRouteStep *steps);
