/* The heights at which a print pauses or changes filament, and their edits. No GTK. */
#pragma once

#include "document/lam-editor.h"
#include "process/lam-plan.h"

typedef struct {
  gint32 z;       /* µm over the bed: it comes after the last layer at or below this */
  guint filament; /* the one to change to, from 1; 0 for a pause */
} LamPrintStop;

/* An ascending array of LamPrintStop, without those of a setting that cannot be read. */
GArray *lam_list_stops(const LamSettings *settings);

/* Why the parts of @plate cannot change filament at a height, or NULL. */
const char *lam_change_refusal(const LamPlate *plate);

/* Each is one step of undo. A change takes the place of another at its height. Removing asks only
 * whether @stop is a pause. */
void lam_edit_add_stop(LamEditor *editor, LamPrintStop stop);
void lam_edit_remove_stop(LamEditor *editor, LamPrintStop stop);
