#include "document/lam-copies.h"

#include "base/lam-limits.h"
#include "geometry/lam-region.h"
#include "machine/lam-machine.h"
#include "process/lam-plate-groups.h"

static gboolean share_volumes(const GPtrArray *a, const GPtrArray *b) {
  gboolean same = a->len == b->len;
  for (guint i = 0; same && i < a->len; i++)
    same = ((const LamVolume *)a->pdata[i])->mesh == ((const LamVolume *)b->pdata[i])->mesh;
  return same && lam_volumes_equal(a, b);
}

gboolean lam_parts_are_copies(const LamPart *a, const LamPart *b) {
  gboolean same = a->mesh == b->mesh && a->filament == b->filament &&
                  g_str_equal(a->name, b->name) && lam_pose_equal(&a->pose, &b->pose) &&
                  a->carvings->len == b->carvings->len && share_volumes(a->volumes, b->volumes) &&
                  lam_overrides_equal(a->overrides, b->overrides);
  for (LamPaintKind kind = 0; same && kind < LAM_N_PAINT_KINDS; kind++)
    same = a->paint.patches[kind] == b->paint.patches[kind];
  for (guint i = 0; same && i < a->carvings->len; i++)
    same = lam_carving_equal(a->carvings->pdata[i], b->carvings->pdata[i]);
  return same;
}

guint lam_project_count_copies(const LamProject *project, const LamPart *part) {
  guint count = 0;
  for (guint i = 0; i < project->parts->len; i++)
    count += lam_parts_are_copies(part, lam_project_part(project, i));
  return count;
}

const LamPart *lam_project_first_copy(const LamProject *project, const LamPart *part) {
  guint index = 0;
  return g_ptr_array_find_with_equal_func(project->parts, part, (GEqualFunc)lam_parts_are_copies,
                                          &index)
             ? lam_project_part(project, index)
             : part;
}

LamPart *lam_project_add_copy(LamProject *project, const LamPart *original, guint plate,
                              GError **error) {
  LamPart *part = lam_part_copy(original);
  part->plate = lam_project_plate_for(project, part, plate);
  part->pinned = FALSE;
  return lam_project_add(project, part, error) ? part : NULL;
}

void lam_project_place_roughly(LamProject *project, guint first) {
  if (project->parts->len - first > LAM_MOST_ROUGH_PLACES)
    return;
  for (guint i = first; i < project->parts->len; i++) {
    LamPart *part = lam_project_part(project, i);
    guint plate = part->plate;
    lam_project_find_room(project, part);
    part->plate = plate;
  }
}

/* The first selected part of each kind, from the main one back. */
static GPtrArray *kinds_of_selected(LamEditor *editor) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  GPtrArray *kinds = g_ptr_array_new();
  for (guint i = ids->len; i-- > 0;) {
    LamPart *part = lam_project_find(lam_editor_get_project(editor), g_array_index(ids, guint, i));
    if (!g_ptr_array_find_with_equal_func(kinds, part, (GEqualFunc)lam_parts_are_copies, NULL))
      g_ptr_array_add(kinds, part);
  }
  return kinds;
}

static GArray *list_copies_of_selected(LamEditor *editor) {
  const LamProject *project = lam_editor_get_project(editor);
  const LamPart *main_part = lam_editor_get_selected(editor);
  g_autoptr(GPtrArray) kinds = kinds_of_selected(editor);
  GArray *ids = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (part != main_part &&
        g_ptr_array_find_with_equal_func(kinds, part, (GEqualFunc)lam_parts_are_copies, NULL))
      g_array_append_val(ids, part->id);
  }
  return main_part ? g_array_append_val(ids, main_part->id) : ids;
}

void lam_editor_select_copies(LamEditor *editor) {
  g_autoptr(GArray) ids = list_copies_of_selected(editor);
  lam_editor_select_all(editor, (guint *)(gpointer)ids->data, ids->len);
}

/* Of the copies of @kept, it is the newest on the last plate. */
static const LamPart *last_copy(const LamProject *project, const LamPart *kept) {
  const LamPart *last = NULL;
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (part->id != kept->id && (!last || part->plate >= last->plate) &&
        lam_parts_are_copies(part, kept))
      last = part;
  }
  return last;
}

gboolean lam_edit_count_of_selected(LamEditor *editor, guint count, GError **error) {
  g_return_val_if_fail(count > 0, FALSE);
  g_autoptr(GPtrArray) kinds = kinds_of_selected(editor);
  g_autoptr(LamProject) draft = lam_editor_draft(editor);
  guint removed = 0, added = 0;
  for (guint i = 0; i < kinds->len; i++)
    for (guint n = lam_project_count_copies(draft, kinds->pdata[i]); n > count; n--, removed++)
      lam_project_remove(draft, last_copy(draft, kinds->pdata[i])->id);
  for (guint i = 0; i < kinds->len; i++) {
    const LamPart *part = kinds->pdata[i];
    for (guint n = lam_project_count_copies(draft, part); n < count; n++, added++) {
      /* It can be printed with its original, so there is no other plate to look for. */
      LamPart *copy = lam_part_copy(part);
      copy->pinned = FALSE;
      if (!lam_project_add(draft, copy, error))
        return FALSE;
    }
  }
  if (added + removed == 0)
    return TRUE;
  lam_project_place_roughly(draft, draft->parts->len - added);
  lam_editor_commit(editor, g_steal_pointer(&draft), added ? LAM_EDIT_ADD : LAM_EDIT_PLAIN, NULL);
  lam_editor_select_copies(editor);
  return TRUE;
}

