/* A few lines of G-code around a marked one. Only those on show have widgets.
 *
 * Signal: "chosen", with a line as guint, when the user clicks it. */
#pragma once

#include "gcode/write/lam-listing.h"

#include <gtk/gtk.h>

#define LAM_TYPE_LISTING_VIEW (lam_listing_view_get_type())
G_DECLARE_FINAL_TYPE(LamListingView, lam_listing_view, LAM, LISTING_VIEW, GtkBox)

/* Marks @line and scrolls to it. Borrows @listing until the next call. */
void lam_listing_view_show(LamListingView *self, const LamListing *listing, guint line);
/* In place of a listing. */
void lam_listing_view_say(LamListingView *self, const char *text);
