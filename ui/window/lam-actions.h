/* The window's groups of actions, one file each. Each function is called once for a window. */
#pragma once

#include "widgets/lam-sidebars.h"
#include "window/lam-window.h"

/* Saves the project, and guards it against being discarded. It lives as long as the window. */
typedef struct LamSaver LamSaver;

LamSaver *lam_save_actions_install(LamWindow *window);
void lam_import_actions_install(LamWindow *window, LamSaver *saver);
void lam_recovery_actions_install(LamWindow *window, LamSaver *saver);
void lam_edit_actions_install(LamWindow *window);
void lam_part_actions_install(LamWindow *window);
void lam_copy_actions_install(LamWindow *window);
void lam_reload_actions_install(LamWindow *window);
void lam_filament_actions_install(LamWindow *window);
void lam_preset_actions_install(LamWindow *window);
void lam_machine_actions_install(LamWindow *window);
void lam_view_actions_install(LamWindow *window);
void lam_export_actions_install(LamWindow *window);
void lam_lab_actions_install(LamWindow *window);
void lam_manual_actions_install(LamWindow *window);

/* Folds and remembers @sidebars. @parts_toggle tells of the problems in a folded list of parts. */
void lam_sidebar_actions_install(LamWindow *window, LamSidebars *sidebars, GtkWidget *parts_toggle);

/* Keeps the window's size, its profiles and @recent_menu in step with the preferences. */
void lam_preference_actions_install(LamWindow *window, GMenu *recent_menu);

/* Calls @answered once, perhaps at once: with TRUE when the project is saved or the user has given
 * its changes up. If the window closes first, it is not called. */
typedef void (*LamDiscardFunc)(gpointer data, gboolean may_discard);
void lam_saver_ask_to_discard(LamSaver *saver, LamDiscardFunc answered, gpointer data);

/* Reads @files in the background, as the action "open-files" does. */
void lam_window_open_files(LamWindow *window, GFile *const *files, guint count);

/* For after parts were selected by a key or a menu: the arrows then move them. */
void lam_window_focus_parts(LamWindow *window);
