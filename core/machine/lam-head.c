#include "machine/lam-head.h"

#include "base/lam-error.h"
#include "base/lam-text.h"

#include <glib/gi18n-lib.h>

LamBox2 lam_head_piece_box(const LamHeadPiece *piece) {
  LamBox2 box = piece->outline;
  if (piece->shape == LAM_PIECE_BEAM_X) {
    box.min.x = -LAM_BEAM_REACH;
    box.max.x = LAM_BEAM_REACH;
  } else if (piece->shape == LAM_PIECE_BEAM_Y) {
    box.min.y = -LAM_BEAM_REACH;
    box.max.y = LAM_BEAM_REACH;
  }
  return box;
}

const char *lam_head_piece_label(const LamHeadPiece *piece) {
  return g_dpgettext2(GETTEXT_PACKAGE, "head piece", piece->name);
}

void lam_head_piece_set_name(LamHeadPiece *piece, const char *name) {
  g_autofree char *line = lam_text_one_line(name);
  g_strlcpy(piece->name, line, sizeof piece->name);
  /* The cut may have fallen inside a character. */
  const char *end = NULL;
  g_utf8_validate(piece->name, -1, &end);
  piece->name[end - piece->name] = '\0';
}

gboolean lam_head_validate(const LamHead *head, GError **error) {
  const LamBox2 tip = {{0, 0}, {0, 0}};
  gboolean has_nozzle = FALSE;
  for (guint i = 0; i < head->count; i++) {
    const LamHeadPiece *piece = &head->pieces[i];
    LamBox2 box = lam_head_piece_box(piece);
    if (!(box.min.x < box.max.x && box.min.y < box.max.y))
      return lam_fail(error, LAM_ERROR_INVALID_SETTING,
                      _("the head's “%s” needs each minimum below its maximum"), piece->name);
    if (!lam_box2_contains(lam_box2_grow(tip, LAM_BEAM_REACH), box) ||
        !(piece->above >= 0 && piece->above <= LAM_BEAM_REACH))
      return lam_fail(error, LAM_ERROR_INVALID_SETTING,
                      _("the head's “%s” must be above the nozzle's tip and within 6 m of it"),
                      piece->name);
    has_nozzle |= piece->above == 0 && lam_box2_contains(box, tip);
  }
  return has_nozzle || lam_fail(error, LAM_ERROR_INVALID_SETTING,
                                _("the head needs a piece at height 0 around the nozzle"));
}
