/* What a long computation needs from its caller: cancellation, a progress sink and threads.
 * Every function here takes NULL for a job that cannot be cancelled and uses every core. */
#pragma once

#include <gio/gio.h>

/* Called on the thread that runs the job. @label is a static, translated string, and @fraction
 * (0 to 1) is of the whole job. */
typedef void (*LamProgressFunc)(const char *label, double fraction, gpointer data);

/* A plain value that owns nothing. Zero is the default of every field. */
typedef struct {
  GCancellable *cancellable;
  guint threads; /* 0 for one a core */
  LamProgressFunc progress;
  gpointer progress_data;

  /* Set by lam_job_step(): the share of the whole job before and after this step. */
  const char *label;
  double before, after;
} LamJob;

/* The part of @job between two fractions of it. A NULL @label keeps the current one. */
LamJob lam_job_step(const LamJob *job, const char *label, double from, double to);

/* The same cancellation on one thread and without progress: for work inside a parallel loop. */
LamJob lam_job_serial(const LamJob *job);

void lam_job_report(const LamJob *job, double fraction);
gboolean lam_job_is_cancelled(const LamJob *job);

/* FALSE, with G_IO_ERROR_CANCELLED, once the job is cancelled. */
gboolean lam_job_check(const LamJob *job, GError **error);

typedef void (*LamLoopFunc)(guint index, gpointer data);

/* Calls @func once for each index below @count, in any order and on any of the job's threads.
 * Results stay independent of the thread count as long as each call writes only its own slot.
 * After a cancellation some indices are left out, and the result is FALSE. */
gboolean lam_parallel_for(const LamJob *job, guint count, LamLoopFunc func, gpointer data,
                          GError **error);
