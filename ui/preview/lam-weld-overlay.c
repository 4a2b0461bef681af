#include "preview/lam-weld-overlay.h"

#include "document/lam-worker.h"
#include "viewport/lam-palette.h"

struct LamWeldOverlay {
  LamViewport *viewport;
  LamSketch *flat, *marks;
  LamWorker *worker;
  void (*on_sheet)(gpointer data);
  gpointer data;

  LamWeldProgram *weld;
  GArray *struck; /* of guint: for each arc start, the first move that it lights */
  LamWeldShow show;
  guint layer; /* of the sheet that is shown, or being made */
  LamWeldSheet *sheet;
  guint8 hidden[LAM_N_SHEET_KEYS];
  gboolean faces_sheets; /* the camera has been turned to them, and is the user's again */
};

typedef struct {
  LamWeldProgram *weld;
  guint layer;
  LamWeldShow show;
  LamWeldSheet *sheet;
} Order;

static void forget_depth(LamDrawable *drawable, const LamFrame *frame) {
  glClear(GL_DEPTH_BUFFER_BIT);
}

static void release_nothing(LamDrawable *drawable) {}

static void free_drawable(LamDrawable *drawable) {
  g_free(drawable);
}

LamWeldOverlay *lam_weld_overlay_new(LamViewport *viewport, void (*on_sheet)(gpointer data),
                                     gpointer data) {
  static const LamDrawableKind to_front = {
      .draw = forget_depth, .release = release_nothing, .free = free_drawable};
  LamWeldOverlay *overlay = g_new(LamWeldOverlay, 1);
  *overlay = (LamWeldOverlay){.viewport = viewport,
                              .worker = lam_worker_new(overlay),
                              .on_sheet = on_sheet,
                              .data = data,
                              .struck = g_array_new(FALSE, FALSE, sizeof(guint))};
  lam_viewport_add(viewport, g_memdup2(&(LamDrawable){&to_front}, sizeof(LamDrawable)));
  overlay->flat = lam_viewport_add(viewport, lam_sketch_new());
  overlay->marks = lam_viewport_add(viewport, lam_sketch_new());
  return overlay;
}

void lam_weld_overlay_free(LamWeldOverlay *overlay) {
  lam_worker_clear(&overlay->worker);
  g_clear_pointer(&overlay->weld, lam_weld_program_unref);
  g_clear_pointer(&overlay->sheet, lam_weld_sheet_free);
  g_array_unref(overlay->struck);
  g_free(overlay);
}

static void drop_sheet(LamWeldOverlay *overlay) {
  lam_worker_cancel(overlay->worker);
  g_clear_pointer(&overlay->sheet, lam_weld_sheet_free);
  lam_sketch_clear(overlay->flat);
  overlay->show = LAM_WELD_SHOW_BEADS;
}

void lam_weld_overlay_set_job(LamWeldOverlay *overlay, const LamWeldProgram *weld) {
  lam_free_in_background(overlay->weld, (GDestroyNotify)lam_weld_program_unref);
  overlay->weld = weld ? lam_weld_program_ref(weld) : NULL;
  drop_sheet(overlay);
  lam_sketch_clear(overlay->marks);
  g_array_set_size(overlay->struck, 0);
  for (guint i = 0; weld && i < weld->program->events->len; i++) {
    const LamEvent *event = &g_array_index(weld->program->events, LamEvent, i);
    if (event->kind == LAM_EVENT_ARC && event->value)
      g_array_append_val(overlay->struck, event->move);
  }
}

static gboolean make_sheet(gpointer data, const LamJob *job, GError **error) {
  Order *order = data;
  order->sheet = lam_weld_sheet_new(order->weld, order->layer, order->show);
  return TRUE;
}

static void sketch_sheet(const LamWeldOverlay *overlay) {
  lam_sketch_clear(overlay->flat);
  if (overlay->sheet)
    lam_weld_sheet_sketch(overlay->sheet, overlay->hidden, overlay->flat);
}

static void take_sheet(gpointer owner, gpointer data, const GError *error) {
  LamWeldOverlay *overlay = owner;
  g_clear_pointer(&overlay->sheet, lam_weld_sheet_free);
  overlay->sheet = g_steal_pointer(&((Order *)data)->sheet);
  sketch_sheet(overlay);
  lam_viewport_redraw(overlay->viewport);
  overlay->on_sheet(overlay->data);
}

static void free_order(gpointer data) {
  Order *order = data;
  lam_weld_program_unref(order->weld);
  g_clear_pointer(&order->sheet, lam_weld_sheet_free);
  g_free(order);
}

