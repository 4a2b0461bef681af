#include "document/lam-poser.h"

#include <glib/gi18n.h>

/* Meshes of no more vertices in all are posed at once, in a millisecond or two. */
enum { FEW_VERTICES = 10000 };

struct LamPoser {
  gpointer owner;
  const LamProject *(*get_project)(gpointer owner);
  LamWorker *worker;
  GQueue waiting; /* of Work */
};

typedef struct {
  LamPoseChange change;
  void (*then)(gpointer owner); /* instead of a change */
  const LamSlowEdit *edit;      /* likewise */
  gpointer edit_data;
  LamProject *before;
  GPtrArray *after; /* of LamPart */
} Work;

static void work_free(gpointer data) {
  Work *work = data;
  if (work->edit)
    work->edit->free(work->edit_data);
  g_clear_pointer(&work->change.targets, g_array_unref);
  g_clear_pointer(&work->before, lam_project_free);
  g_clear_pointer(&work->after, g_ptr_array_unref);
  g_free(work);
}

static const LamPoseTarget *target_at(const Work *work, guint index) {
  return &g_array_index(work->change.targets, LamPoseTarget, index);
}

/* NULL if the change is not for that part after all. */
static const LamPart *part_at(const Work *work, guint index) {
  const LamPart *part = lam_project_find(work->before, target_at(work, index)->part_id);
  return part && (lam_part_can_reshape(part) || work->change.supersedes) ? part : NULL;
}

static gboolean pose(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  if (work->edit)
    return work->edit->run(work->edit_data, work->before, job, error);
  LamJob step = lam_job_step(job, _("Posing"), 0, 1);
  for (guint i = 0; i < work->change.targets->len && !lam_job_is_cancelled(job); i++) {
    lam_job_report(&step, (double)i / work->change.targets->len);
    if (!part_at(work, i))
      continue;
    LamPart *part = lam_part_copy(part_at(work, i));
    work->change.apply(part, work->before, &work->change, target_at(work, i));
    g_ptr_array_add(work->after, part);
  }
  return lam_job_check(job, error);
}

/* The project may have been edited meanwhile, so only what the change has touched is taken. */
static void take_changes(LamPart *part, const LamPart *before, const LamPart *after) {
  lam_part_copy_pose(part, after);
  if (after->placement.degrees != before->placement.degrees)
    part->placement.degrees = after->placement.degrees;
  if (lam_vec2_distance(after->placement.position, before->placement.position) > 0)
    part->placement.position = after->placement.position;
  if (after->pinned != before->pinned)
    part->pinned = after->pinned;
}

static void commit(const LamPoser *poser, const Work *work) {
  g_autoptr(LamProject) draft = lam_project_copy(poser->get_project(poser->owner));
  gboolean changes = FALSE;
  for (guint i = 0; i < work->after->len; i++) {
    const LamPart *after = work->after->pdata[i];
    LamPart *part = lam_project_find(draft, after->id);
    if (part && part->mesh == after->mesh) {
      take_changes(part, lam_project_find(work->before, after->id), after);
      changes = TRUE;
    }
  }
  if (changes)
    work->change.commit(poser->owner, g_steal_pointer(&draft), &work->change);
}

static void advance(LamPoser *poser);

static void finish(gpointer owner, gpointer data, const GError *error) {
  const Work *work = data;
  if (work->edit)
    work->edit->finish(((LamPoser *)owner)->owner, work->edit_data, work->before, error);
  else
    commit(owner, work);
  advance(owner);
}

static gboolean is_quick(const Work *work) {
  guint64 vertices = 0;
  for (guint i = 0; i < work->change.targets->len; i++) {
    const LamPart *part = part_at(work, i);
    vertices += part ? part->mesh->n_vertices : 0;
  }
  return vertices <= FEW_VERTICES;
}

static void advance(LamPoser *poser) {
  static const LamWorkKind kind = {.run = pose, .finish = finish, .free = work_free};
  while (!g_queue_is_empty(&poser->waiting) && !lam_worker_get_data(poser->worker)) {
    Work *work = g_queue_pop_head(&poser->waiting);
    if (work->then) {
      work->then(poser->owner);
      work_free(work);
      continue;
    }
    work->before = lam_project_copy(poser->get_project(poser->owner));
    work->after = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
    if (work->edit || !is_quick(work)) {
      lam_worker_start(poser->worker, &kind, work);
      continue;
    }
    pose(work, NULL, NULL);
    commit(poser, work);
    work_free(work);
  }
}

LamPoser *lam_poser_new(gpointer owner, const LamProject *(*get_project)(gpointer owner)) {
  LamPoser *poser = g_new(LamPoser, 1);
  *poser = (LamPoser){.owner = owner, .get_project = get_project, .worker = lam_worker_new(poser)};
  g_signal_connect_swapped(poser->worker, "stopped", G_CALLBACK(lam_poser_cancel), poser);
  return poser;
}

void lam_poser_free(LamPoser *poser) {
  g_signal_handlers_disconnect_by_data(poser->worker, poser);
  lam_worker_clear(&poser->worker);
  g_queue_clear_full(&poser->waiting, work_free);
  g_free(poser);
}

static void enqueue(LamPoser *poser, Work work) {
  g_queue_push_tail(&poser->waiting, g_memdup2(&work, sizeof work));
  advance(poser);
}

void lam_poser_change(LamPoser *poser, const LamPoseChange *change) {
  const Work *last = g_queue_peek_tail(&poser->waiting);
  if (last && change->supersedes && change->run && g_strcmp0(last->change.run, change->run) == 0)
    work_free(g_queue_pop_tail(&poser->waiting));
  enqueue(poser, (Work){.change = *change});
}

void lam_poser_after(LamPoser *poser, void (*then)(gpointer owner)) {
  enqueue(poser, (Work){.then = then});
}

void lam_poser_add_edit(LamPoser *poser, const LamSlowEdit *edit, gpointer data) {
  enqueue(poser, (Work){.edit = edit, .edit_data = data});
}

gpointer lam_poser_peek_edit(LamPoser *poser, const LamSlowEdit *edit) {
  const Work *last = g_queue_peek_tail(&poser->waiting);
  return last && last->edit == edit ? last->edit_data : NULL;
}

gboolean lam_poser_cancel(LamPoser *poser) {
  gboolean was_busy = lam_worker_get_data(poser->worker) != NULL;
  g_queue_clear_full(&poser->waiting, work_free);
  lam_worker_cancel(poser->worker);
  return was_busy;
}

LamWorker *lam_poser_get_worker(const LamPoser *poser) {
  return poser->worker;
}
