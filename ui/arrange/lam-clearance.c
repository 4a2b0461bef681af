#include "arrange/lam-clearance.h"

#include "arrange/lam-footprints.h"
#include "machine/lam-bed-shape.h"
#include "process/lam-process.h"
#include "process/print/lam-conflicts.h"
#include "process/replay/lam-recorded-parts.h"

/* Edges that meet at a smaller sine than this make no corner to snap into. */
static const double LEAST_SINE = 0.3;

typedef struct {
  guint id; /* 0 for a keep-out zone */
  LamHull *hull;
  LamBox2 box;
  LamSlicedPart *sliced; /* or NULL */
  LamPlacement placement;
} Footprint;

struct LamClearance {
  GArray *own, *others; /* of Footprint */
  LamBox2 bed;
  double part_gap, margin;
};

static guint find_lowest(const LamHull *hull, double sign) {
  guint lowest = 0;
  for (guint i = 1; i < hull->count; i++) {
    LamVec2 step = lam_vec2_scale(lam_vec2_sub(hull->points[i], hull->points[lowest]), sign);
    if (step.y < 0 || (step.y == 0 && step.x < 0))
      lowest = i;
  }
  return lowest;
}

static LamVec2 edge_after(const LamHull *hull, guint index) {
  return lam_vec2_sub(hull->points[(index + 1) % hull->count], hull->points[index % hull->count]);
}

/* Walks the Minkowski difference, whose distance from the origin is that of the hulls. */
LamGap lam_gap_between(const LamHull *own, const LamHull *other) {
  g_assert(own->count >= 3 && other->count >= 3);
  guint i = find_lowest(own, -1), own_end = i + own->count;
  guint k = find_lowest(other, 1), other_end = k + other->count;
  LamGap gap = {.mm = INFINITY};
  gboolean overlaps = TRUE;
  while (i < own_end || k < other_end) {
    LamVec2 from = own->points[i % own->count], to = other->points[k % other->count];
    LamVec2 own_edge = edge_after(own, i), other_edge = edge_after(other, k);
    gboolean on_other =
        i == own_end || (k < other_end && lam_vec2_cross(other_edge, own_edge) <= 0);
    LamVec2 corner = lam_vec2_sub(to, from);
    LamVec2 edge = on_other ? other_edge : lam_vec2_scale(own_edge, -1);
    double along = lam_segment_nearest(corner, lam_vec2_add(corner, edge), (LamVec2){0});
    double mm = lam_vec2_length(lam_vec2_step(corner, edge, along));
    overlaps &= lam_vec2_cross(corner, edge) >= 0;
    if (mm < gap.mm)
      gap = (LamGap){.from = lam_vec2_step(from, own_edge, on_other ? 0 : along),
                     .to = lam_vec2_step(to, other_edge, on_other ? along : 0),
                     .mm = mm};
    *(on_other ? &k : &i) += 1;
  }
  gap.toward = lam_vec2_scale(lam_vec2_towards(gap.from, gap.to), overlaps ? -1 : 1);
  gap.mm *= overlaps ? -1 : 1;
  return gap;
}

static void clear_footprint(gpointer footprint) {
  lam_hull_free(((Footprint *)footprint)->hull);
  g_clear_pointer(&((Footprint *)footprint)->sliced, lam_sliced_part_unref);
}

static GArray *footprints_new(void) {
  GArray *footprints = g_array_new(FALSE, FALSE, sizeof(Footprint));
  g_array_set_clear_func(footprints, clear_footprint);
  return footprints;
}

/* Takes what @footprint holds. */
static void add_footprint(GArray *footprints, Footprint footprint) {
  footprint.box = lam_hull_bounds(footprint.hull);
  if (footprint.hull->count >= 3)
    g_array_append_val(footprints, footprint);
  else
    clear_footprint(&footprint);
}

static Footprint footprint_of(const LamPart *part, const LamPlate *plate) {
  const LamSlicedPart *sliced = lam_footprint_slices(plate, part->id);
  return (Footprint){.id = part->id,
                     .hull = lam_footprint_hull(part, plate),
                     .sliced = sliced ? lam_sliced_part_ref(sliced) : NULL,
                     .placement = part->placement};
}

static double skirt_width(const LamSettings *settings) {
  return lam_machine_prints(settings) && settings->skirt_loops > 0
             ? settings->skirt_distance + settings->skirt_loops * settings->first_layer_line_width
             : 0;
}

