#include "mesh/lam-topology.h"

#include "base/lam-blocks.h"
#include "base/lam-sets.h"

#include <stdlib.h>

static int compare_keys(const void *first, const void *second) {
  guint64 a = *(const guint64 *)first, b = *(const guint64 *)second;
  return (a > b) - (a < b);
}

static void sort_keys(guint64 *keys, guint count) {
  enum { FEW = 24 };
  if (count > FEW) {
    qsort(keys, count, sizeof *keys, compare_keys);
    return;
  }
  for (guint i = 1; i < count; i++) {
    guint64 key = keys[i];
    guint at = i;
    for (; at > 0 && keys[at - 1] > key; at--)
      keys[at] = keys[at - 1];
    keys[at] = key;
  }
}

/* A key holds an edge's higher vertex, then a side, then a bit for the side's direction. */
static void link_sides(LamTopology *topology, guint64 *keys, guint count) {
  sort_keys(keys, count);
  for (guint first = 0, end = 0; first < count; first = end) {
    while (end < count && keys[end] >> 32 == keys[first] >> 32)
      end++;
    for (guint i = first; i < end; i++)
      topology->next[(guint32)keys[i] >> 1] = (guint32)keys[i + 1 < end ? i + 1 : first] >> 1;
    topology->n_open += (end - first) % 2;
    topology->n_crowded += end - first > 2;
    topology->n_clashes += end - first == 2 && !((keys[first] ^ keys[first + 1]) & 1);
  }
}

typedef struct {
  guint64 *keys;
  const guint32 *ends; /* for each vertex, of its keys */
  guint32 *next;
  LamTopology *tallies; /* for each block of vertices */
} Linking;

static void link_block(guint first, guint end, gpointer data) {
  const Linking *linking = data;
  LamTopology tally = {.next = linking->next};
  for (guint i = first, start = first ? linking->ends[first - 1] : 0; i < end;
       start = linking->ends[i++])
    link_sides(&tally, linking->keys + start, linking->ends[i] - start);
  linking->tallies[first / LAM_BLOCK] = tally;
}

LamTopology *lam_topology_build(const LamMesh *mesh, const LamJob *job) {
  /* Sides are filed under their lower vertex, which keeps neighbours close in memory. */
  g_autofree guint32 *ends = g_new0(guint32, mesh->n_vertices + 1);
  for (guint i = 0; i < mesh->n_triangles && lam_job_goes_on(job, i); i++) {
    const guint32 *v = mesh->triangles[i].v;
    ends[MIN(v[0], v[1]) + 1]++;
    ends[MIN(v[1], v[2]) + 1]++;
    ends[MIN(v[2], v[0]) + 1]++;
  }
  for (guint i = 0; i < mesh->n_vertices; i++)
    ends[i + 1] += ends[i];

  g_autofree guint64 *keys = g_new(guint64, 3 * mesh->n_triangles);
  for (guint i = 0; i < mesh->n_triangles && lam_job_goes_on(job, i); i++) {
    const guint32 *v = mesh->triangles[i].v;
    for (guint k = 0; k < 3; k++) {
      guint32 from = v[k], to = v[k == 2 ? 0 : k + 1];
      keys[ends[MIN(from, to)]++] = (guint64)MAX(from, to) << 32 | (3 * i + k) << 1 | (from < to);
    }
  }

  g_autoptr(LamTopology) topology = g_new0(LamTopology, 1);
  topology->next = g_new(guint32, 3 * mesh->n_triangles);
  guint n_blocks = lam_count_blocks(mesh->n_vertices);
  g_autofree LamTopology *tallies = g_new0(LamTopology, n_blocks);
  if (!lam_parallel_blocks(
          job, mesh->n_vertices, link_block,
          &(Linking){.keys = keys, .ends = ends, .next = topology->next, .tallies = tallies}, NULL))
    return NULL;
  for (guint i = 0; i < n_blocks; i++) {
    topology->n_open += tallies[i].n_open;
    topology->n_crowded += tallies[i].n_crowded;
    topology->n_clashes += tallies[i].n_clashes;
  }
  return g_steal_pointer(&topology);
}

