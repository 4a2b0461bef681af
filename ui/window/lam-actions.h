/* The window's groups of actions, one file each. Each function is called once for a window. */
#pragma once

#include "window/lam-window.h"

void lam_edit_actions_install(LamWindow *window);
void lam_view_actions_install(LamWindow *window);
void lam_import_actions_install(LamWindow *window);
void lam_export_actions_install(LamWindow *window);
void lam_lab_actions_install(LamWindow *window);

/* Reads @files in the background and adds their parts, through the action "add-files". */
void lam_window_add_files(LamWindow *window, GFile *const *files, guint count);
