/* What 3MF and AMF files have in common: objects made of meshes and of other objects, and a list
 * of those to build. The readers fill one in, and it turns into models. */
#pragma once

#include "formats/lam-model.h"

/* What a slicer's project says of an object, or of one of its volumes. */
typedef struct {
  LamVolume *volume;  /* without a mesh */
  GHashTable *values; /* its settings that have not been carried over, by that slicer's keys */
} LamSceneLabel;

/* Triangles of an object that are a volume of their own. */
typedef struct {
  guint first, count;
  const LamSceneLabel *label; /* NULL for a plain solid */
} LamTriangleRun;

typedef struct LamObject LamObject;

typedef struct {
  LamObject *object;
  LamTransform transform;
  const LamSceneLabel *label; /* may be NULL; it outranks the object's @own */
} LamComponent;

struct LamObject {
  char *file, *id; /* @file is the entry of a 3MF that defines it */
  char *name;      /* may be NULL */
  gboolean defined;
  LamSceneLabel *label;     /* as a whole part; may be NULL */
  const LamSceneLabel *own; /* as a volume, where it is not for printing; may be NULL */
  GArray *paint;            /* of LamPaintedPiece, by ascending triangle */
  gboolean has_unread_paint;
  GArray *vertices, *triangles; /* of LamVec3 and LamTriangle, as the file has them */
  GArray *runs;                 /* of LamTriangleRun, ascending; other triangles are solid */
  GArray *components;           /* of LamComponent */
};

typedef struct {
  GHashTable *index;
  GPtrArray *objects; /* in the order in which they were first named */
  GArray *items;      /* of LamComponent: one for each model */
  guint n_unprinted;  /* items that the file marks as not to be printed */
  guint n_components, n_vertices, n_triangles;
  GPtrArray *labels; /* owns every LamSceneLabel */
  gboolean has_bed;  /* a slicer saved it, so what lies below Z0 is sunk on purpose */
  GArray *pauses;    /* as in LamModel */
  GPtrArray *notes;  /* sentences on what the file holds and Lamina leaves out */
} LamScene;

LamScene *lam_scene_new(void);
void lam_scene_free(LamScene *scene);

/* NULL if nothing has named that object. */
LamObject *lam_scene_find(const LamScene *scene, const char *file, const char *id);

/* Finds or adds an object, which may be used before it is defined, but defined only once. */
LamObject *lam_scene_use(LamScene *scene, const char *file, const char *id, GError **error);
LamObject *lam_scene_define(LamScene *scene, const char *file, const char *id, GError **error);

/* Each keeps to the limits. A triangle's vertices must have been added. */
gboolean lam_scene_add_vertex(LamScene *scene, LamObject *object, LamVec3 vertex, GError **error);
gboolean lam_scene_add_triangle(LamScene *scene, LamObject *object, LamTriangle triangle,
                                GError **error);
gboolean lam_scene_add_component(LamScene *scene, GArray *list, LamComponent component,
                                 GError **error);

/* The millimetres in a unit that 3MF or AMF names; NULL is the millimetre. */
gboolean lam_scene_parse_unit(const char *unit, double *millimetres, GError **error);

/* It belongs to @scene. */
LamSceneLabel *lam_scene_add_label(LamScene *scene, LamVolumeKind kind);

/* Refuses one component too many. */
gboolean lam_fail_too_many_components(GError **error);

/* An owning array of at least one finished LamModel. @name is for objects that have none. */
GPtrArray *lam_scene_to_models(const LamScene *scene, const char *name, const LamJob *job,
                               GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamScene, lam_scene_free)
