#include "arrange/lam-reliefs.h"

#include "process/mill/relief/lam-relief.h"

typedef struct {
  LamCache *cache;
  LamProject *project;
  GHashTable *printed; /* of LamPart, by id */
} Batch;

struct LamReliefs {
  LamPlanning *planning;
  LamWorker *worker;
  guint revision;
  Batch shown;
  void (*ready)(gpointer);
  gpointer data;
};

static void batch_clear(Batch *batch) {
  g_clear_pointer(&batch->cache, lam_cache_unref);
  g_clear_pointer(&batch->project, lam_project_free);
  g_clear_pointer(&batch->printed, g_hash_table_unref);
}

static void batch_free(gpointer batch) {
  batch_clear(batch);
  g_free(batch);
}

/* A part whose artwork fails is shown plain, and the plan tells why. */
static gboolean fetch(gpointer data, const LamJob *job, GError **error) {
  const Batch *batch = data;
  for (guint i = 0; i < batch->project->parts->len && !lam_job_is_cancelled(job); i++) {
    const LamPart *part = lam_project_part(batch->project, i);
    LamPart *printed = part->carvings->len > 0
                           ? lam_part_as_printed(batch->cache, batch->project, part, job, NULL)
                           : NULL;
    if (printed)
      g_hash_table_insert(batch->printed, GUINT_TO_POINTER(part->id), printed);
  }
  return lam_job_check(job, error);
}

static void take(gpointer owner, gpointer data, const GError *error) {
  LamReliefs *reliefs = owner;
  Batch old = reliefs->shown;
  reliefs->shown = *(Batch *)data;
  *(Batch *)data = old;
  reliefs->ready(reliefs->data);
}

static gboolean has_artwork(const LamProject *project) {
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_project_part(project, i)->carvings->len > 0)
      return TRUE;
  return FALSE;
}

void lam_reliefs_follow(LamReliefs *reliefs) {
  static const LamWorkKind kind = {.run = fetch, .finish = take, .free = batch_free};
  LamEditor *editor = lam_planning_get_editor(reliefs->planning);
  if (!lam_planning_get_plan(reliefs->planning) ||
      reliefs->revision == lam_editor_get_revision(editor))
    return;
  reliefs->revision = lam_editor_get_revision(editor);
  if (!has_artwork(lam_editor_get_project(editor))) {
    lam_worker_cancel(reliefs->worker);
    batch_clear(&reliefs->shown);
    return;
  }
  Batch batch = {.cache = lam_cache_ref(lam_editor_get_cache(editor)),
                 .project = lam_editor_draft(editor),
                 .printed = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)lam_part_free)};
  lam_worker_start(reliefs->worker, &kind, g_memdup2(&batch, sizeof batch));
}

void lam_reliefs_lend(const LamReliefs *reliefs, LamPart *shallow) {
  const Batch *shown = &reliefs->shown;
  const LamPart *printed = shown->printed && shallow->carvings->len > 0
                               ? g_hash_table_lookup(shown->printed, GUINT_TO_POINTER(shallow->id))
                               : NULL;
  const LamPart *source = printed ? lam_project_find(shown->project, shallow->id) : NULL;
  if (source && source->mesh == shallow->mesh && source->volumes == shallow->volumes) {
    shallow->mesh = printed->mesh;
    shallow->volumes = printed->volumes;
  }
}

LamReliefs *lam_reliefs_new(LamPlanning *planning, void (*ready)(gpointer), gpointer data) {
  LamReliefs *reliefs = g_new(LamReliefs, 1);
  *reliefs = (LamReliefs){
      .planning = planning, .worker = lam_worker_new(reliefs), .ready = ready, .data = data};
  return reliefs;
}

void lam_reliefs_free(LamReliefs *reliefs) {
  lam_worker_clear(&reliefs->worker);
  batch_clear(&reliefs->shown);
  g_free(reliefs);
}
