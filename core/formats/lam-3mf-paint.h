/* The paint of PrusaSlicer, Bambu Studio and OrcaSlicer, which they keep on each triangle. */
#pragma once

#include "mesh/lam-paint.h"

/* A piece of a painted triangle. */
typedef struct {
  guint triangle;
  LamPaintKind kind;
  LamPatch patch;
} LamPaintedPiece;

/* Appends to @pieces what the @length characters of @code say of @whole, whose kind is the first of
 * its pair. FALSE, with nothing appended, if the code is damaged. */
gboolean lam_3mf_paint_decode(const char *code, gsize length, LamPaintedPiece whole,
                              GArray *pieces);
