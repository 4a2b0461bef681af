#include "panes/lam-parts-pane.h"

#include "document/lam-selection.h"
#include "panes/lam-filaments-pane.h"
#include "process/lam-process.h"
#include "viewport/lam-part-solids.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

typedef struct {
  guint id;
  GtkWidget *swatch, *filament;
  GtkBox *problems;
  GtkWidget *offer, *doubt, *accept; /* kept between refreshes, which would swallow a click */
} Row;

struct _LamPartsPane {
  AdwBin parent_instance;
  GtkDropDown *plates;
  GtkStringList *plate_names;
  GtkListBox *list;
  LamFilamentsPane *filaments;
  GtkBox *problems;
  LamPlanning *planning;
  LamSelection *selection;
  gboolean showing; /* widgets are being set, not used */
  gboolean hides_problems, shows_filaments;
};

G_DEFINE_FINAL_TYPE(LamPartsPane, lam_parts_pane, ADW_TYPE_BIN)

/* Old problems stay until the new plan comes, or the rows would jump under the pointer. */
static const LamPlan *plan_on_show(const LamPartsPane *self) {
  return self->hides_problems || lam_planning_get_state(self->planning) == LAM_PLANNING_STOPPED
             ? NULL
             : lam_planning_get_last_plan(self->planning);
}

static void add_note(GtkBox *box, const char *icon, const char *style, const char *text) {
  GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  GtkWidget *image = g_object_new(GTK_TYPE_IMAGE, "icon-name", icon, "pixel-size", 14, "valign",
                                  GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class(image, style);
  gtk_widget_set_margin_top(GTK_WIDGET(line), 6);
  gtk_box_append(line, image);
  g_autofree char *shown = lam_message_reword(text);
  gtk_box_append(line, lam_wrapping_label_new(shown, "caption"));
  gtk_box_append(box, GTK_WIDGET(line));
}

/* Under @part, a message need not begin with its name. */
static void add_problem(GtkBox *box, const LamProblem *problem, const LamPart *part) {
  g_autofree char *name = g_strdup_printf(_("“%s”: %s"), part ? part->name : "", "");
  gsize skipped = g_str_has_prefix(problem->message, name) ? strlen(name) : 0;
  gboolean is_error = problem->severity == LAM_SEVERITY_ERROR;
  add_note(box, is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic",
           is_error ? "error" : "warning", problem->message + skipped);
  if (g_strcmp0(problem->waiver.key, "head_confirmed") == 0)
    gtk_box_append(box, g_object_new(GTK_TYPE_BUTTON, "label", _("Measure the Head…"),
                                     "action-name", "win.measure-head", "margin-top", 6, NULL));
  if (problem->waiver.key) {
    GtkWidget *waive = gtk_button_new_with_label(problem->waiver.label);
    gtk_widget_set_margin_top(waive, 6);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(waive), "(ss)", problem->waiver.key,
                                     problem->waiver.value);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(waive), "win.set");
    gtk_box_append(box, waive);
  }
  if (problem->seconds < 0)
    return;
  GtkWidget *button = gtk_button_new_with_label(_("Show in Preview"));
  gtk_widget_set_margin_top(button, 6);
  gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "(ud)", problem->plate,
                                   problem->seconds);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "win.seek");
  gtk_box_append(box, button);
}

static GtkWidget *add_answer(GtkWidget *box, const char *label, const char *action, guint id) {
  GtkWidget *button = gtk_button_new_with_label(label);
  gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "u", id);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
  gtk_box_append(GTK_BOX(box), button);
  return button;
}

static void make_offer(Row *row) {
  row->offer = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                            "margin-top", 6, NULL);
  row->doubt = lam_wrapping_label_new(NULL, "caption");
  gtk_box_append(GTK_BOX(row->offer), row->doubt);
  row->accept = add_answer(row->offer, "", "win.accept-scale", row->id);
  gtk_widget_add_css_class(row->accept, "suggested-action");
  add_answer(row->offer, _("Keep This Size"), "win.decline-scale", row->id);
}

