/* Loads filaments and changes between them, in the way that the machine does it. Each step begins
 * and ends with the filament retracted. */
#pragma once

#include "process/print/lam-tower-pen.h"
#include "schedule/lam-schedule.h"

typedef struct {
  LamTowerPen pen;               /* its filament is the one that is loaded */
  const LamFilaments *filaments; /* NULL if the job has only the first */
} LamChanging;

/* Whether the pause script stands for M600, which Klipper would pass over. A job without a change
 * at a height keeps M600, since its owner may have a macro for it. */
gboolean lam_changes_by_pause(const LamSettings *settings);

/* The settings for a program that begins with the filament @first: its own, with the hottest bed of
 * the filaments in @used. */
LamSettings *lam_settings_for_filaments(const LamFilaments *filaments, guint64 used, guint first);

/* Before the start script. Tells the builder's program and scripts of the filaments in @used. */
LamChanging lam_changing_begin(LamBuilder *builder, const LamFilaments *filaments, guint64 used,
                               guint first, const LamSchedule *schedule);

/* After the start script: makes sure of the first filament, and runs its script. */
gboolean lam_changing_start(LamChanging *changing, GError **error);

/* All that comes before @visit, which is printed in @filament at @celsius. Leaves the nozzle above
 * everything if it did anything. */
gboolean lam_changing_prepare(LamChanging *changing, const LamVisit *visit, guint filament,
                              int celsius, GError **error);

/* A height of travel that is at least @z µm, and clears the tower. */
gint32 lam_changing_travel_z(const LamChanging *changing, gint32 z);
