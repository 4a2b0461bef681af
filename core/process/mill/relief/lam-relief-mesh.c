/* The patch is divided along the ink's outlines in the flat. The pieces under the ink then move,
 * and walls join them to the rest. No two surfaces are ever intersected. */
#include "process/mill/relief/lam-relief-mesh.h"

#include "base/lam-error.h"
#include "base/lam-sets.h"
#include "geometry/lam-region.h"
#include "mesh/lam-space.h"
#include "process/mill/flat/lam-triangulation.h"

#include <glib/gi18n-lib.h>

/* In mm. The ink keeps BORDER inside the patch, so that no triangle around that is divided. An edge
 * under SHORTEST_EDGE could lose its length in an STL file. */
#define BORDER 0.02
#define SHORTEST_EDGE 2e-4

typedef struct {
  const LamTriangulation *pieces;
  GArray *vertices; /* of LamVec3: those of the mesh, then the new ones */
  guint32 *bases;   /* for each point of the pieces, its vertex */
  LamVec3 *lifts;   /* and the way that takes it one millimetre from the surface */
  guint32 *tops;    /* for each corner of a piece under the ink, its moved vertex */
} Builder;

/* Without specks and cracks that are too fine for the triangulation to tell their sides apart. */
static LamPaths *clean_ink(const LamWrap *wrap) {
  double fine = 3 * LAM_TRIANGULATION_SNAP;
  g_autoptr(LamPaths) grown = lam_region_open(wrap->ink, fine, 2 * fine);
  g_autoptr(LamPaths) closed = lam_region_offset(grown, -fine, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) borders = lam_paths_new();
  for (guint i = 0; i < wrap->borders->count; i++) {
    LamPath loop = lam_paths_get(wrap->borders, i);
    for (guint k = 0; k <= loop.count; k++)
      lam_paths_push(borders, loop.points[k < loop.count ? k : 0]);
    lam_paths_end(borders, 2);
  }
  g_autoptr(LamPaths) margin = lam_region_around_lines(borders, BORDER);
  return lam_region_subtract(closed, margin);
}

static LamTriangulation *divide_along(const LamWrap *wrap, const LamPaths *ink, const LamJob *job,
                                      GError **error) {
  g_autofree guint32 *sources = g_new(guint32, ink->count);
  for (guint i = 0; i < ink->count; i++) {
    LamVec2 first = lam_point_to_mm(lam_paths_get(ink, i).points[0]);
    sources[i] = lam_bvh_nearest(wrap->in_flat, (LamVec3){first.x, first.y, 0}).triangle;
  }
  return lam_triangulation_new(wrap->map->mesh, wrap->map->flat, ink, sources, job, error);
}

/* An outline can be caught among vertices that are micrometres apart, and passes if it lies a
 * little to one side. Each shift is well within BORDER. */
static LamTriangulation *divide(const LamWrap *wrap, const LamJob *job, GError **error) {
  static const LamVec2 shifts[] = {{0, 0}, {0.007, 0.004}, {-0.004, 0.007}, {-0.006, -0.008}};
  g_autoptr(LamPaths) ink = clean_ink(wrap);
  LamTriangulation *pieces = NULL;
  for (guint i = 0; !pieces && i < G_N_ELEMENTS(shifts); i++) {
    g_autoptr(LamPaths) shifted = lam_paths_placed(ink, (LamPlacement){.position = shifts[i]});
    pieces = divide_along(wrap, shifted, job, i + 1 == G_N_ELEMENTS(shifts) ? error : NULL);
  }
  return pieces;
}

static LamVec3 vertex_at(const Builder *builder, guint index) {
  return g_array_index(builder->vertices, LamVec3, index);
}

static guint add_vertex(const Builder *builder, LamVec3 at) {
  return g_array_append_val(builder->vertices, at)->len - 1;
}

/* A smooth normal is lengthened, so that the facets around it move by the whole height. */
static void find_lifts(const LamWrap *wrap, LamVec3 *lifts) {
  const LamMesh *patch = wrap->map->mesh;
  g_autofree LamVec2 *sums = g_new0(LamVec2, patch->n_vertices);
  for (guint side = 0; side < 3 * patch->n_triangles; side++) {
    guint v = lam_side_from(patch, side);
    LamVec3 area = lam_mesh_area_vector(patch, side / 3);
    sums[v] = lam_vec2_add(sums[v],
                           (LamVec2){lam_vec3_length(area), lam_vec3_dot(area, wrap->normals[v])});
  }
  for (guint v = 0; v < patch->n_vertices; v++)
    lifts[v] = lam_vec3_scale(
        wrap->normals[v], wrap->is_rough || !(sums[v].y > 0) ? 1 : fmin(sums[v].x / sums[v].y, 2));
}

