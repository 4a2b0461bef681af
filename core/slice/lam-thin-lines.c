#include "slice/lam-thin-lines.h"

#include "geometry/lam-hull.h"
#include "slice/lam-chains.h"
#include "slice/lam-line-ends.h"

#define TOLERANCE 0.0125

typedef struct {
  guint knot;
  LamVec2 at, outward;
  gboolean is_even; /* the two sides run nearly parallel there */
} End;

typedef struct {
  const LamSurvey *survey;
  const LamThinRule *rule;
  LamEdgeGrid *covered; /* built when first needed */
  GArray *knots;
  GArray *ends; /* two for each piece */
} Tracing;

typedef struct {
  double distance;
  guint a, b;
} Tie;

static gboolean is_free(Tracing *tracing, LamKnot knot) {
  const LamThinRule *rule = tracing->rule;
  if (knot.width < rule->narrowest_neck || knot.width > rule->widest ||
      lam_edge_grid_nearest(tracing->survey->grid, knot.at, 0.4 * (knot.width + rule->taken)))
    return FALSE;
  if (!tracing->covered)
    tracing->covered = lam_edge_grid_new(rule->covered);
  return !lam_edge_grid_is_near(tracing->covered, knot.at, rule->margin);
}

static gboolean is_left_out(const LamThinRule *rule, LamVec2 start, double length) {
  return length < rule->shortest_hidden &&
         lam_paths_contain(rule->hidden, lam_point_from_mm(start));
}

/* A pin or a pinhole has no middle line to follow, so it gets one dash of the same area. */
static gboolean add_dash(GPtrArray *strokes, Tracing *tracing, LamPath loop) {
  const LamThinRule *rule = tracing->rule;
  double area = lam_path_area(loop), length = lam_path_length(loop, TRUE);
  if (area <= 0 || length > 5 * (rule->widest + rule->taken) || length * length > 22 * area)
    return FALSE;
  g_autoptr(LamPaths) alone = lam_paths_new();
  lam_paths_add(alone, loop);
  g_autoptr(LamHull) hull = lam_hull_of_paths(alone);
  LamRect rect = lam_hull_min_rect(hull);
  LamKnot middle = {rect.centre, MIN(rect.size.x, rect.size.y) - rule->taken};
  if (middle.width < rule->narrowest || !is_free(tracing, middle))
    return FALSE;

  LamVec2 along = lam_direction(rect.degrees + (rect.size.x < rect.size.y ? 90 : 0));
  double half =
      (MAX(rect.size.x, rect.size.y) - rule->taken) / 2 * area / (rect.size.x * rect.size.y);
  if (rule->is_outline) {
    half = MAX(half - middle.width / 2, middle.width / 4);
    middle.width = MAX(middle.width, rule->narrowest + rule->taken);
  }
  const LamPoint ends[] = {lam_point_from_mm(lam_vec2_step(rect.centre, along, -half)),
                           lam_point_from_mm(lam_vec2_step(rect.centre, along, half))};
  lam_strokes_add_path(strokes, (LamPath){ends, 2}, FALSE, lam_bead(middle.width, rule->feature));
  return TRUE;
}

/* For a pin of any shape that has got no other line. */
static void add_dot(GPtrArray *strokes, const LamSurvey *survey, const LamThinRule *rule) {
  LamPath loop = lam_paths_get(survey->loops, 0);
  double area = lam_path_area(loop), room = 4 * area / lam_path_length(loop, TRUE);
  double width = MIN(room - rule->taken, rule->widest);
  g_autoptr(LamHull) hull = lam_hull_of_paths(survey->loops);
  LamVec2 middle = {0, 0};
  for (guint i = 0; i < hull->count; i++)
    middle = lam_vec2_step(middle, hull->points[i], 1.0 / hull->count);
  const LamEdge *side = lam_edge_grid_nearest(survey->grid, middle, width / 2);
  if (side)
    width = 2 * lam_segment_distance(side->from, side->to, middle);
  if (width < rule->narrowest + rule->taken || !lam_edge_grid_contains(survey->grid, middle))
    return;
  LamRect rect = lam_hull_min_rect(hull);
  LamVec2 along = lam_direction(rect.degrees + (rect.size.x < rect.size.y ? 90 : 0));
  const LamPoint ends[] = {lam_point_from_mm(lam_vec2_step(middle, along, -width / 4)),
                           lam_point_from_mm(lam_vec2_step(middle, along, width / 4))};
  lam_strokes_add_path(strokes, (LamPath){ends, 2}, FALSE, lam_bead(width, rule->feature));
}

