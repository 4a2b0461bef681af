#include "process/mill/flat/lam-seams.h"

#include "base/lam-sets.h"
#include "mesh/lam-space.h"

/* Sides are numbered by facet here. One is *open* while it has a twin that it is not joined to. */
typedef struct {
  const LamMesh *mesh;
  const LamUnfolding *unfolding;
  guint count;
  guint32 *twins;
  guint8 *open;

  /* For each vertex of the mesh. A border counts as more ends than can ever be closed. */
  guint *ends;
  guint32 *sides; /* the exclusive or of the open sides that start there */
} Sheet;

enum { BORDER = 1 << 28 };

static guint vertex_of(const Sheet *sheet, guint side) {
  return sheet->mesh->triangles[sheet->unfolding->facets[side / 3].triangle].v[side % 3];
}

static LamVec2 corner_of(const Sheet *sheet, guint side) {
  return sheet->unfolding->facets[side / 3].corners[side % 3];
}

/* How far apart the two triangles at @side have put its start. */
static double gap_at(const Sheet *sheet, guint side) {
  return lam_vec2_distance(corner_of(sheet, side),
                           corner_of(sheet, lam_side_next(sheet->twins[side])));
}

static void find_open_sides(Sheet *sheet, const guint32 *twins) {
  const LamFacet *facets = sheet->unfolding->facets;
  for (guint side = 0; side < sheet->count; side++) {
    guint own = 3 * facets[side / 3].triangle + side % 3, twin = twins[own];
    guint place = twin == LAM_NONE ? LAM_NONE : sheet->unfolding->places[twin / 3];
    guint vertex = vertex_of(sheet, side);
    sheet->twins[side] = place == LAM_NONE ? LAM_NONE : 3 * place + twin % 3;
    if (place == LAM_NONE) {
      sheet->ends[vertex] |= BORDER;
    } else if (facets[side / 3].entry != own && facets[place].entry != twin) {
      sheet->open[side] = TRUE;
      sheet->ends[vertex]++;
      sheet->sides[vertex] ^= side;
    }
  }
}

/* Closes the crack that ends at @vertex, if one does. Returns the widest gap that it closed. */
static double zip_from(Sheet *sheet, guint vertex, guint spared) {
  double widest = 0;
  while (sheet->ends[vertex] == 1 && vertex != spared) {
    guint side = sheet->sides[vertex], twin = sheet->twins[side];
    widest = fmax(widest, gap_at(sheet, twin));
    sheet->open[side] = sheet->open[twin] = FALSE;
    sheet->ends[vertex] = 0;
    vertex = vertex_of(sheet, twin);
    sheet->ends[vertex]--;
    sheet->sides[vertex] ^= twin;
  }
  return widest;
}

/* The inner vertex whose angles are farthest from a full turn: a cone's point. */
static guint find_apex(const Sheet *sheet) {
  const LamMesh *mesh = sheet->mesh;
  g_autofree double *angles = g_new0(double, mesh->n_vertices);
  for (guint side = 0; side < sheet->count; side++) {
    LamVec2 at = corner_of(sheet, side);
    LamVec2 a = lam_vec2_sub(corner_of(sheet, lam_side_next(side)), at);
    LamVec2 b = lam_vec2_sub(corner_of(sheet, lam_side_next(lam_side_next(side))), at);
    angles[vertex_of(sheet, side)] += atan2(fabs(lam_vec2_cross(a, b)), lam_vec2_dot(a, b));
  }
  guint apex = LAM_NONE;
  double most = 0;
  for (guint vertex = 0; vertex < mesh->n_vertices; vertex++) {
    double deficit = fabs(angles[vertex] - 2 * G_PI);
    if (sheet->ends[vertex] < BORDER && angles[vertex] > 0 && deficit > most) {
      most = deficit;
      apex = vertex;
    }
  }
  return apex;
}

/* The cracks that are left run from border to border. One behind a hole is narrow, and is closed.
 * One where the surface has come around from both sides gapes as wide as the way there. */
static void close_narrow_cracks(Sheet *sheet, double tolerance, double share) {
  g_autofree guint32 *cracks = lam_sets_new(sheet->count);
  g_autofree guint8 *gapes = g_new0(guint8, sheet->count);
  for (guint side = 0; side < sheet->count; side++) {
    if (!sheet->open[side])
      continue;
    lam_sets_join(cracks, side, sheet->twins[side]);
    if (sheet->ends[vertex_of(sheet, side)] == 2)
      lam_sets_join(cracks, side, sheet->sides[vertex_of(sheet, side)] ^ side);
  }
  for (guint side = 0; side < sheet->count; side++) {
    if (!sheet->open[side])
      continue;
    LamVec2 way = corner_of(sheet, side), end = corner_of(sheet, lam_side_next(side));
    if (gap_at(sheet, side) > tolerance + share * lam_segment_distance(way, end, (LamVec2){0, 0}))
      gapes[lam_sets_root(cracks, side)] = TRUE;
  }
  for (guint side = 0; side < sheet->count; side++)
    sheet->open[side] &= gapes[lam_sets_root(cracks, side)];
}

static LamMesh *build_mesh(const Sheet *sheet) {
  g_autofree guint32 *corners = lam_sets_new(sheet->count);
  for (guint side = 0; side < sheet->count; side++)
    if (sheet->twins[side] != LAM_NONE && !sheet->open[side])
      lam_sets_join(corners, side, lam_side_next(sheet->twins[side]));

  LamTriangle *triangles = g_new0(LamTriangle, sheet->unfolding->count);
  LamVec3 *vertices = g_new(LamVec3, sheet->count);
  guint count = 0;
  for (guint side = 0; side < sheet->count; side++) {
    guint first = lam_sets_root(corners, side);
    if (first == side)
      vertices[count++] = sheet->mesh->vertices[vertex_of(sheet, side)];
    triangles[side / 3].v[side % 3] = first == side ? count - 1 : triangles[first / 3].v[first % 3];
  }
  return lam_mesh_new_take(g_renew(LamVec3, vertices, count), count, triangles,
                           sheet->unfolding->count);
}

LamMesh *lam_seams_join(const LamMesh *mesh, const guint32 *twins, const LamUnfolding *unfolding,
                        gboolean exact) {
  guint count = 3 * unfolding->count;
  g_autofree guint32 *own_twins = g_new0(guint32, count);
  g_autofree guint8 *open = g_new0(guint8, count);
  g_autofree guint *ends = g_new0(guint, mesh->n_vertices);
  g_autofree guint32 *sides = g_new0(guint32, mesh->n_vertices);
  Sheet sheet = {.mesh = mesh,
                 .unfolding = unfolding,
                 .count = count,
                 .twins = own_twins,
                 .open = open,
                 .ends = ends,
                 .sides = sides};
  find_open_sides(&sheet, twins);

  guint apex = exact ? find_apex(&sheet) : LAM_NONE;
  double widest = 0, tolerance = 1e-4 * lam_vec3_length(lam_box3_size(mesh->bounds));
  for (guint vertex = 0; vertex < mesh->n_vertices; vertex++)
    widest = fmax(widest, zip_from(&sheet, vertex, apex));
  gboolean developable = exact && widest <= tolerance;
  if (!developable && apex != LAM_NONE)
    zip_from(&sheet, apex, LAM_NONE);
  close_narrow_cracks(&sheet, tolerance, developable ? 0 : 1);
  return build_mesh(&sheet);
}
