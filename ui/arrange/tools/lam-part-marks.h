/* What a part has besides its surface, shown whatever tool is in hand: its paint, the volumes that
 * are not solid, and what is sunk below the bed. */
#pragma once

#include "model/lam-part.h"
#include "viewport/lam-tints.h"

/* 0xRRGGBB. */
guint lam_paint_rgb(LamPaintKind kind);
guint lam_volume_rgb(LamVolumeKind kind);

LamTint lam_volume_tint(const LamVolume *volume, const LamPart *part);

void lam_tints_add_part(LamTints *tints, const LamPart *part);
