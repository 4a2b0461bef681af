/* Builds a zip archive in memory. The same entries always give the same bytes. */
#pragma once

#include <gio/gio.h>

typedef struct LamZipWriter LamZipWriter;

/* Only a @large archive can pass 4 GiB. It needs Zip64, which some readers of 3MF lack. */
LamZipWriter *lam_zip_writer_new(gboolean large);
void lam_zip_writer_free(LamZipWriter *writer);

/* Starts a deflated entry, whose name is ASCII. Failures here and in the next two functions are
 * reported by lam_zip_writer_finish(). */
void lam_zip_writer_begin(LamZipWriter *writer, const char *name);
void lam_zip_writer_append(LamZipWriter *writer, const void *data, gsize size);

/* A whole entry, stored as it is, so that no contents can make it look like a zip bomb. */
void lam_zip_writer_add(LamZipWriter *writer, const char *name, const void *data, gsize size);

GBytes *lam_zip_writer_finish(LamZipWriter *writer, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamZipWriter, lam_zip_writer_free)
