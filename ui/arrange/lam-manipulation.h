/* One move, turn or scaling of some parts, in the coordinates of their plate. It counts from where
 * they were when it began: @originals, from lam_editor_copy_selected(). No GTK. */
#pragma once

#include "document/lam-edits.h"

/* It does one of these things. */
typedef struct {
  LamPartsChange change; /* its factors are along the axes of the frame */
  double frame_degrees;  /* from the bed's axes; 0 for several parts */
  LamVec3 tilt;          /* degrees about the frame's X or Y, for each part where it stands */
  guint plate;           /* to which a shift leads */
} LamManipulation;

static inline gboolean lam_manipulation_reshapes(const LamManipulation *manipulation) {
  return lam_vec3_length(manipulation->tilt) > 0 ||
         lam_vec3_length(manipulation->change.factors) > 0;
}

/* The axis of its file, from 0, that lies along the unit vector @direction; -1 if none does, when a
 * stretch that way would skew the part. */
int lam_part_axis_along(const LamPart *part, LamVec3 direction);

/* The editor's project as it would be, only to be shown. It is quick for any size of mesh, since a
 * tilted part is stood on a sample of its vertices. */
LamProject *lam_manipulation_preview(const LamManipulation *manipulation, LamEditor *editor,
                                     const GPtrArray *originals);

/* @run is static. */
void lam_manipulation_commit(const LamManipulation *manipulation, LamEditor *editor,
                             const GPtrArray *originals, const char *run);
