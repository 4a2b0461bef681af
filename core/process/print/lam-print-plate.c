#include "process/print/lam-print-plate.h"

#include "base/lam-number.h"
#include "process/print/lam-filament-warnings.h"
#include "process/print/lam-print-warnings.h"
#include "process/print/lam-skirts.h"
#include "process/print/lam-spiral-order.h"

#include <glib/gi18n-lib.h>

static gboolean check_layout(LamPlan *plan, const LamPlate *plate, const LamJob *job) {
  const LamPrinting *printing = plate->process->printing;
  guint before = plan->problems->len;
  for (guint i = 0; i < plate->n_parts && !lam_job_is_cancelled(job); i++) {
    const LamPlacedPart *part = &plate->parts[i];
    double top =
        lam_sliced_part_top(part->sliced) * 1e-3 + lam_plate_settings(plan, plate)->z_offset;
    if (top > plan->settings->max_height + 1e-6)
      lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number, plate->part_ids[i],
                           printing->is_presliced
                               ? _("The last layer of “%s” is at %s mm, above the machine's %s mm. "
                                   "Choose the machine that it was sliced for.")
                               : _("The last layer of “%s” is at %s mm, above the machine's %s mm. "
                                   "Scale the part down."),
                           part->name, lam_number(top, 3).text,
                           lam_number(plan->settings->max_height, 3).text);
    if (printing->leaves_bed(part, lam_plate_settings(plan, plate)))
      lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number, plate->part_ids[i],
                           _("“%s” reaches outside the bed. Move it, or arrange the parts."),
                           part->name);
    for (guint k = 0; k < i; k++) {
      if (printing->overlap(part, &plate->parts[k])) {
        lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number, plate->part_ids[i],
                             _("“%s” overlaps “%s”. Move them apart, or arrange the parts."),
                             part->name, plate->parts[k].name);
        break;
      }
    }
  }
  return plan->problems->len == before;
}

/* @warnings, unless NULL, receives sentences, which are the same for every schedule. */
static LamProgram *program_for(const LamPlan *plan, const LamPlate *plate,
                               const LamSchedule *schedule, GPtrArray *warnings, const LamJob *job,
                               GError **error) {
  g_autoptr(GPtrArray) ignored = g_ptr_array_new_with_free_func(g_free);
  return plate->process->printing->build(plate->parts, plate->n_parts, schedule,
                                         lam_plate_settings(plan, plate),
                                         warnings ? warnings : ignored, job, error);
}

static gboolean estimate_for(const LamPlan *plan, const LamPlate *plate,
                             const LamSchedule *schedule, const LamJob *job,
                             LamEstimate *estimate) {
  g_autoptr(LamProgram) program = program_for(plan, plate, schedule, NULL, job, NULL);
  if (program)
    *estimate = program->estimate;
  return program != NULL;
}

