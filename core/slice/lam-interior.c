#include "slice/lam-interior.h"

#include "geometry/lam-region.h"

/* Interiors only decide where skins end, well inside the walls. */
#define TOLERANCE 0.025

typedef struct {
  const GPtrArray *outlines;
  guint below, span;
  GPtrArray *interiors;
} Windows;

static LamPaths *shared(const LamPaths *a, const LamPaths *b) {
  g_autoptr(LamPaths) both = lam_region_intersect(a, b);
  return lam_paths_simplify(both, TRUE, TOLERANCE);
}

/* Van Herk's sliding window: every window that starts in a block of @span layers is a tail of
 * that block and a head of the next, so it costs three intersections however tall it is. */
static void intersect_block(guint block, gpointer data) {
  const Windows *windows = data;
  guint first = block * windows->span, span = windows->span;
  LamPaths *const *outlines = (LamPaths *const *)windows->outlines->pdata + first;

  g_autoptr(GPtrArray) tails = lam_paths_array_new();
  g_ptr_array_set_size(tails, (int)span);
  tails->pdata[span - 1] = lam_paths_copy(outlines[span - 1]);
  for (guint i = span - 1; i-- > 0;)
    tails->pdata[i] = shared(tails->pdata[i + 1], outlines[i]);

  gpointer *out = windows->interiors->pdata + first + windows->below;
  out[0] = lam_paths_copy(tails->pdata[0]);
  g_autoptr(LamPaths) head = NULL;
  for (guint i = 1; i < span && first + i + span <= windows->outlines->len; i++) {
    g_autoptr(LamPaths) shorter = head;
    const LamPaths *next = outlines[i + span - 1];
    head = shorter ? shared(shorter, next) : lam_paths_copy(next);
    out[i] = shared(tails->pdata[i], head);
  }
}

GPtrArray *lam_interiors(const GPtrArray *outlines, guint below, guint above, const LamJob *job,
                         GError **error) {
  g_autoptr(GPtrArray) interiors = lam_paths_array_new();
  g_ptr_array_set_size(interiors, (int)outlines->len);
  Windows windows = {outlines, below, below + above + 1, interiors};
  if (!lam_parallel_for(job, outlines->len / windows.span, intersect_block, &windows, error))
    return NULL;

  for (guint i = 0; i < interiors->len; i++)
    if (!interiors->pdata[i])
      interiors->pdata[i] = lam_paths_new();
  return g_steal_pointer(&interiors);
}
