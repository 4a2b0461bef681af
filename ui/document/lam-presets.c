#include "document/lam-presets.h"

#include "base/lam-text.h"
#include "machine/lam-profile-store.h"
#include "machine/lam-tuning.h"

const LamProfile *lam_profile_in_use(const LamProject *project, LamScope kind) {
  return kind == LAM_SCOPE_MACHINE    ? project->machine
         : kind == LAM_SCOPE_MATERIAL ? project->material
                                      : project->quality;
}

LamProfile *lam_preset_find(LamScope kind, const char *name) {
  g_autofree char *line = g_strstrip(lam_text_one_line(name));
  g_autoptr(GPtrArray) profiles = lam_profiles_list(kind, NULL);
  for (guint i = 0; i < profiles->len; i++) {
    const LamProfile *profile = profiles->pdata[i];
    if (g_str_equal(profile->name, line) && !lam_profile_is_built_in(kind, profile->id))
      return lam_profile_ref(profile);
  }
  return NULL;
}

/* The machine's tuning overrules a built-in material, but not the copy that is the user's own. What
 * the material leaves out, such as pressure advance, stays each machine's to fill in. */
static void keep_tuning(const LamProject *project, LamOverrides *values) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(LamOverrides) tuning = lam_material_tuning(settings, NULL);
  guint count = 0;
  for (const LamSettingInfo *info = lam_settings_table(&count); tuning && count > 0;
       count--, info++)
    if (lam_overrides_get(tuning, info->key) && lam_overrides_get(values, info->key))
      lam_overrides_set(values, info->key, lam_overrides_get(tuning, info->key), NULL);
}

LamProfile *lam_preset_capture(const LamProject *project, LamScope kind, const char *name) {
  g_autofree char *line = g_strstrip(lam_text_one_line(name));
  g_autoptr(LamProfile) replaced = lam_preset_find(kind, line);
  g_autofree char *id = replaced ? g_strdup(replaced->id) : lam_profile_new_id(kind, line);
  LamProfile *preset = lam_profile_new(kind, id, line);
  const LamProfile *base = lam_profile_in_use(project, kind);
  if (base)
    lam_overrides_merge(preset->values, base->values);
  if (base && kind == LAM_SCOPE_MATERIAL && lam_profile_is_built_in(kind, base->id))
    keep_tuning(project, preset->values);

  g_autoptr(LamOverrides) changes = lam_overrides_copy(project->overrides);
  for (LamScope other = 0; other <= LAM_SCOPE_MACHINE; other++)
    if (other != kind)
      lam_overrides_unset_scope(changes, other);
  /* These heights belong to the parts at hand, and would stop an unrelated print. */
  lam_overrides_unset(changes, "pause_heights");
  lam_overrides_unset(changes, "filament_heights");
  lam_overrides_merge(preset->values, changes);
  return preset;
}

void lam_edit_rebase_settings(LamEditor *editor, const LamProfile *profile) {
  LamProject *draft = lam_editor_draft(editor);
  g_autoptr(LamSettings) before = lam_project_settings(draft, NULL);
  if (profile)
    lam_project_set_profile(draft, profile);
  else
    g_clear_pointer(&draft->quality, lam_profile_unref);
  for (LamScope scope = 0; scope <= LAM_SCOPE_MACHINE; scope++)
    lam_overrides_unset_scope(draft->overrides, scope);

  g_autoptr(LamSettings) inherited = lam_project_settings(draft, NULL);
  guint count = 0;
  const LamSettingInfo *table = lam_settings_table(&count);
  for (const LamSettingInfo *info = table; info < table + count; info++) {
    g_autofree char *kept = lam_settings_format(before, info);
    g_autofree char *given = lam_settings_format(inherited, info);
    if (!g_str_equal(kept, given))
      lam_overrides_set(draft->overrides, info->key, kept, NULL);
  }
  lam_editor_commit(editor, draft, LAM_EDIT_PLAIN, NULL);
}
