/* A compact field for one setting of the chosen carving or of the cutter. */
#pragma once

#include "carve/lam-carve-previewer.h"

#include <gtk/gtk.h>

/* For a number, a switch or a choice. It keeps itself in step with @previewer. */
GtkWidget *lam_carve_field_new(LamCarvePreviewer *previewer, const char *key);

/* The same under its name and unit. */
GtkWidget *lam_carve_field_new_titled(LamCarvePreviewer *previewer, const char *key);
