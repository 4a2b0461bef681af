#include "slice/lam-slicing.h"

#include "base/lam-number.h"
#include "slice/lam-airborne.h"
#include "slice/lam-losses.h"

#include <glib/gi18n-lib.h>

static char *describe_loose_regions(const LamSlicing *slicing, guint count) {
  gboolean is_bare = slicing->settings->support == LAM_SUPPORT_NONE &&
                     !lam_modifiers_have(slicing->modifiers, LAM_MODIFIER_ENFORCER);
  guint loose = lam_airborne_first(slicing->loose, slicing->outlines, slicing->supports,
                                   slicing->stack, slicing->job);
  for (guint i = 1; i < (loose ? loose : slicing->count); i++)
    if (slicing->facts[i].has_ledge)
      loose = i;
  /* The layer over an empty one has nothing under it, unless that is a support's gap. */
  for (guint i = 0; i < count && !loose && is_bare; i++)
    if (slicing->layers[i].number != i)
      loose = slicing->layers[i].number;
  if (loose == 0)
    return NULL;
  return g_strdup_printf(
      is_bare
          ? _("A region starts in the air at a height of %s mm. Turn supports on, or turn the part.")
          : _("A region starts in the air at a height of %s mm, where no "
              "support reaches. Change the supports, or turn the part."),
      lam_number(slicing->stack->tops[loose] * 1e-3, 2).text);
}

static char *describe_coarse_infill(const LamSlicing *slicing) {
  if (slicing->gyroid.widening == 0)
    return NULL;
  return g_strdup_printf(
      _("Its gyroid infill would take too many moves, so it has larger waves of %s mm lines, at "
        "the same density."),
      lam_number(
          (1 + slicing->gyroid.widening) * lam_line_width(slicing->settings, LAM_FEATURE_INFILL), 2)
          .text);
}

static char *describe_split_spiral(const LamSlicing *slicing) {
  for (guint i = slicing->n_level; i < slicing->count; i++)
    if (slicing->facts[i].leaves_island_out)
      return g_strdup_printf(
          _("It divides at a height of %s mm, and a spiral vase follows only the largest piece."),
          lam_number(slicing->stack->tops[i] * 1e-3, 2).text);
  return NULL;
}

void lam_slicing_warn(LamSlicing *slicing, guint n_printed, LamBox2 bounds) {
  /* Only the whole part shows what hangs in the air. */
  char *found[] = {slicing->shares ? NULL : describe_loose_regions(slicing, n_printed),
                   lam_describe_thin_walls(slicing->lost_mm, slicing->stack, slicing->settings),
                   lam_describe_thin_sheets(slicing->outlines, bounds),
                   describe_coarse_infill(slicing), describe_split_spiral(slicing)};
  for (guint i = 0; i < G_N_ELEMENTS(found); i++)
    if (found[i])
      g_ptr_array_add(slicing->warnings, found[i]);
}
