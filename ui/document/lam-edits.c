#include "document/lam-edits.h"

#include "base/lam-error.h"
#include "base/lam-text.h"
#include "document/lam-copies.h"
#include "model/lam-project-machine.h"
#include "process/lam-plate-groups.h"

#include <glib/gi18n.h>

/* Whether @part is from G-code, and has only the other pieces of its file beside it. */
static gboolean keeps_file_layout(const LamProject *draft, const LamPart *part, guint first_added) {
  for (guint i = 0; i < draft->parts->len; i++) {
    const LamPart *other = lam_project_part(draft, i);
    if (other->plate == part->plate && (i < first_added || !lam_parts_share_source(other, part)))
      return FALSE;
  }
  return !lam_part_can_reshape(part);
}

gboolean lam_edit_add_parts(LamEditor *editor, const GPtrArray *parts, GError **error) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  guint first = draft->parts->len, plate = lam_editor_get_plate(editor);
  LamEditKind kind = LAM_EDIT_PLAIN;
  for (guint i = 0; i < parts->len; i++) {
    LamPart *part = lam_project_add_copy(draft, parts->pdata[i], plate, error);
    if (!part)
      return FALSE;
    plate = part->plate;
    if (((const LamPart *)parts->pdata[i])->plate > 0 || !keeps_file_layout(draft, part, first)) {
      lam_project_find_room(draft, part);
      kind = LAM_EDIT_REARRANGE;
    }
  }
  lam_editor_commit(editor, g_steal_pointer(&draft), kind, NULL);
  if (plate != lam_editor_get_plate(editor))
    lam_editor_show_plate(editor, plate);
  return TRUE;
}

/* Each goes to @plate, or with NULL to that of its original. */
static gboolean add_copies(LamEditor *editor, const GPtrArray *originals, const guint *plate,
                           GError **error) {
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(guint));
  guint first = draft->parts->len;
  for (guint i = 0; i < originals->len; i++) {
    const LamPart *original = originals->pdata[i];
    LamPart *part = lam_project_add_copy(draft, original, plate ? *plate : original->plate, error);
    if (!part)
      return FALSE;
    g_array_append_val(ids, part->id);
  }
  if (ids->len > 0) {
    lam_project_place_roughly(draft, first);
    lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_ADD, NULL);
    lam_editor_select_all(editor, (guint *)(gpointer)ids->data, ids->len);
  }
  return TRUE;
}

gboolean lam_edit_paste(LamEditor *editor, const GPtrArray *parts, GError **error) {
  guint plate = lam_editor_get_plate(editor);
  return add_copies(editor, parts, &plate, error);
}

gboolean lam_edit_duplicate_selected(LamEditor *editor, GError **error) {
  g_autoptr(GPtrArray) parts = lam_editor_copy_selected(editor);
  return add_copies(editor, parts, NULL, error);
}

void lam_edit_remove_selected(LamEditor *editor) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  if (ids->len == 0)
    return;
  LamProject *draft = lam_editor_draft(editor);
  for (guint i = 0; i < ids->len; i++)
    lam_project_remove(draft, g_array_index(ids, guint, i));
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

void lam_edit_pin_selected(LamEditor *editor, gboolean pinned) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  if (ids->len == 0)
    return;
  LamProject *draft = lam_editor_draft(editor);
  for (guint i = 0; i < ids->len; i++)
    lam_project_find(draft, g_array_index(ids, guint, i))->pinned = pinned;
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

void lam_edit_rename_selected(LamEditor *editor, const char *name) {
  g_autofree char *line = g_strstrip(lam_text_one_line(name));
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  gboolean changes = FALSE;
  for (guint i = 0; *line && i < ids->len; i++) {
    LamPart *part = lam_project_find(draft, g_array_index(ids, guint, i));
    changes |= !g_str_equal(part->name, line);
    g_free(part->name);
    part->name = g_strdup(line);
  }
  if (changes)
    lam_editor_commit(editor, g_steal_pointer(&draft), LAM_EDIT_PLAIN, NULL);
}

void lam_edit_remove_all(LamEditor *editor) {
  LamProject *draft = lam_editor_draft(editor);
  g_ptr_array_set_size(draft->parts, 0);
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}

void lam_edit_arrange(LamEditor *editor, gboolean unpin_all) {
  LamProject *draft = lam_editor_draft(editor);
  for (guint i = 0; unpin_all && i < draft->parts->len; i++)
    lam_project_part(draft, i)->pinned = FALSE;
  lam_editor_commit(editor, draft, LAM_EDIT_MEND, NULL);
}

