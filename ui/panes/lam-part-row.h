/* A part, or all its copies on a plate, as a row of the list. */
#pragma once

#include "document/lam-selection.h"
#include "process/lam-plan.h"

/* @selection must outlive it. */
GtkWidget *lam_part_row_new(LamSelection *selection, LamPartItem *item);

/* @plan, which may be NULL, gives the problems; they are dimmed unless it @is_current. @several is
 * lam_project_shows_filaments(). */
void lam_part_row_show_notes(GtkListBoxRow *widget, LamEditor *editor, const LamPlan *plan,
                             gboolean is_current, gboolean several);

/* Says so if only some of its copies are selected. */
void lam_part_row_show_selected(GtkListBoxRow *widget, LamEditor *editor);
