#include "route/algorithms/lam-algorithms.h"
#include "route/algorithms/lam-rows.h"

void lam_solve_left_to_right(LamTrial *trial) {
  g_array_unref(lam_rows_sort(trial));
}
