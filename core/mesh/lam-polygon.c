#include "mesh/lam-polygon.h"

/* Clipping ears takes quadratic time. */
enum { MOST_CLIPPED = 2000 };

typedef struct {
  LamVec2 at;
  guint next;
} Corner;

/* Onto the plane in which the polygon has most area, where it runs anticlockwise. */
static void project(const LamVec3 *vertices, const guint32 *corners, guint count, Corner *ring) {
  LamVec3 origin = vertices[corners[0]], normal = {0};
  for (guint i = 1; i + 1 < count; i++)
    normal = lam_vec3_add(normal, lam_vec3_cross(lam_vec3_sub(vertices[corners[i]], origin),
                                                 lam_vec3_sub(vertices[corners[i + 1]], origin)));
  normal = lam_vec3_unit(normal);
  LamVec3 u =
      lam_vec3_cross(normal, fabs(normal.x) < 0.7 ? (LamVec3){1, 0, 0} : (LamVec3){0, 1, 0});
  LamVec3 v = lam_vec3_cross(normal, u);
  for (guint i = 0; i < count; i++) {
    LamVec3 point = lam_vec3_sub(vertices[corners[i]], origin);
    ring[i] = (Corner){{lam_vec3_dot(point, u), lam_vec3_dot(point, v)}, (i + 1) % count};
  }
}

static double turn(LamVec2 a, LamVec2 b, LamVec2 c) {
  return lam_vec2_cross(lam_vec2_sub(b, a), lam_vec2_sub(c, a));
}

static gboolean same_place(LamVec2 a, LamVec2 b) {
  return a.x == b.x && a.y == b.y;
}

/* Of the corner after @before. Each corner looked at costs one of @budget. */
static gboolean is_ear(const Corner *ring, guint before, gint64 *budget) {
  const Corner *tip = &ring[ring[before].next], *after = &ring[tip->next];
  LamVec2 a = ring[before].at, b = tip->at, c = after->at;
  if (turn(a, b, c) <= 0)
    return FALSE;
  for (guint i = after->next; i != before; i = ring[i].next, --*budget) {
    LamVec2 p = ring[i].at;
    if (turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && !same_place(p, a) &&
        !same_place(p, b) && !same_place(p, c))
      return FALSE;
  }
  return TRUE;
}

/* Programs agree on a bent quad's diagonal, so only one that folds back on itself gets the other.
 */
static gboolean is_plain_quad(const LamVec3 *vertices, const guint32 *corners) {
  LamVec3 arms[3];
  for (int i = 0; i < 3; i++)
    arms[i] = lam_vec3_sub(vertices[corners[i + 1]], vertices[corners[0]]);
  return lam_vec3_dot(lam_vec3_unit(lam_vec3_cross(arms[0], arms[1])),
                      lam_vec3_unit(lam_vec3_cross(arms[1], arms[2]))) > -0.9;
}

void lam_polygon_triangulate(const LamVec3 *vertices, const guint32 *corners, guint count,
                             GArray *triangles) {
  if (count <= 3 || (count == 4 && is_plain_quad(vertices, corners))) {
    for (guint i = 1; i + 1 < count; i++)
      g_array_append_vals(triangles, &(LamTriangle){{corners[0], corners[i], corners[i + 1]}}, 1);
    return;
  }
  g_autofree Corner *ring = g_new0(Corner, count);
  project(vertices, corners, count, ring);

  gint64 budget = count <= MOST_CLIPPED ? 8 * (gint64)count * count : 0;
  for (guint left = count, at = 0, misses = 0; left > 2; at = ring[at].next) {
    if (left > 3 && budget > 0 && misses++ < left && !is_ear(ring, at, &budget))
      continue;
    guint tip = ring[at].next;
    LamTriangle ear = {{corners[at], corners[tip], corners[ring[tip].next]}};
    g_array_append_val(triangles, ear);
    ring[at].next = ring[tip].next;
    left--;
    misses = 0;
  }
}
