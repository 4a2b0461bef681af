/* Pairs of things that must keep their order, listed under both. */
#pragma once

#include "route/lam-route.h"

typedef struct {
  guint index;
  gboolean is_later;
} LamPartner;

typedef struct {
  guint *starts; /* for each thing and one more, where its partners begin */
  LamPartner *partners;
} LamOrdering;

LamOrdering *lam_ordering_new(guint count, const LamRouteRule *rules, guint n_rules);
void lam_ordering_free(LamOrdering *ordering);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamOrdering, lam_ordering_free)
