#include "arrange/lam-layout.h"

#include "arrange/lam-fit.h"
#include "base/lam-error.h"
#include "base/lam-number.h"
#include "machine/lam-bed-shape.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static void find_range(double low, double high, double bed, double margin, double *min,
                       double *max) {
  margin = MIN(margin, (bed - (high - low)) / 2);
  *min = margin - low;
  *max = MAX(bed - margin - high, *min);
}

LamBox2 lam_origin_range(LamBox2 box, const LamSettings *settings) {
  LamBox2 range;
  find_range(box.min.x, box.max.x, settings->bed_width, settings->bed_margin, &range.min.x,
             &range.max.x);
  find_range(box.min.y, box.max.y, settings->bed_depth, settings->bed_margin, &range.min.y,
             &range.max.y);
  LamVec2 corner = lam_machine_bed(settings).min;
  return (LamBox2){lam_vec2_add(range.min, corner), lam_vec2_add(range.max, corner)};
}

static gboolean has_footprint(const LamPiece *piece, const LamShape *shape) {
  for (guint s = 0; s < piece->n_stances; s++) {
    const LamReach *known = &piece->stances[s].shape->reach;
    int d = 0;
    while (d < LAM_DIRECTIONS && fabs(known->along[d] - shape->reach.along[d]) < LAM_TOUCH)
      d++;
    if (d == LAM_DIRECTIONS)
      return TRUE;
  }
  return FALSE;
}

static void add_stance(LamPiece *piece, const LamShape *shape, const LamSettings *settings) {
  LamVec2 position = piece->item->part.placement.position;
  gboolean repeats = has_footprint(piece, shape);
  piece->stances[piece->n_stances++] = (LamStance){
      .shape = shape,
      .repeats = repeats,
      .spaced = lam_reach_grown(&shape->reach, settings->part_gap),
      .range = piece->item->pinned ? (LamBox2){position, position}
                                   : lam_origin_range(lam_reach_bounds(&shape->reach), settings)};
}

void lam_piece_turn(LamPiece *piece, double degrees, const LamSettings *settings, guint slabs,
                    GPtrArray *shapes) {
  piece->n_stances = 0;
  add_stance(piece, lam_shapes_get(shapes, piece->item->part.sliced, degrees, slabs), settings);
}

/* Square to the minimum rectangle, unless that gains too little to be worth turning for. */
static double tightest_turn(const LamHull *hull, double degrees) {
  g_autoptr(LamHull) turned = lam_hull_placed(hull, (LamPlacement){.degrees = degrees});
  LamVec2 box = lam_box2_size(lam_hull_bounds(turned));
  LamRect rect = lam_hull_min_rect(turned);
  return rect.size.x * rect.size.y < 0.9 * box.x * box.y ? degrees - rect.degrees : degrees;
}

gboolean lam_piece_init(LamPiece *piece, const LamArrangeItem *item, const LamSettings *settings,
                        guint slabs, GPtrArray *shapes, GError **error) {
  const LamSlicedPart *part = item->part.sliced;
  *piece =
      (LamPiece){.item = item, .area = lam_hull_area(part->hull), .top = lam_sliced_part_top(part)};
  LamVec2 bed = lam_box2_size(lam_machine_bed(settings));
  double degrees = item->part.placement.degrees;
  /* Who asks for a rear seam has chosen which side of each part it is on. */
  gboolean stays = settings->seam == LAM_SEAM_REAR && lam_fits_turned(part->hull, degrees, bed);
  gboolean turns = piece->turns = settings->arrange_rotation && !item->pinned && !stays;
  if (turns)
    degrees = tightest_turn(part->hull, degrees);

  if (!item->pinned && !(turns ? lam_find_fitting_turn(part->hull, bed, &degrees)
                               : lam_fits_turned(part->hull, degrees, bed))) {
    LamVec2 size = lam_box2_size(lam_hull_bounds(part->hull));
    return lam_fail(error, LAM_ERROR_IMPOSSIBLE,
                    _("“%s” covers %s × %s mm with any brim and supports, and does not fit the "
                      "bed of %s × %s mm"),
                    item->part.name, lam_number(size.x, 1).text, lam_number(size.y, 1).text,
                    lam_number(bed.x, 1).text, lam_number(bed.y, 1).text);
  }
  for (int quarter = 0; quarter < (turns ? LAM_MAX_TURNS : 1); quarter++) {
    double turned = quarter ? remainder(degrees + 90 * quarter, 360) : degrees;
    if (quarter == 0 || lam_fits_turned(part->hull, turned, bed))
      add_stance(piece, lam_shapes_get(shapes, part, turned, slabs), settings);
  }
  return TRUE;
}

