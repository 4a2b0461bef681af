#include "document/lam-editor.h"

#include "document/lam-preferences.h"
#include "document/lam-properties.h"
#include "formats/lam-project-file.h"

#include <glib/gi18n.h>

enum { MAX_UNDO_STEPS = 200 };

typedef struct {
  LamProject *project;
  guint revision;
  gboolean wants_arranging;
  GArray *selected; /* of guint: ids, with the main one last; shared, so replace it to change it */
  gboolean wants_mending;
  guint first_added;
} Snapshot;

struct _LamEditor {
  GObject parent_instance;
  GArray *history; /* of Snapshot, oldest first */
  guint now;       /* an index into the history */
  char *run;
  guint plate;
  char *path;
  guint last_revision, saved_revision;
  GHashTable *scale_offers; /* by mesh */
  LamCache *cache;
  LamPicker *picker;
  LamPoser *poser;
  LamProperties properties;
  GArray *announced; /* the selection of which the listeners know */
};

G_DEFINE_FINAL_TYPE(LamEditor, lam_editor, G_TYPE_OBJECT)

static Snapshot *current(LamEditor *self) {
  return &g_array_index(self->history, Snapshot, self->now);
}

static void clear_snapshot(gpointer snapshot) {
  lam_project_free(((Snapshot *)snapshot)->project);
  g_array_unref(((Snapshot *)snapshot)->selected);
}

static GArray *history_new(void) {
  GArray *history = g_array_new(FALSE, FALSE, sizeof(Snapshot));
  g_array_set_clear_func(history, clear_snapshot);
  return history;
}

static void lam_editor_finalize(GObject *object) {
  LamEditor *self = LAM_EDITOR(object);
  lam_poser_free(self->poser);
  lam_picker_free(self->picker);
  lam_cache_unref(self->cache);
  g_clear_pointer(&self->announced, g_array_unref);
  g_array_unref(self->history);
  g_free(self->run);
  g_free(self->path);
  g_hash_table_unref(self->scale_offers);
  G_OBJECT_CLASS(lam_editor_parent_class)->finalize(object);
}

enum {
  PROP_REVISION,
  PROP_PLATE,
  PROP_SELECTED,
  PROP_CAN_UNDO,
  PROP_CAN_REDO,
  PROP_HAS_PARTS,
  PROP_SCALE_OFFERS,
  N_PROPERTIES
};

static const LamPropertyInfo properties[N_PROPERTIES] = {
    {"revision"},       {"plate"},           {"selected"},    {"can-undo", TRUE},
    {"can-redo", TRUE}, {"has-parts", TRUE}, {"scale-offers"}};

static void lam_editor_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  lam_properties_get(&LAM_EDITOR(object)->properties, id, value);
}

static void announce(LamEditor *self) {
  const LamPart *selected = lam_editor_get_selected(self);
  const guint values[N_PROPERTIES] = {[PROP_REVISION] = current(self)->revision,
                                      [PROP_PLATE] = self->plate,
                                      [PROP_SELECTED] = selected ? selected->id : 0,
                                      [PROP_CAN_UNDO] = lam_editor_can_undo(self),
                                      [PROP_CAN_REDO] = lam_editor_can_redo(self),
                                      [PROP_SCALE_OFFERS] = g_hash_table_size(self->scale_offers),
                                      [PROP_HAS_PARTS] = current(self)->project->parts->len > 0};
  g_autoptr(GArray) before = self->announced;
  self->announced = g_array_ref(current(self)->selected);
  /* Whoever keeps state in step with the editor has done so before the panes hear of it. */
  g_object_freeze_notify(G_OBJECT(self));
  lam_properties_set(&self->properties, self, properties, values, N_PROPERTIES);
  if (before != self->announced)
    g_object_notify(G_OBJECT(self), "selected");
  g_signal_emit_by_name(self, "changed");
  g_object_thaw_notify(G_OBJECT(self));
}

static const LamProject *get_project(gpointer self) {
  return lam_editor_get_project(self);
}

static GArray *ids_new(void) {
  return g_array_new(FALSE, FALSE, sizeof(guint));
}

