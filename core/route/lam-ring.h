/* A closed tour as an array, changed by reversing stretches of it. */
#pragma once

#include <glib.h>

typedef struct {
  guint count;
  guint *order;  /* borrowed */
  guint *places; /* for each node, its index in @order */

  /* No reversal passes the array's ends, so that a place is also a rank along the route. The
   * edge between the last node and the first must then never be cut. */
  gboolean anchored;
} LamRing;

/* @length places from @first on, wrapping round. Reversing it twice changes nothing. */
typedef struct {
  guint first, length;
} LamStretch;

void lam_ring_init(LamRing *ring, guint *order, guint count);
void lam_ring_clear(LamRing *ring);

static inline guint lam_ring_next(const LamRing *ring, guint node) {
  guint place = ring->places[node] + 1;
  return ring->order[place < ring->count ? place : 0];
}

static inline guint lam_ring_previous(const LamRing *ring, guint node) {
  guint place = ring->places[node];
  return ring->order[(place ? place : ring->count) - 1];
}

static inline guint lam_ring_beside(const LamRing *ring, guint node, gboolean forward) {
  return forward ? lam_ring_next(ring, node) : lam_ring_previous(ring, node);
}

/* The 2-opt move on the path that leaves @outside by its neighbour @head and runs to @tail:
 * afterwards @outside is next to @tail. This gives what to reverse, which may be the rest of the
 * ring instead. */
LamStretch lam_ring_stretch(const LamRing *ring, guint outside, guint head, guint tail);
void lam_ring_reverse(LamRing *ring, LamStretch stretch);

/* Turns the tour in @order round until it starts with @first. If @last is next to @first, the
 * tour then ends with it. */
void lam_tour_open(guint *order, guint count, guint first, guint last);

/* Reverses the @count nodes at @order. */
void lam_tour_reverse(guint *order, guint count);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamRing, lam_ring_clear)
