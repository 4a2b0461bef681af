/* One drag of the selected parts, or one series of keys, from where it began. */
#pragma once

#include "arrange/lam-gizmo.h"
#include "arrange/lam-plate-grid.h"

typedef struct {
  LamPlanning *planning;
  GPtrArray *originals; /* of LamPart */
  LamGizmo gizmo;       /* as it was */
  LamManipulation manipulation;

  /* A handle; or with LAM_GRIP_NONE the parts themselves, held at its point. Keys use its shape
   * and its axis. */
  LamGrip grip;
  double from;   /* the reading at which a handle was taken */
  double amount; /* see lam-gizmo.h */
} LamGesture;

/* A part must be selected. Arranging stops, so that the layout on the screen is the one edited. */
LamGesture *lam_gesture_new(LamPlanning *planning, LamGizmoMode mode, LamGrip grip);
void lam_gesture_free(LamGesture *gesture);

void lam_gesture_drag(LamGesture *gesture, const LamPlateGrid *grid, const LamCamera *camera,
                      LamRay ray, LamStep step);

/* One press of a key. @count is 1 or -1. */
void lam_gesture_nudge(LamGesture *gesture, LamVec2 shift);
void lam_gesture_step(LamGesture *gesture, int count, LamStep step);

gboolean lam_gesture_changes_anything(const LamGesture *gesture);

/* Whether a drag may lead to a new plate, which it may not if that would empty the last one. */
gboolean lam_gesture_offers_plate(const LamGesture *gesture);

/* Whether the parts can be printed in one job with those on the plate to which they are led. */
gboolean lam_gesture_check_plate(const LamGesture *gesture, GError **error);
