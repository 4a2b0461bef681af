#include "arrange/lam-fit.h"

gboolean lam_fits_turned(const LamHull *hull, double degrees, LamVec2 size) {
  g_autoptr(LamHull) turned = lam_hull_placed(hull, (LamPlacement){.degrees = degrees});
  LamVec2 needed = lam_box2_size(lam_hull_bounds(turned));
  return needed.x <= size.x + 1e-4 && needed.y <= size.y + 1e-4;
}

gboolean lam_find_fitting_turn(const LamHull *hull, LamVec2 size, double *degrees) {
  enum { STEPS_PER_DEGREE = 4 };
  if (lam_fits_turned(hull, *degrees, size))
    return TRUE;
  double square = -lam_hull_min_rect(hull).degrees;
  for (int step = 0; step < 90 * STEPS_PER_DEGREE; step++) {
    for (int quarter = 0; quarter < 2; quarter++) {
      double turn = square + (double)step / STEPS_PER_DEGREE + 90 * quarter;
      if (lam_fits_turned(hull, turn, size)) {
        *degrees = turn;
        return TRUE;
      }
    }
  }
  return FALSE;
}
