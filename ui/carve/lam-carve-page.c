#include "carve/lam-carve-page.h"

#include "base/lam-number.h"
#include "carve/lam-artwork-actions.h"
#include "carve/lam-carve-controls.h"
#include "carve/lam-carve-field.h"
#include "carve/lam-carve-legend.h"
#include "carve/lam-carve-refitter.h"
#include "carve/lam-carve-scene.h"
#include "carve/lam-carving-actions.h"
#include "carve/lam-cut-sketch.h"
#include "carve/lam-hatching.h"
#include "carve/lam-setup-actions.h"
#include "process/mill/lam-dry-run.h"
#include "viewport/lam-palette.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamCarvePage {
  AdwBin parent_instance;
  LamViewport *part_view, *flat_view;
  GtkBox *view_bar;
  GtkStack *flat_side;
  GtkBox *list, *key, *method;
  GtkWidget *spinner;
  GtkLabel *message;
  LamCarveLegend *legend;
  LamCarveControls *controls;
  GtkWidget *cut_key, *transition_key, *reach_key, *fine_key, *origin_key;

  LamShell *window; /* it and all below are NULL once it closes */
  LamCarvePreviewer *previewer;
  LamCarveTool *tool;
  LamCarveScene *scene;
  LamArtworkAdder *adder;
  LamCarveRefitter *refitter;
  LamCarveShow show;
  guint refresher;
};

G_DEFINE_FINAL_TYPE(LamCarvePage, lam_carve_page, ADW_TYPE_BIN)

static GtkWidget *new_list_item(guint number) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_END,
                                  "max-width-chars", 16, "single-line-mode", TRUE, NULL);
  GtkWidget *item = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", label, "has-frame", FALSE, NULL);
  gtk_actionable_set_action_target(GTK_ACTIONABLE(item), "u", number);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(item), "win.select-carving");
  return item;
}

static void set_style(gpointer widget, const char *style, gboolean applies) {
  (applies ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, style);
}

/* Items are kept, so that the focus stays on its own. */
static void show_list(LamCarvePage *self, const LamPart *part) {
  GtkWidget *item = gtk_widget_get_first_child(GTK_WIDGET(self->list));
  for (guint i = 0; part && i < part->carvings->len; i++) {
    const LamCarving *carving = part->carvings->pdata[i];
    const LamDecal *decal =
        lam_carve_previewer_get_decal(self->previewer, (LamCarvingRef){part->id, i});
    if (!item)
      gtk_box_append(self->list, item = new_list_item(i + 1));
    gtk_label_set_text(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(item))), carving->name);
    lam_widget_set_accessible_name(item, carving->name);
    set_style(item, "error", decal && decal->preview->refusal);
    item = gtk_widget_get_next_sibling(item);
  }
  while (item) {
    GtkWidget *spare = item;
    item = gtk_widget_get_next_sibling(item);
    gtk_box_remove(self->list, spare);
  }
}

/* Such as a mill that is too small. What is wrong with the chosen carving comes first. */
static const char *find_error(const LamPlan *plan, const LamDecal *decal) {
  if (decal && decal->preview->refusal)
    return decal->preview->refusal;
  for (guint i = 0; plan && i < plan->problems->len; i++)
    if (g_array_index(plan->problems, LamProblem, i).severity == LAM_SEVERITY_ERROR)
      return g_array_index(plan->problems, LamProblem, i).message;
  return NULL;
}

static gboolean is_in_banner(LamCarvePage *self, const char *message) {
  g_autoptr(GVariant) status =
      g_action_group_get_action_state(G_ACTION_GROUP(self->window), "status");
  const char *report = "";
  g_variant_lookup(status, "report", "&s", &report);
  return strstr(report, message) != NULL;
}

