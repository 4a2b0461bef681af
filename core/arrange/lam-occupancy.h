/* Outlines and the bed as rows of runs: exact across, and from front to back to the next row. That
 * makes it quick to find where any outline fits among others. Lengths are in µm. */
#pragma once

#include "geometry/lam-paths.h"

typedef struct {
  gint32 row, from, to;
} LamMaskRun;

/* All that a region covers in each row, with runs that follow one another far apart. */
typedef struct {
  gint32 first_row, end_row;
  guint count;
  LamMaskRun runs[];
} LamMask;

/* Row 0 begins at @front, and rows are @pitch apart, both in mm. Free it with g_free(). */
LamMask *lam_mask_new(const LamPaths *region, double front, double pitch);

/* Whether the two differ by no more than @tolerance, once @b is moved across by @shift. */
gboolean lam_mask_is_like(const LamMask *a, const LamMask *b, gint32 shift, gint32 tolerance);

/* What is taken of the bed. */
typedef struct LamOccupancy LamOccupancy;

LamOccupancy *lam_occupancy_new(gint32 n_rows);
void lam_occupancy_free(LamOccupancy *occupancy);
void lam_occupancy_clear(LamOccupancy *occupancy);

/* Takes what @mask covers when moved to @row and @x. It may reach beyond the rows. */
void lam_occupancy_add(LamOccupancy *occupancy, const LamMask *mask, gint32 row, gint32 x);

/* The least x from @x on at which @mask is free when moved to @row, or any beyond @last_x. All of
 * it must lie within the rows. */
gint32 lam_occupancy_slide(LamOccupancy *occupancy, const LamMask *mask, gint32 row, gint32 x,
                           gint32 last_x);

/* The runs that it has dealt with so far, each of which takes a few nanoseconds. */
double lam_occupancy_work(const LamOccupancy *occupancy);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamOccupancy, lam_occupancy_free)
