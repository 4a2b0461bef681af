/* Lights the faces on which the parts can rest, and lays a part on the face that is clicked. Enter
 * takes the face of the selected part that is in the middle as the camera sees it. */
#pragma once

#include "arrange/lam-toolbox.h"

void lam_lay_tool_install(LamToolbox *toolbox);
