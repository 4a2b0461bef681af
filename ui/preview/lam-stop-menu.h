/* The menu that adds and removes pauses and changes of filament, and its actions. */
#pragma once

#include "preview/lam-print-stops.h"

/* For the layer at @z µm over the bed; @is_top if none is above it. @plate prints. */
GMenuModel *lam_stop_menu_new(const LamProject *project, const LamPlate *plate, gint32 z,
                              gboolean is_top);

/* "add-stop" and "remove-stop", each of a height in mm and a filament, or 0 for a pause. */
void lam_stop_menu_add_actions(LamEditor *editor, GActionMap *actions);
