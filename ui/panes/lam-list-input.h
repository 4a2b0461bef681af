/* What the list of parts answers to beyond a list's own clicks: a rubber band, the context menu,
 * and the keys that move the selected parts. */
#pragma once

#include "document/lam-selection.h"

/* @area holds @list, which shows @selection, and the free room around it. */
void lam_list_input_attach(GtkOverlay *area, GtkListBox *list, LamSelection *selection,
                           LamEditor *editor);
