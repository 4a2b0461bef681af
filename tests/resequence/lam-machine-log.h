/* What a printer would do with a text, read with none of the core's code. */
#pragma once

#include "geometry/lam-vector.h"

typedef struct {
  LamVec3 from, to;
  int kind;       /* 1 for a line, and 2 or 3 for an arc */
  LamVec2 centre; /* of an arc, from its start */
  double filament, feed;
  double retracted; /* mm, before the move; the firmware's own retraction counts as 100 */
  gboolean prints, scripted;
  int part; /* as Lamina labels it, or -1 */
  double nozzle, bed, fan, print_accel, travel_accel, advance;
  gboolean waited; /* the last command to the nozzle did */
} LamLogged;

/* An array of LamLogged. */
GArray *lam_machine_log(const char *text);

#define LAM_EACH_LOGGED(name, log)                                                                 \
  for (const LamLogged *(name) = (LamLogged *)(gpointer)(log)->data;                               \
       (name) < (LamLogged *)(gpointer)(log)->data + (log)->len; (name)++)