static void show_offer(const Row *row, const LamScaleOffer *offer) {
  gtk_widget_set_visible(row->offer, offer != NULL);
  if (!offer)
    return;
  g_autofree char *label = g_strdup_printf(_("Scale by %g"), offer->factor);
  gtk_label_set_text(GTK_LABEL(row->doubt), offer->reason);
  gtk_button_set_label(GTK_BUTTON(row->accept), label);
}

static void show_own_settings(const Row *row, const LamPart *part) {
  guint count = 0, own = 0;
  const LamSettingInfo *table = lam_settings_table(&count);
  for (guint i = 0; i < count; i++)
    own += lam_overrides_get(part->overrides, table[i].key) != NULL;
  g_autofree char *text = g_strdup_printf(
      ngettext("It has %u setting of its own.", "It has %u settings of its own.", own), own);
  if (own > 0)
    add_note(row->problems, "emblem-system-symbolic", "dim-label", text);
}

static void show_colour(const Row *row, const LamProject *project, const LamPart *part,
                        gboolean several) {
  guint number = lam_part_shown_filament(part, several);
  g_autofree char *numeral = g_strdup_printf("%u", number);
  g_autofree char *name = g_strdup_printf(_("Filament %u"), number);
  lam_swatch_set_colour(row->swatch, lam_part_shown_colour(project, part, several));
  gtk_widget_set_visible(row->filament, number > 0);
  gtk_label_set_text(GTK_LABEL(row->filament), numeral);
  gtk_widget_set_tooltip_text(row->filament, name);
}

static const Row *row_at(const LamPartsPane *self, guint position) {
  GtkListBoxRow *widget = gtk_list_box_get_row_at_index(self->list, (int)position);
  return widget ? g_object_get_data(G_OBJECT(widget), "row") : NULL;
}

static void show_notes(const LamPartsPane *self, const Row *row) {
  LamEditor *editor = lam_planning_get_editor(self->planning);
  const LamPart *part = lam_project_find(lam_editor_get_project(editor), row->id);
  const LamPlan *plan = plan_on_show(self);
  lam_box_clear(row->problems);
  if (!part)
    return;
  for (guint i = 0; plan && i < plan->problems->len; i++)
    if (g_array_index(plan->problems, LamProblem, i).part_id == part->id)
      add_problem(row->problems, &g_array_index(plan->problems, LamProblem, i), part);
  for (guint i = 0; part->notes && part->notes[i]; i++)
    add_note(row->problems, "dialog-information-symbolic", "dim-label", part->notes[i]);
  show_own_settings(row, part);
  show_colour(row, lam_editor_get_project(editor), part, self->shows_filaments);
  gtk_widget_set_sensitive(GTK_WIDGET(row->problems),
                           plan == lam_planning_get_plan(self->planning));
  show_offer(row, lam_editor_get_scale_offer(editor, part));
}

static void name_row(GtkWidget *row, GParamSpec *property, GtkLabel *name) {
  lam_widget_set_accessible_name(row, gtk_label_get_text(name));
}

