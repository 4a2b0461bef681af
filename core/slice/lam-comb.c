#include "slice/lam-comb.h"

#include "geometry/lam-edge-grid.h"

/* A way may be this many mm longer than the straight one, which takes about as long as the
 * retraction that it saves. It turns at no more than the MOST_CORNERS that lie best. */
#define LONGEST_DETOUR 10.0
enum { MOST_CORNERS = 24 };

struct LamComb {
  const LamPaths *area;
  LamEdgeGrid *boundary, *exposed;
  double width;
  /* Of LamVec2 from left to right, just inside each bend that a way may turn round. Made on demand.
   */
  GArray *corners;
};

typedef struct {
  LamVec2 at;
  double detour, reached, remaining;
  int previous;
  gboolean settled;
} Node;

LamComb *lam_comb_new(const LamPaths *area, const LamPaths *exposed, double width) {
  LamComb *comb = g_new(LamComb, 1);
  *comb = (LamComb){.area = area,
                    .boundary = lam_edge_grid_new(area),
                    .exposed = lam_edge_grid_new(exposed),
                    .width = width};
  return comb;
}

void lam_comb_free(LamComb *comb) {
  lam_edge_grid_free(comb->boundary);
  lam_edge_grid_free(comb->exposed);
  g_clear_pointer(&comb->corners, g_array_unref);
  g_free(comb);
}

static int compare_x(gconstpointer first, gconstpointer second) {
  const LamVec2 *a = first, *b = second;
  return (a->x > b->x) - (a->x < b->x);
}

static guint count_left_of(const GArray *corners, double x) {
  guint low = 0, high = corners->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index(corners, LamVec2, middle).x < x)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static GArray *find_corners(const LamComb *comb) {
  GArray *corners = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  g_autoptr(LamPaths) coarse = lam_paths_simplify(comb->area, TRUE, comb->width / 2);
  for (guint k = 0; k < coarse->count; k++) {
    LamPath loop = lam_paths_get(coarse, k);
    for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++) {
      LamVec2 at = lam_point_to_mm(loop.points[i]);
      LamVec2 in = lam_vec2_towards(lam_point_to_mm(loop.points[before]), at);
      LamVec2 out = lam_vec2_towards(at, lam_point_to_mm(loop.points[(i + 1) % loop.count]));
      LamVec2 corner = lam_vec2_step(at, lam_vec2_towards(out, in), 1.5 * comb->width);
      if (lam_vec2_cross(in, out) < 0)
        g_array_append_val(corners, corner);
    }
  }
  g_array_sort(corners, compare_x);
  return corners;
}

/* A long move also keeps a little way from the outline, so as not to graze the outer wall. */
static gboolean is_clear(const LamComb *comb, LamVec2 from, LamVec2 to) {
  LamVec2 aside = lam_vec2_left(lam_vec2_towards(from, to));
  int sides = lam_vec2_distance(from, to) > 4 * comb->width ? 3 : 1;
  for (int side = 0; side < sides; side++) {
    double shift = (side == 2 ? -1 : side) * 0.3 * comb->width;
    if (lam_edge_grid_crosses(comb->boundary, lam_vec2_step(from, aside, shift),
                              lam_vec2_step(to, aside, shift)))
      return FALSE;
  }
  return TRUE;
}

/* Fills @nodes with @from, @to and the corners that lie most nearly between them. */
static guint gather_nodes(const LamComb *comb, LamVec2 from, LamVec2 to, Node *nodes) {
  double straight = lam_vec2_distance(from, to);
  guint count = 2;
  nodes[0] = (Node){.at = from, .detour = 0, .reached = 0, .remaining = straight, .previous = -1};
  nodes[1] = (Node){.at = to, .detour = 0, .reached = INFINITY, .remaining = 0, .previous = -1};
  LamVec2 middle = lam_vec2_lerp(from, to, 0.5);
  double reach = (straight + LONGEST_DETOUR) / 2;
  guint end = count_left_of(comb->corners, middle.x + reach);
  for (guint i = count_left_of(comb->corners, middle.x - reach); i < end; i++) {
    LamVec2 at = g_array_index(comb->corners, LamVec2, i);
    if (fabs(at.y - middle.y) > reach)
      continue;
    double remaining = lam_vec2_distance(at, to);
    Node node = {.at = at,
                 .detour = lam_vec2_distance(from, at) + remaining - straight,
                 .reached = INFINITY,
                 .remaining = remaining,
                 .previous = -1};
    if (node.detour > LONGEST_DETOUR)
      continue;
    guint slot = count;
    for (; slot > 2 && nodes[slot - 1].detour > node.detour; slot--)
      nodes[slot] = nodes[slot - 1];
    nodes[slot] = node;
    count = MIN(count + 1, MOST_CORNERS + 2);
  }
  return count;
}

/* A*, from the first node to the second. */
static gboolean search(const LamComb *comb, Node *nodes, guint count) {
  double longest = nodes[0].remaining + LONGEST_DETOUR;
  for (int current = 0; current != 1;) {
    Node *from = &nodes[current];
    from->settled = TRUE;
    int next = -1;
    double least = INFINITY;
    for (guint i = 1; i < count; i++) {
      Node *to = &nodes[i];
      if (to->settled)
        continue;
      double reached = from->reached + lam_vec2_distance(from->at, to->at);
      if (reached < to->reached && reached + to->remaining < longest &&
          is_clear(comb, from->at, to->at)) {
        to->reached = reached;
        to->previous = current;
      }
      if (to->reached + to->remaining < least) {
        least = to->reached + to->remaining;
        next = (int)i;
      }
    }
    if (next < 0)
      return FALSE;
    current = next;
  }
  return TRUE;
}

gboolean lam_comb_find(LamComb *comb, LamVec2 from, LamVec2 to, GArray *way) {
  g_array_set_size(way, 0);
  g_array_append_val(way, to);
  if (!lam_edge_grid_contains(comb->boundary, from))
    return FALSE;
  if (is_clear(comb, from, to))
    return TRUE;

  if (!comb->corners)
    comb->corners = find_corners(comb);
  Node nodes[MOST_CORNERS + 3];
  if (!search(comb, nodes, gather_nodes(comb, from, to, nodes)))
    return FALSE;
  for (int i = nodes[1].previous; i > 0; i = nodes[i].previous)
    g_array_prepend_val(way, nodes[i].at);
  return TRUE;
}

gboolean lam_comb_marks(const LamComb *comb, LamVec2 from, LamVec2 to) {
  return lam_edge_grid_crosses(comb->exposed, from, to) ||
         lam_edge_grid_contains(comb->exposed, from);
}
