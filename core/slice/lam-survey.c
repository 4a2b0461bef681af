#include "slice/lam-survey.h"

/* Sides that meet at more than about 40 degrees make a corner and not a narrow place. */
#define LEAST_SQUARENESS 0.75

static void sound(const LamEdgeGrid *grid, LamSounding *sounding, double reach) {
  double fraction;
  LamVec2 end = lam_vec2_step(sounding->at, sounding->inward, reach);
  const LamEdge *far = lam_edge_grid_cast(grid, sounding->at, end, LAM_CROSS_OUTWARD, &fraction);
  if (!far)
    return;
  double cosine = lam_vec2_cross(sounding->inward, lam_vec2_towards(far->from, far->to));
  if (cosine < LEAST_SQUARENESS)
    return;
  sounding->room = 2 * fraction * reach * cosine / (1 + cosine);
  sounding->squareness = cosine;
  sounding->facing = (guint)(far - lam_edge_grid_edges(grid));
}

LamSurvey *lam_survey_new_take(LamPaths *loops, double step, double reach) {
  LamSurvey *survey = g_new(LamSurvey, 1);
  *survey = (LamSurvey){loops, lam_edge_grid_new(loops),
                        g_array_sized_new(FALSE, FALSE, sizeof(LamSounding), 2 * loops->n_points),
                        INFINITY};
  const LamEdge *edges = lam_edge_grid_edges(survey->grid);
  for (guint i = 0; i < loops->n_points; i++) {
    double length = lam_vec2_distance(edges[i].from, edges[i].to);
    LamVec2 inward = lam_vec2_left(lam_vec2_towards(edges[i].from, edges[i].to));
    guint count = (guint)(length / step) + 1, first = survey->soundings->len;
    g_array_set_size(survey->soundings, first + count);
    for (guint k = 0; k < count; k++) {
      LamSounding *sounding = &g_array_index(survey->soundings, LamSounding, first + k);
      *sounding = (LamSounding){lam_vec2_lerp(edges[i].from, edges[i].to, (k + 0.5) / count),
                                inward, length / count, INFINITY, .edge = i};
      sound(survey->grid, sounding, reach);
      survey->least_room = MIN(survey->least_room, sounding->room);
    }
  }
  return survey;
}

void lam_survey_free(LamSurvey *survey) {
  lam_paths_free(survey->loops);
  lam_edge_grid_free(survey->grid);
  g_array_unref(survey->soundings);
  g_free(survey);
}

guint lam_survey_loop_end(const LamSurvey *survey, guint first) {
  const LamSounding *soundings = &g_array_index(survey->soundings, LamSounding, 0);
  guint last_edge =
      survey->loops->ends[lam_edge_grid_edges(survey->grid)[soundings[first].edge].loop];
  guint end = first;
  while (end < survey->soundings->len && soundings[end].edge < last_edge)
    end++;
  return end;
}
