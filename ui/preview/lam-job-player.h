/* The bar that plays a job through time, with the timeline of its parts.
 *
 * Signal: "changed" when the time does. */
#pragma once

#include "viewport/lam-toolpath-view.h"

#include <adwaita.h>

#define LAM_TYPE_JOB_PLAYER (lam_job_player_get_type())
G_DECLARE_FINAL_TYPE(LamJobPlayer, lam_job_player, LAM, JOB_PLAYER, AdwBin)

/* Borrows @beads, which may be NULL, until the next call. A player at the end stays there. */
void lam_job_player_set_job(LamJobPlayer *self, const LamBeads *beads);
/* For the timeline. */
void lam_job_player_set_colours(LamJobPlayer *self, const LamToolpathView *view);

double lam_job_player_get_seconds(LamJobPlayer *self);
gboolean lam_job_player_is_at_end(LamJobPlayer *self);
/* Any time beyond the job is its end. */
void lam_job_player_seek(LamJobPlayer *self, double seconds);

void lam_job_player_play_or_pause(LamJobPlayer *self);
void lam_job_player_pause(LamJobPlayer *self);
