#include "lam-test-plate.h"

#include "arrange/lam-fill.h"
#include "arrange/lam-occupancy.h"
#include "geometry/lam-region.h"
#include "lam-random-plate.h"
#include "process/print/lam-conflicts.h"

static void add_copies(LamProject *project, LamMesh *mesh, guint count) {
  const LamPart *part = lam_test_add(project, "part", mesh, 125, 105);
  for (guint i = 1; i < count; i++)
    lam_project_add(project, lam_part_copy(part), NULL);
}

/* Layer by layer, so that nothing is taken from the outlines that nesting uses. */
static void assert_apart(const LamPlan *plan) {
  for (guint p = 0; p < plan->plates->len; p++) {
    const LamPlate *plate = plan->plates->pdata[p];
    g_autoptr(LamPaths) taken = lam_paths_new();
    for (const LamPlacedPart *part = plate->parts; part < plate->parts + plate->n_parts; part++) {
      g_autoptr(LamPaths) loops = lam_paths_new();
      for (guint i = 0; i < part->sliced->n_layers; i++)
        lam_paths_add_all(loops, part->sliced->layers[i].area);
      g_autoptr(LamPaths) shadow = lam_region_from_loops(loops, LAM_FILL_NONZERO);
      g_autoptr(LamPaths) placed = lam_paths_placed(shadow, part->placement);
      g_autoptr(LamPaths) spaced =
          lam_region_offset(placed, plan->settings->part_gap - 0.05, LAM_JOIN_ROUND);
      g_autoptr(LamPaths) shared = lam_region_intersect(spaced, taken);
      g_assert_cmpuint(shared->count, ==, 0);
      lam_paths_add_all(taken, placed);
    }
  }
}

static void test_mask_covers_each_row(void) {
  g_autoptr(LamPaths) diamond = lam_paths_new();
  const LamVec2 corners[] = {{0, -2}, {2, 0}, {0, 2}, {-2, 0}};
  for (guint i = 0; i < G_N_ELEMENTS(corners); i++)
    lam_paths_push(diamond, lam_point_from_mm(corners[i]));
  lam_paths_end(diamond, 3);
  g_autofree LamMask *mask = lam_mask_new(diamond, -2, 1);
  g_assert_cmpuint(mask->count, ==, 4);
  for (const LamMaskRun *run = mask->runs; run < mask->runs + mask->count; run++) {
    g_assert_cmpint(run->to, ==, run->row == 0 || run->row == 3 ? 1000 : 2000);
    g_assert_cmpint(run->from, ==, -run->to);
  }
  g_autoptr(LamOccupancy) occupancy = lam_occupancy_new(10);
  lam_occupancy_add(occupancy, mask, 0, 0);
  g_assert_cmpint(lam_occupancy_slide(occupancy, mask, 0, 0, 9000), ==, 4000);
  g_assert_cmpint(lam_occupancy_slide(occupancy, mask, 3, 0, 9000), ==, 2000);
  g_assert_cmpint(lam_occupancy_slide(occupancy, mask, 4, 0, 9000), ==, 0);
}

static LamProject *angles(guint count) {
  LamProject *project = lam_test_coarse_project("prusa-mk4");
  add_copies(project, lam_test_angle(60, 10, 1), count);
  return project;
}

static void test_angles_nest(void) {
  g_autoptr(LamPlanner) planner = lam_planner_new();
  g_autoptr(LamProject) project = angles(23);
  g_autoptr(LamProject) again = angles(23);
  g_assert_true(lam_planner_arrange(planner, project, NULL, NULL, &(LamJob){.threads = 1}, NULL));
  g_assert_true(lam_planner_arrange(planner, again, NULL, NULL, &(LamJob){.threads = 8}, NULL));
  for (guint i = 0; i < project->parts->len; i++) {
    g_assert_cmpmem(&lam_project_part(project, i)->placement, sizeof(LamPlacement),
                    &lam_project_part(again, i)->placement, sizeof(LamPlacement));
    lam_project_part(project, i)->pinned = TRUE;
  }
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpuint(plan->plates->len, ==, 1);
  assert_apart(plan);

  /* The layout can be kept, and the window finds no fault with it. */
  g_assert_true(lam_planner_unpin_misplaced(planner, project, NULL, NULL));
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    g_assert_true(part->pinned);
    g_autoptr(LamProbe) probe = lam_probe_new(plan, lam_test_plate(plan), part->id);
    g_autoptr(GArray) conflicts = lam_probe_conflicts(probe, part->placement);
    for (guint k = 0; k < conflicts->len; k++)
      g_assert_cmpint(g_array_index(conflicts, LamConflict, k).kind, ==, LAM_CONFLICT_HEAD);
  }
}

