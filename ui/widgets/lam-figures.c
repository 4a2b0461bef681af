#include "widgets/lam-figures.h"

#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

static void describe_welding(GPtrArray *figures, const LamWeldProgram *weld) {
  guint starts = weld->arc_starts->len;
  g_ptr_array_add(figures,
                  g_strdup_printf(ngettext("%u arc start", "%u arc starts", starts), starts));
  g_ptr_array_add(figures,
                  g_strdup_printf(ngettext("%u turn", "%u turns", weld->turns), weld->turns));
  g_ptr_array_add(figures, g_strdup_printf(_("%.2f m of wire"), weld->wire_mm / 1000));
  g_ptr_array_add(figures, g_strdup_printf(_("%.1f cm³ to machine away"), weld->stock_mm3 / 1000));
}

static char *describe_cuts(const LamProgram *program) {
  double length = 0;
  for (guint i = lam_program_first_cut(program); i < program->n_moves; i++)
    if (program->moves[i].feature == LAM_FEATURE_CUT)
      length += lam_vec3_length(lam_vec3_sub(lam_position_mm(program->moves[i].to),
                                             lam_position_mm(lam_program_from(program, i))));
  return g_strdup_printf(_("%.0f mm of cuts"), length);
}

static void describe_printing(GPtrArray *figures, const LamPlate *plate) {
  const LamProgram *program = plate->program;
  g_ptr_array_add(figures, g_strdup_printf(_("%.1f g · %.2f m of filament"),
                                           lam_program_filament_grams(program),
                                           program->estimate.filament_mm / 1000));
  guint changes = program->estimate.filament_changes;
  if (changes > 0) {
    g_ptr_array_add(figures,
                    g_strdup_printf(ngettext("%u change", "%u changes", changes), changes));
    /* A file that was only read does not tell a purge from the moves that load a filament. */
    if (!program->lines)
      g_ptr_array_add(figures, g_strdup_printf(_("%.1f g of waste"), program->estimate.waste_g));
  }
  if (program->touches) {
    g_autofree char *time = lam_format_duration(
        program->estimate.total_s - program->ends_s[lam_program_first_cut(program) - 1]);
    g_ptr_array_add(figures, g_strdup_printf(_("%s of the time is carving"), time));
  } else if (plate->mill_program) {
    g_autofree char *time = lam_format_duration(plate->mill_program->estimate.total_s);
    g_ptr_array_add(figures, g_strdup_printf(_("then %s on the mill"), time));
  }
}

char *lam_plate_describe(const LamPlate *plate) {
  const LamProgram *program = plate->program;
  const LamProgram *milling = program->touches ? program : plate->mill_program;
  g_autoptr(GPtrArray) figures = g_ptr_array_new_with_free_func(g_free);
  if (plate->weld)
    describe_welding(figures, plate->weld);
  else if (!program->touches || lam_program_first_cut(program) > 0)
    describe_printing(figures, plate);
  if (milling)
    g_ptr_array_add(figures, describe_cuts(milling));
  g_ptr_array_add(figures, NULL);
  return g_strjoinv(" · ", (GStrv)figures->pdata);
}

const char *lam_plate_time_help(const LamPlate *plate) {
  if (plate->weld)
    return _("The time of every move and wait on this plate");
  if (!plate->program->touches)
    return _("The time of every move on this plate, without heating and probing");
  return lam_program_first_cut(plate->program) > 0
             ? _("The time of every move on this plate, without heating and cooling")
             : _("The time of every move on this plate, without the spindle's start");
}
