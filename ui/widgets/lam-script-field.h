/* An editor for a G-code script. It lists the placeholders, inserts the one that is chosen,
 * and says when the script holds one that is unknown. */
#pragma once

#include "base/lam-settings.h"

#include <gtk/gtk.h>

#define LAM_TYPE_SCRIPT_FIELD (lam_script_field_get_type())
G_DECLARE_FINAL_TYPE(LamScriptField, lam_script_field, LAM, SCRIPT_FIELD, GtkBox)

/* @name is for screen readers. */
GtkWidget *lam_script_field_new(const char *name);
GtkTextBuffer *lam_script_field_get_buffer(LamScriptField *self);

/* Checks the script against @settings. */
void lam_script_field_check(LamScriptField *self, const LamSettings *settings);
