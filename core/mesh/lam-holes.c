#include "mesh/lam-holes.h"

#include "base/lam-sets.h"
#include "mesh/lam-polygon.h"

/* Of a shell's own area. A box without its lid needs 0.2, and a dome 0.5. */
#define MOST_FILLED 0.4

/* Beside a solid, an open shell is meant as one too, unless it is nearly flat. */
#define MOST_FILLED_BESIDE_SOLID 0.9

typedef struct {
  guint first, count; /* among the patches' triangles */
  guint32 shell;
} Hole;

typedef struct {
  const LamMesh *mesh;
  const guint32 *sides, *shells;
  guint32 *arriving; /* for each vertex, an unused open side that ends there, plus one */
  guint32 *others;   /* for each open side, another that ends at the same vertex, plus one */
  guint32 *places;   /* for each vertex, its place in @path plus one */
  GArray *path, *holes, *patches;
} Filler;

static void close_loop(Filler *filler, guint start, guint32 side) {
  const guint32 *corners = &g_array_index(filler->path, guint32, start);
  guint count = filler->path->len - start;
  Hole hole = {.first = filler->patches->len, .count = 0, .shell = filler->shells[side / 3]};
  lam_polygon_triangulate(filler->mesh->vertices, corners, count, filler->patches);
  hole.count = filler->patches->len - hole.first;
  g_array_append_val(filler->holes, hole);
  for (guint i = 0; i < count; i++)
    filler->places[corners[i]] = 0;
  g_array_set_size(filler->path, start);
}

/* Walks against the open sides, as a patch's own sides run. Holes that meet at a vertex are filled
 * one by one. */
static void walk(Filler *filler, guint32 vertex) {
  while (filler->arriving[vertex]) {
    g_array_append_val(filler->path, vertex);
    filler->places[vertex] = filler->path->len;
    guint index = filler->arriving[vertex] - 1;
    filler->arriving[vertex] = filler->others[index];
    vertex = lam_side_from(filler->mesh, filler->sides[index]);
    if (filler->places[vertex])
      close_loop(filler, filler->places[vertex] - 1, filler->sides[index]);
  }
  for (guint i = 0; i < filler->path->len; i++)
    filler->places[g_array_index(filler->path, guint32, i)] = 0;
  g_array_set_size(filler->path, 0);
}

/* Shells that meet at a rim can share a hole, so they get one label. */
static guint32 *label_joined_shells(const LamMesh *mesh, const LamTopology *topology,
                                    const GArray *open, guint *count) {
  guint32 *labels = lam_topology_label_shells(topology, mesh, count, NULL);
  g_autofree guint32 *sets = lam_sets_new(*count);
  g_autofree guint32 *owners = g_new0(guint32, mesh->n_vertices); /* a label plus one */
  for (guint i = 0; i < open->len; i++) {
    guint32 side = g_array_index(open, guint32, i), *owner = &owners[lam_side_from(mesh, side)];
    if (*owner)
      lam_sets_join(sets, *owner - 1, labels[side / 3]);
    *owner = labels[side / 3] + 1;
  }
  for (guint i = 0; i < mesh->n_triangles; i++)
    labels[i] = lam_sets_root(sets, labels[i]);
  return labels;
}

/* For each shell, the area of its holes as a share of its own; infinite for an unused label. */
static double *open_shares(const Filler *filler, guint n_shells) {
  g_autofree double *areas = g_new0(double, n_shells);
  for (guint i = 0; i < filler->mesh->n_triangles; i++)
    areas[filler->shells[i]] += lam_vec3_length(lam_mesh_area_vector(filler->mesh, i));

  double *shares = g_new0(double, n_shells);
  LamMesh patches = {.vertices = filler->mesh->vertices,
                     .triangles = (LamTriangle *)(gpointer)filler->patches->data};
  for (guint i = 0; i < filler->holes->len; i++) {
    Hole hole = g_array_index(filler->holes, Hole, i);
    for (guint k = 0; k < hole.count; k++)
      shares[hole.shell] += lam_vec3_length(lam_mesh_area_vector(&patches, hole.first + k));
  }
  for (guint i = 0; i < n_shells; i++)
    shares[i] = areas[i] > 0 ? shares[i] / areas[i] : INFINITY;
  return shares;
}

LamMesh *lam_mesh_fill_holes(const LamMesh *mesh, const LamTopology *topology, guint *filled,
                             const LamJob *job) {
  guint n_shells = 0;
  g_autoptr(GArray) open = lam_topology_open_sides(topology, mesh);
  g_autofree guint32 *shells = label_joined_shells(mesh, topology, open, &n_shells);
  g_autofree guint32 *arriving = g_new0(guint32, mesh->n_vertices);
  g_autofree guint32 *others = g_new0(guint32, open->len);
  g_autofree guint32 *places = g_new0(guint32, mesh->n_vertices);
  g_autoptr(GArray) path = g_array_new(FALSE, FALSE, sizeof(guint32));
  g_autoptr(GArray) holes = g_array_new(FALSE, FALSE, sizeof(Hole));
  g_autoptr(GArray) patches = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  const guint32 *sides = (const guint32 *)(gpointer)open->data;
  Filler filler = {.mesh = mesh,
                   .sides = sides,
                   .shells = shells,
                   .arriving = arriving,
                   .others = others,
                   .places = places,
                   .path = path,
                   .holes = holes,
                   .patches = patches};

  for (guint i = 0; i < open->len; i++) {
    others[i] = arriving[lam_side_to(mesh, sides[i])];
    arriving[lam_side_to(mesh, sides[i])] = i + 1;
  }
  for (guint i = 0; i < open->len && !lam_job_is_cancelled(job); i++)
    walk(&filler, lam_side_to(mesh, sides[i]));

  g_autofree double *shares = open_shares(&filler, n_shells);
  double most = MOST_FILLED;
  for (guint i = 0; i < n_shells; i++)
    most = shares[i] <= MOST_FILLED ? MOST_FILLED_BESIDE_SOLID : most;
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  g_array_append_vals(all, mesh->triangles, mesh->n_triangles);
  *filled = 0;
  for (guint i = 0; i < holes->len; i++) {
    Hole hole = g_array_index(holes, Hole, i);
    if (hole.count > 0 && shares[hole.shell] <= most) {
      g_array_append_vals(all, &g_array_index(patches, LamTriangle, hole.first), hole.count);
      ++*filled;
    }
  }
  if (*filled == 0)
    return lam_mesh_ref(mesh);
  return lam_mesh_new_compact(mesh->vertices, mesh->n_vertices,
                              (const LamTriangle *)(gpointer)all->data, all->len);
}
