/* The machine's bed, with its grid and its origin. */
#pragma once

#include "viewport/lam-drawable.h"

typedef struct LamBed LamBed;

LamBed *lam_bed_new(void);
void lam_bed_set_area(LamBed *bed, LamBox2 area);
