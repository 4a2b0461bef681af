/* Rows for part of the settings table: the common ones first, the rest folded by group. A
 * search puts its results in their place. It changes no values itself, so it serves any
 * LamOverrides.
 *
 * Signal: "edited", as for LamSettingRow. */
#pragma once

#include "base/lam-overrides.h"

#include <adwaita.h>

#define LAM_TYPE_SETTINGS_LIST (lam_settings_list_get_type())
G_DECLARE_FINAL_TYPE(LamSettingsList, lam_settings_list, LAM, SETTINGS_LIST, GtkBox)

typedef gboolean (*LamSettingFilter)(const LamSettingInfo *info);

/* Once: lists each setting that @filter accepts. */
void lam_settings_list_fill(LamSettingsList *self, LamSettingFilter filter);

/* Shows the values of @settings, marks those in @changes (which may be NULL), and hides the groups
 * that the machine has no use for. */
void lam_settings_list_show(LamSettingsList *self, const LamSettings *settings,
                            const LamOverrides *changes);
/* Takes @keys, static strings, whose values show as mixed from the next lam_settings_list_show().
 */
void lam_settings_list_set_mixed(LamSettingsList *self, GPtrArray *keys);

/* Searches for what is typed in @entry, which stands in for the list's own. */
void lam_settings_list_use_entry(LamSettingsList *self, GtkSearchEntry *entry);

/* Shows the settings of @work even for a machine that does not do it. */
void lam_settings_list_add_work(LamSettingsList *self, LamWork work);
