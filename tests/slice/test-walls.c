#include "lam-test-slice.h"

#define OUTER LAM_TEST_ONLY(OUTER_WALL)

static void test_count_and_order(void) {
  g_autoptr(LamSlicedPart) part =
      lam_test_slice(lam_test_block(0, 0, 0, 20, 10, 3), "wall_count=3");
  const LamLayer *layer = &part->layers[7];
  g_assert_cmpuint(part->n_layers, ==, 15);
  g_assert_cmpfloat_with_epsilon(lam_test_length(layer, OUTER),
                                 60 - 4 * 0.45 - 8 * LAM_TEST_BULGE - 0.06, 0.01);
  g_assert_cmpfloat_with_epsilon(lam_test_length(layer, LAM_TEST_ONLY(INNER_WALL)),
                                 120 - 32 * 0.45 - 16 * LAM_TEST_BULGE + 8 * 0.29, 0.1);

  g_autoptr(GArray) lines = lam_test_lines(layer, OUTER | LAM_TEST_ONLY(INNER_WALL));
  double farthest = 0;
  LAM_TEST_EACH_LINE(line, lines) {
    if (line->length < 1 || line->length > 10)
      continue;
    g_assert_cmpfloat(fabs(line->to.x - 10), >, farthest - 0.01);
    farthest = fabs(line->to.x - 10);
  }
}

static void test_outline_follows_the_mesh(void) {
  g_autoptr(LamSlicedPart) part = lam_test_slice(lam_test_tube(4, 12, 1, 720), "");
  g_autoptr(GArray) lines = lam_test_lines(&part->layers[2], OUTER);
  g_assert_cmpuint(lines->len, >, 50);
  LAM_TEST_EACH_LINE(line, lines) {
    for (int half = 0; half < 2; half++) {
      double radius = lam_vec2_length(lam_vec2_lerp(line->from, line->to, half * 0.5));
      g_assert_cmpfloat_with_epsilon(
          radius, radius > 8 ? 12 - 0.225 - LAM_TEST_BULGE : 4 + 0.225 + LAM_TEST_BULGE, 0.0125);
    }
  }
}

/* Too little would be a gap or a lost feature, and too much a wall lying on itself. */
static void test_every_thickness_is_filled_once(void) {
  for (int step = 0; step < 220; step++) {
    double thickness = 0.3 + 0.01 * step + 2 * LAM_TEST_BULGE;
    LamMesh *meshes[] = {lam_test_moved(lam_test_block(0, 0, 0, 30, thickness, 0.6),
                                        lam_transform_rotation((LamVec3){0, 0, 17 * step})),
                         lam_test_tube(6, 6 + thickness, 0.6, 100)};
    for (int i = 0; i < 2; i++) {
      double volume = lam_mesh_volume(meshes[i]) / 3 * (1 - 2 * LAM_TEST_BULGE / thickness);
      g_autoptr(LamSlicedPart) part = lam_test_slice(meshes[i], "");
      g_test_message("%s %g mm thick", i ? "ring" : "strip", thickness);
      g_assert_cmpfloat_with_epsilon(lam_test_volume(&part->layers[1], LAM_TEST_ANY) / volume, 1,
                                     0.04);
    }
  }
}

static void test_short_pockets(void) {
  g_autoptr(LamSlicedPart) filled = lam_test_slice(lam_test_block(0, 0, 0, 4.5, 1.4, 1), "");
  g_autoptr(LamSlicedPart) spared =
      lam_test_slice(lam_test_block(0, 0, 0, 4.5, 1.4, 1), "shortest_gap_fill=5");
  for (guint i = 0; i < 5; i++) {
    double length = lam_test_length(&filled->layers[i], LAM_TEST_ONLY(GAP_FILL));
    g_assert_cmpfloat(length, >, 3);
    g_assert_cmpfloat(lam_test_length(&spared->layers[i], LAM_TEST_ONLY(GAP_FILL)), ==,
                      i == 0 || i == 4 ? length : 0);
  }
}

