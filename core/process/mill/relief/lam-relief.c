#include "process/mill/relief/lam-relief.h"

#include "base/lam-error.h"
#include "mesh/lam-space.h"
#include "process/mill/relief/lam-relief-mesh.h"

#include <glib/gi18n-lib.h>

/* A share of the relief's face that is worth a warning. */
#define NOTABLE_FOLD 0.01

typedef struct {
  LamCache *cache;
  const LamProject *project;
  const LamPart *part;
  LamCarveDetail detail;
  GStrvBuilder *warnings;
  /* In part coordinates, and NULL until some artwork changes them. Only the second has hollows for
   * the inlays. */
  LamMesh *shape, *body;
  GPtrArray *plugs; /* of LamVolume */
} Work;

/* Rounded to what the way there and back has left exact. */
static LamMesh *to_file(const LamPart *part, const LamMesh *mesh) {
  LamTransform back = lam_transform_inverse(&part->posed);
  g_autoptr(LamMesh) moved = lam_mesh_transformed(mesh, &back);
  LamVec3 *vertices = g_new(LamVec3, moved->n_vertices);
  for (guint i = 0; i < moved->n_vertices; i++) {
    LamVec3 at = lam_vec3_scale(moved->vertices[i], 1e10);
    vertices[i] =
        (LamVec3){round(at.x) / 1e10 + 0.0, round(at.y) / 1e10 + 0.0, round(at.z) / 1e10 + 0.0};
  }
  return lam_mesh_new_take(vertices, moved->n_vertices,
                           g_memdup2(moved->triangles, moved->n_triangles * sizeof(LamTriangle)),
                           moved->n_triangles);
}

/* Later artwork is laid again, on the surface that the earlier has left. */
static LamWrap *lay_again(const Work *work, const LamCarving *carving, const LamCarvePreview *alone,
                          const LamJob *job, GError **error) {
  g_autoptr(LamSurface) surface = lam_surface_new(work->body);
  g_autoptr(LamPaths) artwork = lam_carving_artwork(work->cache, carving, alone->settings, error);
  g_autoptr(LamWrap) wrap =
      artwork ? lam_wrap_new(surface, &work->part->posed, alone->wrap->centre.point, artwork,
                             alone->settings, job, error)
              : NULL;
  if (wrap && (wrap->fit == LAM_FIT_TOO_LARGE ||
               lam_paths_area(wrap->ink) < 0.99 * lam_paths_area(alone->wrap->ink))) {
    lam_fail(error, LAM_ERROR_IMPOSSIBLE, _("it overlaps other artwork; move one of them"));
    return NULL;
  }
  return g_steal_pointer(&wrap);
}

static gboolean add_relief(Work *work, const LamCarving *carving, const LamCarvePreview *preview,
                           const LamJob *job, GError **error) {
  const LamSettings *settings = preview->settings;
  g_autoptr(LamWrap) again = work->body ? lay_again(work, carving, preview, job, error) : NULL;
  g_auto(LamReliefMesh) relief = {0};
  if ((work->body && !again) ||
      !lam_relief_mesh_init(&relief, again ? work->body : preview->surface->mesh,
                            again ? again : preview->wrap,
                            settings->relief_mode == LAM_RELIEF_RAISED ? settings->relief_depth
                                                                       : -settings->relief_depth,
                            job, error))
    return FALSE;
  if (relief.folded > NOTABLE_FOLD) {
    g_autofree char *warning = lam_carving_sentence(
        carving, work->part,
        _("it is thicker than the curves of the surface allow, and folds over itself; make it thinner"));
    g_strv_builder_add(work->warnings, warning);
  }

  g_autoptr(LamMesh) mesh = to_file(work->part, relief.plug);
  LamVolume *plug = lam_volume_new(
      settings->relief_mode == LAM_RELIEF_SUNK ? LAM_VOLUME_NEGATIVE : LAM_VOLUME_SOLID, mesh);
  lam_volume_set_name(plug, carving->name);
  g_ptr_array_add(work->plugs, plug);
  g_clear_pointer(&work->body, lam_mesh_unref);
  work->body = lam_mesh_ref(relief.whole);
  if (settings->relief_mode == LAM_RELIEF_INLAY) {
    plug->filament = (guint)settings->relief_filament;
  } else {
    g_clear_pointer(&work->shape, lam_mesh_unref);
    work->shape = lam_mesh_ref(relief.whole);
  }
  return TRUE;
}

static gboolean add_carving(Work *work, const LamCarving *carving, const LamJob *job,
                            GError **error) {
  g_autoptr(LamCarvePreview) preview = lam_carve_preview_new(work->cache, work->project, work->part,
                                                             carving, work->detail, job, error);
  if (!preview)
    return FALSE;
  g_autoptr(GError) cause = NULL;
  g_strv_builder_addv(work->warnings, (const char **)preview->warnings);
  if ((!preview->refusal && add_relief(work, carving, preview, job, &cause)) ||
      work->detail == LAM_CARVE_ARTWORK)
    return lam_job_check(job, error);
  g_autofree char *refusal = cause ? lam_carving_sentence(carving, work->part, cause->message)
                                   : g_strdup(preview->refusal);
  return lam_job_check(job, error) && lam_fail(error, LAM_ERROR_IMPOSSIBLE, "%s", refusal);
}

