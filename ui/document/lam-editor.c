#include "document/lam-editor.h"

#include "machine/lam-profile-store.h"

enum { MAX_UNDO_STEPS = 200 };

typedef struct {
  LamProject *project;
  gboolean wants_arranging;
  guint selected;
} Snapshot;

struct _LamEditor {
  GObject parent_instance;
  GArray *history; /* of Snapshot, oldest first */
  guint now;       /* an index into the history */
  char *run;
  guint plate;
};

G_DEFINE_FINAL_TYPE(LamEditor, lam_editor, G_TYPE_OBJECT)

static Snapshot *current(LamEditor *self) {
  return &g_array_index(self->history, Snapshot, self->now);
}

static void clear_snapshot(gpointer snapshot) {
  lam_project_free(((Snapshot *)snapshot)->project);
}

static void lam_editor_finalize(GObject *object) {
  LamEditor *self = LAM_EDITOR(object);
  g_array_unref(self->history);
  g_free(self->run);
  G_OBJECT_CLASS(lam_editor_parent_class)->finalize(object);
}

static void lam_editor_class_init(LamEditorClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = lam_editor_finalize;
  g_signal_new("edited", LAM_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("changed", LAM_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void lam_editor_init(LamEditor *self) {
  g_autoptr(LamProfile) machine = lam_profile_load(LAM_SCOPE_MACHINE, LAM_DEFAULT_MACHINE, NULL);
  g_autoptr(LamProfile) material = lam_profile_load(LAM_SCOPE_MATERIAL, LAM_DEFAULT_MATERIAL, NULL);
  Snapshot first = {lam_project_new(machine, material)};
  self->history = g_array_new(FALSE, FALSE, sizeof(Snapshot));
  g_array_set_clear_func(self->history, clear_snapshot);
  g_array_append_val(self->history, first);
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

static void announce_edit(LamEditor *self) {
  const LamPart *selected = lam_editor_get_selected(self);
  guint last_plate = lam_project_count_plates(current(self)->project) - 1;
  self->plate = selected ? selected->plate : MIN(self->plate, last_plate);
  g_signal_emit_by_name(self, "edited");
  g_signal_emit_by_name(self, "changed");
}

void lam_editor_commit(LamEditor *self, LamProject *draft, LamEditKind kind, const char *run) {
  Snapshot next = *current(self);
  next.project = draft;
  next.wants_arranging =
      draft->parts->len > 0 && (next.wants_arranging || kind == LAM_EDIT_REARRANGE);
  if (!lam_project_find(draft, next.selected))
    next.selected = 0;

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
  g_clear_pointer(&self->run, g_free);
}

void lam_editor_abandon_run(LamEditor *self, const char *run) {
  if (g_strcmp0(run, self->run) != 0)
    return;
  lam_editor_end_run(self);
  g_array_set_size(self->history, self->now--);
  announce_edit(self);
}

gboolean lam_editor_wants_arranging(LamEditor *self) {
  return current(self)->wants_arranging;
}

void lam_editor_settle(LamEditor *self, LamProject *arranged) {
  lam_project_free(current(self)->project);
  current(self)->project = arranged;
  current(self)->wants_arranging = FALSE;
  announce_edit(self);
}

gboolean lam_editor_can_undo(LamEditor *self) {
  return self->now > 0;
}

gboolean lam_editor_can_redo(LamEditor *self) {
  return self->now + 1 < self->history->len;
}

static void go_to(LamEditor *self, guint index) {
  lam_editor_end_run(self);
  self->now = index;
  announce_edit(self);
}

void lam_editor_undo(LamEditor *self) {
  if (lam_editor_can_undo(self))
    go_to(self, self->now - 1);
}

void lam_editor_redo(LamEditor *self) {
  if (lam_editor_can_redo(self))
    go_to(self, self->now + 1);
}

const LamPart *lam_editor_get_selected(LamEditor *self) {
  return lam_project_find(current(self)->project, current(self)->selected);
}

void lam_editor_select(LamEditor *self, guint part_id) {
  const LamPart *part = lam_project_find(current(self)->project, part_id);
  guint id = part ? part->id : 0;
  if (id == current(self)->selected)
    return;
  lam_editor_end_run(self);
  current(self)->selected = id;
  if (part)
    self->plate = part->plate;
  g_signal_emit_by_name(self, "changed");
}

guint lam_editor_get_plate(LamEditor *self) {
  return self->plate;
}

void lam_editor_show_plate(LamEditor *self, guint plate) {
  if (plate == self->plate || plate >= lam_project_count_plates(current(self)->project))
    return;
  self->plate = plate;
  current(self)->selected = 0;
  g_signal_emit_by_name(self, "changed");
}
