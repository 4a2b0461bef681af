/* Each adds one tool to the toolbox, and copies @view. */
#pragma once

#include "arrange/tools/lam-tool-view.h"

void lam_cut_tool_install(const LamToolView *view);
void lam_sink_tool_install(const LamToolView *view);
void lam_shape_tool_install(const LamToolView *view);
void lam_paint_tool_install(const LamToolView *view);
void lam_measure_tool_install(const LamToolView *view);
