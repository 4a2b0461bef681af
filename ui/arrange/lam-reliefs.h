/* Parts with their printed artwork, raised, sunk or inlaid, to be drawn. They come from the cache
 * that the plan has filled. No GTK. */
#pragma once

#include "document/lam-planning.h"

typedef struct LamReliefs LamReliefs;

/* @ready is called with @data when there are new ones. */
LamReliefs *lam_reliefs_new(LamPlanning *planning, void (*ready)(gpointer), gpointer data);
void lam_reliefs_free(LamReliefs *reliefs);

/* Fetches them in the background, once for each plan. */
void lam_reliefs_follow(LamReliefs *reliefs);

/* Points @shallow, a part that owns nothing, at the mesh and volumes with its relief, if there are
 * any. They may be an edit behind, and last until the main loop runs. */
void lam_reliefs_lend(const LamReliefs *reliefs, LamPart *shallow);
