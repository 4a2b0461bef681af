#include "base/lam-number.h"

#include <math.h>
#include <string.h>

char *lam_write_fixed(char *out, gint64 scaled, int decimals) {
  guint64 rest = scaled < 0 ? -(guint64)scaled : (guint64)scaled;
  if (scaled < 0)
    *out++ = '-';
  for (; decimals > 0 && rest % 10 == 0; decimals--)
    rest /= 10;

  char digits[20];
  int count = 0;
  do {
    digits[count++] = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest > 0 || count <= decimals);
  while (count > 0) {
    if (count == decimals)
      *out++ = '.';
    *out++ = digits[--count];
  }
  return out;
}

LamNumberText lam_number(double value, int decimals) {
  LamNumberText number = {{0}};
  double scaled = value * pow(10, decimals);
  if (fabs(scaled) < 1e18)
    lam_write_fixed(number.text, llround(scaled), decimals);
  else
    g_ascii_formatd(number.text, sizeof number.text, "%g", value);
  return number;
}

LamNumberText lam_number_exact(double value) {
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
  LamNumberText number;
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_ascii_formatd(number.text, sizeof number.text, formats[i], value);
    if (g_ascii_strtod(number.text, NULL) == value)
      break;
  }
  return number;
}

LamNumberText lam_duration(double seconds) {
  LamNumberText duration;
  int whole = (int)lround(CLAMP(seconds, 0, G_MAXINT));
  int days = whole / 86400, hours = whole / 3600 % 24, minutes = whole / 60 % 60;
  gsize room = sizeof duration.text;
  if (days > 0)
    g_snprintf(duration.text, room, "%dd %dh %dm %ds", days, hours, minutes, whole % 60);
  else if (hours > 0)
    g_snprintf(duration.text, room, "%dh %dm %ds", hours, minutes, whole % 60);
  else if (minutes > 0)
    g_snprintf(duration.text, room, "%dm %ds", minutes, whole % 60);
  else
    g_snprintf(duration.text, room, "%ds", whole);
  return duration;
}

gboolean lam_parse_number(const char *text, double *value) {
  char *end = NULL;
  double parsed = g_ascii_strtod(text, &end);
  /* strtod also reads hexadecimal, which nobody means in a setting or a coordinate. */
  if (end == text || !isfinite(parsed) || strpbrk(text, "xX"))
    return FALSE;
  while (g_ascii_isspace(*end))
    end++;
  if (*end != '\0')
    return FALSE;
  *value = parsed;
  return TRUE;
}

/* Digits and a power of ten that are both exact as doubles need one operation, which rounds
 * correctly. FALSE for anything else. */
static gboolean parse_short(const char *at, const char *end, double *value) {
  static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  gboolean negative = at < end && *at == '-', fraction = FALSE;
  guint64 digits = 0;
  int count = 0, exponent = 0;
  for (at += negative; at < end && count < 19; at++) {
    if (*at == '.' && !fraction) {
      fraction = TRUE;
    } else if (*at >= '0' && *at <= '9') {
      digits = digits * 10 + (guint64)(*at - '0');
      exponent -= fraction;
      count++;
    } else {
      break;
    }
  }
  if (end - at == 4 && (at[0] == 'e' || at[0] == 'E') && (at[1] == '+' || at[1] == '-') &&
      g_ascii_isdigit(at[2]) && g_ascii_isdigit(at[3])) {
    exponent += ((at[2] - '0') * 10 + at[3] - '0') * (at[1] == '-' ? -1 : 1);
    at = end;
  }
  if (at != end || count == 0 || digits >> 53 || ABS(exponent) >= (int)G_N_ELEMENTS(powers))
    return FALSE;
  double size =
      exponent < 0 ? (double)digits / powers[-exponent] : (double)digits * powers[exponent];
  *value = negative ? -size : size;
  return TRUE;
}

gboolean lam_parse_number_len(const char *text, gsize length, double *value) {
  if (parse_short(text, text + length, value))
    return TRUE;
  g_autofree char *copy = g_strndup(text, length);
  return strlen(copy) == length && lam_parse_number(copy, value);
}
