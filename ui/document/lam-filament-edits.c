#include "document/lam-filament-edits.h"

#include "base/lam-limits.h"
#include "document/lam-edits.h"
#include "model/lam-project-machine.h"

guint lam_project_offered_filaments(const LamProject *project) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  return lam_machine_prints(settings) ? lam_project_count_filaments(project) : 0;
}

static gboolean is_listed(LamEditor *editor, guint number) {
  return number >= 1 && number <= lam_project_count_filaments(lam_editor_get_project(editor));
}

static guint32 unused_shade(const LamProject *project, guint count) {
  for (guint index = 0; index <= count; index++) {
    guint32 shade = lam_filament_shade(LAM_NO_COLOUR, index);
    guint number = 1;
    while (number <= count && lam_project_shade(project, number) != shade)
      number++;
    if (number > count)
      return shade;
  }
  return lam_filament_shade(LAM_NO_COLOUR, count);
}

static gboolean append_filament(LamProject *draft) {
  guint count = lam_project_count_filaments(draft);
  if (count < LAM_MAX_FILAMENTS)
    lam_project_set_filament(draft, count + 1, (LamFilament){.colour = unused_shade(draft, count)});
  return count < LAM_MAX_FILAMENTS;
}

void lam_edit_add_filament(LamEditor *editor) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  if (append_filament(draft))
    lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_PLAIN, NULL);
}

static gboolean is_used(const LamProject *project, guint number) {
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_part_filaments(project, lam_project_part(project, i)) >> (number - 1) & 1)
      return TRUE;
  return FALSE;
}

void lam_edit_remove_filament(LamEditor *editor, guint number) {
  if (number == 1 || !is_listed(editor, number))
    return;
  LamProject *draft = lam_editor_draft(editor);
  LamEditKind kind = is_used(draft, number) ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN;
  lam_project_remove_filament(draft, number);
  lam_editor_commit(editor, draft, kind, NULL);
}

void lam_edit_filament_colour(LamEditor *editor, guint number, guint32 colour) {
  if (!is_listed(editor, number))
    return;
  LamFilament filament = lam_project_filament(lam_editor_get_project(editor), number);
  if (filament.colour == colour)
    return;
  LamProject *draft = lam_editor_draft(editor);
  filament.colour = colour;
  lam_project_set_filament(draft, number, filament);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

static void set_material(LamProject *draft, guint number, const LamProfile *material) {
  lam_project_set_filament(draft, number,
                           (LamFilament){.material = (LamProfile *)material,
                                         .colour = lam_project_filament(draft, number).colour});
}

void lam_edit_filament_material(LamEditor *editor, guint number, const LamProfile *material) {
  if (!is_listed(editor, number))
    return;
  const LamProject *project = lam_editor_get_project(editor);
  LamProject *draft = lam_editor_draft(editor);
  if (number == 1) {
    /* Those without a material of their own would change with the first. */
    for (guint other = lam_project_count_filaments(project); other > 1; other--)
      set_material(draft, other, lam_project_material_of(project, other));
    lam_project_use_material(draft, material);
  } else {
    set_material(draft, number, material);
  }
  lam_editor_commit(editor, draft,
                    lam_rims_need_room(project, draft) ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN, NULL);
}

static const LamVolume *volume_at(const LamPart *part, guint index) {
  return part->volumes->pdata[index];
}

static void set_volume_filament(LamPart *part, guint index, guint number) {
  g_autoptr(GPtrArray) shared = part->volumes;
  part->volumes = lam_volumes_new(NULL);
  for (guint i = 0; i < shared->len; i++) {
    const LamVolume *volume = shared->pdata[i];
    LamVolume *own =
        i == index ? lam_volume_with_mesh(volume, volume->mesh) : lam_volume_ref(volume);
    if (i == index)
      own->filament = number;
    g_ptr_array_add(part->volumes, own);
  }
}

/* If every solid has a filament of its own, the first gives it up, or the choice would do nothing.
 */
static gboolean assign(LamPart *part, guint number) {
  guint first = G_MAXUINT;
  gboolean is_followed = FALSE, changes = part->filament != number;
  for (guint i = 0; i < part->volumes->len; i++) {
    if (volume_at(part, i)->kind == LAM_VOLUME_SOLID) {
      first = MIN(first, i);
      is_followed |= volume_at(part, i)->filament == 0;
    }
  }
  if (!is_followed && first != G_MAXUINT) {
    changes |= volume_at(part, first)->filament != number;
    set_volume_filament(part, first, 0);
  }
  part->filament = number;
  return changes;
}

guint lam_edit_assign_filament(LamEditor *editor, guint number) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  if (!is_listed(editor, number) && !(is_listed(editor, number - 1) && append_filament(draft)))
    return 0;
  /* A filament stays in the list when its last part leaves it. */
  guint count = lam_project_count_filaments(draft), assigned = 0;
  lam_project_set_filament(draft, count, lam_project_filament(draft, count));
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  gboolean changes = FALSE;
  for (guint i = 0; i < ids->len; i++) {
    LamPart *part = lam_project_find(draft, g_array_index(ids, guint, i));
    if (lam_part_can_reshape(part)) {
      changes |= assign(part, number);
      assigned++;
    } else if (number == 1 && part->filament != 1) {
      /* A project file gave it that number, of which its plan warns. */
      part->filament = 1;
      changes = TRUE;
    }
  }
  if (changes)
    lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_REARRANGE, NULL);
  return assigned;
}

void lam_edit_volume_filament(LamEditor *editor, guint id, guint volume, guint number) {
  g_autoptr(LamProject) draft = NULL;
  LamPart *part = lam_editor_draft_part(editor, id, &draft);
  if (!part || !lam_part_can_reshape(part) || volume >= part->volumes->len ||
      !lam_volume_takes_filament(volume_at(part, volume)) ||
      volume_at(part, volume)->filament == number || (number && !is_listed(editor, number)))
    return;
  guint count = lam_project_count_filaments(draft);
  lam_project_set_filament(draft, count, lam_project_filament(draft, count));
  set_volume_filament(part, volume, number);
  lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_REARRANGE, NULL);
}

char *lam_edit_take_filaments(LamEditor *editor, const LamFileFilaments *filaments) {
  LamProject *draft = lam_editor_draft(editor);
  char *assumed = lam_project_take_filaments(draft, filaments);
  lam_editor_amend(editor, draft);
  return assumed;
}
