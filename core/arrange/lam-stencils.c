#include "arrange/lam-stencils.h"

#include "arrange/lam-fit.h"
#include "geometry/lam-region.h"
#include "machine/lam-machine.h"

#include <stdlib.h>

static gboolean are_alike(const LamPiece *a, const LamPiece *b) {
  return a->item->part.sliced == b->item->part.sliced && a->item->pinned == b->item->pinned &&
         a->turns == b->turns &&
         (a->turns || a->item->pinned || a->stances[0].shape == b->stances[0].shape);
}

static int compare_copies(gconstpointer first, gconstpointer second) {
  const LamCopies *a = first, *b = second;
  return (a->sample->area < b->sample->area) - (a->sample->area > b->sample->area);
}

static void gather_copies(LamStencils *stencils) {
  const LamPacking *packing = stencils->packing;
  GArray *all = g_array_new(FALSE, FALSE, sizeof(LamCopies));
  for (guint i = 0; i < packing->count; i++) {
    guint k = 0;
    while (k < all->len && !are_alike(g_array_index(all, LamCopies, k).sample, packing->pieces[i]))
      k++;
    if (k == all->len)
      g_array_append_vals(all,
                          &(LamCopies){.pieces = g_array_new(FALSE, FALSE, sizeof(guint)),
                                       .sample = packing->pieces[i]},
                          1);
    g_array_append_val(g_array_index(all, LamCopies, k).pieces, i);
  }
  g_array_sort(all, compare_copies);
  stencils->n_copies = all->len;
  stencils->copies = (LamCopies *)(gpointer)g_array_free(all, FALSE);
  stencils->copies_of = g_new(guint, packing->count);
  for (guint k = 0; k < stencils->n_copies; k++)
    for (guint i = 0; i < stencils->copies[k].pieces->len; i++)
      stencils->copies_of[g_array_index(stencils->copies[k].pieces, guint, i)] = k;
}

/* The least turn that lays the longest straight side along an axis; 0 if no side is long. */
static double squaring_turn(const LamPaths *outline) {
  double longest = 0.2 * lam_vec2_length(lam_box2_size(lam_paths_bounds(outline))), degrees = 0;
  for (guint i = 0; i < outline->count; i++) {
    LamPath loop = lam_paths_get(outline, i);
    for (guint k = 0; k < loop.count; k++) {
      LamVec2 side = lam_vec2_sub(lam_point_to_mm(loop.points[(k + 1) % loop.count]),
                                  lam_point_to_mm(loop.points[k]));
      if (lam_vec2_length(side) > longest) {
        longest = lam_vec2_length(side);
        degrees = -remainder(lam_degrees(atan2(side.y, side.x)), 90);
      }
    }
  }
  return fabs(degrees) < 0.1 ? 0 : degrees;
}

static LamVec2 centre_of(const LamMask *mask, double front, double pitch) {
  LamVec2 moment = {0, 0};
  double length = 1e-9;
  for (const LamMaskRun *run = mask->runs; run < mask->runs + mask->count; run++) {
    LamVec2 middle = {(run->from + run->to) * 0.5e-3, front + (run->row + 0.5) * pitch};
    moment = lam_vec2_step(moment, middle, run->to - run->from);
    length += run->to - run->from;
  }
  return lam_vec2_scale(moment, 1 / length);
}

static LamMask *mask_of(const LamPaths *region, LamPlacement placement, double front,
                        double pitch) {
  g_autoptr(LamPaths) placed = lam_paths_placed(region, placement);
  return lam_mask_new(placed, front, pitch);
}

static gboolean is_new(const LamCopies *copies, const LamStencil *stencil) {
  enum { SAME = 150 };
  for (const LamStencil *old = copies->stencils; old < copies->stencils + copies->n_stencils; old++)
    if (lam_mask_is_like(old->body, stencil->body, stencil->first_x - old->first_x, SAME))
      return FALSE;
  return TRUE;
}

/* Unless the part would not fit within @room, or looks as it does in another turn. */
static void add_stencil(const LamStencils *stencils, LamCopies *copies, const LamPaths *outline,
                        double degrees, LamVec2 room) {
  LamPlacement turn = {.degrees = degrees};
  const LamHull *own = copies->sample->item->part.sliced->hull;
  if (!lam_fits_turned(own, degrees, room))
    return;
  g_autoptr(LamHull) hull = lam_hull_placed(own, turn);
  LamBox2 box = lam_hull_bounds(hull), range = lam_origin_range(box, stencils->packing->settings);
  LamReach reach = lam_reach_of_points(hull->points, hull->count);
  double origin_y = stencils->front - box.min.y, pitch = stencils->pitch;
  LamStencil stencil = {.degrees = degrees,
                        .origin_y = origin_y,
                        .body = mask_of(outline, turn, box.min.y, pitch),
                        .first_row = (gint32)ceil((range.min.y - origin_y - LAM_TOUCH) / pitch),
                        .last_row = (gint32)floor((range.max.y - origin_y + LAM_TOUCH) / pitch),
                        .first_x = lam_microns(range.min.x),
                        .last_x = lam_microns(range.max.x),
                        .back = box.max.y,
                        .opposite = lam_reach_opposite(&reach)};
  if (!is_new(copies, &stencil)) {
    lam_stencil_clear(&stencil);
    return;
  }
  stencil.spaced = mask_of(copies->spaced, turn, box.min.y, pitch);
  stencil.centre = centre_of(stencil.body, box.min.y, pitch);
  copies->stencils[copies->n_stencils++] = stencil;
}

