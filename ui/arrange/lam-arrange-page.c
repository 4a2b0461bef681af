#include "arrange/lam-arrange-page.h"

#include "arrange/lam-footprints.h"
#include "arrange/lam-lay-tool.h"
#include "arrange/lam-move-tool.h"
#include "arrange/lam-orient-popover.h"
#include "arrange/tools/lam-part-tools.h"
#include "document/lam-edits.h"
#include "machine/lam-machine.h"
#include "process/print/lam-conflicts.h"
#include "process/replay/lam-recorded-parts.h"
#include "viewport/lam-bed.h"
#include "viewport/lam-palette.h"
#include "viewport/lam-part-solids.h"
#include "viewport/lam-solids.h"
#include "widgets/lam-charts.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamArrangePage {
  AdwBin parent_instance;
  LamViewport *viewport;
  GtkBox *piece_toggles;
  GtkWidget *cost_card, *cost_curve;
  GtkLabel *cost_label, *areas, *hint;
  GtkBox *tool_buttons;
  AdwBin *tool_card;
  GtkLabel *tool_hint;
  GtkMenuButton *orient;
  LamOrientPopover *poses;

  LamPlanning *planning;
  LamMoveTool *tool;
  gboolean shows_overhangs;
  LamFootprints *footprints;
  LamFootprintChoice choice;
  LamProfile *listed_machine; /* whose pieces have toggles */
  LamProbe *probe;
  const LamPlate *probed_plate; /* kept alive by the probe */
  guint probed_id;

  LamBed *bed;
  LamSolids *solids;
  LamSketch *keep_outs, *marks;
};

G_DEFINE_FINAL_TYPE(LamArrangePage, lam_arrange_page, ADW_TYPE_BIN)

static GArray *find_conflicts(LamArrangePage *self, const LamPart *part) {
  const LamPlate *plate = lam_planning_get_last_plate(self->planning);
  if (!part || plate != self->probed_plate || part->id != self->probed_id)
    g_clear_pointer(&self->probe, lam_probe_free);
  if (!self->probe && part && plate) {
    self->probe = lam_probe_new(lam_planning_get_last_plan(self->planning), plate, part->id);
    self->probed_plate = plate;
    self->probed_id = part->id;
  }
  return self->probe ? lam_probe_conflicts(self->probe, part->placement)
                     : g_array_new(FALSE, FALSE, sizeof(LamConflict));
}

static void outline_part(LamArrangePage *self, const LamPart *part, guint rgb) {
  g_autoptr(LamHull) placed = lam_hull_placed(part->hull, part->placement);
  g_autoptr(LamHull) grown = lam_hull_sweep(placed, (LamBox2){{-1.5, -1.5}, {1.5, 1.5}});
  lam_sketch_fill(self->marks, grown->points, grown->count, 0, lam_colour(rgb, 0.25));
  lam_sketch_loop(self->marks, grown->points, grown->count, 0,
                  (LamLineStyle){.colour = lam_colour(rgb, 1), .pixels = 2.5F});
}

static char *describe_conflict(const LamConflict *conflict, const LamPart *other,
                               const LamHead *head) {
  if (!other)
    return g_strdup(_("The part reaches outside the bed."));
  if (conflict->kind == LAM_CONFLICT_HULLS_MEET)
    return g_strdup_printf(_("The part’s footprint meets that of “%s”."), other->name);
  if (conflict->lead <= 0)
    return g_strdup_printf(_("Too near “%s” for either to run ahead: the head (%s) is in the way."),
                           other->name, lam_head_piece_label(&head->pieces[conflict->piece]));
  return g_strdup_printf(
      _("Too near “%s” to print one by one: the head (%s) lets a part run %.1f mm ahead."),
      other->name, lam_head_piece_label(&head->pieces[conflict->piece]), conflict->lead);
}

