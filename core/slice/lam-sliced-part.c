#include "slice/lam-sliced-part.h"

#include "geometry/lam-region.h"

typedef struct {
  LamLayer *layers;
  const LamMotionLimits *limits;
} Measuring;

static LamPosition body_end(const LamLayer *layer) {
  return layer->moves[layer->n_link + layer->n_body - 1].to;
}

static LamHull *reach_of(const LamLayer *layer, LamPosition from) {
  guint n_moves = layer->n_link + layer->n_body + layer->n_exit, count = 0;
  g_autofree LamVec2 *points = g_new(LamVec2, layer->area->n_points + n_moves + 1);
  points[count++] = lam_position_xy(from);
  for (guint i = 0; i < layer->area->n_points; i++)
    points[count++] = lam_point_to_mm(layer->area->points[i]);
  for (guint i = 0; i < n_moves; i++)
    points[count++] = lam_position_xy(layer->moves[i].to);
  return lam_hull_new(points, count);
}

static void add_pace(GArray *paces, double speed, double length) {
  for (guint i = paces->len; i-- > 0;) {
    LamPace *pace = &g_array_index(paces, LamPace, i);
    if (pace->speed == speed) {
      pace->length += length;
      return;
    }
  }
  LamPace pace = {speed, length};
  g_array_append_val(paces, pace);
}

static void measure_layer(guint index, gpointer data) {
  const Measuring *measuring = data;
  LamLayer *layer = &measuring->layers[index];
  const LamMove *body = layer->moves + layer->n_link;
  LamPosition from = index > 0 ? body_end(layer - 1) : layer->start;
  g_autofree float *seconds = g_new(float, layer->n_body);

  layer->hull = reach_of(layer, from);
  layer->link_s = lam_moves_time(layer->moves, layer->n_link, from, measuring->limits, NULL);
  layer->body_s = lam_moves_time(body, layer->n_body, layer->start, measuring->limits, seconds);
  layer->exit_s =
      lam_moves_time(body + layer->n_body, layer->n_exit, body_end(layer), measuring->limits, NULL);

  GArray *paces = g_array_new(FALSE, FALSE, sizeof(LamPace));
  from = layer->start;
  for (guint i = 0; i < layer->n_body; from = body[i++].to) {
    if (!lam_move_works(&body[i]))
      continue;
    layer->print_s += seconds[i];
    add_pace(paces, body[i].feed / 60.0,
             lam_vec2_distance(lam_position_xy(from), lam_position_xy(body[i].to)));
  }
  layer->n_paces = paces->len;
  layer->paces = (LamPace *)(gpointer)g_array_free(paces, FALSE);
}

LamSlicedPart *lam_sliced_part_new_take(LamLayer *layers, guint n_layers, GStrv warnings,
                                        const LamMotionLimits *limits, const LamJob *job,
                                        GError **error) {
  g_autoptr(LamSlicedPart) part = g_atomic_rc_box_new(LamSlicedPart);
  *part = (LamSlicedPart){.layers = layers, .n_layers = n_layers, .warnings = warnings};
  if (!lam_parallel_for(job, n_layers, measure_layer, &(Measuring){layers, limits}, error))
    return NULL;
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  for (guint i = 0; i < n_layers; i++)
    g_array_append_vals(corners, layers[i].hull->points, layers[i].hull->count);
  part->hull = lam_hull_new((const LamVec2 *)(gpointer)corners->data, corners->len);
  return g_steal_pointer(&part);
}

LamSlicedPart *lam_sliced_part_without_skirt(const LamSlicedPart *part,
                                             const LamMotionLimits *limits, const LamJob *job,
                                             GError **error) {
  if (part->skirt.n_moves == 0)
    return lam_sliced_part_ref(part);
  LamLayer *layers = g_new(LamLayer, part->n_layers);
  for (guint i = 0; i < part->n_layers; i++) {
    const LamLayer *layer = &part->layers[i];
    guint skipped = i == 0 ? part->skirt.n_moves : 0;
    guint count = layer->n_link + layer->n_body + layer->n_exit - skipped;
    layers[i] = (LamLayer){.number = layer->number,
                           .start = skipped ? layer->moves[skipped - 1].to : layer->start,
                           .moves = g_memdup2(layer->moves + skipped, count * sizeof(LamMove)),
                           .n_link = layer->n_link,
                           .n_body = layer->n_body - skipped,
                           .n_exit = layer->n_exit,
                           .area = lam_paths_copy(skipped ? part->skirt.area_without : layer->area),
                           .bottom = layer->bottom,
                           .celsius = layer->celsius,
                           .sets_fan = layer->sets_fan,
                           .fan_speed = layer->fan_speed};
  }
  LamSlicedPart *bare = lam_sliced_part_new_take(layers, part->n_layers, g_strdupv(part->warnings),
                                                 limits, job, error);
  if (bare)
    bare->n_spiral = part->n_spiral;
  return bare;
}

static void clear_body(gpointer body) {
  lam_sliced_part_unref(((LamBody *)body)->sliced);
}