/* A diamond, lit from above. */
static void mark(LamSketch *sketch, LamVec3 at, double radius) {
  for (guint i = 0; i < 8; i++) {
    LamVec2 a = lam_vec2_scale(lam_direction(90.0 * i), radius);
    LamVec2 b = {-a.y, a.x};
    GdkRGBA colour = lam_colour(LAM_RGB_ARC, 1);
    float shade = (i < 4 ? 0.75F : 1) - (i % 2 ? 0.12F : 0);
    lam_sketch_triangle(
        sketch, lam_vec3_add(at, (LamVec3){0, 0, i < 4 ? -radius : radius}),
        lam_vec3_add(at, (LamVec3){a.x, a.y, 0}), lam_vec3_add(at, (LamVec3){b.x, b.y, 0}),
        (GdkRGBA){colour.red * shade, colour.green * shade, colour.blue * shade, 1});
  }
}

static void outline_air(LamSketch *sketch, const LamPaths *air, LamPlacement placement, double z) {
  g_autoptr(LamPaths) placed = lam_paths_placed(air, placement);
  g_autofree LamVec2 *points = g_new(LamVec2, placed->n_points + 1);
  for (guint k = 0; k < placed->count; k++) {
    LamPath loop = lam_paths_get(placed, k);
    for (guint i = 0; i < loop.count; i++)
      points[i] = lam_point_to_mm(loop.points[i]);
    lam_sketch_loop(sketch, points, loop.count, z,
                    (LamLineStyle){.colour = lam_colour(LAM_RGB_ERROR, 1), .pixels = 4});
  }
}

static void mark_air(LamWeldOverlay *overlay, double lowest, double highest) {
  const LamWeldProgram *weld = overlay->weld;
  for (const LamPlacedWeld *part = weld->parts; part < weld->parts + weld->n_parts; part++) {
    for (guint i = 0; part->welded->over_air_mm2 > 0 && i < part->welded->n_layers; i++) {
      const LamWeldLayer *layer = &part->welded->layers[i];
      double z = layer->z + weld->program->settings->z_offset;
      if (layer->over_air && z >= lowest && z <= highest)
        outline_air(overlay->marks, layer->over_air, part->placement, z);
    }
  }
}

static void mark_places(LamWeldOverlay *overlay, guint32 extras, double lowest, double highest,
                        double seconds) {
  const LamProgram *program = overlay->weld->program;
  lam_sketch_clear(overlay->marks);
  if (extras & LAM_SHOW_OVER_AIR)
    mark_air(overlay, lowest, highest);
  for (guint i = 0; extras & LAM_SHOW_ARC_STARTS && i < overlay->struck->len; i++) {
    guint move = g_array_index(overlay->struck, guint, i);
    LamVec3 at = lam_position_mm(lam_program_from(program, move));
    if (at.z >= lowest && at.z <= highest && (move == 0 || program->ends_s[move - 1] <= seconds))
      mark(overlay->marks, at, 0.45 * program->settings->weld_bead_width);
  }
}

void lam_weld_overlay_show(LamWeldOverlay *overlay, const LamToolpathView *view, LamWeldShow show,
                           double height) {
  static const LamWorkKind kind = {.run = make_sheet, .finish = take_sheet, .free = free_order};
  if (!overlay->weld)
    return;
  /* A sheet is flat and fine, and cannot be read from across the bed. */
  if (show != LAM_WELD_SHOW_BEADS && !overlay->faces_sheets)
    lam_viewport_frame(overlay->viewport, overlay->weld->program->estimate.bounds, "top");
  overlay->faces_sheets = show != LAM_WELD_SHOW_BEADS;
  if (show == LAM_WELD_SHOW_BEADS) {
    mark_places(overlay, view->extras, view->lowest, view->highest, view->seconds);
    drop_sheet(overlay);
    return;
  }

  const LamSettings *settings = overlay->weld->program->settings;
  double step = settings->weld_layer_height;
  guint layer = (guint)MAX(lround((height - settings->z_offset) / step) - 1, 0);
  mark_places(overlay, view->extras, height - step / 2, height + step / 2, INFINITY);
  if (memcmp(overlay->hidden, view->hidden_keys, sizeof overlay->hidden) != 0) {
    memcpy(overlay->hidden, view->hidden_keys, sizeof overlay->hidden);
    sketch_sheet(overlay);
  }
  if (show == overlay->show && layer == overlay->layer)
    return;
  overlay->show = show;
  overlay->layer = layer;
  Order order = {.weld = lam_weld_program_ref(overlay->weld), .layer = layer, .show = show};
  lam_worker_start(overlay->worker, &kind, g_memdup2(&order, sizeof order));
}

const LamWeldSheet *lam_weld_overlay_get_sheet(const LamWeldOverlay *overlay) {
  return overlay->sheet;
}

double lam_weld_drawn_time(const LamWeldProgram *weld, double seconds) {
  LamVec3 torch;
  guint move = lam_program_locate(weld->program, seconds, &torch);
  double began = move ? weld->program->ends_s[move - 1] : 0;
  double lasts = weld->program->ends_s[move] - began,
         wait = lam_program_dwell_before(weld->program, move);
  if (wait <= 0 || lasts <= wait)
    return seconds;
  /* Just inside the move, so that its own state of the arc shows. */
  return began + MAX((seconds - began - wait) / (lasts - wait), 1e-6) * lasts;
}
