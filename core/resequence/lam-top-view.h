/* A file's extrusions seen from above, as square cells. Runs whose cells touch are joined. */
#pragma once

#include "resequence/lam-recording.h"

#define LAM_NO_RUN G_MAXUINT32

/* Labelled runs and the others are drawn apart, since the others may be shared. */
typedef enum { LAM_SHEET_LABELLED, LAM_SHEET_LOOSE, LAM_N_SHEETS } LamSheet;

typedef struct {
  guint32 runs[LAM_N_SHEETS]; /* the first to come here, or LAM_NO_RUN */
  gint32 low, high;           /* µm: the lowest and the highest nozzle */
} LamCell;

typedef struct {
  gint32 left, front, side; /* µm; the side is even */
  guint columns, rows;
  LamCell *cells;
  guint32 *parents; /* for each run: a forest in which runs that touch share a root */
  LamBox2 *boxes;   /* for each run */
} LamTopView;

/* Lines less than @side mm apart always touch, and those over three times that never do. Runs of
 * different sheets are not joined. Fails only when cancelled. */
LamTopView *lam_top_view_new(const LamRecording *recording, double side, const LamJob *job,
                             GError **error);
void lam_top_view_free(LamTopView *view);

/* The root is the earliest of its runs. */
guint32 lam_top_view_root(LamTopView *view, guint32 run);
void lam_top_view_join(LamTopView *view, guint32 a, guint32 b);

/* Calls @func for each pair of a loose run and a labelled one that touch, often repeatedly. */
typedef void (*LamContactFunc)(guint32 loose, guint32 labelled, gpointer data);
void lam_top_view_contacts(const LamTopView *view, LamContactFunc func, gpointer data);

/* Columns over the cells of @piece, whose extrusions lie in @box, standing on Z0. */
LamMesh *lam_top_view_mesh(const LamTopView *view, const LamRecording *recording, guint piece,
                           LamBox2 box);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamTopView, lam_top_view_free)
