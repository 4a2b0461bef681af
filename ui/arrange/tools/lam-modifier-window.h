/* The settings of one modifier. */
#pragma once

#include "shell/lam-shell.h"

/* Presents a modal window for the volume at @index of the part @id. It closes if that goes. */
void lam_modifier_window_present(LamShell *shell, guint id, guint index);
