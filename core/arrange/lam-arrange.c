#include "arrange/lam-arrange.h"

#include "arrange/lam-fit.h"
#include "arrange/lam-pack.h"
#include "arrange/lam-plate-search.h"
#include "base/lam-error.h"
#include "machine/lam-bed-shape.h"
#include "machine/lam-machine.h"
#include "schedule/lam-changes.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  LamArrangeItem *items;
  LamPacking packing; /* of the plate being searched */
  guint plate;
  LamArrangeFunc watch;
  gpointer watch_data;
} Arranging;

static void apply(const Arranging *arranging, const LamSlot *slots) {
  const LamPacking *packing = &arranging->packing;
  for (guint i = 0; i < packing->count; i++) {
    LamArrangeItem *item = &arranging->items[packing->pieces[i]->item - arranging->items];
    if (!item->pinned) {
      item->plate = arranging->plate;
      item->part.placement = lam_layout_placement(packing, slots, i);
    }
  }
}

/* Writes to a copy of the items, which the other island is reading. */
typedef struct {
  const Arranging *arranging;
  LamArrangeItem *shown;
} Showing;

static void show_generation(const LamSlot *best, guint generation, double cost_s, gpointer data) {
  const Showing *showing = data;
  const Arranging *arranging = showing->arranging;
  const LamPacking *packing = &arranging->packing;
  g_autofree LamSlot *centred = g_memdup2(best, packing->count * sizeof *best);
  lam_layout_centre(packing, centred);
  for (guint i = 0; i < packing->count; i++) {
    LamArrangeItem *item = &showing->shown[packing->pieces[i]->item - arranging->items];
    item->plate = arranging->plate;
    item->part.placement = lam_layout_placement(packing, centred, i);
  }
  arranging->watch(showing->shown, arranging->plate, generation, cost_s, arranging->watch_data);
}

/* Keeps in @pieces those that the best of several packings finds room for, and returns their
 * number and their layout. */
static guint fill_plate(const LamPacking *packing, const LamPiece **pieces, LamSlot *slots,
                        const LamJob *job) {
  guint count = packing->count, kept = 0;
  gboolean sequential = packing->settings->strategy == LAM_STRATEGY_OBJECTS;
  g_autofree LamSlot *trial = g_new(LamSlot, count);
  g_autofree gboolean *placed = g_new0(gboolean, 2 * (gsize)count);
  gboolean *best_placed = placed + count, complete = FALSE;
  double best_area = -1;

  for (int variant = 0;
       variant < LAM_N_ORDERS * (sequential ? 4 : 1) && !complete && !lam_job_is_cancelled(job);
       variant++) {
    LamPackRule rule = {.order = (LamPackOrder)(variant % LAM_N_ORDERS),
                        .sequential = sequential,
                        .from_right = variant / LAM_N_ORDERS % 2,
                        .pins_last = variant / LAM_N_ORDERS / 2};
    double area = lam_pack(packing, &rule, trial, placed);
    if (area <= best_area + 1e-6)
      continue;
    best_area = area;
    memcpy(slots, trial, count * sizeof *slots);
    complete = TRUE;
    for (guint i = 0; i < count; i++)
      complete &= best_placed[i] = placed[i];
  }

  for (guint i = 0; i < count; i++) {
    if (best_placed[i]) {
      pieces[kept] = pieces[i];
      slots[kept++] = slots[i];
    }
  }
  return kept;
}

/* The bed's, and with changes of filament those for the changer and the tower. With @is_low, the
 * head can come down to the tower between finished parts. */
static GArray *keep_outs_for(const LamPacking *packing, gboolean is_low) {
  GArray *keep_outs = lam_packing_keep_outs(packing->settings);
  g_autofree LamPlacedPart *parts = lam_packing_parts(packing);
  if (!lam_is_several(lam_placed_filaments(parts, packing->count)))
    return keep_outs;
  gint32 tallest = 0;
  for (guint i = 0; i < packing->count; i++)
    tallest = MAX(tallest, packing->pieces[i]->top);
  lam_changer_keep_outs(packing->head, packing->settings, tallest, keep_outs);
  if (lam_changes_need_tower(packing->settings))
    lam_tower_keep_outs(packing->head, packing->settings,
                        lam_likely_tower_depth(parts, packing->count, packing->settings, is_low),
                        is_low ? tallest : 0, keep_outs);
  return keep_outs;
}

/* Sets the count and the keep-outs of @packing, and returns the latter. A tower gets the room to
 * stay low unless that sends a part to another plate. */
static GArray *fill_around_tower(LamPacking *packing, const LamPiece **pieces, LamSlot *slots,
                                 const LamJob *job) {
  guint count = packing->count;
  g_autofree const LamPiece **all = g_memdup2((gconstpointer)pieces, count * sizeof(gpointer));
  g_autoptr(GArray) wide = keep_outs_for(packing, TRUE);
  g_autoptr(GArray) narrow = keep_outs_for(packing, FALSE);
  packing->keep_outs = wide;
  packing->count = fill_plate(packing, pieces, slots, job);
  if (packing->count == count || wide->len == narrow->len)
    return g_steal_pointer(&wide);
  memcpy((gpointer)pieces, (gconstpointer)all, count * sizeof(gpointer));
  packing->count = count;
  packing->keep_outs = narrow;
  packing->count = fill_plate(packing, pieces, slots, job);
  return g_steal_pointer(&narrow);
}

