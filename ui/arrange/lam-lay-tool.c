#include "arrange/lam-lay-tool.h"

#include "arrange/lam-orient.h"
#include "arrange/lam-rest-faces.h"
#include "document/lam-edits.h"
#include "document/lam-picker.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-sketch.h"

#include <glib/gi18n.h>

/* A face that ends up higher than this, in mm, is not part of the first layer. */
#define TOUCHING 0.1

/* The faces of one mesh at one scale. */
typedef struct {
  LamMesh *mesh;
  LamVec3 scale;
  GArray *faces; /* of LamRestFace; NULL until they are found */
} Shape;

/* What a click would lay down: a lit face, or else the triangle of @pick. */
typedef struct {
  guint part_id; /* 0 for nothing */
  const LamRestFace *face;
  LamPick pick;
} Target;

typedef struct {
  LamToolbox *toolbox;
  LamViewport *viewport;
  LamPlanning *planning;
  LamEditor *editor;
  LamSketch *sketch;
  LamWorker *worker;
  GPtrArray *shapes;
  LamRay pointer;
  gboolean has_pointer;
} LamLayTool;

static void shape_free(gpointer data) {
  Shape *shape = data;
  lam_mesh_unref(shape->mesh);
  g_clear_pointer(&shape->faces, g_array_unref);
  g_free(shape);
}

static const GArray *faces_of(const LamLayTool *tool, const LamPart *part) {
  for (guint i = 0; i < tool->shapes->len; i++) {
    const Shape *shape = tool->shapes->pdata[i];
    if (shape->mesh == part->mesh &&
        lam_vec3_length(lam_vec3_sub(shape->scale, part->pose.scale)) == 0)
      return shape->faces;
  }
  return NULL;
}

static gboolean can_lay(const LamLayTool *tool, const LamPart *part) {
  return part->plate == lam_editor_get_plate(tool->editor) && lam_part_can_reshape(part);
}

/* From the scaled mesh to the bed, which only turns and moves. */
static LamTransform scaled_to_bed(const LamPart *part) {
  LamTransform scaling = lam_transform_scaling(part->pose.scale);
  return lam_transform_then(lam_transform_inverse(&scaling), lam_part_transform(part));
}

/* The direction of @ray is a unit vector. */
static Target find_target(const LamLayTool *tool, LamRay ray) {
  const LamProject *layout = lam_planning_get_layout(tool->planning);
  Target target = {0};
  double nearest = INFINITY;
  if (lam_pick(lam_editor_get_picker(tool->editor), layout, lam_editor_get_plate(tool->editor), ray,
               &target.pick)) {
    target.part_id = target.pick.part_id;
    nearest = lam_vec3_length(lam_vec3_sub(target.pick.on_bed, ray.origin)) + TOUCHING;
  }
  for (guint i = 0; i < layout->parts->len; i++) {
    const LamPart *part = lam_project_part(layout, i);
    const GArray *faces = can_lay(tool, part) ? faces_of(tool, part) : NULL;
    LamTransform to_bed = scaled_to_bed(part), back = lam_transform_inverse(&to_bed);
    LamRay own = {lam_transform_point(&back, ray.origin),
                  lam_transform_vector(&back, ray.direction)};
    for (guint k = 0; faces && k < faces->len; k++) {
      double along = lam_rest_face_meet(&g_array_index(faces, LamRestFace, k), own);
      if (along < nearest) {
        nearest = along;
        target.part_id = part->id;
        target.face = &g_array_index(faces, LamRestFace, k);
      }
    }
  }
  return target;
}

/* A little smaller than the face, to be told from the next, and just clear of the part. */
static void sketch_face(const LamLayTool *tool, const LamPart *part, const LamRestFace *face,
                        gboolean is_target) {
  LamTransform to_bed = scaled_to_bed(part);
  LamVec3 middle = {0}, corners[LAM_REST_FACE_CORNERS];
  for (guint i = 0; i < face->count; i++)
    middle = lam_vec3_add(middle, lam_vec3_scale(face->corners[i], 1.0 / face->count));
  LamVec3 lift = lam_vec3_scale(face->normal, 0.1 + 2e-3 * part->height);
  for (guint i = 0; i < face->count; i++) {
    LamVec3 arm = lam_vec3_scale(lam_vec3_sub(face->corners[i], middle), 0.92);
    corners[i] = lam_transform_point(&to_bed, lam_vec3_add(lam_vec3_add(middle, arm), lift));
  }
  GdkRGBA fill = is_target ? lam_colour(0x1c71d8, 0.85) : lam_colour(0xffffff, 0.5);
  LamLineStyle edge = {.colour = lam_colour(is_target ? 0xffffff : 0x5e6772, 0.9),
                       .pixels = is_target ? 3 : 1};
  for (guint i = 0; i < face->count; i++) {
    if (i >= 2)
      lam_sketch_triangle(tool->sketch, corners[0], corners[i - 1], corners[i], fill);
    lam_sketch_line(tool->sketch, corners[i], corners[(i + 1) % face->count], edge);
  }
}

