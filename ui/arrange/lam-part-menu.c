#include "arrange/lam-part-menu.h"

#include "arrange/tools/lam-part-tools.h"
#include "base/lam-limits.h"
#include "document/lam-filament-edits.h"

#include <glib/gi18n.h>

static void append_choice(GMenu *menu, const char *label, const char *action, guint target) {
  g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
  g_menu_item_set_action_and_target(item, action, "u", target);
  g_menu_append_item(menu, item);
}

static void add_filaments(GMenu *section, guint count) {
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint number = 1; number <= MIN(count + 1, LAM_MAX_FILAMENTS); number++) {
    g_autofree char *label = g_strdup_printf(_("Filament %u"), number);
    append_choice(menu, number > count ? _("_New Filament") : label, "win.filament", number);
  }
  g_menu_append_submenu(section, _("Fi_lament"), G_MENU_MODEL(menu));
}

static void add_plates(GMenu *section, guint count, guint own) {
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint plate = 0; plate <= count; plate++) {
    g_autofree char *label = g_strdup_printf(_("Plate %u of %u"), plate + 1, count);
    if (plate != own)
      append_choice(menu, plate == count ? _("_New Plate") : label, "win.move-to-plate", plate);
  }
  g_menu_append_submenu(section, _("Mo_ve to Plate"), G_MENU_MODEL(menu));
}

GMenuModel *lam_part_menu_new(LamEditor *editor) {
  g_autoptr(GtkBuilder) builder =
      gtk_builder_new_from_resource("/app/lamina/Lamina/arrange/lam-part-menu.ui");
  const LamProject *project = lam_editor_get_project(editor);
  const LamPart *part = lam_editor_get_selected(editor);
  GMenu *section = G_MENU(gtk_builder_get_object(builder, "numbered_section"));
  guint filaments = lam_project_offered_filaments(project);
  if (part && lam_part_can_reshape(part))
    lam_part_tools_fill_menu(section);
  if (part && lam_part_can_reshape(part) && filaments > 0)
    add_filaments(section, filaments);
  if (part)
    add_plates(section, lam_project_count_plates(project), part->plate);
  return g_object_ref(
      G_MENU_MODEL(gtk_builder_get_object(builder, part ? "part_menu" : "bed_menu")));
}

static gboolean remove_popover(gpointer popover) {
  if (gtk_widget_get_parent(popover))
    gtk_widget_unparent(popover);
  return G_SOURCE_REMOVE;
}

/* The chosen action runs after this, and finds the window through the popover's parent. */
static void on_closed(GtkPopover *popover) {
  g_idle_add_full(G_PRIORITY_DEFAULT, remove_popover, g_object_ref(popover), g_object_unref);
}

void lam_part_menu_popup(GtkWidget *parent, LamEditor *editor, double x, double y) {
  g_autoptr(GMenuModel) menu = lam_part_menu_new(editor);
  GtkWidget *popover = gtk_popover_menu_new_from_model(menu);
  g_object_set(popover, "has-arrow", FALSE, "halign", GTK_ALIGN_START, "pointing-to",
               &(GdkRectangle){.x = (int)x, .y = (int)y, .width = 1, .height = 1}, NULL);
  gtk_widget_set_parent(popover, parent);
  g_signal_connect(popover, "closed", G_CALLBACK(on_closed), NULL);
  g_signal_connect_object(parent, "unrealize", G_CALLBACK(remove_popover), popover,
                          G_CONNECT_SWAPPED);
  gtk_popover_popup(GTK_POPOVER(popover));
}
