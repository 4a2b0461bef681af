/* The room between the selected parts and what is around them on their plate: other parts, the
 * bed's edges and its keep-out zones. Footprints are convex hulls. No GTK. */
#pragma once

#include "document/lam-editor.h"
#include "process/lam-plan.h"

typedef enum {
  LAM_GAP_PART,
  LAM_GAP_EDGE,
  LAM_GAP_MIDDLE, /* from the middle of the selection to a centre line of the bed */
} LamGapKind;

typedef struct {
  LamGapKind kind;
  guint own_id, other_id; /* of parts, or 0 */
  LamVec2 from, to;       /* the nearest points, of the selection and of the other */
  LamVec2 toward;         /* the way in which the gap closes */
  double mm;              /* negative for an overlap */
  double wanted;          /* what arranging would leave */
} LamGap;

typedef struct LamClearance LamClearance;

/* For the parts of @layout that are selected in @editor, of which there must be one. Where @plan,
 * which may be NULL, has sliced a part, its footprint is all that is extruded; but not for the
 * selected parts if they are @reshaped. */
LamClearance *lam_clearance_new(const LamProject *layout, LamEditor *editor, const LamPlan *plan,
                                gboolean reshaped);
void lam_clearance_free(LamClearance *clearance);

/* An array of the LamGap below @reach, narrowest first, with the selection moved by @shift. A part
 * that is nested in another has none to it. */
GArray *lam_clearance_list_gaps(const LamClearance *clearance, LamVec2 shift, double reach);

/* The shift of about @reach at most that brings one or two gaps to what is wanted; zero if there is
 * none. It is along the unit vector @axis, unless that is zero. */
LamVec2 lam_clearance_snap(const LamClearance *clearance, LamVec2 axis, double reach);

/* The least shift that brings the selection inside the bed's margin, as far as it fits. */
LamVec2 lam_clearance_bring_in(const LamClearance *clearance);

static inline gboolean lam_gap_is_snapped(const LamGap *gap) {
  return fabs(gap->mm - gap->wanted) < 0.01;
}

/* Of two hulls with three points or more, in time linear in those. */
LamGap lam_gap_between(const LamHull *own, const LamHull *other);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamClearance, lam_clearance_free)