/* Those of the chosen carving, and then the plan's others for its part and for all. */
static char *list_warnings(const LamPlan *plan, const LamPart *part, const LamDecal *decal) {
  g_autofree char *own = lam_decal_describe(decal);
  GString *text = g_string_new(own);
  for (guint i = 0; plan && part && i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if ((problem->part_id == part->id || !problem->part_id) && !strstr(text->str, problem->message))
      g_string_append_printf(text, "%s%s", text->len ? "\n" : "", problem->message);
  }
  return g_string_free(text, FALSE);
}

static const char *give_hint(LamCarvePage *self) {
  if (lam_carve_tool_picks_origin(self->tool))
    return _("Click the point that is to be X0 Y0 Z0, or press Esc.");
  if (!lam_carve_previewer_get_carving(self->previewer))
    return _(
        "Add a picture or text, and Lamina finds a place for it. To choose the place, click the part first.");
  return _("Drag the artwork or click the part to move it. The corners size it, and the round "
           "handle turns it.");
}

static char *add_figures(const char *text, const LamDecal *decal) {
  LamCoverage coverage = decal ? decal->preview->coverage : (LamCoverage){0};
  if (!(coverage.cut > 0))
    return g_strdup(text);
  g_autofree char *figures =
      g_strdup_printf(_("%s%% of the cut lies outside the ink, and %s%% of the ink is left."),
                      lam_number(100 * coverage.outside / coverage.cut, 0).text,
                      lam_number(100 * fmin(coverage.left / coverage.ink, 1), 0).text);
  return g_strconcat(text, "\n", figures, NULL);
}

/* On this page, the list of parts and the strip leave problems to this line. */
static void show_message(LamCarvePage *self, const LamPlan *plan, const LamDecal *decal) {
  const char *error = find_error(plan, decal);
  gboolean is_settled = !lam_worker_get_data(lam_carve_refitter_get_worker(self->refitter)) &&
                        !lam_carve_tool_picks_origin(self->tool);
  gboolean fails = error && is_settled && !is_in_banner(self, error);
  g_autofree char *warnings =
      error || !is_settled
          ? g_strdup("")
          : list_warnings(plan, lam_carve_previewer_get_part(self->previewer), decal);
  g_autofree char *text = add_figures(*warnings ? warnings : give_hint(self), decal);
  lam_label_set_message(self->message, fails ? error : text);
  set_style(self->message, "error", fails);
  set_style(self->message, "warning", *warnings);
  set_style(self->message, "dim-label", !fails && !*warnings);
}

static void show_key(LamCarvePage *self, const LamPlate *plate, const LamDecal *decal) {
  const LamProgram *milling = plate ? lam_plate_milling(plate) : NULL;
  GBytes *unreachable = lam_carve_previewer_get_unreachable(self->previewer);
  gboolean hatched = unreachable && g_bytes_get_size(unreachable) > 0;
  gboolean traced = self->show == LAM_SHOW_PATHS;
  gtk_widget_set_visible(self->cut_key, traced);
  gtk_widget_set_visible(self->transition_key, traced);
  gtk_widget_set_visible(self->reach_key, hatched);
  gtk_widget_set_visible(self->fine_key, decal && decal->preview->too_fine);
  gtk_widget_set_visible(self->origin_key,
                         !traced && milling && lam_vec3_length(milling->origin) > 0);
}

