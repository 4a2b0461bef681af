#include "process/print/lam-print-warnings.h"

#include "base/lam-number.h"
#include "geometry/lam-region.h"
#include "machine/lam-filament-heights.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

static gboolean is_purge(const LamMove *move) {
  return lam_move_works(move) && move->flags & LAM_MOVE_SCRIPTED;
}

static void warn_of_purge_line(LamPlan *plan, const LamPlate *plate) {
  const LamProgram *program = plate->program;
  g_autoptr(LamPaths) lines = lam_paths_new();
  for (guint i = 0; i < program->n_moves && program->moves[i].part == LAM_NO_PART; i++) {
    if (is_purge(&program->moves[i])) {
      lam_paths_push(lines, lam_point_from_mm(lam_position_xy(lam_program_from(program, i))));
      lam_paths_push(lines, lam_point_from_mm(lam_position_xy(program->moves[i].to)));
      lam_paths_end(lines, 2);
    }
  }
  g_autoptr(LamPaths) purge = lam_region_around_lines(lines, plan->settings->nozzle_diameter);
  for (guint i = 0; i < plate->n_parts; i++) {
    const LamPlacedPart *part = &plate->parts[i];
    g_autoptr(LamPaths) base = lam_paths_placed(part->sliced->layers[0].area, part->placement);
    g_autoptr(LamPaths) shared = lam_region_intersect(base, purge);
    if (shared->count > 0)
      lam_plan_add_problem(plan, LAM_SEVERITY_WARNING, plate->number, plate->part_ids[i],
                           _("“%s” stands on the purge line. Move it away from the edge."),
                           part->name);
  }
}

/* Unless printer.cfg says otherwise, Klipper stops at a line of over four times the nozzle's
 * diameter squared. Another slicer's script has been written for its own printer. */
static void warn_of_thick_purge(LamPlan *plan, const LamPlate *plate) {
  const LamProgram *program = plate->program;
  const LamSettings *settings = program->settings;
  double limit = 4 * settings->nozzle_diameter * settings->nozzle_diameter, thickest = 0;
  if (settings->firmware != LAM_FIRMWARE_KLIPPER || plate->process->printing->is_presliced)
    return;
  for (guint i = 0; i < program->n_moves && program->moves[i].part == LAM_NO_PART; i++) {
    const LamMove *move = &program->moves[i];
    LamVec3 way =
        lam_vec3_sub(lam_position_mm(move->to), lam_position_mm(lam_program_from(program, i)));
    if (is_purge(move))
      thickest = MAX(thickest, move->filament / LAM_FILAMENT_UNITS_PER_MM *
                                   lam_filament_area(settings) / lam_vec3_length(way));
  }
  if (thickest > limit)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_WARNING, plate->number, 0,
        _("The start script purges a line of %s mm², and Klipper stops at %s mm² with this "
          "nozzle unless max_extrude_cross_section allows more. Write its length of "
          "filament like E{purge(14)}, which follows the nozzle."),
        lam_number(thickest, 2).text, lam_number(limit, 2).text);
}

static void warn_of_parking(LamPlan *plan, const LamPlate *plate) {
  if (plate->schedule->deepest > LAM_SMALLEST_PARKING_LIFT)
    lam_plan_add_problem(plan, LAM_SEVERITY_WARNING, plate->number, 0,
                         _("Parts will stand up to %s mm above the nozzle. If the printer parks "
                           "by itself, as when the filament runs out, it may hit them."),
                         lam_number(plate->schedule->deepest * 1e-3, 0).text);
}

/* The other orders wait no longer than the plate makes them. */
static void warn_of_cold_joint(LamPlan *plan, const LamPlate *plate) {
  const LamEstimate *estimate = &plate->program->estimate;
  double limit = plate->program->settings->max_layer_wait;
  LamStrategy strategy = plan->settings->strategy;
  if ((strategy != LAM_STRATEGY_BANDS && strategy != LAM_STRATEGY_OBJECTS) || limit == 0 ||
      estimate->longest_wait_s <= limit)
    return;
  lam_plan_add_problem(
      plan, LAM_SEVERITY_WARNING, plate->number, plate->part_ids[estimate->waiting_part],
      _("“%s” waits %s at a height of %s mm. A wait of over %s leaves a line and a weak "
        "layer. The automatic print order avoids that where it can."),
      plate->parts[estimate->waiting_part].name, lam_duration(estimate->longest_wait_s).text,
      lam_number(estimate->waiting_z, 2).text, lam_duration(limit).text);
}