static void test_wedge_has_no_break(void) {
  /* A triangle with a tip of about 6 degrees. */
  g_autoptr(LamSlicedPart) part = lam_test_slice(
      lam_test_moved(lam_test_cylinder(1, 0.6, 3), lam_transform_scaling((LamVec3){20, 2, 1})), "");
  g_autoptr(GArray) lines = lam_test_lines(&part->layers[1], LAM_TEST_ANY);
  for (int i = -90; i < 160; i++)
    g_assert_cmpfloat(lam_test_clearance(lines, (LamVec2){i * 0.1, 0}), <, 0.12);
}

static void test_thin_box_is_one_loop(void) {
  g_autoptr(LamSlicedPart) part = lam_test_slice(lam_test_tube(10, 10 + 0.4 * G_SQRT2, 1, 4), "");
  const LamLayer *layer = &part->layers[2];
  g_autoptr(GArray) lines = lam_test_lines(layer, OUTER);
  g_assert_cmpuint(lines->len, ==, layer->n_body);
  for (int corner = 0; corner < 4; corner++) {
    LamVec2 middle = lam_vec2_scale(lam_direction(90 * corner), 10 + 0.2 * G_SQRT2);
    g_assert_cmpfloat(lam_test_clearance(lines, middle), <, -0.18 + LAM_TEST_BULGE);
  }
}

/* lam_test_slice() asserts that every line lies within the outline. */
static void test_tips_of_pyramids(void) {
  for (int sides = 3; sides <= 4; sides++) {
    const LamVec2 profile[] = {{0, 0}, {3, 0}, {0, 12}};
    LamTransform stretch = lam_transform_scaling((LamVec3){1, sides == 3 ? 0.9 : 0.5, 1});
    g_autoptr(LamSlicedPart) part =
        lam_test_slice(lam_test_moved(lam_test_lathe(profile, 3, sides), stretch), "");
    g_assert_cmpint(lam_sliced_part_top(part), >, 9500);
  }
}

static void test_shallow_ribs_survive(void) {
  for (int step = 0; step < 32; step++) {
    double size = 0.4 + 0.05 * (step % 8), depth = (size < 0.46 ? 0.4 : 0.2) + 0.1 * (step >> 3);
    g_autoptr(LamSlicedPart) part =
        lam_test_slice(lam_test_join(lam_test_block(0, 0, 0, 5, 5, 1),
                                     lam_test_block(4, 2, 0, 5 + depth, 2 + size, 1)),
                       "");
    g_autoptr(GArray) lines = lam_test_lines(&part->layers[2], OUTER);
    g_test_message("%g wide, %g deep", size, depth);
    g_assert_cmpfloat(lam_test_clearance(lines, (LamVec2){5 + depth, 2 + size / 2}), <, 0.05);
  }
}

static void test_pins_and_ribs_survive(void) {
  for (int step = 0; step < 12; step++) {
    double size = 0.4 + 0.1 * step;
    g_autoptr(LamSlicedPart) part =
        lam_test_slice(lam_test_join(lam_test_cylinder(size / 2, 1, 24),
                                     lam_test_join(lam_test_block(5, 0, 0, 15, 10, 1),
                                                   lam_test_block(14, 4, 0, 18, 4 + size, 1))),
                       "elephant_foot=0.2");
    for (guint i = 0; i < part->n_layers; i++) {
      g_autoptr(GArray) lines = lam_test_lines(&part->layers[i], LAM_TEST_ANY);
      g_assert_cmpfloat(lam_test_clearance(lines, (LamVec2){0, 0}), <, 0.12);
      for (int k = 0; k < 10; k++)
        g_assert_cmpfloat(lam_test_clearance(lines, (LamVec2){15 + k * 0.3, 4 + size / 2}), <,
                          0.12);
    }
  }
}