static gboolean refresh(gpointer data) {
  LamCarvePage *self = data;
  LamEditor *editor = lam_shell_get_editor(self->window);
  const LamPlan *plan = lam_planning_get_plan(lam_shell_get_planning(self->window));
  const LamDecal *decal = lam_carve_previewer_get_chosen_decal(self->previewer);
  gboolean has_choice = lam_carve_previewer_get_carving(self->previewer) != NULL;
  self->refresher = 0;
  const LamPlate *plate = plan ? lam_plan_find_plate(plan, lam_editor_get_plate(editor)) : NULL;
  lam_carve_scene_update(self->scene, plate, self->show);
  gtk_stack_set_visible_child_name(self->flat_side, has_choice ? "flat" : "empty");
  gtk_widget_set_visible(GTK_WIDGET(self->legend), lam_decal_wrap(decal) != NULL);
  if (lam_decal_wrap(decal))
    lam_carve_legend_show(self->legend, lam_decal_wrap(decal)->map->errors);
  gtk_spinner_set_spinning(GTK_SPINNER(self->spinner),
                           lam_carve_previewer_is_busy(self->previewer) &&
                               !lam_carve_tool_is_dragging(self->tool));
  lam_shell_enable_action(self->window, "pick-origin",
                          !lam_project_prints_artwork(lam_editor_get_project(editor)));
  show_list(self, lam_carve_previewer_get_part(self->previewer));
  show_message(self, plan, decal);
  show_key(self, plate, decal);
  return G_SOURCE_REMOVE;
}

/* One edit brings several signals, and the planning's come before the previewer has followed. */
static void refresh_soon(LamCarvePage *self) {
  if (self->window && !self->refresher && gtk_widget_get_mapped(GTK_WIDGET(self)))
    self->refresher = g_idle_add_full(G_PRIORITY_HIGH_IDLE, refresh, self, NULL);
}

static void on_reveal(LamCarvePage *self) {
  if (self->window)
    lam_carve_scene_reveal(self->scene);
}

static void on_map(LamCarvePage *self) {
  if (self->window)
    lam_carve_previewer_set_awake(self->previewer, TRUE);
}

static void on_unmap(LamCarvePage *self) {
  if (self->window)
    lam_carve_previewer_set_awake(self->previewer, FALSE);
}

static void on_added(gpointer data) {
  LamCarvePage *self = data;
  g_action_group_change_action_state(G_ACTION_GROUP(self->window), "page",
                                     g_variant_new_string("carve"));
  if (lam_carve_previewer_get_carving(self->previewer)->text)
    lam_carve_controls_focus_text(self->controls);
  else
    gtk_widget_grab_focus(GTK_WIDGET(self->part_view));
}

static void on_moved(gpointer data) {
  LamCarvePage *self = data;
  lam_carve_previewer_choose(self->previewer, lam_carve_previewer_get_choice(self->previewer),
                             TRUE);
  lam_shell_toast(self->window, _("The artwork was placed again, to suit the machine"));
}

static void on_pick_origin(GSimpleAction *action, GVariant *parameter, gpointer self) {
  lam_carve_tool_pick_origin(LAM_CARVE_PAGE(self)->tool, TRUE);
}

static void on_show(GSimpleAction *action, GVariant *state, gpointer data) {
  static const char *const names[] = {[LAM_SHOW_GROOVE] = "groove",
                                      [LAM_SHOW_PATHS] = "paths",
                                      [LAM_SHOW_DISTORTION] = "distortion"};
  LamCarvePage *self = data;
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    if (g_str_equal(names[i], g_variant_get_string(state, NULL))) {
      self->show = i;
      g_simple_action_set_state(action, state);
      refresh_soon(self);
    }
  }
}

/* Here the key never reaches the window, which would remove the whole part. */
static gboolean on_delete(GtkWidget *page, GVariant *arguments, gpointer unused) {
  gtk_widget_activate_action(page, "win.remove-carving", NULL);
  return TRUE;
}

static GtkWidget *add_key(LamCarvePage *self, guint rgb, gboolean dashed, const char *name) {
  GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  gtk_box_append(row, lam_swatch_new(lam_colour(rgb, 1), dashed));
  GtkWidget *label = lam_label_new(name, "caption");
  gtk_label_set_wrap(GTK_LABEL(label), FALSE);
  gtk_box_append(row, label);
  gtk_box_append(self->key, GTK_WIDGET(row));
  return GTK_WIDGET(row);
}

