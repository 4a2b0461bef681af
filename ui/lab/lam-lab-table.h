/* The sortable table of costs and computing times. */
#pragma once

#include <gtk/gtk.h>

/* Gives @table its columns, and shows the LamLabRow items of @rows, the cheapest first. */
void lam_lab_table_set_up(GtkColumnView *table, GListModel *rows);

/* Call when a row has changed: it compares each with the best, and sorts again. */
void lam_lab_table_refresh(GtkColumnView *table, GListModel *rows);
