/* Adds a recording's moves to a program, each after the commands that restore its modes. */
#pragma once

#include "program/lam-gcode-reader.h"
#include "resequence/lam-replay.h"

typedef struct {
  LamProgram *program;
  LamGcodeState state; /* the heaters, and what scripts have done */
  const char *commands[LAM_N_FAMILIES];
  const LamModes *restored; /* the last modes that were restored in full, or NULL */
  gint64 retracted;         /* filament units */
  gboolean pulled;          /* by the firmware */
} LamPlayer;

static inline LamPosition lam_player_position(const LamPlayer *player) {
  return lam_program_from(player->program, player->program->n_moves);
}

static inline gboolean lam_player_is_at(const LamPlayer *player, LamPosition to) {
  LamPosition at = lam_player_position(player);
  return to.x == at.x && to.y == at.y && to.z == at.z;
}

/* @heater is one of the player's. A negative @target does nothing. */
void lam_player_heat(LamPlayer *player, LamHeater *heater, int target, gboolean waits);

/* Sends what differs, heaters aside. FALSE if something cannot be taken back. */
gboolean lam_player_restore(LamPlayer *player, const LamModes *modes);

/* Leaves the filament retracted as an exit of @recording does. */
void lam_player_retract(LamPlayer *player, const LamRecording *recording);

/* One layer of a part on the bed. */
typedef struct {
  const LamSlicedPart *sliced;
  guint layer, part;
  LamPosition shift;
  double fastest;  /* mm/s, or infinity */
  gboolean enters; /* the nozzle is at its start, retracted; otherwise its link is played */
  gboolean exits;
} LamTake;

/* Fails for an extrusion whose modes cannot be restored, or that is too hot for the machine. */
gboolean lam_player_play(LamPlayer *player, const LamTake *take, GError **error);
