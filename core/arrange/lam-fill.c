#include "arrange/lam-fill.h"

#include "arrange/lam-nest.h"
#include "arrange/lam-pack.h"
#include "machine/lam-machine.h"

#include <string.h>

void lam_fill_clear(LamFill *fill) {
  g_free(fill->placed);
  g_free(fill->slots);
  g_free(fill->nest);
  g_clear_pointer(&fill->keep_outs, g_array_unref);
}

/* The bed's, and with changes of filament those for the changer and the tower. */
static GArray *keep_outs_for(const LamPacking *packing, LamTowerRoom room) {
  GArray *keep_outs = lam_packing_keep_outs(packing->settings);
  if (!lam_packing_has_changes(packing))
    return keep_outs;
  g_autofree LamPlacedPart *parts = lam_packing_parts(packing);
  gint32 tallest = 0;
  for (guint i = 0; i < packing->count; i++)
    tallest = MAX(tallest, packing->pieces[i]->top);
  lam_changer_keep_outs(packing->head, packing->settings, tallest, keep_outs);
  if (lam_changes_need_tower(packing->settings))
    lam_tower_keep_outs(packing->head, packing->settings,
                        lam_likely_tower_depth(parts, packing->count, packing->settings, room),
                        room == LAM_TOWER_LOW ? tallest : 0, keep_outs);
  return keep_outs;
}

typedef struct {
  LamPacking packing;
  LamFill fill;
  const LamJob *job;
} Filling;

static void start_over(Filling *filling, LamTowerRoom room) {
  guint count = filling->packing.count;
  lam_fill_clear(&filling->fill);
  filling->fill = (LamFill){.placed = g_new0(gboolean, count),
                            .slots = g_new0(LamSlot, count),
                            .keep_outs = keep_outs_for(&filling->packing, room),
                            .expects_lead = room != LAM_TOWER_CROWDED};
  filling->packing.keep_outs = filling->fill.keep_outs;
}

static gboolean is_done(const Filling *filling) {
  return filling->fill.n_placed == filling->packing.count || lam_job_is_cancelled(filling->job);
}

static void count_placed(Filling *filling) {
  LamFill *fill = &filling->fill;
  fill->n_placed = 0;
  fill->area = 0;
  for (guint i = 0; i < filling->packing.count; i++) {
    fill->n_placed += fill->placed[i] != FALSE;
    fill->area += fill->placed[i] ? filling->packing.pieces[i]->area : 0;
  }
}

static void try_rule(Filling *filling, const LamPackRule *rule) {
  guint count = filling->packing.count;
  if (is_done(filling))
    return;
  g_autofree LamSlot *slots = g_new(LamSlot, count);
  g_autofree gboolean *placed = g_new(gboolean, count);
  if (lam_pack(&filling->packing, rule, slots, placed) <= filling->fill.area + 1e-6)
    return;
  memcpy(filling->fill.slots, slots, count * sizeof *slots);
  memcpy(filling->fill.placed, placed, count * sizeof *placed);
  count_placed(filling);
}

static gboolean is_sequential(const Filling *filling) {
  return filling->packing.settings->strategy == LAM_STRATEGY_OBJECTS;
}

static void try_orders(Filling *filling, gboolean exact) {
  int n_variants = LAM_N_ORDERS * (is_sequential(filling) ? 4 : 1);
  /* Exact rows take long where many sizes each begin their own. */
  if (exact && filling->fill.n_placed > LAM_FEW_PARTS)
    n_variants = 1;
  for (int variant = 0; variant < n_variants; variant++)
    try_rule(filling, &(LamPackRule){.order = (LamPackOrder)(variant % LAM_N_ORDERS),
                                     .sequential = is_sequential(filling),
                                     .from_right = variant / LAM_N_ORDERS % 2,
                                     .pins_last = variant / LAM_N_ORDERS / 2,
                                     .exact = exact});
}

/* One of the copies that cover most, and a good share of the bed, of the parts that can turn; or
 * NULL. */
