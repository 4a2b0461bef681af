#include "slice/lam-walls.h"

#include "geometry/lam-region.h"
#include "slice/lam-corners.h"
#include "slice/lam-thin-lines.h"

/* In mm, for the outer wall and for what lies behind it. */
#define FINE 0.002
#define COARSE 0.0125

/* In line widths. Two beads share any room from 1.5 to 2.5, and one fills any from 0.5 to 1.5.
 * Single lines are looked for in a little more, so that no room falls between the two cases. */
#define LEAST_FOR_TWO 1.5
#define LEAST_FOR_ONE 0.5
#define MOST_FOR_ONE 1.75

/* @width is of the loops' beads, and @next of the lines inside them. */
static LamSurvey *survey_loops(LamPaths *loops, double width, double next) {
  return lam_survey_new_take(loops, width, 1.1 * width + MOST_FOR_ONE * MAX(width, next));
}

/* As lam_region_open(), but a piece that only just has the room is left to a single line. A strip
 * right at the limit would otherwise break into crumbs. */
static LamPaths *open_without_crumbs(const LamPaths *region, double shrink, double grow,
                                     double width) {
  double spare = 0.4 * (MOST_FOR_ONE - LEAST_FOR_TWO) * width;
  g_autoptr(LamPaths) cores =
      lam_region_offset(region, -shrink, grow < shrink ? LAM_JOIN_CHAMFER : LAM_JOIN_MITRE);
  g_autoptr(LamPaths) kept = lam_paths_new();
  for (guint i = 0; i < cores->count; i++) {
    LamPath loop = lam_paths_get(cores, i);
    double area = lam_path_area(loop);
    g_autoptr(LamPaths) alone = lam_paths_new();
    lam_paths_add(alone, loop);
    gboolean is_slim = area > 0 && area < spare * lam_path_length(loop, TRUE);
    g_autoptr(LamPaths) heart = is_slim ? lam_region_offset(alone, -spare, LAM_JOIN_MITRE) : NULL;
    if (!heart || heart->count > 0)
      lam_paths_add(kept, loop);
  }
  return lam_region_offset(kept, grow, LAM_JOIN_MITRE);
}

/* A box round each place of @all that is narrower than @closest for less than a line's width, and
 * leads into @wide. Such a rib is too shallow for a single line, as in raised lettering, but the
 * loop can follow it with a thinner bead. */
static LamPaths *find_shallow_ribs(const LamSurvey *all, const LamPaths *wide, double closest) {
  LamPaths *boxes = lam_paths_new();
  const LamSounding *soundings = &g_array_index(all->soundings, LamSounding, 0);
  guint count = all->soundings->len;
  for (guint i = 0; i < count; i++) {
    const LamSounding *here = &soundings[i];
    if (here->room >= closest || here->squareness < LAM_PARALLEL || here->edge > here->facing ||
        soundings[(i + 1) % count].room < closest ||
        soundings[(i + count - 1) % count].room < closest)
      continue;
    LamVec2 middle = lam_vec2_step(here->at, here->inward, here->room / 2);
    LamVec2 along = lam_vec2_scale(lam_vec2_left(here->inward), (here->step + closest) / 2);
    const LamVec2 ends[] = {lam_vec2_add(middle, along), lam_vec2_sub(middle, along)};
    if (!lam_paths_contain(wide, lam_point_from_mm(ends[0])) &&
        !lam_paths_contain(wide, lam_point_from_mm(ends[1])))
      continue;
    for (int corner = 0; corner < 4; corner++) {
      double aside = corner % 3 == 0 ? closest : -closest;
      lam_paths_push(boxes,
                     lam_point_from_mm(lam_vec2_step(ends[corner / 2], here->inward, aside)));
    }
    lam_paths_end(boxes, 3);
  }
  return boxes;
}

/* Mitres stick out where small curves were lost, which only the outer wall would show. */
static LamPaths *fit_to_outline(const LamPaths *wide, const LamSurvey *all, double closest) {
  g_autoptr(LamPaths) ribs = find_shallow_ribs(all, wide, closest);
  g_autoptr(LamPaths) ribbed = lam_region_union(wide, ribs);
  return lam_region_intersect(ribbed, all->loops);
}

/* The centre lines of the wall that starts @depth mm in, without the stretches that would overlap.
 */
