/* The project being edited, with its history, its selection and the plate on view. No GTK.
 *
 * The project is never changed in place. An edit changes a copy and commits it:
 *
 *   LamProject *draft = lam_editor_draft(editor);
 *   ...
 *   lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
 *
 * Signals: "edited" when the project is replaced; "changed" after that, and when anything else that
 * is read here changes. Either ends the life of every pointer into the old project. "loaded" comes
 * before them when it is another project altogether.
 *
 * Properties, all read-only, for those who show one thing: "revision", "plate", "selected" (the id
 * of the main selected part; notified for any change of the selection), "can-undo", "can-redo",
 * "has-parts" and "scale-offers". */
#pragma once

#include "document/lam-picker.h"
#include "document/lam-poser.h"
#include "model/lam-project.h"
#include "process/lam-cache.h"

#include <gio/gio.h>

#define LAM_TYPE_EDITOR (lam_editor_get_type())
G_DECLARE_FINAL_TYPE(LamEditor, lam_editor, LAM, EDITOR, GObject)

typedef enum {
  LAM_EDIT_PLAIN,
  LAM_EDIT_REARRANGE, /* the parts that are not pinned are to be arranged afterwards */
  LAM_EDIT_MEND,      /* and with them those that are pinned off the bed or on one another */
  LAM_EDIT_ADD, /* the parts that it adds are to be fitted in; the others move only if they must */
} LamEditKind;

/* Empty, on the default machine and material. */
LamEditor *lam_editor_new(void);

/* Takes @project as it is, and forgets the history. @path is its file, or NULL; @unsaved if that
 * file does not hold it. */
void lam_editor_load(LamEditor *self, LamProject *project, const char *path, gboolean unsaved);
const char *lam_editor_get_path(LamEditor *self);

/* Names the project's present state, and is never 0. Undo brings the earlier number back. */
guint lam_editor_get_revision(LamEditor *self);
void lam_editor_mark_saved(LamEditor *self, guint revision, const char *path);

/* Whether there is work to lose. A choice of profiles for a new, empty project is none. */
gboolean lam_editor_is_modified(LamEditor *self);

/* An owning array of the paths that the parts were read from, which no output may replace. */
GPtrArray *lam_editor_list_inputs(LamEditor *self);

/* A file's name without its extension: the project's own, or else that of its first part. */
char *lam_editor_suggest_name(LamEditor *self);

/* What to call the project in the file @path, which may be NULL. */
char *lam_project_display_name(const char *path);

const LamProject *lam_editor_get_project(LamEditor *self);
LamProject *lam_editor_draft(LamEditor *self);

/* The part in a new draft; NULL, and no draft, if it is gone. */
LamPart *lam_editor_draft_part(LamEditor *self, guint id, LamProject **draft);

/* Takes @draft. Consecutive edits with the same @run, unless it is NULL, are one step of undo. */
void lam_editor_commit(LamEditor *self, LamProject *draft, LamEditKind kind, const char *run);
/* Poses that are still being worked out belong to the run. */
void lam_editor_end_run(LamEditor *self);

/* Takes back the edits of @run, if it is the current one, without leaving a step to redo. */
void lam_editor_abandon_run(LamEditor *self, const char *run);

gboolean lam_editor_wants_arranging(LamEditor *self);
gboolean lam_editor_wants_mending(LamEditor *self);
/* If only added parts are to be arranged, the least of their ids; otherwise 0. */
guint lam_editor_get_first_added(LamEditor *self);

/* Takes @arranged, which completes the last edit and so makes no step of undo. */
void lam_editor_settle(LamEditor *self, LamProject *arranged);
/* The same, but what was to be arranged still is. */
void lam_editor_amend(LamEditor *self, LamProject *draft);

gboolean lam_editor_can_undo(LamEditor *self);
gboolean lam_editor_can_redo(LamEditor *self);
void lam_editor_undo(LamEditor *self);
void lam_editor_redo(LamEditor *self);

/* The selected parts are always on the plate on view. The main one is that which was selected last;
 * NULL for none. */
const LamPart *lam_editor_get_selected(LamEditor *self);
gboolean lam_editor_is_selected(LamEditor *self, guint part_id);

/* A new array of their ids, as guint, with the main one last. */
GArray *lam_editor_list_selected(LamEditor *self);
/* An owning array of copies of those parts, in that order. */
GPtrArray *lam_editor_copy_selected(LamEditor *self);

/* That part alone, or with 0 none. */
void lam_editor_select(LamEditor *self, guint part_id);

/* The last of @ids becomes the main one, and those on another plate than it are left out. */
void lam_editor_select_all(LamEditor *self, const guint *ids, guint count);
void lam_editor_toggle_selected(LamEditor *self, guint part_id);

/* These live as long as the editor. Plans and previews share the cache. */
LamCache *lam_editor_get_cache(LamEditor *self);
LamPicker *lam_editor_get_picker(LamEditor *self);
LamPoser *lam_editor_get_poser(LamEditor *self);

guint lam_editor_get_plate(LamEditor *self);
void lam_editor_show_plate(LamEditor *self, guint plate);

/* A doubt about the unit of a file that was added. It is no part of the project. */
typedef struct {
  LamMesh *mesh;
  double factor;
  char *reason;
} LamScaleOffer;

LamScaleOffer *lam_scale_offer_new(const LamMesh *mesh, double factor, const char *reason);
void lam_scale_offer_free(LamScaleOffer *offer);

/* Takes @offer, which then holds for each part of its mesh while that part is not scaled. */
void lam_editor_add_scale_offer(LamEditor *self, LamScaleOffer *offer);
const LamScaleOffer *lam_editor_get_scale_offer(LamEditor *self, const LamPart *part);
void lam_editor_drop_scale_offer(LamEditor *self, guint part_id);
