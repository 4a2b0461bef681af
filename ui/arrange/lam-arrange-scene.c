#include "arrange/lam-arrange-scene.h"

#include "arrange/lam-clearance.h"
#include "arrange/lam-reliefs.h"
#include "arrange/tools/lam-part-marks.h"
#include "machine/lam-machine.h"
#include "process/lam-process.h"
#include "process/print/lam-conflicts.h"
#include "process/replay/lam-recorded-parts.h"
#include "viewport/lam-bed.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-part-solids.h"

#include <glib/gi18n.h>

enum { RGB_CLEAR = 0x2ec27e };

struct LamArrangeScene {
  LamViewport *viewport;
  LamPlanning *planning;
  LamEditor *editor;
  const LamPlateGrid *grid;
  LamFootprints *footprints;
  LamReliefs *reliefs;
  LamProbe *probe;
  const LamPlate *probed_plate; /* kept alive by the probe */
  guint probed_id;

  LamBed *bed;
  LamSolids *solids;
  LamTints *tints;
  LamSketch *keep_outs, *marks;
};

/* What one update works from. */
typedef struct {
  LamArrangeShow show;
  const LamHandling *handling;
  const LamProject *layout;
  const LamPart *main_part;
  gboolean several_filaments;
  double overhang_degrees;      /* of a part without settings of its own */
  const LamPart *last_with_own; /* whose angle serves the next that has the same settings */
  double own_degrees;
  GHashTable *outlines; /* the colours that conflicts give, by the id of the part */
  LamObjection objection;
} Update;

static void object_to(Update *update, char *text, gboolean is_grave, guint own_id, guint other_id) {
  guint ids[] = {own_id, other_id};
  for (guint i = 0; i < G_N_ELEMENTS(ids); i++)
    if (is_grave || !g_hash_table_contains(update->outlines, GUINT_TO_POINTER(ids[i])))
      g_hash_table_insert(update->outlines, GUINT_TO_POINTER(ids[i]),
                          GUINT_TO_POINTER(is_grave ? LAM_RGB_ERROR : LAM_RGB_WARNING));
  if (update->objection.text)
    g_free(text);
  else
    update->objection = (LamObjection){.text = text, .is_grave = is_grave};
}

static void find_overlaps(Update *update) {
  const GArray *gaps = update->handling->gaps;
  for (guint i = 0; i < gaps->len; i++) {
    const LamGap *gap = &g_array_index(gaps, LamGap, i);
    const LamPart *other = lam_project_find(update->layout, gap->other_id);
    if (gap->mm < -1e-6)
      object_to(update,
                other ? g_strdup_printf(_("The part’s footprint meets that of “%s”."), other->name)
                      : g_strdup(_("The part reaches outside the bed.")),
                TRUE, gap->own_id, gap->other_id);
  }
}

static char *describe_nearness(const LamConflict *conflict, const LamPart *other,
                               const LamHead *head) {
  if (conflict->lead <= 0)
    return g_strdup_printf(_("Too near “%s” for either to run ahead: the head (%s) is in the way."),
                           other->name, lam_head_piece_label(&head->pieces[conflict->piece]));
  return g_strdup_printf(
      _("Too near “%s” to print one by one: the head (%s) lets a part run %.1f mm ahead."),
      other->name, lam_head_piece_label(&head->pieces[conflict->piece]), conflict->lead);
}

/* Whether the plan has the shape of the main part on the plate where it is. */
static gboolean can_probe(const LamArrangeScene *scene, const Update *update) {
  return update->main_part && update->handling->gaps && !update->handling->reshapes &&
         update->main_part->plate == lam_editor_get_plate(scene->editor);
}

static void find_nearness(LamArrangeScene *scene, Update *update) {
  const LamPlan *plan = lam_planning_get_last_plan(scene->planning);
  const LamPlate *plate = lam_planning_get_last_plate(scene->planning);
  const LamPart *part = can_probe(scene, update) ? update->main_part : NULL;
  if (!part || plate != scene->probed_plate || part->id != scene->probed_id)
    g_clear_pointer(&scene->probe, lam_probe_free);
  if (!scene->probe && part && plate) {
    scene->probe = lam_probe_new(plan, plate, part->id);
    scene->probed_plate = plate;
    scene->probed_id = part->id;
  }
  if (!scene->probe)
    return;
  g_autoptr(GArray) conflicts = lam_probe_conflicts(scene->probe, part->placement);
  for (guint i = 0; i < conflicts->len; i++) {
    const LamConflict *conflict = &g_array_index(conflicts, LamConflict, i);
    const LamPart *other = lam_project_find(update->layout, conflict->other_id);
    if (conflict->kind == LAM_CONFLICT_HEAD && other &&
        !lam_editor_is_selected(scene->editor, other->id))
      object_to(update, describe_nearness(conflict, other, &plan->head), FALSE, part->id,
                other->id);
  }
}

