/* The shape of a print head: a stack of outlines around the nozzle. */
#pragma once

#include "geometry/lam-vector.h"

#define LAM_MAX_HEAD_PIECES 24

/* Farther than any machine reaches, in mm. */
#define LAM_BEAM_REACH 6000.0

typedef enum {
  LAM_PIECE_BOX,
  LAM_PIECE_BEAM_X, /* runs the whole machine along X, so its x range is ignored */
  LAM_PIECE_BEAM_Y,
} LamPieceShape;

/* Solid from @above upward. Millimetres from the nozzle's tip: +x is right and +y is back. */
typedef struct {
  char name[64];
  LamPieceShape shape;
  double above;
  LamBox2 outline;
} LamHeadPiece;

/* A plain value. */
typedef struct {
  guint count;
  LamHeadPiece pieces[LAM_MAX_HEAD_PIECES];
} LamHead;

/* The outline from above, with a beam at its full length. */
LamBox2 lam_head_piece_box(const LamHeadPiece *piece);

/* Copies as much of @name as fits, on one line. */
void lam_head_piece_set_name(LamHeadPiece *piece, const char *name);

/* The name to show: a piece of a built-in head has a translation. */
const char *lam_head_piece_label(const LamHeadPiece *piece);

/* A head needs ordered, finite ranges and a piece at height 0 around the tip. */
gboolean lam_head_validate(const LamHead *head, GError **error);
