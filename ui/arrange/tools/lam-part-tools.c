#include "arrange/tools/lam-part-tools.h"

#include "arrange/tools/lam-shape-names.h"
#include "arrange/tools/lam-tools.h"
#include "process/lam-process.h"

#include <glib/gi18n.h>

typedef struct {
  LamToolView view; /* first, for the handlers that are connected with it */
  LamViewLayer *layer;
} PartTools;

static void part_tools_free(gpointer data) {
  PartTools *tools = data;
  lam_view_layer_stop(tools->layer);
  g_array_unref(tools->view.dots);
  g_free(tools);
}

static void enable_actions(const LamToolView *view) {
  g_autoptr(LamSettings) settings =
      lam_project_settings(lam_editor_get_project(view->editor), NULL);
  const LamPart *part = lam_tool_view_part(view);
  lam_shell_enable_action(view->shell, "paint-tool", lam_machine_prints(settings));
  lam_shell_enable_action(view->shell, "add-shape", part != NULL);
  lam_shell_enable_action(view->shell, "drop-to-bed", part && part->pose.sink > 0);
}

void lam_part_tools_install(LamToolbox *toolbox) {
  LamShell *shell = lam_toolbox_get_shell(toolbox);
  LamViewport *viewport = lam_toolbox_get_viewport(toolbox);
  PartTools *tools = g_new(PartTools, 1);
  LamToolView *view = &tools->view;
  *view = (LamToolView){.toolbox = toolbox,
                        .shell = shell,
                        .editor = lam_shell_get_editor(shell),
                        .viewport = viewport,
                        .tints = lam_viewport_add(viewport, lam_tints_new()),
                        .lines = lam_sketch_new(),
                        .dots = g_array_new(FALSE, FALSE, sizeof(LamToolDot))};
  tools->layer = lam_view_layer_new(viewport, lam_tool_view_draw_dots, view);
  lam_viewport_add(viewport, lam_in_front_new(view->lines));
  lam_cut_tool_install(view);
  lam_sink_tool_install(view);
  lam_shape_tool_install(view);
  lam_paint_tool_install(view);
  lam_measure_tool_install(view);
  g_signal_connect_swapped(view->editor, "changed", G_CALLBACK(enable_actions), view);
  lam_shell_keep(shell, tools, part_tools_free);
  enable_actions(view);
}

void lam_part_tools_fill_menu(GMenu *section) {
  g_autoptr(GMenu) tools = g_menu_new(), shapes = lam_shape_menu_new();
  g_menu_append(tools, _("_Cut by a Plane"), "win.cut-tool");
  g_menu_append(tools, _("_Sink into the Bed"), "win.sink-tool");
  g_menu_append(tools, _("_Drop to Bed"), "win.drop-to-bed");
  g_menu_append(tools, _("_Modifiers and Other Volumes"), "win.shape-tool");
  g_menu_append(tools, _("_Paint Supports and Seams"), "win.paint-tool");
  g_menu_append(tools, _("M_easure"), "win.measure-tool");
  g_menu_append_submenu(section, _("_Tools"), G_MENU_MODEL(tools));
  g_menu_append_submenu(section, _("Add a V_olume"), G_MENU_MODEL(shapes));
}