/* A project with the parts of @plate alone, on its first plate. */
static LamProject *project_of_plate(const LamProject *project, guint plate) {
  LamProject *own = lam_project_copy(project);
  for (guint i = own->parts->len; i-- > 0;) {
    if (lam_project_part(own, i)->plate == plate)
      lam_project_part(own, i)->plate = 0;
    else
      g_ptr_array_remove_index(own->parts, i);
  }
  return own;
}

static gboolean fit_in_on_plate(LamProject *project, guint plate, guint first_id,
                                LamPlanner *planner, const LamJob *job) {
  g_autoptr(LamProject) own = project_of_plate(project, plate);
  gboolean has_new = FALSE;
  for (guint i = 0; i < own->parts->len; i++) {
    LamPart *part = lam_project_part(own, i);
    part->pinned |= part->id < first_id;
    has_new |= !part->pinned;
  }
  if (has_new && (!lam_planner_arrange(planner, own, NULL, NULL, job, NULL) ||
                  lam_project_count_plates(own) > 1))
    return FALSE;
  for (guint i = 0; i < own->parts->len; i++)
    lam_project_find(project, lam_project_part(own, i)->id)->placement =
        lam_project_part(own, i)->placement;
  return TRUE;
}

gboolean lam_project_fit_in(LamProject *project, guint first_id, LamPlanner *planner,
                            const LamJob *job) {
  g_autoptr(LamProject) trial = lam_project_copy(project);
  for (guint plate = 0; plate < lam_project_count_plates(trial); plate++)
    if (!fit_in_on_plate(trial, plate, first_id, planner, job))
      return FALSE;
  for (guint i = 0; i < project->parts->len; i++)
    lam_project_part(project, i)->placement = lam_project_part(trial, i)->placement;
  return TRUE;
}

/* The area of its outline with half the gap all round. Unless @plate has sliced it, its hull stands
 * for that. */
static double claimed_area(const LamPart *part, const LamPlate *plate, double gap) {
  for (guint i = 0; plate && i < plate->n_parts; i++) {
    if (plate->part_ids[i] != part->id)
      continue;
    g_autoptr(LamPaths) outline = lam_sliced_part_outline(plate->parts[i].sliced);
    g_autoptr(LamPaths) claimed = lam_region_offset(outline, gap / 2, LAM_JOIN_ROUND);
    return lam_paths_area(claimed);
  }
  const LamHull *hull = part->hull;
  double around = 0;
  for (guint i = 0; i < hull->count; i++)
    around += lam_vec2_distance(hull->points[i], hull->points[(i + 1) % hull->count]);
  return lam_hull_area(hull) + around * gap / 2 + G_PI * gap * gap / 4;
}

/* How many more copies of @part the free area of its plate could hold at best. */
static guint most_copies(const LamProject *project, const LamPart *part, LamPlanner *planner,
                         const LamJob *job) {
  LamJob quiet = lam_job_step(job, NULL, 0, 0);
  g_autoptr(LamPlan) plan = lam_planner_plan(planner, project, &quiet, NULL);
  const LamPlate *sliced = plan ? lam_plan_find_plate(plan, part->plate) : NULL;
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  LamVec2 bed = lam_box2_size(lam_box2_grow(lam_machine_bed(settings), settings->part_gap / 2));
  double area = bed.x * bed.y;
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_project_part(project, i)->plate == part->plate)
      area -= claimed_area(lam_project_part(project, i), sliced, settings->part_gap);
  double count = ceil(area / claimed_area(part, sliced, settings->part_gap));
  return (guint)CLAMP(count, 1, LAM_MAX_PARTS);
}

/* Where the packer puts those that are not pinned on the first plate, as LamPlacement. */
static GArray *pack_first_plate(LamProject *own, LamPlanner *planner, const LamJob *job,
                                GError **error) {
  if (!lam_planner_arrange(planner, own, NULL, NULL, job, error))
    return NULL;
  GArray *places = g_array_new(FALSE, FALSE, sizeof(LamPlacement));
  for (guint i = 0; i < own->parts->len; i++) {
    const LamPart *part = lam_project_part(own, i);
    if (!part->pinned && part->plate == 0)
      g_array_append_val(places, part->placement);
  }
  return places;
}

gboolean lam_project_fill_plate(LamProject *project, guint id, LamPlanner *planner, guint *added,
                                const LamJob *job, GError **error) {
  const LamPart *original = lam_project_find(project, id);
  g_autoptr(LamProject) own = project_of_plate(project, original->plate);
  g_autoptr(GPtrArray) movable = g_ptr_array_new();
  for (guint i = 0; i < own->parts->len; i++) {
    LamPart *part = lam_project_part(own, i);
    part->pinned |= !lam_parts_are_copies(part, original);
    if (!part->pinned)
      g_ptr_array_add(movable, lam_project_find(project, part->id));
  }
  guint room = LAM_MAX_PARTS - project->parts->len,
        most = most_copies(project, original, planner, job);
  for (guint i = 0; i < CLAMP(room, 1, most); i++)
    if (!lam_project_add_copy(own, original, 0, error))
      return FALSE;
  g_autoptr(GArray) places = pack_first_plate(own, planner, job, error);
  if (!places)
    return FALSE;
  *added = places->len > movable->len ? places->len - movable->len : 0;
  for (guint i = 0; *added > 0 && i < places->len; i++) {
    LamPart *part = i < movable->len
                        ? movable->pdata[i]
                        : lam_project_add_copy(project, original, original->plate, error);
    if (!part)
      return FALSE;
    part->placement = g_array_index(places, LamPlacement, i);
  }
  return TRUE;
}
