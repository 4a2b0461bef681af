#include "process/print/lam-mesh-slicing.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "machine/lam-filament-heights.h"
#include "machine/lam-machine.h"
#include "model/lam-project-filaments.h"
#include "process/mill/lam-carve-backing.h"
#include "process/mill/relief/lam-relief.h"
#include "process/print/lam-height-bodies.h"
#include "slice/lam-height-ranges.h"
#include "slice/lam-slicer.h"

#include <glib/gi18n-lib.h>

static gboolean same_names(const GPtrArray *a, const GPtrArray *b) {
  for (guint i = 0; i < a->len; i++)
    if (!g_str_equal(((const LamVolume *)a->pdata[i])->name,
                     ((const LamVolume *)b->pdata[i])->name))
      return FALSE;
  return TRUE;
}

/* The key's mesh is where the infill must be solid. */
static gboolean same_slices(const LamCacheKey *a, const LamCacheKey *b) {
  if (a->settings->seam == LAM_SEAM_REAR &&
      a->part->placement.degrees != b->part->placement.degrees)
    return FALSE;
  if (a->filament != b->filament || (a->filament && a->part->filament != b->part->filament))
    return FALSE;
  return (a->mesh && b->mesh ? lam_mesh_equal(a->mesh, b->mesh) : a->mesh == b->mesh) &&
         lam_parts_same_shape(a->part, b->part) &&
         lam_volumes_equal(a->part->volumes, b->part->volumes) &&
         lam_paint_equal(&a->part->paint, &b->part->paint) &&
         (!*a->settings->modifiers || same_names(a->part->volumes, b->part->volumes)) &&
         lam_settings_agree(a->settings, b->settings, LAM_STAGE_SLICE);
}

/* Negative volumes have been cut out of the part's mesh already. */
static GArray *modifier_volumes(const LamPart *part) {
  static const LamModifierKind kinds[LAM_N_VOLUME_KINDS] = {
      [LAM_VOLUME_SOLID] = LAM_MODIFIER_SOLID,
      [LAM_VOLUME_MODIFIER] = LAM_MODIFIER_SETTINGS,
      [LAM_VOLUME_BLOCKER] = LAM_MODIFIER_BLOCKER,
      [LAM_VOLUME_ENFORCER] = LAM_MODIFIER_ENFORCER};
  GArray *volumes = g_array_new(FALSE, FALSE, sizeof(LamModifierVolume));
  for (guint i = 0; i < part->volumes->len; i++) {
    const LamVolume *volume = part->volumes->pdata[i];
    LamModifierVolume own = {.kind = kinds[volume->kind],
                             .name = volume->name,
                             .mesh = volume->mesh,
                             .overrides = volume->overrides,
                             .filament = volume->filament};
    if (volume->kind != LAM_VOLUME_NEGATIVE)
      g_array_append_val(volumes, own);
  }
  return volumes;
}

static gpointer make_slices(const LamCacheKey *key, const LamJob *job, GError **error) {
  const LamPart *part = key->part;
  g_autoptr(GArray) volumes = modifier_volumes(part);
  guint support = (guint)key->settings->support_filament;
  LamShare share = {.filament = key->filament,
                    .own = part->filament,
                    .support = support ? support : part->filament};
  return lam_slice_input(&(LamSliceInput){.share = key->filament ? share : (LamShare){0},
                                          .mesh = part->mesh,
                                          .pose = part->posed,
                                          .degrees = part->placement.degrees,
                                          .solid = key->mesh,
                                          .volumes = volumes,
                                          .paint = &part->paint},
                         key->settings, job, error);
}

static LamSlicedPart *get_slices(LamCache *cache, const LamCacheKey *key, const LamJob *job,
                                 GError **error) {
  static const LamCacheKind kind = {.same = same_slices,
                                    .make = make_slices,
                                    .copy = (GBoxedCopyFunc)lam_sliced_part_ref,
                                    .free = (GDestroyNotify)lam_sliced_part_unref};
  return lam_cache_get(cache, &kind, key, job, error);
}

