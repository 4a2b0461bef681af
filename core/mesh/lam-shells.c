#include "mesh/lam-shells.h"

#include "base/lam-blocks.h"
#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-sets.h"
#include "mesh/lam-triangle-grid.h"

#include <glib/gi18n-lib.h>

/* Each shell is probed at up to SAMPLES points, and at fewer where thousands of shells would take
 * more than about TRIALS tests of a triangle together. */
enum { SAMPLES = 48, FEWEST_SAMPLES = 2, TRIALS = 50000000 };

#define NO_SHELL G_MAXUINT32

/* Shells are placed from the largest down, so that whatever encloses one is settled before it. */
typedef struct {
  const LamMesh *mesh;
  LamMeshShell *shells;
  const guint32 *triangles, *labels;
  LamTriangleGrid *grid;
  GArray *crossings;
  int *windings; /* by shell; zero between probes */
  guint32 *bodies;
  guint trials_each;
} Nesting;

typedef struct {
  int winding;    /* of the larger shells, once they are mended */
  guint32 around; /* the smallest of them that holds the point */
  gboolean in_smaller_solid;
} Probe;

static int compare_sizes(gconstpointer first, gconstpointer second, gpointer data) {
  guint32 a = *(const guint32 *)first, b = *(const guint32 *)second;
  const LamMeshShell *shells = data;
  double excess = fabs(shells[b].volume) - fabs(shells[a].volume);
  return excess != 0 ? (excess > 0) - (excess < 0) : (a > b) - (a < b);
}

/* A point just inside the space that the shell encloses, so that touching is not overlapping. */
static LamVec3 sample_point(const Nesting *nesting, const LamMeshShell *shell, guint sample,
                            guint count) {
  const LamMesh *mesh = nesting->mesh;
  guint32 triangle = nesting->triangles[shell->first + (guint64)sample * shell->count / count];
  const guint32 *v = mesh->triangles[triangle].v;
  LamVec3 point = {0};
  /* Uneven weights keep samples off the diagonals and middles that regular shapes share. */
  static const double weights[][3] = {
      {0.31, 0.37, 0.32}, {0.09, 0.47, 0.44}, {0.46, 0.11, 0.43}, {0.48, 0.45, 0.07}};
  for (int k = 0; k < 3; k++)
    point = lam_vec3_add(point, lam_vec3_scale(mesh->vertices[v[k]], weights[sample % 4][k]));
  double depth = 1e-4 * cbrt(shell->volume);
  return lam_vec3_sub(point,
                      lam_vec3_scale(lam_vec3_unit(lam_mesh_area_vector(mesh, triangle)), depth));
}

static Probe probe(Nesting *nesting, guint32 own, LamVec3 point) {
  lam_triangle_grid_cross(nesting->grid, point, nesting->crossings);
  const LamTriangleCrossing *crossings =
      (const LamTriangleCrossing *)(gpointer)nesting->crossings->data;
  for (guint i = 0; i < nesting->crossings->len; i++)
    nesting->windings[nesting->labels[crossings[i].triangle]] += crossings[i].sign;

  Probe found = {.around = NO_SHELL};
  for (guint i = 0; i < nesting->crossings->len; i++) {
    guint32 other = nesting->labels[crossings[i].triangle];
    int winding = nesting->windings[other];
    nesting->windings[other] = 0;
    if (winding == 0 || other == own || nesting->shells[other].open)
      continue;
    if (compare_sizes(&other, &own, nesting->shells) > 0) {
      found.in_smaller_solid |= winding > 0 && nesting->shells[own].volume > 0;
      continue;
    }
    found.winding += nesting->shells[other].inside_out ? -winding : winding;
    if (found.around == NO_SHELL || compare_sizes(&other, &found.around, nesting->shells) > 0)
      found.around = other;
  }
  return found;
}

static void place(Nesting *nesting, guint32 own) {
  LamMeshShell *shell = &nesting->shells[own];
  guint32 around[SAMPLES] = {0};
  guint cost = lam_triangle_grid_cost(nesting->grid, sample_point(nesting, shell, 0, 1));
  guint count = CLAMP(nesting->trials_each / (cost + 1), FEWEST_SAMPLES, SAMPLES);
  guint buried = 0, held = 0;
  gboolean in_smaller_solid = FALSE;
  for (guint i = 0; i < count; i++) {
    Probe found = probe(nesting, own, sample_point(nesting, shell, i, count));
    around[i] = found.around;
    buried += found.winding > 0;
    held += found.around != NO_SHELL;
    in_smaller_solid |= found.in_smaller_solid;
  }

  /* A hollow body that is inside out has its cavities inside out too. */
  gboolean enclosed = buried == count && held == count;
  shell->inside_out = enclosed ? nesting->shells[around[0]].inside_out : shell->volume < 0;
  gboolean solid = (shell->volume > 0) != shell->inside_out;
  shell->overlaps = solid && (buried > 0 || in_smaller_solid);
  for (guint i = 0; enclosed && i < count; i++)
    lam_sets_join(nesting->bodies, own, around[i]);
}

