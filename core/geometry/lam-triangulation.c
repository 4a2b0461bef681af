/* Each hole is joined to its outline by a bridge, and ears are then clipped off the one ring, as in
 * Eberly, "Triangulation by Ear Clipping" (2002). */
#include "geometry/lam-triangulation.h"

#include <stdlib.h>

/* In radians: a line that misses a corner by less passes through it. */
#define GRAZING 1e-9

typedef struct Corner Corner;
struct Corner {
  LamVec2 at;
  guint index;
  Corner *before, *after; /* NULL once it is clipped */
};

typedef struct {
  guint first, end;
  double area;
  LamBox2 box;
  Corner *rightmost;
} Loop;

/* What passes for an ear. A ring that has none of one kind is searched for the next. */
typedef enum { EAR_PROPER, EAR_FLAT, EAR_CONVEX, EAR_ANY } EarKind;

typedef struct {
  GPtrArray *by_x; /* the corners of a ring */
  double tolerance;
} Ring;

static double turn(LamVec2 a, LamVec2 b, LamVec2 c) {
  return lam_vec2_cross(lam_vec2_sub(b, a), lam_vec2_sub(c, a));
}

static gboolean same_place(LamVec2 a, LamVec2 b) {
  return a.x == b.x && a.y == b.y;
}

static void link_corners(Corner *from, Corner *to) {
  from->after = to;
  to->before = from;
}

static Loop make_loop(const LamVec2 *points, guint first, guint end, Corner *corners) {
  Loop loop = {.first = first, .end = end, .box = LAM_BOX2_EMPTY, .rightmost = &corners[first]};
  for (guint i = first; i < end; i++) {
    guint next = i + 1 < end ? i + 1 : first;
    corners[i].at = points[i];
    corners[i].index = i;
    link_corners(&corners[i], &corners[next]);
    loop.area += turn(points[first], points[i], points[next]) / 2;
    lam_box2_add(&loop.box, points[i]);
    if (points[i].x > loop.rightmost->at.x)
      loop.rightmost = &corners[i];
  }
  return loop;
}

static gboolean encloses_point(const LamVec2 *points, const Loop *loop, LamVec2 point) {
  gboolean inside = FALSE;
  for (guint i = loop->first; i < loop->end; i++) {
    LamVec2 a = points[i], b = points[i + 1 < loop->end ? i + 1 : loop->first];
    if ((a.y > point.y) != (b.y > point.y) && (turn(a, b, point) > 0) == (b.y > a.y))
      inside = !inside;
  }
  return inside;
}

/* The smallest outline around most of a few points of @hole, since some may touch it. */
static const Loop *find_outline(const LamVec2 *points, const Loop *loops, guint count,
                                const Loop *hole) {
  enum { SAMPLES = 5 };
  const Loop *best = NULL;
  for (const Loop *loop = loops; loop < loops + count; loop++) {
    if (loop->area <= -hole->area || !lam_box2_contains(loop->box, hole->box) ||
        (best && best->area <= loop->area))
      continue;
    guint votes = 0;
    for (guint i = 0; i < SAMPLES; i++)
      votes += (guint)encloses_point(points, loop,
                                     points[hole->first + i * (hole->end - hole->first) / SAMPLES]);
    if (2 * votes > SAMPLES)
      best = loop;
  }
  return best;
}

/* Whether the way from @corner to @point starts inside the region. */
static gboolean opens_towards(const Corner *corner, LamVec2 point) {
  gboolean left_of_before = turn(corner->before->at, corner->at, point) >= 0,
           left_of_after = turn(corner->at, corner->after->at, point) >= 0;
  return turn(corner->before->at, corner->at, corner->after->at) > 0
             ? left_of_before && left_of_after
             : left_of_before || left_of_after;
}

/* A corner of @ring that can be seen from @from, looking right. */
static Corner *find_bridge_end(Corner *ring, LamVec2 from) {
  LamVec2 hit = {INFINITY, from.y};
  Corner *best = ring, *corner = ring;
  do {
    LamVec2 a = corner->at, b = corner->after->at;
    if (a.y <= from.y && from.y <= b.y && a.y < b.y) {
      double x = a.x + (b.x - a.x) * (from.y - a.y) / (b.y - a.y);
      if (x >= from.x && x < hit.x) {
        hit.x = x;
        best = a.y == from.y || (b.y != from.y && a.x > b.x) ? corner : corner->after;
      }
    }
  } while ((corner = corner->after) != ring);

  /* Of the corners that stand in the way, the one nearest to the line of sight. */
  LamVec2 end = best->at;
  double side = end.y < from.y ? -1 : 1, least = INFINITY;
  double slack = GRAZING * lam_vec2_dot(lam_vec2_sub(end, from), lam_vec2_sub(end, from));
  do {
    LamVec2 at = corner->at;
    if (at.x <= from.x || at.x > end.x || side * (at.y - from.y) < 0 ||
        (!same_place(at, end) &&
         (side * turn(hit, end, at) < -slack || side * turn(end, from, at) < -slack)) ||
        !opens_towards(corner, from))
      continue;
    double angle = atan2(fabs(at.y - from.y), at.x - from.x);
    if (angle < least - GRAZING || (angle < least + GRAZING && at.x < best->at.x)) {
      least = angle;
      best = corner;
    }
  } while ((corner = corner->after) != ring);
  return best;
}

/* Both ends of a bridge come twice in the ring, for which @spare has room. */
static void build_bridge(Corner *ring, Corner *hole, Corner spare[2]) {
  Corner *end = find_bridge_end(ring, hole->at);
  spare[0] = *hole;
  spare[1] = *end;
  link_corners(hole->before, &spare[0]);
  link_corners(&spare[0], &spare[1]);
  link_corners(&spare[1], end->after);
  link_corners(end, hole);
}

