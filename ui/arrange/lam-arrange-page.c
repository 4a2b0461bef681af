#include "arrange/lam-arrange-page.h"

#include "arrange/lam-arrange-scene.h"
#include "arrange/lam-lay-tool.h"
#include "arrange/lam-orient-popover.h"
#include "arrange/tools/lam-part-tools.h"
#include "process/lam-process.h"
#include "process/replay/lam-recorded-parts.h"
#include "viewport/lam-palette.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamArrangePage {
  AdwBin parent_instance;
  LamViewport *viewport;
  GtkBox *piece_toggles;
  GtkLabel *areas, *hint;
  GtkWidget *all_plates;
  GtkBox *tool_buttons;
  AdwBin *tool_card;
  GtkLabel *tool_hint;
  GtkMenuButton *orient;
  LamOrientPopover *poses;

  LamPlanning *planning;
  LamPlateGrid *grid;
  LamMoveTool *tool;
  LamArrangeScene *scene;
  LamArrangeShow show;
  LamProfile *listed_machine; /* whose pieces have toggles */
};

G_DEFINE_FINAL_TYPE(LamArrangePage, lam_arrange_page, ADW_TYPE_BIN)

static void show_areas(LamArrangePage *self, const LamProject *layout, const LamPart *selected,
                       guint plate) {
  gboolean shows = self->show.footprints.box || self->show.footprints.rectangle;
  double box = 0, rectangle = 0;
  for (guint i = 0; shows && i < layout->parts->len; i++) {
    const LamPart *part = lam_project_part(layout, i);
    if (selected ? part != selected : part->plate != plate)
      continue;
    g_autoptr(LamHull) hull = lam_footprint_hull(part, lam_planning_get_last_plate(self->planning));
    LamVec2 upright = lam_box2_size(lam_hull_bounds(hull)), least = lam_hull_min_rect(hull).size;
    box += upright.x * upright.y;
    rectangle += least.x * least.y;
  }
  g_autofree char *text =
      g_strdup_printf(_("%s\nAxis-aligned box: %.0f mm²\nMinimum rectangle: %.0f mm²"),
                      selected ? selected->name : _("All parts"), box, rectangle);
  gtk_label_set_text(self->areas, text);
  gtk_widget_set_visible(GTK_WIDGET(self->areas), shows);
}

static void refresh(gpointer data);

static void on_piece_toggled(LamArrangePage *self) {
  guint piece = 0;
  self->show.footprints.keep_outs = 0;
  for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->piece_toggles)); row;
       row = gtk_widget_get_next_sibling(row))
    self->show.footprints.keep_outs |=
        (guint32)gtk_check_button_get_active(GTK_CHECK_BUTTON(gtk_widget_get_first_child(row)))
        << piece++;
  refresh(self);
}

static void list_pieces(LamArrangePage *self, const LamProfile *machine) {
  if (machine == self->listed_machine)
    return;
  g_clear_pointer(&self->listed_machine, lam_profile_unref);
  self->listed_machine = lam_profile_ref(machine);
  self->show.footprints.keep_outs = 0;
  lam_box_clear(self->piece_toggles);
  for (guint i = 0; i < machine->head.count; i++) {
    GtkWidget *toggle =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "label", lam_head_piece_label(&machine->head.pieces[i]),
                     "hexpand", TRUE, NULL);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    g_signal_connect_object(toggle, "toggled", G_CALLBACK(on_piece_toggled), self,
                            G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(row), toggle);
    gtk_box_append(GTK_BOX(row), lam_swatch_new(lam_piece_colour(i, 1), FALSE));
    gtk_box_append(self->piece_toggles, row);
  }
}

static void show_objection(LamArrangePage *self, LamObjection objection) {
  g_autofree char *text = objection.text;
  gtk_label_set_text(self->hint, text ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(self->hint), text != NULL);
  gtk_widget_set_css_classes(
      GTK_WIDGET(self->hint),
      (const char *[]){"floating", "caption", objection.is_grave ? "error" : "warning", NULL});
}

static void refresh(gpointer data) {
  LamArrangePage *self = data;
  LamEditor *editor = lam_planning_get_editor(self->planning);
  lam_plate_grid_update(self->grid);
  const LamHandling *handling = lam_move_tool_update(self->tool);
  const LamProject *layout =
      handling->preview ? handling->preview : lam_planning_get_layout(self->planning);
  const LamPart *selected = lam_editor_get_selected(editor);
  g_autoptr(LamSettings) settings = lam_plate_settings_of(layout, lam_editor_get_plate(editor));
  list_pieces(self, layout->machine);
  gtk_widget_set_visible(GTK_WIDGET(self->orient), !lam_machine_only_carves(settings));
  gtk_widget_set_visible(self->all_plates, lam_plate_grid_count(self->grid) > 1);
  show_objection(self, lam_arrange_scene_update(self->scene, self->show, handling));
  show_areas(self, layout, selected ? lam_project_find(layout, selected->id) : NULL,
             lam_editor_get_plate(editor));
}

