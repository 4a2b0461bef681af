/* One plate of a plan as the text that an export writes, read back and checked for sending. */
#pragma once

#include "project/lam-plan.h"
#include "stream/lam-stream-file.h"
#include "viewport/lam-beads.h"

typedef struct {
  LamPlan *plan;
  const LamPlate *plate;
  gboolean for_mill; /* the plate's second program */

  /* Set by lam_shipment_prepare(). */
  LamStreamFile *file;
  LamBeads *beads;
} LamShipment;

/* References @plan. */
LamShipment *lam_shipment_new(const LamPlan *plan, const LamPlate *plate, gboolean for_mill);

/* Too slow for the main loop. */
gboolean lam_shipment_prepare(LamShipment *shipment, const LamJob *job, GError **error);
void lam_shipment_free(LamShipment *shipment);
