/* What the packers share: the parts to be placed, and a layout as a slot for each. */
#pragma once

#include "arrange/lam-arrange.h"

enum { LAM_MAX_TURNS = 4 };

/* One way for a part to stand. */
typedef struct {
  const LamShape *shape;
  LamReach spaced;  /* the footprint with the gap between parts around it */
  LamBox2 range;    /* where its origin may go */
  gboolean repeats; /* an earlier stance has the same footprint */
} LamStance;

typedef struct {
  const LamArrangeItem *item;
  LamStance stances[LAM_MAX_TURNS]; /* a pinned part has one, whose range is a point */
  guint n_stances;
  gboolean turns; /* it may stand at any angle */
  double area;
  gint32 top;
} LamPiece;

typedef struct {
  LamVec2 position;
  guint stance;
} LamSlot;

typedef struct {
  const LamPiece *const *pieces;
  guint count;
  const LamHeadModel *head;
  const LamSettings *settings;
  guint slabs;             /* the most with which any shape was made */
  const GArray *keep_outs; /* of LamReach: where on the bed no part may stand */
  gboolean is_full;        /* it had no room for further parts */
} LamPacking;

static inline const LamStance *lam_stance_of(const LamPacking *packing, const LamSlot *slots,
                                             guint index) {
  return &packing->pieces[index]->stances[slots[index].stance];
}

static inline LamVec2 lam_stance_clamp(const LamStance *stance, LamVec2 position) {
  return (LamVec2){CLAMP(position.x, stance->range.min.x, stance->range.max.x),
                   CLAMP(position.y, stance->range.min.y, stance->range.max.y)};
}

/* Finds the stances of @item. New shapes go into @shapes, which owns them and lends them to later
 * copies of the part. Fails if the part fits the bed in no way. */
gboolean lam_piece_init(LamPiece *piece, const LamArrangeItem *item, const LamSettings *settings,
                        guint slabs, GPtrArray *shapes, GError **error);
/* Leaves @piece the one stance at @degrees. */
void lam_piece_turn(LamPiece *piece, double degrees, const LamSettings *settings, guint slabs,
                    GPtrArray *shapes);

/* Where on the bed the origin of a part that covers @box may go. The margin gives way, evenly on
 * both sides, to a part that needs the room. */
LamBox2 lam_origin_range(LamBox2 box, const LamSettings *settings);

/* How many of the parts are not pinned. */
guint lam_packing_count_movable(const LamPacking *packing);

gboolean lam_packing_has_changes(const LamPacking *packing);

LamPlacement lam_layout_placement(const LamPacking *packing, const LamSlot *slots, guint index);
/* A new array of the parts, where they stood before. */
LamPlacedPart *lam_packing_parts(const LamPacking *packing);

/* The keep-outs of the bed in @settings, as LamPacking takes them. */
GArray *lam_packing_keep_outs(const LamSettings *settings);
gboolean lam_layout_keeps_out(const LamPacking *packing, const LamSlot *slots);

/* Pushes overlapping parts apart and onto the bed. FALSE if that does not settle. */
gboolean lam_layout_repair(const LamPacking *packing, LamSlot *slots);

/* Slides each part toward the middle until its true hull is one gap from another's. */
void lam_layout_compact(const LamPacking *packing, LamSlot *slots);

/* Moves the layout as a whole to the middle of the bed, unless a part is pinned. */
void lam_layout_centre(const LamPacking *packing, LamSlot *slots);
