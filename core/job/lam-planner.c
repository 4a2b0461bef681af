#include "job/lam-planner.h"

#include "base/lam-file.h"
#include "base/lam-number.h"
#include "machine/lam-machine-changes.h"
#include "machine/lam-machine.h"
#include "model/lam-project-filaments.h"
#include "model/lam-project-machine.h"
#include "process/lam-plate-groups.h"
#include "process/lam-process.h"
#include "process/replay/lam-recorded-parts.h"

#include <glib/gi18n-lib.h>

struct LamPlanner {
  LamCache *cache;
};

LamPlanner *lam_planner_new_with_cache(LamCache *cache) {
  LamPlanner *planner = g_atomic_rc_box_new(LamPlanner);
  planner->cache = lam_cache_ref(cache);
  return planner;
}

LamPlanner *lam_planner_new(void) {
  g_autoptr(LamCache) cache = lam_cache_new();
  return lam_planner_new_with_cache(cache);
}

LamPlanner *lam_planner_ref(LamPlanner *planner) {
  return g_atomic_rc_box_acquire(planner);
}

static void clear_planner(gpointer planner) {
  lam_cache_unref(((LamPlanner *)planner)->cache);
}

void lam_planner_unref(LamPlanner *planner) {
  g_atomic_rc_box_release_full(planner, clear_planner);
}

LamCache *lam_planner_cache(LamPlanner *planner) {
  return planner->cache;
}

static gboolean check_machine(const LamProject *project, const LamSettings *settings,
                              GError **error) {
  const LamProcess *process = lam_process(settings);
  return !process->check_machine || process->check_machine(project->machine, settings, error);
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
  LamSlicedPart *sliced =
      lam_process_for_part(settings, part)
          ->printing->slice(planner->cache, project, part, settings, &step, error);
  if (!sliced)
    lam_file_prefix_error(error, part->source);
  return sliced;
}

static void unref_sliced(gpointer sliced) {
  if (sliced)
    lam_sliced_part_unref(sliced);
}

/* @project with its parts shared, and with a gap between them that also holds their spread. */
static LamProject *widen_gap(const LamProject *project, const LamProcess *process) {
  LamProject *wider = lam_project_copy(project);
  g_ptr_array_unref(wider->parts);
  wider->parts = g_ptr_array_ref(project->parts);
  for (guint i = 0; process->spread && i < project->parts->len; i++) {
    g_autoptr(LamSettings) own = lam_project_settings(project, lam_project_part(project, i));
    g_autoptr(LamSettings) all = lam_project_settings(wider, NULL);
    double gap =
        MIN(own->part_gap + 2 * process->spread(own), lam_setting_find("part_gap", NULL)->max);
    lam_overrides_set(wider->overrides, "part_gap", lam_number(MAX(gap, all->part_gap), 3).text,
                      NULL);
  }
  return wider;
}

static void arrange_boxes(LamProject *project, const LamProcess *process) {
  g_autoptr(LamProject) wider = widen_gap(project, process);
  /* Parts wait on a plate that nothing reaches, so that they are not in the way until placed. */
  for (guint i = 0; i < project->parts->len; i++)
    if (!lam_project_part(project, i)->pinned)
      lam_project_part(project, i)->plate = G_MAXUINT;
  for (guint i = 0; i < project->parts->len; i++) {
    LamPart *part = lam_project_part(project, i);
    if (!part->pinned) {
      part->plate = 0;
      lam_project_find_room(wider, part);
    }
  }
}

gboolean lam_planner_arrange(LamPlanner *planner, LamProject *project, LamArrangeFunc watch,
                             gpointer watch_data, const LamJob *job, GError **error) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  const LamProcess *process = lam_process(settings);
  if (!check_machine(project, settings, error))
    return FALSE;
  if (!process->printing) {
    arrange_boxes(project, process);
    return TRUE;
  }

  g_autoptr(GError) refusal = NULL;
  g_autoptr(LamFilaments) filaments = lam_project_filaments(project, &refusal);
  if (refusal) {
    g_propagate_error(error, g_steal_pointer(&refusal));
    return FALSE;
  }
  guint count = project->parts->len;
  double slicing = count > 1 ? 0.6 : 1;
  g_autoptr(GPtrArray) slices = g_ptr_array_new_with_free_func(unref_sliced);
  g_autofree LamArrangeItem *items = g_new(LamArrangeItem, count);
  LamJob step = lam_job_step(job, _("Slicing"), 0, slicing);
  for (guint i = 0; i < count; i++) {
    const LamPart *part = lam_project_part(project, i);
    /* A file that is refused stays as it is, for its plan to show. */
    gboolean refused = lam_part_refusal(part) != NULL;
    LamSlicedPart *sliced = refused ? NULL : slice_part(planner, project, i, &step, error);
    if (!sliced && !refused)
      return FALSE;
    g_ptr_array_add(slices, sliced);
    items[i] = (LamArrangeItem){.part = {.sliced = sliced,
                                         .placement = part->placement,
                                         .name = part->name,
                                         .filament = part->filament - 1,
                                         .filaments = filaments},
                                .plate = part->plate,
                                .pinned = part->pinned};
  }

  step = lam_job_step(job, _("Arranging"), slicing, 1);
  if (!lam_arrange_groups(project, items, watch, watch_data, &step, error))
    return FALSE;
  for (guint i = 0; i < count; i++) {
    lam_project_part(project, i)->placement = items[i].part.placement;
    lam_project_part(project, i)->plate = items[i].plate;
  }
  return TRUE;
}

