#include "project/lam-project.h"

#include "arrange/lam-fit.h"
#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "machine/lam-machine.h"

#include <glib/gi18n-lib.h>

LamProject *lam_project_new(const LamProfile *machine, const LamProfile *material) {
  LamProject *project = g_new0(LamProject, 1);
  project->machine = lam_profile_ref(machine);
  project->material = lam_profile_ref(material);
  project->overrides = lam_overrides_new();
  project->parts = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
  return project;
}

LamProject *lam_project_copy(const LamProject *project) {
  LamProject *copy = lam_project_new(project->machine, project->material);
  copy->quality = project->quality ? lam_profile_ref(project->quality) : NULL;
  copy->mill = project->mill ? lam_profile_ref(project->mill) : NULL;
  copy->last_id = project->last_id;
  lam_overrides_merge(copy->overrides, project->overrides);
  for (guint i = 0; i < project->parts->len; i++)
    g_ptr_array_add(copy->parts, lam_part_copy(lam_project_part(project, i)));
  return copy;
}

void lam_project_free(LamProject *project) {
  lam_profile_unref(project->machine);
  lam_profile_unref(project->material);
  g_clear_pointer(&project->quality, lam_profile_unref);
  g_clear_pointer(&project->mill, lam_profile_unref);
  lam_overrides_free(project->overrides);
  g_ptr_array_unref(project->parts);
  g_free(project);
}

void lam_project_set_profile(LamProject *project, const LamProfile *profile) {
  LamProfile **slot = profile->kind == LAM_SCOPE_MACHINE    ? &project->machine
                      : profile->kind == LAM_SCOPE_MATERIAL ? &project->material
                                                            : &project->quality;
  g_autoptr(LamProfile) replaced = *slot;
  *slot = lam_profile_ref(profile);
}

LamSettings *lam_project_settings(const LamProject *project, const LamPart *part) {
  LamSettings *settings = lam_settings_new();
  lam_overrides_apply(project->machine->values, settings);
  lam_overrides_apply(project->material->values, settings);
  if (project->quality)
    lam_overrides_apply(project->quality->values, settings);
  lam_overrides_apply(project->overrides, settings);
  if (part)
    lam_overrides_apply(part->overrides, settings);
  return settings;
}

gboolean lam_project_add(LamProject *project, LamPart *part, GError **error) {
  if (project->parts->len >= LAM_MAX_PARTS) {
    lam_part_free(part);
    return lam_fail(error, LAM_ERROR_LIMIT, _("a project can have at most %u parts"),
                    LAM_MAX_PARTS);
  }
  part->id = ++project->last_id;
  g_ptr_array_add(project->parts, part);
  return TRUE;
}

LamPart *lam_project_find(const LamProject *project, guint id) {
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_project_part(project, i)->id == id)
      return lam_project_part(project, i);
  return NULL;
}

void lam_project_remove(LamProject *project, guint id) {
  g_ptr_array_remove(project->parts, lam_project_find(project, id));
}

guint lam_project_count_plates(const LamProject *project) {
  guint count = 1;
  for (guint i = 0; i < project->parts->len; i++)
    count = MAX(count, lam_project_part(project, i)->plate + 1);
  return count;
}

static LamBox2 footprint_box(const LamPart *part) {
  LamBox3 box = lam_part_bounds(part);
  return (LamBox2){{box.min.x, box.min.y}, {box.max.x, box.max.y}};
}

/* The centre nearest to the bed's middle, on a grid over @range, that is in no box of @taken. */
static gboolean find_free_centre(LamBox2 range, const GArray *taken, LamVec2 *centre) {
  enum { STEPS = 64 };
  double least = INFINITY;
  for (int row = 0; row <= STEPS; row++) {
    for (int column = 0; column <= STEPS; column++) {
      LamVec2 at = {lam_vec2_lerp(range.min, range.max, (double)column / STEPS).x,
                    lam_vec2_lerp(range.min, range.max, (double)row / STEPS).y};
      double distance = lam_vec2_distance(at, lam_box2_centre(range));
      for (guint i = 0; i < taken->len && distance < least; i++)
        if (lam_box2_contains(g_array_index(taken, LamBox2, i), (LamBox2){at, at}))
          distance = INFINITY;
      if (distance < least) {
        least = distance;
        *centre = at;
      }
    }
  }
  return least < INFINITY;
}

void lam_project_find_room(const LamProject *project, LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  LamBox2 bed = lam_machine_bed(settings);
  lam_find_fitting_turn(part->hull, lam_box2_size(bed), &part->placement.degrees);
  LamBox2 own = footprint_box(part);
  LamVec2 half = lam_vec2_scale(lam_box2_size(own), 0.5), centre = lam_box2_centre(bed);
  LamBox2 range = {lam_vec2_add(bed.min, half), lam_vec2_sub(bed.max, half)};

  for (;; part->plate++) {
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(LamBox2));
    for (guint i = 0; i < project->parts->len; i++) {
      const LamPart *other = lam_project_part(project, i);
      LamBox2 box = lam_box2_grow(footprint_box(other), settings->part_gap);
      box = (LamBox2){lam_vec2_sub(box.min, half), lam_vec2_add(box.max, half)};
      if (other != part && other->plate == part->plate)
        g_array_append_val(taken, box);
    }
    if (find_free_centre(range, taken, &centre))
      break;
  }
  part->placement.position =
      lam_vec2_add(part->placement.position, lam_vec2_sub(centre, lam_box2_centre(own)));
}