static void test_parts_that_may_not_turn_nest_unturned(void) {
  g_autoptr(LamProject) project = angles(18);
  lam_test_set(project, "arrange_rotation", "false");
  lam_test_arrange(project);
  for (guint i = 0; i < project->parts->len; i++) {
    g_assert_cmpuint(lam_project_part(project, i)->plate, ==, 0);
    g_assert_cmpfloat(lam_project_part(project, i)->placement.degrees, ==, 0);
  }
}

static LamProject *ring_and_peg(double peg_radius) {
  LamProject *project = lam_test_coarse_project("prusa-mk4");
  lam_test_add(project, "ring", lam_test_tube(95, 100, 1, 32), 125, 105)->pinned = TRUE;
  lam_test_add(project, "peg", lam_test_cylinder(peg_radius, 1, 32), 0, 0);
  return project;
}

static void test_part_stands_in_a_pinned_ring(void) {
  g_autoptr(LamProject) project = ring_and_peg(89);
  lam_test_arrange(project);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_assert_cmpuint(plan->plates->len, ==, 1);
  g_assert_cmpfloat(lam_project_part(project, 0)->placement.position.x, ==, 125);
  assert_apart(plan);

  /* Moved into the ring's wall, it is a fault for the plan and for the window alike. */
  LamPart *peg = lam_project_part(project, 1);
  peg->placement.position = (LamVec2){133, 105};
  g_autoptr(LamProbe) probe = lam_probe_new(plan, lam_test_plate(plan), peg->id);
  g_autoptr(GArray) conflicts = lam_probe_conflicts(probe, peg->placement);
  g_assert_cmpint(g_array_index(conflicts, LamConflict, 0).kind, ==, LAM_CONFLICT_OVERLAP);
  g_autoptr(LamPlan) refused = lam_test_try_plan(project);
  lam_assert_contains(lam_test_problem(refused, LAM_SEVERITY_ERROR), "overlaps");
}

static void test_brim_counts(void) {
  g_autoptr(LamProject) project = ring_and_peg(89);
  lam_test_set(project, "brim_width", "4");
  lam_test_arrange(project);
  g_assert_cmpuint(lam_project_part(project, 1)->plate, ==, 1);
}

/* How many boxes a plate takes, without the search for their quickest order. */
static guint count_boxes(LamVec2 size, LamVec2 bed, double gap, guint offered) {
  g_autoptr(LamProject) project = lam_test_coarse_project("voron-350");
  lam_test_add_block(project, "box", (LamVec3){size.x, size.y, 0.4}, 175, 175);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  g_autoptr(LamSettings) settings = lam_settings_copy(plan->settings);
  settings->bed_width = bed.x;
  settings->bed_depth = bed.y;
  settings->bed_margin = 0;
  settings->part_gap = gap;

  LamArrangeItem item = {.part = lam_test_plate(plan)->parts[0]};
  LamPiece piece;
  LamHeadModel head;
  lam_head_model_init(&head, &plan->head, settings);
  g_autoptr(GPtrArray) shapes = lam_shapes_new();
  g_assert_true(lam_piece_init(&piece, &item, settings, 1, shapes, NULL));
  g_autofree const LamPiece **pieces = g_new(const LamPiece *, offered);
  for (guint i = 0; i < offered; i++)
    pieces[i] = &piece;
  LamPacking packing = {
      .pieces = pieces, .count = offered, .head = &head, .settings = settings, .slabs = 1};
  g_auto(LamFill) fill = lam_fill_plate(&packing, LAM_TOWER_LOW, NULL);

  g_autoptr(GPtrArray) hulls = g_ptr_array_new_with_free_func((GDestroyNotify)lam_hull_free);
  for (guint i = 0; i < fill.n_placed; i++) {
    g_assert_true(fill.placed[i]);
    LamHull *hull =
        lam_hull_placed(item.part.sliced->hull, lam_layout_placement(&packing, fill.slots, i));
    g_assert_true(
        lam_box2_contains(lam_box2_grow((LamBox2){.max = bed}, 1e-3), lam_hull_bounds(hull)));
    for (guint k = 0; k < hulls->len; k++)
      g_assert_cmpfloat(lam_hull_distance(hull, hulls->pdata[k]), >, gap - 1e-3);
    g_ptr_array_add(hulls, hull);
  }
  return fill.n_placed;
}