/* A corner too blunt for the survey may still be too sharp for the fill inside, whose mitre is cut
 * off under 60 degrees. Where that would show, a dash follows the corner's middle. */
static void add_wedge(GPtrArray *strokes, Tracing *tracing, LamPoint before, LamPoint corner,
                      LamPoint after) {
  enum { STEPS = 12 };
  const LamThinRule *rule = tracing->rule;
  LamVec2 apex = lam_point_to_mm(corner);
  if (lam_vec2_dot(lam_vec2_sub(lam_point_to_mm(before), apex),
                   lam_vec2_sub(lam_point_to_mm(after), apex)) <= 0)
    return;
  LamVec2 back = lam_vec2_towards(apex, lam_point_to_mm(before));
  LamVec2 on = lam_vec2_towards(apex, lam_point_to_mm(after));
  double cosine = lam_vec2_dot(back, on);
  if (cosine < 0.5 || cosine >= LAM_LEAST_SQUARENESS || lam_vec2_cross(on, back) < 0)
    return;
  LamVec2 middle = lam_vec2_towards((LamVec2){0, 0}, lam_vec2_add(back, on));
  double spread = lam_vec2_distance(back, on); /* room for each mm from the apex */
  LamKnot first = {{0, 0}, 0}, last = first;
  for (int i = 0; i < STEPS; i++) {
    double width = rule->narrowest + (rule->widest - rule->narrowest) * i / STEPS;
    LamKnot knot = {lam_vec2_step(apex, middle, (width + rule->taken) / spread), width};
    /* A small loop ends before the corner's middle does. */
    if (!is_free(tracing, knot) || !lam_edge_grid_contains(tracing->survey->grid, knot.at) ||
        lam_edge_grid_crosses(tracing->survey->grid, lam_vec2_step(apex, middle, TOLERANCE),
                              knot.at))
      break;
    first = i == 0 ? knot : first;
    last = knot;
  }
  const LamPoint ends[] = {lam_point_from_mm(first.at), lam_point_from_mm(last.at)};
  double length = lam_vec2_distance(first.at, last.at);
  if (length >= rule->shortest / 2 && !is_left_out(rule, first.at, length))
    lam_strokes_add_path(strokes, (LamPath){ends, 2}, FALSE,
                         lam_bead((first.width + last.width) / 2, rule->feature));
}

static void add_wedges(GPtrArray *strokes, Tracing *tracing, LamPath loop) {
  for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++)
    add_wedge(strokes, tracing, loop.points[before], loop.points[i],
              loop.points[i + 1 < loop.count ? i + 1 : 0]);
}

static LamKnot knot_of(const Tracing *tracing, const LamSounding *sounding) {
  return (LamKnot){lam_vec2_step(sounding->at, sounding->inward, sounding->room / 2),
                   sounding->room - tracing->rule->taken};
}

/* Each narrow place is seen from both sides, and traced from the earlier one. */
static gboolean is_traced(Tracing *tracing, const LamSounding *sounding) {
  return isfinite(sounding->room) && sounding->edge < sounding->facing &&
         is_free(tracing, knot_of(tracing, sounding));
}

/* @side is -1 for the start of a piece and 1 for its finish. */
static void add_end(Tracing *tracing, const LamSounding *sounding, double side) {
  LamKnot knot = knot_of(tracing, sounding);
  LamVec2 outward = lam_vec2_scale(lam_vec2_left(sounding->inward), -side);
  knot.at = lam_vec2_step(knot.at, outward, MIN(sounding->step, knot.width) / 2);
  End end = {.knot = tracing->knots->len,
             .at = knot.at,
             .outward = outward,
             .is_even = sounding->squareness >= LAM_PARALLEL};
  g_array_append_val(tracing->ends, end);
  g_array_append_val(tracing->knots, knot);
}

static void trace_loop(Tracing *tracing, const LamSounding *sounding, const LamSounding *end) {
  for (; sounding < end; sounding++) {
    if (!is_traced(tracing, sounding))
      continue;
    add_end(tracing, sounding, -1);
    for (;; sounding++) {
      LamKnot knot = knot_of(tracing, sounding);
      g_array_append_val(tracing->knots, knot);
      if (sounding + 1 == end || !is_traced(tracing, sounding + 1) ||
          lam_vec2_distance(knot.at, knot_of(tracing, sounding + 1).at) > tracing->rule->widest)
        break;
    }
    add_end(tracing, sounding, 1);
  }
}

static int compare_ties(const void *first, const void *second) {
  const Tie *a = first, *b = second;
  return (a->distance > b->distance) - (a->distance < b->distance);
}

