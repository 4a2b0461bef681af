#include "arrange/tools/lam-tool-card.h"
#include "arrange/tools/lam-tools.h"
#include "document/lam-edits.h"
#include "mesh/lam-space.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

static const char RUN[] = "sink";

/* In mm: so much stays above the bed. */
#define LEAST_HEIGHT 0.2

typedef struct {
  LamToolView view;
  GtkGrid *card;
  GtkSpinButton *depth;
  gboolean showing; /* widgets are being set, not used */

  LamVec3 grabbed;
  double start, wanted; /* depths in a drag */
} SinkTool;

static gboolean is_posing(const SinkTool *tool) {
  return lam_worker_get_data(lam_poser_get_worker(lam_editor_get_poser(tool->view.editor))) != NULL;
}

static double deepest(const LamPart *part) {
  return MAX(part->height + part->pose.sink - LEAST_HEIGHT, part->pose.sink);
}

static void sink_to(const SinkTool *tool, double depth, const char *run) {
  const LamPart *part = lam_tool_view_part(&tool->view);
  depth = part ? CLAMP(depth, 0, deepest(part)) : 0;
  if (part && (depth != part->pose.sink || is_posing(tool)))
    lam_edit_pose(tool->view.editor, part->id,
                  (LamPose){.scale = part->pose.scale, .tilt = part->pose.tilt, .sink = depth},
                  run);
}

static void refresh(gpointer data) {
  SinkTool *tool = data;
  const LamPart *part = lam_tool_view_part(&tool->view);
  gtk_widget_set_sensitive(GTK_WIDGET(tool->card), part != NULL);
  lam_toolbox_set_hint(
      tool->view.toolbox,
      _("Drag a part down or up. What lies below the bed is grey, and is not made."));
  if (!part || is_posing(tool))
    return;
  tool->showing = TRUE;
  gtk_adjustment_set_upper(gtk_spin_button_get_adjustment(tool->depth), deepest(part));
  /* A new plan alone must not wipe what is being typed. */
  if (fabs(gtk_spin_button_get_value(tool->depth) - part->pose.sink) > 0.006)
    lam_number_field_show(GTK_WIDGET(tool->depth), part->pose.sink);
  tool->showing = FALSE;
}

static void on_depth(SinkTool *tool) {
  if (!tool->showing)
    sink_to(tool, gtk_spin_button_get_value(tool->depth), NULL);
}

static gboolean on_press(gpointer data, LamRay ray) {
  SinkTool *tool = data;
  LamPick pick;
  if (!lam_tool_view_pick(&tool->view, ray, &pick))
    return FALSE;
  lam_editor_select(tool->view.editor, pick.part_id);
  const LamPart *part = lam_tool_view_part(&tool->view);
  tool->grabbed = pick.on_bed;
  tool->start = tool->wanted = part ? part->pose.sink : 0;
  return part != NULL;
}

static void on_drag(gpointer data, LamRay ray) {
  SinkTool *tool = data;
  double rise = 0;
  if (!lam_ray_pass_line(ray, tool->grabbed, LAM_UP, &rise))
    return;
  tool->wanted = round(10 * (tool->start - rise)) / 10;
  /* A large part skips the depths that it has no time for. */
  if (!is_posing(tool))
    sink_to(tool, tool->wanted, RUN);
}

static void on_release(gpointer data) {
  const SinkTool *tool = data;
  sink_to(tool, tool->wanted, RUN);
  lam_editor_end_run(tool->view.editor);
}

static gboolean on_key(gpointer data, guint key, GdkModifierType modifiers) {
  const SinkTool *tool = data;
  double rise = lam_key_rise(key, modifiers);
  if (rise != 0)
    lam_number_field_show(GTK_WIDGET(tool->depth), gtk_spin_button_get_value(tool->depth) - rise);
  return rise != 0;
}

static void take_up(gpointer data) {
  lam_tool_view_select_lone_part(&((SinkTool *)data)->view);
}

static void on_drop(GSimpleAction *action, GVariant *parameter, gpointer shell) {
  lam_edit_figure_of_selected(lam_shell_get_editor(shell), LAM_POSE_SINK, 0, FALSE, NULL);
}

static void free_tool(gpointer data) {
  lam_tool_card_disconnect(((SinkTool *)data)->card, data);
  g_free(data);
}

void lam_sink_tool_install(const LamToolView *view) {
  SinkTool *tool = g_new0(SinkTool, 1);
  tool->view = *view;
  tool->card = lam_tool_card_new();
  tool->depth = lam_tool_card_add_number(tool->card, _("Below the bed"), "mm", 0, 1e4, 0.5);
  lam_tool_card_add(tool->card,
                    g_object_new(GTK_TYPE_BUTTON, "label", _("Drop to Bed"), "action-name",
                                 "win.drop-to-bed", "focus-on-click", FALSE, NULL));
  g_signal_connect_swapped(tool->depth, "value-changed", G_CALLBACK(on_depth), tool);
  g_action_map_add_action_entries(G_ACTION_MAP(view->shell),
                                  &(GActionEntry){.name = "drop-to-bed", .activate = on_drop}, 1,
                                  view->shell);
  LamToolboxEntry entry = {
      .name = "sink-tool",
      .icon = "lam-sink-symbolic",
      .label = _("Sink into the Bed"),
      .options = GTK_WIDGET(tool->card),
      .input = {.press = on_press, .drag = on_drag, .release = on_release, .key = on_key},
      .take_up = take_up,
      .refresh = refresh,
      .free = free_tool};
  lam_toolbox_add(view->toolbox, &entry, tool);
}
