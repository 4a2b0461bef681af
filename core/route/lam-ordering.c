#include "route/lam-ordering.h"

LamOrdering *lam_ordering_new(guint count, const LamRouteRule *rules, guint n_rules) {
  guint *starts = g_new0(guint, count + 1);
  for (guint r = 0; r < n_rules; r++) {
    starts[rules[r].before]++;
    starts[rules[r].after]++;
  }
  for (guint i = 0; i < count; i++)
    starts[i + 1] += starts[i];

  LamPartner *partners = g_new(LamPartner, 2 * (gsize)n_rules);
  for (guint r = 0; r < n_rules; r++) {
    partners[--starts[rules[r].before]] = (LamPartner){rules[r].after, TRUE};
    partners[--starts[rules[r].after]] = (LamPartner){rules[r].before, FALSE};
  }
  return g_memdup2(&(LamOrdering){starts, partners}, sizeof(LamOrdering));
}

void lam_ordering_free(LamOrdering *ordering) {
  g_free(ordering->starts);
  g_free(ordering->partners);
  g_free(ordering);
}
