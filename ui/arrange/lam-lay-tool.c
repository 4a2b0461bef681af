#include "arrange/lam-lay-tool.h"

#include "document/lam-edits.h"
#include "document/lam-picker.h"

#include <glib/gi18n.h>

/* A face that ends up higher than this, in mm, is not part of the first layer. */
#define TOUCHING 0.1

typedef struct {
  LamToolbox *toolbox;
  LamViewport *viewport;
  LamPlanning *planning;
} LamLayTool;

/* Whether the part goes on beyond the plane of the picked face. */
static gboolean reaches_below(const LamPart *part, const LamPick *pick) {
  LamVec3 normal = lam_mesh_area_vector(part->mesh, pick->triangle), scale = part->pose.scale;
  double stretch =
      lam_vec3_length((LamVec3){normal.x / scale.x, normal.y / scale.y, normal.z / scale.z});
  double limit = lam_vec3_dot(normal, pick->in_file) + TOUCHING * stretch;
  for (guint i = 0; i < part->mesh->n_vertices; i++)
    if (lam_vec3_dot(normal, part->mesh->vertices[i]) > limit)
      return TRUE;
  return FALSE;
}

static void on_click(gpointer data, LamRay ray) {
  const LamLayTool *tool = data;
  LamEditor *editor = lam_planning_get_editor(tool->planning);
  LamPick pick;
  if (!lam_pick(lam_editor_get_picker(editor), lam_planning_get_layout(tool->planning),
                lam_editor_get_plate(editor), ray, &pick))
    return;
  lam_editor_select(editor, pick.part_id);
  const LamPart *part = lam_editor_get_selected(editor);
  const char *remark = !lam_part_can_reshape(part) ? _("A part from G-code cannot be turned")
                       : reaches_below(part, &pick)
                           ? _("That face is level, but the part reaches below it")
                           : NULL;
  lam_edit_lay_on_face(editor, pick.part_id, pick.triangle);
  lam_toolbox_choose(tool->toolbox, NULL);
  if (remark)
    lam_shell_toast(lam_toolbox_get_shell(tool->toolbox), remark);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  const LamLayTool *tool = data;
  const LamPart *part = lam_editor_get_selected(lam_planning_get_editor(tool->planning));
  if (!part || (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter))
    return FALSE;
  LamVec3 eye = lam_camera_eye(lam_viewport_get_camera(tool->viewport));
  LamVec3 middle = lam_box3_centre(lam_part_bounds(part));
  on_click(data, (LamRay){eye, lam_vec3_unit(lam_vec3_sub(middle, eye))});
  return TRUE;
}

void lam_lay_tool_install(LamToolbox *toolbox) {
  LamLayTool tool = {.toolbox = toolbox,
                     .viewport = lam_toolbox_get_viewport(toolbox),
                     .planning = lam_shell_get_planning(lam_toolbox_get_shell(toolbox))};
  LamToolboxEntry entry = {
      .name = "lay-on-face",
      .key = "l",
      .icon = "lam-lay-symbolic",
      .label = _("Lay on Face"),
      .hint = _(
          "Click the face that is to lie on the bed. Enter takes the one that faces you, and Esc cancels."),
      .cursor = "crosshair",
      .input = {.click = on_click, .key = on_key},
      .free = g_free};
  lam_toolbox_add(toolbox, &entry, g_memdup2(&tool, sizeof tool));
}