LamClearance *lam_clearance_new(const LamProject *layout, LamEditor *editor, const LamPlan *plan,
                                gboolean reshaped) {
  guint plate = lam_project_find(layout, lam_editor_get_selected(editor)->id)->plate;
  const LamPlate *origin = plan ? lam_plan_find_plate(plan, lam_editor_get_plate(editor)) : NULL;
  const LamPlate *target = plan ? lam_plan_find_plate(plan, plate) : NULL;
  g_autoptr(LamSettings) settings = lam_plate_settings_of(layout, plate);
  g_autoptr(LamBedShape) bed = lam_bed_shape_new(settings);
  LamClearance *clearance = g_new(LamClearance, 1);
  *clearance = (LamClearance){.own = footprints_new(),
                              .others = footprints_new(),
                              .bed = bed->box,
                              .part_gap = settings->part_gap,
                              .margin = settings->bed_margin + skirt_width(settings)};
  for (guint i = 0; i < layout->parts->len; i++) {
    const LamPart *part = lam_project_part(layout, i);
    if (lam_editor_is_selected(editor, part->id))
      add_footprint(clearance->own, footprint_of(part, reshaped ? NULL : origin));
    else if (part->plate == plate)
      add_footprint(clearance->others, footprint_of(part, target));
  }
  for (guint i = 0; i < bed->keep_outs->len; i++)
    add_footprint(clearance->others, (Footprint){.hull = lam_hull_copy(bed->keep_outs->pdata[i])});
  return clearance;
}

void lam_clearance_free(LamClearance *clearance) {
  g_array_unref(clearance->own);
  g_array_unref(clearance->others);
  g_free(clearance);
}

static void add_edge_gaps(const LamClearance *clearance, guint id, const LamHull *hull,
                          double reach, GArray *gaps) {
  for (guint side = 0; side < 4; side++) {
    LamVec2 toward = lam_direction(90 * side), from = hull->points[0];
    for (guint i = 1; i < hull->count; i++)
      if (lam_vec2_dot(lam_vec2_sub(hull->points[i], from), toward) > 0)
        from = hull->points[i];
    double mm = lam_vec2_dot(lam_vec2_sub(side < 2 ? clearance->bed.max : clearance->bed.min, from),
                             toward);
    LamGap gap = {.kind = LAM_GAP_EDGE,
                  .own_id = id,
                  .from = from,
                  .to = lam_vec2_step(from, toward, mm),
                  .toward = toward,
                  .mm = mm,
                  .wanted = clearance->margin};
    if (mm < reach)
      g_array_append_val(gaps, gap);
  }
}

static void add_other_gaps(const LamClearance *clearance, guint id, const LamHull *hull,
                           double reach, GArray *gaps) {
  LamBox2 near = lam_box2_grow(lam_hull_bounds(hull), reach);
  for (guint i = 0; i < clearance->others->len; i++) {
    const Footprint *other = &g_array_index(clearance->others, Footprint, i);
    if (!lam_box2_overlaps(near, other->box))
      continue;
    LamGap gap = lam_gap_between(hull, other->hull);
    gap.kind = other->id ? LAM_GAP_PART : LAM_GAP_EDGE;
    gap.own_id = id;
    gap.other_id = other->id;
    gap.wanted = other->id ? clearance->part_gap : clearance->margin;
    if (gap.mm < reach)
      g_array_append_val(gaps, gap);
  }
}

/* These run the length of the centre line, to be drawn. */
static void add_middle_gaps(const LamClearance *clearance, LamVec2 middle, double reach,
                            GArray *gaps) {
  LamVec2 centre = lam_box2_centre(clearance->bed), size = lam_box2_size(clearance->bed);
  for (guint axis = 0; axis < 2; axis++) {
    LamVec2 across = lam_direction(90 * axis), along = {across.y * size.x, across.x * size.y};
    double mm = lam_vec2_dot(lam_vec2_sub(centre, middle), across);
    LamGap gap = {.kind = LAM_GAP_MIDDLE,
                  .from = lam_vec2_step(centre, along, -0.5),
                  .to = lam_vec2_step(centre, along, 0.5),
                  .toward = lam_vec2_scale(across, mm < 0 ? -1 : 1),
                  .mm = fabs(mm)};
    if (gap.mm < reach)
      g_array_append_val(gaps, gap);
  }
}

static int compare_gaps(gconstpointer a, gconstpointer b) {
  double first = ((const LamGap *)a)->mm, second = ((const LamGap *)b)->mm;
  return (first > second) - (first < second);
}

static LamBox2 own_box(const LamClearance *clearance) {
  LamBox2 box = LAM_BOX2_EMPTY;
  for (guint i = 0; i < clearance->own->len; i++) {
    lam_box2_add(&box, g_array_index(clearance->own, Footprint, i).box.min);
    lam_box2_add(&box, g_array_index(clearance->own, Footprint, i).box.max);
  }
  return box;
}

