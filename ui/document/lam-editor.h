/* The project being edited, with its history, its selection and the plate on view. No GTK.
 *
 * The project is never changed in place. An edit changes a copy and commits it:
 *
 *   LamProject *draft = lam_editor_draft(editor);
 *   ...
 *   lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
 *
 * Signals: "edited" when the project is replaced; "changed" after that, and when the selection or
 * the plate on view changes. Either ends the life of every pointer into the old project. */
#pragma once

#include "project/lam-project.h"

#include <gio/gio.h>

#define LAM_TYPE_EDITOR (lam_editor_get_type())
G_DECLARE_FINAL_TYPE(LamEditor, lam_editor, LAM, EDITOR, GObject)

typedef enum {
  LAM_EDIT_PLAIN,
  LAM_EDIT_REARRANGE, /* the parts that are not pinned are to be arranged afterwards */
} LamEditKind;

/* Empty, on the default machine and material. */
LamEditor *lam_editor_new(void);

const LamProject *lam_editor_get_project(LamEditor *self);
LamProject *lam_editor_draft(LamEditor *self);

/* Takes @draft. Consecutive edits with the same @run, unless it is NULL, are one step of undo. */
void lam_editor_commit(LamEditor *self, LamProject *draft, LamEditKind kind, const char *run);
void lam_editor_end_run(LamEditor *self);

/* Takes back the edits of @run, if it is the current one, without leaving a step to redo. */
void lam_editor_abandon_run(LamEditor *self, const char *run);

gboolean lam_editor_wants_arranging(LamEditor *self);

/* Takes @arranged, which completes the last edit and so makes no step of undo. */
void lam_editor_settle(LamEditor *self, LamProject *arranged);

gboolean lam_editor_can_undo(LamEditor *self);
gboolean lam_editor_can_redo(LamEditor *self);
void lam_editor_undo(LamEditor *self);
void lam_editor_redo(LamEditor *self);

/* NULL for none. The selected part is always on the plate on view. */
const LamPart *lam_editor_get_selected(LamEditor *self);
void lam_editor_select(LamEditor *self, guint part_id);

guint lam_editor_get_plate(LamEditor *self);
void lam_editor_show_plate(LamEditor *self, guint plate);