static void test_overhang_is_slower(void) {
  static const struct {
    int degrees;
    double slowest, fastest, cooling;
  } cases[] = {{20, 40, 40, 0}, {42, 20, 35, 1 / 3.0}, {55, 12, 15, 1}, {80, 9, 9, 1}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    int degrees = cases[i].degrees;
    const LamVec2 profile[] = {{0, 0}, {5, 0}, {5 + 2 * tan(lam_radians(degrees)), 2}, {0, 2}};
    g_autoptr(LamSlicedPart) part =
        lam_test_slice(lam_test_lathe(profile, 4, 60), "overhang_speed=15");
    g_autoptr(GArray) lines =
        lam_test_lines(&part->layers[5], OUTER | LAM_TEST_ONLY(OVERHANG_WALL));
    g_assert_cmpuint(lines->len, >, 0);
    LAM_TEST_EACH_LINE(line, lines) {
      g_assert_cmpfloat(line->move->feed / 60.0, >=, cases[i].slowest);
      g_assert_cmpfloat(line->move->feed / 60.0, <=, cases[i].fastest);
      g_assert_cmpfloat(lam_move_cooling(line->move), ==, cases[i].cooling);
    }
  }
  g_autoptr(LamSlicedPart) arch = lam_test_slice(lam_test_arch(20), "");
  g_assert_cmpfloat_with_epsilon(lam_test_length(&arch->layers[20], LAM_TEST_ONLY(OVERHANG_WALL)),
                                 4 * 20, 0.1);
}

static void test_own_widths(void) {
  static const char widths[] = "outer_wall_line_width=100% inner_wall_line_width=0.6 "
                               "infill_line_width=0.7 solid_line_width=0.55 top_line_width=0.35";
  g_autoptr(LamSlicedPart) part = lam_test_slice(lam_test_block(0, 0, 0, 20, 20, 4), widths);
  const struct {
    guint layer, feature;
    double width;
  } cases[] = {{10, OUTER, 0.4},
               {10, LAM_TEST_ONLY(INNER_WALL), 0.6},
               {10, LAM_TEST_ONLY(INFILL), 0.7},
               {2, LAM_TEST_ONLY(SOLID), 0.55},
               {19, LAM_TEST_ONLY(TOP), 0.35},
               {0, OUTER, 0.45}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    const LamLayer *layer = &part->layers[cases[i].layer];
    g_assert_cmpfloat_with_epsilon(lam_test_volume(layer, cases[i].feature) / 0.2 /
                                       lam_test_length(layer, cases[i].feature),
                                   cases[i].width, 0.02);
  }
  for (int step = 0; step < 30; step++) {
    double thickness = 0.5 + 0.1 * step;
    g_autoptr(LamSlicedPart) strip =
        lam_test_slice(lam_test_block(0, 0, 0, 40, thickness, 0.8),
                       "outer_wall_line_width=0.4 inner_wall_line_width=0.45");
    g_assert_cmpfloat_with_epsilon(lam_test_volume(&strip->layers[1], LAM_TEST_ANY) /
                                       (8 * (thickness - 2 * LAM_TEST_BULGE)),
                                   1, 0.05);
  }
}

static void test_small_loops_are_slower(void) {
  g_autoptr(LamSlicedPart) part =
      lam_test_slice(lam_test_tube(3, 12, 1, 60), "small_wall_speed=15");
  g_autoptr(GArray) lines = lam_test_lines(&part->layers[2], OUTER);
  LAM_TEST_EACH_LINE(line, lines) {
    g_assert_cmpuint(line->move->feed, ==, lam_vec2_length(line->to) < 6 ? 15 * 60 : 40 * 60);
  }
}

static void test_least_skin_thickness(void) {
  g_autoptr(LamSlicedPart) part =
      lam_test_slice(lam_test_block(0, 0, 0, 20, 20, 5), "top_thickness=1.3 bottom_thickness=1");
  for (guint i = 0; i < part->n_layers; i++)
    g_assert_cmpint(lam_test_length(&part->layers[i], LAM_TEST_ONLY(INFILL)) > 0, ==,
                    i >= 5 && i < 25 - 7);
}

static LamVec2 seam_of(const LamLayer *layer) {
  g_autoptr(GArray) lines = lam_test_lines(layer, OUTER);
  return g_array_index(lines, LamTestLine, 0).from;
}

