#include "route/lab/lam-lab-result.h"

static void count_jump(LamVec2 from, LamVec2 to, gboolean operates, gpointer jumps) {
  *(guint *)jumps += !operates;
}

LamLabResult *lam_lab_result_new(LamLabResult fields) {
  LamLabResult *result = g_atomic_rc_box_dup(sizeof fields, &fields);
  lam_sheet_ref(result->sheet);
  result->jumps = 0;
  lam_lab_result_follow(result, count_jump, &result->jumps);
  return result;
}

LamLabResult *lam_lab_result_ref(const LamLabResult *result) {
  return g_atomic_rc_box_acquire((LamLabResult *)result);
}

static void result_clear(gpointer data) {
  LamLabResult *result = data;
  lam_sheet_unref(result->sheet);
  g_free(result->order);
  g_free(result->entries);
}

void lam_lab_result_unref(LamLabResult *result) {
  g_atomic_rc_box_release_full(result, result_clear);
}

LamVec2 lam_lab_result_start(const LamLabResult *result) {
  const LamSheet *sheet = result->sheet;
  return sheet->kind == LAM_SHEET_CONTOURS ? lam_point_to_mm(sheet->home.point)
                                           : sheet->points[result->order[0]];
}

static void follow_contours(const LamLabResult *result, LamLabMoveFunc func, gpointer data) {
  LamVec2 at = lam_lab_result_start(result);
  for (guint i = 0; i < result->sheet->count; i++) {
    const LamRouteStop *stop = &result->sheet->stops[result->order[i]];
    guint count = stop->path.count, entry = result->entries[i];
    gboolean is_loop = stop->kind == LAM_STOP_LOOP;
    for (guint k = 0; k < count + is_loop; k++) {
      guint index = is_loop || entry == 0 ? (entry + k) % count : entry - k;
      LamVec2 to = lam_point_to_mm(stop->path.points[index]);
      func(at, to, k > 0, data);
      at = to;
    }
  }
  func(at, lam_lab_result_start(result), FALSE, data);
}

void lam_lab_result_follow(const LamLabResult *result, LamLabMoveFunc func, gpointer data) {
  const LamSheet *sheet = result->sheet;
  if (sheet->kind == LAM_SHEET_CONTOURS) {
    follow_contours(result, func, data);
    return;
  }
  gboolean is_tour = sheet->kind == LAM_SHEET_CITIES;
  for (guint i = 1; i < sheet->count + is_tour; i++) {
    LamVec2 from = sheet->points[result->order[i - 1]];
    LamVec2 to = sheet->points[result->order[i < sheet->count ? i : 0]];
    func(from, to, is_tour || lam_metric_length(LAM_METRIC_TIME, lam_vec2_sub(to, from)) <= 1,
         data);
  }
}
