/* The machine, the material, the selected part and the settings. */
#pragma once

#include "document/lam-planning.h"

#include <adwaita.h>

#define LAM_TYPE_INSPECTOR (lam_inspector_get_type())
G_DECLARE_FINAL_TYPE(LamInspector, lam_inspector, LAM, INSPECTOR, AdwBin)

/* Once. */
void lam_inspector_bind(LamInspector *self, LamPlanning *planning);

void lam_inspector_focus_search(LamInspector *self);
