#include "arrange/lam-occupancy.h"

#include <stdlib.h>
#include <string.h>

/* An outline that reaches no farther than this share into a row stays out of it. */
#define GRAZE 1e-3

static int compare_runs(gconstpointer first, gconstpointer second) {
  const LamMaskRun *a = first, *b = second;
  if (a->row != b->row)
    return a->row < b->row ? -1 : 1;
  return (a->from > b->from) - (a->from < b->from);
}

static gint32 x_at(LamVec2 low, LamVec2 high, double y) {
  return (gint32)lround(low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y));
}

/* Adds what the edge itself covers to @runs. Where it passes the middle of a row it adds to
 * @crossings a run from there, whose other end is the edge's winding. Y is in rows. */
static void add_edge(LamVec2 from, LamVec2 to, GArray *runs, GArray *crossings) {
  LamVec2 low = from.y < to.y ? from : to, high = from.y < to.y ? to : from;
  for (gint32 row = (gint32)floor(low.y + GRAZE); row < high.y - GRAZE; row++) {
    gint32 a = row > low.y ? x_at(low, high, row) : (gint32)lround(low.x);
    gint32 b = row + 1 < high.y ? x_at(low, high, row + 1) : (gint32)lround(high.x);
    LamMaskRun run = {row, MIN(a, b), MAX(a, b)};
    g_array_append_val(runs, run);
    if (low.y <= row + 0.5 && row + 0.5 < high.y) {
      LamMaskRun crossing = {row, x_at(low, high, row + 0.5), from.y < to.y ? -1 : 1};
      g_array_append_val(crossings, crossing);
    }
  }
}

static void add_insides(GArray *crossings, GArray *runs) {
  g_array_sort(crossings, compare_runs);
  int winding = 0;
  for (guint i = 0; i + 1 < crossings->len; i++) {
    const LamMaskRun *crossing = &g_array_index(crossings, LamMaskRun, i);
    winding += crossing->to;
    LamMaskRun run = {crossing->row, crossing->from, crossing[1].from};
    if (winding != 0)
      g_array_append_val(runs, run);
  }
}

static void join_runs(GArray *array) {
  g_array_sort(array, compare_runs);
  LamMaskRun *runs = &g_array_index(array, LamMaskRun, 0);
  guint kept = 0;
  for (guint i = 0; i < array->len; i++) {
    if (kept > 0 && runs[kept - 1].row == runs[i].row && runs[kept - 1].to >= runs[i].from)
      runs[kept - 1].to = MAX(runs[kept - 1].to, runs[i].to);
    else
      runs[kept++] = runs[i];
  }
  g_array_set_size(array, kept);
}

/* About @count over the golden ratio, and with no factor in common with it. */
static guint scattering_stride(guint count) {
  for (guint stride = MAX((guint)(0.618 * count), 1);; stride++) {
    guint a = count, b = stride;
    while (b > 0) {
      guint rest = a % b;
      a = b;
      b = rest;
    }
    if (a == 1)
      return stride;
  }
}

LamMask *lam_mask_new(const LamPaths *region, double front, double pitch) {
  g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(LamMaskRun));
  g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(LamMaskRun));
  for (guint i = 0; i < region->count; i++) {
    LamPath loop = lam_paths_get(region, i);
    for (guint k = 0; k < loop.count; k++) {
      LamVec2 from = lam_point_to_mm(loop.points[k]);
      LamVec2 to = lam_point_to_mm(loop.points[(k + 1) % loop.count]);
      add_edge((LamVec2){from.x * 1e3, (from.y - front) / pitch},
               (LamVec2){to.x * 1e3, (to.y - front) / pitch}, runs, crossings);
    }
  }
  add_insides(crossings, runs);
  if (runs->len == 0)
    return g_malloc0(sizeof(LamMask));
  join_runs(runs);

  /* In this order, a few runs find nearly any obstacle. */
  LamMask *mask = g_malloc(sizeof *mask + runs->len * sizeof(LamMaskRun));
  mask->first_row = g_array_index(runs, LamMaskRun, 0).row;
  mask->end_row = g_array_index(runs, LamMaskRun, runs->len - 1).row + 1;
  mask->count = runs->len;
  for (gsize i = 0, stride = scattering_stride(runs->len); i < runs->len; i++)
    mask->runs[i] = g_array_index(runs, LamMaskRun, i * stride % runs->len);
  return mask;
}

