#include "document/lam-planning.h"

#include "document/lam-copies.h"

/* Long enough to skip the steps of a drag or of a held key. */
enum { SETTLE_MS = 70 };

struct _LamPlanning {
  GObject parent_instance;
  LamEditor *editor;
  LamPlanner *planner;
  LamWorker *worker, *comparer;
  LamPlanningState state;
  guint delay;

  LamPlan *plan;
  LamComparison *comparison;
  const LamPlate *compared; /* the plate that the comparison is, or will be, of */
  LamProject *layout;
  char *arrange_error;

  LamProperties properties;
  guint n_plans, n_comparisons, n_layouts; /* so far, as the properties count them */
  guint shown_plate;
};

G_DEFINE_FINAL_TYPE(LamPlanning, lam_planning, G_TYPE_OBJECT)

typedef struct {
  LamPlanner *planner;
  LamProject *project;
  LamPlan *plan;
  const LamPlate *plate;
  LamComparison *comparison;
  gboolean mends;
  guint first_added;

  GMutex lock; /* for the field below, which the main thread reads during an arrangement */
  LamProject *improved;
} Work;

static Work *work_new(LamPlanning *self) {
  Work *work = g_new0(Work, 1);
  work->planner = lam_planner_ref(self->planner);
  work->project = lam_editor_draft(self->editor);
  work->mends = lam_editor_wants_mending(self->editor);
  work->first_added = lam_editor_get_first_added(self->editor);
  g_mutex_init(&work->lock);
  return work;
}

static void work_free(gpointer data) {
  Work *work = data;
  lam_planner_unref(work->planner);
  g_clear_pointer(&work->project, lam_project_free);
  g_clear_pointer(&work->plan, lam_plan_unref);
  g_clear_pointer(&work->comparison, lam_comparison_free);
  g_clear_pointer(&work->improved, lam_project_free);
  g_mutex_clear(&work->lock);
  g_free(work);
}

enum { PROP_STATE, PROP_STOPPED, PROP_PLAN, PROP_COMPARISON, PROP_LAYOUT, N_PROPERTIES };

static const LamPropertyInfo properties[N_PROPERTIES] = {
    {"state"}, {"stopped", TRUE}, {"plan"}, {"comparison"}, {"layout"}};

static void lam_planning_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec) {
  lam_properties_get(&LAM_PLANNING(object)->properties, id, value);
}

static void announce(LamPlanning *self) {
  self->n_plans += self->shown_plate != lam_editor_get_plate(self->editor);
  self->shown_plate = lam_editor_get_plate(self->editor);
  const guint values[N_PROPERTIES] = {[PROP_STATE] = self->state,
                                      [PROP_STOPPED] = self->state == LAM_PLANNING_STOPPED,
                                      [PROP_PLAN] = self->n_plans,
                                      [PROP_COMPARISON] = self->n_comparisons,
                                      [PROP_LAYOUT] = self->n_layouts};
  lam_properties_set(&self->properties, self, properties, values, N_PROPERTIES);
  g_signal_emit_by_name(self, "changed");
}

static gboolean run_compare(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  work->comparison = lam_plan_compare(work->plan, work->plate, job, error);
  return work->comparison != NULL;
}

static void finish_compare(gpointer owner, gpointer data, const GError *error) {
  LamPlanning *self = owner;
  self->comparison = g_steal_pointer(&((Work *)data)->comparison);
  self->n_comparisons++;
  announce(self);
}

/* A layout whose only fault is its strategy is compared too, to show what would work instead. */
static gboolean is_comparable(const LamPlan *plan, const LamPlate *plate) {
  gboolean changes = plate && plate->program && !plate->program->lines &&
                     plate->program->estimate.filament_changes > 0;
  return plate && (plate->n_parts > 1 || changes) &&
         (plate->program || plan->settings->strategy == LAM_STRATEGY_OBJECTS);
}

