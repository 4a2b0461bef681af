/* Numbers to and from text, the same in every locale. */
#pragma once

#include <glib.h>

/* Text that needs no freeing. As a temporary it lasts to the end of the full expression:
 * g_print("%s", lam_number(x, 2).text). */
typedef struct {
  char text[48];
} LamNumberText;

/* At most @decimals (0 to 9) places, without trailing zeros or a negative zero. */
LamNumberText lam_number(double value, int decimals);

/* The shortest text that reads back as exactly @value. */
LamNumberText lam_number_exact(double value);

/* Like "1h 2m 3s", the form that printer hosts parse. */
LamNumberText lam_duration(double seconds);

/* Writes @scaled / 10^@decimals as lam_number() would, unterminated, and returns its end.
 * @out needs room for 22 bytes. */
char *lam_write_fixed(char *out, gint64 scaled, int decimals);

/* TRUE if all of @text, spaces aside, is one finite decimal number. */
gboolean lam_parse_number(const char *text, double *value);

/* The same for @length bytes that need no terminator, and quick enough for meshes. */
gboolean lam_parse_number_len(const char *text, gsize length, double *value);