static void nest(LamShells *all, const LamMesh *mesh, const guint32 *labels, const LamJob *job) {
  g_autoptr(LamTriangleGrid) grid = lam_triangle_grid_new(mesh, job);
  if (!grid)
    return;
  g_autoptr(GArray) crossings = g_array_new(FALSE, FALSE, sizeof(LamTriangleCrossing));
  g_autofree int *windings = g_new0(int, all->count);
  g_autofree guint32 *bodies = lam_sets_new(all->count);
  g_autofree guint32 *order = lam_sets_new(all->count);
  Nesting nesting = {.mesh = mesh,
                     .shells = all->shells,
                     .triangles = all->triangles,
                     .labels = labels,
                     .grid = grid,
                     .crossings = crossings,
                     .windings = windings,
                     .bodies = bodies,
                     .trials_each = TRIALS / all->count};

  g_qsort_with_data(order, (int)all->count, sizeof *order, compare_sizes, all->shells);
  for (guint i = 0; i < all->count && !lam_job_is_cancelled(job); i++)
    if (!all->shells[order[i]].open && all->shells[order[i]].volume != 0)
      place(&nesting, order[i]);
  for (guint i = 0; i < all->count; i++)
    all->shells[i].body = lam_sets_root(bodies, i);
}

static void measure(LamMeshShell *shell, const LamMesh *mesh, const guint32 *triangles,
                    const LamJob *job) {
  LamVec3 apex = mesh->vertices[mesh->triangles[triangles[0]].v[0]];
  double volume = 0, reach = 0;
  for (guint i = 0; i < shell->count && lam_job_goes_on(job, shell->first + i); i++) {
    LamVec3 arm = lam_vec3_sub(mesh->vertices[mesh->triangles[triangles[i]].v[0]], apex);
    volume += lam_vec3_dot(arm, lam_mesh_area_vector(mesh, triangles[i]));
    reach = MAX(reach, lam_vec3_dot(arm, arm));
  }
  /* A sheet with two faces encloses only rounding errors. */
  shell->volume = shell->count > 3 && fabs(volume) > 1e-9 * reach * sqrt(reach) ? volume / 3 : 0;
}

/* An open surface has an inside only if it is deeply curved, like a dome or a trough. */
static gboolean faces_inward(const LamMesh *mesh) {
  double area = 0;
  for (guint i = 0; i < mesh->n_triangles; i++)
    area += lam_vec3_length(lam_mesh_area_vector(mesh, i));
  return lam_mesh_volume(mesh) < -0.03 * area * sqrt(area);
}

LamShells *lam_shells_new(const LamMesh *mesh, const LamTopology *topology, const LamJob *job,
                          GError **error) {
  g_autoptr(LamShells) all = g_new0(LamShells, 1);
  g_autofree guint32 *labels = lam_topology_label_shells(topology, mesh, &all->count, job);
  if (!lam_job_check(job, error))
    return NULL;
  LamMeshShell *shells = all->shells = g_new0(LamMeshShell, all->count);
  all->triangles = g_new0(guint32, mesh->n_triangles);
  for (guint i = 0; i < mesh->n_triangles; i++)
    shells[labels[i]].count++;
  for (guint i = 0, end = 0; i < all->count; i++)
    shells[i].first = end += shells[i].count;
  for (guint i = mesh->n_triangles; i-- > 0;)
    all->triangles[--shells[labels[i]].first] = i;

  g_autoptr(GArray) open = lam_topology_open_sides(topology, mesh);
  for (guint i = 0; i < open->len; i++)
    shells[labels[g_array_index(open, guint32, i) / 3]].open = TRUE;
  for (guint i = 0; i < all->count; i++)
    measure(&shells[i], mesh, all->triangles + shells[i].first, job);

  if (all->count > 1)
    nest(all, mesh, labels, job);
  else if (all->count == 1)
    shells->inside_out = shells->open ? faces_inward(mesh) : shells->volume < 0;
  return lam_job_check(job, error) ? g_steal_pointer(&all) : NULL;
}

void lam_shells_free(LamShells *shells) {
  g_free(shells->shells);
  g_free(shells->triangles);
  g_free(shells);
}

LamShells *lam_mesh_shells(const LamMesh *mesh, const LamJob *job, GError **error) {
  g_autoptr(LamTopology) topology = lam_topology_build(mesh, job);
  return lam_job_check(job, error) ? lam_shells_new(mesh, topology, job, error) : NULL;
}

GPtrArray *lam_mesh_split(const LamMesh *mesh, const LamJob *job, GError **error) {
  g_autoptr(LamShells) all = lam_mesh_shells(mesh, job, error);
  if (!all)
    return NULL;

  g_autoptr(GPtrArray) bodies = g_ptr_array_new_with_free_func((GDestroyNotify)lam_mesh_unref);
  g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  for (guint body = 0; body < all->count; body++) {
    if (all->shells[body].body != body || all->shells[body].volume == 0)
      continue;
    if (bodies->len == LAM_MAX_PARTS) {
      lam_fail(error, LAM_ERROR_LIMIT, _("the mesh has more shells than the limit of %u parts"),
               LAM_MAX_PARTS);
      return NULL;
    }
    g_array_set_size(triangles, 0);
    for (const LamMeshShell *shell = &all->shells[body]; shell < all->shells + all->count; shell++)
      for (guint i = 0; shell->body == body && i < shell->count; i++)
        g_array_append_val(triangles, mesh->triangles[all->triangles[shell->first + i]]);
    g_ptr_array_add(bodies, lam_mesh_new_compact(mesh->vertices, mesh->n_vertices,
                                                 (const LamTriangle *)(gpointer)triangles->data,
                                                 triangles->len));
    if (!lam_job_check(job, error))
      return NULL;
  }
  if (bodies->len == 0)
    g_ptr_array_add(bodies, lam_mesh_ref(mesh));
  return g_steal_pointer(&bodies);
}