static gboolean has_error(const LamPlan *plan, guint part_id) {
  for (guint i = 0; plan && i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (problem->part_id == part_id && problem->severity == LAM_SEVERITY_ERROR)
      return TRUE;
  }
  return FALSE;
}

static double overhang_degrees(const LamProject *layout, const LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(layout, part);
  if (lam_machine_does(settings, LAM_WORK_WELDING))
    return settings->weld_max_overhang;
  return lam_machine_prints(settings) ? settings->support_angle : 0;
}

static void outline_part(LamSketch *marks, const LamPart *part, guint rgb, double strength) {
  g_autoptr(LamHull) placed = lam_hull_placed(part->hull, part->placement);
  g_autoptr(LamHull) grown = lam_hull_sweep(placed, (LamBox2){{-1.2, -1.2}, {1.2, 1.2}});
  lam_sketch_fill(marks, grown->points, grown->count, 0, lam_colour(rgb, 0.25 * strength));
  lam_sketch_loop(marks, grown->points, grown->count, 0,
                  (LamLineStyle){.colour = lam_colour(rgb, strength), .pixels = 2.5F});
}

static gboolean is_pointed_at(const LamHandling *handling, guint id) {
  for (guint i = 0; i < handling->pointed_at->len; i++)
    if (g_array_index(handling->pointed_at, guint, i) == id)
      return TRUE;
  return FALSE;
}

static void mark_part(const LamArrangeScene *scene, const Update *update, const LamPart *part,
                      gboolean is_faulty) {
  guint rgb = GPOINTER_TO_UINT(g_hash_table_lookup(update->outlines, GUINT_TO_POINTER(part->id)));
  if (!rgb && lam_editor_is_selected(scene->editor, part->id))
    rgb = update->handling->gaps ? RGB_CLEAR : LAM_RGB_PRINTING;
  /* A filament may be red too. */
  if (!rgb && is_faulty && lam_part_shown_filament(part, update->several_filaments))
    rgb = LAM_RGB_ERROR;
  if (rgb || is_pointed_at(update->handling, part->id))
    outline_part(scene->marks, part, rgb ? rgb : LAM_RGB_PRINTING, rgb ? 1 : 0.5);
}

static void show_footprints(const LamArrangeScene *scene, const Update *update,
                            const LamPart *part) {
  const LamPlate *plate = lam_planning_get_last_plate(scene->planning);
  LamFootprintChoice choice = update->show.footprints;
  if (update->handling->reshapes && lam_editor_is_selected(scene->editor, part->id))
    plate = NULL;
  if (!choice.keep_outs && can_probe(scene, update) && part->id == update->main_part->id)
    choice.keep_outs = G_MAXUINT32;
  lam_footprints_sketch(scene->footprints, scene->marks, choice, part, plate);
  lam_sketch_keep_outs(scene->keep_outs, choice.keep_outs, part,
                       lam_planning_get_last_plan(scene->planning), plate);
}

static double overhang_of(Update *update, const LamPart *part) {
  if (lam_overrides_is_empty(part->overrides))
    return update->overhang_degrees;
  if (!update->last_with_own ||
      !lam_overrides_equal(update->last_with_own->overrides, part->overrides))
    update->own_degrees = overhang_degrees(update->layout, part);
  update->last_with_own = part;
  return update->own_degrees;
}