static LamSurvey *find_loops(const LamPaths *area, double depth, gboolean is_outer, double width,
                             double next) {
  double closest = (LEAST_FOR_TWO - 1) * width;
  g_autoptr(LamSurvey) all =
      survey_loops(lam_region_offset(area, -depth - width / 2, LAM_JOIN_CHAMFER), width, next);
  if (all->least_room >= closest)
    return g_steal_pointer(&all);
  g_autoptr(LamPaths) wide = open_without_crumbs(all->loops, closest / 2, closest / 2, width);
  g_autoptr(LamPaths) kept = is_outer ? fit_to_outline(wide, all, closest) : g_steal_pointer(&wide);
  return survey_loops(lam_paths_simplify(kept, TRUE, FINE), width, next);
}

/* How much wider than usual the bead is at @sounding. */
static double widening(const LamSounding *sounding, double width) {
  static const double NEGLIGIBLE = 0.01;
  if (sounding->room >= (1 + LEAST_FOR_ONE) * width ||
      (sounding->room > width && sounding->squareness < LAM_PARALLEL))
    return 0;
  double extra = (MAX(sounding->room, (LEAST_FOR_TWO - 1) * width) - width) / 2;
  return fabs(extra) < NEGLIGIBLE ? 0 : extra;
}

/* The knot at @at between two soundings. It moves so that the bead's outer edge stays put. */
static void add_knot(GArray *knots, LamVec2 at, const LamSounding *a, const LamSounding *b,
                     double width) {
  double extra_a = widening(a, width), extra_b = widening(b, width);
  LamKnot knot = {lam_vec2_step(lam_vec2_step(at, a->inward, extra_a / 4), b->inward, extra_b / 4),
                  width + (extra_a + extra_b) / 2};
  g_array_append_val(knots, knot);
}

static LamStroke *add_loop(GPtrArray *strokes, const LamSurvey *survey, guint first, guint end,
                           double width, LamFeature feature) {
  const LamSounding *soundings = &g_array_index(survey->soundings, LamSounding, 0);
  const LamEdge *edges = lam_edge_grid_edges(survey->grid);
  guint plain = first;
  while (plain < end && widening(&soundings[plain], width) == 0)
    plain++;
  if (plain == end)
    return lam_strokes_add_path(strokes,
                                lam_paths_get(survey->loops, edges[soundings[first].edge].loop),
                                TRUE, lam_bead(width, feature));

  g_autoptr(GArray) knots = g_array_new(FALSE, FALSE, sizeof(LamKnot));
  for (guint i = first; i < end; i++) {
    const LamSounding *sounding = &soundings[i], *before = &soundings[(i > first ? i : end) - 1];
    if (before->edge != sounding->edge)
      add_knot(knots, edges[sounding->edge].from, before, sounding, width);
    if (before->edge == sounding->edge || (i + 1 < end && sounding[1].edge == sounding->edge))
      add_knot(knots, sounding->at, sounding, sounding, width);
  }
  LamKnot start = g_array_index(knots, LamKnot, 0);
  g_array_append_val(knots, start);
  return lam_strokes_add_knots(strokes, knots, TRUE, feature,
                               feature == LAM_FEATURE_OUTER_WALL ? FINE : COARSE / 2);
}

static void add_loops(GPtrArray *strokes, const LamSurvey *survey, double width,
                      LamFeature feature) {
  for (guint first = 0, end; first < survey->soundings->len; first = end) {
    end = lam_survey_loop_end(survey, first);
    LamStroke *loop = add_loop(strokes, survey, first, end, width, feature);
    loop->shows = loop->follows_outline = feature == LAM_FEATURE_OUTER_WALL;
    if (feature == LAM_FEATURE_INNER_WALL)
      lam_corners_fill(loop);
  }
}

/* Each loop of @outer waits for the loops of @inner that it leans on. Their strokes are the last
 * of the @count so far. */
static void add_rules(GArray *rules, const LamSurvey *outer, const LamSurvey *inner, guint count,
                      double width) {
  enum { STRIDE = 5 };
  guint first_inner = count - inner->loops->count, first_outer = first_inner - outer->loops->count;
  g_autofree guint *last_waiter = g_new0(guint, inner->loops->count + 1);
  for (guint i = 0; i < outer->soundings->len; i += STRIDE) {
    const LamSounding *sounding = &g_array_index(outer->soundings, LamSounding, i);
    const LamEdge *behind = lam_edge_grid_cast(
        inner->grid, sounding->at, lam_vec2_step(sounding->at, sounding->inward, 2 * width),
        LAM_CROSS_INWARD, NULL);
    guint loop = lam_edge_grid_edges(outer->grid)[sounding->edge].loop;
    if (behind && last_waiter[behind->loop] != loop + 1) {
      last_waiter[behind->loop] = loop + 1;
      g_array_append_vals(rules, &(LamRouteRule){first_inner + behind->loop, first_outer + loop},
                          1);
    }
  }
}