static GtkWidget *make_row(gpointer item, gpointer self) {
  Row *row = g_new(Row, 1);
  *row = (Row){.id = lam_part_item_get_id(item),
               .problems = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0))};
  GtkWidget *widget = gtk_list_box_row_new(),
            *pin = gtk_image_new_from_icon_name("view-pin-symbolic");
  GtkWidget *name = lam_label_new(NULL, NULL), *size = lam_label_new(NULL, "caption");
  g_object_set_data_full(G_OBJECT(widget), "row", row, g_free);
  g_object_set(name, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "hexpand", TRUE, NULL);
  gtk_label_set_ellipsize(GTK_LABEL(size), PANGO_ELLIPSIZE_END);
  gtk_widget_add_css_class(size, "dim-label");
  gtk_widget_set_tooltip_text(pin, _("Pinned: arranging leaves it where it is"));
  g_signal_connect_object(name, "notify::label", G_CALLBACK(name_row), widget, G_CONNECT_SWAPPED);
  g_object_bind_property(item, "name", name, "label", G_BINDING_SYNC_CREATE);
  g_object_bind_property(item, "size", size, "label", G_BINDING_SYNC_CREATE);
  g_object_bind_property(item, "pinned", pin, "visible", G_BINDING_SYNC_CREATE);
  row->swatch = lam_swatch_new((GdkRGBA){0}, FALSE);
  row->filament = lam_label_new(NULL, "caption-heading");
  GtkWidget *swatch = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 3);
  gtk_box_append(GTK_BOX(swatch), row->swatch);
  gtk_box_append(GTK_BOX(swatch), row->filament);
  gtk_widget_set_margin_end(swatch, 10);

  GtkGrid *grid = GTK_GRID(gtk_grid_new());
  gtk_grid_attach(grid, swatch, 0, 0, 1, 2);
  gtk_grid_attach(grid, name, 1, 0, 1, 1);
  gtk_grid_attach(grid, size, 1, 1, 1, 1);
  gtk_grid_attach(grid, pin, 2, 0, 1, 2);
  make_offer(row);
  gtk_grid_attach(grid, row->offer, 0, 2, 3, 1);
  gtk_grid_attach(grid, GTK_WIDGET(row->problems), 0, 3, 3, 1);
  gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(widget), GTK_WIDGET(grid));
  show_notes(self, row);
  return widget;
}

static void show_part_notes(LamPartsPane *self) {
  self->shows_filaments =
      lam_project_shows_filaments(lam_editor_get_project(lam_planning_get_editor(self->planning)));
  for (guint i = 0; row_at(self, i); i++)
    show_notes(self, row_at(self, i));
}

static void show_selection(LamPartsPane *self) {
  self->showing = TRUE;
  for (guint i = 0; row_at(self, i); i++)
    (gtk_selection_model_is_selected(GTK_SELECTION_MODEL(self->selection), i)
         ? gtk_list_box_select_row
         : gtk_list_box_unselect_row)(self->list,
                                      gtk_list_box_get_row_at_index(self->list, (int)i));
  self->showing = FALSE;
}

/* A row that goes would otherwise count as one that the user has deselected. */
static void before_items_change(LamPartsPane *self) {
  self->showing = TRUE;
}

static void show_plates(LamPartsPane *self) {
  LamEditor *editor = lam_planning_get_editor(self->planning);
  self->showing = TRUE;
  guint count = lam_project_count_plates(lam_editor_get_project(editor));
  guint listed = g_list_model_get_n_items(G_LIST_MODEL(self->plate_names));
  if (listed != count) {
    gtk_string_list_splice(self->plate_names, 0, listed, NULL);
    for (guint i = 0; i < count; i++)
      gtk_string_list_take(self->plate_names, g_strdup_printf(_("Plate %u of %u"), i + 1, count));
  }
  gtk_drop_down_set_selected(self->plates, lam_editor_get_plate(editor));
  gtk_widget_set_visible(GTK_WIDGET(self->plates), count > 1);
  self->showing = FALSE;
}

static void show_plate_problems(LamPartsPane *self) {
  guint plate = lam_editor_get_plate(lam_planning_get_editor(self->planning));
  const LamPlan *plan = plan_on_show(self);
  lam_box_clear(self->problems);
  gtk_widget_set_sensitive(GTK_WIDGET(self->problems),
                           plan == lam_planning_get_plan(self->planning));
  guint told = plate;
  for (guint i = 0; plan && i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (problem->part_id == 0 && (problem->plate == plate || plan->plates->len == 0)) {
      add_problem(self->problems, problem, NULL);
    } else if (problem->severity == LAM_SEVERITY_ERROR && problem->plate != plate &&
               problem->plate != told) {
      told = problem->plate;
      g_autofree char *text = g_strdup_printf(_("Plate %u has a problem."), told + 1);
      add_note(self->problems, "dialog-error-symbolic", "error", text);
    }
  }
  const LamPlate *planned = plan ? lam_plan_find_plate(plan, plate) : NULL;
  if (planned && planned->process->printing && planned->process->printing->is_presliced)
    add_note(self->problems, "dialog-information-symbolic", "dim-label",
             planned->as_read
                 ? _("The preview shows the file as it is.")
                 : _("Parts from G-code keep their own material, quality and scripts."));
  const char *failure = lam_planning_get_arrange_error(self->planning);
  g_autofree char *text =
      failure ? g_strdup_printf(_("The parts were not arranged: %s"), failure) : NULL;
  if (text)
    add_note(self->problems, "dialog-warning-symbolic", "warning", text);
}

