#include "geometry/lam-loop-groups.h"

#include "base/lam-sets.h"

#include <stdlib.h>

typedef struct {
  LamBox2 box;
  guint loop;
} LoopBox;

static int compare_left_sides(const void *first, const void *second) {
  const LoopBox *a = first, *b = second;
  return (a->box.min.x > b->box.min.x) - (a->box.min.x < b->box.min.x);
}

static guint32 *join_neighbours(const LamPaths *loops) {
  guint32 *sets = lam_sets_new(loops->count);
  g_autofree LoopBox *boxes = g_new(LoopBox, loops->count + 1);
  for (guint i = 0; i < loops->count; i++)
    boxes[i] = (LoopBox){.box = lam_path_bounds(lam_paths_get(loops, i)), .loop = i};
  qsort(boxes, loops->count, sizeof *boxes, compare_left_sides);
  for (guint i = 0; i < loops->count; i++)
    for (guint k = i + 1; k < loops->count && boxes[k].box.min.x <= boxes[i].box.max.x; k++)
      if (lam_box2_overlaps(boxes[i].box, boxes[k].box))
        lam_sets_join(sets, boxes[i].loop, boxes[k].loop);
  return sets;
}

static void clear_group(gpointer group) {
  lam_paths_free(((LamLoopGroup *)group)->loops);
}

GArray *lam_loop_groups(const LamPaths *loops, guint n_first) {
  GArray *groups = g_array_new(FALSE, FALSE, sizeof(LamLoopGroup));
  g_array_set_clear_func(groups, clear_group);
  g_autofree guint32 *sets = join_neighbours(loops);
  g_autofree guint *group_of_root = g_new0(guint, loops->count + 1);
  for (guint i = 0; i < loops->count; i++) {
    guint root = lam_sets_root(sets, i);
    if (root == i) {
      group_of_root[i] = groups->len;
      g_array_append_vals(groups, &(LamLoopGroup){.loops = lam_paths_new()}, 1);
    }
    LamLoopGroup *group = &g_array_index(groups, LamLoopGroup, group_of_root[root]);
    lam_paths_add(group->loops, lam_paths_get(loops, i));
    group->n_first += i < n_first;
  }
  return groups;
}
