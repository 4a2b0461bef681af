/* A small cube that turns with the view of the LamViewport around it. A click on a face, an edge or
 * a corner looks from there, a drag orbits, and the arrow keys go to the next such side. */
#pragma once

#include <gtk/gtk.h>

#define LAM_TYPE_VIEW_CUBE (lam_view_cube_get_type())
G_DECLARE_FINAL_TYPE(LamViewCube, lam_view_cube, LAM, VIEW_CUBE, GtkWidget)
