/* The schedule of a plate in several filaments. */
#pragma once

#include "schedule/lam-schedule.h"

typedef struct {
  GArray *bodies;        /* of LamPlacedBody */
  const LamLeads *leads; /* with a site for each of them */
  const LamHeadModel *head;
  const LamSettings *settings;
  const GArray *pauses; /* ascending gint32 in µm */
  const guint *turns;   /* as in LamPhasing, for one by one where a part has several bodies */
} LamChangeScheduler;

/* Fails where no tower fits, or a part stands where the changer goes. @culprit, unless NULL, is
 * then set to that part. */
LamSchedule *lam_schedule_changes(const LamChangeScheduler *scheduler, LamStrategy strategy,
                                  guint *culprit, const LamJob *job, GError **error);

/* What a layout leaves the tower, from the most room to the least. */
typedef enum {
  LAM_TOWER_LOW,     /* the head can come down to it however tall the parts are */
  LAM_TOWER_RISING,  /* it rises with the parts */
  LAM_TOWER_CROWDED, /* no part can run ahead either, so each layer has its changes */
} LamTowerRoom;

/* The depth in mm that the tower for @parts is likely to need. */
double lam_likely_tower_depth(const LamPlacedPart *parts, guint count, const LamSettings *settings,
                              LamTowerRoom room);
