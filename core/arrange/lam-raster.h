/* Outlines and the bed as rows of runs: exact across, and from front to back to the next row. That
 * makes it quick to find where any outline fits among others. Lengths are in µm. */
#pragma once

#include "geometry/lam-paths.h"

typedef struct {
  gint32 row, from, to;
} LamRun;

/* All that a region covers in each row, with runs that follow one another far apart. */
typedef struct {
  gint32 first_row, end_row;
  guint count;
  LamRun runs[];
} LamMask;

/* Row 0 begins at @front, and rows are @pitch apart, both in mm. Free it with g_free(). */
LamMask *lam_mask_new(const LamPaths *region, double front, double pitch);

/* Whether the two differ by no more than @tolerance, once @b is moved across by @shift. */
gboolean lam_mask_is_like(const LamMask *a, const LamMask *b, gint32 shift, gint32 tolerance);

/* What is taken of the bed. */
typedef struct LamRaster LamRaster;

LamRaster *lam_raster_new(gint32 n_rows);
void lam_raster_free(LamRaster *raster);
void lam_raster_clear(LamRaster *raster);

/* Takes what @mask covers when moved to @row and @x. It may reach beyond the rows. */
void lam_raster_add(LamRaster *raster, const LamMask *mask, gint32 row, gint32 x);

/* The least x from @x on at which @mask is free when moved to @row, or any beyond @last_x. All of
 * it must lie within the rows. */
gint32 lam_raster_slide(LamRaster *raster, const LamMask *mask, gint32 row, gint32 x,
                        gint32 last_x);

/* The runs that it has dealt with so far, each of which takes a few nanoseconds. */
double lam_raster_work(const LamRaster *raster);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamRaster, lam_raster_free)
