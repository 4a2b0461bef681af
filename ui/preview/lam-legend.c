#include "preview/lam-legend.h"

#include "widgets/lam-widgets.h"

/* In the order of LamColouring. */
static const char *const colourings[LAM_N_COLOURINGS] = {
    "motion", "feature", "part", "filament", "speed", "flow", "fan", "width", "height", "wait"};

/* In the order of LamWeldShow. */
static const char *const weld_views[] = {"beads", "pieces", "map", "heights"};

struct _LamLegend {
  GtkBox parent_instance;
  GtkDropDown *weld_view, *colouring;
  GtkBox *list;

  const LamBeads *beads;
  const LamWeldProgram *weld;
  LamToolpathView view;
  guint usual_colouring; /* the colouring follows the job while it is this one */
};

G_DEFINE_FINAL_TYPE(LamLegend, lam_legend, GTK_TYPE_BOX)

static void on_row_toggled(GtkCheckButton *button, LamLegend *self) {
  lam_legend_row_show(g_object_get_data(G_OBJECT(button), "row"), &self->view,
                      gtk_check_button_get_active(button));
  g_signal_emit_by_name(self, "changed");
}

static GtkWidget *new_row_content(const LamLegendRow *row) {
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
  GtkWidget *label = lam_label_new(row->name, "caption");
  g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 18,
               NULL);
  gtk_box_append(box, lam_swatch_new(row->colour, row->swatch == LAM_SWATCH_DASHES));
  gtk_box_append(box, label);
  if (row->figure) {
    GtkWidget *figure = lam_label_new(row->figure, "caption");
    gtk_widget_add_css_class(figure, "dim-label");
    gtk_box_append(box, figure);
  }
  return GTK_WIDGET(box);
}

static GtkWidget *new_row(LamLegend *self, const LamLegendRow *row) {
  if (row->swatch == LAM_SWATCH_NONE)
    return lam_label_new(row->name, "caption-heading");
  GtkWidget *button =
      g_object_new(GTK_TYPE_CHECK_BUTTON, "child", new_row_content(row), "active",
                   lam_legend_row_is_shown(row, &self->view), "focus-on-click", FALSE, NULL);
  lam_widget_set_accessible_name(button, row->name);
  gtk_widget_set_tooltip_text(button, row->detail);
  LamLegendRow *kept = g_memdup2(row, sizeof *row);
  kept->name = kept->figure = kept->detail = NULL;
  g_object_set_data_full(G_OBJECT(button), "row", kept, g_free);
  g_signal_connect(button, "toggled", G_CALLBACK(on_row_toggled), self);
  return button;
}

/* Takes @rows. */
static void show_rows(LamLegend *self, GArray *rows) {
  lam_box_clear(self->list);
  for (guint i = 0; i < rows->len; i++)
    gtk_box_append(self->list, new_row(self, &g_array_index(rows, LamLegendRow, i)));
  g_array_unref(rows);
}

static void refresh(LamLegend *self) {
  gboolean whole = lam_legend_get_weld_show(self) == LAM_WELD_SHOW_BEADS;
  gtk_widget_set_visible(GTK_WIDGET(self->colouring), whole);
  show_rows(self, whole && self->beads ? lam_legend_rows(self->beads, self->weld, &self->view)
                                       : lam_legend_rows_of_sheet(NULL));
}

static void show_all_work(LamLegend *self) {
  self->view.hidden_features &= 1U << LAM_FEATURE_TRANSITION;
  memset(self->view.hidden_keys, 0, sizeof self->view.hidden_keys);
}

/* What one colouring hides may have no row in the next. */
static void on_choice(LamLegend *self) {
  self->view.colouring = (LamColouring)gtk_drop_down_get_selected(self->colouring);
  show_all_work(self);
  refresh(self);
  g_signal_emit_by_name(self, "changed");
}

static void lam_legend_class_init(LamLegendClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  g_signal_new("changed", LAM_TYPE_LEGEND, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/preview/lam-legend.ui");
  gtk_widget_class_bind_template_child(widget_class, LamLegend, weld_view);
  gtk_widget_class_bind_template_child(widget_class, LamLegend, colouring);
  gtk_widget_class_bind_template_child(widget_class, LamLegend, list);
  gtk_widget_class_bind_template_callback(widget_class, on_choice);
}

static void lam_legend_init(LamLegend *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->view.extras = LAM_SHOW_ARC_STARTS | LAM_SHOW_OVER_AIR;
}

void lam_legend_set_job(LamLegend *self, const LamBeads *beads, const LamWeldProgram *weld,
                        const guint32 *shades) {
  self->beads = beads;
  self->weld = weld;
  memcpy(self->view.shades, shades, sizeof self->view.shades);
  gtk_widget_set_visible(GTK_WIDGET(self), beads != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->weld_view), weld != NULL);
  if (beads && self->view.colouring == self->usual_colouring) {
    self->usual_colouring = beads->swaps->len > 0 ? LAM_COLOUR_BY_FILAMENT : LAM_COLOUR_BY_MOTION;
    gtk_drop_down_set_selected(self->colouring, self->usual_colouring);
  }
  refresh(self);
}

void lam_legend_show_sheet(LamLegend *self, const LamWeldSheet *sheet) {
  if (lam_legend_get_weld_show(self) != LAM_WELD_SHOW_BEADS)
    show_rows(self, lam_legend_rows_of_sheet(sheet));
}

void lam_legend_reset(LamLegend *self) {
  show_all_work(self);
  refresh(self);
}

LamToolpathView lam_legend_get_view(LamLegend *self) {
  return self->view;
}

LamWeldShow lam_legend_get_weld_show(LamLegend *self) {
  return self->weld ? (LamWeldShow)gtk_drop_down_get_selected(self->weld_view)
                    : LAM_WELD_SHOW_BEADS;
}

void lam_legend_set_weld_show(LamLegend *self, LamWeldShow show) {
  gtk_drop_down_set_selected(self->weld_view, show);
}

static void choose(GtkDropDown *choice, const char *const *ids, guint count, GVariant *id) {
  for (guint i = 0; i < count; i++)
    if (g_str_equal(ids[i], g_variant_get_string(id, NULL)))
      gtk_drop_down_set_selected(choice, i);
}

static void on_colour_by(GSimpleAction *action, GVariant *id, gpointer data) {
  LamLegend *self = data;
  self->usual_colouring = GTK_INVALID_LIST_POSITION;
  choose(self->colouring, colourings, G_N_ELEMENTS(colourings), id);
}

static void on_weld_view(GSimpleAction *action, GVariant *id, gpointer data) {
  choose(LAM_LEGEND(data)->weld_view, weld_views, G_N_ELEMENTS(weld_views), id);
}

void lam_legend_add_actions(LamLegend *self, GActionMap *actions) {
  static const GActionEntry entries[] = {{"colour-by", on_colour_by, "s"},
                                         {"weld-view", on_weld_view, "s"}};
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), self);
}