static void place_bases(const Builder *builder, const LamMesh *mesh, const LamFlatMap *map) {
  for (guint side = 0; side < 3 * map->mesh->n_triangles; side++)
    builder->bases[lam_side_from(map->mesh, side)] =
        mesh->triangles[map->sources[side / 3]].v[side % 3];
  for (guint i = 0; i < builder->pieces->blends->len; i++) {
    LamBlend blend = g_array_index(builder->pieces->blends, LamBlend, i);
    LamVec3 corners[3], lifts[3];
    for (guint k = 0; k < 3; k++)
      corners[k] = vertex_at(builder, builder->bases[blend.of.v[k]]);
    lam_at_corners(builder->lifts, blend.of, lifts);
    builder->bases[map->mesh->n_vertices + i] =
        add_vertex(builder, lam_blend(corners, blend.weights));
    builder->lifts[map->mesh->n_vertices + i] = lam_blend(lifts, blend.weights);
  }
}

static LamTriangle base_of(const Builder *builder, const LamSubtriangle *piece) {
  const guint32 *v = piece->corners.v;
  return (LamTriangle){{builder->bases[v[0]], builder->bases[v[1]], builder->bases[v[2]]}};
}

static LamTriangle top_of(const Builder *builder, guint index) {
  const guint32 *tops = builder->tops + (gsize)3 * index;
  return (LamTriangle){{tops[0], tops[1], tops[2]}};
}

/* Where two corners of the ink meet in a point, each gets a vertex of its own, drawn a little back.
 * Otherwise four walls would share one edge. */
static void place_tops(const Builder *builder, double height) {
  const LamTriangulation *pieces = builder->pieces;
  guint count = 3 * pieces->pieces->len;
  g_autofree guint32 *fans = lam_sets_new(count);
  g_autofree guint8 *taken = g_new0(guint8, pieces->points->len);
  for (guint side = 0; side < count; side++) {
    const LamSubtriangle *piece = lam_triangulation_piece(pieces, side / 3);
    if (piece->inside && lam_subtriangle_borders_inside(pieces, piece, side % 3))
      lam_sets_join(fans, side, lam_side_next(piece->twins[side % 3]));
  }
  for (guint side = 0; side < count; side++) {
    const LamSubtriangle *piece = lam_triangulation_piece(pieces, side / 3);
    guint first = lam_sets_root(fans, side), point = piece->corners.v[side % 3];
    if (!piece->inside || first != side) {
      builder->tops[side] = builder->tops[first];
      continue;
    }
    LamTriangle base = base_of(builder, piece);
    LamVec3 at = vertex_at(builder, builder->bases[point]);
    LamVec3 across = lam_between(vertex_at(builder, base.v[(side + 1) % 3]),
                                 vertex_at(builder, base.v[(side + 2) % 3]), 0.5);
    if (taken[point])
      at = lam_along(at, lam_vec3_unit(lam_vec3_sub(across, at)), LAM_TRIANGULATION_SNAP / 2);
    taken[point] = TRUE;
    builder->tops[side] = add_vertex(builder, lam_along(at, builder->lifts[point], height));
  }
}

static void add_triangle(GArray *triangles, LamTriangle triangle) {
  g_array_append_val(triangles, triangle);
}

/* The face of the piece at @index, with its walls. */
static void add_moved(const Builder *builder, guint index, GArray *triangles) {
  const LamSubtriangle *piece = lam_triangulation_piece(builder->pieces, index);
  LamTriangle base = base_of(builder, piece), top = top_of(builder, index);
  add_triangle(triangles, top);
  for (guint k = 0; k < 3; k++) {
    guint next = (k + 1) % 3;
    if (lam_subtriangle_borders_inside(builder->pieces, piece, k))
      continue;
    add_triangle(triangles, (LamTriangle){{base.v[k], base.v[next], top.v[next]}});
    add_triangle(triangles, (LamTriangle){{base.v[k], top.v[next], top.v[k]}});
  }
}

static LamVec3 area_of(const Builder *builder, LamTriangle triangle) {
  LamVec3 first = vertex_at(builder, triangle.v[0]);
  return lam_vec3_cross(lam_vec3_sub(vertex_at(builder, triangle.v[1]), first),
                        lam_vec3_sub(vertex_at(builder, triangle.v[2]), first));
}

