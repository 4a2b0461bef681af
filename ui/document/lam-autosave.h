/* Keeps a copy of an editor's unsaved work in a recovery slot, and none once it is saved. No GTK.
 *
 * Signals: "changed" when lam_autosave_is_current() may have; "failed" (const char *cause), once
 * for a series of failures. */
#pragma once

#include "document/lam-editor.h"
#include "formats/lam-recovery.h"

#define LAM_TYPE_AUTOSAVE (lam_autosave_get_type())
G_DECLARE_FINAL_TYPE(LamAutosave, lam_autosave, LAM, AUTOSAVE, GObject)

LamAutosave *lam_autosave_new(LamEditor *editor);

/* Whether the slot holds the project as it is now. */
gboolean lam_autosave_is_current(LamAutosave *self);

/* Goes on in @slot, whose project the editor has just loaded, so that it is never without a copy.
 */
void lam_autosave_adopt(LamAutosave *self, LamRecovery *slot);

/* Stops for good and empties the slot, since the work is saved or given up. */
void lam_autosave_end(LamAutosave *self);