/* One triangle may be too small to see, so its plane shows as a disc about the pointer. */
static void sketch_pick(const LamLayTool *tool, const LamPart *part, const LamPick *pick) {
  LamTransform scaling = lam_transform_scaling(part->pose.scale);
  LamRestFace disc = {.normal = lam_part_face_normal(part, pick->triangle), .count = 24};
  LamVec2 tilt = lam_tilt_for(disc.normal);
  LamTransform turn = lam_transform_rotation((LamVec3){tilt.x, tilt.y, 0});
  LamTransform back = lam_transform_inverse(&turn);
  back.offset = lam_transform_point(&scaling, pick->in_file);
  double radius = 0.05 * lam_vec3_length(lam_box3_size(lam_part_bounds(part)));
  for (guint i = 0; i < disc.count; i++) {
    LamVec2 rim = lam_vec2_scale(lam_direction(360.0 * i / disc.count), radius);
    disc.corners[i] = lam_transform_point(&back, (LamVec3){rim.x, rim.y, 0});
  }
  sketch_face(tool, part, &disc, TRUE);
}

/* With a selection, other parts light up only under the pointer. */
static void sketch(const LamLayTool *tool) {
  const LamProject *layout = lam_planning_get_layout(tool->planning);
  gboolean can_pick = tool->has_pointer && !lam_picker_is_busy(lam_editor_get_picker(tool->editor));
  Target target = can_pick ? find_target(tool, tool->pointer) : (Target){0};
  lam_sketch_clear(tool->sketch);
  for (guint i = 0; i < layout->parts->len; i++) {
    const LamPart *part = lam_project_part(layout, i);
    gboolean is_pointed_at = part->id == target.part_id;
    if (!can_lay(tool, part) || (!is_pointed_at && lam_editor_get_selected(tool->editor) &&
                                 !lam_editor_is_selected(tool->editor, part->id)))
      continue;
    const GArray *faces = faces_of(tool, part);
    for (guint k = 0; faces && k < faces->len; k++) {
      const LamRestFace *face = &g_array_index(faces, LamRestFace, k);
      if (!is_pointed_at || face != target.face)
        sketch_face(tool, part, face, FALSE);
    }
    /* Last, or the faces behind it would pale it. */
    if (is_pointed_at && target.face)
      sketch_face(tool, part, target.face, TRUE);
    else if (is_pointed_at)
      sketch_pick(tool, part, &target.pick);
  }
  lam_viewport_redraw(tool->viewport);
}

static gboolean find_faces(gpointer data, const LamJob *job, GError **error) {
  Shape *shape = data;
  LamJob step = lam_job_step(job, _("Looking for faces"), 0, 1);
  lam_job_report(&step, 0);
  shape->faces = lam_rest_faces(shape->mesh, shape->scale, &step, error);
  return shape->faces != NULL;
}

static void refresh(gpointer data);

static void take_faces(gpointer owner, gpointer data, const GError *error) {
  LamLayTool *tool = owner;
  Shape *found = data;
  Shape kept = {.mesh = lam_mesh_ref(found->mesh),
                .scale = found->scale,
                .faces = g_steal_pointer(&found->faces)};
  g_ptr_array_add(tool->shapes, g_memdup2(&kept, sizeof kept));
  refresh(tool);
}

/* The selected part's come first. */
static void refresh(gpointer data) {
  static const LamWorkKind kind = {.run = find_faces, .finish = take_faces, .free = shape_free};
  LamLayTool *tool = data;
  const LamProject *project = lam_editor_get_project(tool->editor);
  for (guint i = 0; i <= project->parts->len && !lam_worker_get_data(tool->worker); i++) {
    const LamPart *part =
        i ? lam_project_part(project, i - 1) : lam_editor_get_selected(tool->editor);
    if (!part || !can_lay(tool, part) || faces_of(tool, part))
      continue;
    Shape shape = {.mesh = lam_mesh_ref(part->mesh), .scale = part->pose.scale};
    lam_worker_start(tool->worker, &kind, g_memdup2(&shape, sizeof shape));
  }
  sketch(tool);
}

