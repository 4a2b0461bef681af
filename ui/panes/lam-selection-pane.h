/* Where the selected part stands, as numbers to type. */
#pragma once

#include "document/lam-planning.h"

#include <adwaita.h>

#define LAM_TYPE_SELECTION_PANE (lam_selection_pane_get_type())
G_DECLARE_FINAL_TYPE(LamSelectionPane, lam_selection_pane, LAM, SELECTION_PANE, AdwBin)

/* Once. */
void lam_selection_pane_bind(LamSelectionPane *self, LamPlanning *planning);