LamTopology *lam_topology_new(const LamMesh *mesh) {
  return lam_topology_build(mesh, &(LamJob){.threads = 1});
}

void lam_topology_free(LamTopology *topology) {
  if (!topology)
    return;
  g_free(topology->next);
  g_free(topology);
}

/* Rings ascend, so each has one side whose next is not higher. */
static gboolean ends_ring(const LamTopology *topology, guint32 side) {
  return topology->next[side] <= side;
}

GArray *lam_topology_open_sides(const LamTopology *topology, const LamMesh *mesh) {
  GArray *sides = g_array_sized_new(FALSE, FALSE, sizeof(guint32), topology->n_open);
  for (guint32 side = 0; side < 3 * mesh->n_triangles && sides->len < topology->n_open; side++) {
    if (!ends_ring(topology, side))
      continue;
    int balance = 1;
    guint32 opposed = side;
    for (guint32 at = topology->next[side]; at != side; at = topology->next[at]) {
      gboolean along = lam_side_from(mesh, at) == lam_side_from(mesh, side);
      balance += along ? 1 : -1;
      opposed = along ? opposed : at;
    }
    if (balance % 2 != 0)
      g_array_append_vals(sides, balance > 0 ? &side : &opposed, 1);
  }
  return sides;
}

guint8 *lam_sides_mark_vertices(const GArray *sides, const LamMesh *mesh) {
  guint8 *marks = g_new0(guint8, mesh->n_vertices);
  for (guint i = 0; i < sides->len; i++) {
    guint32 side = g_array_index(sides, guint32, i);
    marks[lam_side_from(mesh, side)] = marks[lam_side_to(mesh, side)] = TRUE;
  }
  return marks;
}

/* A patch that meets a crowded edge an odd number of times needs another to close it there. */
static void join_at_crowded_edges(const LamTopology *topology, guint count, guint32 *sets) {
  g_autofree guint32 *patches = g_new0(guint32, count);
  g_autofree guint8 *odd = g_new0(guint8, count);
  for (guint i = 0; i < count; i++)
    patches[i] = lam_sets_root(sets, i);

  for (guint32 side = 0; side < 3 * count; side++) {
    if (!ends_ring(topology, side) || lam_side_is_paired(topology, side))
      continue;
    guint32 at = side, first = G_MAXUINT32;
    do
      odd[patches[at / 3]] ^= 1;
    while ((at = topology->next[at]) != side);
    do {
      guint32 patch = patches[at / 3];
      if (odd[patch]) {
        first = first == G_MAXUINT32 ? patch : first;
        lam_sets_join(sets, first, patch);
      }
      odd[patch] = 0;
    } while ((at = topology->next[at]) != side);
  }
}

guint32 *lam_topology_label_shells(const LamTopology *topology, const LamMesh *mesh, guint *count,
                                   const LamJob *job) {
  g_autofree guint32 *sets = lam_sets_new(mesh->n_triangles);
  for (guint32 side = 0; side < 3 * mesh->n_triangles && lam_job_goes_on(job, side); side++)
    if (topology->next[side] < side && (!topology->n_crowded || lam_side_is_paired(topology, side)))
      lam_sets_join(sets, side / 3, topology->next[side] / 3);
  if (lam_job_is_cancelled(job))
    return NULL;
  if (topology->n_crowded)
    join_at_crowded_edges(topology, mesh->n_triangles, sets);

  /* A parent comes before its children, so it has its label by then. */
  *count = 0;
  for (guint i = 0; i < mesh->n_triangles; i++)
    sets[i] = sets[i] == i ? (*count)++ : sets[sets[i]];
  return g_steal_pointer(&sets);
}

gboolean lam_mesh_is_closed(const LamMesh *mesh) {
  g_autoptr(LamTopology) topology = lam_topology_new(mesh);
  return topology->n_open == 0;
}
