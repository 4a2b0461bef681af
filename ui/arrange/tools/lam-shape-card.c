#include "arrange/tools/lam-shape-card.h"

#include "arrange/tools/lam-shape-names.h"
#include "arrange/tools/lam-tool-card.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

double *lam_place_figure(LamVolumePlace *place, guint index) {
  LamVec3 *row = index < 3 ? &place->centre : index < 6 ? &place->size : &place->degrees;
  return index % 3 == 0 ? &row->x : index % 3 == 1 ? &row->y : &row->z;
}

static GtkWidget *table_new(GtkSpinButton *figures[LAM_N_PLACE_FIGURES]) {
  static const char *const axes[] = {"X", "Y", "Z"};
  const struct {
    const char *label, *unit;
    double min, max, step;
  } rows[] = {{C_("of a volume", "Centre"), "mm", -5000, 5000, 1},
              {C_("of a volume", "Size"), "mm", 0.05, 5000, 1},
              {C_("of a volume", "Turn"), "°", -360, 360, 15}};
  GtkGrid *table = lam_tool_card_new();
  for (int row = 0; row < 3; row++) {
    gtk_grid_attach(table, g_object_new(GTK_TYPE_LABEL, "label", axes[row], NULL), row + 1, 0, 1,
                    1);
    gtk_grid_attach(table, lam_label_new(rows[row].label, NULL), 0, row + 1, 1, 1);
    for (int axis = 0; axis < 3; axis++) {
      g_autofree char *name = g_strdup_printf("%s %s", rows[row].label, axes[axis]);
      GtkWidget *field =
          lam_number_field_new(name, rows[row].min, rows[row].max, rows[row].step, 2);
      lam_number_field_drop_buttons(field);
      g_object_set(field, "width-chars", 5, "max-width-chars", 5, NULL);
      gtk_grid_attach(table, field, axis + 1, row + 1, 1, 1);
      figures[3 * row + axis] = GTK_SPIN_BUTTON(field);
    }
    gtk_grid_attach(table, lam_label_new(rows[row].unit, "dim-label"), 4, row + 1, 1, 1);
  }
  return GTK_WIDGET(table);
}

LamShapeCard lam_shape_card_new(void) {
  g_autoptr(GMenu) menu = lam_shape_menu_new();
  GtkWidget *add =
      g_object_new(GTK_TYPE_MENU_BUTTON, "label", _("Add a Volume"), "menu-model", menu, NULL);
  LamShapeCard card = {.grid = lam_tool_card_new(),
                       .choice = GTK_DROP_DOWN(lam_drop_down_new(gtk_string_list_new(NULL))),
                       .remove = lam_icon_button_new("user-trash-symbolic", _("Remove the Volume")),
                       .settings = gtk_button_new_with_label(_("Settings Inside It…"))};
  GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
  lam_widget_set_accessible_name(add, _("Add a Volume"));
  lam_widget_set_accessible_name(card.choice, _("Chosen volume"));
  gtk_widget_set_hexpand(GTK_WIDGET(card.choice), TRUE);
  gtk_widget_set_hexpand(GTK_WIDGET(card.grid), FALSE);
  gtk_box_append(row, GTK_WIDGET(card.choice));
  gtk_box_append(row, card.remove);
  lam_tool_card_add(card.grid, add);
  lam_tool_card_add(card.grid, GTK_WIDGET(row));
  card.table = lam_tool_card_add(card.grid, table_new(card.figures));
  lam_tool_card_add(card.grid, card.settings);
  return card;
}

static gboolean is_listed(const LamPart *part, guint index) {
  return ((const LamVolume *)part->volumes->pdata[index])->kind != LAM_VOLUME_SOLID;
}

/* Only what differs is touched, since the list may be open. */
static void list_volumes(const LamShapeCard *card, const LamPart *part, guint chosen) {
  GtkStringList *names = GTK_STRING_LIST(gtk_drop_down_get_model(card->choice));
  guint count = 0, position = 0;
  for (guint i = 0; i < part->volumes->len; i++) {
    if (!is_listed(part, i))
      continue;
    g_autofree char *name = lam_volume_describe(part->volumes->pdata[i]);
    const char *old = gtk_string_list_get_string(names, count);
    if (g_strcmp0(old, name) != 0)
      gtk_string_list_splice(names, count, old != NULL, (const char *[]){name, NULL});
    position = i == chosen ? count : position;
    count++;
  }
  guint listed = g_list_model_get_n_items(G_LIST_MODEL(names));
  if (listed > count)
    gtk_string_list_splice(names, count, listed - count, NULL);
  gtk_drop_down_set_selected(card->choice, position);
}

void lam_shape_card_show(const LamShapeCard *card, const LamPart *part, guint index,
                         const LamVolume *volume) {
  gtk_widget_set_sensitive(GTK_WIDGET(card->grid), part != NULL);
  gtk_widget_set_visible(gtk_widget_get_parent(card->remove), volume != NULL);
  gtk_widget_set_visible(card->table, volume != NULL);
  gtk_widget_set_visible(card->settings, volume && volume->kind == LAM_VOLUME_MODIFIER);
  if (!part || !volume)
    return;
  list_volumes(card, part, index);
  LamVolumePlace place = lam_volume_get_place(volume, part);
  for (guint i = 0; i < LAM_N_PLACE_FIGURES; i++) {
    double value = round(100 * *lam_place_figure(&place, i)) / 100 + 0.0;
    /* An equal one would wipe what is being typed. */
    if (fabs(value - gtk_spin_button_get_value(card->figures[i])) > 1e-3)
      lam_number_field_show(GTK_WIDGET(card->figures[i]), value);
  }
}

guint lam_shape_card_get_chosen(const LamShapeCard *card, const LamPart *part) {
  for (guint i = 0, count = 0; i < part->volumes->len; i++)
    if (is_listed(part, i) && count++ == gtk_drop_down_get_selected(card->choice))
      return i;
  return G_MAXUINT;
}
