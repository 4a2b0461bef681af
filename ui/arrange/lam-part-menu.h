/* The context menus of lam-part-menu.ui. Their actions are the window's. */
#pragma once

#include "document/lam-editor.h"

#include <gtk/gtk.h>

/* `part_menu` with the filaments and plates of the moment, or `bed_menu` if nothing is selected. */
GMenuModel *lam_part_menu_new(LamEditor *editor);

/* Shows that menu at a point of @parent, which must have a layout manager. */
void lam_part_menu_popup(GtkWidget *parent, LamEditor *editor, double x, double y);
