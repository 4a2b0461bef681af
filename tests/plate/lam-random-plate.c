#include "lam-random-plate.h"

#include "lam-test-mesh.h"
#include "lam-test-project.h"
#include "machine/lam-profile-store.h"
#include "model/lam-project-filaments.h"

static const char *const machines[] = {"prusa-mk4", "prusa-mk3s", "ender3", "voron-350"};
static const char *const strategies[] = {"auto", "layers", "bands", "objects"};

/* Blocks, cones, mushrooms and tubes, so that footprints shrink and grow with height. */
static LamMesh *random_mesh(GRand *random) {
  double radius = g_rand_double_range(random, 4, 14), height = g_rand_double_range(random, 2, 32);
  const LamVec2 cone[] = {{0, 0}, {radius, 0}, {1, height}, {0, height}};
  const LamVec2 mushroom[] = {{0, 0}, {2, 0}, {radius, height}, {0, height}};
  switch (g_rand_int_range(random, 0, 4)) {
  case 0:
    return lam_test_lathe(cone, 4, 7);
  case 1:
    return lam_test_lathe(mushroom, 4, 5);
  case 2:
    return lam_test_tube(radius - 2, radius, height, 9);
  default:
    return lam_test_box((LamVec3){0, 0, 0}, (LamVec3){4 * radius, 6, height});
  }
}

static void place_by_hand(LamProject *project, LamPart *part, GRand *random) {
  for (gboolean clear = FALSE; !clear;) {
    part->placement =
        (LamPlacement){{g_rand_double_range(random, 35, 175), g_rand_double_range(random, 35, 175)},
                       g_rand_double_range(random, 0, 360)};
    g_autoptr(LamHull) own = lam_hull_placed(part->hull, part->placement);
    clear = TRUE;
    for (guint i = 0; lam_project_part(project, i) != part; i++) {
      const LamPart *other = lam_project_part(project, i);
      g_autoptr(LamHull) hull = lam_hull_placed(other->hull, other->placement);
      clear &= lam_hull_distance(own, hull) > 0.5;
    }
  }
}

static LamProject *random_setup(const char *id, const LamProfile *settings, guint seed,
                                GRand *random) {
  g_autoptr(LamProfile) machine = lam_profile_load(LAM_SCOPE_MACHINE, id, NULL);
  g_autoptr(LamProfile) material = lam_profile_load(LAM_SCOPE_MATERIAL, "pla", NULL);
  LamProject *project = lam_project_new(machine, material);
  lam_project_set_profile(project, settings);
  lam_test_set(project, "strategy", strategies[seed / 4 % 4]);
  lam_test_set(project, "min_layer_time", g_rand_boolean(random) ? "10" : "0");
  lam_test_set(project, "retract_lift", g_rand_boolean(random) ? "0.4" : "0");
  lam_test_set(project, "first_layers_together", g_rand_int_range(random, 0, 4) ? "no" : "yes");
  return project;
}

LamProject *lam_random_plate(const LamProfile *settings, guint seed, gboolean *by_hand) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  LamProject *project = random_setup(machines[seed % 4], settings, seed, random);
  *by_hand = seed / 16 % 3 > 0;
  for (int count = g_rand_int_range(random, 2, 8); count > 0; count--)
    place_by_hand(project, lam_test_add(project, "part", random_mesh(random), 0, 0), random);
  if (!*by_hand)
    lam_test_arrange(project);
  return project;
}

static void add_patch(LamPart *part, guint filament, GRand *random) {
  LamBox3 box = part->mesh->bounds;
  box.min.z = g_rand_double_range(random, 0, box.max.z);
  box.max.z = box.min.z + g_rand_double_range(random, 1, 5);
  box.min.x = g_rand_boolean(random) ? box.min.x - 1 : lam_box3_centre(box).x;
  g_autoptr(LamMesh) mesh = lam_test_box(box.min, box.max);
  LamVolume *patch = lam_volume_new(LAM_VOLUME_MODIFIER, mesh);
  patch->filament = filament;
  g_ptr_array_add(part->volumes, patch);
}

