/* Owns every lift, approach and pause of a program, whatever its tool. The tool leaves a place
 * straight up and comes to one straight down. Heights are in µm, and those of type double in mm. */
#pragma once

#include "machine/script/lam-script.h"
#include "program/lam-gcode-state.h"
#include "program/lam-program.h"

typedef enum { LAM_LEG_UP, LAM_LEG_ACROSS, LAM_LEG_DOWN } LamLeg;

/* How a tool that has more to it than a position makes one leg of a travel. A cutter or a torch
 * keeps its angles on the way up, and turns to the next ones on the way across. */
typedef struct {
  LamVec3 (*position)(gconstpointer tool);
  void (*travel)(gpointer tool, LamVec3 to, LamLeg leg);
} LamCarriage;

typedef struct LamBuilder LamBuilder;

/* As lam_script_run(). */
typedef gboolean (*LamScriptFunc)(LamBuilder *builder, const LamSettings *owner, const char *key,
                                  GError **error);

struct LamBuilder {
  LamProgram *program; /* not owned */
  const LamCarriage *carriage;
  gpointer tool; /* for @carriage; NULL for a nozzle */

  /* The rest is for a nozzle. */
  LamScriptFunc run_script;
  LamGcodeState state;  /* the heaters, and what scripts have done */
  LamScriptFacts facts; /* whoever builds keeps the job's side of them up to date */
  guint counted;        /* the moves whose filament is in @facts */
  gint32 tallest;       /* of all that has been laid */
  gint32 layer_z, highest_layer_z;
};

LamBuilder lam_builder_for_nozzle(LamProgram *program, LamScriptFunc run_script);

/* Begins a segment of @kind. */
LamBuilder lam_builder_for_tool(LamProgram *program, LamSegmentKind kind,
                                const LamCarriage *carriage, gpointer tool);

/* Never lowers. Rising is always safe, since every piece of a head is solid from its underside up.
 */
void lam_builder_lift(LamBuilder *builder, double z);

/* Up to @z, or to @to if that is higher, then across, then down. */
void lam_builder_transfer(LamBuilder *builder, LamVec3 to, double z);

static inline LamPosition lam_builder_position(const LamBuilder *builder) {
  return lam_program_from(builder->program, builder->program->n_moves);
}

static inline gboolean lam_builder_is_at(const LamBuilder *builder, LamPosition to) {
  LamPosition at = lam_builder_position(builder);
  return to.x == at.x && to.y == at.y && to.z == at.z;
}

/* lam_builder_lift() for a nozzle, which stops at the machine's ceiling. */
void lam_builder_rise_to(LamBuilder *builder, gint32 z);

/* Well above everything, for a script or a wait. */
void lam_builder_rise_clear(LamBuilder *builder);

/* Moves the filament at @speed mm/s until it is pulled back by @mm. @part is that of the move. */
void lam_builder_retract_to(LamBuilder *builder, double mm, double speed, guint part);

/* A smaller change of temperature need not be waited for, as slicers do not after the first layer.
 * In °C. */
enum { LAM_SMALL_HEAT_STEP = 10 };

/* @heater is one of the builder's. A negative @target does nothing. */
void lam_builder_heat(LamBuilder *builder, LamHeater *heater, int target, gboolean waits);

/* After the start script: waits, off the bed, for each heater that it may not have waited for. */
void lam_builder_heat_up(LamBuilder *builder, int nozzle, int bed);

/* Counts what a script has laid since the move @first. */
void lam_builder_note_script(LamBuilder *builder, guint first);

/* Runs the machine's script in the setting @key. */
gboolean lam_builder_run_script(LamBuilder *builder, const char *key, GError **error);
/* The same for a script of the filament whose settings are @owner. An empty one does nothing. */
gboolean lam_builder_run_script_of(LamBuilder *builder, const LamSettings *owner, const char *key,
                                   GError **error);

/* Rises clear, runs the pause script, and waits until the nozzle is at @celsius again. */
gboolean lam_builder_pause(LamBuilder *builder, int celsius, GError **error);

/* Back to a height from which the head can cross every part, wherever a script has left it. */
void lam_builder_rise_after_script(LamBuilder *builder);

/* Whether @z is another height than that of the layer before. */
gboolean lam_builder_begin_layer(LamBuilder *builder, gint32 z);

/* A patch of lines on the bed, to and fro, that primes the nozzle for a part which starts late. */
typedef struct {
  LamVec2 from, along; /* the first line, in mm on the bed */
  LamVec2 step;        /* to the next, and as long as a line is wide */
  guint passes;        /* 0 if there is no patch */
  gint32 z, travel_z;  /* µm */
} LamPrimeLine;

/* In mm/s. */
#define LAM_PRIME_SPEED 20.0

/* The way to the start of a visit. The filament is retracted before and after it. */
typedef struct {
  LamPosition to;
  gint32 travel_z;
  int celsius; /* for the nozzle; negative to leave it */
  gboolean starts_part;
  const LamPrimeLine *prime; /* may be NULL */
  gint32 retracted;          /* filament units */
  gboolean firmware_retracts;
} LamApproach;

/* These moves stay outside the part's label, so that they are made even if it is cancelled. */
void lam_builder_approach(LamBuilder *builder, const LamApproach *approach);

/* After the end script, which may have left a heater on. */
void lam_builder_switch_off(LamBuilder *builder);
