#include "carve/lam-carve-scene.h"

#include "carve/lam-artwork-frame.h"
#include "carve/lam-cut-sketch.h"
#include "carve/lam-decals.h"
#include "carve/lam-hatching.h"
#include "document/lam-picker.h"
#include "machine/lam-machine.h"
#include "mesh/lam-space.h"
#include "process/mill/lam-dry-run.h"
#include "viewport/lam-bed.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-part-solids.h"
#include "viewport/lam-solids.h"

typedef struct {
  LamViewport *viewport;
  LamDecals *decals;
  LamSketch *lines;
  LamDots *dots;
} Layers;

struct LamCarveScene {
  LamCarvePreviewer *previewer;
  const LamCarveTool *tool;
  LamBed *bed;
  LamSolids *solids;
  LamHatching *hatching;
  Layers part, flat;

  guint framed_id;
  LamBox3 framed_part, framed_flat;
};

static LamEditor *editor_of(const LamCarveScene *scene) {
  return lam_carve_previewer_get_editor(scene->previewer);
}

static void clear_layers(const Layers *layers) {
  lam_decals_clear(layers->decals);
  lam_sketch_clear(layers->lines);
  lam_dots_clear(layers->dots);
  lam_viewport_redraw(layers->viewport);
}

static gboolean boxes_differ(LamBox3 a, LamBox3 b) {
  return lam_vec3_distance(a.min, b.min) + lam_vec3_distance(a.max, b.max) > 1e-6;
}

static void mark_hits(const LamCarveScene *scene, const GArray *hits) {
  for (guint i = 0; hits && i < hits->len; i++) {
    const LamHit *hit = &g_array_index(hits, LamHit, i);
    if (hit->kind == LAM_HIT_GOUGE || hit->kind == LAM_HIT_AXIS_LIMIT)
      lam_dots_add(scene->part.dots, hit->at, LAM_DOT_ROUND, lam_colour(LAM_RGB_ERROR, 1));
  }
}

/* The decal with the newest relief of @part, or NULL. */
static const LamDecal *find_relief(const LamCarveScene *scene, const LamPart *part) {
  const LamDecal *newest = NULL;
  for (LamCarvingRef ref = {part->id}; ref.index < part->carvings->len; ref.index++) {
    const LamDecal *decal = lam_carve_previewer_get_decal(scene->previewer, ref);
    if (decal && (!newest || decal->made_at > newest->made_at))
      newest = decal;
  }
  return newest && newest->relief ? newest : NULL;
}

static void show_part(const LamCarveScene *scene, const LamPart *part, LamCarveShow show,
                      gboolean has_program) {
  LamCarvingRef choice = lam_carve_previewer_get_choice(scene->previewer);
  const LamProject *project = lam_editor_get_project(editor_of(scene));
  GdkRGBA colour = part->id == choice.part_id
                       ? lam_part_shown_colour(project, part, lam_project_shows_filaments(project))
                       : lam_colour(0xb4b8bf, 1);
  const LamDecal *relief = find_relief(scene, part);
  lam_solids_add(scene->solids, (LamSolid){.mesh = relief ? relief->relief : part->mesh,
                                           .transform = lam_part_transform(part),
                                           .colour = colour});
  if (relief)
    lam_solids_supply(scene->solids, relief->relief, relief->shaded);
  for (LamCarvingRef ref = {part->id}; ref.index < part->carvings->len; ref.index++) {
    const LamDecal *decal = lam_carve_previewer_get_decal(scene->previewer, ref);
    if (!lam_decal_wrap(decal))
      continue;
    gboolean chosen = part->id == choice.part_id && ref.index == choice.index;
    gboolean traced = show == LAM_SHOW_PATHS && decal->preview->cuts;
    lam_decals_add(scene->part.decals, decal,
                   (LamDecalStyle){.placement = part->placement,
                                   .colour = colour,
                                   .analysed = chosen && show == LAM_SHOW_DISTORTION,
                                   .faint = traced});
    if (traced && !has_program)
      lam_sketch_passes(scene->part.lines, decal->preview, part->placement);
    if (part->id == choice.part_id)
      lam_sketch_faults(scene->part.lines, scene->part.dots, decal->preview, part->placement,
                        FALSE);
    if (chosen)
      lam_artwork_frame_draw(&(LamArtworkFrame){.decal = decal, .placement = part->placement},
                             scene->part.lines, scene->part.dots);
  }
}

