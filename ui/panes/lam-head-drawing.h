/* A head as a technical drawing, so that a swapped sign is seen before it is printed with. */
#pragma once

#include "machine/lam-head.h"

#include <gtk/gtk.h>

typedef enum { LAM_HEAD_FROM_ABOVE, LAM_HEAD_FROM_FRONT, LAM_HEAD_FROM_RIGHT } LamHeadView;

/* Fills @widget. The piece @emphasised, if there is one, stands out. */
void lam_draw_head(GtkWidget *widget, cairo_t *cr, const LamHead *head, LamHeadView view,
                   guint emphasised);
