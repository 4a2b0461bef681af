#include "arrange/lam-pack.h"

#include <stdlib.h>
#include <string.h>

enum { SCAN_LINES = 120 };

/* Against rounding, in mm. */
#define SLACK 0.01

typedef struct {
  double from, to;
} Span;

/* The search for room in one stance. The next copy of the part goes on from where it stopped. */
typedef struct {
  const LamShape *shape;
  GArray *zones; /* of LamReach: convex regions where the part's origin may not go */
  guint n_known; /* the placed parts that have their zones among them */
  double y;      /* there is no room in front of this */
  int lines;     /* the scan lines up to there */
} Scan;

typedef struct {
  const LamPacking *packing;
  const LamPackRule *rule;
  LamSlot *slots;
  GArray *placed; /* of guint */
  Scan scans[LAM_MAX_TURNS], block_scan;
  GArray *spans;
} Packer;

typedef struct {
  double key;
  guint index;
} Ranked;

static int compare_ranked(const void *first, const void *second) {
  const Ranked *a = first, *b = second;
  if (a->key != b->key)
    return a->key < b->key ? -1 : 1;
  return (a->index > b->index) - (a->index < b->index);
}

static Ranked *rank_pieces(const LamPacking *packing, LamPackOrder order) {
  Ranked *ranked = g_new(Ranked, packing->count);
  for (guint i = 0; i < packing->count; i++) {
    const LamPiece *piece = packing->pieces[i];
    double key = order == LAM_ORDER_LARGEST    ? -piece->area
                 : order == LAM_ORDER_SHORTEST ? piece->top
                                               : -piece->top;
    ranked[i] = (Ranked){piece->item->pinned ? -INFINITY : key, i};
  }
  qsort(ranked, packing->count, sizeof *ranked, compare_ranked);
  return ranked;
}

static void add_zone(Scan *scan, LamReach zone, LamVec2 position, double slack) {
  zone = lam_reach_moved(&zone, position);
  zone = lam_reach_grown(&zone, slack);
  g_array_append_val(scan->zones, zone);
}

/* Sets @zone to the offsets of @standing from @printing at which @box could hit it. FALSE if
 * @standing is too low. */
static gboolean find_conflict(const LamHeadBox *box, const LamShape *printing,
                              const LamShape *standing, LamReach *zone) {
  guint slab = lam_shape_slab_above(standing, printing->slabs[0].bottom + box->lead);
  if (slab == standing->n_slabs)
    return FALSE;
  LamReach swept = lam_reach_sum(&printing->reach, &box->reach);
  *zone = lam_reach_sum(&swept, &standing->slabs[slab].opposite_upward);
  return TRUE;
}

static void add_zones_of(const Packer *packer, guint index, Scan *scan) {
  const LamPacking *packing = packer->packing;
  const LamPackRule *rule = packer->rule;
  const LamStance *other = lam_stance_of(packing, packer->slots, index);
  LamVec2 position = packer->slots[index].position;
  add_zone(scan, lam_reach_sum(&other->spaced, &scan->shape->slabs[0].opposite_upward), position,
           rule->exact ? 0 : SLACK);

  gboolean other_is_later = rule->pins_last && packing->pieces[index]->item->pinned;
  for (guint b = 0; b < packing->head->count; b++) {
    const LamHeadBox *box = &packing->head->boxes[b];
    gboolean both_ways = box->lead < rule->lead;
    LamReach zone;
    if ((both_ways || (rule->sequential && other_is_later)) &&
        find_conflict(box, other->shape, scan->shape, &zone))
      add_zone(scan, zone, position, SLACK);
    if ((both_ways || (rule->sequential && !other_is_later)) &&
        find_conflict(box, scan->shape, other->shape, &zone))
      add_zone(scan, lam_reach_opposite(&zone), position, SLACK);
  }
}