static void show_conflicts(LamArrangePage *self, const LamProject *layout, const LamPart *moved) {
  g_autoptr(GArray) conflicts = find_conflicts(self, moved);
  g_autofree char *hint = NULL;
  gboolean blocked = FALSE;
  for (guint i = 0; i < conflicts->len; i++) {
    const LamConflict *conflict = &g_array_index(conflicts, LamConflict, i);
    const LamPart *other = lam_project_find(layout, conflict->other_id);
    gboolean blocks = conflict->kind != LAM_CONFLICT_HEAD;
    if (other)
      outline_part(self, other, blocks ? LAM_RGB_ERROR : LAM_RGB_WARNING);
    if ((other || !conflict->other_id) && (!hint || (blocks && !blocked))) {
      g_free(hint);
      hint = describe_conflict(conflict, other, &lam_planning_get_last_plan(self->planning)->head);
      blocked = blocks;
    }
  }
  if (moved)
    outline_part(self, moved, blocked ? LAM_RGB_ERROR : hint ? LAM_RGB_WARNING : 0x2ec27e);
  gtk_label_set_text(self->hint, hint ? hint : "");
  gtk_widget_set_visible(GTK_WIDGET(self->hint), hint != NULL);
  gtk_widget_set_css_classes(GTK_WIDGET(self->hint),
                             (const char *[]){"floating", blocked ? "error" : "warning", NULL});
}

static gboolean has_error(const LamPlan *plan, guint part_id) {
  for (guint i = 0; plan && i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (problem->part_id == part_id && problem->severity == LAM_SEVERITY_ERROR)
      return TRUE;
  }
  return FALSE;
}

static void show_areas(LamArrangePage *self, const LamProject *layout, const LamPart *selected,
                       guint plate) {
  gboolean shows = self->choice.box || self->choice.rectangle;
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

static void show_costs(LamArrangePage *self) {
  const GArray *costs = lam_planning_get_costs(self->planning);
  gtk_widget_set_visible(self->cost_card, costs->len > 1);
  if (costs->len < 2)
    return;
  g_autofree char *first = lam_format_duration(g_array_index(costs, double, 0));
  g_autofree char *last = lam_format_duration(g_array_index(costs, double, costs->len - 1));
  g_autofree char *text = g_strdup_printf(_("Layout cost: %s → %s"), first, last);
  gtk_label_set_text(self->cost_label, text);
  gtk_widget_queue_draw(self->cost_curve);
}

static void refresh(gpointer data);

static void on_piece_toggled(LamArrangePage *self) {
  guint piece = 0;
  self->choice.keep_outs = 0;
  for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self->piece_toggles)); row;
       row = gtk_widget_get_next_sibling(row))
    self->choice.keep_outs |=
        (guint32)gtk_check_button_get_active(GTK_CHECK_BUTTON(gtk_widget_get_first_child(row)))
        << piece++;
  refresh(self);
}

