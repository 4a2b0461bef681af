/* The handles around the selected parts: where they are, and what dragging one does. A handle gives
 * an amount: mm for an arrow, degrees for a ring or the knob, and a factor for a cube. No GTK. */
#pragma once

#include "arrange/lam-manipulation.h"
#include "viewport/lam-camera.h"

typedef enum { LAM_GIZMO_MOVE, LAM_GIZMO_TURN, LAM_GIZMO_SCALE } LamGizmoMode;

enum { LAM_ALL_AXES = 3, LAM_MOST_GRIPS = 9 };

/* A plain value. Its frame is the bed's, but to turn or scale one part it is that part's own. */
typedef struct {
  LamGizmoMode mode;
  gboolean is_shown;
  guint plate;
  LamPlacement frame;
  LamBox3 box;    /* around the parts, in the frame */
  double degrees; /* the turn of the main part */
  gboolean can_reshape;
  gboolean stretches[3]; /* along each axis of the frame, without skewing a part */
  double percent[4];     /* one part's scale along each, and overall; otherwise 100 */
} LamGizmo;

typedef enum {
  LAM_GRIP_NONE,
  LAM_GRIP_ARROW,
  LAM_GRIP_KNOB, /* turns about Z, beside the arrows */
  LAM_GRIP_RING,
  LAM_GRIP_CUBE,
} LamGripShape;

typedef struct {
  LamGripShape shape;
  guint axis; /* of the frame, or LAM_ALL_AXES */
  LamVec3 at; /* where it is held; for a ring, its bead */
  /* The line along which it slides, or the axis about which it goes round. */
  LamVec3 origin, direction;
  gboolean is_edge_on; /* such a ring is dragged along its line, like a thumbwheel */
} LamGrip;

/* Shift makes steps coarse, and Ctrl fine. */
typedef enum { LAM_STEP_USUAL, LAM_STEP_COARSE, LAM_STEP_FINE } LamStep;

/* For the parts of @layout that are selected in @editor. */
LamGizmo lam_gizmo_around(const LamProject *layout, LamEditor *editor, LamGizmoMode mode);

/* From the frame to the bed. */
LamVec3 lam_gizmo_point(const LamGizmo *gizmo, LamVec3 point);
LamVec3 lam_gizmo_axis(const LamGizmo *gizmo, guint axis);

/* Those that can be used as @camera sees them, and their number. */
guint lam_gizmo_list_grips(const LamGizmo *gizmo, const LamCamera *camera,
                           LamGrip grips[LAM_MOST_GRIPS]);

/* Its shape is LAM_GRIP_NONE if there is none at @pixel. */
LamGrip lam_gizmo_find_grip(const LamGizmo *gizmo, const LamCamera *camera, LamVec2 pixel);

static inline gboolean lam_grip_turns(const LamGrip *grip) {
  return grip->shape == LAM_GRIP_KNOB || grip->shape == LAM_GRIP_RING;
}

/* The point of its circle at @degrees from the grip, and @reach times as far out. */
LamVec3 lam_grip_circle(const LamGrip *grip, double degrees, double reach);

/* Where @ray points: in mm along the grip's line, or in degrees round from it. NAN for nowhere. */
double lam_grip_read(const LamGrip *grip, LamRay ray);

/* The amount, in whole steps, of a drag from one reading to another. */
double lam_gizmo_drag(const LamGizmo *gizmo, const LamGrip *grip, double from, double to,
                      LamStep step);

/* The factor that is @count steps of a key from @factor. */
double lam_gizmo_step_scale(const LamGizmo *gizmo, guint axis, double factor, int count,
                            LamStep step);

/* In mm. */
double lam_step_length(LamStep step);

LamManipulation lam_gizmo_move(const LamGizmo *gizmo, LamVec2 shift);
LamManipulation lam_gizmo_turn(const LamGizmo *gizmo, guint axis, double degrees);
LamManipulation lam_gizmo_scale(const LamGizmo *gizmo, guint axis, double factor);

/* The figures of @manipulation, which began with @gizmo, for the user. */
char *lam_gizmo_describe(const LamGizmo *gizmo, const LamManipulation *manipulation);
