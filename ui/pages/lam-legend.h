/* Says what the colours of the preview stand for. */
#pragma once

#include "viewport/lam-toolpath.h"

#include <gtk/gtk.h>

void lam_legend_fill(GtkBox *box, const LamBeads *beads, const LamToolpathView *view);
