/* What makes a frame several times quicker where OpenGL runs without a graphics card. */
#pragma once

#include <gdk/gdk.h>

/* Once, before the first window. It does nothing on a hardware driver. */
void lam_tune_for_software_gl(GdkDisplay *display);
