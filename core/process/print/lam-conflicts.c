#include "process/print/lam-conflicts.h"

#include "geometry/lam-region.h"
#include "machine/lam-bed-shape.h"

/* Work is counted in the points of outlines. */
enum { POINTS_PER_BOOLEAN = 50, PROBED_POINTS = 8000 };

gboolean lam_part_leaves_bed(const LamPlacedPart *part, const LamSettings *settings) {
  g_autoptr(LamHull) hull = lam_hull_placed(part->sliced->hull, part->placement);
  g_autoptr(LamBedShape) bed = lam_bed_shape_new(settings);
  return !lam_bed_shape_holds(bed, hull);
}

static gboolean hulls_meet(const LamHull *a, LamPlacement a_at, const LamHull *b,
                           LamPlacement b_at) {
  g_autoptr(LamHull) first = lam_hull_placed(a, a_at);
  g_autoptr(LamHull) second = lam_hull_placed(b, b_at);
  return lam_box2_overlaps(lam_hull_bounds(first), lam_hull_bounds(second)) &&
         lam_hull_distance(first, second) == 0;
}

static gboolean areas_overlap(const LamPaths *own, const LamPaths *area, LamPlacement placement) {
  /* Parts that only touch share slivers as wide as the outlines' tolerance. In mm. */
  static const double SLIVER = 0.02;
  g_autoptr(LamPaths) other = lam_paths_placed(area, placement);
  if (!lam_box2_overlaps(lam_paths_bounds(own), lam_paths_bounds(other)))
    return FALSE;
  g_autoptr(LamPaths) shared = lam_region_intersect(own, other);
  g_autoptr(LamPaths) core = lam_region_offset(shared, -SLIVER / 2, LAM_JOIN_MITRE);
  return core->count > 0;
}

/* Compares the layers of @a with those of @b beside them, first far apart and then ever closer
 * together, until that has taken @most_points. */
static gboolean layers_overlap(const LamPlacedPart *a, const LamPlacedPart *b, gsize most_points) {
  const LamLayer *others = b->sliced->layers;
  guint count = lam_sliced_part_layers_to(a->sliced, lam_sliced_part_top(b->sliced));
  count = MIN(count + 1, a->sliced->n_layers);
  gsize points = 0;
  for (guint widest = 1U << g_bit_storage(count), step = widest; step > 0; step /= 2) {
    for (guint i = step == widest ? 0 : step; i < count && points < most_points; i += 2 * step) {
      const LamLayer *layer = &a->sliced->layers[i];
      g_autoptr(LamPaths) own = lam_paths_placed(layer->area, a->placement);
      for (guint k = lam_sliced_part_layers_to(b->sliced, layer->bottom);
           k < b->sliced->n_layers && others[k].bottom < layer->start.z; k++) {
        if (areas_overlap(own, others[k].area, b->placement))
          return TRUE;
        points += POINTS_PER_BOOLEAN + own->n_points + others[k].area->n_points;
      }
    }
  }
  return FALSE;
}

gboolean lam_parts_overlap(const LamPlacedPart *a, const LamPlacedPart *b) {
  /* What an outline may have lost to simplifying, twice. In mm. */
  static const double TOLERANCE = 0.25;
  if (!hulls_meet(a->sliced->hull, a->placement, b->sliced->hull, b->placement))
    return FALSE;
  /* Nested parts are told apart by their outlines, without a look at any layer. */
  g_autoptr(LamPaths) own = lam_sliced_part_outline(a->sliced);
  g_autoptr(LamPaths) other = lam_sliced_part_outline(b->sliced);
  g_autoptr(LamPaths) grown = lam_region_offset(own, TOLERANCE, LAM_JOIN_MITRE);
  g_autoptr(LamPaths) placed = lam_paths_placed(grown, a->placement);
  return areas_overlap(placed, other, b->placement) && layers_overlap(a, b, G_MAXSIZE);
}

gboolean lam_parts_seem_to_overlap(const LamPlacedPart *a, const LamPlacedPart *b) {
  return hulls_meet(a->sliced->hull, a->placement, b->sliced->hull, b->placement) &&
         layers_overlap(a, b, PROBED_POINTS);
}

struct LamProbe {
  LamPlan *plan;
  const LamPlate *plate;
  guint index;
  LamHeadModel head;
  GPtrArray *shapes; /* of the other parts */
  LamShape *own;
};

LamProbe *lam_probe_new(const LamPlan *plan, const LamPlate *plate, guint part_id) {
  guint index = 0;
  while (index < plate->n_parts && plate->part_ids[index] != part_id)
    index++;
  if (index == plate->n_parts)
    return NULL;

  LamProbe *probe = g_new(LamProbe, 1);
  *probe = (LamProbe){
      .plan = lam_plan_ref(plan), .plate = plate, .index = index, .shapes = lam_shapes_new()};
  lam_head_model_init(&probe->head, &plan->head, plan->settings);
  return probe;
}

void lam_probe_free(LamProbe *probe) {
  g_ptr_array_unref(probe->shapes);
  lam_shape_free(probe->own);
  lam_plan_unref(probe->plan);
  g_free(probe);
}

static gboolean find_conflict(const LamProbe *probe, const LamPlacedPart *moved, guint index,
                              LamConflict *conflict) {
  const LamPlacedPart *other = &probe->plate->parts[index];
  *conflict =
      (LamConflict){.kind = LAM_CONFLICT_OVERLAP, .other_id = probe->plate->part_ids[index]};
  if (lam_parts_seem_to_overlap(moved, other))
    return TRUE;

  LamSite a = {probe->own, moved->placement.position};
  LamSite b = {lam_shapes_get(probe->shapes, other->sliced, other->placement.degrees,
                              lam_shape_slabs_for(probe->plate->n_parts)),
               other->placement.position};
  guint layer = probe->plan->settings->first_layers_together ? 1 : 0;
  const LamHeadBox *a_first = lam_lead_obstacle(&probe->head, &b, layer, &a);
  const LamHeadBox *b_first = lam_lead_obstacle(&probe->head, &a, layer, &b);
  if (!a_first || !b_first)
    return FALSE;
  const LamHeadBox *limit = a_first->lead > b_first->lead ? a_first : b_first;
  *conflict = (LamConflict){.kind = LAM_CONFLICT_HEAD,
                            .other_id = conflict->other_id,
                            .piece = limit->index,
                            .lead = limit->lead * 1e-3};
  return TRUE;
}

GArray *lam_probe_conflicts(LamProbe *probe, LamPlacement placement) {
  LamPlacedPart moved = probe->plate->parts[probe->index];
  moved.placement = placement;
  if (!probe->own || probe->own->degrees != placement.degrees) {
    lam_shape_free(probe->own);
    probe->own =
        lam_shape_new(moved.sliced, placement.degrees, lam_shape_slabs_for(probe->plate->n_parts));
  }

  GArray *conflicts = g_array_new(FALSE, FALSE, sizeof(LamConflict));
  LamConflict conflict = {.kind = LAM_CONFLICT_OFF_BED};
  if (lam_part_leaves_bed(&moved, lam_plate_settings(probe->plan, probe->plate)))
    g_array_append_val(conflicts, conflict);
  for (guint i = 0; i < probe->plate->n_parts; i++)
    if (i != probe->index && find_conflict(probe, &moved, i, &conflict))
      g_array_append_val(conflicts, conflict);
  return conflicts;
}
