#include "mesh/lam-junctions.h"

/* About a second of work, counted in vertices tried against a side. */
#define MOST_TRIALS 60000000

/* A vertex and its place along some line. */
typedef struct {
  double along;
  guint32 vertex;
} Mark;

typedef struct {
  const LamMesh *mesh;
  double tolerance;
  GArray *rim; /* the vertices of open sides, sorted along sweep() */
  guint64 trials;
} Search;

/* Askew, so that the edges and faces of a regular part spread out along it. */
static double sweep(LamVec3 point) {
  return lam_vec3_dot(point, (LamVec3){0.48, 0.6, 0.64});
}

static int compare_marks(gconstpointer first, gconstpointer second) {
  const Mark *a = first, *b = second;
  return (a->along > b->along) - (a->along < b->along);
}

static guint first_from(const GArray *rim, double along) {
  guint low = 0;
  for (guint high = rim->len; low < high;) {
    guint middle = (low + high) / 2;
    if (g_array_index(rim, Mark, middle).along < along)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Appends the vertices on @side to @outline, where they sort by the side's place plus 0 to 1. */
static void find_on_side(Search *search, guint32 side, GArray *outline) {
  const LamMesh *mesh = search->mesh;
  LamVec3 from = mesh->vertices[lam_side_from(mesh, side)];
  LamVec3 to = mesh->vertices[lam_side_to(mesh, side)], edge = lam_vec3_sub(to, from);
  guint end = first_from(search->rim, MAX(sweep(from), sweep(to)) + search->tolerance);
  guint i = first_from(search->rim, MIN(sweep(from), sweep(to)) - search->tolerance);
  for (; i < end && search->trials++ < MOST_TRIALS; i++) {
    guint32 vertex = g_array_index(search->rim, Mark, i).vertex;
    LamVec3 offset = lam_vec3_sub(mesh->vertices[vertex], from);
    double t = lam_vec3_dot(offset, edge) / lam_vec3_dot(edge, edge);
    LamVec3 away = lam_vec3_sub(offset, lam_vec3_scale(edge, t));
    if (t > 0 && t < 1 && lam_vec3_dot(away, away) <= search->tolerance * search->tolerance &&
        vertex != mesh->triangles[side / 3].v[(side + 2) % 3])
      g_array_append_vals(outline, &(Mark){side % 3 + t, vertex}, 1);
  }
}

/* A fan around a new vertex in the middle has no triangle of zero area. */
static void divide(guint32 triangle, GArray *outline, GArray *vertices, GArray *triangles) {
  LamTriangle whole = g_array_index(triangles, LamTriangle, triangle);
  LamVec3 centre = {0};
  for (int k = 0; k < 3; k++) {
    g_array_append_vals(outline, &(Mark){k, whole.v[k]}, 1);
    centre =
        lam_vec3_add(centre, lam_vec3_scale(g_array_index(vertices, LamVec3, whole.v[k]), 1.0 / 3));
  }
  g_array_sort(outline, compare_marks);
  g_array_index(triangles, LamTriangle, triangle) = (LamTriangle){{0}};
  for (guint i = 0; i < outline->len; i++) {
    LamTriangle piece = {{vertices->len, g_array_index(outline, Mark, i).vertex,
                          g_array_index(outline, Mark, (i + 1) % outline->len).vertex}};
    g_array_append_val(triangles, piece);
  }
  g_array_append_val(vertices, centre);
}

LamMesh *lam_mesh_join_junctions(const LamMesh *mesh, const LamTopology *topology, double tolerance,
                                 guint *joined, const LamJob *job) {
  g_autoptr(GArray) open = lam_topology_open_sides(topology, mesh);
  g_autofree guint8 *on_rim = lam_sides_mark_vertices(open, mesh);
  g_autoptr(GArray) rim = g_array_new(FALSE, FALSE, sizeof(Mark));
  for (guint32 i = 0; i < mesh->n_vertices; i++)
    if (on_rim[i])
      g_array_append_vals(rim, &(Mark){sweep(mesh->vertices[i]), i}, 1);
  g_array_sort(rim, compare_marks);
  g_autofree guint8 *is_open = g_new0(guint8, 3 * mesh->n_triangles);
  for (guint i = 0; i < open->len; i++)
    is_open[g_array_index(open, guint32, i)] = TRUE;

  g_autoptr(GArray) outline = g_array_new(FALSE, FALSE, sizeof(Mark));
  g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(LamVec3));
  g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  g_array_append_vals(vertices, mesh->vertices, mesh->n_vertices);
  g_array_append_vals(triangles, mesh->triangles, mesh->n_triangles);
  Search search = {mesh, tolerance, rim};
  *joined = 0;
  for (guint32 i = 0; i < mesh->n_triangles && *joined < 4 * open->len; i++) {
    for (guint32 side = 3 * i; side < 3 * i + 3; side++)
      if (is_open[side] && !lam_job_is_cancelled(job))
        find_on_side(&search, side, outline);
    *joined += outline->len;
    if (outline->len > 0) {
      divide(i, outline, vertices, triangles);
      g_array_set_size(outline, 0);
    }
  }
  return *joined == 0
             ? lam_mesh_ref(mesh)
             : lam_mesh_new_compact((const LamVec3 *)(gpointer)vertices->data, vertices->len,
                                    (const LamTriangle *)(gpointer)triangles->data, triangles->len);
}