static const LamPiece *find_commonest(const LamPacking *packing) {
  const LamPiece *commonest = NULL;
  double most = 0.2 * packing->settings->bed_width * packing->settings->bed_depth;
  for (guint i = 0; i < packing->count; i++) {
    const LamPiece *piece = packing->pieces[i];
    guint later = 0;
    for (guint k = i + 1; k < packing->count && piece->n_stances > 1; k++)
      later += packing->pieces[k]->item->part.sliced == piece->item->part.sliced;
    double covered = later * pow(sqrt(piece->area) + packing->settings->part_gap, 2);
    if (covered > most) {
      most = covered;
      commonest = piece;
    }
  }
  return commonest;
}

static double count_within(double room, double pitch) {
  return floor((room + LAM_TOUCH) / pitch);
}

/* How many rows of boxes, @pitch apart, leave @room fullest when turned ones take the rest. */
static double best_rows(LamVec2 room, LamVec2 pitch) {
  double most = 0;
  int best = 1;
  for (int rows = 1; rows <= count_within(room.y, pitch.y); rows++) {
    double count = rows * count_within(room.x, pitch.x) +
                   count_within(room.y - rows * pitch.y, pitch.x) * count_within(room.x, pitch.y);
    if (count >= most) {
      most = count;
      best = rows;
    }
  }
  return best;
}

static LamVec2 swapped(LamVec2 size) {
  return (LamVec2){size.y, size.x};
}

/* Turning each copy to what suits its own row can spoil all later rows, so here they stand in one
 * block of rows or columns, and the others turned. */
static void try_blocks(Filling *filling) {
  const LamPiece *piece = find_commonest(&filling->packing);
  double gap = filling->packing.settings->part_gap;
  for (guint s = 0; piece && s < 2; s++) {
    const LamStance *stance = &piece->stances[s];
    LamVec2 pitch =
        lam_vec2_add(lam_box2_size(lam_reach_bounds(&stance->shape->reach)), (LamVec2){gap, gap});
    LamVec2 room = lam_vec2_add(lam_box2_size(stance->range), pitch);
    const LamVec2 extents[] = {
        {INFINITY, INFINITY},
        {INFINITY, (best_rows(room, pitch) - 1) * pitch.y},
        {(best_rows(swapped(room), swapped(pitch)) - 1) * pitch.x, INFINITY}};
    for (guint i = 0; i < G_N_ELEMENTS(extents); i++)
      try_rule(filling,
               &(LamPackRule){
                   .exact = TRUE,
                   .block = {.part = piece->item->part.sliced, .stance = s, .extent = extents[i]}});
  }
}

static void try_nesting(Filling *filling) {
  LamFill *fill = &filling->fill;
  if (is_done(filling))
    return;
  g_autofree LamPlacement *placements = g_new0(LamPlacement, filling->packing.count);
  for (guint i = 0; i < filling->packing.count; i++)
    placements[i] = lam_layout_placement(&filling->packing, fill->slots, i);
  if (!lam_nest(&filling->packing, fill->placed, placements, filling->job))
    return;
  fill->nest = g_steal_pointer(&placements);
  count_placed(filling);
}

LamFill lam_fill_plate(const LamPacking *packing, LamTowerRoom most, const LamJob *job) {
  Filling filling = {.packing = *packing, .job = job};
  gboolean has_tower =
      lam_packing_has_changes(packing) && lam_changes_need_tower(packing->settings);
  /* A tower gets the room to stay low unless that sends a part to another plate. */
  for (LamTowerRoom room = has_tower ? most : LAM_TOWER_CROWDED;; room++) {
    start_over(&filling, room);
    try_orders(&filling, FALSE);
    if (is_done(&filling))
      return filling.fill;
    if (room == LAM_TOWER_CROWDED)
      break;
  }
  try_orders(&filling, TRUE);
  /* Parts that go one by one need room for the head, which no bay or hole has. */
  if (!is_sequential(&filling)) {
    try_blocks(&filling);
    try_nesting(&filling);
  }
  return filling.fill;
}
