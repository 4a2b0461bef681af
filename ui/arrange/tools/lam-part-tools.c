#include "arrange/tools/lam-part-tools.h"

#include "arrange/tools/lam-part-marks.h"
#include "arrange/tools/lam-shape-names.h"
#include "arrange/tools/lam-tools.h"
#include "process/lam-process.h"

#include <glib/gi18n.h>

typedef struct {
  LamToolView view;
  LamTints *marks;
} PartTools;

static void refresh(PartTools *tools) {
  const LamToolView *view = &tools->view;
  const LamProject *layout = lam_planning_get_layout(lam_shell_get_planning(view->shell));
  lam_tints_clear(tools->marks);
  for (guint i = 0; i < layout->parts->len; i++)
    if (lam_project_part(layout, i)->plate == lam_editor_get_plate(view->editor))
      lam_tints_add_part(tools->marks, lam_project_part(layout, i));

  g_autoptr(LamSettings) settings = lam_project_settings(layout, NULL);
  const LamPart *part = lam_tool_view_part(view);
  lam_shell_enable_action(view->shell, "paint-tool", lam_machine_prints(settings));
  lam_shell_enable_action(view->shell, "add-shape", part != NULL);
  lam_shell_enable_action(view->shell, "drop-to-bed", part && part->pose.sink > 0);
}

void lam_part_tools_install(LamToolbox *toolbox) {
  LamShell *shell = lam_toolbox_get_shell(toolbox);
  LamViewport *viewport = lam_toolbox_get_viewport(toolbox);
  PartTools *tools = g_new(PartTools, 1);
  tools->marks = lam_viewport_add(viewport, lam_tints_new());
  tools->view = (LamToolView){.toolbox = toolbox,
                              .shell = shell,
                              .editor = lam_shell_get_editor(shell),
                              .viewport = viewport,
                              .tints = lam_viewport_add(viewport, lam_tints_new()),
                              .lines = lam_sketch_new()};
  lam_viewport_add(viewport, lam_in_front_new(tools->view.lines));
  lam_cut_tool_install(&tools->view);
  lam_sink_tool_install(&tools->view);
  lam_shape_tool_install(&tools->view);
  lam_paint_tool_install(&tools->view);
  lam_measure_tool_install(&tools->view);
  g_signal_connect_swapped(lam_shell_get_planning(shell), "changed", G_CALLBACK(refresh), tools);
  lam_shell_keep(shell, tools, g_free);
  refresh(tools);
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
