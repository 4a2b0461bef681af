#include "slice/lam-chains.h"

LamChainLink *lam_chains_follow(const int *mates, guint count) {
  LamChainLink *links = g_new0(LamChainLink, count + 1), *next = links;
  g_autofree gboolean *seen = g_new0(gboolean, count + 1);
  for (int rings = 0; rings < 2; rings++) {
    for (guint first = 0; first < 2 * count; first++) {
      if (seen[first / 2] || (!rings && mates[first] >= 0))
        continue;
      for (int end = (int)first; end >= 0 && !seen[end / 2]; end = mates[end ^ 1]) {
        seen[end / 2] = TRUE;
        next++->end = (guint)end;
      }
      next[-1].last = TRUE;
    }
  }
  return links;
}