static void update_scan(const Packer *packer, const LamStance *stance, Scan *scan) {
  const GArray *keep_outs = packer->packing->keep_outs;
  if (!scan->zones || scan->shape != stance->shape) {
    *scan = (Scan){.shape = stance->shape,
                   .zones = scan->zones ? g_array_set_size(scan->zones, 0)
                                        : g_array_new(FALSE, FALSE, sizeof(LamReach)),
                   .y = stance->range.min.y,
                   .lines = 1};
    for (guint i = 0; i < keep_outs->len; i++)
      add_zone(scan,
               lam_reach_sum(&g_array_index(keep_outs, LamReach, i),
                             &stance->shape->slabs[0].opposite_upward),
               (LamVec2){0, 0}, SLACK);
  }
  for (; scan->n_known < packer->placed->len; scan->n_known++)
    add_zones_of(packer, g_array_index(packer->placed, guint, scan->n_known), scan);
}

static int compare_spans(gconstpointer first, gconstpointer second) {
  const Span *a = first, *b = second;
  return (a->from > b->from) - (a->from < b->from);
}

/* The first free x on the line of @scan, in a frame mirrored by @side. */
static double first_free(Packer *packer, const Scan *scan, double side, double x) {
  g_array_set_size(packer->spans, 0);
  for (guint i = 0; i < scan->zones->len; i++) {
    Span span;
    if (!lam_reach_span(&g_array_index(scan->zones, LamReach, i), scan->y, &span.from, &span.to))
      continue;
    span = side > 0 ? span : (Span){-span.to, -span.from};
    g_array_append_val(packer->spans, span);
  }
  g_array_sort(packer->spans, compare_spans);
  for (guint i = 0;
       i < packer->spans->len && g_array_index(packer->spans, Span, i).from < x - LAM_TOUCH; i++)
    x = MAX(x, g_array_index(packer->spans, Span, i).to);
  return x;
}

/* To the next scan line, or for an exact rule to the back of a zone before that. */
static void advance(const Packer *packer, const LamStance *stance, Scan *scan) {
  double step = packer->packing->settings->bed_depth / SCAN_LINES;
  double line = stance->range.min.y + scan->lines * step, y = line;
  for (guint i = 0; packer->rule->exact && i < scan->zones->len; i++) {
    double back = g_array_index(scan->zones, LamReach, i).along[LAM_DIRECTIONS / 4];
    y = back > scan->y + LAM_TOUCH ? MIN(y, back) : y;
  }
  scan->lines += y == line;
  scan->y = MIN(y, stance->range.max.y);
}

/* The origin goes no farther than @width from its side, and no farther back than @last_y. */
static gboolean place_stance(Packer *packer, const LamStance *stance, Scan *scan, double width,
                             double last_y, LamVec2 *position) {
  double side = packer->rule->from_right ? -1 : 1;
  double first_x = side < 0 ? -stance->range.max.x : stance->range.min.x;
  double last_x = first_x + CLAMP(width, 0, lam_box2_size(stance->range).x);
  update_scan(packer, stance, scan);
  for (; scan->y <= last_y; advance(packer, stance, scan)) {
    double x = first_free(packer, scan, side, first_x);
    if (x <= last_x + LAM_TOUCH) {
      *position = (LamVec2){MIN(x, last_x) * side, scan->y};
      return TRUE;
    }
    if (scan->y == stance->range.max.y)
      break;
  }
  return FALSE;
}

static gboolean place_in_block(Packer *packer, guint index) {
  const LamPiece *piece = packer->packing->pieces[index];
  LamSlot *slot = &packer->slots[index];
  LamVec2 extent = packer->rule->block.extent;
  if (piece->item->part.sliced != packer->rule->block.part || piece->n_stances < 2)
    return FALSE;
  const LamStance *stance = &piece->stances[slot->stance = packer->rule->block.stance];
  if (place_stance(packer, stance, &packer->block_scan, extent.x,
                   stance->range.min.y + extent.y + LAM_TOUCH, &slot->position))
    return TRUE;
  stance = &piece->stances[slot->stance = 1 - slot->stance];
  return place_stance(packer, stance, &packer->scans[slot->stance], INFINITY, INFINITY,
                      &slot->position);
}

