/* One row of the settings table, as a list row with the right kind of field.
 *
 * Signal: "edited" (const char *key, const char *value), where a NULL value asks for a reset. */
#pragma once

#include "base/lam-settings.h"

#include <adwaita.h>

#define LAM_TYPE_SETTING_ROW (lam_setting_row_get_type())
G_DECLARE_FINAL_TYPE(LamSettingRow, lam_setting_row, LAM, SETTING_ROW, GtkListBoxRow)

GtkWidget *lam_setting_row_new(const LamSettingInfo *info);
const LamSettingInfo *lam_setting_row_get_info(LamSettingRow *self);

/* Shows the setting's help in the row instead of in a tooltip, after @heading if there is one. */
void lam_setting_row_explain(LamSettingRow *self, const char *heading);

void lam_setting_row_focus(LamSettingRow *self);

/* A @changed row is marked and offers a reset. */
void lam_setting_row_show(LamSettingRow *self, const LamSettings *settings, gboolean changed);

/* From the next lam_setting_row_show() on, says that the value differs among those it is for. */
void lam_setting_row_set_mixed(LamSettingRow *self, gboolean is_mixed);
