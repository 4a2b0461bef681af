#include "arrange/lam-toolbox.h"

typedef struct {
  LamToolboxEntry entry;
  gpointer data;
  GSimpleAction *action;
} Tool;

struct LamToolbox {
  LamShell *shell;
  LamToolboxWidgets widgets;
  GtkShortcutController *shortcuts;
  GPtrArray *tools;
  const Tool *in_hand;
};

static void tool_free(gpointer data) {
  Tool *tool = data;
  if (tool->entry.free)
    tool->entry.free(tool->data);
  g_clear_object(&tool->entry.options);
  g_signal_handlers_disconnect_matched(tool->action, G_SIGNAL_MATCH_ID,
                                       g_signal_lookup("change-state", G_TYPE_SIMPLE_ACTION), 0,
                                       NULL, NULL, NULL);
  g_object_unref(tool->action);
  g_free(tool);
}

static void toolbox_free(gpointer data) {
  LamToolbox *toolbox = data;
  g_signal_handlers_disconnect_by_data(toolbox->widgets.viewport, toolbox);
  lam_viewport_set_tool(toolbox->widgets.viewport, NULL, NULL);
  gtk_widget_remove_controller(GTK_WIDGET(toolbox->shell),
                               GTK_EVENT_CONTROLLER(toolbox->shortcuts));
  adw_bin_set_child(toolbox->widgets.card, NULL);
  g_ptr_array_unref(toolbox->tools);
  g_free(toolbox);
}

static void refresh(LamToolbox *toolbox) {
  if (toolbox->in_hand && toolbox->in_hand->entry.refresh)
    toolbox->in_hand->entry.refresh(toolbox->in_hand->data);
}

static void take_up(LamToolbox *toolbox, const Tool *tool) {
  const Tool *before = toolbox->in_hand;
  const LamToolboxWidgets *widgets = &toolbox->widgets;
  if (tool == before)
    return;
  lam_viewport_set_tool(widgets->viewport, &tool->entry.input, tool->data);
  toolbox->in_hand = tool;
  if (before && before->entry.put_down)
    before->entry.put_down(before->data);
  if (before)
    g_simple_action_set_state(before->action, g_variant_new_boolean(FALSE));
  g_simple_action_set_state(tool->action, g_variant_new_boolean(TRUE));
  adw_bin_set_child(widgets->card, tool->entry.options);
  gtk_widget_set_visible(GTK_WIDGET(widgets->card), tool->entry.options != NULL);
  gtk_widget_set_cursor_from_name(GTK_WIDGET(widgets->viewport), tool->entry.cursor);
  lam_toolbox_set_hint(toolbox, tool->entry.hint);
  if (tool->entry.take_up)
    tool->entry.take_up(tool->data);
  refresh(toolbox);
  lam_viewport_redraw(widgets->viewport);
}

static void return_to_first(LamToolbox *toolbox) {
  take_up(toolbox, toolbox->tools->pdata[0]);
}

static void on_change_state(GAction *action, GVariant *state, LamToolbox *toolbox) {
  const char *name = g_action_get_name(action);
  if (g_variant_get_boolean(state))
    lam_toolbox_choose(toolbox, name);
  else if (g_str_equal(name, toolbox->in_hand->entry.name))
    lam_toolbox_choose(toolbox, NULL);
}

static gboolean on_escape(GtkWidget *window, GVariant *arguments, gpointer data) {
  LamToolbox *toolbox = data;
  if (toolbox->in_hand == toolbox->tools->pdata[0])
    return FALSE;
  lam_toolbox_choose(toolbox, NULL);
  return TRUE;
}

static void add_shortcut(LamToolbox *toolbox, const char *key, GtkShortcutAction *action) {
  gtk_shortcut_controller_add_shortcut(
      toolbox->shortcuts, gtk_shortcut_new(gtk_shortcut_trigger_parse_string(key), action));
}