static void warn_of_unconfirmed_head(LamPlan *plan, const LamPlate *plate) {
  if (plan->settings->head_confirmed || plate->n_parts < 2 ||
      plan->settings->strategy == LAM_STRATEGY_LAYERS)
    return;
  LamProblem *problem = lam_plan_add_problem(
      plan, LAM_SEVERITY_WARNING, plate->number, 0, "%s",
      plan->settings->strategy == LAM_STRATEGY_AUTO
          ? _("The print head has not been measured, so the parts are printed layer by layer. Measure it, or set head_confirmed if its figures are right.")
          : _("The print head has not been measured. If it is larger than its profile says, it will hit a part."));
  problem->waiver.label = _("The Head Is No Larger");
  problem->waiver.key = "head_confirmed";
  problem->waiver.value = g_strdup("true");
}

void lam_warn_of_print(LamPlan *plan, const LamPlate *plate) {
  warn_of_purge_line(plan, plate);
  warn_of_thick_purge(plan, plate);
  warn_of_unconfirmed_head(plan, plate);
  warn_of_parking(plan, plate);
  warn_of_cold_joint(plan, plate);
}

/* Whether some part has layers both below and above @z µm. */
static gboolean can_pause_at(const LamPlan *plan, gint32 z) {
  for (guint p = 0; p < plan->plates->len; p++) {
    const LamPlate *plate = plan->plates->pdata[p];
    for (guint i = 0; i < plate->n_parts; i++) {
      guint below = lam_sliced_part_layers_to(plate->parts[i].sliced, z);
      if (below > 0 && below < plate->parts[i].sliced->n_layers)
        return TRUE;
    }
  }
  return FALSE;
}

static void warn_of_missed_pauses(LamPlan *plan) {
  g_autoptr(GArray) pauses = lam_pause_heights_parse(plan->settings->pause_heights, NULL);
  for (guint i = 0; pauses && i < pauses->len; i++)
    if (!can_pause_at(plan, g_array_index(pauses, gint32, i)))
      lam_plan_add_problem(
          plan, LAM_SEVERITY_WARNING, 0, 0,
          _("The print will not pause at %s mm, because no part has layers both below and "
            "above that height."),
          lam_number(g_array_index(pauses, gint32, i) * 1e-3, 3).text);
}

static void warn_of_missed_changes(LamPlan *plan) {
  g_autoptr(GArray) heights = lam_filament_heights_parse(plan->settings->filament_heights, NULL);
  for (guint i = 0; heights && i < heights->len; i++) {
    gint32 z = g_array_index(heights, LamFilamentHeight, i).z;
    if (!can_pause_at(plan, z))
      lam_plan_add_problem(
          plan, LAM_SEVERITY_WARNING, 0, 0,
          _("The filament will not change at %s mm, because no part has layers both below and "
            "above that height."),
          lam_number(z * 1e-3, 3).text);
  }
}

static void warn_of_narrow_lines(LamPlan *plan) {
  const LamSettings *settings = plan->settings;
  double narrowest = MIN(settings->line_width, settings->first_layer_line_width);
  if (narrowest < 0.8 * settings->nozzle_diameter)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_WARNING, 0, 0,
        _("Lines are set to %s mm, which a %s mm nozzle cannot lay well. Set their "
          "width as a share of the nozzle's, like 112%%."),
        lam_number(narrowest, 3).text, lam_number(settings->nozzle_diameter, 3).text);
}

void lam_review_print(LamPlan *plan, const LamProject *project) {
  warn_of_missed_pauses(plan);
  warn_of_missed_changes(plan);
  warn_of_narrow_lines(plan);
}
