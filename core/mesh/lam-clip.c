#include "mesh/lam-clip.h"

#include "geometry/lam-triangulation.h"
#include "mesh/lam-space.h"

typedef struct {
  guint32 from, to;
  gboolean used;
} Side;

typedef struct {
  const LamMesh *mesh;
  double *heights; /* of the mesh's vertices */
  GArray *vertices, *triangles;
  GHashTable *crossings; /* for an edge, its new vertex */
  GArray *rim;           /* of Side: those in the plane, running as the cut face needs them */
} Clipping;

static guint32 crossing_of(Clipping *clipping, guint32 a, guint32 b) {
  guint32 low = MIN(a, b), high = MAX(a, b);
  /* Spread over the lower half, which is all that some releases of GLib hash. */
  guint64 key = (guint64)low << 32 | (guint32)(high + low * 0x9E3779B9U);
  gpointer found = g_hash_table_lookup(clipping->crossings, &key);
  if (found)
    return GPOINTER_TO_UINT(found);
  const double *heights = clipping->heights;
  LamVec3 at = lam_between(clipping->mesh->vertices[low], clipping->mesh->vertices[high],
                           heights[low] / (heights[low] - heights[high]));
  g_hash_table_insert(clipping->crossings, g_memdup2(&key, sizeof key),
                      GUINT_TO_POINTER(clipping->vertices->len));
  g_array_append_val(clipping->vertices, at);
  return clipping->vertices->len - 1;
}

static gboolean is_in_plane(const Clipping *clipping, guint32 vertex) {
  return vertex >= clipping->mesh->n_vertices || clipping->heights[vertex] == 0;
}

static void clip_triangle(Clipping *clipping, LamTriangle triangle) {
  const double *heights = clipping->heights;
  const guint32 *v = triangle.v;
  if (heights[v[0]] <= 0 && heights[v[1]] <= 0 && heights[v[2]] <= 0)
    return;
  guint32 kept[4];
  guint count = 0;
  for (guint k = 0; k < 3; k++) {
    guint32 a = v[k], b = v[(k + 1) % 3];
    if (heights[a] >= 0)
      kept[count++] = a;
    if (heights[a] * heights[b] < 0)
      kept[count++] = crossing_of(clipping, a, b);
  }
  for (guint k = 0; k < count; k++) {
    if (k >= 2)
      g_array_append_vals(clipping->triangles, &(LamTriangle){{kept[0], kept[k - 1], kept[k]}}, 1);
    Side back = {.from = kept[(k + 1) % count], .to = kept[k]};
    if (is_in_plane(clipping, back.from) && is_in_plane(clipping, back.to))
      g_array_append_val(clipping->rim, back);
  }
}

static int compare_starts(gconstpointer first, gconstpointer second) {
  guint32 a = ((const Side *)first)->from, b = ((const Side *)second)->from;
  return (a > b) - (a < b);
}

/* Where the sides that leave @vertex begin in the sorted @rim. */
static Side *first_from(const GArray *rim, guint32 vertex) {
  guint low = 0, high = rim->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index(rim, Side, middle).from < vertex)
      low = middle + 1;
    else
      high = middle;
  }
  return &g_array_index(rim, Side, low);
}

/* An edge that only touches the plane has both its triangles still. */
static void drop_touching_edges(GArray *rim) {
  const Side *end = &g_array_index(rim, Side, rim->len);
  for (Side *side = &g_array_index(rim, Side, 0); side < end; side++)
    for (Side *back = first_from(rim, side->to);
         !side->used && back < end && back->from == side->to; back++)
      if (!back->used && back->to == side->from)
        side->used = back->used = TRUE;
}

static LamVec2 seen_along(const Clipping *clipping, const LamVec3 axes[2], guint32 vertex) {
  LamVec3 at = g_array_index(clipping->vertices, LamVec3, vertex);
  return (LamVec2){lam_vec3_dot(at, axes[0]), lam_vec3_dot(at, axes[1])};
}

