#include "arrange/lam-footprints.h"

#include "document/lam-worker.h"
#include "viewport/lam-palette.h"

typedef struct {
  LamSlicedPart *sliced;
  LamPaths *paths;
} Outline;

struct LamFootprints {
  GPtrArray *outlines;
  LamWorker *worker;
  void (*ready)(gpointer);
  gpointer data;
};

const LamSlicedPart *lam_footprint_slices(const LamPlate *plate, guint id) {
  for (guint i = 0; plate && i < plate->n_parts; i++)
    if (plate->part_ids[i] == id)
      return plate->parts[i].sliced;
  return NULL;
}

static const Outline *find_outline(const GPtrArray *outlines, const LamSlicedPart *sliced) {
  for (guint i = 0; outlines && i < outlines->len; i++)
    if (((const Outline *)outlines->pdata[i])->sliced == sliced)
      return outlines->pdata[i];
  return NULL;
}

static void outline_free(gpointer data) {
  Outline *outline = data;
  lam_sliced_part_unref(outline->sliced);
  lam_paths_free(outline->paths);
  g_free(outline);
}

static gboolean trace_outlines(gpointer data, const LamJob *job, GError **error) {
  const GPtrArray *outlines = data;
  for (guint i = 0; i < outlines->len && !lam_job_is_cancelled(job); i++) {
    Outline *outline = outlines->pdata[i];
    g_autoptr(LamPaths) exact = lam_sliced_part_outline(outline->sliced);
    outline->paths = lam_paths_simplify(exact, TRUE, 0.05);
  }
  return lam_job_check(job, error);
}

static void take_outlines(gpointer owner, gpointer data, const GError *error) {
  LamFootprints *footprints = owner;
  lam_free_in_background(footprints->outlines, (GDestroyNotify)g_ptr_array_unref);
  footprints->outlines = g_ptr_array_ref(data);
  footprints->ready(footprints->data);
}

static void request_outlines(LamFootprints *footprints, const LamPlate *plate) {
  static const LamWorkKind kind = {
      .run = trace_outlines, .finish = take_outlines, .free = (GDestroyNotify)g_ptr_array_unref};
  GPtrArray *outlines = g_ptr_array_new_with_free_func(outline_free);
  for (guint i = 0; i < plate->n_parts; i++) {
    if (find_outline(outlines, plate->parts[i].sliced))
      continue;
    Outline *outline = g_new0(Outline, 1);
    outline->sliced = lam_sliced_part_ref(plate->parts[i].sliced);
    g_ptr_array_add(outlines, outline);
  }
  lam_worker_start(footprints->worker, &kind, outlines);
}

LamFootprints *lam_footprints_new(void (*ready)(gpointer), gpointer data) {
  LamFootprints *footprints = g_new(LamFootprints, 1);
  *footprints = (LamFootprints){
      .outlines = NULL, .worker = lam_worker_new(footprints), .ready = ready, .data = data};
  return footprints;
}

void lam_footprints_free(LamFootprints *footprints) {
  lam_worker_clear(&footprints->worker);
  g_clear_pointer(&footprints->outlines, g_ptr_array_unref);
  g_free(footprints);
}

LamHull *lam_footprint_hull(const LamPart *part, const LamPlate *plate) {
  const LamSlicedPart *sliced = lam_footprint_slices(plate, part->id);
  return lam_hull_placed(sliced ? sliced->hull : part->hull, part->placement);
}

static void sketch_outline(LamFootprints *footprints, LamSketch *sketch, const LamPart *part,
                           const LamPlate *plate) {
  const LamSlicedPart *sliced = lam_footprint_slices(plate, part->id);
  const Outline *outline = find_outline(footprints->outlines, sliced);
  if (sliced && !outline && !lam_worker_get_data(footprints->worker))
    request_outlines(footprints, plate);
  g_autoptr(LamPaths) placed = outline ? lam_paths_placed(outline->paths, part->placement) : NULL;
  for (guint i = 0; placed && i < placed->count; i++) {
    LamPath path = lam_paths_get(placed, i);
    g_autofree LamVec2 *points = g_new(LamVec2, path.count);
    for (guint k = 0; k < path.count; k++)
      points[k] = lam_point_to_mm(path.points[k]);
    lam_sketch_loop(sketch, points, path.count, 0,
                    (LamLineStyle){.colour = lam_colour(0xe66100, 1), .pixels = 2.5F});
  }
}

void lam_footprints_sketch(LamFootprints *footprints, LamSketch *sketch, LamFootprintChoice choice,
                           const LamPart *part, const LamPlate *plate) {
  if (!choice.box && !choice.rectangle && !choice.hull && !choice.outline)
    return;
  g_autoptr(LamHull) hull = lam_footprint_hull(part, plate);
  LamVec2 corners[4];
  if (choice.box) {
    lam_box2_corners(lam_hull_bounds(hull), corners);
    lam_sketch_loop(sketch, corners, 4, 0,
                    (LamLineStyle){.colour = lam_colour(0x808a96, 1), .pixels = 2, .dashed = TRUE});
  }
  if (choice.rectangle) {
    lam_rect_corners(lam_hull_min_rect(hull), corners);
    lam_sketch_loop(sketch, corners, 4, 0,
                    (LamLineStyle){.colour = lam_colour(0x2ec27e, 1), .pixels = 2});
  }
  if (choice.hull)
    lam_sketch_loop(sketch, hull->points, hull->count, 0,
                    (LamLineStyle){.colour = lam_colour(0xa347ba, 1), .pixels = 2});
  if (choice.outline)
    sketch_outline(footprints, sketch, part, plate);
}

void lam_sketch_keep_outs(LamSketch *sketch, guint32 pieces, const LamPart *part,
                          const LamPlan *plan, const LamPlate *plate) {
  const LamSlicedPart *sliced = lam_footprint_slices(plate, part->id);
  for (guint i = 0; sliced && i < plan->head.count; i++) {
    if (!(pieces >> i & 1))
      continue;
    g_autoptr(LamHull) region =
        lam_keep_out(sliced, part->placement, &plan->head.pieces[i], plan->settings);
    lam_sketch_fill(sketch, region->points, region->count, 0, lam_piece_colour(i, 0.08));
    lam_sketch_loop(sketch, region->points, region->count, 0,
                    (LamLineStyle){.colour = lam_piece_colour(i, 0.7), .pixels = 1.2F});
  }
}

void lam_sketch_tower(LamSketch *sketch, const LamPlate *plate) {
  const LamSchedule *schedule = plate ? plate->schedule : NULL;
  guint rows = 0;
  for (guint i = 0; schedule && schedule->tower.rows && i < schedule->visits->len; i++)
    rows = MAX(rows, g_array_index(schedule->visits, LamVisit, i).tower.end);
  if (rows == 0)
    return;
  LamBox2 box = schedule->tower.box;
  LamVec2 corners[4], brim = {LAM_TOWER_BRIM, LAM_TOWER_BRIM};
  GdkRGBA fill = lam_feature_colour(LAM_FEATURE_TOWER);
  LamLineStyle edge = {.colour = fill, .pixels = 2};
  fill.alpha = 0.35F;
  lam_box2_corners(box, corners);
  lam_sketch_prism(sketch, corners, 4, 0, lam_tower_z(&schedule->tower, rows - 1) * 1e-3, edge,
                   fill);
  lam_box2_corners((LamBox2){lam_vec2_sub(box.min, brim), lam_vec2_add(box.max, brim)}, corners);
  edge.dashed = TRUE;
  lam_sketch_loop(sketch, corners, 4, 0, edge);
}
