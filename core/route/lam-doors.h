/* Finds the stops near a point, by a few entries of each: its doors. */
#pragma once

#include "route/lam-point-tree.h"
#include "route/lam-route.h"

typedef struct LamDoors LamDoors;

/* Every stop starts visible. With @every_entry a loop has a door at each of its points. */
LamDoors *lam_doors_new(const LamRouteProblem *problem, gboolean every_entry);
void lam_doors_free(LamDoors *doors);

void lam_doors_set_visible(LamDoors *doors, guint stop, gboolean visible);

/* As lam_point_tree_nearest(). One stop may be found by several of its doors. */
guint lam_doors_nearest(const LamDoors *doors, LamVec2 point, guint wanted, LamRouteStep *found);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamDoors, lam_doors_free)
