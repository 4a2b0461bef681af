/* A tour for a search to start from. */
#pragma once

#include "route/lam-graph.h"

/* Fills @order with every node, mates side by side, going from @first to whatever is nearest.
 * With @cheapest_first the cheapest edges are laid beforehand wherever they fit, which takes
 * longer and leaves fewer long moves. */
void lam_first_tour(const LamGraph *graph, const LamNeighbours *neighbours, guint first,
                    gboolean cheapest_first, guint *order);