/* Those of @ids that are in @project, on the plate of the last of them. */
static GArray *filter_selection(const LamProject *project, const guint *ids, guint count) {
  const LamPart *last = NULL;
  for (guint i = count; !last && i-- > 0;)
    last = lam_project_find(project, ids[i]);
  GArray *kept = ids_new();
  for (guint i = 0; last && i < count; i++) {
    const LamPart *part = lam_project_find(project, ids[i]);
    if (part && part->plate == last->plate)
      g_array_append_val(kept, ids[i]);
  }
  return kept;
}

/* Returns whether that is another selection than before. */
static gboolean set_selection(Snapshot *snapshot, const guint *ids, guint count) {
  g_autoptr(GArray) kept = filter_selection(snapshot->project, ids, count);
  if (kept->len == snapshot->selected->len &&
      (kept->len == 0 ||
       memcmp(kept->data, snapshot->selected->data, kept->len * sizeof(guint)) == 0))
    return FALSE;
  g_array_unref(snapshot->selected);
  snapshot->selected = g_steal_pointer(&kept);
  return TRUE;
}

static void lam_editor_class_init(LamEditorClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = lam_editor_finalize;
  G_OBJECT_CLASS(klass)->get_property = lam_editor_get_property;
  lam_properties_install(klass, properties, N_PROPERTIES);
  g_signal_new("loaded", LAM_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("edited", LAM_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("changed", LAM_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void lam_editor_init(LamEditor *self) {
  self->scale_offers =
      g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)lam_scale_offer_free);
  self->cache = lam_cache_new();
  self->picker = lam_picker_new();
  self->poser = lam_poser_new(self, get_project);
  lam_editor_load(self, lam_preferences_new_project(NULL), NULL, FALSE);
}

LamEditor *lam_editor_new(void) {
  return g_object_new(LAM_TYPE_EDITOR, NULL);
}

const LamProject *lam_editor_get_project(LamEditor *self) {
  return current(self)->project;
}

LamProject *lam_editor_draft(LamEditor *self) {
  return lam_project_copy(current(self)->project);
}

LamPart *lam_editor_draft_part(LamEditor *self, guint id, LamProject **draft) {
  if (!lam_project_find(lam_editor_get_project(self), id))
    return NULL;
  *draft = lam_editor_draft(self);
  return lam_project_find(*draft, id);
}

static void forget_run(gpointer self) {
  g_clear_pointer(&LAM_EDITOR(self)->run, g_free);
}

static void announce_edit(LamEditor *self) {
  Snapshot *snapshot = current(self);
  set_selection(snapshot, (guint *)(gpointer)snapshot->selected->data, snapshot->selected->len);
  lam_picker_follow(self->picker, snapshot->project);
  const LamPart *selected = lam_editor_get_selected(self);
  guint last_plate = lam_project_count_plates(current(self)->project) - 1;
  self->plate = selected ? selected->plate : MIN(self->plate, last_plate);
  g_signal_emit_by_name(self, "edited");
  announce(self);
}

void lam_editor_load(LamEditor *self, LamProject *project, const char *path, gboolean unsaved) {
  Snapshot first = {.project = project, .revision = ++self->last_revision, .selected = ids_new()};
  lam_poser_cancel(self->poser);
  g_autofree char *old_path = self->path;
  self->path = g_strdup(path);
  self->saved_revision = unsaved ? 0 : first.revision;
  self->now = self->plate = 0;
  forget_run(self);
  g_hash_table_remove_all(self->scale_offers);
  GArray *old_history = self->history;
  self->history = g_array_append_val(history_new(), first);
  g_signal_emit_by_name(self, "loaded");
  announce_edit(self);
  /* Last, so that it is the one to let go of the large meshes. */
  lam_free_in_background(old_history, (GDestroyNotify)g_array_unref);
}

const char *lam_editor_get_path(LamEditor *self) {
  return self->path;
}

guint lam_editor_get_revision(LamEditor *self) {
  return current(self)->revision;
}

void lam_editor_mark_saved(LamEditor *self, guint revision, const char *path) {
  g_autofree char *old_path = self->path;
  self->path = g_strdup(path);
  self->saved_revision = revision;
  /* Edits made during the save now belong to @path, and their autosave must say so. */
  if (current(self)->revision != revision)
    current(self)->revision = ++self->last_revision;
  announce(self);
}

gboolean lam_editor_is_modified(LamEditor *self) {
  const LamProject *project = current(self)->project;
  return current(self)->revision != self->saved_revision &&
         (self->path || project->parts->len > 0 || !lam_overrides_is_empty(project->overrides));
}

char *lam_project_display_name(const char *path) {
  char *name = path ? g_filename_display_basename(path) : g_strdup(_("Untitled"));
  char *extension = strrchr(name, '.');
  if (extension && extension != name && g_ascii_strcasecmp(extension, LAM_PROJECT_SUFFIX) == 0)
    *extension = '\0';
  return name;
}

GPtrArray *lam_editor_list_inputs(LamEditor *self) {
  const LamProject *project = current(self)->project;
  GPtrArray *inputs = g_ptr_array_new_with_free_func(g_free);
  /* A part from a saved project has only the name of its file as its source. */
  for (guint i = 0; i < project->parts->len; i++) {
    const char *source = lam_project_part(project, i)->source;
    if (source && g_path_is_absolute(source))
      g_ptr_array_add(inputs, g_strdup(source));
  }
  return inputs;
}

char *lam_editor_suggest_name(LamEditor *self) {
  const LamProject *project = current(self)->project;
  return self->path || project->parts->len == 0 ? lam_project_display_name(self->path)
                                                : g_strdup(lam_project_part(project, 0)->name);
}

void lam_editor_commit(LamEditor *self, LamProject *draft, LamEditKind kind, const char *run) {
  Snapshot next = *current(self);
  next.project = draft;
  next.revision = ++self->last_revision;
  if (kind == LAM_EDIT_ADD && !next.wants_arranging)
    next.first_added = current(self)->project->last_id + 1;
  else if (kind == LAM_EDIT_REARRANGE || kind == LAM_EDIT_MEND)
    next.first_added = 0;
  next.wants_arranging = draft->parts->len > 0 && (next.wants_arranging || kind != LAM_EDIT_PLAIN);
  next.wants_mending = kind == LAM_EDIT_MEND;
  g_array_ref(next.selected);

  gboolean merges = run && g_strcmp0(run, self->run) == 0;
  g_array_set_size(self->history, merges ? self->now : self->now + 1);
  g_array_append_val(self->history, next);
  if (self->history->len > MAX_UNDO_STEPS + 1)
    g_array_remove_index(self->history, 0);
  self->now = self->history->len - 1;
  g_free(self->run);
  self->run = g_strdup(run);
  announce_edit(self);
}

void lam_editor_end_run(LamEditor *self) {
  lam_poser_after(self->poser, forget_run);
}

void lam_editor_abandon_run(LamEditor *self, const char *run) {
  lam_poser_cancel(self->poser);
  if (g_strcmp0(run, self->run) != 0)
    return;
  forget_run(self);
  g_array_set_size(self->history, self->now--);
  announce_edit(self);
}

gboolean lam_editor_wants_arranging(LamEditor *self) {
  return current(self)->wants_arranging;
}

gboolean lam_editor_wants_mending(LamEditor *self) {
  return current(self)->wants_arranging && current(self)->wants_mending;
}

guint lam_editor_get_first_added(LamEditor *self) {
  return current(self)->wants_arranging ? current(self)->first_added : 0;
}

void lam_editor_amend(LamEditor *self, LamProject *draft) {
  lam_project_free(current(self)->project);
  current(self)->project = draft;
  current(self)->revision = ++self->last_revision;
  announce_edit(self);
}

void lam_editor_settle(LamEditor *self, LamProject *arranged) {
  current(self)->wants_arranging = FALSE;
  lam_editor_amend(self, arranged);
}

gboolean lam_editor_can_undo(LamEditor *self) {
  return self->now > 0;
}

gboolean lam_editor_can_redo(LamEditor *self) {
  return self->now + 1 < self->history->len;
}

static void go_to(LamEditor *self, guint index) {
  forget_run(self);
  self->now = index;
  announce_edit(self);
}

void lam_editor_undo(LamEditor *self) {
  /* A pose that is still being worked out is the last thing that the user did. */
  if (!lam_poser_cancel(self->poser) && lam_editor_can_undo(self))
    go_to(self, self->now - 1);
}

void lam_editor_redo(LamEditor *self) {
  if (lam_editor_can_redo(self))
    go_to(self, self->now + 1);
}

const LamPart *lam_editor_get_selected(LamEditor *self) {
  const GArray *ids = current(self)->selected;
  return ids->len
             ? lam_project_find(current(self)->project, g_array_index(ids, guint, ids->len - 1))
             : NULL;
}

gboolean lam_editor_is_selected(LamEditor *self, guint part_id) {
  const GArray *ids = current(self)->selected;
  for (guint i = 0; i < ids->len; i++)
    if (g_array_index(ids, guint, i) == part_id)
      return TRUE;
  return FALSE;
}

GArray *lam_editor_list_selected(LamEditor *self) {
  return g_array_append_vals(ids_new(), current(self)->selected->data,
                             current(self)->selected->len);
}

GPtrArray *lam_editor_copy_selected(LamEditor *self) {
  const GArray *ids = current(self)->selected;
  GPtrArray *parts = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
  for (guint i = 0; i < ids->len; i++)
    g_ptr_array_add(parts, lam_part_copy(lam_project_find(current(self)->project,
                                                          g_array_index(ids, guint, i))));
  return parts;
}

void lam_editor_select_all(LamEditor *self, const guint *ids, guint count) {
  if (!set_selection(current(self), ids, count))
    return;
  forget_run(self);
  const LamPart *part = lam_editor_get_selected(self);
  if (part)
    self->plate = part->plate;
  announce(self);
}

void lam_editor_toggle_selected(LamEditor *self, guint part_id) {
  g_autoptr(GArray) ids = lam_editor_list_selected(self);
  guint index = 0;
  while (index < ids->len && g_array_index(ids, guint, index) != part_id)
    index++;
  if (index < ids->len)
    g_array_remove_index(ids, index);
  else
    g_array_append_val(ids, part_id);
  lam_editor_select_all(self, (guint *)(gpointer)ids->data, ids->len);
}

void lam_editor_select(LamEditor *self, guint part_id) {
  lam_editor_select_all(self, &part_id, 1);
}

LamCache *lam_editor_get_cache(LamEditor *self) {
  return self->cache;
}

LamPicker *lam_editor_get_picker(LamEditor *self) {
  return self->picker;
}

LamPoser *lam_editor_get_poser(LamEditor *self) {
  return self->poser;
}

guint lam_editor_get_plate(LamEditor *self) {
  return self->plate;
}

void lam_editor_show_plate(LamEditor *self, guint plate) {
  if (plate == self->plate || plate >= lam_project_count_plates(current(self)->project))
    return;
  self->plate = plate;
  set_selection(current(self), NULL, 0);
  announce(self);
}

LamScaleOffer *lam_scale_offer_new(const LamMesh *mesh, double factor, const char *reason) {
  LamScaleOffer offer = {.mesh = lam_mesh_ref(mesh), .factor = factor, .reason = g_strdup(reason)};
  return g_memdup2(&offer, sizeof offer);
}

void lam_scale_offer_free(LamScaleOffer *offer) {
  lam_mesh_unref(offer->mesh);
  g_free(offer->reason);
  g_free(offer);
}

void lam_editor_add_scale_offer(LamEditor *self, LamScaleOffer *offer) {
  g_hash_table_replace(self->scale_offers, offer->mesh, offer);
}

const LamScaleOffer *lam_editor_get_scale_offer(LamEditor *self, const LamPart *part) {
  LamVec3 scale = part->pose.scale;
  gboolean unscaled = fabs(scale.x) == 1 && fabs(scale.y) == 1 && fabs(scale.z) == 1;
  return unscaled ? g_hash_table_lookup(self->scale_offers, part->mesh) : NULL;
}

void lam_editor_drop_scale_offer(LamEditor *self, guint part_id) {
  const LamPart *part = lam_project_find(current(self)->project, part_id);
  if (part && g_hash_table_remove(self->scale_offers, part->mesh))
    announce(self);
}
