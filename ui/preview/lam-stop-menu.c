#include "preview/lam-stop-menu.h"

#include "base/lam-limits.h"
#include "model/lam-project-filaments.h"

#include <glib/gi18n.h>

static void add_item(GMenu *menu, const char *label, const char *action, LamPrintStop stop) {
  g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
  g_menu_item_set_action_and_target(item, action, "(du)", stop.z * 1e-3, stop.filament);
  g_menu_append_item(menu, item);
}

/* There is no action of that name, so it is greyed out. */
static void add_reason(GMenu *menu, const char *reason) {
  g_menu_append(menu, reason, "preview.impossible");
}

/* The filament that every part has at @z, or 0 if they differ. */
static guint filament_at(const LamPlate *plate, const GArray *stops, gint32 z) {
  guint filament = plate->parts[0].filament + 1;
  for (guint i = 0; i < plate->n_parts; i++)
    filament = plate->parts[i].filament + 1 == filament ? filament : 0;
  for (guint i = 0; i < stops->len; i++) {
    LamPrintStop stop = g_array_index(stops, LamPrintStop, i);
    filament = stop.filament && stop.z <= z ? stop.filament : filament;
  }
  return filament;
}

static void add_changes(GMenu *menu, const LamProject *project, const LamSettings *settings,
                        guint loaded, gint32 z) {
  guint count = lam_project_count_filaments(project);
  guint most = settings->changer == LAM_CHANGER_HAND
                   ? LAM_MAX_FILAMENTS
                   : MIN((guint)settings->changer_slots, LAM_MAX_FILAMENTS);
  for (guint number = 1; number <= MIN(count + 1, most); number++) {
    g_autofree char *label = number > count ? g_strdup(_("Change to a New Filament"))
                                            : g_strdup_printf(_("Change to Filament %u"), number);
    if (number != loaded)
      add_item(menu, label, "win.add-stop", (LamPrintStop){.z = z, .filament = number});
  }
}

static GMenuModel *new_removals(const GArray *stops) {
  GMenu *menu = g_menu_new();
  for (guint i = stops->len; i-- > 0;) {
    LamPrintStop stop = g_array_index(stops, LamPrintStop, i);
    g_autofree char *label = stop.filament
                                 ? g_strdup_printf(_("Remove the Change to Filament %u at %.2f mm"),
                                                   stop.filament, stop.z * 1e-3)
                                 : g_strdup_printf(_("Remove the Pause at %.2f mm"), stop.z * 1e-3);
    add_item(menu, label, "win.remove-stop", stop);
  }
  return G_MENU_MODEL(menu);
}

static gboolean pauses_at(const GArray *stops, gint32 z) {
  for (guint i = 0; i < stops->len; i++)
    if (g_array_index(stops, LamPrintStop, i).z == z &&
        !g_array_index(stops, LamPrintStop, i).filament)
      return TRUE;
  return FALSE;
}

GMenuModel *lam_stop_menu_new(const LamProject *project, const LamPlate *plate, gint32 z,
                              gboolean is_top) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(GArray) stops = lam_list_stops(settings);
  g_autoptr(GMenu) additions = g_menu_new();
  if (!is_top && !pauses_at(stops, z))
    add_item(additions, _("_Pause"), "win.add-stop", (LamPrintStop){.z = z});
  if (is_top)
    add_reason(additions, _("Move the slider down to a layer first"));
  else if (lam_change_refusal(plate))
    add_reason(additions, lam_change_refusal(plate));
  else
    add_changes(additions, project, settings, filament_at(plate, stops, z), z);

  GMenu *menu = g_menu_new();
  g_autofree char *title = g_strdup_printf(_("After the layer at %.2f mm"), z * 1e-3);
  g_autoptr(GMenuModel) removals = new_removals(stops);
  g_menu_append_section(menu, is_top ? NULL : title, G_MENU_MODEL(additions));
  g_menu_append_section(menu, NULL, removals);
  return G_MENU_MODEL(menu);
}

static gboolean read_stop(GVariant *parameter, LamPrintStop *stop) {
  double mm = 0;
  g_variant_get(parameter, "(du)", &mm, &stop->filament);
  gboolean is_valid = mm >= 1e-3 && mm <= 1e4 && stop->filament <= LAM_MAX_FILAMENTS;
  stop->z = is_valid ? lam_microns(mm) : 0;
  return is_valid;
}

static void on_add(GSimpleAction *action, GVariant *parameter, gpointer editor) {
  LamPrintStop stop;
  if (read_stop(parameter, &stop))
    lam_edit_add_stop(editor, stop);
}

static void on_remove(GSimpleAction *action, GVariant *parameter, gpointer editor) {
  LamPrintStop stop;
  if (read_stop(parameter, &stop))
    lam_edit_remove_stop(editor, stop);
}

void lam_stop_menu_add_actions(LamEditor *editor, GActionMap *actions) {
  static const GActionEntry entries[] = {{"add-stop", on_add, "(du)"},
                                         {"remove-stop", on_remove, "(du)"}};
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), editor);
}
