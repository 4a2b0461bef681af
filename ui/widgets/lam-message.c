#include "widgets/lam-message.h"

#include "base/lam-settings.h"

#include <glib/gi18n.h>
#include <langinfo.h>

/* In PCRE's extended syntax. \w would also take in the Chinese that stands next to a word. */
#define WORD "[A-Za-z0-9_]"
#define CLAUSE_START "(?:^|(?<=:\\ )|(?<=：)|(?<=•\\ ))"
static const char pieces[] =
    /* A path that leads a clause may hold spaces. A device is known by its whole path. */
    "(?<!\\S) (?!/dev/) (?<path> /\\S (?:(?!:\\ ).)* (?=:\\ ) | /[^\\s/]+/\\S+ )"
    "| (?<=[“„「]) (?!/dev/) (?<quoted_path> /[^/”“」\\n]+/[^”“」\\n]+ [”“」] )"
    "| [“„「] (?=/(?!dev/)[^/”“」\\n]+/[^”“」\\n]+[”“」])"
    /* The command line needs the key after a label. */
    "| (?<=[”“」]) \\ ? \\( (?<aside> " WORD "+ ) \\)"
    /* Quotations, placeholders and a file's name at the start stay. */
    "| “[^”\\n]*” | „[^“\\n]*“ | 「[^」\\n]*」 | \\{[^}\\n]*\\}"
    "| ^ [^:/“„「\\n]* \\.[0-9]?[A-Za-z]" WORD "{1,5} (?=:\\ )"
    "| " CLAUSE_START " (?<first_word> [a-z]" WORD "* ) (?!" WORD "|=|\\." WORD ")"
    "| (?<!" WORD "|[./-]) (?<word> [a-z]" WORD "* ) (?!" WORD "|=|\\." WORD ")"
    "| (?<!" WORD "|[./]) (?<number> [XYZABC]?-?[0-9]+\\.[0-9]+ ) (?!" WORD "|\\." WORD ")";

typedef struct {
  const LamSettingInfo *subject; /* the setting that leads the line, whose values may follow */
  int subject_end;               /* the end of that line, in bytes */
} Rewording;

/* A label of one word, like "Height", or one that two settings have, needs its group. The common
 * settings are in plain view. */
static gboolean needs_group(const LamSettingInfo *info) {
  gboolean is_vague = !strchr(info->label, ' ');
  guint count = 0;
  for (const LamSettingInfo *other = lam_settings_table(&count); count > 0; count--, other++)
    is_vague |= other != info && g_str_equal(other->label, info->label);
  return is_vague && !(info->flags & LAM_SETTING_COMMON);
}

static void append_label(GString *out, const LamSettingInfo *info) {
  g_autofree char *label = needs_group(info) ? g_strconcat(_(lam_group_info(info->group)->title),
                                                           " › ", _(info->label), NULL)
                                             : g_strdup(_(info->label));
  g_string_append_printf(out, _("“%s”"), label);
}

static const char *value_label(const LamSettingInfo *info, const char *word) {
  if (info->type == LAM_SETTING_SWITCH)
    return g_str_equal(word, "true")    ? C_("a switch", "On")
           : g_str_equal(word, "false") ? C_("a switch", "Off")
                                        : NULL;
  for (const LamOption *option = info->options; option && option->id; option++)
    if (g_str_equal(option->id, word))
      return _(option->label);
  return NULL;
}

/* A key of one word, like "support", is plain English too, unless it leads a clause. */
static gboolean reword_word(Rewording *rewording, const GMatchInfo *match, const char *word,
                            gboolean leads, GString *out) {
  int end = 0;
  g_match_info_fetch_pos(match, 0, NULL, &end);
  const LamSettingInfo *info = leads || strchr(word, '_') ? lam_setting_find(word, NULL) : NULL;
  const char *value = end <= rewording->subject_end ? value_label(rewording->subject, word) : NULL;
  if (value)
    g_string_append_printf(out, _("“%s”"), value);
  else if (info)
    append_label(out, info);
  if (info && leads)
    *rewording =
        (Rewording){.subject = info,
                    .subject_end = end + (int)strcspn(g_match_info_get_string(match) + end, "\n")};
  return value || info;
}

/* NULL unless the match is of that group. */
static char *fetch(const GMatchInfo *match, const char *group) {
  g_autofree char *text = g_match_info_fetch_named(match, group);
  return text && *text ? g_steal_pointer(&text) : NULL;
}

static gboolean reword_piece(const GMatchInfo *match, GString *out, gpointer rewording) {
  g_autofree char *whole = g_match_info_fetch(match, 0), *path = fetch(match, "path"),
                  *quoted_path = fetch(match, "quoted_path"), *aside = fetch(match, "aside"),
                  *first_word = fetch(match, "first_word"), *word = fetch(match, "word"),
                  *number = fetch(match, "number");
  if (path || quoted_path || number) {
    g_autofree char *shown = number ? lam_decimals_to_locale(whole) : g_path_get_basename(whole);
    g_string_append(out, shown);
  } else if (first_word || word) {
    if (!reword_word(rewording, match, whole, first_word != NULL, out))
      g_string_append(out, whole);
  } else if (!aside || !lam_setting_find(aside, NULL)) {
    g_string_append(out, whole);
  }
  return FALSE;
}

char *lam_message_reword(const char *text) {
  static GRegex *regex;
  if (g_once_init_enter(&regex))
    g_once_init_leave(&regex, g_regex_new(pieces, G_REGEX_EXTENDED | G_REGEX_MULTILINE, 0, NULL));
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  char *reworded =
      g_regex_replace_eval(regex, valid, -1, 0, 0, reword_piece, &(Rewording){0}, NULL);
  return reworded ? reworded : g_steal_pointer(&valid);
}

void lam_label_set_message(GtkLabel *label, const char *text) {
  g_autofree char *shown = lam_message_reword(text ? text : "");
  gtk_label_set_text(label, shown);
}

static char *swap_mark(const char *text, const char *from, const char *to) {
  GString *swapped = g_string_new(NULL);
  for (const char *at = text; *at;) {
    gboolean is_mark = at > text && g_ascii_isdigit(at[-1]) && g_str_has_prefix(at, from) &&
                       g_ascii_isdigit(at[strlen(from)]);
    g_string_append_len(swapped, is_mark ? to : at, is_mark ? -1 : 1);
    at += is_mark ? strlen(from) : 1;
  }
  return g_string_free(swapped, FALSE);
}

char *lam_decimals_to_locale(const char *text) {
  return swap_mark(text, ".", nl_langinfo(RADIXCHAR));
}

char *lam_decimals_from_locale(const char *text) {
  return swap_mark(text, nl_langinfo(RADIXCHAR), ".");
}