LamProject *lam_random_colour_plate(const LamProfile *settings, guint seed, gboolean *by_hand) {
  static const char *const changers[] = {"hand", "firmware", "mmu"};
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  LamProject *project =
      random_setup(seed % 3 == 2 && seed % 4 == 0 ? "prusa-mk4-mmu3" : machines[seed % 4], settings,
                   seed, random);
  lam_test_set(project, "changer", changers[seed % 3]);
  lam_test_set(project, "changer_slots", "5");
  lam_test_set(project, "changer_purges", g_rand_boolean(random) ? "yes" : "no");
  lam_test_set(project, "purge_into_infill", g_rand_int_range(random, 0, 4) ? "no" : "yes");
  lam_test_set(project, "pause_heights", g_rand_int_range(random, 0, 6) ? "" : "3");
  int n_filaments = g_rand_int_range(random, 2, 6);
  for (int i = 0; i < n_filaments && g_rand_boolean(random); i++)
    lam_project_set_filament(project, i + 1, (LamFilament){.colour = g_rand_int(random) >> 8});

  *by_hand = seed / 16 % 2 > 0;
  for (int i = g_rand_int_range(random, n_filaments, 7); i > 0; i--) {
    LamPart *part = lam_test_add(project, "part", random_mesh(random), 0, 0);
    part->filament = i % n_filaments + 1;
    if (g_rand_int_range(random, 0, 6) == 0)
      add_patch(part, part->filament % n_filaments + 1, random);
    place_by_hand(project, part, random);
  }
  if (!*by_hand)
    lam_test_arrange(project);
  return project;
}

LamMesh *lam_test_angle(double length, double width, double height) {
  return lam_test_join(lam_test_box((LamVec3){0, 0, 0}, (LamVec3){length, width, height}),
                       lam_test_box((LamVec3){0, 1, 0}, (LamVec3){width, length, height}));
}

/* A table's top reaches out over where only its supports stand. */
static LamMesh *random_hollow_mesh(GRand *random) {
  double size = g_rand_double_range(random, 45, 95), width = g_rand_double_range(random, 2, 6);
  double height = g_rand_double_range(random, 1, 6);
  switch (g_rand_int_range(random, 0, 3)) {
  case 0:
    return lam_test_tube(size / 2 - width, size / 2, height, 11);
  case 1:
    return lam_test_join(lam_test_angle(size, width, height + 1),
                         lam_test_box((LamVec3){1, 2, height}, (LamVec3){15, 25, height + 1}));
  default:
    return lam_test_angle(size, width, height);
  }
}

static void add_copies(LamProject *project, LamMesh *mesh, double area, int n_filaments) {
  LamPart *part = lam_test_add(project, "part", mesh, 0, 0);
  for (int i = 1; i < MIN(area / lam_hull_area(part->hull), 12); i++) {
    LamPart *copy = lam_part_copy(part);
    copy->filament = i % n_filaments + 1;
    lam_project_add(project, copy, NULL);
  }
}

LamProject *lam_random_full_plate(const LamProfile *settings, guint seed, gboolean *by_hand) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  int n_filaments = seed % 3 == 0 ? g_rand_int_range(random, 2, 5) : 1;
  const char *machine = n_filaments > 1 && seed % 4 == 0 ? "prusa-mk4-mmu3" : machines[seed % 4];
  LamProject *project = random_setup(machine, settings, seed, random);
  lam_test_set(project, "strategy", strategies[seed / 4 % 3]);
  lam_test_set(project, "brim_width", g_rand_int_range(random, 0, 3) ? "0" : "3");
  lam_test_set(project, "skirt_loops", g_rand_int_range(random, 0, 5) ? "0" : "1");
  lam_test_set(project, "support", g_rand_boolean(random) ? "none" : "everywhere");
  lam_test_set(project, "part_gap", g_rand_boolean(random) ? "3" : "0.5");
  if (g_rand_int_range(random, 0, 4) == 0)
    lam_test_set(project, "keep_out_zones", "90x90, 120x90, 100x130");
  if (n_filaments > 1 && seed % 4 != 0) {
    lam_test_set(project, "changer", "firmware");
    lam_test_set(project, "changer_slots", "5");
    lam_test_set(project, "changer_purges", "no");
  }
  g_autoptr(LamSettings) own = lam_project_settings(project, NULL);
  for (int i = 0; i < 3; i++)
    add_copies(project, random_hollow_mesh(random), 0.3 * own->bed_width * own->bed_depth,
               n_filaments);
  add_copies(project, lam_test_cylinder(g_rand_double_range(random, 3, 9), 12, 7), 600,
             n_filaments);
  *by_hand = FALSE;
  lam_test_arrange(project);
  return project;
}
