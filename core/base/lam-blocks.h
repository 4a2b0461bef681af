/* Loops over millions of small things, which look at their job only between blocks of them. */
#pragma once

#include "base/lam-job.h"

enum { LAM_BLOCK = 8192 };

static inline guint lam_count_blocks(guint count) {
  return count / LAM_BLOCK + (count % LAM_BLOCK > 0);
}

/* For the condition of a plain loop: FALSE at the first block after a cancellation. */
static inline gboolean lam_job_goes_on(const LamJob *job, guint index) {
  return index % LAM_BLOCK != 0 || !lam_job_is_cancelled(job);
}

/* For the indices from @first, a multiple of LAM_BLOCK, up to @end. */
typedef void (*LamBlockFunc)(guint first, guint end, gpointer data);

/* As lam_parallel_for(), a block at a time, and without reporting progress. */
gboolean lam_parallel_blocks(const LamJob *job, guint count, LamBlockFunc func, gpointer data,
                             GError **error);
