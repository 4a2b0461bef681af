/* Strongly connected components of a small, dense graph. */
#pragma once

#include <glib.h>

/* @waits[a * count + b] says that a cannot finish before b has begun. Fills @cluster so that
 * nodes which wait for one another, directly or not, share a number. Clusters are numbered so
 * that none waits for a later one, and otherwise in the order of the nodes. Returns how many
 * there are. */
guint lam_clusters(const guint8 *waits, guint count, guint *cluster);
