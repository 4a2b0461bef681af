#include "schedule/lam-shape.h"

/* Cosines of multiples of 11.25 degrees. */
#define C1 0.9807852804032304
#define C2 0.9238795325112867
#define C3 0.8314696123025452
#define C4 0.7071067811865476
#define C5 0.5555702330196023
#define C6 0.3826834323650898
#define C7 0.1950903220161283

/* clang-format off */
const LamVec2 lam_directions[LAM_DIRECTIONS] = {
    {1, 0}, {C1, C7}, {C2, C6}, {C3, C5}, {C4, C4}, {C5, C3}, {C6, C2}, {C7, C1},
    {0, 1}, {-C7, C1}, {-C6, C2}, {-C5, C3}, {-C4, C4}, {-C3, C5}, {-C2, C6}, {-C1, C7},
    {-1, 0}, {-C1, -C7}, {-C2, -C6}, {-C3, -C5}, {-C4, -C4}, {-C5, -C3}, {-C6, -C2}, {-C7, -C1},
    {0, -1}, {C7, -C1}, {C6, -C2}, {C5, -C3}, {C4, -C4}, {C3, -C5}, {C2, -C6}, {C1, -C7},
};
/* clang-format on */

LamReach lam_reach_of_points(const LamVec2 *points, guint count) {
  LamReach reach;
  for (int d = 0; d < LAM_DIRECTIONS; d++)
    reach.along[d] = -INFINITY;
  for (guint i = 0; i < count; i++) {
    for (int d = 0; d < LAM_DIRECTIONS; d++) {
      double along = lam_vec2_dot(points[i], lam_directions[d]);
      reach.along[d] = MAX(reach.along[d], along);
    }
  }
  return reach;
}

LamReach lam_reach_of_box(LamBox2 box) {
  LamVec2 corners[4];
  lam_box2_corners(box, corners);
  return lam_reach_of_points(corners, 4);
}

LamReach lam_reach_sum(const LamReach *a, const LamReach *b) {
  LamReach sum;
  for (int d = 0; d < LAM_DIRECTIONS; d++)
    sum.along[d] = a->along[d] + b->along[d];
  return sum;
}

LamReach lam_reach_moved(const LamReach *reach, LamVec2 by) {
  LamReach moved;
  for (int d = 0; d < LAM_DIRECTIONS; d++)
    moved.along[d] = reach->along[d] + lam_vec2_dot(by, lam_directions[d]);
  return moved;
}

LamReach lam_reach_grown(const LamReach *reach, double distance) {
  LamReach grown;
  for (int d = 0; d < LAM_DIRECTIONS; d++)
    grown.along[d] = reach->along[d] + distance;
  return grown;
}

LamReach lam_reach_opposite(const LamReach *reach) {
  LamReach opposite;
  for (int d = 0; d < LAM_DIRECTIONS; d++)
    opposite.along[d] = reach->along[(d + LAM_DIRECTIONS / 2) % LAM_DIRECTIONS];
  return opposite;
}

LamBox2 lam_reach_bounds(const LamReach *reach) {
  enum { QUARTER = LAM_DIRECTIONS / 4 };
  return (LamBox2){{-reach->along[2 * QUARTER], -reach->along[3 * QUARTER]},
                   {reach->along[0], reach->along[QUARTER]}};
}

void lam_reach_widen(LamReach *reach, const LamReach *other) {
  for (int d = 0; d < LAM_DIRECTIONS; d++)
    reach->along[d] = MAX(reach->along[d], other->along[d]);
}

gboolean lam_reach_span(const LamReach *reach, double y, double *from, double *to) {
  enum { QUARTER = LAM_DIRECTIONS / 4 };
  if (y > reach->along[QUARTER] - LAM_TOUCH || -y > reach->along[3 * QUARTER] - LAM_TOUCH)
    return FALSE;
  /* A direction to the right bounds one end, and its opposite the other. */
  double left = -INFINITY, right = INFINITY;
  for (int i = 1; i < 2 * QUARTER; i++) {
    int d = (3 * QUARTER + i) % LAM_DIRECTIONS;
    double aside = lam_directions[d].y * y;
    double end = (reach->along[d] - aside) / lam_directions[d].x;
    double start = (reach->along[QUARTER + i] + aside) / -lam_directions[d].x;
    right = MIN(right, end);
    left = MAX(left, start);
  }
  *from = left;
  *to = right;
  return left < right;
}

