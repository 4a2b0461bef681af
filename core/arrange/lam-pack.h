/* Constructive packers, which give the search its first layouts. */
#pragma once

#include "arrange/lam-layout.h"

typedef enum {
  LAM_ORDER_LARGEST,
  LAM_ORDER_SHORTEST,
  LAM_ORDER_TALLEST,
  LAM_N_ORDERS,
} LamPackOrder;

typedef struct {
  LamPackOrder order;
  gint32 lead;         /* µm: every two parts may run this far ahead of each other */
  gboolean sequential; /* each part can be finished before the next begins */
  gboolean pins_last;  /* in that sequence, pinned parts come last rather than first */
  gboolean from_right;
  gboolean needs_all; /* it stops at the first part that finds no room */
  double width;       /* the share of the bed's width to fill; 0 for all of it */
  /* Parts stand exactly one gap apart. Otherwise rows begin on lines some 2 mm apart, which leaves
   * the search room to move them. */
  gboolean exact;
  /* Unless @part is NULL, its copies fill the front left corner in the first or second @stance,
   * with their origins over @extent, and the rest of the bed in the other. */
  struct {
    const LamSlicedPart *part;
    guint stance;
    LamVec2 extent;
  } block;
} LamPackRule;

/* Puts each part as far forward as @rule allows, and then as far to one side. Returns the area
 * placed, and sets @placed for each part that found room. */
double lam_pack(const LamPacking *packing, const LamPackRule *rule, LamSlot *slots,
                gboolean *placed);

/* Spreads the parts over the whole bed in @rows, shortest in front. They may overlap. */
void lam_pack_rows(const LamPacking *packing, guint rows, LamSlot *slots);
