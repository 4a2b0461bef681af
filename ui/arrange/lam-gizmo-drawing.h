/* Draws the handles, and the marks and figures that go with a drag. */
#pragma once

#include "arrange/lam-clearance.h"
#include "arrange/lam-gizmo.h"
#include "viewport/lam-view-layer.h"

/* The corners of the box around the selection. */
void lam_gizmo_draw_box(const LamGizmo *gizmo, const LamViewPen *pen);

/* Those about or along @lit_axis stand out, if there are any. */
void lam_gizmo_draw_grips(const LamGizmo *gizmo, const LamViewPen *pen, guint lit_axis);

/* @grip of @gizmo alone, as it is after a drag by @amount that began at the reading @from. */
void lam_gizmo_draw_drag(const LamGizmo *gizmo, const LamViewPen *pen, const LamGrip *grip,
                         double from, double amount);

/* The narrowest few of @gaps, an array of LamGap, as dimension lines. */
void lam_gaps_draw(const GArray *gaps, const LamViewPen *pen, gboolean with_centre_lines);
void lam_rubber_band_draw(LamBox2 band, const LamViewPen *pen);