static void lam_carve_page_class_init(LamCarvePageClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  g_type_ensure(LAM_TYPE_VIEWPORT);
  g_type_ensure(LAM_TYPE_CARVE_CONTROLS);
  g_type_ensure(LAM_TYPE_CARVE_LEGEND);
  gtk_widget_class_add_binding(widget_class, GDK_KEY_Delete, 0, on_delete, NULL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/carve/lam-carve-page.ui");
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, part_view);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, view_bar);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, flat_view);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, flat_side);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, list);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, key);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, method);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, spinner);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, message);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, legend);
  gtk_widget_class_bind_template_child(widget_class, LamCarvePage, controls);
  gtk_widget_class_bind_template_callback(widget_class, on_map);
  gtk_widget_class_bind_template_callback(widget_class, on_unmap);

  g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(style, "/app/lamina/Lamina/carve/carve.css");
  gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void lam_carve_page_init(LamCarvePage *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  const char *keys = _("Arrows move the artwork, Page Up and Page Down turn it, and Home and End "
                       "size it.");
  lam_viewport_move_buttons(self->part_view, self->view_bar);
  lam_viewport_describe(self->part_view, _("The part"), keys);
  lam_viewport_describe(self->flat_view, _("The surface, laid flat"), keys);
  self->cut_key = add_key(self, LAM_RGB_PRINTING, FALSE, _("Cutting"));
  self->transition_key = add_key(self, LAM_RGB_TRANSITION, TRUE, _("Transition"));
  self->reach_key = add_key(self, LAM_RGB_HATCHING, FALSE, _("Hatched: out of reach"));
  self->fine_key = add_key(self, LAM_RGB_TOO_FINE, FALSE, _("Too fine to print"));
  self->origin_key = add_key(self, LAM_RGB_ORIGIN, FALSE, _("Work origin"));
}

static void unbind(gpointer data) {
  LamCarvePage *self = data;
  self->window = NULL;
  lam_carve_previewer_set_awake(self->previewer, FALSE);
  g_clear_handle_id(&self->refresher, g_source_remove);
  g_clear_pointer(&self->refitter, lam_carve_refitter_free);
  g_clear_pointer(&self->adder, lam_artwork_adder_free);
  g_clear_pointer(&self->scene, lam_carve_scene_free);
  g_clear_pointer(&self->tool, lam_carve_tool_free);
  g_clear_object(&self->previewer);
}

LamViewport *lam_carve_page_bind(LamCarvePage *self, LamShell *window) {
  static const GActionEntry entries[] = {{"carve-show", NULL, "s", "'groove'", on_show},
                                         {"pick-origin", on_pick_origin}};
  self->window = window;
  self->previewer = lam_carve_previewer_new(lam_shell_get_editor(window));
  self->tool = lam_carve_tool_new(self->previewer, self->part_view, self->flat_view);
  self->scene = lam_carve_scene_new(self->previewer, self->tool, self->part_view, self->flat_view);
  self->adder = lam_artwork_adder_new(window, self->previewer, self->tool, on_added, self);
  self->refitter = lam_carve_refitter_new(lam_shell_get_editor(window), on_moved, self);
  lam_shell_watch(window, lam_carve_refitter_get_worker(self->refitter));
  lam_shell_keep(window, self, unbind);
  lam_setup_actions_install(window, self->previewer);
  lam_carving_actions_install(window, self->previewer);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), self);
  lam_carve_controls_bind(self->controls, self->previewer);
  gtk_box_append(self->method, lam_carve_field_new(self->previewer, "flatten_method"));
  g_signal_connect_object(self->previewer, "changed", G_CALLBACK(refresh_soon), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->previewer, "reveal", G_CALLBACK(on_reveal), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(lam_shell_get_planning(window), "changed", G_CALLBACK(refresh_soon), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(window, "action-state-changed::status", G_CALLBACK(refresh_soon), self,
                          G_CONNECT_SWAPPED);
  return self->part_view;
}
