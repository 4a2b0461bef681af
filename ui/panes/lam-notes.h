/* Short remarks under a part or a plate, each with an icon. */
#pragma once

#include "model/lam-part.h"
#include "process/lam-plan.h"

#include <gtk/gtk.h>

/* @style is the CSS class of the icon. */
void lam_box_add_note(GtkBox *box, const char *icon, const char *style, const char *text);

/* With the buttons that answer it. Under @part, which may be NULL, a message need not begin with
 * its name. */
void lam_box_add_problem(GtkBox *box, const LamProblem *problem, const LamPart *part);
