#include "base/lam-file.h"

#include "base/lam-error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

void lam_file_prefix_error(GError **error, const char *path) {
  if (!error || !*error || g_error_matches(*error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  g_autofree char *name = g_filename_display_name(path);
  g_prefix_error(error, "%s: ", name);
}

static gboolean fail_with_errno(GError **error, const char *path, const char *what, int code) {
  g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code), "%s: %s", what, g_strerror(code));
  lam_file_prefix_error(error, path);
  return FALSE;
}

enum { CHUNK = 1 << 21 };

typedef struct {
  int fd;
  char *data;
  gint failed; /* atomic */
} Chunks;

static void read_chunk(guint index, gpointer data) {
  Chunks *chunks = data;
  gsize at = (gsize)index * CHUNK;
  if (pread(chunks->fd, chunks->data + at, CHUNK, (off_t)at) != CHUNK)
    g_atomic_int_set(&chunks->failed, TRUE);
}

/* Reads the whole chunks of a file of @size bytes, and returns how far that got. On any trouble
 * that is nowhere, so that plain reading meets and names it. */
static gsize read_chunks(Chunks chunks, gsize size, const LamJob *job) {
  gsize whole = size / CHUNK * CHUNK;
#ifdef MADV_HUGEPAGE
  /* Touching a page for the first time costs more than filling it. */
  gsize skipped = -(guintptr)chunks.data % CHUNK;
  if (whole > skipped)
    (void)madvise(chunks.data + skipped, whole - skipped, MADV_HUGEPAGE);
#endif
  LamJob quiet = lam_job_step(job, NULL, 0, 0);
  gboolean done = lam_parallel_for(&quiet, (guint)(size / CHUNK), read_chunk, &chunks, NULL);
  return done && !chunks.failed && lseek(chunks.fd, (off_t)whole, SEEK_SET) >= 0 ? whole : 0;
}

/* Returns 0 or an errno value; EFBIG past @max_bytes. */
static int read_all(int fd, gsize max_bytes, const LamJob *job, char **data, gsize *size) {
  struct stat status;
  if (fstat(fd, &status) != 0)
    return errno;
  if ((guint64)status.st_size > max_bytes)
    return EFBIG;

  gsize room = 0;
  for (;;) {
    if (*size == room) {
      room = MAX(MAX(room * 2, 4096), (gsize)status.st_size + 1);
      char *grown = g_try_realloc(*data, room);
      if (!grown)
        return ENOMEM;
      *data = grown;
      if (*size == 0 && status.st_size >= CHUNK)
        *size = read_chunks((Chunks){fd, grown}, (gsize)status.st_size, job);
    }
    if (lam_job_is_cancelled(job))
      return ECANCELED;
    gssize count = read(fd, *data + *size, room - *size);
    if (count < 0 && errno != EINTR)
      return errno;
    if (count == 0) {
      (*data)[*size] = '\0';
      return 0;
    }
    *size += (gsize)MAX(count, 0);
    if (*size > max_bytes)
      return EFBIG;
  }
}

GBytes *lam_file_read(const char *path, gsize max_bytes, GError **error) {
  return lam_file_load(path, max_bytes, &(LamJob){.threads = 1}, error);
}

GBytes *lam_file_load(const char *path, gsize max_bytes, const LamJob *job, GError **error) {
  g_autofree char *data = NULL;
  gsize size = 0;
  int fd = g_open(path, O_RDONLY | O_CLOEXEC, 0);
  int code = fd < 0 ? errno : read_all(fd, max_bytes, job, &data, &size);
  if (fd >= 0)
    close(fd);

  if (!lam_job_check(job, error))
    return NULL;
  if (code == 0)
    return g_bytes_new_take(g_steal_pointer(&data), size);
  if (code == EFBIG) {
    lam_fail(error, LAM_ERROR_LIMIT, _("the file is larger than the limit of %u MiB"),
             (guint)(max_bytes >> 20));
    lam_file_prefix_error(error, path);
  } else {
    /* Translators: it stands between a file's name and the system's reason. */
    fail_with_errno(error, path, _("cannot be read"), code);
  }
  return NULL;
}

struct LamOutput {
  char *path;      /* as the caller gave it, for messages */
  char *target;    /* with links followed, so that a link stays a link */
  char *temporary; /* NULL when writing directly, and after the commit */
  int fd;
  int failure;  /* the first errno */
  gsize unsent; /* bytes written since the disk was last told to start */
};

