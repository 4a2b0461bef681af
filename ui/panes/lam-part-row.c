#include "panes/lam-part-row.h"

#include "panes/lam-notes.h"
#include "viewport/lam-part-solids.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

typedef struct {
  guint id;
  LamPartItem *item;
  LamSelection *selection;
  GtkWidget *swatch, *filament, *copies, *chosen;
  GtkBox *problems;
  GtkWidget *offer, *doubt, *accept; /* kept between refreshes, which would swallow a click */
} Row;

static void row_free(gpointer row) {
  g_object_unref(((Row *)row)->item);
  g_free(row);
}

static Row *row_of(gpointer widget) {
  return g_object_get_data(widget, "row");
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
    lam_box_add_note(row->problems, "emblem-system-symbolic", "dim-label", text);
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

static gboolean is_about(const LamProblem *problem, const GArray *ids) {
  for (guint i = 0; i < ids->len; i++)
    if (problem->part_id == g_array_index(ids, guint, i))
      return TRUE;
  return FALSE;
}

/* Copies mostly have the same problems, and each is told once. */
static void show_problems(const Row *row, const LamPlan *plan, const LamPart *part) {
  enum { MOST = 12 };
  g_autoptr(GHashTable) told = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (g_hash_table_size(told) < MOST && is_about(problem, lam_part_item_get_ids(row->item)) &&
        g_hash_table_add(told, problem->message))
      lam_box_add_problem(row->problems, problem, part);
  }
}

void lam_part_row_show_notes(GtkListBoxRow *widget, LamEditor *editor, const LamPlan *plan,
                             gboolean is_current, gboolean several) {
  const Row *row = row_of(widget);
  const LamPart *part = lam_project_find(lam_editor_get_project(editor), row->id);
  lam_box_clear(row->problems);
  if (!part)
    return;
  if (plan)
    show_problems(row, plan, part);
  for (guint i = 0; part->notes && part->notes[i]; i++)
    lam_box_add_note(row->problems, "dialog-information-symbolic", "dim-label", part->notes[i]);
  show_own_settings(row, part);
  show_colour(row, lam_editor_get_project(editor), part, several);
  gtk_widget_set_sensitive(GTK_WIDGET(row->problems), is_current);
  show_offer(row, lam_editor_get_scale_offer(editor, part));
}

void lam_part_row_show_selected(GtkListBoxRow *widget, LamEditor *editor) {
  const Row *row = row_of(widget);
  const GArray *ids = lam_part_item_get_ids(row->item);
  guint count = 0;
  for (guint i = 0; i < ids->len; i++)
    count += lam_editor_is_selected(editor, g_array_index(ids, guint, i));
  gboolean partly = count > 0 && count < ids->len;
  g_autofree char *text = g_strdup_printf(_("%u of %u selected"), count, ids->len);
  gtk_label_set_text(GTK_LABEL(row->chosen), text);
  gtk_widget_set_visible(row->chosen, partly);
  (partly ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(widget), "partly");
}

static void show_copies(GtkWidget *widget) {
  const Row *row = row_of(widget);
  g_autofree char *name = NULL;
  guint copies = 0, place = 0;
  g_object_get(row->item, "name", &name, "copies", &copies, "place", &place, NULL);
  g_autofree char *count =
      place ? g_strdup_printf("%u/%u", place, copies) : g_strdup_printf("× %u", copies);
  g_autofree char *whole = copies > 1 ? g_strjoin(" ", name, count, NULL) : g_strdup(name);
  const char *purpose = place ? _("Show the Copies as One Row") : _("List Each Copy");
  g_object_set(row->copies, "label", count, "visible", copies > 1, "tooltip-text", purpose, NULL);
  lam_widget_set_accessible_name(row->copies, purpose);
  lam_widget_set_accessible_name(widget, whole);
}

static void on_copies_clicked(GtkWidget *widget) {
  lam_selection_toggle_copies(row_of(widget)->selection, row_of(widget)->item);
}

GtkWidget *lam_part_row_new(LamSelection *selection, LamPartItem *item) {
  Row *row = g_new(Row, 1);
  *row = (Row){.id = lam_part_item_get_id(item),
               .item = g_object_ref(item),
               .selection = selection,
               .swatch = lam_swatch_new((GdkRGBA){0}, FALSE),
               .filament = lam_label_new(NULL, "caption-heading"),
               .copies = g_object_new(GTK_TYPE_BUTTON, "valign", GTK_ALIGN_CENTER, NULL),
               .chosen = lam_label_new(NULL, "caption"),
               .problems = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0))};
  GtkWidget *widget = gtk_list_box_row_new(),
            *pin = gtk_image_new_from_icon_name("view-pin-symbolic");
  GtkWidget *name = lam_label_new(NULL, NULL), *size = lam_label_new(NULL, "caption");
  g_object_set_data_full(G_OBJECT(widget), "row", row, row_free);
  g_object_set(name, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "hexpand", TRUE, NULL);
  g_object_set(row->chosen, "ellipsize", PANGO_ELLIPSIZE_END, "visible", FALSE, NULL);
  gtk_label_set_ellipsize(GTK_LABEL(size), PANGO_ELLIPSIZE_END);
  gtk_widget_add_css_class(size, "dim-label");
  gtk_widget_add_css_class(row->copies, "copies");
  gtk_widget_set_tooltip_text(pin, _("Pinned: arranging leaves it where it is"));
  g_object_bind_property(item, "name", name, "label", G_BINDING_SYNC_CREATE);
  g_object_bind_property(item, "size", size, "label", G_BINDING_SYNC_CREATE);
  g_object_bind_property(item, "pinned", pin, "visible", G_BINDING_SYNC_CREATE);
  g_signal_connect_object(item, "notify", G_CALLBACK(show_copies), widget, G_CONNECT_SWAPPED);
  g_signal_connect_swapped(row->copies, "clicked", G_CALLBACK(on_copies_clicked), widget);
  show_copies(widget);

  GtkWidget *swatch = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 3);
  gtk_box_append(GTK_BOX(swatch), row->swatch);
  gtk_box_append(GTK_BOX(swatch), row->filament);
  gtk_widget_set_margin_end(swatch, 10);
  make_offer(row);
  GtkGrid *grid = GTK_GRID(gtk_grid_new());
  gtk_grid_attach(grid, swatch, 0, 0, 1, 2);
  gtk_grid_attach(grid, name, 1, 0, 1, 1);
  gtk_grid_attach(grid, row->copies, 2, 0, 1, 1);
  gtk_grid_attach(grid, size, 1, 1, 2, 1);
  gtk_grid_attach(grid, pin, 3, 0, 1, 2);
  gtk_grid_attach(grid, row->chosen, 1, 2, 3, 1);
  gtk_grid_attach(grid, row->offer, 0, 3, 4, 1);
  gtk_grid_attach(grid, GTK_WIDGET(row->problems), 0, 4, 4, 1);
  gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(widget), GTK_WIDGET(grid));
  return widget;
}
