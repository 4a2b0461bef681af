#include "formats/lam-scanner.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "base/lam-text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

LamScanner lam_scanner_start(GBytes *text) {
  gsize size = 0;
  const char *data = g_bytes_get_data(text, &size);
  data = data ? data : "";
  return (LamScanner){.at = data, .end = data + size, .line = 1};
}

static gboolean ends_line(const LamScanner *scanner, const char *at) {
  return at == scanner->end || *at == '\n' || *at == '\r';
}

static void pass_line_end(LamScanner *scanner) {
  if (scanner->at == scanner->end)
    return;
  scanner->at += *scanner->at == '\r' && scanner->at + 1 < scanner->end && scanner->at[1] == '\n';
  scanner->at++;
  scanner->line++;
}

/* The bytes of the blank at @at, or 0. Text pasted from a web page has no-break spaces. */
static gsize blank_length(const LamScanner *scanner, const char *at) {
  if ((guchar)*at <= ' ')
    return 1;
  return *at == '\xC2' && at + 1 < scanner->end && at[1] == '\xA0' ? 2 : 0;
}

static gboolean read_word(LamScanner *scanner) {
  const char *at = scanner->at;
  while (!ends_line(scanner, at) && blank_length(scanner, at))
    at += blank_length(scanner, at);
  scanner->word = at;
  while (at < scanner->end && !blank_length(scanner, at))
    at++;
  scanner->at = at;
  scanner->length = (gsize)(at - scanner->word);
  return scanner->length > 0;
}

gboolean lam_scanner_next(LamScanner *scanner) {
  while (!read_word(scanner) && scanner->at < scanner->end)
    pass_line_end(scanner);
  return scanner->length > 0;
}

gboolean lam_scanner_next_on_line(LamScanner *scanner) {
  while (read_word(scanner) && scanner->at[-1] == '\\' && ends_line(scanner, scanner->at)) {
    if (scanner->length > 1) {
      scanner->length--;
      scanner->at--;
      break;
    }
    pass_line_end(scanner);
  }
  return scanner->length > 0;
}

void lam_scanner_skip_line(LamScanner *scanner) {
  while (!ends_line(scanner, scanner->at))
    scanner->at++;
}

gboolean lam_fail_coordinate(const char *text, gsize length, GError **error) {
  g_autofree char *shown = lam_text_excerpt(text, length);
  double value = g_ascii_strtod(shown, NULL);
  /* Older Windows programs write 1.#QNAN, 1.#IND and 1.#INF. */
  if (isinf(value) || strstr(shown, "#INF"))
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("the coordinate “%s” is infinite"), shown);
  if (isnan(value) || strstr(shown, ".#"))
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("the coordinate “%s” is not a number (NaN)"),
                    shown);
  return lam_fail(error, LAM_ERROR_INVALID_FILE, _("“%s” is not a finite number"), shown);
}

static gboolean parse_with_comma(LamScanner *scanner, double *value) {
  g_autofree char *text = g_strndup(scanner->word, scanner->length);
  char *comma = strchr(text, ',');
  if (!comma || !g_ascii_isdigit(comma[1]))
    return FALSE;
  *comma = '.';
  const char *digits = text + (*text == '-' || *text == '+');
  gboolean like_thousands = comma > digits && comma - digits <= 3 && *digits != '0' &&
                            strlen(comma + 1) == 3 && strspn(comma + 1, G_CSET_DIGITS) == 3;
  if (!like_thousands)
    scanner->has_decimal_commas = TRUE;
  else if (!scanner->doubtful_line)
    scanner->doubtful_line = scanner->line;
  return lam_parse_number(text, value);
}

gboolean lam_scanner_number(LamScanner *scanner, double *value, GError **error) {
  if (lam_parse_number_len(scanner->word, scanner->length, value)) {
    scanner->has_points = scanner->has_points || memchr(scanner->word, '.', scanner->length);
    return TRUE;
  }
  if (parse_with_comma(scanner, value))
    return TRUE;
  lam_fail_coordinate(scanner->word, scanner->length, error);
  g_prefix_error(error, _("line %ld: "), (long)scanner->line);
  return FALSE;
}

gboolean lam_scanner_check_commas(const LamScanner *scanner, GError **error) {
  return !scanner->doubtful_line || (scanner->has_decimal_commas && !scanner->has_points) ||
         lam_fail(error, LAM_ERROR_INVALID_FILE,
                  _("line %u: a comma may mark decimals or thousands; export the file with decimal "
                    "points"),
                  scanner->doubtful_line);
}