/* Long triangles of the patch may reach outside it. */
static LamBox3 flat_subject(const LamArtworkFrame *frame) {
  LamVec3 half = {0};
  for (guint i = 0; i < LAM_N_HANDLES; i++) {
    LamVec3 at = lam_artwork_frame_handle(frame, i).point;
    half = (LamVec3){fmax(half.x, 1.08 * fabs(at.x)), fmax(half.y, 1.08 * fabs(at.y)), 0};
  }
  return (LamBox3){lam_vec3_scale(half, -1), half};
}

static void show_flat(LamCarveScene *scene, const LamDecal *decal, LamCarveShow show) {
  LamArtworkFrame frame = {
      .decal = decal, .placement = {lam_carve_tool_get_drift(scene->tool)}, .flat = TRUE};
  gboolean traced = show == LAM_SHOW_PATHS && decal->preview->cuts;
  lam_decals_add(
      scene->flat.decals, decal,
      (LamDecalStyle){
          .placement = frame.placement, .flat = TRUE, .analysed = TRUE, .faint = traced});
  if (traced)
    lam_sketch_strokes(scene->flat.lines, decal->preview, frame.placement.position);
  lam_sketch_faults(scene->flat.lines, scene->flat.dots, decal->preview, frame.placement, TRUE);
  lam_artwork_frame_draw(&frame, scene->flat.lines, scene->flat.dots);

  frame.placement = (LamPlacement){0};
  if (lam_carve_tool_is_dragging(scene->tool))
    scene->framed_flat = (LamBox3){0};
  else if (boxes_differ(flat_subject(&frame), scene->framed_flat))
    lam_viewport_set_subject(scene->flat.viewport, scene->framed_flat = flat_subject(&frame));
}

/* The view follows a part that moves or grows, but holds still when another is clicked. */
static void follow_part(LamCarveScene *scene, const LamPart *part) {
  LamBox3 bounds = lam_part_bounds(part);
  if (part->id == scene->framed_id && boxes_differ(bounds, scene->framed_part))
    lam_viewport_set_subject(scene->part.viewport, bounds);
  else if (part->id != scene->framed_id)
    lam_viewport_change_subject(scene->part.viewport, bounds);
  scene->framed_id = part->id;
  scene->framed_part = bounds;
}

void lam_carve_scene_update(LamCarveScene *scene, const LamPlate *plate, LamCarveShow show) {
  const LamProject *project = lam_editor_get_project(editor_of(scene));
  const LamPart *chosen = lam_carve_previewer_get_part(scene->previewer);
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  lam_bed_set_machine(scene->bed, settings);
  lam_solids_clear(scene->solids);
  clear_layers(&scene->part);
  clear_layers(&scene->flat);
  lam_hatching_show(scene->hatching, lam_carve_previewer_get_unreachable(scene->previewer),
                    chosen ? chosen->placement : (LamPlacement){0});
  if (!chosen)
    return;

  const LamProgram *program = plate ? lam_plate_milling(plate) : NULL;
  for (guint i = 0; i < project->parts->len; i++)
    if (lam_project_part(project, i)->plate == chosen->plate)
      show_part(scene, lam_project_part(project, i), show, program != NULL);
  if (program && show == LAM_SHOW_PATHS)
    lam_sketch_milling(scene->part.lines, program);
  if (program)
    mark_hits(scene, program == plate->mill_program ? plate->mill_hits : plate->hits);
  if (plate && plate->clearing_program && show == LAM_SHOW_PATHS)
    lam_sketch_milling(scene->part.lines, plate->clearing_program);
  if (program && lam_vec3_length(program->origin) > 0)
    lam_dots_add(scene->part.dots, program->origin, LAM_DOT_ROUND, lam_colour(LAM_RGB_ORIGIN, 1));
  LamVec3 spot;
  LamTransform to_bed = lam_part_transform(chosen);
  if (lam_carve_tool_get_spot(scene->tool, &spot))
    lam_dots_add(scene->part.dots, lam_transform_point(&to_bed, spot), LAM_DOT_ROUND,
                 lam_colour(LAM_RGB_FRAME, 1));
  const LamDecal *decal = lam_carve_previewer_get_chosen_decal(scene->previewer);
  if (lam_decal_wrap(decal))
    show_flat(scene, decal, show);
  follow_part(scene, chosen);
}