static void list_pieces(LamArrangePage *self, const LamProfile *machine) {
  if (machine == self->listed_machine)
    return;
  g_clear_pointer(&self->listed_machine, lam_profile_unref);
  self->listed_machine = lam_profile_ref(machine);
  self->choice.keep_outs = 0;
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

static double overhang_degrees(const LamArrangePage *self, const LamProject *layout,
                               const LamPart *part) {
  g_autoptr(LamSettings) settings = lam_project_settings(layout, part);
  if (!self->shows_overhangs || !lam_part_can_reshape(part))
    return 0;
  if (lam_machine_does(settings, LAM_WORK_WELDING))
    return settings->weld_max_overhang;
  return lam_machine_prints(settings) ? settings->support_angle : 0;
}

static void refresh(gpointer data) {
  LamArrangePage *self = data;
  LamEditor *editor = lam_planning_get_editor(self->planning);
  const LamProject *layout = lam_planning_get_layout(self->planning);
  const LamPart *selected = lam_editor_get_selected(editor);
  selected = selected ? lam_project_find(layout, selected->id) : NULL;
  const LamPlate *plate = lam_planning_get_last_plate(self->planning);
  gboolean moving = lam_move_tool_is_moving(self->tool);
  gboolean several = lam_project_shows_filaments(layout);
  g_autoptr(LamSettings) settings =
      lam_plate_settings_of(layout, lam_editor_get_plate(lam_planning_get_editor(self->planning)));

  list_pieces(self, layout->machine);
  gtk_widget_set_visible(GTK_WIDGET(self->orient), !lam_machine_only_carves(settings));
  lam_bed_set_machine(self->bed, settings);
  lam_solids_clear(self->solids);
  lam_sketch_clear(self->marks);
  lam_sketch_clear(self->keep_outs);
  lam_sketch_clip(self->keep_outs, lam_machine_bed(settings));
  for (guint i = 0; i < layout->parts->len; i++) {
    const LamPart *part = lam_project_part(layout, i);
    if (part->plate != lam_editor_get_plate(editor))
      continue;
    gboolean faulty = has_error(lam_planning_get_plan(self->planning), part->id);
    LamSolid look = {.mesh = part->mesh,
                     .transform = lam_part_transform(part),
                     .colour = lam_colour(LAM_RGB_TRANSITION, 1),
                     .highlighted = lam_editor_is_selected(editor, part->id),
                     .overhang_degrees = overhang_degrees(self, layout, part)};
    if (faulty)
      lam_solids_add(self->solids, look);
    else
      lam_solids_add_part(self->solids, self->marks, layout, part, several, look);
    /* A filament may be red too. */
    if (faulty && lam_part_shown_filament(part, several))
      outline_part(self, part, LAM_RGB_ERROR);
    lam_footprints_sketch(self->footprints, self->marks, self->choice, part, plate);
    gboolean shows_all = moving && part == selected && !self->choice.keep_outs;
    lam_sketch_keep_outs(self->keep_outs, shows_all ? G_MAXUINT32 : self->choice.keep_outs, part,
                         lam_planning_get_last_plan(self->planning), plate);
    if (lam_editor_is_selected(editor, part->id) && !(moving && part == selected))
      outline_part(self, part, LAM_RGB_PRINTING);
  }
  if (lam_planning_get_state(self->planning) != LAM_PLANNING_ARRANGING)
    lam_sketch_tower(self->marks, plate);
  show_conflicts(self, layout, moving ? selected : NULL);
  show_areas(self, layout, selected, lam_editor_get_plate(editor));
  show_costs(self);
  (moving ? lam_viewport_redraw_moving : lam_viewport_redraw)(self->viewport);
}

static void on_toggle(GSimpleAction *action, GVariant *state, gpointer data) {
  LamArrangePage *self = data;
  const char *name = g_action_get_name(G_ACTION(action));
  gboolean *flag = g_str_equal(name, "show-box")         ? &self->choice.box
                   : g_str_equal(name, "show-rectangle") ? &self->choice.rectangle
                   : g_str_equal(name, "show-hull")      ? &self->choice.hull
                   : g_str_equal(name, "show-overhangs") ? &self->shows_overhangs
                                                         : &self->choice.outline;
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

static void draw_costs(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  lam_draw_cost_curve(GTK_WIDGET(area), cr,
                      lam_planning_get_costs(LAM_ARRANGE_PAGE(data)->planning));
}

static void forget_tools(gpointer data) {
  LamArrangePage *self = data;
  self->tool = NULL;
  g_clear_pointer(&self->footprints, lam_footprints_free);
}

static void lam_arrange_page_dispose(GObject *object) {
  LamArrangePage *self = LAM_ARRANGE_PAGE(object);
  g_clear_pointer(&self->footprints, lam_footprints_free);
  g_clear_pointer(&self->probe, lam_probe_free);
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
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, cost_card);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, cost_curve);
  gtk_widget_class_bind_template_child(widget_class, LamArrangePage, cost_label);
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
  self->bed = lam_viewport_add(self->viewport, lam_bed_new());
  self->solids = lam_viewport_add(self->viewport, lam_solids_new(self->viewport));
  self->keep_outs = lam_viewport_add(self->viewport, lam_sketch_new());
  self->marks = lam_viewport_add(self->viewport, lam_sketch_new());
  self->footprints = lam_footprints_new(refresh, self);
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->cost_curve), draw_costs, self, NULL);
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
  };
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), self);
  self->planning = g_object_ref(planning);
  LamToolbox *toolbox =
      lam_toolbox_new(LAM_SHELL(actions), (LamToolboxWidgets){.viewport = self->viewport,
                                                              .buttons = self->tool_buttons,
                                                              .card = self->tool_card,
                                                              .hint = self->tool_hint});
  self->tool = lam_move_tool_install(toolbox, refresh, self);
  lam_lay_tool_install(toolbox);
  lam_part_tools_install(toolbox);
  self->shows_overhangs = TRUE;
  lam_orient_popover_bind(self->poses, lam_planning_get_editor(planning));
  g_signal_connect_object(planning, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  lam_shell_keep(LAM_SHELL(actions), self, forget_tools);
  refresh(self);
  return self->viewport;
}
