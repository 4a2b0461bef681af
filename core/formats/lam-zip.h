/* Reads a zip archive in memory, within the limits on unzipped size. One thread at a time. */
#pragma once

#include <gio/gio.h>

typedef struct LamZip LamZip;

gboolean lam_zip_detect(GBytes *bytes);

LamZip *lam_zip_open(GBytes *bytes, GError **error);
void lam_zip_free(LamZip *zip);

/* A name as it is compared: in lower case, unescaped and without a leading slash. */
char *lam_zip_normal_name(const char *name);

/* The normal names of the entries, in the archive's order. */
const GPtrArray *lam_zip_names(const LamZip *zip);
gboolean lam_zip_has(const LamZip *zip, const char *name);

/* Starts on an entry. lam_zip_read() then returns as much as fits, 0 at its end, or -1. */
gboolean lam_zip_seek(LamZip *zip, const char *name, GError **error);
gssize lam_zip_read(LamZip *zip, void *buffer, gsize room, GError **error);

/* A whole entry. */
GBytes *lam_zip_extract(LamZip *zip, const char *name, gsize max_bytes, GError **error);

/* Puts the entry's name before the message, unless the error is a cancellation. */
void lam_zip_prefix_error(GError **error, const char *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamZip, lam_zip_free)
