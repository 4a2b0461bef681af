/* The edits that the window offers. Each is one step of undo, or joins the step of its @run. One
 * that names a part which is gone does nothing. */
#pragma once

#include "document/lam-editor.h"

/* Adds copies of @parts, an array of LamPart, to the plate on view: all of them or none. */
gboolean lam_edit_add_parts(LamEditor *editor, const GPtrArray *parts, GError **error);
gboolean lam_edit_duplicate(LamEditor *editor, guint id, GError **error);
void lam_edit_remove(LamEditor *editor, guint id);
void lam_edit_remove_all(LamEditor *editor);

/* These two pin the part. */
void lam_edit_place(LamEditor *editor, guint id, LamPlacement placement, const char *run);
void lam_edit_move_to_plate(LamEditor *editor, guint id, guint plate);

void lam_edit_pose(LamEditor *editor, guint id, LamPose pose, const char *run);
void lam_edit_pin(LamEditor *editor, guint id, gboolean pinned);
void lam_edit_arrange(LamEditor *editor, gboolean unpin_all);

/* A NULL @value, or the one that the profiles give, takes the change back. */
gboolean lam_edit_setting(LamEditor *editor, const char *key, const char *value, GError **error);

/* A machine or material drops the changes made to the one before. @profile is NULL for no
 * quality profile. */
void lam_edit_profile(LamEditor *editor, const LamProfile *profile);