static void update_comparison(LamPlanning *self) {
  static const LamWorkKind kind = {.run = run_compare, .finish = finish_compare, .free = work_free};
  const LamPlate *plate =
      self->state == LAM_PLANNING_READY ? lam_planning_get_last_plate(self) : NULL;
  if (plate == self->compared)
    return;
  self->compared = plate;
  self->n_comparisons++;
  g_clear_pointer(&self->comparison, lam_comparison_free);
  lam_worker_cancel(self->comparer);
  if (!is_comparable(self->plan, plate))
    return;
  Work *work = work_new(self);
  work->plan = lam_plan_ref(self->plan);
  work->plate = plate;
  lam_worker_start(self->comparer, &kind, work);
}

static void on_editor_changed(LamPlanning *self) {
  update_comparison(self);
  announce(self);
}

static gboolean run_plan(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  work->plan = lam_planner_plan(work->planner, work->project, job, error);
  return work->plan != NULL;
}

static void replace_plan(LamPlanning *self, LamPlan *plan) {
  lam_free_in_background(self->plan, (GDestroyNotify)lam_plan_unref);
  self->plan = plan;
  self->n_plans++;
}

static void finish_plan(gpointer owner, gpointer data, const GError *error) {
  LamPlanning *self = owner;
  replace_plan(self, g_steal_pointer(&((Work *)data)->plan));
  self->state = self->plan ? LAM_PLANNING_READY : LAM_PLANNING_STOPPED;
  on_editor_changed(self);
}

static void note_improvement(const LamArrangeItem *items, guint plate, guint generation,
                             double cost_s, gpointer data) {
  Work *work = data;
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&work->lock);
  if (!work->improved)
    work->improved = lam_project_copy(work->project);
  for (guint i = 0; i < work->improved->parts->len; i++) {
    lam_project_part(work->improved, i)->placement = items[i].part.placement;
    lam_project_part(work->improved, i)->plate = items[i].plate;
  }
}

static gboolean take_improvement(LamPlanning *self, Work *work) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&work->lock);
  if (!work->improved)
    return FALSE;
  g_clear_pointer(&self->layout, lam_project_free);
  self->layout = g_steal_pointer(&work->improved);
  self->n_layouts++;
  return TRUE;
}

static void on_progress(LamPlanning *self) {
  Work *work = lam_worker_get_data(self->worker);
  if (work && take_improvement(self, work))
    announce(self);
}

static gboolean run_arrange(gpointer data, const LamJob *job, GError **error) {
  Work *work = data;
  if (work->first_added && lam_project_fit_in(work->project, work->first_added, work->planner, job))
    return TRUE;
  return (!work->mends || lam_planner_unpin_misplaced(work->planner, work->project, job, error)) &&
         lam_planner_arrange(work->planner, work->project, note_improvement, work, job, error);
}

static void finish_arrange(gpointer owner, gpointer data, const GError *error) {
  LamPlanning *self = owner;
  Work *work = data;
  take_improvement(self, work);
  lam_editor_settle(self->editor, g_steal_pointer(&work->project));
  if (error) {
    self->arrange_error = g_strdup(error->message);
    self->n_layouts++;
    announce(self);
  }
}

static gboolean begin_work(gpointer data) {
  static const LamWorkKind arrange = {
      .run = run_arrange, .finish = finish_arrange, .free = work_free};
  static const LamWorkKind plan = {.run = run_plan, .finish = finish_plan, .free = work_free};
  LamPlanning *self = data;
  self->delay = 0;
  lam_worker_start(self->worker, self->state == LAM_PLANNING_ARRANGING ? &arrange : &plan,
                   work_new(self));
  return G_SOURCE_REMOVE;
}

static void start_over(LamPlanning *self) {
  g_clear_handle_id(&self->delay, g_source_remove);
  g_clear_pointer(&self->layout, lam_project_free);
  g_clear_pointer(&self->arrange_error, g_free);
  self->n_layouts++;
  if (lam_editor_get_project(self->editor)->parts->len == 0) {
    self->state = LAM_PLANNING_EMPTY;
    replace_plan(self, NULL);
  } else {
    self->state =
        lam_editor_wants_arranging(self->editor) ? LAM_PLANNING_ARRANGING : LAM_PLANNING_PLANNING;
    self->delay = g_timeout_add(SETTLE_MS, begin_work, self);
  }
  lam_worker_cancel(self->worker);
}

