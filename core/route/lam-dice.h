/* Seeded random numbers (SplitMix64). Unlike a GRand, a state costs nothing to set up. */
#pragma once

#include <glib.h>

typedef struct {
  guint64 state; /* the seed; any value will do */
} LamDice;

static inline guint32 lam_dice_bits(LamDice *dice) {
  guint64 mixed = dice->state += 0x9e3779b97f4a7c15U;
  mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9U;
  mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111ebU;
  return (guint32)(mixed >> 32);
}

static inline guint lam_dice_below(LamDice *dice, guint limit) {
  return (guint)((guint64)lam_dice_bits(dice) * limit >> 32);
}

/* From 0 up to, but not including, 1. */
static inline double lam_dice_fraction(LamDice *dice) {
  return lam_dice_bits(dice) * 0x1p-32;
}

static inline void lam_dice_shuffle(LamDice *dice, guint *values, guint count) {
  for (guint i = 1; i < count; i++) {
    guint other = lam_dice_below(dice, i + 1), swapped = values[i];
    values[i] = values[other];
    values[other] = swapped;
  }
}
