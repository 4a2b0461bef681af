#include "machine/lam-filament-heights.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-number.h"
#include "machine/lam-move.h"

#include <glib/gi18n-lib.h>

static int compare_heights(gconstpointer a, gconstpointer b) {
  return ((const LamFilamentHeight *)a)->z - ((const LamFilamentHeight *)b)->z;
}

static gboolean parse_entry(const char *word, LamFilamentHeight *height) {
  static const double TALLEST = 10000;
  g_auto(GStrv) fields = g_strsplit(word, "=", -1);
  double mm = 0;
  guint64 number = 0;
  if (g_strv_length(fields) != 2 || !lam_parse_number(fields[0], &mm) || mm <= 0 || mm > TALLEST ||
      !g_ascii_string_to_unsigned(fields[1], 10, 1, LAM_MAX_FILAMENTS, &number, NULL))
    return FALSE;
  *height = (LamFilamentHeight){.z = lam_microns(mm), .filament = (guint)number};
  return TRUE;
}

GArray *lam_filament_heights_parse(const char *text, GError **error) {
  g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(LamFilamentHeight));
  g_auto(GStrv) words = g_strsplit_set(text, " ;", -1);
  for (guint i = 0; words[i]; i++) {
    if (g_str_has_suffix(words[i], ","))
      words[i][strlen(words[i]) - 1] = '\0';
    if (!*words[i])
      continue;
    LamFilamentHeight height;
    if (!parse_entry(words[i], &height)) {
      lam_fail(
          error, LAM_ERROR_INVALID_SETTING,
          _("A change of filament needs a height and a filament’s number, like “4.2=2”, not “%.100s”."),
          words[i]);
      return NULL;
    }
    if (g_array_binary_search(heights, &height, compare_heights, NULL)) {
      lam_fail(error, LAM_ERROR_INVALID_SETTING, _("There are two changes of filament at %s mm."),
               lam_number(height.z * 1e-3, 3).text);
      return NULL;
    }
    g_array_sort(g_array_append_val(heights, height), compare_heights);
  }
  return g_steal_pointer(&heights);
}

char *lam_filament_heights_format(const GArray *heights) {
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < heights->len; i++) {
    LamFilamentHeight height = g_array_index(heights, LamFilamentHeight, i);
    g_string_append_printf(text, "%s%s=%u", i ? " " : "", lam_number(height.z * 1e-3, 3).text,
                           height.filament);
  }
  return g_string_free(text, FALSE);
}

guint64 lam_filament_heights_used(const char *text) {
  g_autoptr(GArray) heights = lam_filament_heights_parse(text, NULL);
  guint64 used = 0;
  for (guint i = 0; heights && i < heights->len; i++)
    used |= G_GUINT64_CONSTANT(1) << (g_array_index(heights, LamFilamentHeight, i).filament - 1);
  return used;
}