LamPlacement lam_layout_placement(const LamPacking *packing, const LamSlot *slots, guint index) {
  return (LamPlacement){slots[index].position,
                        lam_stance_of(packing, slots, index)->shape->degrees};
}

/* The shortest move of @shape, at @offset from @own, that clears it; zero if it is clear. */
static LamVec2 way_out_of(const LamReach *own, const LamShape *shape, LamVec2 offset) {
  const LamReach *other = &shape->slabs[0].opposite_upward;
  double least = INFINITY;
  int best = 0;
  for (int first = 0; first < LAM_DIRECTIONS / 4; first++) {
    for (int d = first; d < LAM_DIRECTIONS; d += LAM_DIRECTIONS / 4) {
      double depth = own->along[d] + other->along[d] - lam_vec2_dot(offset, lam_directions[d]);
      if (depth <= 1e-6)
        return (LamVec2){0, 0};
      if (depth < least) {
        least = depth;
        best = d;
      }
    }
  }
  return lam_vec2_scale(lam_directions[best], least);
}

/* That of @b from @a. */
static LamVec2 way_out(const LamPacking *packing, const LamSlot *slots, guint a, guint b) {
  return way_out_of(&lam_stance_of(packing, slots, a)->spaced,
                    lam_stance_of(packing, slots, b)->shape,
                    lam_vec2_sub(slots[b].position, slots[a].position));
}

/* That of the part at @index from the first keep-out that it stands in. */
static LamVec2 way_onto_bed(const LamPacking *packing, const LamSlot *slots, guint index) {
  for (guint i = 0; i < packing->keep_outs->len && !packing->pieces[index]->item->pinned; i++) {
    LamVec2 out = way_out_of(&g_array_index(packing->keep_outs, LamReach, i),
                             lam_stance_of(packing, slots, index)->shape, slots[index].position);
    if (out.x != 0 || out.y != 0)
      return out;
  }
  return (LamVec2){0, 0};
}

LamPlacedPart *lam_packing_parts(const LamPacking *packing) {
  LamPlacedPart *parts = g_new(LamPlacedPart, packing->count);
  for (guint i = 0; i < packing->count; i++)
    parts[i] = packing->pieces[i]->item->part;
  return parts;
}

guint lam_packing_count_movable(const LamPacking *packing) {
  guint count = 0;
  for (guint i = 0; i < packing->count; i++)
    count += !packing->pieces[i]->item->pinned;
  return count;
}

gboolean lam_packing_has_changes(const LamPacking *packing) {
  g_autofree LamPlacedPart *parts = lam_packing_parts(packing);
  return lam_is_several(lam_placed_filaments(parts, packing->count));
}

GArray *lam_packing_keep_outs(const LamSettings *settings) {
  /* A part that touches one counts as inside it. In mm. */
  static const double LEAST_GAP = 0.05;
  g_autoptr(LamBedShape) bed = lam_bed_shape_new(settings);
  GArray *keep_outs = g_array_new(FALSE, FALSE, sizeof(LamReach));
  for (guint i = 0; i < bed->keep_outs->len; i++) {
    const LamHull *hull = bed->keep_outs->pdata[i];
    LamReach reach = lam_reach_of_points(hull->points, hull->count);
    reach = lam_reach_grown(&reach, MAX(settings->bed_margin, LEAST_GAP));
    g_array_append_val(keep_outs, reach);
  }
  return keep_outs;
}

gboolean lam_layout_keeps_out(const LamPacking *packing, const LamSlot *slots) {
  for (guint i = 0; i < packing->count; i++)
    if (lam_vec2_length(way_onto_bed(packing, slots, i)) > 0)
      return FALSE;
  return TRUE;
}

static void shift(const LamPacking *packing, LamSlot *slots, guint index, LamVec2 by) {
  slots[index].position = lam_stance_clamp(lam_stance_of(packing, slots, index),
                                           lam_vec2_add(slots[index].position, by));
}

