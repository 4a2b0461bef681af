/* Reads a welding program back as a controller would, with none of the core's code. */
#pragma once

#include "geometry/lam-vector.h"

typedef struct {
  LamVec3 from, to;
  double from_c, c;
  double feed;   /* per minute */
  double waited; /* seconds, since the move before */
  gboolean rapid, arc, wire;
  gboolean strikes; /* the arc was lit just before it */
} ReplayMove;

/* An array of ReplayMove. It asserts that rs274 accepts the file, that exactly the feed moves have
 * the arc lit, that no move goes through metal, and that all is off at the end. */
GArray *replay(const char *path);

#define EACH_MOVE(name, moves)                                                                     \
  for (const ReplayMove *(name) = (ReplayMove *)(gpointer)(moves)->data;                           \
       (name) < (ReplayMove *)(gpointer)(moves)->data + (moves)->len; (name)++)