static void add_gaps(const LamWalls *walls, const LamSurvey *loops, const LamPaths *covered,
                     double margin, double width, double next) {
  LamThinRule rule = {.taken = width,
                      .narrowest = LEAST_FOR_ONE * width,
                      .narrowest_neck = LEAST_FOR_ONE * width,
                      .widest = MOST_FOR_ONE * MAX(width, next),
                      .shortest = width / 2,
                      .shortest_even = width / 2,
                      .covered = covered,
                      .margin = margin,
                      .feature = walls->gaps,
                      .hidden = walls->cover,
                      .shortest_hidden = walls->cover ? walls->shortest_hidden : 0};
  lam_thin_lines_add(walls->fills, loops, &rule);
}

static void add_thin_walls(const LamWalls *walls, const LamPaths *area, const LamPaths *loops,
                           double bulge, const LamLayerStyle *style) {
  double width = style->width,
         least_room = LEAST_FOR_ONE * MIN(width, style->settings->nozzle_diameter);
  /* A stroke of a small letter is hardly longer than a line is wide. */
  gboolean is_small = lam_vec2_length(lam_box2_size(lam_paths_bounds(area))) < 12 * width;
  g_autoptr(LamSurvey) outline = lam_survey_new_take(
      lam_paths_copy(area), is_small ? width / 3 : width, 1.1 * MOST_FOR_ONE * width + 2 * bulge);
  LamThinRule rule = {.taken = 2 * bulge,
                      .is_outline = TRUE,
                      .narrowest = least_room - 2 * bulge,
                      .narrowest_neck = MAX(least_room / 2 - 2 * bulge, FINE),
                      .widest = MOST_FOR_ONE * width,
                      .shortest = loops->count ? width : width / 2,
                      .shortest_even = width / 2,
                      .covered = loops,
                      .margin = width / 2,
                      .feature = walls->outer};
  double lost = lam_thin_lines_add(walls->loops, outline, &rule);
  /* Each narrow place is seen from both sides. */
  for (guint i = 0; outline->least_room < least_room && i < outline->soundings->len; i++) {
    const LamSounding *sounding = &g_array_index(outline->soundings, LamSounding, i);
    if (sounding->room < rule.narrowest_neck + rule.taken && sounding->squareness >= LAM_PARALLEL)
      lost += sounding->step / 2;
  }
  if (walls->lost_mm)
    *walls->lost_mm += lost;
}

LamPaths *lam_walls_add(const LamWalls *walls, const LamPaths *area, const LamLayerStyle *style,
                        const LamJob *job) {
  LamLayerStyle outer_style = lam_layer_style_for(style, walls->outer);
  double width = outer_style.width, next = lam_layer_style_for(style, walls->inner).width;
  /* The bulge of a thick bead must leave room for the narrowest line. */
  double bulge =
      walls->outer == LAM_FEATURE_OUTER_WALL ? MIN(lam_bead_bulge(style->height), width / 10) : 0;
  g_autoptr(LamSurvey) loops = find_loops(area, bulge, TRUE, width, next);
  add_thin_walls(walls, area, loops->loops, bulge, &outer_style);
  add_loops(walls->loops, loops, width, walls->outer);
  g_autoptr(LamPaths) coarse = lam_paths_simplify(area, TRUE, COARSE);
  double depth = bulge + width;
  for (guint i = 1; i < walls->count && loops->loops->count > 0; i++) {
    if (lam_job_is_cancelled(job))
      return lam_paths_new();
    g_autoptr(LamSurvey) outer = loops;
    loops = find_loops(coarse, depth, FALSE, next, next);
    add_loops(walls->loops, loops, next, walls->inner);
    add_gaps(walls, outer, loops->loops, next / 2, width, next);
    if (walls->rules)
      add_rules(walls->rules, outer, loops, walls->loops->len, MAX(width, next));
    width = next;
    depth += width;
  }
  if (loops->loops->count == 0)
    return lam_paths_new();
  double half = LEAST_FOR_TWO / 2 * width;
  LamPaths *inside = open_without_crumbs(coarse, depth + half, half, width);
  add_gaps(walls, loops, inside, 0, width, width);
  return inside;
}
