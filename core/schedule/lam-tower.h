/* The purge tower: a solid block that grows row by row, only as changes need it, and by hollow
 * layers where the head could not come down to it otherwise (docs/filaments.md). */
#pragma once

#include "machine/lam-filaments.h"
#include "schedule/lam-leads.h"

/* Its brim reaches this far, in mm, in at most so many loops. */
#define LAM_TOWER_BRIM 3.0
enum { LAM_TOWER_BRIM_LOOPS = 4 };

/* Rows run along X, to and fro, and are numbered through all layers. All zero without a tower. */
typedef struct {
  LamBox2 box;
  double pitch;                 /* mm from one row to the next */
  guint rows;                   /* in a layer */
  gint32 first_z, layer_height; /* µm */
} LamPurgeTower;

/* The rows from @first are purged up to @purged, and from there left hollow up to @end. */
typedef struct {
  guint first, purged, end;
} LamTowerWork;

/* One at X0 Y0 that is about @depth mm deep, for the filaments with a bit in @used. */
LamPurgeTower lam_tower_new(const LamFilaments *filaments, guint64 used,
                            const LamSettings *settings, double depth);

/* The top of the layer that has @row, in µm. */
static inline gint32 lam_tower_z(const LamPurgeTower *tower, guint row) {
  return tower->first_z + (gint32)(row / tower->rows) * tower->layer_height;
}

/* The cross-section of a line @width mm wide and @height µm high, with round sides, in mm². */
double lam_tower_line_area(double width, gint32 height);

/* The width in mm of an MMU's ramming lines. */
double lam_ramming_line_width(const LamSettings *filament);

/* How many rows the ramming of @from takes, and a purge of @volume mm³ after it. */
guint lam_tower_rows_for(const LamPurgeTower *tower, const LamSettings *from, double volume);
/* The seconds that the brim and the slow first layer add to @work. */
double lam_tower_foot_time(const LamPurgeTower *tower, LamTowerWork work,
                           const LamSettings *filament);

/* How far each of the two may stand above the nozzle while the other is printed, in µm. */
typedef struct {
  gint32 part, tower;
} LamTowerLeads;

/* Moves @tower to the free place that leaves the parts most lead, and sets @each for every site of
 * @leads. FALSE if there is none. */
gboolean lam_tower_place(LamPurgeTower *tower, const LamLeads *leads, const LamHeadModel *head,
                         const LamSettings *settings, LamTowerLeads *each);

/* Adds to @keep_outs, an array of LamReach, where a part of @height µm would be hit while the head
 * is at one of the places that the changer visits. */
void lam_changer_keep_outs(const LamHeadModel *head, const LamSettings *settings, gint32 height,
                           GArray *keep_outs);

/* The same for a tower @depth mm deep, in the place where that takes least room. */
void lam_tower_keep_outs(const LamHeadModel *head, const LamSettings *settings, double depth,
                         gint32 height, GArray *keep_outs);