/* Sets @schedule and returns its program. On failure, @culprit may be set to a part's index. */
static LamProgram *follow_strategy(const LamPlan *plan, const LamPlate *plate, LamStrategy strategy,
                                   LamSchedule **schedule, guint *culprit, GPtrArray *warnings,
                                   const LamJob *job, GError **error) {
  LamProgram *unbroken =
      strategy == LAM_STRATEGY_AUTO && lam_spirals_want_objects(plan, plate)
          ? follow_strategy(plan, plate, LAM_STRATEGY_OBJECTS, schedule, NULL, warnings, job, NULL)
          : NULL;
  if (unbroken)
    return unbroken;
  g_autoptr(LamScheduler) scheduler = lam_scheduler_new(plate->parts, plate->n_parts, &plan->head,
                                                        lam_plate_settings(plan, plate), error);
  g_autoptr(LamSchedule) chosen =
      scheduler ? lam_scheduler_run(scheduler, strategy, culprit, job, error) : NULL;
  /* Automatic promises neither to be slower than layers nor to leave more cold joints, so a close
   * call is settled by timing both. The rival comes first, to hold one program at a time. */
  g_autoptr(LamSchedule) layers =
      chosen && strategy == LAM_STRATEGY_AUTO && chosen->kind != LAM_STRATEGY_LAYERS
          ? lam_scheduler_run(scheduler, LAM_STRATEGY_LAYERS, NULL, job, NULL)
          : NULL;
  gboolean is_close =
      layers && layers->total_s - chosen->total_s < layers->uncertainty_s + chosen->uncertainty_s;
  LamEstimate plain = {0};
  gboolean has_rival = is_close && estimate_for(plan, plate, layers, job, &plain);
  g_autoptr(LamProgram) program =
      chosen ? program_for(plan, plate, chosen, warnings, job, error) : NULL;
  /* A script may rule out parts of unequal height. */
  if (!program && chosen && strategy == LAM_STRATEGY_AUTO && chosen->deepest > 0 &&
      !lam_job_is_cancelled(job)) {
    g_clear_error(error);
    return follow_strategy(plan, plate, LAM_STRATEGY_LAYERS, schedule, culprit, warnings, job,
                           error);
  }
  if (!program)
    return NULL;

  guint cold_joints = chosen->changes > 0 && lam_plate_settings(plan, plate)->max_layer_wait > 0
                          ? program->estimate.cold_joints
                          : 0;
  if (layers && !is_close && cold_joints > layers->sure_cold_joints / 2)
    has_rival = estimate_for(plan, plate, layers, job, &plain);
  gboolean is_quicker = has_rival && plain.total_s <= program->estimate.total_s;
  if (is_quicker || (has_rival && plain.cold_joints < cold_joints)) {
    if (!is_quicker && layers->changes > chosen->changes)
      layers->avoidable_changes = layers->changes - chosen->changes + chosen->avoidable_changes;
    g_clear_pointer(&program, lam_program_unref);
    program = program_for(plan, plate, layers, NULL, job, error);
    if (program)
      *schedule = g_steal_pointer(&layers);
    return g_steal_pointer(&program);
  }
  *schedule = g_steal_pointer(&chosen);
  return g_steal_pointer(&program);
}

static void report_first_hit(LamPlan *plan, const LamPlate *plate) {
  const LamHit *hit = &g_array_index(plate->hits, LamHit, 0);
  g_autofree char *what = lam_hit_describe(hit, plate->program, &plan->head);
  gboolean scripted = plate->program->moves[hit->move].flags & LAM_MOVE_SCRIPTED;
  const char *origin = plate->process->printing->is_presliced
                           ? _("The move comes from one of the file's scripts.")
                           : _("The move comes from one of the machine's scripts.");
  LamProblem *problem =
      lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number,
                           hit->part < plate->n_parts ? plate->part_ids[hit->part] : 0, "%s%s%s",
                           what, scripted ? " " : "", scripted ? origin : "");
  problem->seconds = hit->seconds;
}

gboolean lam_print_plate(LamPlan *plan, LamPlate *plate, const LamJob *job) {
  LamJob step = lam_job_step(job, _("Scheduling"), 0, 0.7);
  lam_skirts_give_way(plan, plate, &step);
  if (!check_layout(plan, plate, &step) || !lam_check_filaments(plan, plate))
    return FALSE;

  g_autoptr(GError) refusal = NULL;
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  guint culprit = plate->n_parts;
  plate->program = follow_strategy(plan, plate, plan->settings->strategy, &plate->schedule,
                                   &culprit, warnings, &step, &refusal);
  if (!plate->program) {
    lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number,
                         culprit < plate->n_parts ? plate->part_ids[culprit] : 0, "%s",
                         refusal->message);
    return FALSE;
  }

  step = lam_job_step(job, _("Checking for collisions"), 0.7, 1);
  if (!(plate->hits = lam_verify(plate->program, &plan->head, NULL, &step, NULL)))
    return FALSE;
  if (plate->hits->len > 0)
    report_first_hit(plan, plate);
  for (guint i = 0; i < warnings->len; i++)
    lam_plan_add_problem(plan, LAM_SEVERITY_WARNING, plate->number, 0, "%s",
                         (const char *)warnings->pdata[i]);
  lam_warn_of_print(plan, plate);
  lam_warn_of_broken_spirals(plan, plate);
  lam_warn_of_filaments(plan, plate);
  return plate->hits->len == 0;
}

LamProgram *lam_print_by_strategy(const LamPlan *plan, const LamPlate *plate, LamStrategy strategy,
                                  const LamJob *job, GError **error) {
  g_autoptr(LamSchedule) schedule = NULL;
  return follow_strategy(plan, plate, strategy, &schedule, NULL, NULL, job, error);
}
