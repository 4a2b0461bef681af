#include "process/print/lam-spiral-order.h"

#include <glib/gi18n-lib.h>

gboolean lam_spirals_want_objects(const LamPlan *plan, const LamPlate *plate) {
  gboolean found = FALSE;
  for (guint i = 0; i < plate->n_parts; i++)
    found |= plate->parts[i].sliced->n_spiral > 0;
  return found && plate->n_parts > 1 && plan->settings->head_confirmed;
}

void lam_warn_of_broken_spirals(LamPlan *plan, const LamPlate *plate) {
  g_autofree gboolean *is_broken = g_new0(gboolean, plate->n_parts + 1);
  for (guint i = 0; i < plate->schedule->visits->len; i++) {
    const LamVisit *visit = &g_array_index(plate->schedule->visits, LamVisit, i);
    const GArray *bodies = plate->schedule->bodies;
    LamPlacedBody body = bodies ? g_array_index(bodies, LamPlacedBody, visit->part)
                                : (LamPlacedBody){plate->parts[visit->part], visit->part};
    const LamSlicedPart *part = body.placed.sliced;
    is_broken[body.part] |=
        !visit->pauses && part->n_spiral > 0 && visit->first + part->n_spiral > part->n_layers;
  }
  for (guint i = 0; i < plate->n_parts; i++)
    if (is_broken[i])
      lam_plan_add_problem(
          plan, LAM_SEVERITY_WARNING, plate->number, plate->part_ids[i],
          _("The spiral of “%s” is interrupted for other parts, which leaves a seam. Print the parts one by one."),
          plate->parts[i].name);
}
