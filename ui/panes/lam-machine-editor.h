/* Edits the document's machine, and saves it among the user's own profiles. */
#pragma once

#include "document/lam-editor.h"

#include <adwaita.h>

#define LAM_TYPE_MACHINE_EDITOR (lam_machine_editor_get_type())
G_DECLARE_FINAL_TYPE(LamMachineEditor, lam_machine_editor, LAM, MACHINE_EDITOR, AdwWindow)

GtkWindow *lam_machine_editor_new(GtkWindow *parent, LamEditor *editor);
