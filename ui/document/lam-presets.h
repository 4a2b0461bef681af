/* Materials and quality presets of the user's own, made from what a project has. No GTK. */
#pragma once

#include "document/lam-editor.h"

/* NULL for a project without a quality preset. */
const LamProfile *lam_profile_in_use(const LamProject *project, LamScope kind);

/* The profile in use with the project's changes to it. It has the id of the user's profile of that
 * @name, if there is one, and otherwise a new id. */
LamProfile *lam_preset_capture(const LamProject *project, LamScope kind, const char *name);

/* The user's own profile of that @name, or NULL. */
LamProfile *lam_preset_find(LamScope kind, const char *name);

/* Switches to @profile, which is NULL for no quality preset, and changes no setting: whatever the
 * profile would alter becomes a change of the project's. */
void lam_edit_rebase_settings(LamEditor *editor, const LamProfile *profile);