/* Another project's parts have the same ids, so even a stale plan would mislead. */
static void on_loaded(LamPlanning *self) {
  self->state = LAM_PLANNING_STOPPED;
  update_comparison(self);
  replace_plan(self, NULL);
}

static void on_stopped(LamPlanning *self) {
  /* The best layout so far is the one on the screen, so it stays. */
  if (self->state == LAM_PLANNING_ARRANGING)
    lam_editor_settle(self->editor, lam_project_copy(lam_planning_get_layout(self)));
  g_clear_handle_id(&self->delay, g_source_remove);
  self->state = LAM_PLANNING_STOPPED;
  announce(self);
}

static void lam_planning_finalize(GObject *object) {
  LamPlanning *self = LAM_PLANNING(object);
  g_clear_handle_id(&self->delay, g_source_remove);
  lam_worker_clear(&self->worker);
  lam_worker_clear(&self->comparer);
  g_clear_object(&self->editor);
  lam_planner_unref(self->planner);
  g_clear_pointer(&self->plan, lam_plan_unref);
  g_clear_pointer(&self->comparison, lam_comparison_free);
  g_clear_pointer(&self->layout, lam_project_free);
  g_free(self->arrange_error);
  G_OBJECT_CLASS(lam_planning_parent_class)->finalize(object);
}

static void lam_planning_class_init(LamPlanningClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = lam_planning_finalize;
  G_OBJECT_CLASS(klass)->get_property = lam_planning_get_property;
  lam_properties_install(klass, properties, N_PROPERTIES);
  g_signal_new("changed", LAM_TYPE_PLANNING, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void lam_planning_init(LamPlanning *self) {
  self->worker = lam_worker_new(self);
  self->comparer = lam_worker_new(self);
  g_signal_connect_object(self->worker, "changed", G_CALLBACK(on_progress), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->worker, "stopped", G_CALLBACK(on_stopped), self, G_CONNECT_SWAPPED);
}

LamPlanning *lam_planning_new(LamEditor *editor) {
  LamPlanning *self = g_object_new(LAM_TYPE_PLANNING, NULL);
  self->editor = g_object_ref(editor);
  self->planner = lam_planner_new_with_cache(lam_editor_get_cache(editor));
  g_signal_connect_object(editor, "loaded", G_CALLBACK(on_loaded), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(editor, "edited", G_CALLBACK(start_over), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(editor, "changed", G_CALLBACK(on_editor_changed), self,
                          G_CONNECT_SWAPPED);
  start_over(self);
  announce(self);
  return self;
}

LamEditor *lam_planning_get_editor(LamPlanning *self) {
  return self->editor;
}

LamPlanningState lam_planning_get_state(LamPlanning *self) {
  return self->state;
}

LamWorker *lam_planning_get_worker(LamPlanning *self) {
  return self->worker;
}

void lam_planning_resume(LamPlanning *self) {
  if (self->state != LAM_PLANNING_STOPPED)
    return;
  start_over(self);
  announce(self);
}

const LamPlan *lam_planning_get_plan(LamPlanning *self) {
  return self->state == LAM_PLANNING_READY ? self->plan : NULL;
}

const LamPlan *lam_planning_get_last_plan(LamPlanning *self) {
  return self->plan;
}

const LamPlate *lam_planning_get_last_plate(LamPlanning *self) {
  return self->plan ? lam_plan_find_plate(self->plan, lam_editor_get_plate(self->editor)) : NULL;
}

const LamComparison *lam_planning_get_comparison(LamPlanning *self) {
  return self->comparison;
}

const LamProject *lam_planning_get_layout(LamPlanning *self) {
  return self->layout ? self->layout : lam_editor_get_project(self->editor);
}

const char *lam_planning_get_arrange_error(LamPlanning *self) {
  return self->arrange_error;
}
