/* The places in a part that have settings of their own, or a say on supports. They come from its
 * volumes and from the setting modifiers. */
#pragma once

#include "base/lam-job.h"
#include "base/lam-overrides.h"
#include "mesh/lam-mesh.h"
#include "slice/lam-layer-stack.h"

typedef enum {
  LAM_MODIFIER_SOLID,    /* its settings replace those of the solids before it */
  LAM_MODIFIER_SETTINGS, /* its settings come on top of any others */
  LAM_MODIFIER_BLOCKER,
  LAM_MODIFIER_ENFORCER,
} LamModifierKind;

/* Everything is borrowed. */
typedef struct {
  LamModifierKind kind;
  const char *name;
  const LamMesh *mesh; /* in the coordinates of the part's own */
  const LamOverrides *overrides;
  guint filament; /* from 1, or 0 */
} LamModifierVolume;

typedef struct LamModifiers LamModifiers;

/* @volumes is an array of LamModifierVolume, or NULL. Each is checked against every one of @ranges,
 * an array of LamHeightRange. @warnings receives sentences on what is not followed. */
LamModifiers *lam_modifiers_new(const GArray *volumes, const LamTransform *pose,
                                const GArray *ranges, const LamLayerStack *stack,
                                GPtrArray *warnings, const LamJob *job, GError **error);
void lam_modifiers_free(LamModifiers *modifiers);
/* A further blocker or enforcer. Takes @sections, a region for each layer. */
void lam_modifiers_add(LamModifiers *modifiers, LamModifierKind kind, GPtrArray *sections);

gboolean lam_modifiers_have(const LamModifiers *modifiers, LamModifierKind kind);

/* What those of @kind cover of the underside of @layer. */
LamPaths *lam_modifiers_under(const LamModifiers *modifiers, LamModifierKind kind, guint layer);

/* A piece of the plane with one set of settings. */
typedef struct {
  LamPaths *region;
  LamSettings *settings;
} LamZone;

/* An owning array of at most 255 LamZone that share out @outline on @layer, where the settings
 * would otherwise be @settings. NULL if nothing modifies it. */
GArray *lam_modifiers_zones(const LamModifiers *modifiers, guint layer, const LamPaths *outline,
                            const LamSettings *settings);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(LamModifiers, lam_modifiers_free)
