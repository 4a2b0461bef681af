/* The project being edited, with its history, its selection and the plate on view. No GTK.
 *
 * The project is never changed in place. An edit changes a copy and commits it:
 *
 *   LamProject *draft = lam_document_draft(document);
 *   ...
 *   lam_document_commit(document, draft, LAM_EDIT_PLAIN, NULL);
 *
 * Signals: "edited" when the project is replaced; "changed" after that, and when the selection or
 * the plate on view changes. Either ends the life of every pointer into the old project. */
#pragma once

#include "project/lam-project.h"

#include <gio/gio.h>

#define LAM_TYPE_DOCUMENT (lam_document_get_type())
G_DECLARE_FINAL_TYPE(LamDocument, lam_document, LAM, DOCUMENT, GObject)

typedef enum {
  LAM_EDIT_PLAIN,
  LAM_EDIT_REARRANGE, /* the parts that are not pinned are to be arranged afterwards */
} LamEditKind;

/* Empty, on the default machine and material. */
LamDocument *lam_document_new(void);

const LamProject *lam_document_get_project(LamDocument *self);
LamProject *lam_document_draft(LamDocument *self);

/* Takes @draft. Consecutive edits with the same @run, unless it is NULL, are one step of undo. */
void lam_document_commit(LamDocument *self, LamProject *draft, LamEditKind kind, const char *run);
void lam_document_end_run(LamDocument *self);

/* Takes back the edits of @run, if it is the current one, without leaving a step to redo. */
void lam_document_abandon_run(LamDocument *self, const char *run);

gboolean lam_document_wants_arranging(LamDocument *self);

/* Takes @arranged, which completes the last edit and so makes no step of undo. */
void lam_document_settle(LamDocument *self, LamProject *arranged);

gboolean lam_document_can_undo(LamDocument *self);
gboolean lam_document_can_redo(LamDocument *self);
void lam_document_undo(LamDocument *self);
void lam_document_redo(LamDocument *self);

/* NULL for none. The selected part is always on the plate on view. */
const LamPart *lam_document_get_selected(LamDocument *self);
void lam_document_select(LamDocument *self, guint part_id);

guint lam_document_get_plate(LamDocument *self);
void lam_document_show_plate(LamDocument *self, guint plate);