static double folded_share(const Builder *builder) {
  double whole = 0, folded = 0;
  for (guint i = 0; i < builder->pieces->pieces->len; i++) {
    const LamSubtriangle *piece = lam_triangulation_piece(builder->pieces, i);
    if (!piece->inside)
      continue;
    LamVec3 base = area_of(builder, base_of(builder, piece));
    whole += lam_vec3_length(base);
    folded +=
        lam_vec3_dot(base, area_of(builder, top_of(builder, i))) < 0 ? lam_vec3_length(base) : 0;
  }
  return whole > 0 ? folded / whole : 0;
}

/* An outline that crosses a sliver of the mesh leaves an edge of next to no length, which is drawn
 * together here. Vertices below @first_new stay. */
static LamMesh *finish(const Builder *builder, GArray *triangles, guint first_new) {
  g_autofree guint32 *merged = lam_sets_new(builder->vertices->len);
  LamTriangle *all = &g_array_index(triangles, LamTriangle, 0);
  for (guint side = 0; side < 3 * triangles->len; side++) {
    guint a = lam_sets_root(merged, all[side / 3].v[side % 3]),
          b = lam_sets_root(merged, all[side / 3].v[(side + 1) % 3]);
    if (MAX(a, b) >= first_new &&
        lam_vec3_distance(vertex_at(builder, a), vertex_at(builder, b)) < SHORTEST_EDGE)
      lam_sets_join(merged, a, b);
  }
  for (guint side = 0; side < 3 * triangles->len; side++)
    all[side / 3].v[side % 3] = lam_sets_root(merged, all[side / 3].v[side % 3]);
  return lam_mesh_new_compact(&g_array_index(builder->vertices, LamVec3, 0), builder->vertices->len,
                              all, triangles->len);
}

gboolean lam_relief_mesh_init(LamReliefMesh *relief, const LamMesh *mesh, const LamWrap *wrap,
                              double height, const LamJob *job, GError **error) {
  g_autoptr(LamTriangulation) pieces = divide(wrap, job, error);
  if (!pieces)
    return FALSE;
  g_autoptr(GArray) vertices = g_array_new(FALSE, FALSE, sizeof(LamVec3));
  g_autofree guint32 *bases = g_new0(guint32, pieces->points->len);
  g_autofree LamVec3 *lifts = g_new0(LamVec3, pieces->points->len);
  g_autofree guint32 *tops = g_new0(guint32, (gsize)3 * pieces->pieces->len);
  Builder builder = {
      .pieces = pieces, .vertices = vertices, .bases = bases, .lifts = lifts, .tops = tops};
  g_array_append_vals(vertices, mesh->vertices, mesh->n_vertices);
  find_lifts(wrap, lifts);
  place_bases(&builder, mesh, wrap->map);
  place_tops(&builder, height);

  g_autoptr(GArray) whole = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  g_autoptr(GArray) plug = g_array_new(FALSE, FALSE, sizeof(LamTriangle));
  g_array_append_vals(whole, mesh->triangles, mesh->n_triangles);
  /* The patch's own triangles are collapsed, and so left out. */
  for (guint t = 0; t < wrap->map->mesh->n_triangles; t++)
    g_array_index(whole, LamTriangle, wrap->map->sources[t]) = (LamTriangle){{0, 0, 0}};
  for (guint i = 0; i < pieces->pieces->len; i++) {
    const LamSubtriangle *piece = lam_triangulation_piece(pieces, i);
    if (piece->inside) {
      add_moved(&builder, i, whole);
      add_moved(&builder, i, plug);
      add_triangle(plug, lam_triangle_reversed(base_of(&builder, piece)));
    } else {
      add_triangle(whole, base_of(&builder, piece));
    }
  }
  if (plug->len == 0)
    return lam_fail(error, LAM_ERROR_IMPOSSIBLE, _("the artwork is too small to print"));
  for (guint i = 0; height < 0 && i < plug->len; i++)
    g_array_index(plug, LamTriangle, i) =
        lam_triangle_reversed(g_array_index(plug, LamTriangle, i));
  *relief = (LamReliefMesh){.whole = finish(&builder, whole, mesh->n_vertices),
                            .plug = finish(&builder, plug, mesh->n_vertices),
                            .folded = folded_share(&builder)};
  return TRUE;
}

void lam_relief_mesh_clear(LamReliefMesh *relief) {
  g_clear_pointer(&relief->whole, lam_mesh_unref);
  g_clear_pointer(&relief->plug, lam_mesh_unref);
}
