/* Which parts had best share their layers for the sake of cooling, if they stood side by side. */
#pragma once

#include "schedule/lam-schedule.h"

/* Fills @groups as LamInterleaving takes them, and returns how many there are. Placements are
 * ignored, so the packer can ask before there is a layout. */
guint lam_sharing_groups(const LamPlacedPart *parts, guint count, const LamSettings *settings,
                         guint *groups);