static void test_seams(void) {
  LamMesh *ell =
      lam_test_join(lam_test_block(0, 0, 0, 20, 8, 8), lam_test_block(0, 0, 0, 8, 20, 8));
  g_autoptr(LamSlicedPart) nearest = lam_test_slice(lam_mesh_ref(ell), "seam=nearest");
  g_autoptr(LamSlicedPart) cornered = lam_test_slice(ell, "seam=aligned");
  g_autoptr(LamSlicedPart) round = lam_test_slice(lam_test_sphere(8, 50), "seam=aligned");
  g_autoptr(LamSlicedPart) rear = lam_test_slice(lam_test_cylinder(8, 8, 100), "seam=rear");
  double aligned_s = 0, nearest_s = 0;
  for (guint i = 20; i < 40; i++) {
    g_assert_cmpfloat(lam_vec2_distance(seam_of(&cornered->layers[i]), (LamVec2){8, 8}), <, 0.4);
    g_assert_cmpfloat(lam_vec2_distance(seam_of(&rear->layers[i]), (LamVec2){0, 7.775}), <, 0.3);
    g_assert_cmpfloat(lam_vec2_distance(seam_of(&round->layers[i]), seam_of(&round->layers[i - 1])),
                      <, 0.25);
    aligned_s += cornered->layers[i].link_s;
    nearest_s += nearest->layers[i].link_s;
  }
  g_assert_cmpfloat(nearest_s, <, aligned_s);
}

static void test_outer_wall_starts_primed_and_stops_short(void) {
  LamMesh *mesh = lam_test_join(lam_test_tube(4, 12, 3, 60), lam_test_block(20, 0, 0, 45, 1.3, 3));
  g_autoptr(LamSlicedPart) part =
      lam_test_slice(lam_test_join(mesh, lam_test_tube(14, 14.5, 3, 60)), "seam=rear seam_gap=0.2");
  for (const LamLayer *layer = part->layers + 1; layer < part->layers + part->n_layers; layer++) {
    g_autoptr(GArray) lines = lam_test_lines(layer, OUTER);
    guint loops = 0, unretracted = 0;
    LAM_TEST_EACH_LINE(line, lines) {
      const LamMove *last = line->move, *before = last - 1;
      if (last > layer->moves + layer->n_link && before->feature == LAM_FEATURE_OUTER_WALL)
        continue;
      while (last[1].feature == LAM_FEATURE_OUTER_WALL)
        last++;
      g_assert_cmpfloat_with_epsilon(lam_vec2_distance(lam_position_xy(last->to), line->from), 0.2,
                                     0.02);
      g_assert_cmpfloat(line->from.y, >, 0.9);
      loops++;
      while (before >= layer->moves && before->filament == 0)
        before--;
      if (before < layer->moves)
        before = &layer[-1].moves[layer[-1].n_link + layer[-1].n_body - 1];
      if (lam_move_works(before))
        g_assert_cmpfloat(lam_vec2_distance(lam_position_xy(before->to), line->from), <, 1.5);
      unretracted += before->feature == LAM_FEATURE_INNER_WALL;
    }
    g_assert_cmpuint(loops, ==, 4);
    g_assert_cmpuint(unretracted, >=, 2);
  }
}

/* Bars that cross at all angles, as the strokes of small letters do. */
static void test_thin_strokes_are_whole_and_gradual(void) {
  for (int step = 0; step < 40; step++) {
    double half = 0.125 + 0.05 * (step % 8), degrees = 35 + 11 * (step >> 3);
    LamMesh *arm = lam_test_moved(lam_test_block(0, -half, 0, 3, half, 0.6),
                                  lam_transform_rotation((LamVec3){0, 0, degrees}));
    g_autoptr(LamSlicedPart) part =
        lam_test_slice(lam_test_join(lam_test_block(-3, -half, 0, 3, half, 0.6), arm), "");
    g_autoptr(GArray) lines = lam_test_lines(&part->layers[1], LAM_TEST_ANY);
    g_test_message("%g wide at %g degrees", 2 * half, degrees);
    for (int i = -26; i <= 26; i++) {
      g_assert_cmpfloat(lam_test_clearance(lines, (LamVec2){i * 0.1, 0}), <, 0.1);
      g_assert_cmpfloat(
          lam_test_clearance(lines, lam_vec2_scale(lam_direction(degrees), ABS(i) * 0.1)), <, 0.1);
    }
    LAM_TEST_EACH_LINE(line, lines) {
      g_assert_cmpfloat(MAX(fabs(line->from.x), fabs(line->to.x)) + line->width / 2, <, 3.03);
      if (line > (LamTestLine *)(gpointer)lines->data && line[-1].move == line->move - 1)
        g_assert_cmpfloat(fabs(line->width - line[-1].width), <, 0.1);
    }
  }
}

