#include "sections.h"

#include "geometry/lam-region.h"

static void push(LamPaths *paths, double x, double y) {
  lam_paths_push(paths, lam_point_from_mm((LamVec2){x, y}));
}

void section_add_circle(LamPaths *paths, LamVec2 centre, double radius, gboolean hole) {
  for (int degrees = 0; degrees < 360; degrees += 5) {
    LamVec2 spoke = lam_direction(hole ? -degrees : degrees);
    push(paths, centre.x + radius * spoke.x, centre.y + radius * spoke.y);
  }
  lam_paths_end(paths, 3);
}

LamPaths *section_blade(void) {
  g_autoptr(LamPaths) outline = lam_paths_new();
  for (int degrees = 0; degrees < 360; degrees += 3) {
    double t = (1 + lam_direction(degrees).x) / 2;
    double thickness = 48 * sqrt(t) * (1 - t) * (degrees < 180 ? 1 : -1);
    push(outline, 150 * t, 130 * t * (1 - t) + thickness);
  }
  lam_paths_end(outline, 3);
  return lam_region_from_loops(outline, LAM_FILL_NONZERO);
}

LamPaths *section_comb(void) {
  g_autoptr(LamPaths) boxes = lam_paths_new();
  lam_paths_add_box(boxes, (LamBox2){{0, 0}, {110, 32}});
  for (int i = 0; i < 6; i++)
    lam_paths_add_box(boxes, (LamBox2){{19 * i, 0}, {19 * i + 6 + 1.5 * i, 75}});
  return lam_region_from_loops(boxes, LAM_FILL_NONZERO);
}

LamPaths *section_nested_holes(void) {
  g_autoptr(LamPaths) loops = lam_paths_new();
  lam_paths_add_box(loops, (LamBox2){{-70, -55}, {70, 55}});
  for (int i = 0; i < 4; i++)
    section_add_circle(loops, (LamVec2){-15, 0}, 44 - 11 * i, FALSE);
  section_add_circle(loops, (LamVec2){50, 30}, 8, FALSE);
  lam_paths_add_box(loops, (LamBox2){{40, -40}, {58, -15}});
  return lam_region_from_loops(loops, LAM_FILL_EVEN_ODD);
}

LamPaths *section_spiral(void) {
  g_autoptr(LamPaths) line = lam_paths_new();
  for (int degrees = 0; degrees <= 1080; degrees += 4) {
    LamVec2 at = lam_vec2_scale(lam_direction(degrees), 10 + degrees / 22.0);
    push(line, at.x, at.y);
  }
  lam_paths_end(line, 2);
  return lam_region_around_lines(line, 4.5);
}

LamPaths *section_dumbbell(double neck) {
  g_autoptr(LamPaths) boxes = lam_paths_new();
  lam_paths_add_box(boxes, (LamBox2){{-30, -10}, {-10, 10}});
  lam_paths_add_box(boxes, (LamBox2){{10, -10}, {30, 10}});
  lam_paths_add_box(boxes, (LamBox2){{-11, -neck / 2}, {11, neck / 2}});
  return lam_region_from_loops(boxes, LAM_FILL_NONZERO);
}

static void add_star(LamPaths *paths, GRand *dice, LamVec2 centre, double radius, int corners) {
  double roughness = g_rand_double_range(dice, 0, 0.7), turn = g_rand_double_range(dice, 0, 360);
  for (int i = 0; i < corners; i++) {
    LamVec2 spoke = lam_direction(turn + (i + g_rand_double_range(dice, 0, 0.6)) * 360 / corners);
    double reach = radius * (1 - roughness * g_rand_double(dice));
    push(paths, centre.x + reach * spoke.x, centre.y + reach * spoke.y);
  }
  lam_paths_end(paths, 3);
}

LamPaths *section_random(guint32 seed) {
  g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
  g_autoptr(LamPaths) outline = lam_paths_new();
  g_autoptr(LamPaths) holes = lam_paths_new();
  double radius = g_rand_double_range(dice, 10, 60);
  add_star(outline, dice, (LamVec2){0, 0}, radius, g_rand_int_range(dice, 4, 28));
  for (int left = g_rand_int_range(dice, 1, 6); left > 0; left--) {
    LamVec2 spoke = lam_direction(g_rand_double_range(dice, 0, 360));
    LamVec2 centre = lam_vec2_scale(spoke, radius * g_rand_double_range(dice, 0, 0.6));
    double size = radius * g_rand_double_range(dice, 0.06, 0.25);
    if (g_rand_boolean(dice))
      section_add_circle(holes, centre, size, FALSE);
    else
      add_star(holes, dice, centre, size, g_rand_int_range(dice, 3, 9));
  }
  return lam_region_subtract(outline, holes);
}

static void add_blocks(LamPaths *paths, GRand *dice, int count, int largest, double pitch) {
  for (int i = 0; i < count; i++) {
    double low[2], high[2];
    for (int axis = 0; axis < 2; axis++) {
      low[axis] = pitch * g_rand_int_range(dice, 0, (int)(60 / pitch));
      high[axis] = low[axis] + pitch * g_rand_int_range(dice, 1, (int)(largest / pitch) + 1);
    }
    lam_paths_add_box(paths, (LamBox2){{low[0], low[1]}, {high[0], high[1]}});
  }
}

LamPaths *section_blocks(guint32 seed) {
  static const double pitches[] = {1, 1.5, 2, 3, 6};
  g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
  g_autoptr(LamPaths) solid = lam_paths_new();
  g_autoptr(LamPaths) holes = lam_paths_new();
  add_blocks(solid, dice, 9, 30, pitches[seed % G_N_ELEMENTS(pitches)]);
  add_blocks(holes, dice, 5, 15, pitches[seed % G_N_ELEMENTS(pitches)]);
  return lam_region_subtract(solid, holes);
}

LamPaths *section_scribble(guint32 seed) {
  g_autoptr(GRand) dice = g_rand_new_with_seed(seed);
  g_autoptr(LamPaths) line = lam_paths_new();
  double size = g_rand_double_range(dice, 8, 90);
  for (int left = g_rand_int_range(dice, 3, 12); left > 0; left--) {
    double x = size * g_rand_double(dice);
    push(line, x, size * g_rand_double(dice));
  }
  lam_paths_end(line, 3);
  return lam_region_from_loops(line, LAM_FILL_EVEN_ODD);
}

LamMesh *section_extrude(const LamPaths *section, double height) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(2 * section->n_points);
  for (guint k = 0; k < section->count; k++) {
    LamPath loop = lam_paths_get(section, k);
    for (guint i = 0, before = loop.count - 1; i < loop.count; before = i++) {
      LamVec2 a = lam_point_to_mm(loop.points[before]), b = lam_point_to_mm(loop.points[i]);
      const LamVec3 quad[] = {
          {a.x, a.y, 0}, {b.x, b.y, 0}, {b.x, b.y, height}, {a.x, a.y, height}, {a.x, a.y, 0}};
      g_assert_true(lam_mesh_builder_add(builder, quad, NULL));
      g_assert_true(lam_mesh_builder_add(builder, quad + 2, NULL));
    }
  }
  return lam_mesh_builder_finish(builder, NULL);
}