/* Pieces break at corners and junctions. Ends that face one another there are tied, the nearest
 * first. Returns the mates for lam_chains_follow(). */
static int *tie_ends(const Tracing *tracing) {
  const End *ends = &g_array_index(tracing->ends, End, 0);
  guint count = tracing->ends->len;
  enum { FEWEST_IN_RING = 6 }; /* knots */
  double reach = 1.5 * tracing->rule->widest;
  int *mates = g_new(int, count);
  g_autoptr(GArray) by_x = g_array_new(FALSE, FALSE, sizeof(Tie));
  for (guint i = 0; i < count; i++) {
    g_array_append_vals(by_x, &(Tie){.distance = ends[i].at.x, .a = i}, 1);
    mates[i] = -1;
  }
  g_array_sort(by_x, compare_ties);

  const Tie *sorted = &g_array_index(by_x, Tie, 0);
  g_autoptr(GArray) ties = g_array_new(FALSE, FALSE, sizeof(Tie));
  for (guint i = 0; i < count; i++) {
    for (guint k = i + 1; k < count && sorted[k].distance - sorted[i].distance < reach; k++) {
      const End *a = &ends[sorted[i].a], *b = &ends[sorted[k].a];
      LamVec2 gap = lam_vec2_sub(b->at, a->at);
      Tie tie = {.distance = lam_vec2_length(gap), .a = sorted[i].a, .b = sorted[k].a};
      /* Pieces traced from opposite sides may overlap a little, but never by all of one. */
      double overlap = lam_vec2_dot(gap, lam_vec2_sub(b->outward, a->outward)) / 2;
      gboolean is_stub = tie.a / 2 == tie.b / 2 && overlap > 0 &&
                         ABS((int)a->knot - (int)b->knot) < FEWEST_IN_RING;
      if (tie.distance < reach && overlap < reach / 6 && !is_stub &&
          lam_vec2_dot(a->outward, b->outward) < 0.6 &&
          !lam_edge_grid_crosses(tracing->survey->grid, a->at, b->at) &&
          !lam_edge_grid_contains(tracing->covered, lam_vec2_lerp(a->at, b->at, 0.5)))
        g_array_append_val(ties, tie);
    }
  }
  g_array_sort(ties, compare_ties);
  for (guint i = 0; i < ties->len; i++) {
    Tie tie = g_array_index(ties, Tie, i);
    if (mates[tie.a] < 0 && mates[tie.b] < 0) {
      mates[tie.a] = (int)tie.b;
      mates[tie.b] = (int)tie.a;
    }
  }
  return mates;
}

/* Where two tied ends would meet if they ran on, or else halfway between them. */
static LamKnot joint(const Tracing *tracing, const End *a, const End *b) {
  const LamKnot *knots = &g_array_index(tracing->knots, LamKnot, 0);
  LamKnot knot = {lam_vec2_lerp(a->at, b->at, 0.5),
                  (knots[a->knot].width + knots[b->knot].width) / 2};
  double sine = lam_vec2_cross(a->outward, b->outward);
  if (fabs(sine) < 0.5)
    return knot;
  double ahead = lam_vec2_cross(lam_vec2_sub(b->at, a->at), b->outward) / sine;
  LamVec2 corner = lam_vec2_step(a->at, a->outward, ahead);
  const LamEdgeGrid *grid = tracing->survey->grid;
  if (ahead > 0 && ahead < 1.5 * tracing->rule->widest && lam_edge_grid_contains(grid, corner) &&
      !lam_edge_grid_nearest(grid, corner, 0.4 * (knot.width + tracing->rule->taken)))
    knot.at = corner;
  return knot;
}

static double length_between(const LamKnot *knots, guint first, guint end) {
  double length = 0;
  for (guint i = first + 1; i < end; i++)
    length += lam_vec2_distance(knots[i - 1].at, knots[i].at);
  return length;
}

/* Makes a line of the knots from @first on, or takes them away. Returns the length that was too
 * narrow. */
