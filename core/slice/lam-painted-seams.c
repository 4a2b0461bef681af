#include "slice/lam-painted-seams.h"

#include "mesh/lam-section.h"
#include "mesh/lam-space.h"
#include "slice/lam-compensation.h"

/* Between the places at which a loop is looked at, in mm. */
#define STEP 0.2
/* The cosine of the least turn that makes a corner, which hides a seam. */
#define CORNER 0.75

struct LamSeamMarks {
  LamEdgeGrid *wanted, *barred; /* of the lines in which the layer cuts the paint; or NULL */
  double slack;                 /* how far an outline may have moved off the mesh, in mm */
};

struct LamPaintedSeams {
  LamSeamMarks *layers;
  guint count;
};

typedef struct {
  LamVec2 at;
  double along; /* the loop, in mm */
  gboolean is_corner, is_wanted, is_barred;
} Place;

/* For each layer, a path of two points for each triangle that it cuts. */
static GPtrArray *cut_patches(const LamMesh *patches, const LamTransform *pose,
                              const double *middles, guint count) {
  GPtrArray *cuts = lam_paths_array_new();
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(cuts, lam_paths_new());
  g_autoptr(LamMesh) posed = patches ? lam_mesh_transformed(patches, pose) : NULL;
  for (guint i = 0; posed && i < posed->n_triangles; i++) {
    LamVec3 corners[3];
    lam_at_corners(posed->vertices, posed->triangles[i], corners);
    LamBox3 box = lam_corners_bounds(corners);
    for (guint layer = lam_count_below(middles, count, box.min.z);
         layer < count && middles[layer] < box.max.z; layer++) {
      for (guint k = 0; k < 3; k++) {
        LamVec3 a = corners[k], b = corners[(k + 1) % 3];
        if ((a.z > middles[layer]) == (b.z > middles[layer]))
          continue;
        LamVec3 at = lam_between(a, b, (middles[layer] - a.z) / (b.z - a.z));
        lam_paths_push(cuts->pdata[layer], lam_point_from_mm((LamVec2){at.x, at.y}));
      }
      lam_paths_end(cuts->pdata[layer], 2);
    }
  }
  return cuts;
}

static LamEdgeGrid *index_cuts(const LamPaths *cuts) {
  return cuts->count > 0 ? lam_edge_grid_new(cuts) : NULL;
}

LamPaintedSeams *lam_painted_seams_new(const LamPaint *paint, const LamTransform *pose,
                                       const LamLayerStack *stack, const LamSettings *settings) {
  if (!paint || (!paint->patches[LAM_PAINT_SEAM] && !paint->patches[LAM_PAINT_NO_SEAM]))
    return NULL;
  guint count = stack->count;
  g_autofree double *middles = lam_layer_stack_middles(stack);
  g_autoptr(GPtrArray) wanted = cut_patches(paint->patches[LAM_PAINT_SEAM], pose, middles, count);
  g_autoptr(GPtrArray) barred =
      cut_patches(paint->patches[LAM_PAINT_NO_SEAM], pose, middles, count);
  LamPaintedSeams *seams = g_new(LamPaintedSeams, 1);
  *seams = (LamPaintedSeams){.layers = g_new(LamSeamMarks, count), .count = count};
  for (guint i = 0; i < count; i++)
    seams->layers[i] = (LamSeamMarks){.wanted = index_cuts(wanted->pdata[i]),
                                      .barred = index_cuts(barred->pdata[i]),
                                      .slack = lam_compensation_reach(settings) +
                                               (i == 0 ? settings->elephant_foot : 0)};
  return seams;
}

void lam_painted_seams_free(LamPaintedSeams *seams) {
  for (guint i = 0; i < seams->count; i++) {
    lam_edge_grid_free(seams->layers[i].wanted);
    lam_edge_grid_free(seams->layers[i].barred);
  }
  g_free(seams->layers);
  g_free(seams);
}

