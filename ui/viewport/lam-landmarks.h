/* The moves of a program that a preview points out. Each function returns an ascending array of
 * their indices, as guint. */
#pragma once

#include "program/lam-program.h"

/* The first move of each closed outer wall. */
GArray *lam_find_seams(const LamProgram *program);

/* Those with which the filament begins to be pulled back, scripts aside. */
GArray *lam_find_retractions(const LamProgram *program);

/* The moves of a few dozen transitions, spread evenly over those between each pair of parts. */
GArray *lam_sample_transitions(const LamProgram *program);