static void test_compensation(void) {
  g_autoptr(LamSlicedPart) part = lam_test_slice(lam_test_tube(4, 12, 1, 360),
                                                 "outline_compensation=-0.2 hole_compensation=0.1");
  g_autoptr(GArray) lines = lam_test_lines(&part->layers[2], OUTER);
  LAM_TEST_EACH_LINE(line, lines) {
    double radius = lam_vec2_length(line->to), half = line->width / 2 + LAM_TEST_BULGE;
    g_assert_cmpfloat_with_epsilon(radius, radius > 8 ? 11.8 - half : 4.1 + half, 0.0125);
  }
}

static void test_only_hairline_slits_close(void) {
  for (int wide = 0; wide < 2; wide++) {
    g_autoptr(LamSlicedPart) part =
        lam_test_slice(lam_test_join(lam_test_block(0, 0, 0, 5, 5, 1),
                                     lam_test_block(wide ? 5.15 : 5.03, 0, 0, 10, 5, 1)),
                       "");
    g_assert_cmpuint(part->layers[2].area->count, ==, wide ? 2 : 1);
  }
}

static void test_rear_seam_faces_the_back_of_the_bed(void) {
  g_autoptr(LamProject) project = lam_test_project_with("seam=rear");
  for (int i = 0; i < 3; i++)
    lam_test_add(project, "peg", lam_test_cylinder(6, 1, 60), 100, 100)->placement.degrees = 70 * i;
  lam_test_arrange(project);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  for (int i = 0; i < 3; i++) {
    const LamPlacedPart *part = &lam_test_plate(plan)->parts[i];
    g_assert_cmpfloat(part->placement.degrees, ==, 70 * i);
    g_autoptr(GArray) lines = lam_test_lines(&part->sliced->layers[2], OUTER);
    LamVec2 seam = g_array_index(lines, LamTestLine, 0).from;
    g_assert_cmpfloat(lam_vec2_dot(seam, lam_direction(90 - 70 * i)), >, 5.7);
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/walls/count-and-order", test_count_and_order);
  g_test_add_func("/walls/outline-follows-the-mesh", test_outline_follows_the_mesh);
  g_test_add_func("/walls/every-thickness-is-filled-once", test_every_thickness_is_filled_once);
  g_test_add_func("/walls/short-pockets", test_short_pockets);
  g_test_add_func("/walls/wedge-has-no-break", test_wedge_has_no_break);
  g_test_add_func("/walls/thin-box-is-one-loop", test_thin_box_is_one_loop);
  g_test_add_func("/walls/pins-and-ribs-survive", test_pins_and_ribs_survive);
  g_test_add_func("/walls/shallow-ribs-survive", test_shallow_ribs_survive);
  g_test_add_func("/walls/tips-of-pyramids", test_tips_of_pyramids);
  g_test_add_func("/walls/overhang-is-slower", test_overhang_is_slower);
  g_test_add_func("/walls/own-widths", test_own_widths);
  g_test_add_func("/walls/small-loops-are-slower", test_small_loops_are_slower);
  g_test_add_func("/walls/least-skin-thickness", test_least_skin_thickness);
  g_test_add_func("/walls/primed-start-and-gap", test_outer_wall_starts_primed_and_stops_short);
  g_test_add_func("/walls/thin-strokes", test_thin_strokes_are_whole_and_gradual);
  g_test_add_func("/walls/compensation", test_compensation);
  g_test_add_func("/walls/slits", test_only_hairline_slits_close);
  g_test_add_func("/walls/seams", test_seams);
  g_test_add_func("/walls/rear-seam-of-turned-parts", test_rear_seam_faces_the_back_of_the_bed);
  return g_test_run();
}
