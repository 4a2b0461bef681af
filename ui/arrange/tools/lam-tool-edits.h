/* The edits of the part tools. Each is worked out on a worker and takes effect a moment later, in
 * the order of asking, as one step of undo or in that of its static @run. @shell hears of failure.
 */
#pragma once

#include "arrange/tools/lam-surfaces.h"
#include "mesh/lam-brush.h"
#include "mesh/lam-clip.h"
#include "shell/lam-shell.h"

void lam_edit_paint(LamShell *shell, guint id, LamSurfaces *surfaces, LamBrushTouch touch,
                    const char *run);

/* Both kinds of the pair. */
void lam_edit_clear_paint(LamShell *shell, guint id, LamPaintKind kind);

/* As lam_part_put_volume(). */
void lam_edit_put_volume(LamShell *shell, guint id, guint index, const LamVolume *volume,
                         const char *run);

enum { LAM_PIECE_LOWER, LAM_PIECE_UPPER };

typedef struct {
  LamPlane plane; /* on the bed; its normal points to the upper piece */
  gboolean keeps[2], lies_on_cut[2];
} LamCutRequest;

/* It must keep a piece. Of two, the upper one is a new part, and is given room. */
void lam_edit_cut(LamShell *shell, const LamPart *part, LamCutRequest request);
