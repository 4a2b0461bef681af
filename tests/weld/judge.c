#include "judge.h"

typedef struct {
  double x0, y0, x1, y1;
  guint next;
} Edge;

typedef struct {
  Edge *edges;
  guint count;
  double left, right, bottom, top;
} Edges;

/* In whole micrometres, so that the products below are exact. */
static Edges edges_of(const LamPaths *loops) {
  Edges all = {g_new0(Edge, loops->n_points + 1), loops->n_points, 1e18, -1e18, 1e18, -1e18};
  for (guint k = 0, first = 0; k < loops->count; first = loops->ends[k++]) {
    for (guint i = first; i < loops->ends[k]; i++) {
      guint next = i + 1 < loops->ends[k] ? i + 1 : first;
      LamPoint a = loops->points[i], b = loops->points[next];
      Edge edge = {round((double)a.x / 100), round((double)a.y / 100), round((double)b.x / 100),
                   round((double)b.y / 100), next};
      all.edges[i] = edge;
      all.left = MIN(all.left, edge.x0);
      all.right = MAX(all.right, edge.x0);
      all.bottom = MIN(all.bottom, edge.y0);
      all.top = MAX(all.top, edge.y0);
    }
  }
  return all;
}

static double side(const Edge *e, double x, double y) {
  return (e->x1 - e->x0) * (y - e->y0) - (e->y1 - e->y0) * (x - e->x0);
}

static gboolean meet(const Edge *a, const Edge *b) {
  return MAX(a->x0, a->x1) >= MIN(b->x0, b->x1) && MAX(b->x0, b->x1) >= MIN(a->x0, a->x1) &&
         MAX(a->y0, a->y1) >= MIN(b->y0, b->y1) && MAX(b->y0, b->y1) >= MIN(a->y0, a->y1) &&
         side(a, b->x0, b->y0) * side(a, b->x1, b->y1) <= 0 &&
         side(b, a->x0, a->y0) * side(b, a->x1, a->y1) <= 0;
}

gboolean judge_is_simple(const LamPaths *loops) {
  Edges all = edges_of(loops);
  g_autofree Edge *edges = all.edges;
  for (guint i = 0; i < all.count; i++) {
    const Edge *a = &edges[i], *after = &edges[a->next];
    double turn =
        atan2(side(a, after->x1, after->y1), (a->x1 - a->x0) * (after->x1 - after->x0) +
                                                 (a->y1 - a->y0) * (after->y1 - after->y0));
    if (fabs(turn) > G_PI * 175 / 180)
      return FALSE;
    for (guint k = i + 1; k < all.count; k++)
      if (a->next != k && edges[k].next != i && meet(a, &edges[k]))
        return FALSE;
  }
  return TRUE;
}

static gboolean inside(const Edge *edges, guint count, double x, double y) {
  gboolean odd = FALSE;
  for (const Edge *e = edges; e < edges + count; e++)
    if ((e->y0 > y) != (e->y1 > y) && (side(e, x, y) > 0) == (e->y1 > e->y0))
      odd = !odd;
  return odd;
}

static gboolean within(const Edge *edges, guint count, double x, double y, double reach) {
  for (const Edge *e = edges; e < edges + count; e++) {
    if (x + reach < MIN(e->x0, e->x1) || x - reach > MAX(e->x0, e->x1))
      continue;
    double dx = e->x1 - e->x0, dy = e->y1 - e->y0;
    double t = ((x - e->x0) * dx + (y - e->y0) * dy) / MAX(dx * dx + dy * dy, 1);
    t = CLAMP(t, 0, 1);
    double ex = e->x0 + t * dx - x, ey = e->y0 + t * dy - y;
    if (ex * ex + ey * ey <= reach * reach)
      return TRUE;
  }
  return FALSE;
}

/* Copies the edges that reach between two heights to @band. */
static guint select_band(Edges all, double low, double high, Edge *band) {
  guint count = 0;
  for (const Edge *e = all.edges; e < all.edges + all.count; e++)
    if (MAX(e->y0, e->y1) >= low && MIN(e->y0, e->y1) <= high)
      band[count++] = *e;
  return count;
}

double judge_coverage(const LamPaths *section, const LamPaths *loops, double width) {
  Edges outline = edges_of(section), path = edges_of(loops);
  g_autofree Edge *near_outline = g_new(Edge, outline.count + 1);
  g_autofree Edge *near_path = g_new(Edge, path.count + 1);
  g_autoptr(GRand) dice = g_rand_new_with_seed(1);
  double cell = MAX(1000 * sqrt(judge_area(section) / 20000), 10), reach = 500 * width;
  guint wanted = 0, covered = 0;
  for (int row = 0; outline.bottom + row * cell < outline.top; row++) {
    double low = outline.bottom + row * cell;
    guint n_outline = select_band(outline, low, low + cell, near_outline);
    guint n_path = select_band(path, low - reach, low + cell + reach, near_path);
    for (int column = 0; outline.left + column * cell < outline.right; column++) {
      guint32 jitter = g_rand_int(dice);
      double x = outline.left + (column + (jitter >> 16) / 65536.0) * cell;
      double y = low + (jitter & 0xffff) / 65536.0 * cell;
      if (inside(near_outline, n_outline, x, y)) {
        wanted++;
        covered += within(near_path, n_path, x, y, reach);
      }
    }
  }
  g_free(outline.edges);
  g_free(path.edges);
  return wanted ? (double)covered / wanted : 1;
}

double judge_length(const LamPaths *loops) {
  Edges all = edges_of(loops);
  double length = 0;
  for (const Edge *e = all.edges; e < all.edges + all.count; e++)
    length += hypot(e->x1 - e->x0, e->y1 - e->y0);
  g_free(all.edges);
  return length / 1000;
}

double judge_area(const LamPaths *section) {
  Edges all = edges_of(section);
  double twice = 0;
  for (const Edge *e = all.edges; e < all.edges + all.count; e++)
    twice += e->x0 * e->y1 - e->x1 * e->y0;
  g_free(all.edges);
  return twice / 2e6;
}

gboolean judge_holds_circle(const LamPaths *section, double diameter) {
  enum { STEPS = 40 };
  Edges all = edges_of(section);
  g_autofree Edge *edges = all.edges;
  for (int row = 0; row < STEPS; row++) {
    for (int column = 0; column < STEPS; column++) {
      double x = all.left + (all.right - all.left) * column / STEPS;
      double y = all.bottom + (all.top - all.bottom) * row / STEPS;
      if (!within(edges, all.count, x, y, 500 * diameter) && inside(edges, all.count, x, y))
        return TRUE;
    }
  }
  return FALSE;
}
