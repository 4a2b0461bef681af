/* Words and numbers of the mesh formats that are plain text. */
#pragma once

#include <glib.h>
#include <string.h>

/* A plain value that borrows the text, so a copy can look ahead. */
typedef struct {
  const char *at, *end;
  guint line;
  const char *word; /* not terminated */
  gsize length;

  /* "1,250" may be a thousand and more, unless the file shows what its commas mean. */
  gboolean has_points, has_decimal_commas;
  guint doubtful_line;
} LamScanner;

LamScanner lam_scanner_start(GBytes *text);

/* FALSE at the end of the text. */
gboolean lam_scanner_next(LamScanner *scanner);

/* FALSE at the end of the line, which a backslash continues. */
gboolean lam_scanner_next_on_line(LamScanner *scanner);
void lam_scanner_skip_line(LamScanner *scanner);

/* In any letter case. */
static inline gboolean lam_scanner_is(const LamScanner *scanner, const char *keyword) {
  return scanner->length == strlen(keyword) &&
         g_ascii_strncasecmp(scanner->word, keyword, scanner->length) == 0;
}

/* The current word, with a decimal point or comma. Errors give the line. */
gboolean lam_scanner_number(LamScanner *scanner, double *value, GError **error);

/* After the last number: refuses commas that could separate thousands. */
gboolean lam_scanner_check_commas(const LamScanner *scanner, GError **error);

/* Refuses @text as a coordinate, and names NaN and infinity. */
gboolean lam_fail_coordinate(const char *text, gsize length, GError **error);
