/* The best layout for the parts of one plate. */
#pragma once

#include "arrange/lam-genetic.h"

/* @slots comes in with a layout that fits, and goes out with the one whose schedule is quickest.
 * @watch, which may be NULL, follows the search for the strategy in the settings. @is_printable is
 * set to whether that layout has a schedule at all. */
gboolean lam_plate_search(const LamPacking *packing, const LamHead *head, LamSlot *slots,
                          gboolean *is_printable, LamGenerationFunc watch, gpointer watch_data,
                          const LamJob *job, GError **error);
