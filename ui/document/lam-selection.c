#include "document/lam-selection.h"

#include "document/lam-copies.h"
#include "document/lam-properties.h"

#include <glib/gi18n.h>

struct _LamPartItem {
  GObject parent_instance;
  GArray *ids;
  char *name, *size;
  guint copies, place;
  gboolean pinned;
};

G_DEFINE_FINAL_TYPE(LamPartItem, lam_part_item, G_TYPE_OBJECT)

enum { PROP_NAME = 1, PROP_SIZE, PROP_PINNED, PROP_COPIES, PROP_PLACE };

static void lam_part_item_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  const LamPartItem *self = LAM_PART_ITEM(object);
  if (id == PROP_PINNED)
    g_value_set_boolean(value, self->pinned);
  else if (id == PROP_COPIES || id == PROP_PLACE)
    g_value_set_uint(value, id == PROP_COPIES ? self->copies : self->place);
  else
    g_value_set_string(value, id == PROP_NAME ? self->name : self->size);
}

static void lam_part_item_finalize(GObject *object) {
  g_array_unref(LAM_PART_ITEM(object)->ids);
  g_free(LAM_PART_ITEM(object)->name);
  g_free(LAM_PART_ITEM(object)->size);
  G_OBJECT_CLASS(lam_part_item_parent_class)->finalize(object);
}

static void lam_part_item_class_init(LamPartItemClass *klass) {
  const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  object_class->get_property = lam_part_item_get_property;
  object_class->finalize = lam_part_item_finalize;
  g_object_class_install_property(object_class, PROP_NAME,
                                  g_param_spec_string("name", NULL, NULL, NULL, flags));
  g_object_class_install_property(object_class, PROP_SIZE,
                                  g_param_spec_string("size", NULL, NULL, NULL, flags));
  g_object_class_install_property(object_class, PROP_PINNED,
                                  g_param_spec_boolean("pinned", NULL, NULL, FALSE, flags));
  g_object_class_install_property(object_class, PROP_COPIES,
                                  g_param_spec_uint("copies", NULL, NULL, 0, G_MAXUINT, 0, flags));
  g_object_class_install_property(object_class, PROP_PLACE,
                                  g_param_spec_uint("place", NULL, NULL, 0, G_MAXUINT, 0, flags));
}

static void lam_part_item_init(LamPartItem *self) {
  self->ids = g_array_new(FALSE, FALSE, sizeof(guint));
}

guint lam_part_item_get_id(LamPartItem *self) {
  return g_array_index(self->ids, guint, 0);
}

const GArray *lam_part_item_get_ids(LamPartItem *self) {
  return self->ids;
}

static void set_text(LamPartItem *item, char **field, const char *property, const char *text) {
  if (g_strcmp0(*field, text) == 0)
    return;
  g_free(*field);
  *field = g_strdup(text);
  g_object_notify(G_OBJECT(item), property);
}

/* What an item is to stand for. */
typedef struct {
  const GPtrArray *copies; /* of LamPart */
  guint place;
} Entry;

static const LamPart *first_part(const Entry *entry) {
  return entry->copies->pdata[entry->place ? entry->place - 1 : 0];
}

static void update_item(LamPartItem *item, const Entry *entry) {
  const LamPart *part = first_part(entry);
  gboolean pinned = FALSE;
  g_array_set_size(item->ids, 0);
  for (guint i = 0; i < (entry->place ? 1 : entry->copies->len); i++) {
    const LamPart *copy = entry->place ? part : entry->copies->pdata[i];
    g_array_append_val(item->ids, copy->id);
    pinned |= copy->pinned;
  }
  LamVec2 size = lam_box2_size(lam_hull_bounds(part->hull));
  g_autofree char *text = g_strdup_printf(_("%.1f × %.1f × %.1f mm"), size.x, size.y, part->height);
  set_text(item, &item->name, "name", part->name);
  set_text(item, &item->size, "size", text);
  if (item->pinned != pinned) {
    item->pinned = pinned;
    g_object_notify(G_OBJECT(item), "pinned");
  }
  if (item->copies != entry->copies->len || item->place != entry->place) {
    item->copies = entry->copies->len;
    item->place = entry->place;
    g_object_notify(G_OBJECT(item), "copies");
    g_object_notify(G_OBJECT(item), "place");
  }
}

