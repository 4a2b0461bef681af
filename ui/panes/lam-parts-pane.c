#include "panes/lam-parts-pane.h"

#include "document/lam-selection.h"
#include "panes/lam-filaments-pane.h"
#include "panes/lam-list-input.h"
#include "panes/lam-notes.h"
#include "panes/lam-part-row.h"
#include "process/lam-process.h"
#include "viewport/lam-part-solids.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamPartsPane {
  AdwBin parent_instance;
  GtkDropDown *plates;
  GtkStringList *plate_names;
  GtkOverlay *area;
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

static GtkListBoxRow *row_at(const LamPartsPane *self, guint position) {
  return gtk_list_box_get_row_at_index(self->list, (int)position);
}

static void show_notes(const LamPartsPane *self, GtkListBoxRow *row) {
  const LamPlan *plan = plan_on_show(self);
  lam_part_row_show_notes(row, lam_planning_get_editor(self->planning), plan,
                          plan == lam_planning_get_plan(self->planning), self->shows_filaments);
}

static GtkWidget *make_row(gpointer item, gpointer self) {
  GtkWidget *row = lam_part_row_new(LAM_PARTS_PANE(self)->selection, item);
  show_notes(self, GTK_LIST_BOX_ROW(row));
  return row;
}

static void show_part_notes(LamPartsPane *self) {
  self->shows_filaments =
      lam_project_shows_filaments(lam_editor_get_project(lam_planning_get_editor(self->planning)));
  for (guint i = 0; row_at(self, i); i++)
    show_notes(self, row_at(self, i));
}

static void show_selection(LamPartsPane *self) {
  self->showing = TRUE;
  for (guint i = 0; row_at(self, i); i++) {
    (gtk_selection_model_is_selected(GTK_SELECTION_MODEL(self->selection), i)
         ? gtk_list_box_select_row
         : gtk_list_box_unselect_row)(self->list, row_at(self, i));
    lam_part_row_show_selected(row_at(self, i), lam_planning_get_editor(self->planning));
  }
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
      lam_box_add_problem(self->problems, problem, NULL);
    } else if (problem->severity == LAM_SEVERITY_ERROR && problem->plate != plate &&
               problem->plate != told) {
      told = problem->plate;
      g_autofree char *text = g_strdup_printf(_("Plate %u has a problem."), told + 1);
      lam_box_add_note(self->problems, "dialog-error-symbolic", "error", text);
    }
  }
  const LamPlate *planned = plan ? lam_plan_find_plate(plan, plate) : NULL;
  if (planned && planned->process->printing && planned->process->printing->is_presliced)
    lam_box_add_note(self->problems, "dialog-information-symbolic", "dim-label",
                     planned->as_read
                         ? _("The preview shows the file as it is.")
                         : _("Parts from G-code keep their own material, quality and scripts."));
  const char *failure = lam_planning_get_arrange_error(self->planning);
  g_autofree char *text =
      failure ? g_strdup_printf(_("The parts were not arranged: %s"), failure) : NULL;
  if (text)
    lam_box_add_note(self->problems, "dialog-warning-symbolic", "warning", text);
}

static void on_rows_selected(LamPartsPane *self) {
  if (self->showing || !self->planning)
    return;
  guint count = g_list_model_get_n_items(G_LIST_MODEL(self->selection));
  g_autoptr(GtkBitset) selected = gtk_bitset_new_empty();
  g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, count);
  for (guint i = 0; i < count; i++)
    if (gtk_list_box_row_is_selected(row_at(self, i)))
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
  gtk_widget_class_bind_template_child(widget_class, LamPartsPane, area);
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
  g_signal_connect_swapped(self->selection, "items-changed", G_CALLBACK(show_part_notes), self);
  lam_list_input_attach(self->area, self->list, self->selection, editor);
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
