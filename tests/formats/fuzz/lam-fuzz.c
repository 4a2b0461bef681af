#include "lam-fuzz.h"

#include "formats/lam-zip-writer.h"
#include "formats/lam-zip.h"

#define MARK "\n@@"

GPtrArray *lam_fuzz_seeds(const LamFuzzTarget *target) {
  GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  target->add_seeds(seeds);
  return seeds;
}

gboolean lam_fuzz_outcome(gconstpointer result, const GError *error) {
  g_assert_true((result == NULL) == (error != NULL));
  g_assert_true(!error || (*error->message && g_utf8_validate(error->message, -1, NULL)));
  return result != NULL;
}

GBytes *lam_fuzz_bundle(GBytes *zip) {
  g_autoptr(LamZip) archive = lam_zip_open(zip, NULL);
  const GPtrArray *names = lam_zip_names(archive);
  GString *bundle = g_string_new(NULL);
  for (guint i = 0; i < names->len; i++) {
    g_autoptr(GBytes) entry = lam_zip_extract(archive, names->pdata[i], G_MAXINT, NULL);
    g_string_append_printf(bundle, MARK "%s\n", (const char *)names->pdata[i]);
    g_string_append_len(bundle, g_bytes_get_data(entry, NULL), (gssize)g_bytes_get_size(entry));
  }
  return g_string_free_to_bytes(bundle);
}

static const char *find(const char *at, const char *end, const char *text) {
  const char *found = memmem(at, (gsize)(end - at), text, strlen(text));
  return found ? found : end;
}

GBytes *lam_fuzz_zip(GBytes *bundle) {
  gsize size = 0;
  const char *at = g_bytes_get_data(bundle, &size);
  if (size < strlen(MARK) || memcmp(at, MARK, strlen(MARK)) != 0)
    return g_bytes_ref(bundle);

  g_autoptr(LamZipWriter) zip = lam_zip_writer_new(FALSE);
  for (const char *end = at + size; at < end;) {
    const char *start = at + strlen(MARK), *data = find(start, end, "\n");
    g_autofree char *name = g_strndup(start, (gsize)(data - start));
    data += data < end;
    at = find(data, end, MARK);
    lam_zip_writer_add(zip, name, data, (gsize)(at - data));
  }
  GBytes *zipped = lam_zip_writer_finish(zip, NULL);
  return zipped ? zipped : g_bytes_ref(bundle);
}