static void on_toggle(GSimpleAction *action, GVariant *state, gpointer data) {
  LamArrangePage *self = data;
  const char *name = g_action_get_name(G_ACTION(action));
  gboolean *flag = g_str_equal(name, "show-box")         ? &self->show.footprints.box
                   : g_str_equal(name, "show-rectangle") ? &self->show.footprints.rectangle
                   : g_str_equal(name, "show-hull")      ? &self->show.footprints.hull
                   : g_str_equal(name, "show-overhangs") ? &self->show.overhangs
                                                         : &self->show.footprints.outline;
  *flag = g_variant_get_boolean(state);
  g_simple_action_set_state(action, state);
  refresh(self);
}

static void on_orient(GSimpleAction *action, GVariant *parameter, gpointer data) {
  const LamArrangePage *self = data;
  gtk_widget_activate_action(data, "win.page", "s", "arrange");
  if (gtk_widget_get_mapped(GTK_WIDGET(self->orient)))
    gtk_menu_button_popup(self->orient);
}

static void on_all_plates(GSimpleAction *action, GVariant *parameter, gpointer data) {
  gtk_widget_activate_action(data, "win.page", "s", "arrange");
  lam_plate_grid_frame_all(LAM_ARRANGE_PAGE(data)->grid);
}

/* After the toolbox has gone. */
static void unbind(gpointer data) {
  LamArrangePage *self = data;
  self->tool = NULL;
  g_clear_pointer(&self->scene, lam_arrange_scene_free);
  g_clear_pointer(&self->grid, lam_plate_grid_free);
}

static void lam_arrange_page_dispose(GObject *object) {
  LamArrangePage *self = LAM_ARRANGE_PAGE(object);
  g_clear_pointer(&self->listed_machine, lam_profile_unref);
  g_clear_object(&self->planning);
  G_OBJECT_CLASS(lam_arrange_page_parent_class)->dispose(object);
}

static void lam_arrange_page_class_init(LamArrangePageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_arrange_page_dispose;
  g_type_ensure(LAM_TYPE_VIEWPORT);
  g_type_ensure(LAM_TYPE_ORIENT_POPOVER);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/arrange/lam-arrange-page.ui");
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, viewport);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, piece_toggles);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, all_plates);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, areas);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, hint);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, tool_buttons);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, tool_card);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, tool_hint);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, orient);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, poses);
}

static void lam_arrange_page_init(LamArrangePage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  lam_viewport_describe(
      self->viewport, _("3D view"),
      _("The arrow keys move the selected parts. After R they turn them, and after S they scale them."));
}

LamViewport *lam_arrange_page_bind(LamArrangePage *self, LamPlanning *planning,
                                   GActionMap *actions) {
  static const GActionEntry entries[] = {
      {"show-box", NULL, NULL, "false", on_toggle},
      {"show-rectangle", NULL, NULL, "false", on_toggle},
      {"show-hull", NULL, NULL, "false", on_toggle},
      {"show-outline", NULL, NULL, "false", on_toggle},
      {"show-overhangs", NULL, NULL, "true", on_toggle},
      {"orient", on_orient},
      {"all-plates", on_all_plates},
  };
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), self);
  self->planning = g_object_ref(planning);
  self->show.overhangs = TRUE;
  self->grid = lam_plate_grid_new(self->viewport, planning);
  self->scene = lam_arrange_scene_new(self->viewport, planning, self->grid, refresh, self);
  LamToolbox *toolbox =
      lam_toolbox_new(LAM_SHELL(actions), (LamToolboxWidgets){.viewport = self->viewport,
                                                              .buttons = self->tool_buttons,
                                                              .card = self->tool_card,
                                                              .hint = self->tool_hint});
  self->tool = lam_move_tool_new(toolbox, self->grid, refresh, self);
  lam_move_tool_install(self->tool);
  lam_lay_tool_install(toolbox);
  lam_part_tools_install(toolbox);
  lam_orient_popover_bind(self->poses, lam_planning_get_editor(planning));
  g_signal_connect_object(planning, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  lam_shell_keep(LAM_SHELL(actions), self, unbind);
  refresh(self);
  return self->viewport;
}
