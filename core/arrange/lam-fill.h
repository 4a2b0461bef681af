/* Which of the waiting parts a plate takes. Ever tighter packings are tried, until all fit. */
#pragma once

#include "arrange/lam-layout.h"
#include "schedule/lam-changes.h"

/* Each array has an entry for every piece of the packing. */
typedef struct {
  gboolean *placed;
  LamSlot *slots;
  LamPlacement *nest; /* unless NULL, the parts are nested and stand here rather than in @slots */
  double area;
  guint n_placed;
  GArray *keep_outs;     /* as LamPacking takes them, with the room for any changer and tower */
  gboolean expects_lead; /* the tower's room is too small unless parts can run ahead */
} LamFill;

/* The keep-outs of @packing are not read. Pinned parts are always placed. A tower gets at most
 * @most. */
LamFill lam_fill_plate(const LamPacking *packing, LamTowerRoom most, const LamJob *job);
void lam_fill_clear(LamFill *fill);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamFill, lam_fill_clear)
