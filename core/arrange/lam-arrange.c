#include "arrange/lam-arrange.h"

#include "arrange/lam-fill.h"
#include "arrange/lam-fit.h"
#include "arrange/lam-plate-search.h"
#include "base/lam-error.h"
#include "machine/lam-bed-shape.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

typedef struct {
  LamArrangeItem *items;
  LamPiece *pieces; /* one for each item */
  gboolean *done;   /* likewise: it has its place */
  guint count;
  const LamHead *head;
  GPtrArray *shapes;
  LamPacking packing;        /* of the plate being searched, or else of the last */
  const LamPiece **on_plate; /* its pieces */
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

static gboolean search_plate(const Arranging *arranging, LamSlot *slots, gboolean *is_printable,
                             const LamJob *job, GError **error) {
  const LamPacking *packing = &arranging->packing;
  g_autofree LamArrangeItem *shown = g_memdup2(arranging->items, arranging->count * sizeof *shown);
  Showing showing = {arranging, shown};
  return lam_plate_search(packing, arranging->head, slots, is_printable,
                          arranging->watch ? show_generation : NULL, &showing, job, error);
}

/* Leaves in the packing only the pieces that @fill has placed, and their slots in that. */
static void keep_placed(Arranging *arranging, LamFill *fill) {
  LamPacking *packing = &arranging->packing;
  guint kept = 0;
  for (guint i = 0; i < packing->count; i++) {
    LamPiece *piece = &arranging->pieces[arranging->on_plate[i] - arranging->pieces];
    if (!fill->placed[i])
      continue;
    if (fill->nest)
      lam_piece_turn(piece, fill->nest[i].degrees, packing->settings, packing->slabs,
                     arranging->shapes);
    fill->slots[kept] = fill->nest ? (LamSlot){fill->nest[i].position} : fill->slots[i];
    arranging->on_plate[kept++] = piece;
    arranging->done[piece - arranging->pieces] = TRUE;
  }
  packing->is_full = kept < packing->count;
  packing->count = kept;
  packing->keep_outs = fill->keep_outs;
}

static guint count_waiting(const Arranging *arranging) {
  guint waiting = 0;
  for (guint i = 0; i < arranging->count; i++)
    waiting += !arranging->done[i] && !arranging->items[i].pinned;
  return waiting;
}

/* @job is that of all @n_movable parts. */
static gboolean arrange_plate(Arranging *arranging, LamTowerRoom room, double n_movable,
                              const LamJob *job, GError **error) {
  LamPacking *packing = &arranging->packing;
  packing->count = 0;
  for (guint i = 0; i < arranging->count; i++)
    if (arranging->items[i].pinned ? arranging->items[i].plate == arranging->plate
                                   : !arranging->done[i])
      arranging->on_plate[packing->count++] = &arranging->pieces[i];

  double before = 1 - count_waiting(arranging) / n_movable;
  LamJob step = lam_job_step(job, NULL, before, before);
  g_auto(LamFill) fill = lam_fill_plate(packing, room, &step);
  if (!lam_job_check(job, error))
    return FALSE;
  if (fill.n_placed == 0)
    return lam_fail(error, LAM_ERROR_IMPOSSIBLE,
                    _("“%s” does not fit within the bed's outline and clear of its keep-out zones"),
                    arranging->on_plate[0]->item->part.name);
  keep_placed(arranging, &fill);
  if (lam_packing_count_movable(packing) == 0 || (packing->count == 1 && centre_alone(arranging)))
    return TRUE;

  /* The search moves hulls, so it would pull a nest apart. */
  lam_layout_centre(packing, fill.slots);
  step = lam_job_step(job, NULL, before, 1 - count_waiting(arranging) / n_movable);
  gboolean is_printable = TRUE;
  if (packing->count > 1 && !fill.nest &&
      !search_plate(arranging, fill.slots, &is_printable, &step, error))
    return FALSE;
  if (!is_printable && fill.expects_lead) {
    for (guint i = 0; i < packing->count; i++)
      arranging->done[packing->pieces[i] - arranging->pieces] = FALSE;
    return arrange_plate(arranging, LAM_TOWER_CROWDED, n_movable, job, error);
  }
  apply(arranging, fill.slots);
  return TRUE;
}

static gboolean can_stand_in(const LamPiece *piece, const LamPiece *model) {
  const LamPlacedPart *own = &piece->item->part, *other = &model->item->part;
  return !piece->item->pinned && !model->item->pinned && own->sliced == other->sliced &&
         own->filament == other->filament &&
         (piece->turns || own->placement.degrees == other->placement.degrees);
}

/* Lays the plate out as the one before, if that was full and a copy of each of its parts waits. */
static gboolean repeat_plate(Arranging *arranging) {
  const LamPacking *packing = &arranging->packing;
  g_autofree gboolean *done = g_memdup2(arranging->done, arranging->count * sizeof *done);
  g_autofree guint *copies = g_new(guint, arranging->count);
  for (guint i = 0; i < arranging->count; i++)
    if (arranging->items[i].pinned && arranging->items[i].plate == arranging->plate)
      return FALSE;
  for (guint k = 0; k < packing->count; k++) {
    guint i = 0;
    while (i < arranging->count &&
           (done[i] || !can_stand_in(&arranging->pieces[i], packing->pieces[k])))
      i++;
    if (i == arranging->count)
      return FALSE;
    done[copies[k] = i] = TRUE;
  }
  for (guint k = 0; k < packing->count; k++) {
    arranging->items[copies[k]].part.placement = packing->pieces[k]->item->part.placement;
    arranging->items[copies[k]].plate = arranging->plate;
    arranging->done[copies[k]] = TRUE;
  }
  return TRUE;
}

gboolean lam_arrange(LamArrangeItem *items, guint count, const LamHead *head,
                     const LamSettings *settings, LamArrangeFunc watch, gpointer watch_data,
                     const LamJob *job, GError **error) {
  LamHeadModel model;
  lam_head_model_init(&model, head, settings);
  guint slabs = MIN(lam_shape_slabs_for(count), LAM_COARSE_SLABS);
  g_autoptr(GPtrArray) shapes = lam_shapes_new();
  g_autofree LamPiece *pieces = g_new(LamPiece, count);
  for (guint i = 0; i < count; i++)
    if (!lam_piece_init(&pieces[i], &items[i], settings, slabs, shapes, error) ||
        !lam_job_check(job, error))
      return FALSE;

  g_autofree const LamPiece **on_plate = g_new(const LamPiece *, count);
  g_autofree gboolean *done = g_new0(gboolean, count);
  Arranging arranging = {
      .items = items,
      .pieces = pieces,
      .done = done,
      .count = count,
      .head = head,
      .shapes = shapes,
      .packing = {.pieces = on_plate, .head = &model, .settings = settings, .slabs = slabs},
      .on_plate = on_plate,
      .watch = watch,
      .watch_data = watch_data};
  for (guint n_movable = count_waiting(&arranging); count_waiting(&arranging) > 0;
       arranging.plate++)
    if ((arranging.plate == 0 || !repeat_plate(&arranging)) &&
        !arrange_plate(&arranging, LAM_TOWER_LOW, n_movable, job, error))
      return FALSE;
  return TRUE;
}
