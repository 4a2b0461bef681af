/* What a layer has more than the one below is the surface between their middles that faces down,
 * seen from above. The painted share of that is the layer's blocker or enforcer. */
#include "slice/lam-painted-supports.h"

#include "geometry/lam-region.h"
#include "mesh/lam-section.h"
#include "mesh/lam-space.h"
#include "slice/lam-compensation.h"

/* In mm. A level face at a layer's very middle goes to the layers on both sides. */
#define SLACK 1e-4
/* In mm, so that no rim of an overhang is left over beside the paint. */
#define MARGIN 0.1

typedef struct {
  LamPoint from, to;
} Side;

typedef struct {
  const LamMesh *patches; /* posed */
  const double *middles;
  double margin;
  GPtrArray *members; /* for each layer, an array of the triangles that reach into it */
  GPtrArray *regions;
} Projection;

static int compare_points(LamPoint a, LamPoint b) {
  return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static int compare_sides(gconstpointer first, gconstpointer second) {
  const Side *a = first, *b = second;
  int order = compare_points(a->from, b->from);
  return order ? order : compare_points(a->to, b->to);
}

/* From the lower end, so that both triangles at an edge get the same point. */
static LamPoint point_at_height(LamVec3 a, LamVec3 b, double z) {
  LamVec3 low = a.z < b.z ? a : b, high = a.z < b.z ? b : a;
  LamVec3 at = lam_between(low, high, (z - low.z) / (high.z - low.z));
  return lam_point_from_mm((LamVec2){at.x, at.y});
}

/* Adds the outline of what lies between two heights, turned to run anticlockwise from above. */
static void add_sides(GArray *sides, const LamVec3 corners[3], double bottom, double top) {
  LamPoint points[9];
  guint count = 0;
  for (guint k = 0; k < 3; k++) {
    LamVec3 a = corners[k], b = corners[(k + 1) % 3];
    if (a.z >= bottom && a.z <= top)
      points[count++] = lam_point_from_mm((LamVec2){a.x, a.y});
    const double levels[] = {a.z < b.z ? bottom : top, a.z < b.z ? top : bottom};
    for (guint i = 0; i < 2; i++)
      if (levels[i] > MIN(a.z, b.z) && levels[i] < MAX(a.z, b.z))
        points[count++] = point_at_height(a, b, levels[i]);
  }
  for (guint i = 0; i < count; i++)
    g_array_append_vals(sides, &(Side){points[(i + 1) % count], points[i]}, 1);
}

/* The first of the sorted @sides that is not before @wanted. */
static guint find_side(const GArray *sides, Side wanted) {
  guint low = 0, high = sides->len;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (compare_sides(&g_array_index(sides, Side, middle), &wanted) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Leaves out each pair of sides that run back along one another, and joins the rest. A boolean
 * would take far longer over the thousands of small triangles of a fine mesh. */
static LamPaths *trace_borders(GArray *sides) {
  g_array_sort(sides, compare_sides);
  const Side *all = (const Side *)(gpointer)sides->data;
  g_autofree guint8 *used = g_new0(guint8, sides->len + 1);
  for (guint i = 0; i < sides->len; i++) {
    Side back = {all[i].to, all[i].from};
    for (guint k = used[i] ? sides->len : find_side(sides, back);
         !used[i] && k < sides->len && compare_sides(&all[k], &back) == 0; k++)
      if (!used[k])
        used[i] = used[k] = TRUE;
  }
  LamPaths *loops = lam_paths_new();
  for (guint first = 0; first < sides->len; first++) {
    if (used[first])
      continue;
    for (guint at = first;;) {
      used[at] = TRUE;
      lam_paths_push(loops, all[at].from);
      if (lam_point_equal(all[at].to, all[first].from))
        break;
      at = find_side(sides, (Side){all[at].to, {G_MININT64, G_MININT64}});
      while (used[at])
        at++;
      g_assert(at < sides->len); /* as many sides leave a point as reach it */
    }
    lam_paths_end(loops, 3);
  }
  return loops;
}

static void project_layer(guint layer, gpointer data) {
  const Projection *projection = data;
  const GArray *members = projection->members->pdata[layer];
  g_autoptr(GArray) sides = g_array_new(FALSE, FALSE, sizeof(Side));
  for (guint i = 0; i < members->len; i++) {
    LamVec3 corners[3];
    lam_at_corners(projection->patches->vertices,
                   projection->patches->triangles[g_array_index(members, guint, i)], corners);
    add_sides(sides, corners, projection->middles[layer - 1] - SLACK,
              projection->middles[layer] + SLACK);
  }
  g_autoptr(LamPaths) loops = trace_borders(sides);
  g_autoptr(LamPaths) exact = lam_region_from_loops(loops, LAM_FILL_NONZERO);
  g_autoptr(LamPaths) grown = lam_region_offset(exact, projection->margin, LAM_JOIN_CHAMFER);
  projection->regions->pdata[layer] = lam_paths_simplify(grown, TRUE, LAM_SECTION_TOLERANCE);
}

static GPtrArray *sort_into_layers(const LamMesh *patches, const double *middles, guint count) {
  GPtrArray *members = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(members, g_array_new(FALSE, FALSE, sizeof(guint)));
  for (guint i = 0; i < patches->n_triangles; i++) {
    LamVec3 corners[3];
    lam_at_corners(patches->vertices, patches->triangles[i], corners);
    if (lam_corners_normal(corners).z > -1e-3)
      continue;
    LamBox3 box = lam_corners_bounds(corners);
    for (guint layer = MAX(lam_count_below(middles, count, box.min.z - SLACK), 1);
         layer < count && middles[layer - 1] - SLACK <= box.max.z; layer++)
      g_array_append_val(members->pdata[layer], i);
  }
  return members;
}

gboolean lam_painted_supports_add(LamModifiers *modifiers, const LamPaint *paint,
                                  const LamTransform *pose, const LamLayerStack *stack,
                                  const LamSettings *settings, const LamJob *job, GError **error) {
  for (LamPaintKind kind = LAM_PAINT_SUPPORT; paint && kind <= LAM_PAINT_NO_SUPPORT; kind++) {
    if (!paint->patches[kind])
      continue;
    g_autofree double *middles = lam_layer_stack_middles(stack);
    g_autoptr(LamMesh) patches = lam_mesh_transformed(paint->patches[kind], pose);
    g_autoptr(GPtrArray) members = sort_into_layers(patches, middles, stack->count);
    g_autoptr(GPtrArray) regions = lam_paths_array_new();
    g_ptr_array_set_size(regions, (int)stack->count);
    Projection projection = {.patches = patches,
                             .middles = middles,
                             .margin = MARGIN + lam_compensation_reach(settings),
                             .members = members,
                             .regions = regions};
    if (!lam_parallel_for(job, stack->count, project_layer, &projection, error))
      return FALSE;
    lam_modifiers_add(modifiers,
                      kind == LAM_PAINT_SUPPORT ? LAM_MODIFIER_ENFORCER : LAM_MODIFIER_BLOCKER,
                      g_steal_pointer(&regions));
  }
  return TRUE;
}