static void on_rows_selected(LamPartsPane *self) {
  if (self->showing || !self->planning)
    return;
  guint count = g_list_model_get_n_items(G_LIST_MODEL(self->selection));
  g_autoptr(GtkBitset) selected = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, count);
  for (guint i = 0; i < count; i++)
    if (gtk_list_box_row_is_selected(gtk_list_box_get_row_at_index(self->list, (int)i)))
      gtk_bitset_add(selected, i);
  gtk_selection_model_set_selection(GTK_SELECTION_MODEL(self->selection), selected, all);
}

static void on_plate_chosen(LamPartsPane *self) {
  if (!self->showing && self->planning)
    lam_editor_show_plate(lam_planning_get_editor(self->planning),
                          gtk_drop_down_get_selected(self->plates));
}

static void lam_parts_pane_dispose(GObject *object) {
  g_clear_object(&LAM_PARTS_PANE(object)->planning);
  LamPartsPane *self = LAM_PARTS_PANE(object);
  if (self->selection) {
    g_signal_handlers_disconnect_by_data(self->selection, self);
    gtk_list_box_bind_model(self->list, NULL, NULL, NULL, NULL);
  }
  g_clear_object(&self->selection);
  G_OBJECT_CLASS(lam_parts_pane_parent_class)->dispose(object);
}

static void lam_parts_pane_class_init(LamPartsPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_parts_pane_dispose;
  g_type_ensure(LAM_TYPE_FILAMENTS_PANE);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/panes/lam-parts-pane.ui");
  gtk_widget_class_bind_template_child(widget_class, LamPartsPane, plates);
  gtk_widget_class_bind_template_child(widget_class, LamPartsPane, plate_names);
  gtk_widget_class_bind_template_child(widget_class, LamPartsPane, list);
  gtk_widget_class_bind_template_child(widget_class, LamPartsPane, filaments);
  gtk_widget_class_bind_template_child(widget_class, LamPartsPane, problems);
  gtk_widget_class_bind_template_callback(widget_class, on_rows_selected);
  gtk_widget_class_bind_template_callback(widget_class, on_plate_chosen);
}

static void lam_parts_pane_init(LamPartsPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

void lam_parts_pane_bind(LamPartsPane *self, LamPlanning *planning) {
  self->planning = g_object_ref(planning);
  LamEditor *editor = lam_planning_get_editor(planning);
  lam_filaments_pane_bind(self->filaments, editor);
  self->selection = lam_selection_new(editor);
  g_signal_connect_swapped(self->selection, "items-changed", G_CALLBACK(before_items_change), self);
  gtk_list_box_bind_model(self->list, G_LIST_MODEL(self->selection), make_row, self, NULL);
  g_signal_connect_swapped(self->selection, "items-changed", G_CALLBACK(show_selection), self);
  g_signal_connect_swapped(self->selection, "selection-changed", G_CALLBACK(show_selection), self);
  lam_follow(editor, "revision plate", G_CALLBACK(show_plates), self);
  lam_follow(editor, "revision scale-offers", G_CALLBACK(show_part_notes), self);
  lam_follow(planning, "plan state", G_CALLBACK(show_part_notes), self);
  lam_follow(planning, "plan state layout", G_CALLBACK(show_plate_problems), self);
}

void lam_parts_pane_hide_problems(LamPartsPane *self, gboolean hides) {
  self->hides_problems = hides;
  show_part_notes(self);
  show_plate_problems(self);
}