/* The value nearest to 0 from @least to @most; if there is none, the one halfway. */
static double nearest_zero(double least, double most) {
  return least <= most ? CLAMP(0, least, most) : (least + most) / 2;
}

LamVec2 lam_clearance_bring_in(const LamClearance *clearance) {
  LamBox2 own = own_box(clearance), room = lam_box2_grow(clearance->bed, -clearance->margin);
  return (LamVec2){nearest_zero(room.min.x - own.min.x, room.max.x - own.max.x),
                   nearest_zero(room.min.y - own.min.y, room.max.y - own.max.y)};
}

static GArray *list_hull_gaps(const LamClearance *clearance, LamVec2 shift, double reach) {
  GArray *gaps = g_array_new(FALSE, FALSE, sizeof(LamGap));
  for (guint i = 0; i < clearance->own->len; i++) {
    const Footprint *own = &g_array_index(clearance->own, Footprint, i);
    g_autoptr(LamHull) hull = lam_hull_placed(own->hull, (LamPlacement){.position = shift});
    add_edge_gaps(clearance, own->id, hull, reach, gaps);
    add_other_gaps(clearance, own->id, hull, reach, gaps);
  }
  add_middle_gaps(clearance, lam_vec2_add(lam_box2_centre(own_box(clearance)), shift), reach, gaps);
  g_array_sort(gaps, compare_gaps);
  return gaps;
}

static LamPlacedPart find_placed(const GArray *footprints, guint id) {
  const Footprint *footprint = &g_array_index(footprints, Footprint, 0);
  while (footprint->id != id)
    footprint++;
  return (LamPlacedPart){.sliced = footprint->sliced, .placement = footprint->placement};
}

static gboolean is_nested(const LamClearance *clearance, const LamGap *gap, LamVec2 shift) {
  if (gap->kind != LAM_GAP_PART || gap->mm >= 0)
    return FALSE;
  LamPlacedPart own = find_placed(clearance->own, gap->own_id);
  LamPlacedPart other = find_placed(clearance->others, gap->other_id);
  own.placement.position = lam_vec2_add(own.placement.position, shift);
  return own.sliced && other.sliced && !lam_parts_seem_to_overlap(&own, &other);
}

GArray *lam_clearance_list_gaps(const LamClearance *clearance, LamVec2 shift, double reach) {
  GArray *gaps = list_hull_gaps(clearance, shift, reach);
  for (guint i = gaps->len; i-- > 0;)
    if (is_nested(clearance, &g_array_index(gaps, LamGap, i), shift))
      g_array_remove_index(gaps, i);
  return gaps;
}

static double excess_of(const LamGap *gap) {
  return gap->mm - gap->wanted;
}

/* The gap with the least room to spare among those that close across @fixed, unless that is zero.
 * A centre line gives way to anything solid. */
static const LamGap *choose_gap(const GArray *gaps, LamVec2 fixed, double reach) {
  const LamGap *best = NULL;
  double least = INFINITY;
  for (guint i = 0; i < gaps->len; i++) {
    const LamGap *gap = &g_array_index(gaps, LamGap, i);
    double sine = lam_vec2_length(fixed) > 0 ? fabs(lam_vec2_cross(fixed, gap->toward)) : 1;
    double rank = excess_of(gap) + (gap->kind == LAM_GAP_MIDDLE ? 2 * reach : 0);
    if (sine > LEAST_SINE && fabs(excess_of(gap)) < reach && rank < least) {
      best = gap;
      least = rank;
    }
  }
  return best;
}

/* Each round takes the outlines to be straight, so curved ones need a few. */
LamVec2 lam_clearance_snap(const LamClearance *clearance, LamVec2 axis, double reach) {
  enum { ROUNDS = 4 };
  LamVec2 shift = {0};
  for (guint round = 0; round < ROUNDS; round++) {
    g_autoptr(GArray) gaps =
        list_hull_gaps(clearance, shift, reach + MAX(clearance->part_gap, clearance->margin));
    LamVec2 fixed = lam_vec2_left(axis), step = {0};
    if (lam_vec2_length(axis) == 0) {
      const LamGap *first = choose_gap(gaps, fixed, reach);
      if (!first)
        break;
      fixed = first->toward;
      step = lam_vec2_scale(fixed, excess_of(first));
    }
    const LamGap *second = choose_gap(gaps, fixed, reach);
    LamVec2 free = lam_vec2_left(fixed);
    if (second)
      step = lam_vec2_step(step, free,
                           (excess_of(second) - lam_vec2_dot(step, second->toward)) /
                               lam_vec2_dot(free, second->toward));
    if (lam_vec2_length(step) < 1e-4 || lam_vec2_length(lam_vec2_add(shift, step)) > 3 * reach)
      break;
    shift = lam_vec2_add(shift, step);
  }
  return shift;
}
