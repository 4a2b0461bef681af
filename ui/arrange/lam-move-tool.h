/* The tools Move, Turn and Scale. All three select parts and drag them over the plates, and each
 * has handles and keys of its own. A drag changes the project only when it ends. */
#pragma once

#include "arrange/lam-plate-grid.h"
#include "arrange/lam-toolbox.h"

typedef struct LamMoveTool LamMoveTool;

/* What the scene is to show of their work. */
typedef struct {
  LamProject *preview; /* in place of the layout, or NULL */
  GArray *gaps;        /* of LamGap: during a drag, and for a moment after a key; otherwise NULL */
  gboolean reshapes;   /* the selected parts no longer have the shape that the plan has */
  GArray *pointed_at;  /* of guint: the parts under the pointer or the rubber band */
} LamHandling;

/* @changed is called with @data when there is something else to show. */
LamMoveTool *lam_move_tool_new(LamToolbox *toolbox, LamPlateGrid *grid, void (*changed)(gpointer),
                               gpointer data);

/* Adds the three to the toolbox, which then owns @tool. */
void lam_move_tool_install(LamMoveTool *tool);

/* Call it after @changed, and whenever the planning changes. The result lasts until the next call.
 */
const LamHandling *lam_move_tool_update(LamMoveTool *tool);
