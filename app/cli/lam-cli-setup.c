#include "cli/lam-cli-setup.h"

#include "machine/lam-profile-store.h"

#include <glib/gi18n.h>

void lam_cli_setup_add_options(LamCliSetup *setup, LamCli *cli) {
  const GOptionEntry entries[] = {
      {"machine", 'm', 0, G_OPTION_ARG_FILENAME, &setup->machine,
       N_("The machine's profile (see the profiles command)"), "ID|FILE"},
      {"material", 0, 0, G_OPTION_ARG_FILENAME, &setup->material, N_("The material's profile"),
       "ID|FILE"},
      {"settings", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &setup->settings,
       N_("A profile of print settings; later ones win"), "ID|FILE"},
      /* As a file name, so that UTF-8 passes in any locale. */
      {"set", 's', 0, G_OPTION_ARG_FILENAME_ARRAY, &setup->assignments,
       N_("Change one setting (see the settings command)"), "KEY=VALUE"},
      {NULL},
  };
  g_option_context_add_main_entries(cli->options, entries, GETTEXT_PACKAGE);
}

void lam_cli_setup_clear(LamCliSetup *setup) {
  g_free(setup->machine);
  g_free(setup->material);
  g_strfreev(setup->settings);
  g_strfreev(setup->assignments);
}

static gboolean choose(LamProject *project, LamScope kind, const char *id, GError **error) {
  g_autoptr(LamProfile) profile = lam_profile_load(kind, id, error);
  if (!profile)
    return FALSE;
  /* Settings go over a saved project's own changes, and a new machine or material drops those
   * that were made for the old one. */
  if (kind == LAM_SCOPE_PRINT) {
    lam_overrides_merge(project->overrides, profile->values);
  } else {
    lam_overrides_unset_scope(project->overrides, kind);
    lam_project_set_profile(project, profile);
  }
  return TRUE;
}

static gboolean choose_profiles(const LamCliSetup *setup, LamProject **project, GError **error) {
  if (!*project) {
    g_autoptr(LamProfile) machine = lam_profile_load(LAM_SCOPE_MACHINE, LAM_DEFAULT_MACHINE, NULL);
    g_autoptr(LamProfile) material =
        lam_profile_load(LAM_SCOPE_MATERIAL, LAM_DEFAULT_MATERIAL, NULL);
    *project = lam_project_new(machine, material);
  }
  if ((setup->machine && !choose(*project, LAM_SCOPE_MACHINE, setup->machine, error)) ||
      (setup->material && !choose(*project, LAM_SCOPE_MATERIAL, setup->material, error)))
    return FALSE;
  for (guint i = 0; setup->settings && setup->settings[i]; i++)
    if (!choose(*project, LAM_SCOPE_PRINT, setup->settings[i], error))
      return FALSE;
  return TRUE;
}

LamExit lam_cli_setup_apply(const LamCliSetup *setup, LamCli *cli, LamProject **project) {
  g_autoptr(GError) error = NULL;
  if (!choose_profiles(setup, project, &error))
    return lam_cli_refuse(cli, error);

  for (guint i = 0; setup->assignments && setup->assignments[i]; i++) {
    g_auto(GStrv) pair = g_strsplit(setup->assignments[i], "=", 2);
    if (g_strv_length(pair) != 2)
      return lam_cli_wrong_call(cli, _("--set needs KEY=VALUE, not “%s”"), setup->assignments[i]);
    if (!lam_overrides_set((*project)->overrides, g_strstrip(pair[0]), pair[1], &error))
      return lam_cli_refuse(cli, error);
  }
  return LAM_EXIT_OK;
}

gboolean lam_cli_set_from_flag(LamCli *cli, LamOverrides *overrides, const char *key,
                               const char *value) {
  g_autoptr(GError) error = NULL;
  if (!value || lam_overrides_set(overrides, key, value, &error))
    return TRUE;
  lam_cli_wrong_call(cli, "%s", error->message);
  return FALSE;
}
