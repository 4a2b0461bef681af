/* Measures a torch path by brute force, with none of the planner's geometry. */
#pragma once

#include "geometry/lam-paths.h"

/* TRUE if, rounded to micrometres as in G-code, no two segments of @loops meet except neighbours,
 * and none doubles back on the one before. */
gboolean judge_is_simple(const LamPaths *loops);

/* The share of @section within @width / 2 of @loops, from about 20,000 scattered points. */
double judge_coverage(const LamPaths *section, const LamPaths *loops, double width);

double judge_length(const LamPaths *loops);
double judge_area(const LamPaths *section);

/* TRUE if a circle of this diameter fits inside @section. */
gboolean judge_holds_circle(const LamPaths *section, double diameter);
