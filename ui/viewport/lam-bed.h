/* The machine's bed, with its grid and its origin. */
#pragma once

#include "base/lam-settings.h"
#include "viewport/lam-drawable.h"

typedef struct LamBed LamBed;

LamBed *lam_bed_new(void);
/* A plain rectangle; or a machine's bed, with its outline and its keep-out zones. */
void lam_bed_set_area(LamBed *bed, LamBox2 area);
void lam_bed_set_machine(LamBed *bed, const LamSettings *settings);

/* Further beds, fainter and moved by @offsets. */
void lam_bed_set_copies(LamBed *bed, const LamVec2 *offsets, guint count);
