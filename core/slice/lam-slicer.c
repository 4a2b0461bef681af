#include "slice/lam-slicer.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "geometry/lam-region.h"
#include "mesh/lam-section.h"
#include "slice/lam-interior.h"
#include "slice/lam-layer-route.h"

#include <glib/gi18n-lib.h>

/* Within a run, each layer starts where the one below ended. The length is fixed so that the
 * output does not depend on the number of threads. */
enum { LAYERS_PER_RUN = 8 };

typedef struct {
  const LamSettings *settings;
  const LamJob *job;
  GPtrArray *outlines, *interiors;
  LamLayer *layers;
  guint count;
} Slicing;

static gint32 layer_top(const LamSettings *settings, guint number) {
  return lam_microns(settings->first_layer_height + number * settings->layer_height);
}

static LamLayerStyle layer_style(const LamSettings *settings, guint number) {
  gint32 top = layer_top(settings, number), bottom = number ? layer_top(settings, number - 1) : 0;
  return (LamLayerStyle){settings, number, top, (top - bottom) * 1e-3,
                         number ? settings->line_width : settings->first_layer_line_width};
}

/* Each layer is cut through its middle, and exists if the part reaches that high. */
static GPtrArray *cut_outlines(const LamMesh *mesh, const LamTransform *pose,
                               const LamSettings *settings, const LamJob *job, GError **error) {
  double top = lam_mesh_bounds(mesh, pose).max.z;
  g_autoptr(GArray) heights = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint number = 0;; number++) {
    LamLayerStyle style = layer_style(settings, number);
    double middle = style.z * 1e-3 - style.height / 2;
    if (middle >= top)
      break;
    if (number == LAM_MAX_LAYERS) {
      lam_fail(error, LAM_ERROR_LIMIT, _("the part has more than the limit of %u layers"),
               LAM_MAX_LAYERS);
      return NULL;
    }
    g_array_append_val(heights, middle);
  }
  return lam_mesh_sections(mesh, pose, (double *)(gpointer)heights->data, heights->len, job, error);
}

static void plan_run(guint run, gpointer data) {
  const Slicing *slicing = data;
  LamPoint at = {0, 0};
  guint end = MIN((run + 1) * LAYERS_PER_RUN, slicing->count);
  for (guint i = run * LAYERS_PER_RUN; i < end && !lam_job_is_cancelled(slicing->job); i++) {
    LamLayerStyle style = layer_style(slicing->settings, i);
    const LamPaths *above = i + 1 < slicing->count ? slicing->outlines->pdata[i + 1] : NULL;
    g_autoptr(GPtrArray) areas = lam_region_islands(slicing->outlines->pdata[i]);
    g_autoptr(GPtrArray) islands = g_ptr_array_new_with_free_func((GDestroyNotify)lam_island_free);
    for (guint k = 0; k < areas->len; k++)
      g_ptr_array_add(islands,
                      lam_island_new(areas->pdata[k], slicing->interiors->pdata[i], above, &style));

    lam_layer_route(&slicing->layers[i], islands, &style, &at);
    slicing->layers[i].area = lam_paths_copy(slicing->outlines->pdata[i]);
  }
}

/* Drops the layers that print nothing, links the rest, and returns their number. */
static guint link_layers(const Slicing *slicing) {
  guint kept = 0;
  for (guint i = 0; i < slicing->count; i++) {
    LamLayer layer = slicing->layers[i];
    if (layer.n_body == 0) {
      g_free(layer.moves);
      lam_paths_free(layer.area);
      continue;
    }
    LamLayerStyle style = layer_style(slicing->settings, i);
    if (kept > 0)
      lam_layer_link(&layer, &slicing->layers[kept - 1], &style);
    slicing->layers[kept++] = layer;
  }
  return kept;
}

static GStrv find_warnings(const LamLayer *layers, guint count) {
  g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
  if (layers[count - 1].number + 1 != count)
    g_strv_builder_add(warnings, _("Some layers have nothing to print, so those above them start "
                                   "in the air. Turn or enlarge the part."));
  return g_strv_builder_end(warnings);
}

LamSlicedPart *lam_slice(const LamMesh *mesh, const LamTransform *pose, const LamSettings *settings,
                         const LamJob *job, GError **error) {
  LamJob step = lam_job_step(job, NULL, 0, 0.2);
  g_autoptr(GPtrArray) outlines = cut_outlines(mesh, pose, settings, &step, error);
  if (!outlines)
    return NULL;

  step = lam_job_step(job, NULL, 0.2, 0.4);
  g_autoptr(GPtrArray) interiors =
      lam_interiors(outlines, settings->bottom_layers, settings->top_layers, &step, error);
  if (!interiors)
    return NULL;

  step = lam_job_step(job, NULL, 0.4, 0.95);
  guint count = outlines->len;
  Slicing slicing = {settings, job, outlines, interiors, g_new0(LamLayer, count + 1), count};
  if (!lam_parallel_for(&step, (count + LAYERS_PER_RUN - 1) / LAYERS_PER_RUN, plan_run, &slicing,
                        error)) {
    lam_layers_free(slicing.layers, count);
    return NULL;
  }

  count = link_layers(&slicing);
  if (count == 0) {
    g_free(slicing.layers);
    lam_fail(error, LAM_ERROR_IMPOSSIBLE,
             _("there is nothing to print: the part is thinner than a line or a layer"));
    return NULL;
  }
  step = lam_job_step(job, NULL, 0.95, 1);
  LamMotionLimits limits = lam_motion_limits(settings);
  return lam_sliced_part_new_take(slicing.layers, count, find_warnings(slicing.layers, count),
                                  &limits, &step, error);
}
