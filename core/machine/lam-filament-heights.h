/* The setting filament_heights: from which heights up the parts are printed in other filaments. */
#pragma once

#include <glib.h>

typedef struct {
  gint32 z;       /* µm: layers above this are in the filament */
  guint filament; /* from 1 */
} LamFilamentHeight;

/* An ascending array of LamFilamentHeight. Refuses a height that is given twice. */
GArray *lam_filament_heights_parse(const char *text, GError **error);
char *lam_filament_heights_format(const GArray *heights);

/* A bit for each filament that @text names, the lowest for the first; none if it is unreadable. */
guint64 lam_filament_heights_used(const char *text);