const LamSeamMarks *lam_painted_seams_at(const LamPaintedSeams *seams, guint layer) {
  const LamSeamMarks *marks = seams ? &seams->layers[layer] : NULL;
  return marks && (marks->wanted || marks->barred) ? marks : NULL;
}

/* A wall's middle lies half a width inside the paint, and a little more in a corner. */
static GArray *list_places(const LamSeamMarks *marks, const LamStroke *loop, double *length) {
  GArray *places = g_array_new(FALSE, FALSE, sizeof(Place));
  *length = 0;
  for (guint i = 0; i < loop->count; i++) {
    LamVec2 a = lam_stroke_point(loop, i), b = lam_stroke_point(loop, i + 1);
    LamVec2 before = lam_vec2_towards(lam_stroke_point(loop, i + loop->count - 1), a);
    double side = lam_vec2_distance(a, b), reach = 1e-3 * loop->beads[i].width + marks->slack;
    for (guint k = 0, steps = (guint)ceil(side / STEP); k < steps; k++) {
      LamVec2 at = lam_vec2_lerp(a, b, (double)k / steps);
      Place place = {.at = at,
                     .along = *length + side * k / steps,
                     .is_corner = k == 0 && lam_vec2_dot(before, lam_vec2_towards(a, b)) < CORNER,
                     .is_wanted = marks->wanted && lam_edge_grid_nearest(marks->wanted, at, reach),
                     .is_barred = marks->barred && lam_edge_grid_nearest(marks->barred, at, reach)};
      g_array_append_val(places, place);
    }
    *length += side;
  }
  return places;
}

static const Place *place_at(const GArray *places, guint index) {
  g_assert(places->len > 0);
  return &g_array_index(places, Place, index % places->len);
}

/* In the wanted stretch around the place @inside: its corner nearest to @seam, or else its middle.
 */
static LamVec2 within_stretch(const GArray *places, double length, guint inside, LamVec2 seam) {
  guint count = places->len, first = inside + count, last = first;
  while (last - first + 1 < count && place_at(places, first - 1)->is_wanted)
    first--;
  while (last - first + 1 < count && place_at(places, last + 1)->is_wanted)
    last++;
  if (last - first + 1 == count)
    return seam;
  double start = place_at(places, first)->along, least = INFINITY;
  double half = fmod(place_at(places, last)->along - start + length, length) / 2;
  LamVec2 best = seam;
  for (guint i = first; i <= last; i++) {
    const Place *place = place_at(places, i);
    double cost = place->is_corner ? lam_vec2_distance(place->at, seam) - length
                                   : fabs(fmod(place->along - start + length, length) - half);
    if (cost < least) {
      least = cost;
      best = place->at;
    }
  }
  return best;
}

/* The nearest corner that is not barred, or else the nearest such place. */
static LamVec2 outside_barred(const GArray *places, double length, LamVec2 seam) {
  LamVec2 best = seam;
  double least = INFINITY;
  for (guint i = 0; i < places->len; i++) {
    const Place *place = place_at(places, i);
    double cost = lam_vec2_distance(place->at, seam) - (place->is_corner ? length : 0);
    if (!place->is_barred && cost < least) {
      least = cost;
      best = place->at;
    }
  }
  return best;
}

gboolean lam_seam_marks_steer(const LamSeamMarks *marks, const LamStroke *loop, LamVec2 *seam) {
  double length = 0, to_wanted = INFINITY, to_barred = INFINITY;
  g_autoptr(GArray) places = list_places(marks, loop, &length);
  guint wanted = 0;
  for (guint i = 0; i < places->len; i++) {
    const Place *place = place_at(places, i);
    double distance = lam_vec2_distance(place->at, *seam);
    if (place->is_barred)
      to_barred = MIN(to_barred, distance);
    if (place->is_wanted && distance < to_wanted) {
      to_wanted = distance;
      wanted = i;
    }
  }
  if (isfinite(to_wanted))
    *seam = within_stretch(places, length, wanted, *seam);
  else if (to_barred < STEP)
    *seam = outside_barred(places, length, *seam);
  return isfinite(to_wanted) || isfinite(to_barred);
}
