#include "program/lam-gcode-name.h"

#include "base/lam-text.h"

#include <string.h>

enum { LONGEST = 60 };

char *lam_gcode_comment(const char *text) {
  char *line = lam_text_one_line(text);
  const char *end = NULL;
  g_utf8_validate_len(line, MIN(strlen(line), LONGEST), &end);
  line[end - line] = '\0';
  return g_strdelimit(line, ";=*\\()", '_');
}

char *lam_gcode_word(const char *text) {
  g_autofree char *line = lam_text_one_line(text);
  g_autofree char *ascii = g_str_to_ascii(line, "C");
  return g_strcanon(g_strndup(*ascii ? ascii : "_", LONGEST),
                    G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS, '_');
}
