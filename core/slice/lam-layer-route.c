#include "slice/lam-layer-route.h"

#include "route/lam-route.h"
#include "slice/lam-pen.h"

static LamPoint pen_point(const LamPen *pen) {
  return lam_point_from_mm(lam_position_xy(pen->at));
}

static void print_island(LamPen *pen, const LamIsland *island, LamPosition *start) {
  gboolean arriving = TRUE;
  for (guint b = 0; b < island->batches->len; b++) {
    const LamBatch *batch = &g_array_index(island->batches, LamBatch, b);
    g_autofree LamRouteStep *steps = g_new(LamRouteStep, batch->paths->count);
    lam_route_paths(batch->paths, batch->closed, pen_point(pen), steps);

    for (guint i = 0; i < batch->paths->count; i++) {
      LamPath path = lam_paths_get(batch->paths, steps[i].path);
      /* A speck costs a travel and leaves only a blob. */
      if (lam_path_length(path, batch->closed) < pen->style->width / 2)
        continue;
      LamVec2 entry = lam_point_to_mm(path.points[steps[i].entry]);
      if (pen->moves->len == 0)
        *start = pen->at = lam_position(entry, pen->style->z);
      else
        lam_pen_travel(pen, entry, arriving);
      lam_pen_print(pen, path, steps[i].entry, batch->closed, batch->feature);
      arriving = FALSE;
    }
  }
}

void lam_layer_route(LamLayer *layer, const GPtrArray *islands, const LamLayerStyle *style,
                     LamPoint *at) {
  /* An island is stood in for by the first of its lines. */
  g_autoptr(LamPaths) doors = lam_paths_new();
  g_autoptr(GPtrArray) printed = g_ptr_array_new();
  for (guint i = 0; i < islands->len; i++) {
    LamIsland *island = islands->pdata[i];
    if (island->batches->len == 0)
      continue;
    lam_paths_add(doors, lam_paths_get(g_array_index(island->batches, LamBatch, 0).paths, 0));
    g_ptr_array_add(printed, island);
  }
  g_autofree LamRouteStep *steps = g_new(LamRouteStep, doors->count);
  lam_route_paths(doors, TRUE, *at, steps);

  g_auto(LamPen) pen = {0};
  lam_pen_init(&pen, style, lam_position(lam_point_to_mm(*at), style->z));
  for (guint i = 0; i < doors->count; i++)
    print_island(&pen, printed->pdata[steps[i].path], &layer->start);
  *at = pen_point(&pen);

  layer->number = style->number;
  layer->n_body = pen.moves->len;
  lam_pen_retract(&pen);
  layer->n_exit = pen.moves->len - layer->n_body;
  layer->moves = g_memdup2(pen.moves->data, pen.moves->len * sizeof(LamMove));
}

void lam_layer_link(LamLayer *layer, const LamLayer *below, const LamLayerStyle *style) {
  g_auto(LamPen) pen = {0};
  lam_pen_init(&pen, style, below->moves[below->n_link + below->n_body - 1].to);
  lam_pen_travel(&pen, lam_position_xy(layer->start), FALSE);
  layer->n_link = pen.moves->len;

  g_array_append_vals(pen.moves, layer->moves, layer->n_body + layer->n_exit);
  g_free(layer->moves);
  layer->moves = g_memdup2(pen.moves->data, pen.moves->len * sizeof(LamMove));
}