gboolean lam_mask_is_like(const LamMask *a, const LamMask *b, gint32 shift, gint32 tolerance) {
  for (guint i = 0; i < MIN(a->count, b->count); i++)
    if (a->runs[i].row != b->runs[i].row ||
        abs(a->runs[i].from - b->runs[i].from - shift) > tolerance ||
        abs(a->runs[i].to - b->runs[i].to - shift) > tolerance)
      return FALSE;
  return a->count == b->count;
}

typedef struct {
  gint32 from, to;
} Span;

/* Its spans ascend and do not touch. One beyond every bed follows them, which ends each search. */
typedef struct {
  Span *spans;
  guint count, room;
} Row;

static const Span BEYOND = {G_MAXINT32, G_MAXINT32};

struct LamOccupancy {
  Row *rows;
  gint32 n_rows;
  guint blocked; /* the run that last ended a slide, and is likely to end the next */
  guint64 work;
};

LamOccupancy *lam_occupancy_new(gint32 n_rows) {
  enum { FIRST_ROOM = 8 };
  LamOccupancy *occupancy = g_new(LamOccupancy, 1);
  *occupancy = (LamOccupancy){.rows = g_new(Row, n_rows), .n_rows = n_rows};
  for (gint32 i = 0; i < n_rows; i++)
    occupancy->rows[i] = (Row){.spans = g_new(Span, FIRST_ROOM), .room = FIRST_ROOM};
  lam_occupancy_clear(occupancy);
  return occupancy;
}

void lam_occupancy_free(LamOccupancy *occupancy) {
  for (gint32 i = 0; i < occupancy->n_rows; i++)
    g_free(occupancy->rows[i].spans);
  g_free(occupancy->rows);
  g_free(occupancy);
}

void lam_occupancy_clear(LamOccupancy *occupancy) {
  for (Row *row = occupancy->rows; row < occupancy->rows + occupancy->n_rows; row++) {
    row->spans[0] = BEYOND;
    row->count = 1;
  }
  occupancy->work += (guint)occupancy->n_rows / 4;
}

static void add_span(Row *row, Span span) {
  guint first = 0;
  while (row->spans[first].to < span.from)
    first++;
  guint end = first;
  for (; row->spans[end].from <= span.to; end++)
    span = (Span){MIN(span.from, row->spans[end].from), MAX(span.to, row->spans[end].to)};
  if (row->count == row->room)
    row->spans = g_renew(Span, row->spans, row->room *= 2);
  if (end != first + 1)
    memmove(row->spans + first + 1, row->spans + end, (row->count - end) * sizeof(Span));
  row->count += first + 1 - end;
  row->spans[first] = span;
}

void lam_occupancy_add(LamOccupancy *occupancy, const LamMask *mask, gint32 row, gint32 x) {
  for (const LamMaskRun *run = mask->runs; run < mask->runs + mask->count; run++)
    if (row + run->row >= 0 && row + run->row < occupancy->n_rows)
      add_span(&occupancy->rows[row + run->row], (Span){x + run->from, x + run->to});
  occupancy->work += (guint64)2 * mask->count;
}

gint32 lam_occupancy_slide(LamOccupancy *occupancy, const LamMask *mask, gint32 row, gint32 x,
                           gint32 last_x) {
  g_assert(row + mask->first_row >= 0 && row + mask->end_row <= occupancy->n_rows);
  guint at = occupancy->blocked < mask->count ? occupancy->blocked : 0, steps = 1;
  for (guint clear = 0; clear < mask->count && x <= last_x; clear++, steps++) {
    const LamMaskRun *run = &mask->runs[at];
    for (const Span *span = occupancy->rows[row + run->row].spans; span->from < x + run->to;
         span++) {
      if (span->to > x + run->from) {
        x = span->to - run->from;
        clear = 0;
        occupancy->blocked = at;
      }
    }
    at = at + 1 < mask->count ? at + 1 : 0;
  }
  occupancy->work += steps;
  return x;
}

double lam_occupancy_work(const LamOccupancy *occupancy) {
  return (double)occupancy->work;
}