static void add_stencils(const LamStencils *stencils, LamCopies *copies, const LamPaths *outline) {
  enum { MANY_PARTS = 24 };
  const LamPiece *piece = copies->sample;
  const LamSettings *settings = stencils->packing->settings;
  LamBox2 bed = lam_machine_bed(settings);
  /* The margin gives way only to the turns that the part has anyway. */
  LamVec2 room = lam_box2_size(lam_box2_grow(bed, -settings->bed_margin));
  double square = squaring_turn(outline);
  for (int quarter = 0; piece->turns && quarter < 4; quarter++)
    add_stencil(stencils, copies, outline, remainder(square + 90 * quarter, 360), room);
  for (guint s = 0; s < piece->n_stances; s++)
    add_stencil(stencils, copies, outline, piece->stances[s].shape->degrees, lam_box2_size(bed));
  int step = stencils->n_copies < MANY_PARTS ? 15 : 45;
  for (int degrees = step; piece->turns && degrees < 360; degrees += step)
    if (degrees % 90 != 0)
      add_stencil(stencils, copies, outline, remainder(square + degrees, 360), room);
}

static void trace_copies(guint index, gpointer data) {
  /* The share of its hull, or of its least rectangle, that a part fills if it counts as that. */
  static const double NEARLY = 0.95;
  const LamStencils *stencils = data;
  LamCopies *copies = &stencils->copies[index];
  const LamSlicedPart *part = copies->sample->item->part.sliced;
  g_autoptr(LamPaths) outline = lam_sliced_part_outline(part);
  LamVec2 rect = lam_hull_min_rect(part->hull).size;
  copies->is_convex = lam_paths_area(outline) > NEARLY * copies->sample->area;
  copies->is_box = lam_paths_area(outline) > NEARLY * rect.x * rect.y;
  copies->spaced =
      lam_region_offset(outline, stencils->packing->settings->part_gap, LAM_JOIN_ROUND);
  if (!copies->sample->item->pinned)
    add_stencils(stencils, copies, outline);
}

LamStencils *lam_stencils_new(const LamPacking *packing, const LamJob *job) {
  enum { ROWS = 420 };
  const LamSettings *settings = packing->settings;
  /* One row begins at the margin, and a whole number of them make a gap. */
  double pitch = settings->part_gap / ceil(settings->part_gap * ROWS / settings->bed_depth);
  double before = ceil(settings->bed_margin / pitch) + 1;
  g_autoptr(LamStencils) stencils = g_new(LamStencils, 1);
  *stencils = (LamStencils){.packing = packing,
                            .front = lam_machine_bed(settings).min.y + settings->bed_margin -
                                     before * pitch,
                            .pitch = pitch,
                            .n_rows = (gint32)(settings->bed_depth / pitch) + 5};
  gather_copies(stencils);
  LamJob quiet = lam_job_step(job, NULL, 0, 0);
  return lam_parallel_for(&quiet, stencils->n_copies, trace_copies, stencils, NULL)
             ? g_steal_pointer(&stencils)
             : NULL;
}

void lam_stencils_free(LamStencils *stencils) {
  for (LamCopies *copies = stencils->copies; copies < stencils->copies + stencils->n_copies;
       copies++) {
    for (guint i = 0; i < copies->n_stencils; i++)
      lam_stencil_clear(&copies->stencils[i]);
    lam_paths_free(copies->spaced);
    g_array_unref(copies->pieces);
  }
  g_free(stencils->copies);
  g_free(stencils->copies_of);
  g_free(stencils);
}

LamStencil lam_stencil_at(const LamStencils *stencils, const LamCopies *copies,
                          LamPlacement placement) {
  LamPlacement turn = {.degrees = placement.degrees};
  double front = stencils->front - placement.position.y;
  LamMask *spaced = mask_of(copies->spaced, turn, front, stencils->pitch);
  return (LamStencil){.degrees = placement.degrees,
                      .origin_y = placement.position.y,
                      .spaced = spaced,
                      .centre = centre_of(spaced, front, stencils->pitch)};
}

void lam_stencil_clear(LamStencil *stencil) {
  g_free(stencil->body);
  g_free(stencil->spaced);
}
