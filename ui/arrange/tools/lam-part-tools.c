#include "arrange/tools/lam-part-tools.h"

void lam_part_tools_install(LamToolbox *toolbox) {}
