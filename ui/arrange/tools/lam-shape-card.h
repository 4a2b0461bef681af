/* The card of the tool for a part's volumes: which one is chosen, and its figures. */
#pragma once

#include "model/lam-part-volumes.h"

#include <gtk/gtk.h>

enum { LAM_N_PLACE_FIGURES = 9 };

typedef struct {
  GtkGrid *grid;
  GtkDropDown *choice; /* among the volumes that are not solid */
  GtkWidget *remove, *settings, *table;
  GtkSpinButton *figures[LAM_N_PLACE_FIGURES];
} LamShapeCard;

/* The one that the field with that @index shows. */
double *lam_place_figure(LamVolumePlace *place, guint index);

LamShapeCard lam_shape_card_new(void);

/* @volume, which stands in for the one at @index of @part, may be NULL; so may @part. */
void lam_shape_card_show(const LamShapeCard *card, const LamPart *part, guint index,
                         const LamVolume *volume);

/* Its index among all the volumes of @part, or G_MAXUINT. */
guint lam_shape_card_get_chosen(const LamShapeCard *card, const LamPart *part);