static LamSlab make_slab(const LamSlicedPart *part, guint first, guint end, double degrees) {
  const LamLayer *layers = part->layers;
  LamSlab slab = {.first = first,
                  .end = end,
                  .floor = first ? layers[first - 1].start.z : 0,
                  .bottom = layers[first].start.z,
                  .top = layers[end - 1].start.z,
                  .reach = lam_reach_of_points(NULL, 0)};
  for (guint i = first; i < end; i++) {
    g_autoptr(LamHull) turned = lam_hull_placed(layers[i].hull, (LamPlacement){.degrees = degrees});
    LamReach reach = lam_reach_of_points(turned->points, turned->count);
    lam_reach_widen(&slab.reach, &reach);
  }
  slab.opposite_upward = slab.opposite = lam_reach_opposite(&slab.reach);
  return slab;
}

LamShape *lam_shape_new(const LamSlicedPart *part, double degrees, guint slabs) {
  LamShape *shape = g_malloc0(sizeof *shape + (slabs + 1) * sizeof(LamSlab));
  shape->part = part;
  shape->degrees = degrees;
  for (guint i = 0, first = 0; i <= slabs; i++) {
    guint end = 1 + (part->n_layers - 1) * i / slabs;
    if (end > first)
      shape->slabs[shape->n_slabs++] = make_slab(part, first, end, degrees);
    first = end;
  }
  for (guint i = shape->n_slabs - 1; i > 0; i--)
    lam_reach_widen(&shape->slabs[i - 1].opposite_upward, &shape->slabs[i].opposite_upward);
  shape->reach = lam_reach_opposite(&shape->slabs[0].opposite_upward);
  return shape;
}

void lam_shape_free(LamShape *shape) {
  g_free(shape);
}

GPtrArray *lam_shapes_new(void) {
  return g_ptr_array_new_with_free_func((GDestroyNotify)lam_shape_free);
}

const LamShape *lam_shapes_get(GPtrArray *shapes, const LamSlicedPart *part, double degrees,
                               guint slabs) {
  for (guint i = 0; i < shapes->len; i++) {
    const LamShape *shape = shapes->pdata[i];
    if (shape->part == part && shape->degrees == degrees)
      return shape;
  }
  LamShape *shape = lam_shape_new(part, degrees, slabs);
  g_ptr_array_add(shapes, shape);
  return shape;
}

guint lam_shape_slabs_for(guint n_parts) {
  return n_parts <= LAM_FEW_PARTS ? LAM_FINE_SLABS : n_parts <= 300 ? LAM_COARSE_SLABS : 1;
}

guint lam_shape_slab_above(const LamShape *shape, gint32 z) {
  guint slab = 0;
  while (slab < shape->n_slabs && shape->slabs[slab].top <= z)
    slab++;
  return slab;
}

guint lam_shape_slab_of(const LamShape *shape, guint layer) {
  guint slab = 0;
  while (slab < shape->n_slabs && shape->slabs[slab].end <= layer)
    slab++;
  return slab;
}

/* Material level with the tip is the layer being printed, so it is always allowed. */
static gint32 piece_lead(const LamHeadPiece *piece, const LamSettings *settings) {
  return lam_microns(MAX(piece->above - settings->head_clearance, 0));
}

void lam_head_model_init(LamHeadModel *model, const LamHead *head, const LamSettings *settings) {
  for (model->count = 0; model->count < head->count; model->count++) {
    const LamHeadPiece *piece = &head->pieces[model->count];
    LamBox2 box = lam_box2_grow(lam_head_piece_box(piece), settings->head_margin);
    gint32 lead = piece_lead(piece, settings);

    guint at = model->count;
    for (; at > 0 && model->boxes[at - 1].lead > lead; at--)
      model->boxes[at] = model->boxes[at - 1];
    model->boxes[at] =
        (LamHeadBox){.index = model->count, .lead = lead, .reach = lam_reach_of_box(box)};
  }
}

LamHull *lam_keep_out(const LamSlicedPart *part, LamPlacement placement, const LamHeadPiece *piece,
                      const LamSettings *settings) {
  guint first =
      lam_sliced_part_layers_to(part, part->layers[0].start.z + piece_lead(piece, settings));
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  for (guint i = first; i < part->n_layers; i++)
    g_array_append_vals(points, part->layers[i].hull->points, part->layers[i].hull->count);
  g_autoptr(LamHull) tall = lam_hull_new((LamVec2 *)(gpointer)points->data, points->len);
  g_autoptr(LamHull) placed = lam_hull_placed(tall, placement);

  LamBox2 box = lam_box2_grow(lam_head_piece_box(piece), settings->head_margin);
  return lam_hull_sweep(placed,
                        (LamBox2){lam_vec2_scale(box.max, -1), lam_vec2_scale(box.min, -1)});
}