/* Alone, a part has no reason to turn if it fits as it is. */
static gboolean centre_alone(const Arranging *arranging) {
  const LamPacking *packing = &arranging->packing;
  LamArrangeItem *item = &arranging->items[packing->pieces[0]->item - arranging->items];
  LamBox2 bed = lam_machine_bed(packing->settings);
  LamPlacement placement = {.degrees = item->part.placement.degrees};
  if (item->pinned ||
      !lam_fits_turned(item->part.sliced->hull, placement.degrees, lam_box2_size(bed)))
    return FALSE;
  g_autoptr(LamHull) turned = lam_hull_placed(item->part.sliced->hull, placement);
  placement.position = lam_vec2_sub(lam_box2_centre(bed), lam_box2_centre(lam_hull_bounds(turned)));
  g_autoptr(LamHull) placed = lam_hull_placed(item->part.sliced->hull, placement);
  g_autoptr(LamBedShape) shape = lam_bed_shape_new(packing->settings);
  if (!lam_bed_shape_holds(shape, placed))
    return FALSE;
  LamReach reach = lam_reach_of_points(placed->points, placed->count);
  LamReach opposite = lam_reach_opposite(&reach);
  for (guint i = 0; item->part.sliced->bodies && i < packing->keep_outs->len; i++)
    if (lam_reach_meets(&g_array_index(packing->keep_outs, LamReach, i), &opposite))
      return FALSE;
  item->part.placement = placement;
  item->plate = arranging->plate;
  return TRUE;
}

static gboolean arrange_plate(Arranging *arranging, guint n_items, const LamHead *head,
                              LamSlot *slots, const LamJob *job, GError **error) {
  const LamPacking *packing = &arranging->packing;
  if (packing->count == 1 && centre_alone(arranging))
    return TRUE;

  g_autofree LamArrangeItem *shown = g_memdup2(arranging->items, n_items * sizeof *shown);
  Showing showing = {arranging, shown};
  lam_layout_centre(packing, slots);
  if (packing->count > 1 &&
      !lam_plate_search(packing, head, slots, arranging->watch ? show_generation : NULL, &showing,
                        job, error))
    return FALSE;
  apply(arranging, slots);
  return TRUE;
}

gboolean lam_arrange(LamArrangeItem *items, guint count, const LamHead *head,
                     const LamSettings *settings, LamArrangeFunc watch, gpointer watch_data,
                     const LamJob *job, GError **error) {
  LamHeadModel model;
  lam_head_model_init(&model, head, settings);
  guint slabs = MIN(lam_shape_slabs_for(count), LAM_COARSE_SLABS), waiting = 0;
  g_autoptr(GPtrArray) shapes = lam_shapes_new();
  g_autofree LamPiece *pieces = g_new(LamPiece, count);
  for (guint i = 0; i < count; i++) {
    if (!lam_piece_init(&pieces[i], &items[i], settings, slabs, shapes, error) ||
        !lam_job_check(job, error))
      return FALSE;
    waiting += !items[i].pinned;
  }

  g_autofree const LamPiece **on_plate = g_new(const LamPiece *, count);
  g_autofree LamSlot *slots = g_new(LamSlot, count);
  g_autofree gboolean *done = g_new0(gboolean, count);
  Arranging arranging = {
      .items = items,
      .packing = {.pieces = on_plate, .head = &model, .settings = settings, .slabs = slabs},
      .plate = 0,
      .watch = watch,
      .watch_data = watch_data};
  LamPacking *packing = &arranging.packing;
  for (double movable = waiting; waiting > 0; arranging.plate++) {
    packing->count = 0;
    for (guint i = 0; i < count; i++)
      if (items[i].pinned ? items[i].plate == arranging.plate : !done[i])
        on_plate[packing->count++] = &pieces[i];
    const LamPiece *first = on_plate[0];
    g_autoptr(GArray) keep_outs = fill_around_tower(packing, on_plate, slots, job);
    if (packing->count == 0)
      return lam_job_check(job, error) &&
             lam_fail(
                 error, LAM_ERROR_IMPOSSIBLE,
                 _("“%s” does not fit within the bed's outline and clear of its keep-out zones"),
                 first->item->part.name);

    double before = 1 - waiting / movable;
    for (guint i = 0; i < packing->count; i++) {
      done[on_plate[i] - pieces] = TRUE;
      waiting -= !on_plate[i]->item->pinned;
    }
    LamJob step = lam_job_step(job, NULL, before, 1 - waiting / movable);
    if (!lam_job_check(job, error) || !arrange_plate(&arranging, count, head, slots, &step, error))
      return FALSE;
  }
  return TRUE;
}
