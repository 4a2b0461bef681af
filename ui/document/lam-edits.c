#include "document/lam-edits.h"

static gboolean add_copy(LamProject *draft, const LamPart *original, guint plate, GError **error) {
  LamPart *part = lam_part_copy(original);
  part->plate = plate;
  part->pinned = FALSE;
  if (!lam_project_add(draft, part, error))
    return FALSE;
  lam_project_find_room(draft, part);
  return TRUE;
}

gboolean lam_edit_add_parts(LamEditor *editor, const GPtrArray *parts, GError **error) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  for (guint i = 0; i < parts->len; i++)
    if (!add_copy(draft, parts->pdata[i], lam_editor_get_plate(editor), error))
      return FALSE;
  lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_REARRANGE, NULL);
  return TRUE;
}

gboolean lam_edit_duplicate(LamEditor *editor, guint id, GError **error) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  const LamPart *original = lam_project_find(draft, id);
  if (!original)
    return TRUE;
  if (!add_copy(draft, original, original->plate, error))
    return FALSE;
  guint copy = draft->last_id;
  lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_REARRANGE, NULL);
  lam_editor_select(editor, copy);
  return TRUE;
}

/* The part in a new draft; NULL, and no draft, if it is gone. */
static LamPart *draft_part(LamEditor *editor, guint id, LamProject **draft) {
  if (!lam_project_find(lam_editor_get_project(editor), id))
    return NULL;
  *draft = lam_editor_draft(editor);
  return lam_project_find(*draft, id);
}

void lam_edit_remove(LamEditor *editor, guint id) {
  LamProject *draft = NULL;
  if (!draft_part(editor, id, &draft))
    return;
  lam_project_remove(draft, id);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

void lam_edit_remove_all(LamEditor *editor) {
  LamProject *draft = lam_editor_draft(editor);
  g_ptr_array_set_size(draft->parts, 0);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

void lam_edit_place(LamEditor *editor, guint id, LamPlacement placement, const char *run) {
  LamProject *draft = NULL;
  LamPart *part = draft_part(editor, id, &draft);
  if (!part)
    return;
  part->placement = placement;
  part->pinned = TRUE;
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, run);
}

void lam_edit_move_to_plate(LamEditor *editor, guint id, guint plate) {
  LamProject *draft = NULL;
  LamPart *part = draft_part(editor, id, &draft);
  if (!part)
    return;
  part->plate = plate;
  lam_project_find_room(draft, part);
  /* On a full plate it stays all the same, and the other parts make way. */
  gboolean crowded = part->plate != plate;
  part->plate = plate;
  part->pinned = TRUE;
  lam_editor_commit(editor, draft, crowded ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN, NULL);
}

void lam_edit_pose(LamEditor *editor, guint id, LamPose pose, const char *run) {
  LamProject *draft = NULL;
  LamPart *part = draft_part(editor, id, &draft);
  if (!part)
    return;
  lam_part_set_pose(part, pose);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, run);
}

void lam_edit_pin(LamEditor *editor, guint id, gboolean pinned) {
  LamProject *draft = NULL;
  LamPart *part = draft_part(editor, id, &draft);
  if (!part)
    return;
  part->pinned = pinned;
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

void lam_edit_arrange(LamEditor *editor, gboolean unpin_all) {
  LamProject *draft = lam_editor_draft(editor);
  for (guint i = 0; unpin_all && i < draft->parts->len; i++)
    lam_project_part(draft, i)->pinned = FALSE;
  lam_editor_commit(editor, draft, LAM_EDIT_REARRANGE, NULL);
}

gboolean lam_edit_setting(LamEditor *editor, const char *key, const char *value, GError **error) {
  const LamSettingInfo *info = lam_setting_find(key, error);
  if (!info)
    return FALSE;
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  lam_overrides_unset(draft->overrides, key);
  g_autoptr(LamSettings) inherited = lam_project_settings(draft, NULL);
  g_autofree char *inherited_value = lam_settings_format(inherited, info);
  if (value && !lam_overrides_set(draft->overrides, key, value, error))
    return FALSE;
  if (g_strcmp0(lam_overrides_get(draft->overrides, key), inherited_value) == 0)
    lam_overrides_unset(draft->overrides, key);
  if (lam_overrides_equal(draft->overrides, lam_editor_get_project(editor)->overrides))
    return TRUE;

  gboolean rearranges = info->stage == LAM_STAGE_ARRANGE || g_str_equal(key, "strategy");
  gboolean spins = value && (info->type == LAM_SETTING_NUMBER || info->type == LAM_SETTING_COUNT ||
                             info->type == LAM_SETTING_TEXT);
  lam_editor_commit(editor, g_steal_pointer(&draft),
                    rearranges ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN, spins ? key : NULL);
  return TRUE;
}

void lam_edit_profile(LamEditor *editor, const LamProfile *profile) {
  LamProject *draft = lam_editor_draft(editor);
  if (profile)
    lam_project_set_profile(draft, profile);
  else
    g_clear_pointer(&draft->quality, lam_profile_unref);
  if (profile && profile->kind != LAM_SCOPE_PRINT)
    lam_overrides_unset_scope(draft->overrides, profile->kind);
  gboolean is_machine = profile && profile->kind == LAM_SCOPE_MACHINE;
  lam_editor_commit(editor, draft, is_machine ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN, NULL);
}
