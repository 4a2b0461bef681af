#include "gcode/container/lam-meatpack.h"

#include "gcode/lam-gcode-line.h"

#include <string.h>

/* A byte holds two codes, the first in its low half. WHOLE stands for a character that follows as
 * a byte of its own. Two SIGNAL bytes announce a command. */
enum { WHOLE = 15, SIGNAL = 0xFF };
enum { SPACES = 246, NO_SPACES = 247, QUERY = 248, RESET = 249, PLAIN = 250, PACKED = 251 };

static const char with_spaces[] = "0123456789. \nGX", without_spaces[] = "0123456789.E\nGX";

gboolean lam_meatpack_can_pack(const char *text, gsize length) {
  return !memchr(text, SIGNAL, length);
}

static void put_command(GString *out, guint8 command) {
  const guint8 bytes[] = {SIGNAL, SIGNAL, command};
  g_string_append_len(out, (const char *)bytes, sizeof bytes);
}

static guint code_of(char c) {
  if (g_ascii_isdigit(c))
    return (guint)(c - '0');
  const char *found = memchr(without_spaces, c, WHOLE);
  return found ? (guint)(found - without_spaces) : WHOLE;
}

/* Only a move is sure to mean the same without its spaces. */
static gboolean is_plain_move(const GString *code) {
  return code->len > 2 && code->str[0] == 'G' && code->str[1] >= '0' && code->str[1] <= '3' &&
         code->str[2] == ' ' && strspn(code->str + 3, "XYZEFIJR0123456789.- ") == code->len - 3;
}

static void pack_command(GString *code, GString *out) {
  if (is_plain_move(code)) {
    gsize kept = 0;
    for (gsize i = 0; i < code->len; i++)
      if (code->str[i] != ' ')
        code->str[kept++] = code->str[i];
    g_string_truncate(code, kept);
  }
  /* What follows a line's end in the same byte is not read. */
  g_string_append(code, code->len % 2 ? "\n" : "\n\n");
  for (const char *pair = code->str; pair < code->str + code->len; pair += 2) {
    guint first = code_of(pair[0]), second = code_of(pair[1]);
    g_string_append_c(out, (char)(second << 4 | first));
    if (first == WHOLE)
      g_string_append_c(out, pair[0]);
    if (second == WHOLE)
      g_string_append_c(out, pair[1]);
  }
}

/* Without its comment and the spaces before that. A name in quotes may hold a semicolon. */
static gsize command_length(LamSpan line) {
  gsize length = 0;
  for (gboolean quoted = FALSE; length < line.length && (quoted || line.text[length] != ';');
       length++)
    quoted ^= line.text[length] == '"';
  while (length > 0 && g_ascii_isspace(line.text[length - 1]))
    length--;
  return length;
}

void lam_meatpack_pack(const char *text, gsize length, gboolean keeps_comments, GString *out) {
  g_autoptr(GString) code = g_string_new(NULL);
  gboolean packs = TRUE;
  put_command(out, PACKED);
  put_command(out, NO_SPACES);
  for (LamLines lines = {.text = text, .length = length}; lam_lines_next(&lines);) {
    LamSpan line = lines.line;
    gsize used = command_length(line);
    if (used == 0 && !(keeps_comments && line.length > 0 && *line.text == ';'))
      continue;
    if (packs != (used > 0)) {
      packs = !packs;
      put_command(out, packs ? PACKED : PLAIN);
    }
    if (packs)
      pack_command(g_string_append_len(g_string_truncate(code, 0), line.text, (gssize)used), out);
    else
      g_string_append_c(g_string_append_len(out, line.text, (gssize)line.length), '\n');
  }
}

typedef struct {
  GString *out;
  char last;
  gboolean parts_words; /* within the code of a G command */
} Unpacker;

static void put_character(Unpacker *unpacker, char c) {
  if (unpacker->last == '\n') {
    if (c == '\n')
      return;
    unpacker->parts_words = c == 'G';
  } else if (unpacker->parts_words && g_ascii_isupper(c) && unpacker->last != ' ') {
    /* Without a number after the G, it is a macro such as GET_POSITION. */
    unpacker->parts_words = unpacker->last != 'G';
    if (unpacker->parts_words)
      g_string_append_c(unpacker->out, ' ');
  } else if (c == ';' || c == '"' || c == '(' || c == '_') {
    unpacker->parts_words = FALSE;
  }
  g_string_append_c(unpacker->out, c);
  unpacker->last = c;
}

gboolean lam_meatpack_unpack(const guint8 *packed, gsize size, GString *out) {
  Unpacker unpacker = {.out = out, .last = '\n'};
  const char *characters = with_spaces;
  gboolean packs = FALSE;
  for (const guint8 *at = packed, *end = packed + size; at < end;) {
    if (end - at >= 2 && at[0] == SIGNAL && at[1] == SIGNAL) {
      if (end - at == 2 || at[2] < SPACES || at[2] > PACKED)
        return FALSE;
      if (at[2] <= NO_SPACES)
        characters = at[2] == SPACES ? with_spaces : without_spaces;
      else if (at[2] != QUERY)
        packs = at[2] == PACKED;
      at += 3;
    } else if (!packs) {
      put_character(&unpacker, (char)*at++);
    } else {
      const guint codes[] = {*at & 15U, (guint)*at >> 4};
      at++;
      for (guint i = 0; i < 2; i++) {
        if (codes[i] == WHOLE && at == end)
          return FALSE;
        put_character(&unpacker, codes[i] == WHOLE ? (char)*at++ : characters[codes[i]]);
        if (characters[codes[i]] == '\n')
          break;
      }
    }
  }
  return TRUE;
}
