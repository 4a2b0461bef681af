#include "slice/lam-slicer.h"

#include "base/lam-error.h"
#include "mesh/lam-section.h"
#include "slice/lam-adaptive-layers.h"
#include "slice/lam-compensation.h"
#include "slice/lam-interior.h"
#include "slice/lam-painted-supports.h"
#include "slice/lam-seam.h"
#include "slice/lam-slice-rules.h"
#include "slice/lam-slicing.h"
#include "slice/lam-spiral.h"

#include <glib/gi18n-lib.h>

/* Within a run, each layer starts where the one below ended. The length is fixed so that the
 * output does not depend on the number of threads. */
enum { LAYERS_PER_RUN = 16 };

static void slicing_clear(LamSlicing *slicing) {
  for (guint i = 0; i < slicing->count; i++) {
    lam_layer_plan_clear(&slicing->plans[i]);
    g_clear_pointer(&slicing->facts[i].zones, g_array_unref);
  }
  if (slicing->layers)
    lam_layers_free(slicing->layers, slicing->count);
  g_free(slicing->plans);
  g_free(slicing->facts);
  g_free(slicing->lost_mm);
  GPtrArray **arrays[] = {&slicing->outlines, &slicing->interiors, &slicing->loose,
                          &slicing->solids,   &slicing->lightning, &slicing->spiral,
                          &slicing->warnings, &slicing->shares};
  for (guint i = 0; i < G_N_ELEMENTS(arrays); i++)
    g_clear_pointer(arrays[i], g_ptr_array_unref);
  g_clear_pointer(&slicing->supports, lam_supports_free);
  g_clear_pointer(&slicing->modifiers, lam_modifiers_free);
  g_clear_pointer(&slicing->painted_seams, lam_painted_seams_free);
  g_clear_pointer(&slicing->ranges, g_array_unref);
  g_free(slicing->stack);
  lam_paths_free(slicing->skirt.area_without);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamSlicing, slicing_clear)

static GPtrArray *cut(const LamMesh *mesh, const LamTransform *pose, const LamLayerStack *stack,
                      const LamJob *job, GError **error) {
  g_autofree double *heights = lam_layer_stack_middles(stack);
  return lam_mesh_sections(mesh, pose, heights, stack->count, job, error);
}

static void compensate_outline(guint number, gpointer data) {
  const LamSlicing *slicing = data;
  gpointer *outline = &slicing->outlines->pdata[number];
  *outline = lam_compensate(*outline, lam_slicing_range(slicing, number)->settings);
}

/* The layers under a spiral: those that would be solid anyway. */
static guint count_level_layers(const LamSlicing *slicing) {
  guint count = MIN(1, slicing->count);
  while (count < slicing->count &&
         (!slicing->settings->spiral_vase ||
          lam_skin_window(slicing->settings, slicing->stack, count).first < 0))
    count++;
  return count;
}

/* Chooses the layers, and cuts the part and its modifiers there. */
static gboolean cut_layers(LamSlicing *slicing, const LamSliceInput *input, double height,
                           GError **error) {
  LamJob step = lam_job_step(slicing->job, NULL, 0, 0.15),
         quiet = lam_job_step(slicing->job, NULL, 0, 0);
  if (input->stack)
    slicing->stack = lam_layer_stack_new(input->stack->tops, input->stack->count);
  else if (slicing->settings->adaptive_layers)
    slicing->stack =
        lam_layer_stack_new_adaptive(input->mesh, &input->pose, slicing->ranges, height, error);
  else
    slicing->stack = lam_layer_stack_new_even(slicing->ranges, height, error);
  const LamLayerStack *stack = slicing->stack;
  if (!stack ||
      !(slicing->modifiers = lam_modifiers_new(input->volumes, &input->pose, slicing->ranges, stack,
                                               slicing->warnings, &quiet, error)) ||
      !lam_painted_supports_add(slicing->modifiers, input->paint, &input->pose, stack,
                                slicing->settings, &quiet, error) ||
      (input->solid &&
       !(slicing->solids = cut(input->solid, &LAM_TRANSFORM_IDENTITY, stack, &quiet, error))) ||
      !(slicing->outlines = cut(input->mesh, &input->pose, stack, &step, error)))
    return FALSE;
  slicing->painted_seams =
      lam_painted_seams_new(input->paint, &input->pose, stack, slicing->settings);
  guint count = slicing->count = stack->count;
  slicing->n_level = count_level_layers(slicing);
  slicing->plans = g_new0(LamLayerPlan, count + 1);
  slicing->layers = g_new0(LamLayer, count + 1);
  slicing->facts = g_new0(LamLayerFacts, count + 1);
  slicing->lost_mm = g_new0(double, count + 1);
  slicing->loose = lam_paths_array_new();
  slicing->spiral = lam_paths_array_new();
  g_ptr_array_set_size(slicing->loose, (int)count);
  g_ptr_array_set_size(slicing->spiral, (int)count);
  step = lam_job_step(slicing->job, NULL, 0.15, 0.15);
  if (!lam_parallel_for(&step, count, compensate_outline, slicing, error))
    return FALSE;
  slicing->share = input->share;
  return !input->share.filament ||
         (slicing->shares = lam_share_regions(&input->share, slicing->outlines, input->volumes,
                                              &input->pose, stack, &step, error));
}

