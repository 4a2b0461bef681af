/* One layer of a welding job laid out flat, to be looked into: its monotone pieces, its map of
 * voids and overlaps, or its height map. It holds no GL object, so a worker can make one. */
#pragma once

#include "process/weld/lam-weld-map.h"
#include "process/weld/lam-weld-program.h"
#include "viewport/lam-sketch.h"

typedef enum {
  LAM_WELD_SHOW_BEADS,
  LAM_WELD_SHOW_PIECES,
  LAM_WELD_SHOW_MAP,
  LAM_WELD_SHOW_HEIGHTS
} LamWeldShow;

/* The height map's colours, from far too low to far too high. */
enum { LAM_N_WELD_HEIGHT_BANDS = 5 };

/* What can be hidden on a sheet has a key: a LamWeldCell, a band of the height map, or one of
 * these. */
enum {
  LAM_SHEET_PATH = LAM_N_WELD_HEIGHT_BANDS,
  LAM_SHEET_PIECES,
  LAM_SHEET_UNSPLIT,
  LAM_N_SHEET_KEYS
};

typedef struct {
  LamWeldShow show;
  guint layer;
  GArray *faces, *edges;

  guint pieces;
  guint unsplit; /* regions that no zig-zag fills, and so have no pieces */
  double void_mm2, overlap_mm2;
  double lowest, highest;                         /* errors of the height map, in mm */
  double band_edges[LAM_N_WELD_HEIGHT_BANDS - 1]; /* the errors at which its colour changes */
} LamWeldSheet;

/* @layer counts from 0. @show is not LAM_WELD_SHOW_BEADS. */
LamWeldSheet *lam_weld_sheet_new(const LamWeldProgram *weld, guint layer, LamWeldShow show);
void lam_weld_sheet_free(LamWeldSheet *sheet);

/* @hidden has a flag for each key. */
void lam_weld_sheet_sketch(const LamWeldSheet *sheet, const guint8 *hidden, LamSketch *sketch);

GdkRGBA lam_weld_cell_colour(LamWeldCell cell);
GdkRGBA lam_weld_height_colour(guint band);
GdkRGBA lam_weld_path_colour(void);
GdkRGBA lam_weld_unsplit_colour(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamWeldSheet, lam_weld_sheet_free)
