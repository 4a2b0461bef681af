/* One page of the manual, scrolling.
 *
 * Signal: "followed" (const char *link) for a link that stays within the manual. */
#pragma once

#include "shell/lam-manual.h"

#include <adwaita.h>

#define LAM_TYPE_MANUAL_VIEW (lam_manual_view_get_type())
G_DECLARE_FINAL_TYPE(LamManualView, lam_manual_view, LAM, MANUAL_VIEW, AdwBin)

/* Scrolls to @block, and @marks it if asked. @page outlives the view. */
void lam_manual_view_show(LamManualView *self, const LamManualPage *page, guint block,
                          gboolean marks);

/* The first block in view. */
guint lam_manual_view_get_block(LamManualView *self);