LamToolbox *lam_toolbox_new(LamShell *shell, LamToolboxWidgets widgets) {
  LamToolbox *toolbox = g_new(LamToolbox, 1);
  *toolbox = (LamToolbox){.shell = shell,
                          .widgets = widgets,
                          .shortcuts = GTK_SHORTCUT_CONTROLLER(gtk_shortcut_controller_new()),
                          .tools = g_ptr_array_new_with_free_func(tool_free)};
  add_shortcut(toolbox, "Escape", gtk_callback_action_new(on_escape, toolbox, NULL));
  gtk_widget_add_controller(GTK_WIDGET(shell), GTK_EVENT_CONTROLLER(toolbox->shortcuts));
  g_signal_connect_swapped(widgets.viewport, "unmap", G_CALLBACK(return_to_first), toolbox);
  g_signal_connect_swapped(lam_shell_get_editor(shell), "loaded", G_CALLBACK(return_to_first),
                           toolbox);
  g_signal_connect_swapped(lam_shell_get_planning(shell), "changed", G_CALLBACK(refresh), toolbox);
  lam_shell_keep(shell, toolbox, toolbox_free);
  return toolbox;
}

static GtkWidget *button_new(const LamToolboxEntry *entry, const char *action) {
  g_autofree char *key = entry->key ? g_ascii_strup(entry->key, -1) : NULL;
  g_autofree char *tip =
      key ? g_strdup_printf("%s (%s)", entry->label, key) : g_strdup(entry->label);
  GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "icon-name", entry->icon, "action-name",
                                   action, "tooltip-text", tip, "has-frame", FALSE, NULL);
  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 entry->label, -1);
  return button;
}

void lam_toolbox_add(LamToolbox *toolbox, const LamToolboxEntry *entry, gpointer data) {
  g_autofree char *action = g_strconcat("win.", entry->name, NULL);
  Tool *tool = g_new(Tool, 1);
  *tool = (Tool){.entry = *entry,
                 .data = data,
                 .action =
                     g_simple_action_new_stateful(entry->name, NULL, g_variant_new_boolean(FALSE))};
  if (entry->options)
    g_object_ref_sink(entry->options);
  g_ptr_array_add(toolbox->tools, tool);
  g_signal_connect(tool->action, "change-state", G_CALLBACK(on_change_state), toolbox);
  g_action_map_add_action(G_ACTION_MAP(toolbox->shell), G_ACTION(tool->action));
  if (entry->icon)
    gtk_box_append(toolbox->widgets.buttons, button_new(entry, action));
  if (entry->key)
    add_shortcut(toolbox, entry->key, gtk_named_action_new(action));
  if (!toolbox->in_hand)
    take_up(toolbox, tool);
}

void lam_toolbox_choose(LamToolbox *toolbox, const char *name) {
  GtkWidget *view = GTK_WIDGET(toolbox->widgets.viewport);
  const Tool *chosen = toolbox->tools->pdata[0];
  if (name)
    gtk_widget_activate_action(view, "win.page", "s", "arrange");
  /* An empty window shows no page. */
  if (!gtk_widget_get_mapped(view))
    return;
  for (guint i = 0; name && i < toolbox->tools->len; i++)
    if (g_str_equal(name, ((const Tool *)toolbox->tools->pdata[i])->entry.name))
      chosen = toolbox->tools->pdata[i];
  gtk_widget_grab_focus(view);
  take_up(toolbox, chosen);
}

void lam_toolbox_set_hint(LamToolbox *toolbox, const char *hint) {
  gtk_label_set_text(toolbox->widgets.hint, hint ? hint : "");
  gtk_widget_set_visible(GTK_WIDGET(toolbox->widgets.hint), hint != NULL);
}

LamShell *lam_toolbox_get_shell(const LamToolbox *toolbox) {
  return toolbox->shell;
}

LamViewport *lam_toolbox_get_viewport(const LamToolbox *toolbox) {
  return toolbox->widgets.viewport;
}
