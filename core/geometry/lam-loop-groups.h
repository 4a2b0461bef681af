/* Loops that lie apart cannot affect one another in a boolean, so they can be worked on apart. */
#pragma once

#include "geometry/lam-paths.h"

typedef struct {
  LamPaths *loops; /* in the order given */
  guint n_first;   /* how many of them were among the first @n_first */
} LamLoopGroup;

/* An array of LamLoopGroup that owns them. No loop's box meets that of a loop in another group. */
GArray *lam_loop_groups(const LamPaths *loops, guint n_first);
