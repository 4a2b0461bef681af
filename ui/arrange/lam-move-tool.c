#include "arrange/lam-move-tool.h"

#include "arrange/lam-part-menu.h"
#include "document/lam-edits.h"
#include "document/lam-picker.h"

#include <glib/gi18n.h>

enum { NUDGE_LINGER_MS = 2000 };

struct LamMoveTool {
  LamViewport *viewport;
  LamPlanning *planning;
  LamEditor *editor;
  void (*settled)(gpointer);
  gpointer data;

  LamPick held; /* its part_id is 0 when nothing is */
  LamPlacement held_at;
  gboolean dragging;
  guint linger;
};

static gboolean pick(const LamMoveTool *tool, LamRay ray, LamPick *picked) {
  return lam_pick(lam_editor_get_picker(tool->editor), lam_planning_get_layout(tool->planning),
                  lam_editor_get_plate(tool->editor), ray, picked);
}

static gboolean adds_to_selection(const LamMoveTool *tool) {
  return (lam_viewport_get_modifiers(tool->viewport) & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)) != 0;
}

/* The part becomes the main one. If it was selected already, the others stay so, to be dragged with
 * it. */
static void grab(LamEditor *editor, guint id) {
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  gboolean was_selected = lam_editor_is_selected(editor, id);
  for (guint i = ids->len; i-- > 0;)
    if (!was_selected || g_array_index(ids, guint, i) == id)
      g_array_remove_index(ids, i);
  g_array_append_val(ids, id);
  lam_editor_select_all(editor, (guint *)(gpointer)ids->data, ids->len);
}

static gboolean on_press(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  if (adds_to_selection(tool) || !pick(tool, ray, &tool->held))
    return FALSE;
  tool->held_at =
      lam_project_find(lam_planning_get_layout(tool->planning), tool->held.part_id)->placement;
  grab(tool->editor, tool->held.part_id);
  return TRUE;
}

static void on_drag(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  LamVec3 grip = tool->held.on_bed;
  LamVec2 to = {0};
  if (!tool->held.part_id)
    return;
  if (fabs(ray.direction.z) < 0.12) {
    /* From the side a pixel would be metres of depth, so the part only slides across. */
    double along = lam_vec3_dot(lam_vec3_sub(grip, ray.origin), ray.direction);
    to = (LamVec2){ray.origin.x + along * ray.direction.x, ray.origin.y + along * ray.direction.y};
  } else if (!lam_ray_meet_level(ray, grip.z, &to)) {
    return;
  }
  LamPlacement placement = tool->held_at;
  placement.position.x = round((placement.position.x + to.x - grip.x) * 10) / 10;
  placement.position.y = round((placement.position.y + to.y - grip.y) * 10) / 10;
  tool->dragging = TRUE;
  lam_edit_place_selected(tool->editor, placement, "drag");
}

static void on_release(gpointer data) {
  LamMoveTool *tool = data;
  tool->held.part_id = 0;
  tool->dragging = FALSE;
  lam_editor_end_run(tool->editor);
  tool->settled(tool->data);
}

static void on_click(gpointer data, LamRay ray) {
  LamMoveTool *tool = data;
  LamPick picked = {0};
  gboolean is_on_part = pick(tool, ray, &picked);
  if (!adds_to_selection(tool))
    lam_editor_select(tool->editor, picked.part_id);
  else if (is_on_part)
    lam_editor_toggle_selected(tool->editor, picked.part_id);
}

static gboolean stop_lingering(gpointer data) {
  LamMoveTool *tool = data;
  tool->linger = 0;
  tool->settled(tool->data);
  return G_SOURCE_REMOVE;
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  LamMoveTool *tool = data;
  const LamPart *part = lam_editor_get_selected(tool->editor);
  if (!part)
    return FALSE;
  if (key == GDK_KEY_Escape && tool->dragging) {
    lam_editor_abandon_run(tool->editor, "drag");
    on_release(tool);
    return TRUE;
  }
  if (key == GDK_KEY_Escape) {
    lam_editor_select(tool->editor, 0);
    return TRUE;
  }

  LamVec2 screen = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                    (key == GDK_KEY_Up) - (key == GDK_KEY_Down)};
  int turn = (key == GDK_KEY_Page_Up) - (key == GDK_KEY_Page_Down);
  if (!turn && lam_vec2_length(screen) == 0)
    return FALSE;
  gboolean coarse = (modifiers & GDK_SHIFT_MASK) != 0, fine = (modifiers & GDK_CONTROL_MASK) != 0;
  LamVec2 step = lam_camera_bed_step(lam_viewport_get_camera(tool->viewport), screen);
  LamPlacement placement = part->placement;
  placement.position = lam_vec2_add(placement.position, lam_vec2_scale(step, coarse ? 10
                                                                             : fine ? 0.1
                                                                                    : 1));
  placement.degrees = remainder(placement.degrees + turn * (coarse ? 90 : fine ? 1 : 15), 360);
  g_clear_handle_id(&tool->linger, g_source_remove);
  tool->linger = g_timeout_add(NUDGE_LINGER_MS, stop_lingering, tool);
  lam_edit_place_selected(tool->editor, placement, "nudge");
  return TRUE;
}

static void on_menu(gpointer data, const LamRay *ray) {
  LamMoveTool *tool = data;
  LamPick picked = {0};
  if (ray && pick(tool, *ray, &picked))
    grab(tool->editor, picked.part_id);
  else if (ray)
    lam_editor_select(tool->editor, 0);
  const LamPart *part = lam_editor_get_selected(tool->editor);
  LamVec2 at = ray    ? lam_viewport_get_pointer(tool->viewport)
               : part ? lam_viewport_project(tool->viewport, lam_box3_centre(lam_part_bounds(part)))
                      : lam_vec2_scale(lam_viewport_get_camera(tool->viewport)->size, 0.5);
  g_autoptr(GMenuModel) menu = lam_part_menu_new(tool->editor);
  lam_viewport_pop_up_menu(tool->viewport, menu, at);
}

static void tool_free(gpointer data) {
  LamMoveTool *tool = data;
  g_clear_handle_id(&tool->linger, g_source_remove);
  g_free(tool);
}

LamMoveTool *lam_move_tool_install(LamToolbox *toolbox, void (*settled)(gpointer), gpointer data) {
  LamShell *shell = lam_toolbox_get_shell(toolbox);
  LamMoveTool *tool = g_new(LamMoveTool, 1);
  *tool = (LamMoveTool){.viewport = lam_toolbox_get_viewport(toolbox),
                        .planning = lam_shell_get_planning(shell),
                        .editor = lam_shell_get_editor(shell),
                        .settled = settled,
                        .data = data};
  LamToolboxEntry entry = {.name = "move",
                           .key = "m",
                           .icon = "lam-move-symbolic",
                           .label = _("Move"),
                           .input = {.press = on_press,
                                     .drag = on_drag,
                                     .release = on_release,
                                     .click = on_click,
                                     .menu = on_menu,
                                     .key = on_key},
                           .free = tool_free};
  lam_toolbox_add(toolbox, &entry, tool);
  return tool;
}

gboolean lam_move_tool_is_moving(const LamMoveTool *tool) {
  return tool->dragging || tool->linger;
}
