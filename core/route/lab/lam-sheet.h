/* Something to be routed in the lab. Immutable and reference counted. */
#pragma once

#include "machine/lam-move.h"
#include "route/lab/lam-bitmap.h"
#include "route/lam-graph.h"
#include "route/lam-route.h"

typedef enum {
  LAM_SHEET_CITIES,   /* a closed tour */
  LAM_SHEET_PIXELS,   /* an open path, free at both ends */
  LAM_SHEET_CONTOURS, /* a round trip from home, by way of loops and strokes */
} LamSheetKind;

typedef struct {
  LamSheetKind kind;
  char *name;  /* valid UTF-8 on one line */
  guint count; /* of cities, pixels or paths; at least one */
  LamBox2 bounds;
  gboolean is_image; /* y then grows downward */

  /* Cities and pixels. Pixels are numbered row by row. A table's points are only for drawing. */
  LamVec2 *points;
  LamGauge gauge;
  LamMetric metric; /* what distance means here */
  double *weights;
  guint *row_starts; /* for each of @n_rows and one more, its first pixel */
  guint n_rows;

  /* Contours. */
  LamPaths *paths;
  LamRouteStop *stops;
  int *parents; /* for each path, the loop directly around it, or -1 */
  LamRoutePlace home;
} LamSheet;

/* A TSPLIB file or an image, told apart by their contents. Errors name the file. */
LamSheet *lam_sheet_read(const char *path, const LamLabOptions *options, GError **error);

/* These fail where there is nothing to visit, or too much. */
LamSheet *lam_sheet_from_bitmap(const char *name, const LamBitmap *bitmap, LamImageUse use,
                                GError **error);
LamSheet *lam_sheet_from_region(const char *name, const LamPaths *region, GError **error);

/* The lines that @moves print, starting at @from. Those that close on themselves become loops. */
LamSheet *lam_sheet_from_moves(const char *name, LamPosition from, const LamMove *moves,
                               guint count, GError **error);

LamSheet *lam_sheet_ref(const LamSheet *sheet);
void lam_sheet_unref(LamSheet *sheet);

/* The number of the set pixel at @x, @y, or LAM_NO_NODE. */
guint lam_sheet_pixel(const LamSheet *sheet, int x, int y);

/* Refuses time and energy where the costs do not come from two axes. */
gboolean lam_sheet_check_metric(const LamSheet *sheet, LamMetric metric, GError **error);

/* Like "442 cities", translated. */
char *lam_sheet_describe(const LamSheet *sheet);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamSheet, lam_sheet_unref)
