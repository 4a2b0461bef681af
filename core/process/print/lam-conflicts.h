/* What stands in the way of a placed part. Quick enough to follow a drag, except for
 * lam_parts_overlap() on parts whose hulls meet. */
#pragma once

#include "process/lam-plan.h"

gboolean lam_part_leaves_bed(const LamPlacedPart *part, const LamSettings *settings);

/* Whether the two would print in the same place at some height. One may stand in a hollow of the
 * other. */
gboolean lam_parts_overlap(const LamPlacedPart *a, const LamPlacedPart *b);
/* The same within about a millisecond, so that of intricate parts only some layers are compared. */
gboolean lam_parts_seem_to_overlap(const LamPlacedPart *a, const LamPlacedPart *b);

typedef enum {
  LAM_CONFLICT_OFF_BED,
  LAM_CONFLICT_OVERLAP, /* as lam_parts_seem_to_overlap() has it */
  LAM_CONFLICT_HEAD,    /* neither can be finished before the other begins */
} LamConflictKind;

typedef struct {
  LamConflictKind kind;
  guint other_id; /* 0 for the bed */
  guint piece;    /* for the head: the piece that limits the better order */
  double lead;    /* for the head: mm by which one part may then run ahead */
} LamConflict;

/* Answers for one part of a planned plate as it is moved about, by the scheduler's own model. */
typedef struct LamProbe LamProbe;

/* NULL if the plate does not have that part. It keeps a reference to @plan. */
LamProbe *lam_probe_new(const LamPlan *plan, const LamPlate *plate, guint part_id);
void lam_probe_free(LamProbe *probe);

/* An array of LamConflict for the part at @placement, with the others where the plan has them. */
GArray *lam_probe_conflicts(LamProbe *probe, LamPlacement placement);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamProbe, lam_probe_free)
