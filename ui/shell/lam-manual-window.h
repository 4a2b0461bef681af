/* The manual, with its contents and a search. It needs no browser and no network. */
#pragma once

#include <adwaita.h>

#define LAM_TYPE_MANUAL_WINDOW (lam_manual_window_get_type())
G_DECLARE_FINAL_TYPE(LamManualWindow, lam_manual_window, LAM, MANUAL_WINDOW, AdwWindow)

/* NULL if the manual cannot be read. */
LamManualWindow *lam_manual_window_new(GError **error);

/* @link is like "window.md#projects". */
void lam_manual_window_open(LamManualWindow *self, const char *link);
