#include "geometry/lam-enclosures.h"
#include "geometry/lam-overlay.h"
#include "geometry/lam-region.h"

void lam_contour_tree_free(LamContourTree *tree) {
  lam_paths_free(tree->loops);
  g_free(tree->parents);
  g_free(tree);
}

typedef struct {
  LamPath loop;
  double area;
} Contour;

static int compare_sizes(gconstpointer first, gconstpointer second) {
  double a = fabs(((const Contour *)first)->area), b = fabs(((const Contour *)second)->area);
  return (a < b) - (a > b);
}

/* A loop's parent is the smallest one around it. NULL unless outlines and holes then alternate. */
static LamContourTree *nest_by_size(const LamPaths *region) {
  g_autoptr(GArray) sorted = g_array_sized_new(FALSE, FALSE, sizeof(Contour), region->count);
  for (guint i = 0; i < region->count; i++) {
    LamPath loop = lam_paths_get(region, i);
    g_array_append_vals(sorted, &(Contour){loop, lam_path_area(loop)}, 1);
  }
  g_array_sort(sorted, compare_sizes);

  const Contour *contours = (const Contour *)(gpointer)sorted->data;
  g_autoptr(LamContourTree) tree = g_new(LamContourTree, 1);
  *tree = (LamContourTree){lam_paths_new(), g_new0(int, region->count + 1)};
  g_autofree LamPoint *probes = g_new(LamPoint, region->count);
  for (guint i = 0; i < region->count; i++) {
    lam_paths_add(tree->loops, contours[i].loop);
    probes[i] = contours[i].loop.points[0];
    tree->parents[i] = -1;
  }
  g_autoptr(GArray) enclosures = lam_enclosures_find(tree->loops, probes);
  for (guint i = 0; i < enclosures->len; i++) {
    LamEnclosure found = g_array_index(enclosures, LamEnclosure, i);
    tree->parents[found.inner] = (int)found.outer;
  }
  for (int i = 0; i < (int)region->count; i++) {
    int parent = tree->parents[i];
    if (parent > i || (contours[i].area < 0) != (parent >= 0 && contours[parent].area > 0))
      return NULL;
  }
  return g_steal_pointer(&tree);
}

static LamContourTree *nest(const LamPaths *region) {
  g_autoptr(LamPaths) apart = lam_overlay(region, region->count, LAM_OVERLAY_EITHER);
  LamContourTree *tree = apart ? nest_by_size(apart) : NULL;
  return tree ? tree : lam_contour_tree_new(region);
}

GPtrArray *lam_region_islands(const LamPaths *region) {
  GPtrArray *islands = lam_paths_array_new();
  if (region->count <= 1) {
    if (region->count == 1)
      g_ptr_array_add(islands, lam_paths_copy(region));
    return islands;
  }

  g_autoptr(LamContourTree) tree = nest(region);
  g_autofree LamPaths **outlined = g_new0(LamPaths *, tree->loops->count); /* NULL for a hole */
  for (guint i = 0; i < tree->loops->count; i++) {
    LamPaths *island = tree->parents[i] >= 0 ? outlined[tree->parents[i]] : NULL;
    if (!island) {
      island = outlined[i] = lam_paths_new();
      g_ptr_array_add(islands, island);
    }
    lam_paths_add(island, lam_paths_get(tree->loops, i));
  }
  return islands;
}