static gboolean mesh_leaves_bed(const LamPart *part, const LamSettings *settings) {
  LamBox3 box = lam_part_bounds(part);
  return !lam_box2_contains(lam_box2_grow(lam_machine_bed(settings), 1e-3),
                            (LamBox2){{box.min.x, box.min.y}, {box.max.x, box.max.y}});
}

gboolean lam_planner_unpin_misplaced(LamPlanner *planner, LamProject *project, const LamJob *job,
                                     GError **error) {
  g_autoptr(GPtrArray) slices = g_ptr_array_new_with_free_func(unref_sliced);
  g_autofree LamPlacedPart *placed = g_new0(LamPlacedPart, project->parts->len + 1);
  LamJob quiet = lam_job_step(job, NULL, 0, 0);
  for (guint i = 0; i < project->parts->len; i++) {
    LamPart *part = lam_project_part(project, i);
    if (!part->pinned)
      continue;
    g_autoptr(LamSettings) settings = lam_plate_settings_of(project, part->plate);
    const LamPrinting *printing = lam_process_for_part(settings, part)->printing;
    g_autoptr(LamSlicedPart) whole =
        lam_machine_prints(settings) ? slice_part(planner, project, i, &quiet, NULL) : NULL;
    /* A skirt gives way by itself. */
    LamMotionLimits limits = lam_motion_limits(settings);
    LamSlicedPart *sliced =
        whole ? lam_sliced_part_without_skirt(whole, &limits, &quiet, NULL) : NULL;
    g_ptr_array_add(slices, sliced);
    placed[i] = (LamPlacedPart){.sliced = sliced, .placement = part->placement};
    part->pinned =
        sliced ? !printing->leaves_bed(&placed[i], settings) : !mesh_leaves_bed(part, settings);
    for (guint k = 0; k < i && sliced && part->pinned; k++) {
      const LamPart *other = lam_project_part(project, k);
      part->pinned = !other->pinned || other->plate != part->plate || !placed[k].sliced ||
                     !printing->overlap(&placed[i], &placed[k]);
    }
  }
  return lam_job_check(job, error);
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
    if (!lam_part_can_reshape(part) && part->filament != 1)
      lam_plan_add_problem(
          plan, LAM_SEVERITY_WARNING, part->plate, part->id,
          _("“%s” is already sliced, so it keeps the filaments of its G-code and does not take filament %u."),
          part->name, part->filament);
    for (guint k = 0; sliced && sliced->warnings && sliced->warnings[k]; k++)
      lam_plan_add_problem(plan, LAM_SEVERITY_WARNING, part->plate, part->id, _("“%s”: %s"),
                           part->name, sliced->warnings[k]);
  }
  return slices;
}

static void place_slices(const LamPlateWork *work, const GPtrArray *slices) {
  LamPlate *plate = work->plate;
  for (guint i = 0; i < slices->len; i++) {
    const LamPart *part = lam_project_part(work->project, i);
    if (part->plate == plate->number && slices->pdata[i]) {
      plate->part_ids[plate->n_parts] = part->id;
      plate->parts[plate->n_parts++] =
          (LamPlacedPart){.sliced = lam_sliced_part_ref(slices->pdata[i]),
                          .placement = part->placement,
                          .name = g_strdup(part->name),
                          .filament = part->filament - 1,
                          .filaments = work->plan->filaments};
    }
  }
}

