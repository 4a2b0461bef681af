/* What LinuxCNC's own interpreter makes of a program. */
#pragma once

#include <glib.h>

typedef struct {
  double axes[6]; /* X Y Z A B C */
  gboolean feeds, spinning;
  double feed;
} LamTestMotion;

/* An array of LamTestMotion. Asserts that the file is accepted. */
GArray *lam_test_interpret(const char *path);