struct _LamSelection {
  GObject parent_instance;
  LamEditor *editor;
  GPtrArray *items;
  GHashTable *unfolded; /* the ids of parts whose copies each have an item */
};

static LamPartItem *item_at(gpointer self, guint position) {
  const GPtrArray *items = LAM_SELECTION(self)->items;
  return position < items->len ? items->pdata[position] : NULL;
}

static GType get_item_type(GListModel *model) {
  return LAM_TYPE_PART_ITEM;
}

static guint get_n_items(GListModel *model) {
  return LAM_SELECTION(model)->items->len;
}

static gpointer get_item(GListModel *model, guint position) {
  LamPartItem *item = item_at(model, position);
  return item ? g_object_ref(item) : NULL;
}

static void init_list(GListModelInterface *list) {
  list->get_item_type = get_item_type;
  list->get_n_items = get_n_items;
  list->get_item = get_item;
}

static gboolean is_selected(GtkSelectionModel *model, guint position) {
  const LamPartItem *item = item_at(model, position);
  for (guint i = 0; item && i < item->ids->len; i++)
    if (!lam_editor_is_selected(LAM_SELECTION(model)->editor, g_array_index(item->ids, guint, i)))
      return FALSE;
  return item != NULL;
}

static void set_member(GArray *ids, guint id, gboolean is_member) {
  guint index = 0;
  while (index < ids->len && g_array_index(ids, guint, index) != id)
    index++;
  if (index == ids->len && is_member)
    g_array_append_val(ids, id);
  else if (index < ids->len && !is_member)
    g_array_remove_index(ids, index);
}

/* Parts that stay selected keep their order, and those that join come after them. */
static gboolean set_selection(GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask) {
  LamSelection *self = LAM_SELECTION(model);
  g_autoptr(GArray) ids = lam_editor_list_selected(self->editor);
  for (guint position = 0; position < self->items->len; position++) {
    const GArray *own = item_at(self, position)->ids;
    for (guint i = own->len; gtk_bitset_contains(mask, position) && i-- > 0;)
      set_member(ids, g_array_index(own, guint, i), gtk_bitset_contains(selected, position));
  }
  lam_editor_select_all(self->editor, (guint *)(gpointer)ids->data, ids->len);
  return TRUE;
}

static void init_selection(GtkSelectionModelInterface *selection) {
  selection->is_selected = is_selected;
  selection->set_selection = set_selection;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(LamSelection, lam_selection, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, init_list)
                                  G_IMPLEMENT_INTERFACE(GTK_TYPE_SELECTION_MODEL, init_selection))

/* An array of the copies of each part of the plate on view, in the order of the first of them. */
static GPtrArray *group_copies(LamEditor *editor) {
  const LamProject *project = lam_editor_get_project(editor);
  GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  for (guint i = 0; i < project->parts->len; i++) {
    LamPart *part = lam_project_part(project, i);
    if (part->plate != lam_editor_get_plate(editor))
      continue;
    guint k = 0;
    while (k < groups->len &&
           !lam_parts_are_copies(part, ((GPtrArray *)groups->pdata[k])->pdata[0]))
      k++;
    if (k == groups->len)
      g_ptr_array_add(groups, g_ptr_array_new());
    g_ptr_array_add(groups->pdata[k], part);
  }
  return groups;
}

static GArray *list_entries(const LamSelection *self, const GPtrArray *groups) {
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(Entry));
  for (guint i = 0; i < groups->len; i++) {
    const GPtrArray *copies = groups->pdata[i];
    gboolean unfolded = FALSE;
    for (guint k = 0; copies->len > 1 && k < copies->len; k++)
      unfolded |= g_hash_table_contains(self->unfolded,
                                        GUINT_TO_POINTER(((LamPart *)copies->pdata[k])->id));
    for (guint place = unfolded; place <= (unfolded ? copies->len : 0); place++)
      g_array_append_vals(entries, &(Entry){.copies = copies, .place = place}, 1);
  }
  return entries;
}

static gboolean stands_for(LamPartItem *item, const GArray *entries, guint index) {
  return lam_part_item_get_id(item) == first_part(&g_array_index(entries, Entry, index))->id;
}

