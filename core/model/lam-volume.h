/* One of the meshes that make up a part. */
#pragma once

#include "base/lam-overrides.h"
#include "mesh/lam-mesh.h"

typedef enum {
  LAM_VOLUME_SOLID,
  LAM_VOLUME_NEGATIVE, /* cut out of the solids before it, and not of those after it */
  LAM_VOLUME_MODIFIER, /* gives its settings to what lies inside it */
  LAM_VOLUME_BLOCKER,  /* no support holds up what lies inside it */
  LAM_VOLUME_ENFORCER, /* every overhang inside it is held up */
  LAM_N_VOLUME_KINDS
} LamVolumeKind;

/* Reference counted, and never changed once a part has it. */
typedef struct {
  char *name; /* valid UTF-8 on one line; may be empty */
  LamVolumeKind kind;
  LamMesh *mesh;           /* in the coordinates of the part's file */
  guint filament;          /* from 1; 0 for the part's own */
  LamOverrides *overrides; /* only settings with LAM_SETTING_PER_PART */
  LamTransform frame; /* see lam_volume_frame(); zero unless the volume has been placed by hand */
} LamVolume;

/* A reader may leave @mesh NULL for the time being. */
LamVolume *lam_volume_new(LamVolumeKind kind, const LamMesh *mesh);

/* A new one that is like @volume, of @mesh. */
LamVolume *lam_volume_with_mesh(const LamVolume *volume, const LamMesh *mesh);
LamVolume *lam_volume_ref(const LamVolume *volume);
void lam_volume_unref(LamVolume *volume);
void lam_volume_set_name(LamVolume *volume, const char *name);
/* From the unit cube about the origin to the volume's own box, which turns with it. */
LamTransform lam_volume_frame(const LamVolume *volume);

/* As a project file names it. */
const char *lam_volume_kind_id(LamVolumeKind kind);

/* An array that owns its volumes. Unless @solid is NULL, it starts with a plain volume of that. */
GPtrArray *lam_volumes_new(const LamMesh *solid);

/* Whether they say no more than @mesh does alone. */
gboolean lam_volumes_are_plain(const GPtrArray *volumes, const LamMesh *mesh);

/* Whether they would be sliced alike. */
gboolean lam_volumes_equal(const GPtrArray *a, const GPtrArray *b);

/* Those of @volumes that go with @body, one of the separate bodies of their part. */
GPtrArray *lam_volumes_of_body(const GPtrArray *volumes, const LamMesh *body);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamVolume, lam_volume_unref)