static void on_hover(gpointer data, LamRay ray) {
  LamLayTool *tool = data;
  tool->pointer = (LamRay){ray.origin, lam_vec3_unit(ray.direction)};
  tool->has_pointer = TRUE;
  sketch(tool);
}

static void on_leave(gpointer data) {
  ((LamLayTool *)data)->has_pointer = FALSE;
  sketch(data);
}

/* Whether the part goes on beyond the plane of the picked face. */
static gboolean reaches_below(const LamPart *part, const LamPick *pick) {
  LamTransform scaling = lam_transform_scaling(part->pose.scale);
  LamVec3 down = lam_transform_vector(&scaling, lam_part_face_normal(part, pick->triangle));
  double limit = lam_vec3_dot(down, pick->in_file) + TOUCHING;
  for (guint i = 0; i < part->mesh->n_vertices; i++)
    if (lam_vec3_dot(down, part->mesh->vertices[i]) > limit)
      return TRUE;
  return FALSE;
}

static void on_click(gpointer data, LamRay ray) {
  const LamLayTool *tool = data;
  Target target = find_target(tool, (LamRay){ray.origin, lam_vec3_unit(ray.direction)});
  const LamPart *part = lam_project_find(lam_editor_get_project(tool->editor), target.part_id);
  if (!part)
    return;
  const char *remark = !lam_part_can_reshape(part) ? _("A part from G-code cannot be turned")
                       : !target.face && reaches_below(part, &target.pick)
                           ? _("That face is level, but the part reaches below it")
                           : NULL;
  LamVec2 tilt = lam_tilt_for(target.face ? target.face->normal
                                          : lam_part_face_normal(part, target.pick.triangle));
  if (!lam_editor_is_selected(tool->editor, target.part_id))
    lam_editor_select(tool->editor, target.part_id);
  lam_toolbox_choose(tool->toolbox, NULL);
  lam_edit_stand(tool->editor, target.part_id, tilt, NULL);
  if (remark)
    lam_shell_toast(lam_toolbox_get_shell(tool->toolbox), remark);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  const LamLayTool *tool = data;
  const LamPart *part = lam_editor_get_selected(tool->editor);
  if (!part || (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter))
    return FALSE;
  const LamCamera *camera = lam_viewport_get_camera(tool->viewport);
  on_click(data, lam_camera_ray(
                     camera, lam_camera_project(camera, lam_box3_centre(lam_part_bounds(part)))));
  return TRUE;
}

static void put_down(gpointer data) {
  LamLayTool *tool = data;
  lam_worker_cancel(tool->worker);
  g_ptr_array_set_size(tool->shapes, 0);
  lam_sketch_clear(tool->sketch);
  tool->has_pointer = FALSE;
}

static void on_stopped(LamLayTool *tool) {
  lam_toolbox_choose(tool->toolbox, NULL);
}

static void tool_free(gpointer data) {
  LamLayTool *tool = data;
  g_signal_handlers_disconnect_by_data(tool->worker, tool);
  lam_worker_clear(&tool->worker);
  g_ptr_array_unref(tool->shapes);
  g_free(tool);
}

void lam_lay_tool_install(LamToolbox *toolbox) {
  LamShell *shell = lam_toolbox_get_shell(toolbox);
  LamViewport *viewport = lam_toolbox_get_viewport(toolbox);
  LamLayTool *tool = g_new(LamLayTool, 1);
  *tool = (LamLayTool){.toolbox = toolbox,
                       .viewport = viewport,
                       .planning = lam_shell_get_planning(shell),
                       .editor = lam_shell_get_editor(shell),
                       .sketch = lam_viewport_add(viewport, lam_sketch_new()),
                       .worker = lam_worker_new(tool),
                       .shapes = g_ptr_array_new_with_free_func(shape_free)};
  lam_shell_watch(shell, tool->worker);
  g_signal_connect_swapped(tool->worker, "stopped", G_CALLBACK(on_stopped), tool);
  LamToolboxEntry entry = {
      .name = "lay-on-face",
      .key = "l",
      .icon = "lam-lay-symbolic",
      .label = _("Lay on Face"),
      .hint = _(
          "Click the face that is to lie on the bed. Enter takes the one that faces you, and Esc cancels."),
      .cursor = "crosshair",
      .input = {.click = on_click, .hover = on_hover, .leave = on_leave, .key = on_key},
      .put_down = put_down,
      .refresh = refresh,
      .free = tool_free};
  lam_toolbox_add(toolbox, &entry, tool);
}
