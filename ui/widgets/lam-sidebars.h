/* A middle between two sidebars, which the user resizes and folds. Where there is no room for
 * both they fold by themselves, so the widget is as narrow as its middle can be. One that is opened
 * all the same takes the other's place, and then lies over the middle.
 *
 * In a template the sidebars are the children of type "start" and "end". Each has three properties:
 * "start-shown" is what is on view, and setting it is the user's act. "start-wanted" and
 * "start-width" are the user's wishes, to be remembered. */
#pragma once

#include <gtk/gtk.h>

#define LAM_TYPE_SIDEBARS (lam_sidebars_get_type())
G_DECLARE_FINAL_TYPE(LamSidebars, lam_sidebars, LAM, SIDEBARS, GtkWidget)

/* Folds a sidebar that is of little use for now. The user can still open it, and until it is put
 * back that changes no wish. */
void lam_sidebars_put_away(LamSidebars *self, GtkPackType side, gboolean away);
