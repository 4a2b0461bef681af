/* Disjoint sets: @parents starts as 0, 1, 2... and a set's root is its least member. */
#pragma once

#include <glib.h>

guint32 *lam_sets_new(guint count);
guint32 lam_sets_root(guint32 *parents, guint32 member);
void lam_sets_join(guint32 *parents, guint32 a, guint32 b);
