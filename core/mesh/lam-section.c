#include "mesh/lam-section.h"

#include "base/lam-blocks.h"
#include "geometry/lam-region.h"
#include "mesh/lam-stitch.h"

#include <string.h>

/* A triangle that the plane cuts gives two consecutive ends: first where the contour enters it,
 * with the material on its left, then where it leaves. */
typedef struct {
  guint64 edge; /* the vertex below the plane, then the one above */
  int partner;  /* the end of the neighbouring triangle on the same edge, or -1 */
  gboolean used;
} End;

typedef struct {
  const LamMesh *mesh;
  const LamVec3 *vertices; /* transformed */
  const double *heights;
  const guint32 *levels; /* for each vertex, how many planes lie below it */
  const gsize *starts;   /* for each plane, where its triangles begin in @cut */
  const guint32 *cut;
  gboolean mirrored;
  GPtrArray *regions;
} Sections;

static void find_ends(const Sections *sections, guint plane, End *ends) {
  for (gsize i = sections->starts[plane]; i < sections->starts[plane + 1]; i++, ends += 2) {
    const guint32 *v = sections->mesh->triangles[sections->cut[i]].v;
    for (int k = 0; k < 3; k++) {
      guint64 from = v[k], to = v[(k + 1) % 3];
      gboolean rises = sections->levels[to] > plane;
      if (rises != (sections->levels[from] > plane))
        ends[rises != sections->mirrored] =
            (End){.edge = rises ? from << 32 | to : to << 32 | from, .partner = -1};
    }
  }
}

/* Pairs the ends that share an edge. Where shells touch, an edge has four or more; pairing an
 * entry with an exit first keeps each contour running one way. */
static void pair_ends(End *ends, guint count) {
  guint bits = g_bit_storage(count) + 1, mask = (1U << bits) - 1;
  g_autofree guint *slots = g_new(guint, mask + 1); /* an end's index plus one */
  guint unpaired = count;

  for (int any_direction = 0; any_direction < 2 && unpaired > 0; any_direction++) {
    memset(slots, 0, (mask + 1) * sizeof *slots);
    for (guint i = 0; i < count; i++) {
      guint at = (guint)((ends[i].edge * 0x9E3779B97F4A7C15U) >> (64 - bits));
      for (; ends[i].partner < 0 && slots[at]; at = (at + 1) & mask) {
        guint other = slots[at] - 1;
        if (ends[other].edge == ends[i].edge && ends[other].partner < 0 &&
            (any_direction || (other ^ i) & 1)) {
          ends[i].partner = (int)other;
          ends[other].partner = (int)i;
          unpaired -= 2;
        }
      }
      if (ends[i].partner < 0)
        slots[at] = i + 1;
    }
  }
}

static LamPoint cut_point(const Sections *sections, guint plane, guint64 edge) {
  LamVec3 low = sections->vertices[edge >> 32], high = sections->vertices[edge & G_MAXUINT32];
  double t = (sections->heights[plane] - low.z) / (high.z - low.z);
  return lam_point_from_mm(lam_vec2_lerp((LamVec2){low.x, low.y}, (LamVec2){high.x, high.y}, t));
}

/* Follows the contour from @first until it closes or ends, and turns it the way that most of its
 * length says. */
static void trace(const Sections *sections, guint plane, End *ends, int first, LamPaths *out) {
  guint start = out->n_points;
  LamPoint from = cut_point(sections, plane, ends[first].edge);
  lam_paths_push(out, from);

  double agreement = 0;
  for (int at = first; at >= 0 && !ends[at].used; at = ends[at ^ 1].partner) {
    ends[at].used = ends[at ^ 1].used = TRUE;
    LamPoint to = cut_point(sections, plane, ends[at ^ 1].edge);
    agreement += (double)(ABS(to.x - from.x) + ABS(to.y - from.y)) * (at & 1 ? -1 : 1);
    lam_paths_push(out, to);
    from = to;
  }
  for (guint i = start, k = out->n_points - 1; agreement < 0 && i < k; i++, k--) {
    LamPoint swapped = out->points[i];
    out->points[i] = out->points[k];
    out->points[k] = swapped;
  }
  lam_paths_end(out, 2);
}

