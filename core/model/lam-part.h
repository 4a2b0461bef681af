/* One object of a project: its volumes, how it stands, and where.
 *
 *   file coordinates --pose--> part coordinates --placement--> bed coordinates
 *
 * In its own coordinates a part stands on Z0 with the centre of its box over the origin. */
#pragma once

#include "base/lam-overrides.h"
#include "mesh/lam-mesh.h"
#include "mesh/lam-paint.h"
#include "model/lam-carving.h"
#include "model/lam-volume.h"

typedef struct LamRecording LamRecording;

/* Scaled along the file's axes (a negative factor mirrors), then tilted about X and then Y. The
 * turn about Z belongs to the placement, because it needs no new slice. */
typedef struct {
  LamVec3 scale;
  LamVec2 tilt; /* degrees */
  double sink;  /* mm by which it then reaches below the bed, where nothing is made */
} LamPose;

#define LAM_POSE_IDENTITY ((LamPose){.scale = {1, 1, 1}})

typedef struct {
  guint id;      /* from 1, and kept by copies of the project */
  char *name;    /* valid UTF-8 on one line */
  char *source;  /* the file it came from, for messages */
  LamMesh *mesh; /* what its solid volumes make together, less the negative ones */
  /* Of LamVolume, in the order of its file. It is shared, so replace it to change it. */
  GPtrArray *volumes;
  LamPaint paint;
  guint filament; /* from 1 */
  LamPlacement placement;
  guint plate;
  gboolean pinned;         /* arranging leaves it where it is */
  LamOverrides *overrides; /* only settings with LAM_SETTING_PER_PART */
  GPtrArray *carvings;     /* of LamCarving, owned */
  GStrv notes;             /* what was mended in the mesh, as whole sentences; may be NULL */

  /* For a part from another slicer's G-code, the file and which piece of it; otherwise NULL. Its
   * mesh is then only a likeness, and a plan refuses it in any other pose or turn. */
  LamRecording *recording;
  guint piece;

  /* For reading it again. A part that is only a piece of what its file holds has no object. */
  char *source_object; /* its name in that file; may be NULL */
  guint source_number; /* its place there from 1, or 0 if it was alone */
  char *saved_path; /* where a project says that file is, so ask before reading it; may be NULL */

  /* Change these through lam_part_set_pose() alone. */
  LamPose pose;
  LamTransform posed; /* file to part coordinates */
  LamHull *hull;      /* of the mesh from above, in part coordinates */
  double height;
} LamPart;

/* Of one solid volume. It is placed where the file has it, but standing on the bed. */
LamPart *lam_part_new(const char *name, const char *source, const LamMesh *mesh);

/* One piece of another slicer's G-code, where the file has it. */
LamPart *lam_part_new_recorded(const char *source, const LamRecording *recording, guint piece);

/* A part of @mesh, which is in the coordinates of @whole's, with its pose, place, paint and
 * settings. */
LamPart *lam_part_new_piece(const LamPart *whole, const char *name, const LamMesh *mesh);
LamPart *lam_part_copy(const LamPart *part);
void lam_part_free(LamPart *part);

/* Whether it has a true surface, to be scaled, turned, split and carved. One from G-code can only
 * be moved. */
static inline gboolean lam_part_can_reshape(const LamPart *part) {
  return !part->recording;
}

/* Whether both come from one G-code file, or neither from any. */
static inline gboolean lam_parts_share_source(const LamPart *a, const LamPart *b) {
  return a->recording == b->recording;
}
/* Why the G-code that it comes from cannot be printed in a new order; NULL for any other part. */
const char *lam_part_refusal(const LamPart *part);

/* Whether they have the same mesh in the same pose. */
gboolean lam_parts_same_shape(const LamPart *a, const LamPart *b);

/* No scale factor may be zero. A part that would sink out of sight stands on the bed. */
void lam_part_set_pose(LamPart *part, LamPose pose);
/* Quick: @other has the same mesh, and has been posed already. */
void lam_part_copy_pose(LamPart *part, const LamPart *other);
/* Gives @part another mesh in the same coordinates. What the two have in common stays where it is,
 * but for dropping onto the bed. The volumes are left to the caller. */
void lam_part_set_mesh(LamPart *part, const LamMesh *mesh);
gboolean lam_pose_equal(const LamPose *a, const LamPose *b);

/* Both keep the part's centre where it is. @factor must be above zero, and @axis is the bed's:
 * 0, 1 or 2 for X, Y or Z. */
void lam_part_scale(LamPart *part, double factor);
void lam_part_mirror(LamPart *part, guint axis);

/* File to bed coordinates. */
LamTransform lam_part_transform(const LamPart *part);
LamBox3 lam_part_bounds(const LamPart *part);

/* Refuses a part that is larger than the machine however it is turned about Z. The error names
 * the part's file. One from G-code passes, so that it can be shown; its plan judges it. */
gboolean lam_part_check_size(const LamPart *part, const LamSettings *settings, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamPart, lam_part_free)