static void test_boxes_lose_no_row(void) {
  /* Four rows of eight turned, and one of five. */
  g_assert_cmpuint(count_boxes((LamVec2){42, 27}, (LamVec2){250, 210}, 3, 50), ==, 37);

  /* Beds that hold a grid with nothing to spare. */
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (int i = 0; i < 20; i++) {
    int columns = g_rand_int_range(random, 2, 9), rows = g_rand_int_range(random, 2, 9);
    double gap = g_rand_int_range(random, 5, 60) / 10.0;
    LamVec2 size = {g_rand_int_range(random, 150, 600) / 10.0, 0};
    size.y = g_rand_int_range(random, 150, 600) / 10.0;
    LamVec2 bed = {columns * (size.x + gap) - gap, rows * (size.y + gap) - gap};
    size = i % 2 ? size : (LamVec2){size.y, size.x};
    guint grid = (guint)(columns * rows);
    g_assert_cmpuint(count_boxes(size, bed, gap, grid + 3), >=, grid);
  }
}

static void test_full_plates_repeat(void) {
  g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4");
  add_copies(project, lam_test_box((LamVec3){0, 0, 0}, (LamVec3){110, 90, 0.4}), 13);
  lam_test_arrange(project);
  for (guint i = 0; i < project->parts->len; i++)
    g_assert_cmpuint(lam_project_part(project, i)->plate, ==, i / 4);
  g_autoptr(LamPlan) plan = lam_test_plan(project);
  assert_apart(plan);
}

/* No part can run ahead on a full plate, so the tower takes every layer's changes. */
static void test_full_plate_has_room_for_its_tower(void) {
  for (guint count = 22; count <= 28; count += 6) {
    g_autoptr(LamProject) project = lam_test_coarse_project("prusa-mk4-mmu3");
    lam_test_set(project, "layer_height", "0.2");
    add_copies(project, lam_test_box((LamVec3){0, 0, 0}, (LamVec3){40, 38, 6}), count);
    for (guint i = 0; i < count; i++)
      lam_project_part(project, i)->filament = i % 4 + 1;
    lam_test_arrange(project);
    g_autoptr(LamPlan) plan = lam_test_plan(project);
    g_assert_cmpuint(plan->plates->len, <=, 2);
  }
}

static void test_random_full_plates(void) {
  g_autoptr(LamProject) coarse = lam_test_coarse_project("prusa-mk4");
  g_autoptr(LamProfile) settings = lam_profile_copy(coarse->quality);
  lam_overrides_merge(settings->values, coarse->overrides);
  for (guint seed = 0; seed < (g_test_thorough() ? 60 : 2); seed++) {
    gboolean by_hand = FALSE;
    g_autoptr(LamProject) project = lam_random_full_plate(settings, seed, &by_hand);
    g_autoptr(LamPlan) plan = lam_test_plan(project);
    g_assert_cmpuint(plan->plates->len, <=, 2);
    assert_apart(plan);
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/packing/mask-covers-each-row", test_mask_covers_each_row);
  g_test_add_func("/packing/angles-nest", test_angles_nest);
  g_test_add_func("/packing/unturned", test_parts_that_may_not_turn_nest_unturned);
  g_test_add_func("/packing/part-in-a-pinned-ring", test_part_stands_in_a_pinned_ring);
  g_test_add_func("/packing/brim-counts", test_brim_counts);
  g_test_add_func("/packing/boxes-lose-no-row", test_boxes_lose_no_row);
  g_test_add_func("/packing/full-plates-repeat", test_full_plates_repeat);
  g_test_add_func("/packing/room-for-the-tower", test_full_plate_has_room_for_its_tower);
  g_test_add_func("/packing/random-full-plates", test_random_full_plates);
  return g_test_run();
}