static int open_temporary(LamOutput *output, const struct stat *existing) {
  if (existing && g_access(output->path, W_OK) != 0)
    return -1;

  char *resolved = realpath(output->path, NULL);
  output->target = g_strdup(resolved ? resolved : output->path);
  free(resolved);

  g_autofree char *folder = g_path_get_dirname(output->target);
  g_autofree char *temporary = g_build_filename(folder, ".lamina-XXXXXX", NULL);
  int fd = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
  if (fd < 0)
    return -1;
  /* Memory cards have no permissions to keep, so a failure here is no error. */
  if (existing)
    (void)fchmod(fd, existing->st_mode & 0777);
  output->temporary = g_steal_pointer(&temporary);
  return fd;
}

/* A Flatpak's root, and every folder made up on it, can be written to but ends with the program. */
static gboolean would_vanish(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  struct stat root, place;
  return g_file_test("/.flatpak-info", G_FILE_TEST_EXISTS) && stat("/", &root) == 0 &&
         (stat(path, &place) == 0 || stat(folder, &place) == 0) && place.st_dev == root.st_dev;
}

LamOutput *lam_output_open(const char *path, GError **error) {
  if (would_vanish(path)) {
    lam_fail(error, LAM_ERROR_IMPOSSIBLE,
             _("that folder exists only inside the Flatpak's sandbox, so the file would be lost"));
    lam_file_prefix_error(error, path);
    return NULL;
  }
  g_autoptr(LamOutput) output = g_new0(LamOutput, 1);
  output->path = g_strdup(path);

  struct stat status;
  gboolean exists = stat(path, &status) == 0;
  if (exists && !S_ISREG(status.st_mode))
    output->fd = g_open(path, O_WRONLY | O_CLOEXEC, 0);
  else
    output->fd = open_temporary(output, exists ? &status : NULL);
  if (output->fd < 0) {
    /* Translators: it stands between a file's name and the system's reason. */
    fail_with_errno(error, path, _("cannot be written"), errno);
    return NULL;
  }
  return g_steal_pointer(&output);
}

void lam_output_write(LamOutput *output, const void *data, gsize size) {
  const char *next = data;
  output->unsent += size;
  while (size > 0 && output->failure == 0) {
    gssize count = write(output->fd, next, size);
    if (count >= 0) {
      next += count;
      size -= (gsize)count;
    } else if (errno != EINTR) {
      output->failure = errno;
    }
  }
#ifdef SYNC_FILE_RANGE_WRITE
  /* The disk starts now, which leaves less to wait for at the end. A failure shows again there. */
  if (output->unsent >= 1 << 20 && output->temporary) {
    (void)sync_file_range(output->fd, 0, 0, SYNC_FILE_RANGE_WRITE);
    output->unsent = 0;
  }
#endif
}

gboolean lam_output_flush(LamOutput *output, GError **error) {
  if (output->fd >= 0) {
    /* EINVAL: the file system has no sync. */
    if (!output->failure && output->temporary && fsync(output->fd) != 0 && errno != EINVAL)
      output->failure = errno;
    if (close(output->fd) != 0 && !output->failure)
      output->failure = errno;
    output->fd = -1;
  }
  return !output->failure ||
         fail_with_errno(error, output->path, _("cannot be written"), output->failure);
}

/* Makes the new name outlast a power cut. The file is whole either way, so a failure is no error.
 */
static void sync_folder(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  int fd = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
  if (fd >= 0) {
    (void)fsync(fd);
    close(fd);
  }
}

gboolean lam_output_commit(LamOutput *output, GError **error) {
  if (!lam_output_flush(output, error))
    return FALSE;
  if (output->temporary && g_rename(output->temporary, output->target) != 0)
    return fail_with_errno(error, output->path, _("cannot be written"), errno);
  if (output->temporary)
    sync_folder(output->target);
  g_clear_pointer(&output->temporary, g_free);
  return TRUE;
}

void lam_output_free(LamOutput *output) {
  if (output->fd >= 0)
    close(output->fd);
  if (output->temporary)
    g_unlink(output->temporary);
  g_free(output->temporary);
  g_free(output->target);
  g_free(output->path);
  g_free(output);
}

gboolean lam_file_write(const char *path, const void *data, gsize size, GError **error) {
  g_autoptr(LamOutput) output = lam_output_open(path, error);
  if (!output)
    return FALSE;
  lam_output_write(output, data, size);
  return lam_output_commit(output, error);
}
