/* Selects parts, drags them over the bed and nudges them with the keys. */
#pragma once

#include "arrange/lam-toolbox.h"

typedef struct LamMoveTool LamMoveTool;

/* @toolbox owns it. @settled is called with @data when a movement is over. */
LamMoveTool *lam_move_tool_install(LamToolbox *toolbox, void (*settled)(gpointer), gpointer data);

/* During a drag, and for a moment after a nudge. */
gboolean lam_move_tool_is_moving(const LamMoveTool *tool);