/* The items before the first difference and after the last stay, and their rows with them. */
static void follow_parts(LamSelection *self) {
  g_autoptr(GPtrArray) groups = group_copies(self->editor);
  g_autoptr(GArray) entries = list_entries(self, groups);
  guint start = 0, old_end = self->items->len, new_end = entries->len;
  while (start < MIN(old_end, new_end) && stands_for(item_at(self, start), entries, start))
    start++;
  for (; start < MIN(old_end, new_end) &&
         stands_for(item_at(self, old_end - 1), entries, new_end - 1);
       old_end--)
    new_end--;
  g_ptr_array_remove_range(self->items, start, old_end - start);
  for (guint i = start; i < new_end; i++)
    g_ptr_array_insert(self->items, (int)i, g_object_new(LAM_TYPE_PART_ITEM, NULL));
  for (guint i = 0; i < entries->len; i++)
    update_item(item_at(self, i), &g_array_index(entries, Entry, i));
  if (old_end > start || new_end > start)
    g_list_model_items_changed(G_LIST_MODEL(self), start, old_end - start, new_end - start);
  if (self->items->len > 0)
    gtk_selection_model_selection_changed(GTK_SELECTION_MODEL(self), 0, self->items->len);
}

static void fold_all(LamSelection *self) {
  g_hash_table_remove_all(self->unfolded);
}

static void lam_selection_finalize(GObject *object) {
  g_object_unref(LAM_SELECTION(object)->editor);
  g_ptr_array_unref(LAM_SELECTION(object)->items);
  g_hash_table_unref(LAM_SELECTION(object)->unfolded);
  G_OBJECT_CLASS(lam_selection_parent_class)->finalize(object);
}

static void lam_selection_class_init(LamSelectionClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = lam_selection_finalize;
}

static void lam_selection_init(LamSelection *self) {
  self->items = g_ptr_array_new_with_free_func(g_object_unref);
  self->unfolded = g_hash_table_new(NULL, NULL);
}

LamSelection *lam_selection_new(LamEditor *editor) {
  LamSelection *self = g_object_new(LAM_TYPE_SELECTION, NULL);
  self->editor = g_object_ref(editor);
  g_signal_connect_object(editor, "loaded", G_CALLBACK(fold_all), self, G_CONNECT_SWAPPED);
  lam_follow(editor, "revision plate selected", G_CALLBACK(follow_parts), self);
  return self;
}

void lam_selection_toggle_copies(LamSelection *self, LamPartItem *item) {
  const LamProject *project = lam_editor_get_project(self->editor);
  const LamPart *part = lam_project_find(project, lam_part_item_get_id(item));
  for (guint i = 0; i < project->parts->len; i++) {
    gpointer id = GUINT_TO_POINTER(lam_project_part(project, i)->id);
    if (!lam_parts_are_copies(part, lam_project_part(project, i)))
      continue;
    if (item->place)
      g_hash_table_remove(self->unfolded, id);
    else
      g_hash_table_add(self->unfolded, id);
  }
  follow_parts(self);
}

static void add_differences(GPtrArray *keys, const LamSettings *a, const LamSettings *b) {
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); count > 0; count--, info++) {
    if (!(info->flags & LAM_SETTING_PER_PART) || g_ptr_array_find(keys, info->key, NULL))
      continue;
    g_autofree char *first = lam_settings_format(a, info), *second = lam_settings_format(b, info);
    if (!g_str_equal(first, second))
      g_ptr_array_add(keys, (gpointer)info->key);
  }
}

GPtrArray *lam_editor_list_mixed_settings(LamEditor *editor, LamOverrides *own) {
  const LamProject *project = lam_editor_get_project(editor);
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  const LamPart *last = lam_editor_get_selected(editor);
  g_autoptr(LamSettings) of_main = lam_project_settings(project, last);
  GPtrArray *keys = g_ptr_array_new();
  for (guint i = 0; i < ids->len; i++) {
    const LamPart *part = lam_project_find(project, g_array_index(ids, guint, i));
    lam_overrides_merge(own, part->overrides);
    if (part->filament != last->filament ||
        !lam_overrides_equal(part->overrides, last->overrides)) {
      g_autoptr(LamSettings) settings = lam_project_settings(project, part);
      add_differences(keys, of_main, settings);
    }
    last = part;
  }
  return keys;
}