/* @used has a bit for each filament of the part in @key. */
static LamSlicedPart *divide(LamCache *cache, const LamProject *project, LamCacheKey key,
                             const LamSlicedPart *whole, guint64 used, const LamJob *job,
                             GError **error) {
  g_autoptr(LamSlicedPart) divided = lam_sliced_part_new_divided(whole);
  LamJob quiet = lam_job_step(job, NULL, 1, 1);
  for (key.filament = 1; key.filament <= LAM_MAX_FILAMENTS; key.filament++) {
    if (!(used >> (key.filament - 1) & 1))
      continue;
    g_autoptr(LamSettings) settings = lam_project_body_settings(project, key.part, key.filament);
    key.settings = settings;
    g_autoptr(LamSlicedPart) body = get_slices(cache, &key, &quiet, error);
    if (!body)
      return NULL;
    lam_sliced_part_add_body(divided, body, key.filament - 1);
  }
  const GArray *bodies = divided->bodies;
  if (bodies->len == 1 && g_array_index(bodies, LamBody, 0).filament + 1 == key.part->filament)
    return lam_sliced_part_ref(whole);
  if (bodies->len > 0 && (bodies->len == 1 || !whole->n_spiral))
    return g_steal_pointer(&divided);
  lam_fail(error, LAM_ERROR_IMPOSSIBLE, "%s",
           bodies->len ? _("a spiral vase can have only one filament")
                       : _("what each filament has of the part is thinner than a line"));
  return NULL;
}

typedef struct {
  LamCache *cache;
  const LamProject *project;
  const LamMesh *solid;
  const LamJob *job;
} Slicing;

static LamSlicedPart *slice_with(const Slicing *slicing, const LamPart *printed,
                                 const LamSettings *settings, GError **error) {
  /* The cache does not know when the machine's limit on a range's temperature changes. */
  g_autoptr(GArray) ranges = lam_height_ranges_new(settings, error);
  if (!ranges)
    return NULL;
  LamCacheKey key = {.part = printed, .settings = settings, .mesh = slicing->solid};
  g_autoptr(LamSlicedPart) whole = get_slices(slicing->cache, &key, slicing->job, error);
  guint64 used = lam_part_filaments_with(printed, (guint)settings->support_filament);
  return whole && lam_is_several(used)
             ? divide(slicing->cache, slicing->project, key, whole, used, slicing->job, error)
             : g_steal_pointer(&whole);
}

static LamSlicedPart *slice_in_its_filament(const LamPart *printed, gconstpointer data,
                                            GError **error) {
  Slicing slicing = *(const Slicing *)data;
  LamJob quiet = lam_job_step(slicing.job, NULL, 1, 1);
  slicing.job = &quiet;
  g_autoptr(LamSettings) settings = lam_project_settings(slicing.project, printed);
  return slice_with(&slicing, printed, settings, error);
}

LamSlicedPart *lam_slice_mesh_part(LamCache *cache, const LamProject *project, const LamPart *part,
                                   const LamSettings *settings, const LamJob *job, GError **error) {
  if (!lam_machine_check_settings(settings, error))
    return NULL;
  g_autoptr(GArray) heights = lam_filament_heights_parse(settings->filament_heights, error);
  g_autoptr(LamPart) printed =
      heights ? lam_part_as_printed(cache, project, part, job, error) : NULL;
  if (!printed)
    return NULL;
  g_autoptr(LamMesh) solid = lam_carve_backing(cache, project, part, job);
  Slicing slicing = {.cache = cache, .project = project, .solid = solid, .job = job};
  g_autoptr(LamSlicedPart) sliced = slice_with(&slicing, printed, settings, error);
  return sliced ? lam_divide_by_height(printed, sliced, heights, slice_in_its_filament, &slicing,
                                       error)
                : NULL;
}