LamSlicedPart *lam_sliced_part_new_divided(const LamSlicedPart *whole) {
  LamSlicedPart *part = g_atomic_rc_box_new(LamSlicedPart);
  *part = (LamSlicedPart){.layers = whole->layers,
                          .n_layers = whole->n_layers,
                          .hull = whole->hull,
                          .warnings = g_strdupv(whole->warnings),
                          .n_spiral = whole->n_spiral,
                          .bodies = g_array_new(FALSE, FALSE, sizeof(LamBody)),
                          .whole = lam_sliced_part_ref(whole)};
  g_array_set_clear_func(part->bodies, clear_body);
  return part;
}

LamSlicedPart *lam_sliced_part_new_range(const LamSlicedPart *whole, guint first, guint end) {
  g_assert(first < end && end <= whole->n_layers);
  guint spiral = MAX(whole->n_layers - whole->n_spiral, first);
  LamSlicedPart *part = g_atomic_rc_box_new(LamSlicedPart);
  *part = (LamSlicedPart){.layers = whole->layers + first,
                          .n_layers = end - first,
                          .hull = whole->hull,
                          .warnings = g_strdupv(whole->warnings),
                          .n_spiral = end - MIN(spiral, end),
                          .whole = lam_sliced_part_ref(whole)};
  return part;
}

void lam_sliced_part_add_body(LamSlicedPart *part, const LamSlicedPart *body, guint filament) {
  g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
  g_auto(GStrv) known = part->warnings;
  g_strv_builder_addv(warnings, (const char **)known);
  for (guint i = 0; body->warnings[i]; i++)
    if (!g_strv_contains((const char *const *)known, body->warnings[i]))
      g_strv_builder_add(warnings, body->warnings[i]);
  part->warnings = g_strv_builder_end(warnings);
  if (body->n_layers > 0)
    g_array_append_vals(part->bodies,
                        &(LamBody){.sliced = lam_sliced_part_ref(body), .filament = filament}, 1);
}

void lam_layers_free(LamLayer *layers, guint count) {
  for (guint i = 0; i < count; i++) {
    g_free(layers[i].moves);
    lam_paths_free(layers[i].area);
    lam_hull_free(layers[i].hull);
    g_free(layers[i].paces);
  }
  g_free(layers);
}

LamSlicedPart *lam_sliced_part_ref(const LamSlicedPart *part) {
  return g_atomic_rc_box_acquire((LamSlicedPart *)part);
}

static void clear_part(gpointer data) {
  LamSlicedPart *part = data;
  g_strfreev(part->warnings);
  lam_paths_free(part->known_outline);
  if (part->whole) {
    g_clear_pointer(&part->bodies, g_array_unref);
    lam_sliced_part_unref(part->whole);
    return;
  }
  lam_layers_free(part->layers, part->n_layers);
  lam_hull_free(part->hull);
  lam_paths_free(part->skirt.area_without);
  g_clear_pointer(&part->bodies, g_array_unref);
  if (part->replay)
    part->free_replay(part->replay);
}

void lam_sliced_part_unref(LamSlicedPart *part) {
  g_atomic_rc_box_release_full(part, clear_part);
}

guint lam_sliced_part_layers_to(const LamSlicedPart *part, gint32 z) {
  guint low = 0, high = part->n_layers;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (part->layers[middle].start.z <= z)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

double lam_layer_capped_time(const LamLayer *layer, double speed) {
  double seconds = layer->body_s - layer->print_s;
  for (guint i = 0; i < layer->n_paces; i++)
    seconds += layer->paces[i].length / MIN(layer->paces[i].speed, speed);
  return seconds;
}

double lam_layer_infill_length(const LamLayer *layer) {
  gint64 units = 0;
  for (guint i = layer->n_link; i < layer->n_link + layer->n_body; i++)
    units += layer->moves[i].feature == LAM_FEATURE_INFILL ? layer->moves[i].filament : 0;
  return (double)units / LAM_FILAMENT_UNITS_PER_MM;
}

double lam_layer_ramp_time(const LamLayer *layer) {
  return layer->body_s - lam_layer_capped_time(layer, INFINITY);
}

/* By halves, so that no boolean sees more than two outlines. */
static LamPaths *unite_layers(const LamLayer *layers, guint count) {
  static const double TOLERANCE = 0.01;
  if (count == 1)
    return lam_paths_copy(layers->area);
  g_autoptr(LamPaths) lower = unite_layers(layers, count / 2);
  g_autoptr(LamPaths) upper = unite_layers(layers + count / 2, count - count / 2);
  g_autoptr(LamPaths) both = lam_region_union(lower, upper);
  return lam_paths_simplify(both, TRUE, TOLERANCE);
}

LamPaths *lam_sliced_part_outline(const LamSlicedPart *part) {
  LamPaths **known = (LamPaths **)&part->known_outline;
  if (g_once_init_enter(known))
    g_once_init_leave(known, unite_layers(part->layers, part->n_layers));
  return lam_paths_copy(*known);
}
