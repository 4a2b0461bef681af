/* The parts of the plate on view as a list of LamPartItem, and the editor's selection among them.
 */
#pragma once

#include "document/lam-editor.h"

#include <gtk/gtk.h>

/* One part, or all its copies on the plate. It counts as selected when they all are.
 *
 * Its properties are "name", "size" (as text), "pinned" (if any is), "copies" (on the plate) and
 * "place" (among them from 1 where each has an item, and otherwise 0). */
#define LAM_TYPE_PART_ITEM (lam_part_item_get_type())
G_DECLARE_FINAL_TYPE(LamPartItem, lam_part_item, LAM, PART_ITEM, GObject)

/* That of its first part, which never changes. */
guint lam_part_item_get_id(LamPartItem *self);
/* Of guint. */
const GArray *lam_part_item_get_ids(LamPartItem *self);

/* A GListModel and a GtkSelectionModel. */
#define LAM_TYPE_SELECTION (lam_selection_get_type())
G_DECLARE_FINAL_TYPE(LamSelection, lam_selection, LAM, SELECTION, GObject)

LamSelection *lam_selection_new(LamEditor *editor);

/* Gives each of the copies of @item an item of its own, or all one again. */
void lam_selection_toggle_copies(LamSelection *self, LamPartItem *item);

/* The keys of the settings in which the selected parts differ; the strings are static. @own
 * receives each setting that any of them has of its own. */
GPtrArray *lam_editor_list_mixed_settings(LamEditor *editor, LamOverrides *own);
