/* Keeps a plan in step with a document: it arranges if asked to, plans, and compares the
 * strategies, all in the background. No GTK.
 *
 * Signal: "changed" when the document changes, and when anything that is read here does.
 *
 * Properties, all read-only: "state"; "stopped"; and "plan", "comparison" and "layout", each a
 * number that changes when that does. The plate on view counts as a part of the plan. */
#pragma once

#include "document/lam-editor.h"
#include "document/lam-properties.h"
#include "document/lam-worker.h"
#include "job/lam-comparison.h"
#include "job/lam-export.h"
#include "job/lam-planner.h"

#define LAM_TYPE_PLANNING (lam_planning_get_type())
G_DECLARE_FINAL_TYPE(LamPlanning, lam_planning, LAM, PLANNING, GObject)

typedef enum {
  LAM_PLANNING_EMPTY,
  LAM_PLANNING_ARRANGING,
  LAM_PLANNING_PLANNING,
  LAM_PLANNING_STOPPED,
  LAM_PLANNING_READY, /* the plan is that of the editor, though it may have errors */
} LamPlanningState;

LamPlanning *lam_planning_new(LamEditor *editor);

LamEditor *lam_planning_get_editor(LamPlanning *self);
LamPlanningState lam_planning_get_state(LamPlanning *self);

/* For progress. Stopping it stops the planning until the next edit or lam_planning_resume(). */
LamWorker *lam_planning_get_worker(LamPlanning *self);
void lam_planning_resume(LamPlanning *self);

/* NULL unless the state is LAM_PLANNING_READY. */
const LamPlan *lam_planning_get_plan(LamPlanning *self);

/* The newest plan, which may be of an earlier project: to be shown, never exported. */
const LamPlan *lam_planning_get_last_plan(LamPlanning *self);

/* The plate on view in that plan, or NULL. */
const LamPlate *lam_planning_get_last_plate(LamPlanning *self);

/* For the plate on view. NULL until it is ready, and for a single part in one filament. */
const LamComparison *lam_planning_get_comparison(LamPlanning *self);

/* The document's project, or while arranging the best layout so far. */
const LamProject *lam_planning_get_layout(LamPlanning *self);

/* Why the last arrangement failed, or NULL. */
const char *lam_planning_get_arrange_error(LamPlanning *self);
