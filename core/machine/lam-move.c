#include "machine/lam-move.h"

#include <glib/gi18n-lib.h>

static const struct {
  const char *label, *tag;
} features[LAM_N_FEATURES] = {
    [LAM_FEATURE_TRAVEL] = {N_("Travel"), NULL},
    [LAM_FEATURE_TRANSITION] = {N_("Transition"), NULL},
    [LAM_FEATURE_WIPE] = {N_("Wipe"), NULL},
    [LAM_FEATURE_OUTER_WALL] = {N_("Outer wall"), "External perimeter"},
    [LAM_FEATURE_INNER_WALL] = {N_("Inner wall"), "Perimeter"},
    [LAM_FEATURE_OVERHANG_WALL] = {N_("Overhanging wall"), "Overhang perimeter"},
    [LAM_FEATURE_INFILL] = {N_("Infill"), "Internal infill"},
    [LAM_FEATURE_SOLID] = {N_("Solid infill"), "Solid infill"},
    [LAM_FEATURE_TOP] = {N_("Top surface"), "Top solid infill"},
    [LAM_FEATURE_BRIDGE] = {N_("Bridge"), "Bridge infill"},
    [LAM_FEATURE_GAP_FILL] = {N_("Gap fill"), "Gap fill"},
    [LAM_FEATURE_BRIM] = {N_("Brim and skirt"), "Skirt/Brim"},
    [LAM_FEATURE_SUPPORT] = {N_("Support"), "Support material"},
    [LAM_FEATURE_SUPPORT_INTERFACE] = {N_("Support interface"), "Support material interface"},
    [LAM_FEATURE_OTHER] = {N_("Other"), "Custom"},
    [LAM_FEATURE_CUT] = {N_("Cutting"), "Custom"},
    [LAM_FEATURE_WELD] = {N_("Weld"), "Custom"},
};

const char *lam_feature_label(LamFeature feature) {
  return _(features[feature].label);
}

const char *lam_feature_tag(LamFeature feature) {
  return features[feature].tag;
}

double lam_moves_time(const LamMove *moves, gsize count, LamPosition from,
                      const LamMotionLimits *limits, float *each) {
  g_autoptr(LamClock) clock = lam_clock_new(limits);
  for (gsize i = 0; i < count; from = moves[i++].to)
    lam_clock_move(clock, lam_vec3_sub(lam_position_mm(moves[i].to), lam_position_mm(from)),
                   moves[i].filament / LAM_FILAMENT_UNITS_PER_MM, moves[i].feed / 60.0,
                   each ? &each[i] : NULL);
  return lam_clock_stop(clock);
}