/* @overrides are those of @part in @draft, or of @draft itself if @part is NULL. */
static gboolean override(LamOverrides *overrides, const LamProject *draft, const LamPart *part,
                         const LamSettingInfo *info, const char *value, GError **error) {
  lam_overrides_unset(overrides, info->key);
  g_autoptr(LamSettings) inherited = lam_project_settings(draft, part);
  g_autofree char *inherited_value = lam_settings_format(inherited, info);
  if (value && !lam_overrides_set(overrides, info->key, value, error))
    return FALSE;
  if (g_strcmp0(lam_overrides_get(overrides, info->key), inherited_value) == 0)
    lam_overrides_unset(overrides, info->key);
  return TRUE;
}

static void commit_settings(LamEditor *editor, LamProject *draft, gboolean rearranges,
                            const char *run) {
  rearranges = rearranges || lam_rims_need_room(lam_editor_get_project(editor), draft);
  lam_editor_commit(editor, draft, rearranges ? LAM_EDIT_REARRANGE : LAM_EDIT_PLAIN, run);
}

/* Spinning or typing makes many edits, which are one step of undo. */
static gboolean comes_in_runs(const LamSettingInfo *info, const char *value) {
  return value && info->type != LAM_SETTING_SWITCH && info->type != LAM_SETTING_CHOICE;
}

gboolean lam_edit_setting(LamEditor *editor, const char *key, const char *value, GError **error) {
  const LamSettingInfo *info = lam_setting_find(key, error);
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  if (!info || !override(draft->overrides, draft, NULL, info, value, error))
    return FALSE;
  if (lam_overrides_equal(draft->overrides, lam_editor_get_project(editor)->overrides))
    return TRUE;
  gboolean rearranges = info->stage == LAM_STAGE_ARRANGE || g_str_equal(key, "strategy");
  commit_settings(editor, g_steal_pointer(&draft), rearranges,
                  comes_in_runs(info, value) ? key : NULL);
  return TRUE;
}

static gboolean set_for_parts(LamEditor *editor, const guint *ids, guint count, const char *key,
                              const char *value, GError **error) {
  const LamSettingInfo *info = lam_setting_find(key, error);
  if (!info)
    return FALSE;
  if (!(info->flags & LAM_SETTING_PER_PART))
    return lam_fail(error, LAM_ERROR_INVALID_SETTING, _("“%s” cannot differ for a single part"),
                    key);
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  g_autoptr(GString) run = g_string_new(key);
  gboolean changes = FALSE;
  const LamPart *last = NULL;
  for (guint i = 0; i < count; i++) {
    const LamPart *part = lam_project_find(draft, ids[i]);
    if (!part)
      continue;
    /* Working out what a part inherits is slow, and depends on its filament alone. */
    if (last && last->filament == part->filament && !lam_overrides_get(last->overrides, key))
      lam_overrides_unset(part->overrides, key);
    else if (last && last->filament == part->filament)
      lam_overrides_set(part->overrides, key, value, NULL);
    else if (!override(part->overrides, draft, part, info, value, error))
      return FALSE;
    last = part;
    g_string_append_printf(run, " %u", ids[i]);
    changes |= !lam_overrides_equal(
        part->overrides, lam_project_find(lam_editor_get_project(editor), ids[i])->overrides);
  }
  if (changes)
    commit_settings(editor, g_steal_pointer(&draft), FALSE,
                    comes_in_runs(info, value) ? run->str : NULL);
  return TRUE;
}

gboolean lam_edit_part_setting(LamEditor *editor, guint id, const char *key, const char *value,
                               GError **error) {
  return set_for_parts(editor, &id, 1, key, value, error);
}

gboolean lam_edit_setting_of_selected(LamEditor *editor, const char *key, const char *value,
                                      GError **error) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  return set_for_parts(editor, (guint *)(gpointer)ids->data, ids->len, key, value, error);
}

void lam_edit_profile(LamEditor *editor, const LamProfile *profile) {
  LamProject *draft = lam_editor_draft(editor);
  if (!profile)
    g_clear_pointer(&draft->quality, lam_profile_unref);
  else if (profile->kind == LAM_SCOPE_MACHINE)
    lam_project_use_machine(draft, profile);
  else if (profile->kind == LAM_SCOPE_MATERIAL)
    lam_project_use_material(draft, profile);
  else
    lam_project_set_profile(draft, profile);
  guint count = 0;
  const LamSettingInfo *table = lam_settings_table(&count);
  for (guint i = 0; profile && profile->kind == LAM_SCOPE_PRINT && i < count; i++)
    if (lam_overrides_get(profile->values, table[i].key))
      lam_overrides_unset(draft->overrides, table[i].key);
  gboolean is_machine = profile && profile->kind == LAM_SCOPE_MACHINE;
  commit_settings(editor, draft, is_machine, NULL);
}