static int compare_places(gconstpointer first, gconstpointer second) {
  LamVec2 a = (*(Corner *const *)first)->at, b = (*(Corner *const *)second)->at;
  return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static int compare_right_ends(gconstpointer first, gconstpointer second) {
  const Loop *a = first, *b = second;
  return a->box.max.x != b->box.max.x
             ? (a->box.max.x < b->box.max.x) - (a->box.max.x > b->box.max.x)
             : (a->first > b->first) - (a->first < b->first);
}

static gboolean holds_a_corner(const Ring *ring, LamVec2 a, LamVec2 b, LamVec2 c) {
  Corner *const *corners = (Corner *const *)ring->by_x->pdata;
  double left = MIN(a.x, MIN(b.x, c.x)), right = MAX(a.x, MAX(b.x, c.x));
  double slack = -ring->tolerance * lam_vec2_distance(a, c);
  guint low = 0, high = ring->by_x->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (corners[middle]->at.x < left - ring->tolerance)
      low = middle + 1;
    else
      high = middle;
  }
  for (; low < ring->by_x->len && corners[low]->at.x <= right + ring->tolerance; low++) {
    LamVec2 p = corners[low]->at;
    if (corners[low]->after && turn(c, a, p) >= slack && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 &&
        !same_place(p, a) && !same_place(p, b) && !same_place(p, c))
      return TRUE;
  }
  return FALSE;
}

static gboolean is_ear(const Ring *ring, const Corner *tip, EarKind kind) {
  LamVec2 a = tip->before->at, b = tip->at, c = tip->after->at;
  double area = turn(a, b, c), flat = ring->tolerance * lam_vec2_distance(a, c);
  if (kind == EAR_ANY || (kind >= EAR_FLAT && fabs(area) <= flat))
    return TRUE;
  return area > flat && (kind == EAR_CONVEX || !holds_a_corner(ring, a, b, c));
}

/* Whether a ring that passes twice through one point goes round two lobes that only touch there. */
static gboolean is_waist(const Corner *a, const Corner *b) {
  return same_place(a->at, b->at) && a->after != b && b->after != a &&
         !same_place(a->before->at, b->after->at) && !same_place(a->after->at, b->before->at) &&
         opens_towards(a, b->before->at) && opens_towards(a, b->after->at) &&
         opens_towards(b, a->before->at) && opens_towards(b, a->after->at);
}

static void clip_ears(Corner *start, double tolerance, GArray *triangles) {
  /* After this many rounds without an ear the ring is past saving, and only time counts. */
  enum { MOST_STALLS = 200 };
  g_autoptr(GPtrArray) by_x = g_ptr_array_new();
  Corner *tip = start;
  do
    g_ptr_array_add(by_x, tip);
  while ((tip = tip->after) != start);
  g_ptr_array_sort(by_x, compare_places);
  for (guint i = 1; i < by_x->len; i++) {
    Corner *a = by_x->pdata[i - 1], *b = by_x->pdata[i], *next = a->after;
    if (!is_waist(a, b))
      continue;
    link_corners(a, b->after);
    link_corners(b, next);
    clip_ears(a, tolerance, triangles);
    clip_ears(b, tolerance, triangles);
    return;
  }
  Ring ring = {.by_x = by_x, .tolerance = tolerance};

  EarKind kind = EAR_PROPER;
  for (guint left = by_x->len, misses = 0, stalls = 0; left > 2;) {
    if (left > 3 && !is_ear(&ring, tip, kind)) {
      tip = tip->after;
      if (++misses == left) {
        misses = 0;
        stalls++;
        kind++;
      }
      continue;
    }
    g_array_append_vals(triangles, ((guint[]){tip->before->index, tip->index, tip->after->index}),
                        3);
    /* Skipping one keeps the triangles from fanning out of one corner. */
    Corner *next = tip->after->after;
    link_corners(tip->before, tip->after);
    tip->before = tip->after = NULL;
    tip = next;
    left--;
    misses = 0;
    kind = stalls < MOST_STALLS ? EAR_PROPER : kind;
  }
}

GArray *lam_triangulate_loops(const LamVec2 *points, const guint *ends, guint n_loops) {
  GArray *triangles = g_array_new(FALSE, FALSE, sizeof(guint));
  if (n_loops == 0)
    return triangles;
  guint n_points = ends[n_loops - 1];
  g_autofree Corner *corners = g_new0(Corner, n_points + 2 * n_loops);
  g_autofree Loop *loops = g_new(Loop, n_loops);
  g_autofree gboolean *is_bridged = g_new0(gboolean, n_loops);
  for (guint i = 0; i < n_loops; i++)
    loops[i] = make_loop(points, i ? ends[i - 1] : 0, ends[i], corners);
  /* From the right, so that no bridge crosses a hole that is still to be joined. */
  qsort(loops, n_loops, sizeof *loops, compare_right_ends);
  for (guint i = 0; i < n_loops; i++) {
    const Loop *outline =
        loops[i].area < 0 ? find_outline(points, loops, n_loops, &loops[i]) : NULL;
    is_bridged[i] = outline != NULL;
    if (outline)
      build_bridge(outline->rightmost, loops[i].rightmost, &corners[n_points + 2 * i]);
  }
  for (guint i = 0; i < n_loops; i++)
    if (!is_bridged[i])
      clip_ears(loops[i].rightmost, 1e-10 * lam_vec2_length(lam_box2_size(loops[i].box)),
                triangles);
  return triangles;
}
