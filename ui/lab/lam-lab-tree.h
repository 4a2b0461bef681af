/* The parent-and-child tree of a sheet's contours. */
#pragma once

#include "route/lab/lam-sheet.h"

#include <gtk/gtk.h>

/* Gives @tree a GtkSingleSelection that it keeps. */
void lam_lab_tree_set_up(GtkListView *tree);

/* Returns how many closed contours @sheet has. */
guint lam_lab_tree_show(GtkListView *tree, const LamSheet *sheet);

/* The path of the sheet that is selected, or -1. */
int lam_lab_tree_selected(GtkListView *tree);
