/* Copies of a part. Each is a part of its own, and they count as copies for as long as they differ
 * only in where they stand. No GTK. */
#pragma once

#include "document/lam-editor.h"
#include "job/lam-planner.h"

/* For how many parts one edit may call lam_project_find_room() on the main thread. */
enum { LAM_MOST_ROUGH_PLACES = 16 };

/* Quick, since it reads no mesh. */
gboolean lam_parts_are_copies(const LamPart *a, const LamPart *b);

/* On all plates, with @part itself. */
guint lam_project_count_copies(const LamProject *project, const LamPart *part);
/* The oldest of them, whose colour they all have; @part itself if the project has none. */
const LamPart *lam_project_first_copy(const LamProject *project, const LamPart *part);

/* The copy, which is the project's and not pinned, goes on @plate unless it cannot be printed with
 * what is there. */
LamPart *lam_project_add_copy(LamProject *project, const LamPart *original, guint plate,
                              GError **error);

/* Gives the parts from the index @first on a place on their plates to be seen in, until they are
 * arranged. */
void lam_project_place_roughly(LamProject *project, guint first);

/* Adds or removes copies until there are @count of each selected part, and selects them. Those on
 * the last plates go first. */
gboolean lam_edit_count_of_selected(LamEditor *editor, guint count, GError **error);

/* For a worker. Arranges the parts from @first_id on, each on its own plate and around the others.
 * FALSE, with nothing moved, if that cannot be done. */
gboolean lam_project_fit_in(LamProject *project, guint first_id, LamPlanner *planner,
                            const LamJob *job);

/* For a worker. Adds as many copies of the part @id as its plate takes, and sets @added. Those of
 * its copies there that are not pinned may move; other parts stay. */
gboolean lam_project_fill_plate(LamProject *project, guint id, LamPlanner *planner, guint *added,
                                const LamJob *job, GError **error);

/* Selects the copies of the selected parts on the plate on view. The main part stays so. */
void lam_editor_select_copies(LamEditor *editor);
