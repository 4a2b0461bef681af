#include "base/lam-job.h"

#include <pthread.h>
#include <sched.h>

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
  gint next;       /* atomic */
  cpu_set_t cores; /* on which the caller may run; empty if that is not known */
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

static void *drain_on_worker(void *data) {
  Loop *loop = data;
  if (CPU_COUNT(&loop->cores) > 1)
    (void)sched_setaffinity(0, sizeof loop->cores, &loop->cores);
  drain(loop, FALSE);
  return NULL;
}

/* Linux often queues a new thread behind the one that made it, for longer than a short loop lasts.
 * So a worker starts on another core, and is then free again. GThread cannot ask for that. */
static guint start_workers(Loop *loop, pthread_t *workers, guint count) {
  if (count == 0)
    return 0;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  int here = sched_getcpu();
  if (here >= 0 && sched_getaffinity(0, sizeof loop->cores, &loop->cores) == 0 &&
      CPU_COUNT(&loop->cores) > 1) {
    cpu_set_t others = loop->cores;
    CPU_CLR(here, &others);
    pthread_attr_setaffinity_np(&attributes, sizeof others, &others);
  }
  /* A thread that cannot start only makes the loop slower. */
  guint started = 0;
  for (guint i = 0; i < count; i++)
    started += pthread_create(&workers[started], &attributes, drain_on_worker, loop) == 0;
  pthread_attr_destroy(&attributes);
  return started;
}

gboolean lam_parallel_for(const LamJob *job, guint count, LamLoopFunc func, gpointer data,
                          GError **error) {
  Loop loop = {.job = job, .func = func, .data = data, .count = count};
  guint threads = MIN(job && job->threads ? job->threads : g_get_num_processors(), count);
  g_autofree pthread_t *workers = g_new(pthread_t, MAX(threads, 1));
  guint n_workers = start_workers(&loop, workers, MAX(threads, 1) - 1);
  drain(&loop, TRUE);
  for (guint i = 0; i < n_workers; i++)
    pthread_join(workers[i], NULL);
  return lam_job_check(job, error);
}
