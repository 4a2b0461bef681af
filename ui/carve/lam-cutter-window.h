/* The settings of the tool, and of the mill that holds it. */
#pragma once

#include "document/lam-editor.h"

#include <adwaita.h>

#define LAM_TYPE_CUTTER_WINDOW (lam_cutter_window_get_type())
G_DECLARE_FINAL_TYPE(LamCutterWindow, lam_cutter_window, LAM, CUTTER_WINDOW, AdwWindow)

GtkWindow *lam_cutter_window_new(GtkWindow *parent, LamEditor *editor);
