/* The tools that work on one part's shape. */
#pragma once

#include "arrange/lam-toolbox.h"

void lam_part_tools_install(LamToolbox *toolbox);

/* Appends their items to a part's menu. */
void lam_part_tools_fill_menu(GMenu *section);
