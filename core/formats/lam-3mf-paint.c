/* The code is a tree, a hexadecimal digit a node, read from the right. A digit's two low bits count
 * the sides that are halved. With none, the high bits are 0 for bare, 1 for enforced and 2 for
 * blocked. Otherwise they name a corner, and the smaller triangles follow, the last first. */
#include "formats/lam-3mf-paint.h"

#include "mesh/lam-space.h"

enum { DEEPEST = 40 };

typedef struct {
  const char *code;
  gsize left;
  GArray *pieces;
} Decoder;

static gboolean decode(Decoder *decoder, LamPaintedPiece piece, guint depth) {
  /* From the named corner, then the middles of the sides that start at each. */
  enum { A, B, C, AB, BC, CA };
  static const guint8 children[3][4][3] = {{{A, B, BC}, {BC, C, A}},
                                           {{A, AB, CA}, {AB, B, CA}, {B, C, CA}},
                                           {{A, AB, CA}, {AB, B, BC}, {BC, C, CA}, {AB, BC, CA}}};
  int digit = decoder->left > 0 ? g_ascii_xdigit_value(decoder->code[--decoder->left]) : -1;
  if (digit < 0 || digit >= 12 || depth > DEEPEST)
    return FALSE;
  guint halved = (guint)digit & 3, high = (guint)digit >> 2;
  if (halved == 0) {
    piece.kind = high == 1 ? piece.kind : lam_paint_opposite(piece.kind);
    if (high > 0)
      g_array_append_val(decoder->pieces, piece);
    return TRUE;
  }
  LamVec3 points[6];
  for (guint k = 0; k < 3; k++)
    points[k] = piece.patch.corners[(high + k) % 3];
  for (guint k = 0; k < 3; k++)
    points[AB + k] = lam_vec3_scale(lam_vec3_add(points[k], points[(k + 1) % 3]), 0.5);
  for (guint child = halved + 1; child-- > 0;) {
    for (guint k = 0; k < 3; k++)
      piece.patch.corners[k] = points[children[halved - 1][child][k]];
    if (!decode(decoder, piece, depth + 1))
      return FALSE;
  }
  return TRUE;
}

gboolean lam_3mf_paint_decode(const char *code, gsize length, LamPaintedPiece whole,
                              GArray *pieces) {
  Decoder decoder = {.code = code, .left = length, .pieces = pieces};
  guint before = pieces->len;
  if (decode(&decoder, whole, 0) && decoder.left == 0)
    return TRUE;
  g_array_set_size(pieces, before);
  return FALSE;
}
