/* Marks of a fixed size on the screen, which solids do not hide: handles, and places of trouble. */
#pragma once

#include "viewport/lam-drawable.h"

typedef struct LamDots LamDots;

typedef enum { LAM_DOT_ROUND, LAM_DOT_SQUARE, LAM_DOT_SMALL } LamDotShape;

LamDots *lam_dots_new(void);
void lam_dots_clear(LamDots *dots);
void lam_dots_add(LamDots *dots, LamVec3 at, LamDotShape shape, GdkRGBA colour);

/* One that shows only from the side to which @facing points. */
void lam_dots_add_facing(LamDots *dots, LamVec3 at, LamVec3 facing, LamDotShape shape,
                         GdkRGBA colour);
