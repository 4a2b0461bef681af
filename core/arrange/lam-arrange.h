/* Packs parts onto plates so that the job is quick. Deterministic for a seed. */
#pragma once

#include "schedule/lam-schedule.h"

typedef struct {
  LamPlacedPart part;
  guint plate;
  gboolean pinned; /* it keeps its plate and placement */
} LamArrangeItem;

/* A better layout has been found. @items are as given to lam_arrange() and valid during the call,
 * and @cost_s is what the search expects the moves between parts to take on @plate. Called on any
 * worker thread, one call at a time. */
typedef void (*LamArrangeFunc)(const LamArrangeItem *items, guint plate, guint generation,
                               double cost_s, gpointer data);

/* Sets the plate and placement of each item that is not pinned, for the strategy in @settings.
 * What does not fit goes to further plates. @watch may be NULL. */
gboolean lam_arrange(LamArrangeItem *items, guint count, const LamHead *head,
                     const LamSettings *settings, LamArrangeFunc watch, gpointer watch_data,
                     const LamJob *job, GError **error);
