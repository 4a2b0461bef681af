#include "slice/lam-seam.h"

/* Costs are in mm of drift from the seam below, of which no more than FARTHEST counts. */
#define FARTHEST 3.0
#define CONCAVE_BONUS 5.0
#define CONVEX_BONUS 3.5
#define OVERHANG_COST 10.0

/* A turn is measured between points this many mm either side, so that facets make no corner. */
#define ARM 0.6

static LamVec2 arm(const LamStroke *loop, guint index, guint stride) {
  LamVec2 at = lam_stroke_point(loop, index), end = at;
  for (guint i = 1; i < loop->count && lam_vec2_distance(at, end) < ARM; i++) {
    index = (index + stride) % loop->count;
    end = lam_stroke_point(loop, index);
  }
  return lam_vec2_towards(at, end);
}

/* Nothing for a turn under about 25 degrees, and everything from 90. */
static double corner_bonus(const LamStroke *loop, guint index) {
  LamVec2 back = arm(loop, index, loop->count - 1), on = arm(loop, index, 1);
  double sharpness = CLAMP((0.9 + lam_vec2_dot(back, on)) / 0.9, 0, 1);
  return sharpness * (lam_vec2_cross(back, on) > 0 ? CONCAVE_BONUS : CONVEX_BONUS);
}

static double overhang_cost(const LamStroke *loop, guint index) {
  return loop->beads[index].feature == LAM_FEATURE_OVERHANG_WALL ? OVERHANG_COST : 0;
}

/* Gives @loop a point where it comes nearest to one of @targets, if that is within @reach, and
 * returns its index or -1. */
static int point_nearest(LamStroke *loop, const LamVec2 *targets, guint count, double reach) {
  static const double SNAP = 0.05;
  LamBox2 box = lam_box2_grow(lam_path_bounds(lam_stroke_path(loop)), reach);
  int edge = -1;
  LamVec2 foot = {0, 0};
  for (const LamVec2 *target = targets; target < targets + count; target++) {
    if (!lam_box2_contains(box, (LamBox2){*target, *target}))
      continue;
    for (guint i = 0; i < loop->count; i++) {
      LamVec2 a = lam_stroke_point(loop, i), b = lam_stroke_point(loop, i + 1);
      LamVec2 at = lam_vec2_lerp(a, b, lam_segment_nearest(a, b, *target));
      if (lam_vec2_distance(at, *target) < reach) {
        reach = lam_vec2_distance(at, *target);
        edge = (int)i;
        foot = at;
      }
    }
  }
  if (edge < 0 || lam_vec2_distance(foot, lam_stroke_point(loop, edge)) < SNAP)
    return edge;
  if (lam_vec2_distance(foot, lam_stroke_point(loop, edge + 1)) >= SNAP)
    lam_stroke_split(loop, edge, foot);
  return (int)((edge + 1) % loop->count);
}

/* The loop that is printed just before an outer wall ends beside its seam, so that the nozzle has
 * no time to ooze. */
static void place_inner_seams(const LamIsland *island) {
  /* In widths, which allows for a corner. */
  static const double BESIDE = 3.5;
  for (guint i = 0; i < island->rules->len; i++) {
    LamRouteRule rule = g_array_index(island->rules, LamRouteRule, i);
    LamStroke *inner = island->walls->pdata[rule.before];
    const LamStroke *outer = island->walls->pdata[rule.after];
    if (!outer->shows || outer->seam < 0 || inner->seam >= 0)
      continue;
    LamVec2 seam = lam_stroke_point(outer, outer->seam);
    inner->seam = point_nearest(inner, &seam, 1, BESIDE * 1e-3 * outer->beads->width);
  }
}

/* Seen from far behind the loop, so that a round wall's seam does not follow its facets. */
static int rear_seam(LamStroke *loop, LamVec2 rear) {
  LamVec2 left = lam_vec2_left(rear);
  LamBox2 box = LAM_BOX2_EMPTY;
  for (guint i = 0; i < loop->count; i++)
    lam_box2_add(&box, (LamVec2){lam_vec2_dot(lam_stroke_point(loop, i), left),
                                 lam_vec2_dot(lam_stroke_point(loop, i), rear)});
  LamVec2 behind = lam_vec2_step(lam_vec2_scale(left, lam_box2_centre(box).x), rear,
                                 box.max.y + lam_box2_size(box).x);
  return point_nearest(loop, &behind, 1, INFINITY);
}

static int aligned_seam(LamStroke *loop, const GArray *below) {
  /* Among equal corners, the rearmost. */
  static const double REAR_BIAS = 1e-3;
  int best = below->len
                 ? point_nearest(loop, &g_array_index(below, LamVec2, 0), below->len, FARTHEST)
                 : -1;
  gboolean follows = best >= 0;
  if (!follows)
    best = rear_seam(loop, (LamVec2){0, 1});
  LamVec2 above_last = lam_stroke_point(loop, best);
  double least = INFINITY;
  for (guint i = 0; i < loop->count; i++) {
    LamVec2 at = lam_stroke_point(loop, i);
    double drift = MIN(lam_vec2_distance(at, above_last), FARTHEST) * (follows ? 1 : 0.1);
    double cost = drift + overhang_cost(loop, i) + REAR_BIAS * (above_last.y - at.y);
    if (cost - CONCAVE_BONUS < least)
      cost -= corner_bonus(loop, i);
    if (cost < least) {
      least = cost;
      best = (int)i;
    }
  }
  return best;
}

void lam_seams_place(GPtrArray *islands, GArray *seams, LamSeam kind, LamVec2 rear,
                     const LamSeamMarks *marks) {
  if (kind == LAM_SEAM_NEAREST && !marks)
    return;
  g_autoptr(GArray) below = g_array_copy(seams);
  g_array_set_size(seams, 0);
  for (guint i = 0; i < islands->len; i++) {
    const GPtrArray *walls = ((LamIsland *)islands->pdata[i])->walls;
    for (guint k = 0; k < walls->len; k++) {
      LamStroke *loop = walls->pdata[k];
      if (!loop->shows)
        continue;
      loop->seam = kind == LAM_SEAM_REAR ? rear_seam(loop, rear) : aligned_seam(loop, below);
      LamVec2 seam = lam_stroke_point(loop, loop->seam);
      if (marks && lam_seam_marks_steer(marks, loop, &seam))
        loop->seam = point_nearest(loop, &seam, 1, INFINITY);
      else if (kind == LAM_SEAM_NEAREST)
        loop->seam = -1;
      g_array_append_val(seams, seam);
    }
    place_inner_seams(islands->pdata[i]);
  }
}
