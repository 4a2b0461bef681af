/* What the Arrange page draws in 3D: the beds, the parts, their footprints and their conflicts. */
#pragma once

#include "arrange/lam-footprints.h"
#include "arrange/lam-move-tool.h"

typedef struct LamArrangeScene LamArrangeScene;

typedef struct {
  LamFootprintChoice footprints;
  gboolean overhangs;
} LamArrangeShow;

/* Why the parts that are being moved stand badly. */
typedef struct {
  char *text;        /* owned; NULL if they stand well */
  gboolean is_grave; /* they cannot be printed so */
} LamObjection;

/* @stale is called with @data when work in the background has more to show. */
LamArrangeScene *lam_arrange_scene_new(LamViewport *viewport, LamPlanning *planning,
                                       const LamPlateGrid *grid, void (*stale)(gpointer),
                                       gpointer data);
void lam_arrange_scene_free(LamArrangeScene *scene);

LamObjection lam_arrange_scene_update(LamArrangeScene *scene, LamArrangeShow show,
                                      const LamHandling *handling);
