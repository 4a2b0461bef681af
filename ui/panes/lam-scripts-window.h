/* The project's pauses and scripts, with more room than the inspector has. Edits apply at once. */
#pragma once

#include "document/lam-planning.h"

#include <adwaita.h>

#define LAM_TYPE_SCRIPTS_WINDOW (lam_scripts_window_get_type())
G_DECLARE_FINAL_TYPE(LamScriptsWindow, lam_scripts_window, LAM, SCRIPTS_WINDOW, AdwWindow)

GtkWindow *lam_scripts_window_new(GtkWindow *parent, LamPlanning *planning);