typedef struct {
  LamSlicing *slicing;
  LamVec2 rear; /* the bed's back, as a direction in the part */
  gint n_moves; /* atomic: so far */
  guint most_moves;
  GMutex lock; /* covers the rest */
  gboolean *planned;
  guint n_seamed; /* the layers so far that have their seams */
  GArray *seams;  /* of LamVec2: those of the last of them */
} Progress;

static void route_run(Progress *progress, guint run) {
  LamSlicing *slicing = progress->slicing;
  guint first = run * LAYERS_PER_RUN, end = MIN(first + LAYERS_PER_RUN, slicing->n_level);
  const LamLayer *below = NULL;
  for (guint i = first; i < end && !lam_job_is_cancelled(slicing->job); i++) {
    LamLayer *layer = &slicing->layers[i];
    LamLayerPlan *plan = &slicing->plans[i];
    guint n_leading = lam_layer_route(layer, plan, below, slicing->job);
    if (i == 0 && slicing->skirt.area_without)
      slicing->skirt.n_moves = n_leading;
    /* What is left of a plan tells link_layer() that the link is still to be found. */
    g_clear_pointer(&plan->islands, g_ptr_array_unref);
    if (below)
      lam_layer_plan_clear(plan);
    below = layer->n_body > 0 ? layer : NULL;
    g_atomic_int_add(&progress->n_moves, (gint)layer->n_body);
  }
}

/* Layers are planned in any order, but each seam follows the one below. So whichever thread fills
 * a gap places the seams that waited for it, and routes the runs that this completes. Lines are
 * thus never held for more than a few runs. Layers that share infill go with the lowest. */
static void slice_layer(guint number, gpointer data) {
  Progress *progress = data;
  LamSlicing *slicing = progress->slicing;
  const LamLayerFacts *facts = slicing->facts;
  if ((number > 0 && facts[number - 1].infill_number == facts[number].infill_number) ||
      (guint)g_atomic_int_get(&progress->n_moves) > progress->most_moves)
    return;
  guint next = number + 1;
  while (next < slicing->count && facts[next].infill_number == facts[number].infill_number)
    next++;
  lam_slicing_plan(slicing, number, next);
  g_mutex_lock(&progress->lock);
  for (guint i = number; i < next; i++)
    progress->planned[i] = TRUE;
  guint first = progress->n_seamed, end = first;
  for (; progress->planned[end] && !lam_job_is_cancelled(slicing->job); end++)
    lam_seams_place(slicing->plans[end].islands, progress->seams, slicing->settings->seam,
                    progress->rear, lam_painted_seams_at(slicing->painted_seams, end));
  progress->n_seamed = end;
  g_mutex_unlock(&progress->lock);
  for (guint i = first + 1; i <= end; i++)
    if (i % LAYERS_PER_RUN == 0 || i == slicing->count)
      route_run(progress, (i - 1) / LAYERS_PER_RUN);
}

static void route_spiral(const LamSlicing *slicing) {
  guint first = slicing->n_level;
  const LamLayer *base = &slicing->layers[first - 1];
  LamPosition from = base->n_body ? base->moves[base->n_link + base->n_body - 1].to : base->start;
  lam_spiral_route(slicing->layers + first, slicing->plans + first,
                   (LamPaths **)slicing->spiral->pdata + first, slicing->count - first,
                   lam_position_xy(from), slicing->job);
}

static gboolean plan_layers(LamSlicing *slicing, double degrees, GError **error) {
  const LamJob *job = slicing->job;
  LamJob step = lam_job_step(job, NULL, 0.15, 0.25);
  if (!lam_slicing_find_insides(slicing, &step, error))
    return FALSE;
  step = lam_job_step(job, NULL, 0.25, 0.35);
  slicing->supports = lam_supports_new(slicing->outlines, slicing->stack, slicing->modifiers,
                                       slicing->settings, &step, error);
  if (!slicing->supports)
    return FALSE;
  g_autofree gboolean *planned = g_new0(gboolean, slicing->count + 1);
  g_autoptr(GArray) seams = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  Progress progress = {.slicing = slicing,
                       .rear = lam_direction(90 - degrees),
                       .most_moves = lam_moves_limit(),
                       .planned = planned,
                       .seams = seams};
  g_mutex_init(&progress.lock);
  step = lam_job_step(job, NULL, 0.35, 0.95);
  gboolean done = lam_parallel_for(&step, slicing->count, slice_layer, &progress, error);
  g_mutex_clear(&progress.lock);
  if (!done)
    return FALSE;
  if ((guint)progress.n_moves > progress.most_moves)
    return lam_fail_too_many_moves(progress.most_moves, error);
  if (slicing->n_level < slicing->count)
    route_spiral(slicing);
  return lam_job_check(job, error);
}

