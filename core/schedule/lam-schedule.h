/* Which part prints when: an interleaving of layers that respects every lead, with the moves
 * between parts and the slowing down that cooling needs. */
#pragma once

#include "program/lam-builder.h"
#include "schedule/lam-leads.h"
#include "schedule/lam-tower.h"

enum { LAM_N_STRATEGIES = LAM_STRATEGY_OBJECTS + 1 };

typedef struct {
  const LamSlicedPart *sliced;
  LamPlacement placement;
  const char *name;
  guint filament;                /* from 0 */
  const LamFilaments *filaments; /* the same for every part; NULL if the job has only the first */
} LamPlacedPart;

/* A bit for each filament that the parts are printed in, the lowest for the first. */
guint64 lam_placed_filaments(const LamPlacedPart *parts, guint count);

static inline gboolean lam_is_several(guint64 filaments) {
  return (filaments & (filaments - 1)) != 0;
}

/* What the scheduler takes for a part: a whole one, or one of its bodies. */
typedef struct {
  LamPlacedPart placed;
  guint part;
} LamPlacedBody;

/* Consecutive layers of one part. */
typedef struct {
  guint part, first, end;
  gboolean pauses; /* before it starts */
  gint32 travel_z; /* µm: the height at which the head comes from the previous visit */
  /* Before it starts: the work on the tower, and the seconds that this and a change take. */
  LamTowerWork tower;
  float change_s;
} LamVisit;

/* Firmware parks for a run-out or a stop after a small lift of its own, which no file can change. A
 * part that stands more than this over the nozzle may then be hit. In µm. */
enum { LAM_SMALLEST_PARKING_LIFT = 5000 };

typedef struct {
  /* What the visits amount to. LAM_STRATEGY_AUTO stands for a mix of the other three. */
  LamStrategy kind;
  GArray *visits;         /* of LamVisit */
  GPtrArray *speed_caps;  /* for each part, a double for each layer: mm/s, or infinity */
  GPtrArray *layer_times; /* likewise: the seconds from its start to that of the next, as planned */
  gint32 deepest;         /* µm: the most by which a part stands over the printing nozzle */

  /* Estimates, from the first line printed to the last. @total_s is within @uncertainty_s. */
  double total_s, print_s, transition_s, uncertainty_s;
  guint transitions;
  double *longest_waits;               /* for each part, in seconds between two of its layers */
  guint cold_joints, sure_cold_joints; /* those that may be cold, and those that are for sure */

  /* With several filaments, an array of LamPlacedBody, and else NULL. What is said of parts above
   * is then said of these, which have the parts' own indices unless a part has several bodies. */
  GArray *bodies;
  LamPurgeTower tower;
  guint changes;
  guint avoidable_changes; /* those that the automatic order makes only to keep joints warm */

  LamPrimeLine *prime_lines; /* for each part; NULL until lam_scheduler_run() has chosen this one */
} LamSchedule;

/* NULL if @part has none. */
static inline const LamPrimeLine *lam_schedule_prime_line(const LamSchedule *schedule, guint part) {
  return schedule->prime_lines && schedule->prime_lines[part].passes ? &schedule->prime_lines[part]
                                                                     : NULL;
}

/* Enough moves for the scripts, the transitions and the prime lines. */
static inline guint64 lam_schedule_count_own_moves(const LamSchedule *schedule) {
  return schedule->visits->len * (guint64)8 + schedule->speed_caps->len * (guint64)16 + 256;
}

void lam_schedule_free(LamSchedule *schedule);

/* The leads of one layout, from which each strategy's schedule follows. It borrows its arguments
 * and never changes, so threads may share it. */
typedef struct LamScheduler LamScheduler;

/* The ascending heights of pause_heights, as gint32 in µm. */
GArray *lam_pause_heights_parse(const char *text, GError **error);

/* Fails only for a pause_heights that cannot be read. */
LamScheduler *lam_scheduler_new(const LamPlacedPart *parts, guint count, const LamHead *head,
                                const LamSettings *settings, GError **error);
void lam_scheduler_free(LamScheduler *scheduler);

/* Fails when cancelled, and for LAM_STRATEGY_OBJECTS where the head would hit a part. Then the
 * error names the parts and the piece, and @culprit, unless NULL, is one of those parts. */
LamSchedule *lam_scheduler_run(const LamScheduler *scheduler, LamStrategy strategy, guint *culprit,
                               const LamJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamSchedule, lam_schedule_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamScheduler, lam_scheduler_free)