static LamSchedule *empty_schedule(void) {
  LamSchedule *schedule = g_new(LamSchedule, 1);
  *schedule = (LamSchedule){.kind = LAM_STRATEGY_OBJECTS,
                            .visits = g_array_new(FALSE, FALSE, sizeof(LamVisit)),
                            .speed_caps = g_ptr_array_new()};
  return schedule;
}

static gboolean plan_plate(LamPlateWork work, const GPtrArray *slices, guint number,
                           const LamJob *job, GError **error) {
  g_autoptr(GPtrArray) parts = work.parts = g_ptr_array_new();
  for (guint i = 0; i < work.project->parts->len; i++)
    if (lam_project_part(work.project, i)->plate == number)
      g_ptr_array_add(parts, lam_project_part(work.project, i));
  if (parts->len == 0)
    return TRUE;
  const LamProcess *process = lam_process_for_parts(work.plan->settings, parts);
  LamPlate *plate = work.plate = lam_plan_add_plate(work.plan, number, process, parts->len);
  place_slices(&work, slices);
  if (!process->plan(&work, job, error))
    return FALSE;

  if (plate->program && !plate->schedule)
    plate->schedule = empty_schedule();
  /* With nothing wrong and nothing to do, there is no file to write. */
  if (!plate->program && lam_plan_check(work.plan, NULL))
    g_ptr_array_remove(work.plan->plates, plate);
  return TRUE;
}

static void warn_of_machine_changes(LamPlan *plan, const LamProject *project,
                                    const LamProfile *profile) {
  g_autoptr(LamOverrides) values = profile ? lam_overrides_copy(profile->values) : NULL;
  g_autoptr(LamProfile) installed = profile ? lam_profile_find_installed(profile) : NULL;
  /* The user has installed this material, and its scripts with it. */
  if (installed && lam_overrides_equal(installed->values, values)) {
    lam_overrides_unset(values, "filament_start_script");
    lam_overrides_unset(values, "filament_end_script");
  }
  g_autoptr(GPtrArray) changes = profile ? lam_project_changes_by(project, values) : NULL;
  if (!changes || changes->len == 0)
    return;
  g_autofree char *list = lam_changes_join(changes, "; ");
  lam_plan_add_problem(plan, LAM_SEVERITY_WARNING, 0, 0,
                       _("The profile “%s” changes the machine: %s."), profile->name, list);
}

static LamPlan *make_plan(LamPlanner *planner, const LamProject *project, gboolean anywhere,
                          const LamJob *job, GError **error) {
  g_autoptr(LamPlan) plan =
      lam_plan_new(lam_project_settings(project, NULL), &project->machine->head);
  g_autoptr(GError) refusal = NULL;
  if (check_machine(project, plan->settings, &refusal))
    plan->filaments = lam_project_filaments(project, &refusal);
  if (refusal) {
    lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, 0, 0, "%s", refusal->message);
    return g_steal_pointer(&plan);
  }

  const LamProcess *process = lam_process(plan->settings);
  guint64 began = lam_cache_clock(planner->cache);
  double sliced = process->printing ? 0.85 : 0;
  LamJob step = lam_job_step(job, _("Slicing"), 0, sliced);
  g_autoptr(GPtrArray) slices =
      process->printing ? slice_parts(planner, project, plan, &step) : g_ptr_array_new();
  if (!lam_job_check(job, error))
    return NULL;

  guint n_plates = lam_project_count_plates(project);
  LamPlateWork work = {
      .plan = plan, .project = project, .cache = planner->cache, .anywhere = anywhere};
  for (guint number = 0; number < n_plates; number++) {
    step = lam_job_step(job, NULL, sliced + (1 - sliced) * number / n_plates,
                        sliced + (1 - sliced) * (number + 1) / n_plates);
    if (!plan_plate(work, slices, number, &step, error))
      return NULL;
  }
  lam_cache_trim(planner->cache, project, began);
  warn_of_machine_changes(plan, project, project->material);
  warn_of_machine_changes(plan, project, project->quality);
  for (guint i = 0; i < project->filaments->len; i++)
    warn_of_machine_changes(plan, project, lam_project_filament(project, i + 1).material);
  if (process->review && lam_plan_check(plan, NULL))
    process->review(plan, project);
  return g_steal_pointer(&plan);
}

LamPlan *lam_planner_plan(LamPlanner *planner, const LamProject *project, const LamJob *job,
                          GError **error) {
  return make_plan(planner, project, FALSE, job, error);
}

LamPlan *lam_planner_plan_anywhere(LamPlanner *planner, const LamProject *project,
                                   const LamJob *job, GError **error) {
  return make_plan(planner, project, TRUE, job, error);
}
