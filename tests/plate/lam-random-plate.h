/* Seeded random plates, which take every machine and strategy in turn. */
#pragma once

#include "model/lam-project.h"

/* @settings is a print profile. Two plates in three are laid out as if by hand, at any angle and
 * down to 0.5 mm apart, and the rest are arranged. */
LamProject *lam_random_plate(const LamProfile *settings, guint seed, gboolean *by_hand);

/* The same in two to five filaments, with each of the three ways to change them. Some parts have a
 * stripe or a top of another filament. */
LamProject *lam_random_colour_plate(const LamProfile *settings, guint seed, gboolean *by_hand);

/* An L with arms @length mm long and @width wide, open to the back right. */
LamMesh *lam_test_angle(double length, double width, double height);

/* More angles, rings, tables and pegs than one plate holds by their hulls, arranged. Some plates
 * have brims, skirts, supports, a keep-out zone or several filaments with a tower. */
LamProject *lam_random_full_plate(const LamProfile *settings, guint seed, gboolean *by_hand);
