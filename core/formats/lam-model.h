/* One object of a mesh file, or of another slicer's G-code. */
#pragma once

#include "base/lam-job.h"
#include "mesh/lam-mesh.h"
#include "mesh/lam-paint.h"
#include "model/lam-volume.h"

typedef struct LamRecording LamRecording;

typedef struct {
  char *name;       /* valid UTF-8 on one line */
  LamMesh *mesh;    /* mended, in the file's coordinates; in mm if the file names its unit */
  LamMesh *surface; /* the same with no hole filled, for work on open surfaces */
  guint n_read;     /* the triangles that the file holds for it */
  GStrv notes;      /* what was mended or left out, as whole sentences; may be NULL */

  GPtrArray *volumes; /* as in LamPart; NULL for one plain solid */
  LamPaint paint;
  guint filament;          /* from 1 */
  LamOverrides *overrides; /* only settings with LAM_SETTING_PER_PART */
  gboolean is_sunk;        /* the file's bed is at Z0, and the mesh reaches below it */
  GArray *pauses;          /* of double: the heights that its file pauses after; may be NULL */

  gboolean has_unit; /* FALSE for STL and OBJ */
  /* 25.4 or 1000 if there is no unit and the size suggests inches or metres, otherwise 1. It is an
   * offer, and has not been applied. */
  double suggested_scale;

  LamRecording *recording; /* with @piece, as in LamPart; NULL for a mesh */
  guint piece;
  guint plate; /* in a sliced file with several */
} LamModel;

/* A sentence that says why a scale is suggested; NULL if none is. */
char *lam_model_describe_scale(const LamModel *model);

/* Makes one model, at the first of @indices, of those of @models at @indices, an ascending array of
 * guint. Each becomes volumes of it, and keeps its place. The others are left as NULL. */
gboolean lam_models_join(GPtrArray *models, const GArray *indices, GError **error);

/* Removes the NULLs. */
void lam_models_close_gaps(GPtrArray *models);

/* The rest is for the readers. */
GPtrArray *lam_models_new(void);
LamModel *lam_models_add(GPtrArray *models, const char *name);
void lam_model_add_note(LamModel *model, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Finishes @builder, and replaces the model's mesh and count. */
gboolean lam_model_take_mesh(LamModel *model, LamMeshBuilder *builder, GError **error);

/* Mends the mesh, and fills in the fields that follow from it. Fails only when cancelled. */
gboolean lam_model_finish(LamModel *model, const LamJob *job, GError **error);
