/* The card that chooses the preview's colours, says what they stand for, and hides or shows each.
 *
 * Signal: "changed" when the user has changed any of that. */
#pragma once

#include "preview/lam-legend-rows.h"

#include <gtk/gtk.h>

#define LAM_TYPE_LEGEND (lam_legend_get_type())
G_DECLARE_FINAL_TYPE(LamLegend, lam_legend, LAM, LEGEND, GtkBox)

/* Borrows @beads and @weld until the next call; either may be NULL. @shades has the colour of each
 * filament. */
void lam_legend_set_job(LamLegend *self, const LamBeads *beads, const LamWeldProgram *weld,
                        const guint32 *shades);
/* While a sheet is chosen: the one on show, or NULL. It is not kept. */
void lam_legend_show_sheet(LamLegend *self, const LamWeldSheet *sheet);

/* Shows all the work again. */
void lam_legend_reset(LamLegend *self);

/* With the colours and what is hidden; the heights and the time are left to fill in. */
LamToolpathView lam_legend_get_view(LamLegend *self);

LamWeldShow lam_legend_get_weld_show(LamLegend *self);
void lam_legend_set_weld_show(LamLegend *self, LamWeldShow show);

/* "colour-by" and "weld-view". */
void lam_legend_add_actions(LamLegend *self, GActionMap *actions);
