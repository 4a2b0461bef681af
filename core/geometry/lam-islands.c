#include "geometry/lam-region.h"

void lam_contour_tree_free(LamContourTree *tree) {
  lam_paths_free(tree->loops);
  g_free(tree->parents);
  g_free(tree);
}

GPtrArray *lam_region_islands(const LamPaths *region) {
  GPtrArray *islands = lam_paths_array_new();
  if (region->count <= 1) {
    if (region->count == 1)
      g_ptr_array_add(islands, lam_paths_copy(region));
    return islands;
  }

  g_autoptr(LamContourTree) tree = lam_contour_tree_new(region);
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