static void show_part(const LamArrangeScene *scene, Update *update, const LamPart *original) {
  gboolean is_selected = lam_editor_is_selected(scene->editor, original->id);
  gboolean is_faulty = !(is_selected && update->handling->preview) &&
                       has_error(lam_planning_get_plan(scene->planning), original->id);
  /* It borrows all that it points to. */
  LamPart part = *original;
  part.placement.position =
      lam_vec2_add(part.placement.position, lam_plate_grid_offset(scene->grid, part.plate));
  lam_reliefs_lend(scene->reliefs, &part);
  LamSolid look = {.mesh = part.mesh,
                   .transform = lam_part_transform(&part),
                   .colour = lam_colour(LAM_RGB_TRANSITION, 1),
                   .highlighted = is_selected || is_pointed_at(update->handling, part.id)};
  if (update->show.overhangs && lam_part_can_reshape(&part))
    look.overhang_degrees = overhang_of(update, original);
  if (is_faulty)
    lam_solids_add(scene->solids, look);
  else
    lam_solids_add_part(scene->solids, scene->marks, update->layout, &part,
                        update->several_filaments, look);
  if (part.plate == lam_editor_get_plate(scene->editor))
    show_footprints(scene, update, &part);
  lam_tints_add_part(scene->tints, &part);
  mark_part(scene, update, &part, is_faulty);
}

static void show_beds(const LamArrangeScene *scene, const LamProject *layout) {
  guint own = lam_editor_get_plate(scene->editor);
  g_autoptr(LamSettings) settings = lam_plate_settings_of(layout, own);
  g_autoptr(GArray) offsets = g_array_new(FALSE, FALSE, sizeof(LamVec2));
  for (guint i = MAX(lam_plate_grid_count(scene->grid), lam_project_count_plates(layout));
       i-- > 0;) {
    LamVec2 offset = lam_plate_grid_offset(scene->grid, i);
    if (i != own)
      g_array_append_val(offsets, offset);
  }
  lam_bed_set_machine(scene->bed, settings);
  lam_bed_set_copies(scene->bed, (LamVec2 *)(gpointer)offsets->data, offsets->len);
  lam_sketch_clip(scene->keep_outs, lam_machine_bed(settings));
}

LamObjection lam_arrange_scene_update(LamArrangeScene *scene, LamArrangeShow show,
                                      const LamHandling *handling) {
  const LamProject *layout =
      handling->preview ? handling->preview : lam_planning_get_layout(scene->planning);
  const LamPart *selected = lam_editor_get_selected(scene->editor);
  g_autoptr(GHashTable) outlines = g_hash_table_new(NULL, NULL);
  Update update = {.show = show,
                   .handling = handling,
                   .layout = layout,
                   .main_part = selected ? lam_project_find(layout, selected->id) : NULL,
                   .several_filaments = lam_project_shows_filaments(layout),
                   .overhang_degrees = overhang_degrees(layout, NULL),
                   .outlines = outlines};
  if (handling->gaps)
    find_overlaps(&update);
  find_nearness(scene, &update);

  lam_reliefs_follow(scene->reliefs);
  lam_solids_clear(scene->solids);
  lam_tints_clear(scene->tints);
  lam_sketch_clear(scene->marks);
  lam_sketch_clear(scene->keep_outs);
  show_beds(scene, layout);
  for (guint i = 0; i < layout->parts->len; i++)
    show_part(scene, &update, lam_project_part(layout, i));
  if (lam_planning_get_state(scene->planning) != LAM_PLANNING_ARRANGING)
    lam_sketch_tower(scene->marks, lam_planning_get_last_plate(scene->planning));
  (handling->gaps ? lam_viewport_redraw_moving : lam_viewport_redraw)(scene->viewport);
  return update.objection;
}

LamArrangeScene *lam_arrange_scene_new(LamViewport *viewport, LamPlanning *planning,
                                       const LamPlateGrid *grid, void (*stale)(gpointer),
                                       gpointer data) {
  LamArrangeScene *scene = g_new(LamArrangeScene, 1);
  *scene = (LamArrangeScene){.viewport = viewport,
                             .planning = planning,
                             .editor = lam_planning_get_editor(planning),
                             .grid = grid,
                             .footprints = lam_footprints_new(stale, data),
                             .reliefs = lam_reliefs_new(planning, stale, data)};
  scene->bed = lam_viewport_add(viewport, lam_bed_new());
  scene->solids = lam_viewport_add(viewport, lam_solids_new(viewport));
  scene->tints = lam_viewport_add(viewport, lam_tints_new());
  scene->keep_outs = lam_viewport_add(viewport, lam_sketch_new());
  scene->marks = lam_viewport_add(viewport, lam_sketch_new());
  return scene;
}

void lam_arrange_scene_free(LamArrangeScene *scene) {
  lam_footprints_free(scene->footprints);
  lam_reliefs_free(scene->reliefs);
  g_clear_pointer(&scene->probe, lam_probe_free);
  g_free(scene);
}