static gboolean sees(const LamCarveScene *scene, const LamPart *part, LamVec3 point) {
  LamVec3 eye = lam_camera_eye(lam_viewport_get_camera(scene->part.viewport));
  LamPick first;
  return !lam_pick(lam_editor_get_picker(editor_of(scene)),
                   lam_editor_get_project(editor_of(scene)), part->plate,
                   (LamRay){eye, lam_vec3_unit(lam_vec3_sub(point, eye))}, &first) ||
         (first.part_id == part->id);
}

void lam_carve_scene_reveal(LamCarveScene *scene) {
  /* Changes of yaw and pitch that may look past a neighbour. The first is tried again last. */
  static const LamVec2 dodges[] = {{0, 0}, {0, 20}, {30, 10}, {-30, 10}, {0, 40}, {0, 0}};
  const LamPart *part = lam_carve_previewer_get_part(scene->previewer);
  if (!part)
    return;
  const LamWrap *wrap = lam_decal_wrap(lam_carve_previewer_get_chosen_decal(scene->previewer));
  LamVec2 aim = {LAM_CAMERA_DEFAULT.yaw, LAM_CAMERA_DEFAULT.pitch};
  LamVec3 target = lam_box3_centre(lam_part_bounds(part));
  if (wrap) {
    LamContact middle = lam_wrap_to_surface(wrap, (LamVec2){0, 0});
    LamVec3 normal = middle.normal;
    LamTransform placed = lam_placement_transform(part->placement);
    double pitch = lam_degrees(atan2(normal.z, hypot(normal.x, normal.y)));
    aim.x =
        part->placement.degrees + (fabs(pitch) > 75 ? 0 : lam_degrees(atan2(normal.x, -normal.y)));
    aim.y = fmin(pitch + 10, 65);
    target = lam_transform_point(&placed, middle.point);
  }
  lam_viewport_set_subject(scene->part.viewport, lam_part_bounds(part));
  for (guint i = 0; i < G_N_ELEMENTS(dodges); i++) {
    lam_viewport_look_from(scene->part.viewport, aim.x + dodges[i].x,
                           fmin(aim.y + dodges[i].y, 90));
    if (sees(scene, part, target))
      break;
  }
}

static Layers add_layers(LamViewport *viewport) {
  Layers layers = {.viewport = viewport};
  lam_viewport_set_subject(viewport, (LamBox3){0});
  layers.decals = lam_viewport_add(viewport, lam_decals_new());
  layers.lines = lam_viewport_add(viewport, lam_sketch_new());
  layers.dots = lam_viewport_add(viewport, lam_dots_new());
  return layers;
}

LamCarveScene *lam_carve_scene_new(LamCarvePreviewer *previewer, const LamCarveTool *tool,
                                   LamViewport *part_view, LamViewport *flat_view) {
  LamCarveScene *scene = g_new(LamCarveScene, 1);
  *scene = (LamCarveScene){.previewer = previewer, .tool = tool};
  scene->bed = lam_viewport_add(part_view, lam_bed_new());
  scene->solids = lam_viewport_add(part_view, lam_solids_new(part_view));
  scene->hatching = lam_viewport_add(part_view, lam_hatching_new());
  scene->part = add_layers(part_view);
  scene->flat = add_layers(flat_view);
  lam_viewport_make_level(flat_view);
  return scene;
}

void lam_carve_scene_free(LamCarveScene *scene) {
  g_free(scene);
}
