/* The text that export writes for a program, with the line of each move. Immutable. */
#pragma once

#include "gcode/write/lam-dialect.h"

typedef struct LamListing LamListing;

/* As slow as writing the file, and fails as that does. */
LamListing *lam_listing_new(const LamProgram *program, const LamJob *job, GError **error);
void lam_listing_free(LamListing *listing);

/* Lines count from 0. */
guint lam_listing_count_lines(const LamListing *listing);
/* Without its line break. */
char *lam_listing_dup_line(const LamListing *listing, guint line);

/* For a move that has no line of its own, the last line of its script or its arc. */
guint lam_listing_line_of(const LamListing *listing, guint move);
/* The first move whose line is @line or later; the number of moves if there is none. */
guint lam_listing_move_from(const LamListing *listing, guint line);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamListing, lam_listing_free)
