/* What the part tools share: their hold on the window, and their drawing in its view. */
#pragma once

#include "arrange/lam-toolbox.h"
#include "viewport/lam-sketch.h"
#include "viewport/lam-tints.h"
#include "viewport/lam-view-layer.h"

enum { LAM_RGB_TOOL = 0x1c71d8 };

typedef struct {
  LamVec3 at;
  double pixels; /* its radius */
  guint rgb;
  /* A knob shows only while it stands clear of the middle of its thing, which is dragged too. */
  gboolean is_knob;
  LamVec3 middle;
} LamToolDot;

/* Everything is borrowed. Only the tool in hand draws, and it clears up when it is put down. */
typedef struct {
  LamToolbox *toolbox;
  LamShell *shell;
  LamEditor *editor;
  LamViewport *viewport;
  LamTints *tints;
  LamSketch *lines; /* nothing hides them */
  GArray *dots;     /* of LamToolDot; the same */
} LamToolView;

/* Also asks for a frame, which shows what is drawn next. */
void lam_tool_view_clear(const LamToolView *view);

/* The main selected part, unless it is from G-code. */
const LamPart *lam_tool_view_part(const LamToolView *view);

/* If the plate on view has only one part. */
void lam_tool_view_select_lone_part(const LamToolView *view);

/* The part under @ray, or NULL. */
const LamPart *lam_tool_view_pick(const LamToolView *view, LamRay ray, LamPick *pick);

/* Selects the part under @ray, if there is one. */
void lam_tool_view_select(const LamToolView *view, LamRay ray);

/* Whether picks are quick enough to follow the pointer. */
gboolean lam_tool_view_can_hover(const LamToolView *view);

/* Through the middle of the view, where the keyboard points. */
LamRay lam_tool_view_middle(const LamToolView *view);

/* In mm, at @point. */
double lam_tool_view_pixel(const LamToolView *view, LamVec3 point);

void lam_tool_view_ring(const LamToolView *view, LamVec3 centre, LamVec3 normal, double radius,
                        guint rgb);

/* A dot that is no knob. */
void lam_tool_view_dot(const LamToolView *view, LamVec3 at, double pixels, guint rgb);
gboolean lam_tool_dot_shows(const LamToolDot *dot, const LamCamera *camera);

/* For a LamViewLayer, with the LamToolView. */
void lam_tool_view_draw_dots(gpointer data, const LamViewPen *pen);

/* FALSE if @ray runs nearly along @plane, or away from it. */
gboolean lam_ray_meet_plane(LamRay ray, LamPlane plane, LamVec3 *point);

/* How far from @origin along the unit vector @way the ray passes. FALSE if it looks along it. */
gboolean lam_ray_pass_line(LamRay ray, LamVec3 origin, LamVec3 way, double *along);

/* Whether it is Enter; and for the up and down keys, a step in mm, or else 0. */
gboolean lam_key_is_enter(guint key);
double lam_key_rise(guint key, GdkModifierType modifiers);
