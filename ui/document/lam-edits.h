/* The edits that the window offers. Each is one step of undo, or joins the step of its @run. One
 * that names a part which is gone does nothing. */
#pragma once

#include "document/lam-editor.h"
#include "process/lam-process.h"

/* Adds copies of @parts, an array of LamPart, to the plate on view: all of them or none. */
gboolean lam_edit_add_parts(LamEditor *editor, const GPtrArray *parts, GError **error);
/* The same, but the others stay where they are if the copies fit. These become the selection. */
gboolean lam_edit_paste(LamEditor *editor, const GPtrArray *parts, GError **error);
void lam_edit_remove_all(LamEditor *editor);
/* For all the selected parts at once. The copies become the selection. */
gboolean lam_edit_duplicate_selected(LamEditor *editor, GError **error);
void lam_edit_remove_selected(LamEditor *editor);
void lam_edit_pin_selected(LamEditor *editor, gboolean pinned);
/* A @name of nothing but spaces changes nothing. */
void lam_edit_rename_selected(LamEditor *editor, const char *name);

/* Puts the main selected part at @placement. The others move as far and turn as much, and all are
 * pinned. */
void lam_edit_place_selected(LamEditor *editor, LamPlacement placement, const char *run);
/* Puts the selected parts on @plate, which may be a new one, and pins them. With @shift each moves
 * by that from its present position; with NULL they go where there is room. */
void lam_edit_move_selected_to_plate(LamEditor *editor, guint plate, const LamVec2 *shift,
                                     const char *run);

/* Scaling about @pivot, then a turn about it, then a shift. */
typedef struct {
  LamVec2 pivot, shift;
  LamVec3 factors; /* along the bed's axes, above zero; all zero for none */
  double degrees;
} LamPartsChange;

/* Changes and pins the parts of which @originals, from lam_editor_copy_selected(), are copies. It
 * counts from the originals, so each step of a drag gives the whole change. Parts from G-code only
 * move. FALSE, with nothing changed, if unequal factors would skew a part that stands at a slant.
 * Large parts are scaled a moment later, and @run is static. */
gboolean lam_edit_transform(LamEditor *editor, const GPtrArray *originals, LamPartsChange change,
                            const char *run);

typedef enum {
  LAM_ALIGN_LOW, /* the left or the front edges */
  LAM_ALIGN_CENTRES,
  LAM_ALIGN_HIGH,
  LAM_ALIGN_SPREAD, /* equal gaps between the outermost two */
} LamAlignment;

/* Both pin the selected parts. @axis is 0 for X and 1 for Y. */
void lam_edit_align_selected(LamEditor *editor, guint axis, LamAlignment alignment);
void lam_edit_centre_selected(LamEditor *editor);

void lam_edit_arrange(LamEditor *editor, gboolean unpin_all);

/* The edits of a pose take effect a moment later for a large part, and their @run is static. */
void lam_edit_pose(LamEditor *editor, guint id, LamPose pose, const char *run);

/* These also change the part's footprint, so unless it still has room, the parts that are not
 * pinned are arranged. */
void lam_edit_stand(LamEditor *editor, guint id, LamVec2 tilt, const char *run);
void lam_edit_accept_scale(LamEditor *editor, guint id);
void lam_edit_mirror_selected(LamEditor *editor, guint axis);
void lam_edit_scale_selected_to_fit(LamEditor *editor);

/* The figures of a pose that can be typed. A scale is a factor along an axis of the file, without
 * its sign. A size is that of the part as it stands, but before its turn about Z. */
typedef enum {
  LAM_POSE_SINK,
  LAM_POSE_TILT_X,
  LAM_POSE_TILT_Y,
  LAM_POSE_SCALE_X,
  LAM_POSE_SCALE_Y,
  LAM_POSE_SCALE_Z,
  LAM_POSE_SIZE_X,
  LAM_POSE_SIZE_Y,
  LAM_POSE_SIZE_Z,
} LamPoseFigure;

double lam_part_figure(const LamPart *part, LamPoseFigure figure);

/* Gives each selected part that @value. FALSE, with nothing changed, if a size that does not keep
 * the proportions would skew a part that stands at a slant. */
gboolean lam_edit_figure_of_selected(LamEditor *editor, LamPoseFigure figure, double value,
                                     gboolean keeps_proportions, const char *run);

/* The outward unit normal of a triangle, after the part's scale and before its tilt. */
LamVec3 lam_part_face_normal(const LamPart *part, guint triangle);

/* Makes @part as large as the machine takes with its margin, brim and skirt, square to the bed. */
void lam_part_scale_to_fit(LamPart *part, const LamProject *project);

/* Whether a brim or skirt that is wider in @draft, which has the same parts, may lack room. */
gboolean lam_rims_need_room(const LamProject *project, const LamProject *draft);
/* The same for a part of another mesh or pose. */
gboolean lam_shapes_need_room(const LamProject *project, const LamProject *draft);

/* A NULL @value, or the one that the profiles give, takes the change back. */
gboolean lam_edit_setting(LamEditor *editor, const char *key, const char *value, GError **error);

/* The same for one part, whose settings are otherwise those of the project. */
gboolean lam_edit_part_setting(LamEditor *editor, guint id, const char *key, const char *value,
                               GError **error);
gboolean lam_edit_setting_of_selected(LamEditor *editor, const char *key, const char *value,
                                      GError **error);

/* A machine or material drops the changes made to the one before, and a quality preset those to
 * the settings that it gives. @profile is NULL for no quality preset. */
void lam_edit_profile(LamEditor *editor, const LamProfile *profile);
