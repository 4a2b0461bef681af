#include "base/lam-sets.h"

guint32 *lam_sets_new(guint count) {
  guint32 *parents = g_new0(guint32, count);
  for (guint i = 0; i < count; i++)
    parents[i] = i;
  return parents;
}

guint32 lam_sets_root(guint32 *parents, guint32 member) {
  while (parents[member] != member)
    member = parents[member] = parents[parents[member]];
  return member;
}

void lam_sets_join(guint32 *parents, guint32 a, guint32 b) {
  a = lam_sets_root(parents, a);
  b = lam_sets_root(parents, b);
  parents[MAX(a, b)] = MIN(a, b);
}
