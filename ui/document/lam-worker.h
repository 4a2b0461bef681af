/* Runs one piece of work at a time off the main thread. Starting another cancels the first, whose
 * result is dropped. Every function here is for the main thread.
 *
 * Signals: "changed" when work starts, ends or progresses; "stopped" after lam_worker_stop(). */
#pragma once

#include "base/lam-job.h"

#define LAM_TYPE_WORKER (lam_worker_get_type())
G_DECLARE_FINAL_TYPE(LamWorker, lam_worker, LAM, WORKER, GObject)

typedef struct {
  /* On a worker thread. It leaves its results in @data. */
  gboolean (*run)(gpointer data, const LamJob *job, GError **error);
  /* On the main thread, unless cancelled. @error is NULL after success. */
  void (*finish)(gpointer owner, gpointer data, const GError *error);
  /* On any thread. */
  GDestroyNotify free;
} LamWorkKind;

/* @owner is not referenced: it calls lam_worker_clear() before it goes. */
LamWorker *lam_worker_new(gpointer owner);
void lam_worker_clear(LamWorker **worker);

/* Takes @data. */
void lam_worker_start(LamWorker *self, const LamWorkKind *kind, gpointer data);
void lam_worker_cancel(LamWorker *self);

/* Cancels at the user's wish, so that the owner gives up what was to follow too. */
void lam_worker_stop(LamWorker *self);

/* The data of the work under way, which its thread is using; NULL when idle. */
gpointer lam_worker_get_data(LamWorker *self);

/* What is being done, or NULL when idle. */
const char *lam_worker_get_progress(LamWorker *self, double *fraction);

/* Frees something large on another thread. Takes NULL. */
void lam_free_in_background(gpointer data, GDestroyNotify free_func);
