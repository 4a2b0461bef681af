/* What the colours of the preview stand for, as rows without widgets. */
#pragma once

#include "preview/lam-weld-sheet.h"
#include "viewport/lam-toolpath-view.h"

typedef enum { LAM_SWATCH_DOT, LAM_SWATCH_DASHES, LAM_SWATCH_NONE } LamSwatchKind;

/* A row hides or shows its features, its key or its extras. A heading has none, and no swatch. */
typedef struct {
  char *name;
  char *figure, *detail; /* each may be NULL */
  GdkRGBA colour;
  LamSwatchKind swatch;
  guint32 features, extras;
  gboolean has_key;
  guint key;
} LamLegendRow;

/* Each returns an owning array of LamLegendRow. @weld is the job that @beads are of, or NULL if
 * they are not welded. */
GArray *lam_legend_rows(const LamBeads *beads, const LamWeldProgram *weld,
                        const LamToolpathView *view);
/* @sheet is NULL while it is being made. */
GArray *lam_legend_rows_of_sheet(const LamWeldSheet *sheet);

gboolean lam_legend_row_is_shown(const LamLegendRow *row, const LamToolpathView *view);
void lam_legend_row_show(const LamLegendRow *row, LamToolpathView *view, gboolean shown);

/* @value is in the units of LamDrawnBead. */
char *lam_format_measure(LamBeadMeasure measure, double value);
