#include "lam-locale.h"

#include <glib/gi18n.h>
#include <locale.h>

/* Found from the program's own place, so that a build folder and a moved prefix both work. */
static char *find_catalogues(void) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  if (!program)
    return g_strdup(LAM_LOCALE_DIR);
  g_autofree char *folder = g_path_get_dirname(program);
  g_autofree char *build_file = g_build_filename(folder, "..", "build.ninja", NULL);
  return g_canonicalize_filename(
      g_file_test(build_file, G_FILE_TEST_EXISTS) ? "../po" : LAM_LOCALE_DIR_FROM_BIN, folder);
}

void lam_locale_init(void) {
  setlocale(LC_ALL, "");
  g_autofree char *catalogues = find_catalogues();
  bindtextdomain(GETTEXT_PACKAGE, catalogues);
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}