/* Where loops meet in a point, the sharpest turn to the left keeps them from crossing. */
static Side *follow(const Clipping *clipping, const LamVec3 axes[2], const Side *side,
                    const Side *first) {
  const Side *end = &g_array_index(clipping->rim, Side, clipping->rim->len);
  LamVec2 at = seen_along(clipping, axes, side->to),
          in = lam_vec2_sub(at, seen_along(clipping, axes, side->from));
  Side *best = NULL;
  double most = -INFINITY;
  for (Side *next = first_from(clipping->rim, side->to); next < end && next->from == side->to;
       next++) {
    LamVec2 out = lam_vec2_sub(seen_along(clipping, axes, next->to), at);
    double angle = atan2(lam_vec2_cross(in, out), lam_vec2_dot(in, out));
    if ((!next->used || next == first) && angle > most) {
      most = angle;
      best = next;
    }
  }
  return best;
}

static void close_cut(Clipping *clipping, LamVec3 outward) {
  GArray *rim = clipping->rim;
  g_array_sort(rim, compare_starts);
  drop_touching_edges(rim);
  LamVec3 axes[2];
  lam_plane_axes(outward, axes);
  g_autofree LamVec2 *points = g_new(LamVec2, rim->len);
  g_autofree guint32 *vertices = g_new0(guint32, rim->len);
  g_autofree guint *ends = g_new(guint, rim->len);
  guint n_points = 0, n_loops = 0;
  for (guint i = 0; i < rim->len; i++) {
    Side *first = &g_array_index(rim, Side, i), *side = first;
    guint count = n_points;
    for (; side && !side->used; side = follow(clipping, axes, side, first)) {
      side->used = TRUE;
      vertices[count] = side->from;
      points[count++] = seen_along(clipping, axes, side->from);
    }
    if (side && count > n_points)
      ends[n_loops++] = n_points = count;
  }
  g_autoptr(GArray) indices = lam_triangulate_loops(points, ends, n_loops);
  for (guint i = 0; i < indices->len; i += 3) {
    const guint *at = &g_array_index(indices, guint, i);
    g_array_append_vals(clipping->triangles,
                        &(LamTriangle){{vertices[at[0]], vertices[at[1]], vertices[at[2]]}}, 1);
  }
}

static LamMesh *clip(const LamMesh *mesh, LamPlane plane, gboolean closes) {
  /* Files hold single precision, so a vertex that is meant to lie in the plane misses it. */
  double tolerance = 1e-6 * lam_vec3_length(lam_box3_size(mesh->bounds));
  g_autofree double *heights = g_new(double, mesh->n_vertices);
  gboolean is_whole = TRUE;
  for (guint i = 0; i < mesh->n_vertices; i++) {
    double height = lam_plane_height(plane, mesh->vertices[i]);
    heights[i] = fabs(height) > tolerance ? height : 0;
    is_whole &= heights[i] > 0;
  }
  if (is_whole)
    return lam_mesh_ref(mesh);

  g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(LamVec3));
  g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  g_autoptr(GArray) rim = g_array_new(FALSE, FALSE, sizeof(Side));
  g_autoptr(GHashTable) crossings =
      g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
  g_array_append_vals(vertices, mesh->vertices, mesh->n_vertices);
  Clipping clipping = {.mesh = mesh,
                       .heights = heights,
                       .vertices = vertices,
                       .triangles = triangles,
                       .crossings = crossings,
                       .rim = rim};
  for (guint i = 0; i < mesh->n_triangles; i++)
    clip_triangle(&clipping, mesh->triangles[i]);
  if (closes && rim->len > 0)
    close_cut(&clipping, lam_vec3_scale(plane.normal, -1));
  return triangles->len == 0
             ? NULL
             : lam_mesh_new_compact(&g_array_index(vertices, LamVec3, 0), vertices->len,
                                    &g_array_index(triangles, LamTriangle, 0), triangles->len);
}

LamMesh *lam_mesh_clip(const LamMesh *mesh, LamPlane plane) {
  return clip(mesh, plane, FALSE);
}

LamMesh *lam_mesh_clip_solid(const LamMesh *mesh, LamPlane plane) {
  return clip(mesh, plane, TRUE);
}
