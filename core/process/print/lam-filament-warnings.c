#include "process/print/lam-filament-warnings.h"

#include "gcode/write/lam-dialect.h"
#include "machine/lam-machine.h"
#include "process/lam-process.h"
#include "process/print/lam-changer.h"

#include <glib/gi18n-lib.h>

/* Differences beyond these matter, in °C. */
enum { BED_STEP = 15, NOZZLE_STEP = 30 };

gboolean lam_check_filaments(LamPlan *plan, const LamPlate *plate) {
  const LamSettings *settings = lam_plate_settings(plan, plate);
  const LamFilaments *filaments = plate->n_parts > 0 ? plate->parts->filaments : NULL;
  guint64 used = lam_placed_filaments(plate->parts, plate->n_parts);
  guint before = plan->problems->len;
  gboolean by_height = *plan->settings->filament_heights != '\0';
  if (by_height && plate->process->printing->is_presliced)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_ERROR, plate->number, 0, "%s",
        _("Parts from G-code cannot change filament at a height. Pause there instead."));
  else if (by_height && lam_is_several(used) && !lam_dialect(settings->firmware)->printer)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_ERROR, plate->number, 0, "%s",
        _("This machine cannot change filament at a height. Pause there instead."));
  else if (lam_is_several(used) && !lam_dialect(settings->firmware)->printer)
    lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number, 0, "%s",
                         _("This machine cannot change filament. Give all parts the same one."));
  for (guint i = 0; filaments && i < filaments->count && plan->problems->len == before; i++) {
    const LamSettings *own = used >> i & 1 ? lam_filament_settings(filaments, i) : NULL;
    g_autoptr(GError) error = NULL;
    if (own && settings->changer != LAM_CHANGER_HAND && i >= (guint)settings->changer_slots)
      lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number, 0,
                           _("A part asks for filament %u, but the changer has %d slots."), i + 1,
                           settings->changer_slots);
    else if (own && !lam_machine_check_settings(own, &error))
      lam_plan_add_problem(plan, LAM_SEVERITY_ERROR, plate->number, 0, _("Filament %u: %s"), i + 1,
                           error->message);
  }
  return plan->problems->len == before;
}

/* Sets @least and @most to the filaments with the least and the most of the setting @key. */
static double find_spread(const GPtrArray *filaments, const char *key, guint *least, guint *most) {
  const LamSettingInfo *info = lam_setting_find(key, NULL);
  double low = INFINITY, high = -INFINITY;
  for (guint i = 0; i < filaments->len; i++) {
    double value = filaments->pdata[i] ? lam_settings_get_number(filaments->pdata[i], info) : NAN;
    *least = value < low ? i : *least;
    *most = value > high ? i : *most;
    low = fmin(low, value);
    high = fmax(high, value);
  }
  return high - low;
}

/* A few changes are not worth a word. */
static void warn_of_avoidable_changes(LamPlan *plan, const LamPlate *plate) {
  enum { MANY = 10 };
  if (plate->schedule->avoidable_changes >= MANY)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_WARNING, plate->number, 0,
        _("%u of the %u changes of filament only keep the parts from cooling between layers. To save them, arrange the parts, or print in bands."),
        plate->schedule->avoidable_changes, plate->schedule->changes);
}

void lam_warn_of_filaments(LamPlan *plan, const LamPlate *plate) {
  const LamProgram *program = plate->program;
  const LamSettings *settings = program->settings;
  guint cool = 0, hot = 0;
  if (!program->filaments || program->estimate.filament_changes == 0)
    return;
  warn_of_avoidable_changes(plan, plate);
  const LamSettings *const *all = (const LamSettings *const *)program->filaments->pdata;
  if (find_spread(program->filaments, "bed_temperature", &cool, &hot) > BED_STEP)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_WARNING, plate->number, 0,
        _("Filament %u (%s) wants a bed at %d °C, and filament %u (%s) at %d °C. The hotter holds, which may soften the other's parts."),
        cool + 1, all[cool]->filament_type, all[cool]->bed_temperature, hot + 1,
        all[hot]->filament_type, all[hot]->bed_temperature);
  if (find_spread(program->filaments, "nozzle_temperature", &cool, &hot) > NOZZLE_STEP)
    lam_plan_add_problem(
        plan, LAM_SEVERITY_WARNING, plate->number, 0,
        _("Filament %u (%s) prints at %d °C, and filament %u (%s) at %d °C. What is left of one in the nozzle may clog it for the other."),
        cool + 1, all[cool]->filament_type, all[cool]->nozzle_temperature, hot + 1,
        all[hot]->filament_type, all[hot]->nozzle_temperature);
  if (settings->changer == LAM_CHANGER_HAND && settings->firmware == LAM_FIRMWARE_KLIPPER &&
      !*settings->change_script && !lam_changes_by_pause(settings))
    lam_plan_add_problem(
        plan, LAM_SEVERITY_WARNING, plate->number, 0, "%s",
        _("Klipper goes on without a change unless printer.cfg has a macro M600. If it has none, set change_script to PAUSE."));
}