/* Takes the stance whose back edge ends up farthest forward. A turn has to gain something. */
static gboolean place_piece(Packer *packer, guint index) {
  static const double WORTH_TURNING = 0.5;
  const LamPiece *piece = packer->packing->pieces[index];
  double share = packer->rule->width > 0 ? packer->rule->width : 1, best_back = INFINITY;
  double unused = (1 - share) * packer->packing->settings->bed_width;
  for (guint s = 0; s < piece->n_stances; s++) {
    const LamStance *stance = &piece->stances[s];
    double depth = lam_reach_bounds(&stance->shape->reach).max.y;
    LamVec2 position;
    /* The head sees more of a part than its footprint. */
    if (stance->repeats && !packer->rule->sequential && packer->rule->lead == 0)
      continue;
    if (place_stance(packer, stance, &packer->scans[s], lam_box2_size(stance->range).x - unused,
                     best_back - WORTH_TURNING - depth, &position)) {
      best_back = position.y + depth;
      packer->slots[index] = (LamSlot){position, s};
    }
  }
  return best_back < INFINITY;
}

double lam_pack(const LamPacking *packing, const LamPackRule *rule, LamSlot *slots,
                gboolean *placed) {
  g_autoptr(GArray) order = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(Span));
  g_autofree Ranked *ranked = rank_pieces(packing, rule->order);
  Packer packer = {
      .packing = packing, .rule = rule, .slots = slots, .placed = order, .spans = spans};

  double area = 0;
  memset(placed, 0, packing->count * sizeof *placed);
  /* A copy of a part that found no room finds none either. */
  g_autoptr(GHashTable) refused = g_hash_table_new(NULL, NULL);
  for (guint k = 0; k < packing->count && !(rule->needs_all && order->len < k); k++) {
    guint i = ranked[k].index;
    const LamPiece *piece = packing->pieces[i];
    slots[i] = (LamSlot){piece->stances[0].range.min, 0};
    placed[i] = piece->item->pinned || (!g_hash_table_contains(refused, piece->stances[0].shape) &&
                                        (place_in_block(&packer, i) || place_piece(&packer, i)));
    if (placed[i]) {
      area += piece->area;
      g_array_append_val(order, i);
    } else {
      g_hash_table_add(refused, (gpointer)piece->stances[0].shape);
    }
  }
  for (guint s = 0; s < LAM_MAX_TURNS; s++)
    g_clear_pointer(&packer.scans[s].zones, g_array_unref);
  g_clear_pointer(&packer.block_scan.zones, g_array_unref);
  return area;
}

static LamVec2 stance_size(const LamStance *stance) {
  return lam_box2_size(lam_reach_bounds(&stance->shape->reach));
}

static void spread_row(const LamPacking *packing, const Ranked *row, guint count, double across,
                       LamSlot *slots) {
  double spare = packing->settings->bed_width - 2 * packing->settings->bed_margin;
  for (guint k = 0; k < count; k++)
    spare -= stance_size(lam_stance_of(packing, slots, row[k].index)).x;

  double left = packing->settings->bed_margin + (count == 1 ? spare / 2 : 0);
  for (guint k = 0; k < count; k++) {
    const LamStance *stance = lam_stance_of(packing, slots, row[k].index);
    LamVec2 position = {left - lam_reach_bounds(&stance->shape->reach).min.x,
                        lam_vec2_lerp(stance->range.min, stance->range.max, across).y};
    slots[row[k].index].position = lam_stance_clamp(stance, position);
    left += stance_size(stance).x + spare / MAX(count - 1, 1);
  }
}

void lam_pack_rows(const LamPacking *packing, guint rows, LamSlot *slots) {
  /* Shallow rows leave the most room for the beam between them. */
  for (guint i = 0; i < packing->count; i++) {
    const LamPiece *piece = packing->pieces[i];
    slots[i].stance = 0;
    for (guint s = 1; s < piece->n_stances; s++)
      if (stance_size(&piece->stances[s]).y <
          0.95 * stance_size(lam_stance_of(packing, slots, i)).y)
        slots[i].stance = s;
  }

  g_autofree Ranked *ranked = rank_pieces(packing, LAM_ORDER_SHORTEST);
  for (guint row = 0; row < rows; row++) {
    guint first = packing->count * row / rows, end = packing->count * (row + 1) / rows;
    spread_row(packing, ranked + first, end - first, rows > 1 ? row / (rows - 1.0) : 0.5, slots);
  }
}
