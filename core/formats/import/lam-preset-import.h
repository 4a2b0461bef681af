/* Another slicer's presets as Lamina's profiles (docs/importing.md). */
#pragma once

#include "formats/import/lam-presets.h"
#include "machine/lam-profile.h"

typedef struct {
  LamProfile *profiles[LAM_SCOPE_MACHINE + 1]; /* by kind; NULL where no preset was given */
  GPtrArray *notes;                            /* whole sentences on what was assumed or changed */
  GPtrArray *left_out; /* sorted keys of the values that were not carried over */
} LamImported;

/* @chosen has a preset or NULL for each kind, and at least one preset. Errors name the preset. */
LamImported *lam_presets_import(const LamPresets *presets,
                                const LamPreset *const chosen[LAM_SCOPE_MACHINE + 1],
                                GError **error);
void lam_imported_free(LamImported *imported);

/* Fills in each NULL of @chosen as lam_presets_choose() would. */
void lam_presets_complete_choice(const LamPresets *presets,
                                 const LamPreset *chosen[LAM_SCOPE_MACHINE + 1]);

/* Saves the profiles among the user's own. One of the same name that an import has made is
 * replaced: a head that the user has confirmed stays, and a note names the machine's other changes.
 */
gboolean lam_imported_install(LamImported *imported, GError **error);

/* The machine that G-code describes in its own list of settings. NULL without an error if it has no
 * such list. */
LamProfile *lam_machine_from_gcode(GBytes *text, const char *name, GError **error);

/* The keys of other slicers whose values go straight to the setting @key, each after a space. */
char *lam_imported_keys(const char *key);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamImported, lam_imported_free)