static double end_line(GArray *lines, GArray *knots, LamKnotRun run, gboolean is_even,
                       const LamThinRule *rule) {
  LamKnot *all = &g_array_index(knots, LamKnot, 0);
  guint begun = run.first, first = run.first, end = run.end;
  while (first < end && all[first].width < rule->narrowest)
    first++;
  while (first < end && all[end - 1].width < rule->narrowest)
    end--;
  /* A short narrow end mostly leads to another line, as in a letter. In mm. */
  static const double LONGEST_NECK = 1.5;
  gboolean is_narrow = first == end;
  run.closed &= !is_narrow;
  if (!run.closed && length_between(all, begun, first) > LONGEST_NECK)
    run.first = first;
  if (!run.closed && !is_narrow && length_between(all, end - 1, run.end) > LONGEST_NECK)
    run.end = end;
  double length = length_between(all, run.first, run.end);
  double lost = length_between(all, begun, knots->len) - length;
  if (length < (is_even ? rule->shortest_even : rule->shortest) ||
      is_left_out(rule, all[run.first].at, length)) {
    g_array_set_size(knots, begun);
    return lost;
  }
  for (guint i = run.first; rule->is_outline && i < run.end; i++)
    all[i].width = MAX(all[i].width, rule->narrowest + rule->taken);
  if (run.closed) {
    LamKnot again = all[run.first];
    g_array_append_val(knots, again);
    run.end++;
  }
  g_array_append_val(lines, run);
  return lost;
}

static void add_lines(GPtrArray *strokes, const Tracing *tracing, GArray *knots,
                      const GArray *lines) {
  const LamThinRule *rule = tracing->rule;
  lam_line_ends_fit(knots, lines, tracing->survey->grid, tracing->covered, rule);
  g_autoptr(GArray) line = g_array_new(FALSE, FALSE, sizeof(LamKnot));
  for (guint i = 0; i < lines->len; i++) {
    LamKnotRun run = g_array_index(lines, LamKnotRun, i);
    g_array_set_size(line, 0);
    g_array_append_vals(line, &g_array_index(knots, LamKnot, run.first), run.end - run.first);
    lam_strokes_add_knots(strokes, line, run.closed, rule->feature, TOLERANCE)->shows =
        run.closed && rule->feature == LAM_FEATURE_OUTER_WALL;
  }
}

static double add_chains(GPtrArray *strokes, const Tracing *tracing) {
  const End *ends = &g_array_index(tracing->ends, End, 0);
  g_autofree int *mates = tie_ends(tracing);
  g_autofree LamChainLink *links = lam_chains_follow(mates, tracing->ends->len / 2);
  g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(LamKnot));
  g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(LamKnotRun));
  gboolean starts_even = FALSE;
  double lost = 0;
  for (guint i = 0, first = 0; i < tracing->ends->len / 2; i++) {
    guint in = links[i].end, out = in ^ 1;
    starts_even = knots->len == first ? ends[in].is_even : starts_even;
    int step = in < out ? 1 : -1;
    /* A joint replaces the two ends that it ties. */
    for (guint k = ends[in].knot + (mates[in] >= 0 ? step : 0); k != ends[out].knot; k += step)
      g_array_append_val(knots, g_array_index(tracing->knots, LamKnot, k));
    LamKnot last = mates[out] >= 0 ? joint(tracing, &ends[out], &ends[mates[out]])
                                   : g_array_index(tracing->knots, LamKnot, ends[out].knot);
    g_array_append_val(knots, last);
    if (!links[i].last)
      continue;
    LamKnotRun run = {.first = first, .end = knots->len, .closed = mates[out] >= 0};
    lost += end_line(lines, knots, run, starts_even && ends[out].is_even, tracing->rule);
    first = knots->len;
  }
  add_lines(strokes, tracing, knots, lines);
  return lost;
}

double lam_thin_lines_add(GPtrArray *strokes, const LamSurvey *survey, const LamThinRule *rule) {
  g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(LamKnot));
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(End));
  Tracing tracing = {.survey = survey, .rule = rule, .covered = NULL, .knots = knots, .ends = ends};
  guint before = strokes->len;
  for (guint loop = 0, first = 0; loop < survey->loops->count; loop++) {
    const LamSounding *soundings = &g_array_index(survey->soundings, LamSounding, 0);
    guint end = lam_survey_loop_end(survey, first);
    LamPath outline = lam_paths_get(survey->loops, loop);
    if (!add_dash(strokes, &tracing, outline)) {
      trace_loop(&tracing, soundings + first, soundings + end);
      /* With no bead along it, the boundary is the part's own, and its corners are the wall's. */
      if (!rule->is_outline)
        add_wedges(strokes, &tracing, outline);
    }
    first = end;
  }
  double lost = ends->len > 0 ? add_chains(strokes, &tracing) : 0;
  if (rule->is_outline && strokes->len == before && rule->covered->count == 0 &&
      survey->loops->count == 1)
    add_dot(strokes, survey, rule);
  lam_edge_grid_free(tracing.covered);
  return lost;
}