/* A part of one plain solid gets the changed solid. Any other keeps its volumes, and gets more. */
static LamPart *assemble(const Work *work) {
  const LamPart *part = work->part;
  LamPart *result = lam_part_copy(part);
  g_ptr_array_set_size(result->carvings, 0);
  g_strfreev(result->notes);
  result->notes = g_strv_builder_end(work->warnings);
  if (!work->body)
    return result;
  if (work->shape) {
    lam_mesh_unref(result->mesh);
    lam_hull_free(result->hull);
    result->mesh = to_file(part, work->shape);
    result->hull = lam_mesh_hull_above(work->shape, &LAM_TRANSFORM_IDENTITY, -1e-6);
    result->height = work->shape->bounds.max.z;
  }
  gboolean is_plain = lam_volumes_are_plain(part->volumes, part->mesh);
  g_autoptr(LamMesh) body =
      work->body == work->shape ? lam_mesh_ref(result->mesh) : to_file(part, work->body);
  g_ptr_array_unref(result->volumes);
  result->volumes = lam_volumes_new(is_plain ? body : NULL);
  for (guint i = 0; !is_plain && i < part->volumes->len; i++)
    g_ptr_array_add(result->volumes, lam_volume_ref(part->volumes->pdata[i]));
  for (guint i = 0; i < work->plugs->len; i++)
    if (!is_plain || ((const LamVolume *)work->plugs->pdata[i])->filament > 0)
      g_ptr_array_add(result->volumes, lam_volume_ref(work->plugs->pdata[i]));
  return result;
}

LamPart *lam_part_with_relief(LamCache *cache, const LamProject *project, const LamPart *part,
                              LamCarveDetail detail, const LamJob *job, GError **error) {
  g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
  g_autoptr(GPtrArray) plugs = lam_volumes_new(NULL);
  Work work = {.cache = cache,
               .project = project,
               .part = part,
               .detail = detail,
               .warnings = warnings,
               .plugs = plugs};
  gboolean made = TRUE;
  /* Inlays come last, so that the shape is complete before they hollow the body. */
  for (int inlays = 0; inlays < 2; inlays++) {
    for (guint i = 0; made && i < part->carvings->len; i++) {
      g_autoptr(LamSettings) settings = lam_carving_settings(project, part->carvings->pdata[i]);
      if ((settings->relief_mode == LAM_RELIEF_INLAY) == inlays)
        made = add_carving(&work, part->carvings->pdata[i], job, error);
    }
  }
  LamPart *result = made ? assemble(&work) : NULL;
  g_clear_pointer(&work.shape, lam_mesh_unref);
  g_clear_pointer(&work.body, lam_mesh_unref);
  return result;
}

/* The cache hands its caller's own key to the function that makes a value. */
typedef struct {
  LamCacheKey key;
  LamCache *cache;
  const LamProject *project;
} Request;

static gpointer make_relief(const LamCacheKey *key, const LamJob *job, GError **error) {
  const Request *request = (const Request *)key;
  return lam_part_with_relief(request->cache, request->project, key->part, LAM_CARVE_TOOL, job,
                              error);
}

/* Names count, since warnings quote them. */
static gboolean same_relief(const LamCacheKey *a, const LamCacheKey *b) {
  const GPtrArray *first = a->part->carvings, *second = b->part->carvings;
  gboolean same = first->len == second->len && g_str_equal(a->part->name, b->part->name);
  for (guint i = 0; same && i < first->len; i++)
    same = lam_carving_equal(first->pdata[i], second->pdata[i]);
  return same && lam_parts_same_shape(a->part, b->part) &&
         lam_volumes_equal(a->part->volumes, b->part->volumes) &&
         lam_paint_equal(&a->part->paint, &b->part->paint) &&
         lam_settings_agree(a->settings, b->settings, LAM_STAGE_PROGRAM);
}

LamPart *lam_part_as_printed(LamCache *cache, const LamProject *project, const LamPart *part,
                             const LamJob *job, GError **error) {
  static const LamCacheKind kind = {.same = same_relief,
                                    .make = make_relief,
                                    .copy = (GBoxedCopyFunc)lam_part_copy,
                                    .free = (GDestroyNotify)lam_part_free};
  if (part->carvings->len == 0 || !lam_project_prints_artwork(project))
    return lam_part_copy(part);
  g_autoptr(LamSettings) settings = lam_carving_settings(project, NULL);
  Request request = {
      .key = {.part = part, .settings = settings}, .cache = cache, .project = project};
  LamJob quiet = lam_job_step(job, NULL, 0, 0);
  g_autoptr(LamPart) printed = lam_cache_get(cache, &kind, &request.key, &quiet, error);
  if (!printed)
    return NULL;
  /* The cached one may have been made for a copy that stands elsewhere. */
  printed->id = part->id;
  printed->placement = part->placement;
  printed->plate = part->plate;
  printed->pinned = part->pinned;
  printed->filament = part->filament;
  lam_overrides_free(printed->overrides);
  printed->overrides = lam_overrides_copy(part->overrides);
  return g_steal_pointer(&printed);
}

void lam_warn_of_reliefs(const LamPlateWork *work, const LamJob *job) {
  for (guint i = 0; i < work->parts->len && lam_project_prints_artwork(work->project); i++) {
    const LamPart *part = work->parts->pdata[i];
    g_autoptr(LamPart) printed =
        part->carvings->len > 0 ? lam_part_as_printed(work->cache, work->project, part, job, NULL)
                                : NULL;
    for (guint k = 0; printed && printed->notes[k]; k++)
      lam_plan_add_problem(work->plan, LAM_SEVERITY_WARNING, work->plate->number, part->id, "%s",
                           printed->notes[k]);
  }
}