static void cut_plane(guint plane, gpointer data) {
  const Sections *sections = data;
  guint count = 2 * (guint)(sections->starts[plane + 1] - sections->starts[plane]);
  g_autofree End *ends = g_new0(End, count + 1);
  find_ends(sections, plane, ends);
  pair_ends(ends, count);

  g_autoptr(LamPaths) open = lam_paths_new();
  g_autoptr(LamPaths) loops = lam_paths_new();
  for (guint i = 0; i < count; i++)
    if (ends[i].partner < 0 && !ends[i].used)
      trace(sections, plane, ends, (int)i, open);
  for (guint i = 0; i < count; i++)
    if (!ends[i].used)
      trace(sections, plane, ends, (int)i, loops);
  lam_stitch(open, loops);

  g_autoptr(LamPaths) simple = lam_paths_simplify(loops, TRUE, LAM_SECTION_TOLERANCE);
  sections->regions->pdata[plane] = lam_region_from_loops(simple, LAM_FILL_NONZERO);
}

guint32 lam_count_below(const double *heights, guint count, double z) {
  guint low = 0, high = count;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (heights[middle] < z)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

typedef struct {
  const LamMesh *mesh;
  const LamTransform *transform;
  const double *heights;
  guint count;
  LamVec3 *vertices;
  guint32 *levels;
} Posing;

static void pose_vertices(guint first, guint end, gpointer data) {
  const Posing *posing = data;
  for (guint i = first; i < end; i++) {
    posing->vertices[i] = lam_transform_point(posing->transform, posing->mesh->vertices[i]);
    posing->levels[i] = lam_count_below(posing->heights, posing->count, posing->vertices[i].z);
  }
}

/* With @cut NULL, counts each plane's triangles into @next; otherwise files them at @next. */
static void file_triangles(const LamMesh *mesh, const guint32 *levels, gsize *next, guint32 *cut,
                           const LamJob *job) {
  for (guint32 i = 0; i < mesh->n_triangles && lam_job_goes_on(job, i); i++) {
    const guint32 *v = mesh->triangles[i].v;
    guint32 a = levels[v[0]], b = levels[v[1]], c = levels[v[2]];
    for (guint32 plane = MIN(a, MIN(b, c)), end = MAX(a, MAX(b, c)); plane < end; plane++) {
      if (cut)
        cut[next[plane]] = i;
      next[plane]++;
    }
  }
}

GPtrArray *lam_mesh_sections(const LamMesh *mesh, const LamTransform *transform,
                             const double *heights, guint count, const LamJob *job,
                             GError **error) {
  g_autofree LamVec3 *vertices = g_new(LamVec3, mesh->n_vertices);
  g_autofree guint32 *levels = g_new(guint32, mesh->n_vertices);
  if (!lam_parallel_blocks(job, mesh->n_vertices, pose_vertices,
                           &(Posing){.mesh = mesh,
                                     .transform = transform,
                                     .heights = heights,
                                     .count = count,
                                     .vertices = vertices,
                                     .levels = levels},
                           error))
    return NULL;

  g_autofree gsize *starts = g_new0(gsize, count + 1);
  file_triangles(mesh, levels, starts + 1, NULL, job);
  for (guint plane = 0; plane < count; plane++)
    starts[plane + 1] += starts[plane];
  g_autofree guint32 *cut = g_new(guint32, starts[count] + 1);
  g_autofree gsize *next = g_memdup2(starts, (count + 1) * sizeof *starts);
  file_triangles(mesh, levels, next, cut, job);

  g_autoptr(GPtrArray) regions = lam_paths_array_new();
  g_ptr_array_set_size(regions, (int)count);
  Sections sections = {.mesh = mesh,
                       .vertices = vertices,
                       .heights = heights,
                       .levels = levels,
                       .starts = starts,
                       .cut = cut,
                       .mirrored = lam_transform_determinant(transform) < 0,
                       .regions = regions};
  if (!lam_parallel_for(job, count, cut_plane, &sections, error))
    return NULL;
  return g_steal_pointer(&regions);
}
