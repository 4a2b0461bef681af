/* Draws a job in a viewport, as far as the machine has come. */
#pragma once

#include "send/lam-shipment.h"
#include "viewport/lam-bed.h"
#include "viewport/lam-sketch.h"
#include "viewport/lam-toolpath.h"
#include "viewport/lam-viewport.h"

/* The viewport owns the rest. */
typedef struct {
  LamViewport *viewport;
  LamBed *bed;
  LamToolpath *toolpath;
  LamSketch *head;
  LamBox3 subject; /* the job, or else the bed */
} LamSendView;

LamSendView lam_send_view(LamViewport *viewport);

/* Shows the empty bed. */
void lam_send_view_clear(LamSendView *view, const LamSettings *settings);

/* Shows all of @shipment, which is prepared. */
void lam_send_view_load(LamSendView *view, const LamShipment *shipment);
void lam_send_view_fit(const LamSendView *view);

/* Shows the loaded @shipment up to the end of @line. */
void lam_send_view_follow(const LamSendView *view, const LamShipment *shipment, guint line);
