/* What libFuzzer calls. The build chooses LAM_FUZZ_TARGET. */
#include "lam-fuzz.h"

#include <stdint.h>

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Writes the seeds into the folder $LAMINA_FUZZ_SEEDS, before libFuzzer reads it. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  const char *folder = g_getenv("LAMINA_FUZZ_SEEDS");
  g_autoptr(GPtrArray) seeds = lam_fuzz_seeds(&LAM_FUZZ_TARGET);
  for (guint i = 0; folder && i < seeds->len; i++) {
    g_autofree char *path = g_strdup_printf("%s/seed-%u", folder, i);
    gsize size = 0;
    const char *data = g_bytes_get_data(seeds->pdata[i], &size);
    g_assert_true(g_file_set_contents(path, data, (gssize)size, NULL));
  }
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(GBytes) input = g_bytes_new_static(data, size);
  LAM_FUZZ_TARGET.parse(input);
  return 0;
}
