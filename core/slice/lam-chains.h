/* Follows pieces of line that have been tied end to end. Piece k has the ends 2k and 2k + 1. */
#pragma once

#include <glib.h>

typedef struct {
  guint end;     /* by which the piece is entered */
  gboolean last; /* of its chain; the chain is a ring if the piece's other end has a mate */
} LamChainLink;

/* @mates gives for each end the one tied to it, or -1. Returns one link for each of the @count
 * pieces, chain after chain. Free with g_free(). */
LamChainLink *lam_chains_follow(const int *mates, guint count);
