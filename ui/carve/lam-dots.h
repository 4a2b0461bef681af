/* Marks of a fixed size on the screen, which nothing hides: handles, and places of trouble. */
#pragma once

#include "viewport/lam-drawable.h"

typedef struct LamDots LamDots;

typedef enum { LAM_DOT_ROUND, LAM_DOT_SQUARE, LAM_DOT_SMALL } LamDotShape;

LamDots *lam_dots_new(void);
void lam_dots_clear(LamDots *dots);
void lam_dots_add(LamDots *dots, LamVec3 at, LamDotShape shape, GdkRGBA colour);