/* Moves the layers that print something to the front, and returns their number. */
static guint drop_empty_layers(const LamSlicing *slicing) {
  guint kept = 0;
  for (guint i = 0; i < slicing->count; i++) {
    LamLayer layer = slicing->layers[i];
    slicing->layers[i] = (LamLayer){0};
    if (layer.n_body > 0) {
      slicing->layers[kept++] = layer;
    } else {
      g_free(layer.moves);
      lam_paths_free(layer.area);
    }
  }
  return kept;
}

/* The links that routing left open: into the first layer of a run, and across an empty layer. */
typedef struct {
  const LamSlicing *slicing;
  GArray **links;
} Linking;

static void link_layer(guint index, gpointer data) {
  const Linking *linking = data;
  const LamLayer *layer = &linking->slicing->layers[index];
  const LamLayerPlan *plan = &linking->slicing->plans[layer->number];
  if (index > 0 && plan->hidden)
    linking->links[index] = lam_layer_link(layer, plan, layer - 1);
}

static gboolean link_layers(LamSlicing *slicing, guint count, const LamJob *job, GError **error) {
  g_autofree GArray **links = g_new0(GArray *, count);
  gboolean done = lam_parallel_for(job, count, link_layer, &(Linking){slicing, links}, error);
  for (guint i = 1; i < count; i++) {
    g_autoptr(GArray) link = links[i];
    if (link)
      lam_layer_prepend_link(&slicing->layers[i], link);
  }
  return done;
}

LamSlicedPart *lam_slice(const LamMesh *mesh, const LamTransform *pose, const LamSettings *settings,
                         const LamJob *job, GError **error) {
  return lam_slice_input(&(LamSliceInput){.mesh = mesh, .pose = *pose}, settings, job, error);
}

LamSlicedPart *lam_slice_input(const LamSliceInput *input, const LamSettings *settings,
                               const LamJob *job, GError **error) {
  g_auto(LamSlicing) slicing = {
      .settings = settings, .job = job, .warnings = g_ptr_array_new_with_free_func(g_free)};
  LamBox3 bounds = lam_mesh_bounds(input->mesh, &input->pose);
  if (!lam_slice_check_settings(settings, error) ||
      !(slicing.ranges = lam_height_ranges_new(settings, error)) ||
      !cut_layers(&slicing, input, bounds.max.z, error) ||
      !plan_layers(&slicing, input->degrees, error))
    return NULL;
  guint count = drop_empty_layers(&slicing);
  if (count == 0 && !slicing.shares) {
    lam_fail(error, LAM_ERROR_IMPOSSIBLE,
             _("there is nothing to print: the part is thinner than a line or a layer"));
    return NULL;
  }
  if (!slicing.touches_bed && !slicing.shares) {
    lam_fail(
        error, LAM_ERROR_IMPOSSIBLE,
        _("the part touches the bed only at a point or an edge, so its first layer is empty and "
          "nothing would hold it; lay it on a face"));
    return NULL;
  }
  LamJob step = lam_job_step(job, NULL, 0.95, 0.97);
  if (!link_layers(&slicing, count, &step, error))
    return NULL;

  LamBox2 seen = {{bounds.min.x, bounds.min.y}, {bounds.max.x, bounds.max.y}};
  if (bounds.min.z < -LAM_SECTION_TOLERANCE) {
    g_autoptr(LamHull) above = lam_mesh_hull_above(input->mesh, &input->pose, 0);
    seen = lam_hull_bounds(above);
  }
  lam_slicing_warn(&slicing, count, seen);
  g_ptr_array_add(slicing.warnings, NULL);
  GStrv warnings = (GStrv)g_ptr_array_free(g_steal_pointer(&slicing.warnings), FALSE);
  step = lam_job_step(job, NULL, 0.97, 1);
  LamMotionLimits limits = lam_motion_limits(settings);
  LamSlicedPart *part = lam_sliced_part_new_take(g_steal_pointer(&slicing.layers), count, warnings,
                                                 &limits, &step, error);
  if (!part)
    return NULL;
  for (guint i = 0; i < count; i++)
    part->n_spiral += part->layers[i].number >= slicing.n_level;
  if (slicing.skirt.n_moves > 0)
    part->skirt = (LamSkirt){slicing.skirt.n_moves, g_steal_pointer(&slicing.skirt.area_without)};
  return part;
}
