#include "base/lam-job.h"

LamJob lam_job_step(const LamJob *job, const char *label, double from, double to) {
  LamJob step = job ? *job : (LamJob){0};
  double span = 1 - step.before - step.after;
  step.before += span * from;
  step.after += span * (1 - to);
  if (label)
    step.label = label;
  lam_job_report(&step, 0);
  return step;
}

LamJob lam_job_serial(const LamJob *job) {
  return (LamJob){.cancellable = job ? job->cancellable : NULL, .threads = 1};
}

void lam_job_report(const LamJob *job, double fraction) {
  if (job && job->progress)
    job->progress(job->label ? job->label : "",
                  job->before + (1 - job->before - job->after) * fraction, job->progress_data);
}

gboolean lam_job_is_cancelled(const LamJob *job) {
  return job && g_cancellable_is_cancelled(job->cancellable);
}

gboolean lam_job_check(const LamJob *job, GError **error) {
  return !job || !g_cancellable_set_error_if_cancelled(job->cancellable, error);
}

typedef struct {
  const LamJob *job;
  LamLoopFunc func;
  gpointer data;
  guint count;
  gint next; /* atomic */
} Loop;

static void drain(Loop *loop, gboolean reports) {
  while (!lam_job_is_cancelled(loop->job)) {
    guint index = (guint)g_atomic_int_add(&loop->next, 1);
    if (index >= loop->count)
      return;
    loop->func(index, loop->data);
    if (reports)
      lam_job_report(loop->job, (index + 1.0) / loop->count);
  }
}

static gpointer drain_on_worker(gpointer loop) {
  drain(loop, FALSE);
  return NULL;
}

gboolean lam_parallel_for(const LamJob *job, guint count, LamLoopFunc func, gpointer data,
                          GError **error) {
  Loop loop = {.job = job, .func = func, .data = data, .count = count};
  guint threads = MIN(job && job->threads ? job->threads : g_get_num_processors(), count);
  g_autoptr(GPtrArray) workers = g_ptr_array_new();

  for (guint i = 1; i < threads; i++) {
    /* A thread that cannot start only makes the loop slower. */
    GThread *worker = g_thread_try_new("lamina-worker", drain_on_worker, &loop, NULL);
    if (worker)
      g_ptr_array_add(workers, worker);
  }
  drain(&loop, TRUE);
  for (guint i = 0; i < workers->len; i++)
    g_thread_join(workers->pdata[i]);
  return lam_job_check(job, error);
}
