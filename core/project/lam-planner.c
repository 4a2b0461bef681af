#include "project/lam-planner.h"

#include "base/lam-file.h"
#include "machine/lam-machine.h"
#include "project/lam-print-plate.h"
#include "project/lam-slice-cache.h"

#include <glib/gi18n-lib.h>

struct LamPlanner {
  LamSliceCache *slices;
};

LamPlanner *lam_planner_new(void) {
  LamPlanner *planner = g_atomic_rc_box_new(LamPlanner);
  planner->slices = lam_slice_cache_new();
  return planner;
}

LamPlanner *lam_planner_ref(LamPlanner *planner) {
  return g_atomic_rc_box_acquire(planner);
}

static void clear_planner(gpointer planner) {
  lam_slice_cache_free(((LamPlanner *)planner)->slices);
}

void lam_planner_unref(LamPlanner *planner) {
  g_atomic_rc_box_release_full(planner, clear_planner);
}

static gboolean check_machine(const LamProject *project, const LamSettings *settings,
                              GError **error) {
  if (lam_head_validate(&project->machine->head, error))
    return lam_machine_check_settings(settings, error);
  g_prefix_error(error, "%s: ", project->machine->name);
  return FALSE;
}

/* Errors name the part's file. */
static LamSlicedPart *slice_part(LamPlanner *planner, const LamProject *project, guint index,
                                 const LamJob *job, GError **error) {
  const LamPart *part = lam_project_part(project, index);
  g_autoptr(LamSettings) settings = lam_project_settings(project, part);
  if (!lam_part_check_size(part, settings, error))
    return NULL;

  double count = project->parts->len;
  LamJob step = lam_job_step(job, _("Slicing"), index / count, (index + 1) / count);
  LamSlicedPart *sliced = lam_machine_check_settings(settings, error)
                              ? lam_slice_cache_get(planner->slices, part, settings, &step, error)
                              : NULL;
  if (!sliced)
    lam_file_prefix_error(error, part->source);
  return sliced;
}

static void unref_sliced(gpointer sliced) {
  if (sliced)
    lam_sliced_part_unref(sliced);
}

gboolean lam_planner_arrange(LamPlanner *planner, LamProject *project, LamArrangeFunc watch,
                             gpointer watch_data, const LamJob *job, GError **error) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  if (!check_machine(project, settings, error))
    return FALSE;

  guint count = project->parts->len;
  double slicing = count > 1 ? 0.6 : 1;
  g_autoptr(GPtrArray) slices = g_ptr_array_new_with_free_func(unref_sliced);
  g_autofree LamArrangeItem *items = g_new(LamArrangeItem, count);
  LamJob step = lam_job_step(job, _("Slicing"), 0, slicing);
  for (guint i = 0; i < count; i++) {
    const LamPart *part = lam_project_part(project, i);
    LamSlicedPart *sliced = slice_part(planner, project, i, &step, error);
    if (!sliced)
      return FALSE;
    g_ptr_array_add(slices, sliced);
    items[i] = (LamArrangeItem){{sliced, part->placement, part->name}, part->plate, part->pinned};
  }

  step = lam_job_step(job, _("Arranging"), slicing, 1);
  if (!lam_arrange(items, count, &project->machine->head, settings, watch, watch_data, &step,
                   error))
    return FALSE;
  for (guint i = 0; i < count; i++) {
    lam_project_part(project, i)->placement = items[i].part.placement;
    lam_project_part(project, i)->plate = items[i].plate;
  }
  return TRUE;
}

/* One LamSlicedPart for each part, or NULL where the plan's problems say why not. */
static GPtrArray *slice_parts(LamPlanner *planner, const LamProject *project, LamPlan *plan,
                              const LamJob *job) {
  GPtrArray *slices = g_ptr_array_new_with_free_func(unref_sliced);
  for (guint i = 0; i < project->parts->len && !lam_job_is_cancelled(job); i++) {
    const LamPart *part = lam_project_part(project, i);
    g_autoptr(GError) error = NULL;
    LamSlicedPart *sliced = slice_part(planner, project, i, job, &error);
    g_ptr_array_add(slices, sliced);
    if (!sliced)
      lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, part->plate, part->id, "%s", error->message);
    for (guint k = 0; sliced && sliced->warnings && sliced->warnings[k]; k++)
      lam_plan_add_problem(plan, LAM_SEVERITY_WARNING, part->plate, part->id, _("“%s”: %s"),
                           part->name, sliced->warnings[k]);
  }
  return slices;
}

static gboolean plan_plate(LamPlan *plan, const LamProject *project, const GPtrArray *slices,
                           guint number, const LamJob *job, GError **error) {
  LamPlate *plate = NULL;
  gboolean complete = TRUE;
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (part->plate != number)
      continue;
    if (!plate)
      plate = lam_plan_add_plate(plan, number, project->parts->len);
    complete &= slices->pdata[i] != NULL;
    if (slices->pdata[i]) {
      plate->part_ids[plate->n_parts] = part->id;
      plate->parts[plate->n_parts++] = (LamPlacedPart){lam_sliced_part_ref(slices->pdata[i]),
                                                       part->placement, g_strdup(part->name)};
    }
  }
  return !plate || !complete || lam_print_plate(plan, plate, job, error);
}

LamPlan *lam_planner_plan(LamPlanner *planner, const LamProject *project, const LamJob *job,
                          GError **error) {
  g_autoptr(LamPlan) plan =
      lam_plan_new(lam_project_settings(project, NULL), &project->machine->head);
  g_autoptr(GError) refusal = NULL;
  if (!check_machine(project, plan->settings, &refusal)) {
    lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, 0, 0, "%s", refusal->message);
    return g_steal_pointer(&plan);
  }

  LamJob step = lam_job_step(job, _("Slicing"), 0, 0.85);
  g_autoptr(GPtrArray) slices = slice_parts(planner, project, plan, &step);
  if (!lam_job_check(job, error))
    return NULL;
  lam_slice_cache_keep(planner->slices, slices);

  guint n_plates = lam_project_count_plates(project);
  for (guint number = 0; number < n_plates; number++) {
    step = lam_job_step(job, NULL, 0.85 + 0.15 * number / n_plates,
                        0.85 + 0.15 * (number + 1) / n_plates);
    if (!plan_plate(plan, project, slices, number, &step, error))
      return NULL;
  }
  return g_steal_pointer(&plan);
}