gboolean lam_layout_repair(const LamPacking *packing, LamSlot *slots) {
  enum { ROUNDS = 24 };
  /* Pushing a little too far lets a chain of parts settle in a few rounds. In mm. */
  static const double OVERSHOOT = 0.1;
  g_autofree int *moved_in = g_new0(int, packing->count);
  for (guint i = 0; i < packing->count; i++)
    shift(packing, slots, i, (LamVec2){0, 0});

  for (int round = 1; round <= ROUNDS; round++) {
    gboolean settled = TRUE;
    for (guint a = 0; a < packing->count; a++) {
      LamVec2 inward = way_onto_bed(packing, slots, a);
      if (inward.x != 0 || inward.y != 0) {
        shift(packing, slots, a, lam_vec2_scale(inward, 1 + OVERSHOOT / lam_vec2_length(inward)));
        moved_in[a] = round;
        settled = FALSE;
      }
      for (guint b = a + 1; b < packing->count; b++) {
        if (MAX(moved_in[a], moved_in[b]) < round - 1 ||
            (packing->pieces[a]->item->pinned && packing->pieces[b]->item->pinned))
          continue;
        LamVec2 out = way_out(packing, slots, a, b);
        if (out.x == 0 && out.y == 0)
          continue;
        out = lam_vec2_scale(out, 1 + OVERSHOOT / lam_vec2_length(out));
        /* Each goes half the way, and @b makes up for what the edge or a pin denies @a. */
        LamVec2 before = slots[a].position;
        shift(packing, slots, a, lam_vec2_scale(out, packing->pieces[b]->item->pinned ? -1 : -0.5));
        shift(packing, slots, b, lam_vec2_add(out, lam_vec2_sub(slots[a].position, before)));
        moved_in[a] = moved_in[b] = round;
        settled = FALSE;
      }
    }
    if (settled)
      return TRUE;
  }
  return FALSE;
}

static LamHull *hull_at(const LamPacking *packing, const LamSlot *slots, guint index) {
  return lam_hull_placed(packing->pieces[index]->item->part.sliced->hull,
                         lam_layout_placement(packing, slots, index));
}

/* How far the hull at @index can go, up to @wanted, and keep the gap to every other. */
static double free_distance(const LamPacking *packing, const GPtrArray *hulls, guint index,
                            double wanted) {
  double gap = packing->settings->part_gap;
  LamBox2 near = lam_box2_grow(lam_hull_bounds(hulls->pdata[index]), wanted + gap);
  for (guint i = 0; i < hulls->len && wanted > 0; i++)
    if (i != index && lam_box2_overlaps(near, lam_hull_bounds(hulls->pdata[i])))
      wanted = fmin(wanted, lam_hull_distance(hulls->pdata[index], hulls->pdata[i]) - gap);
  return wanted;
}

void lam_layout_compact(const LamPacking *packing, LamSlot *slots) {
  enum { ROUNDS = 4 };
  static const double LONGEST_STEP = 5, SHORTEST_STEP = 0.02;
  g_autoptr(GPtrArray) hulls = g_ptr_array_new_with_free_func((GDestroyNotify)lam_hull_free);
  LamVec2 middle = {0, 0};
  for (guint i = 0; i < packing->count; i++) {
    g_ptr_array_add(hulls, hull_at(packing, slots, i));
    middle = lam_vec2_add(middle, lam_vec2_scale(slots[i].position, 1.0 / packing->count));
  }

  for (guint step = 0; step < ROUNDS * packing->count; step++) {
    guint i = step % packing->count;
    if (packing->pieces[i]->item->pinned)
      continue;
    LamVec2 inward = lam_vec2_sub(middle, slots[i].position);
    double away = lam_vec2_length(inward);
    double distance = free_distance(packing, hulls, i, MIN(away, LONGEST_STEP));
    if (distance < SHORTEST_STEP)
      continue;
    LamSlot before = slots[i];
    shift(packing, slots, i, lam_vec2_scale(inward, distance / away));
    if (lam_vec2_length(way_onto_bed(packing, slots, i)) > 0)
      slots[i] = before;
    lam_hull_free(hulls->pdata[i]);
    hulls->pdata[i] = hull_at(packing, slots, i);
  }
}

void lam_layout_centre(const LamPacking *packing, LamSlot *slots) {
  /* The shifts that keep every part in its range. A pin allows none. */
  LamBox2 allowed = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
  for (guint i = 0; i < packing->count; i++) {
    LamBox2 range = lam_stance_of(packing, slots, i)->range;
    LamVec2 low = lam_vec2_sub(range.min, slots[i].position);
    LamVec2 high = lam_vec2_sub(range.max, slots[i].position);
    allowed.min = (LamVec2){MAX(allowed.min.x, low.x), MAX(allowed.min.y, low.y)};
    allowed.max = (LamVec2){MIN(allowed.max.x, high.x), MIN(allowed.max.y, high.y)};
  }
  /* As far toward the middle as the keep-outs let it. */
  enum { TRIES = 4 };
  g_autofree LamSlot *moved = g_new(LamSlot, packing->count + 1);
  for (int left = TRIES; left > 0; left--) {
    for (guint i = 0; i < packing->count; i++) {
      moved[i] = slots[i];
      shift(packing, moved, i, lam_vec2_scale(lam_box2_centre(allowed), (double)left / TRIES));
    }
    if (lam_layout_keeps_out(packing, moved)) {
      memcpy(slots, moved, packing->count * sizeof *slots);
      return;
    }
  }
}
