/* Changes the pose of parts, which walks their meshes. Large parts are posed on a worker, and
 * changes take effect in the order in which they were asked for. No GTK. */
#pragma once

#include "document/lam-worker.h"
#include "model/lam-project.h"

/* A part to change, with the values that differ from part to part. */
typedef struct {
  guint part_id;
  LamPose pose;
  LamPlacement placement;
} LamPoseTarget;

typedef struct LamPoseChange LamPoseChange;
struct LamPoseChange {
  GArray *targets; /* of LamPoseTarget */
  /* On any thread, to a copy of each part. It may change the pose, the placement and the pin. */
  void (*apply)(LamPart *part, const LamProject *project, const LamPoseChange *change,
                const LamPoseTarget *target);
  /* On the main thread. Takes @draft, in which the parts have been changed. */
  void (*commit)(gpointer owner, LamProject *draft, const LamPoseChange *change);
  gboolean supersedes; /* a change of the same run that is still waiting, as in a drag */

  /* For those two functions. */
  double value;
  guint which;
  gboolean is_uniform;
  const char *run; /* static */
};

typedef struct LamPoser LamPoser;

/* @get_project gives the owner's project of the moment. */
LamPoser *lam_poser_new(gpointer owner, const LamProject *(*get_project)(gpointer owner));
void lam_poser_free(LamPoser *poser);

/* Takes the targets. A part that is gone by then is left out, and so is one that cannot be reshaped
 * unless the change supersedes, when only its position changes. */
void lam_poser_change(LamPoser *poser, const LamPoseChange *change);

/* Calls @then with the owner once the changes asked for so far have taken effect, perhaps at once.
 * Cancelling drops it. */
void lam_poser_after(LamPoser *poser, void (*then)(gpointer owner));

/* Another edit that walks a mesh. It waits its turn among the changes, and is dropped with them. */
typedef struct {
  /* On the worker, with the project as it is when its turn comes. */
  gboolean (*run)(gpointer data, const LamProject *project, const LamJob *job, GError **error);
  /* On the main thread. @before is that project, and @error is NULL after success. */
  void (*finish)(gpointer owner, gpointer data, const LamProject *before, const GError *error);
  GDestroyNotify free; /* on any thread */
} LamSlowEdit;

/* Takes @data. */
void lam_poser_add_edit(LamPoser *poser, const LamSlowEdit *edit, gpointer data);

/* The data of the last in the queue, if that is such an @edit and has not begun; otherwise NULL. */
gpointer lam_poser_peek_edit(LamPoser *poser, const LamSlowEdit *edit);

/* Drops the changes that have not taken effect, and returns whether there were any. */
gboolean lam_poser_cancel(LamPoser *poser);

LamWorker *lam_poser_get_worker(const LamPoser *poser);
