#include "preview/lam-print-stops.h"

#include "base/lam-number.h"
#include "document/lam-edits.h"
#include "gcode/write/lam-dialect.h"
#include "machine/lam-filament-heights.h"

#include <glib/gi18n.h>

static int compare_stops(gconstpointer a, gconstpointer b) {
  return ((const LamPrintStop *)a)->z - ((const LamPrintStop *)b)->z;
}

GArray *lam_list_stops(const LamSettings *settings) {
  GArray *stops = g_array_new(FALSE, FALSE, sizeof(LamPrintStop));
  g_autoptr(GArray) pauses = lam_pause_heights_parse(settings->pause_heights, NULL);
  g_autoptr(GArray) changes = lam_filament_heights_parse(settings->filament_heights, NULL);
  for (guint i = 0; pauses && i < pauses->len; i++)
    g_array_append_vals(stops, &(LamPrintStop){.z = g_array_index(pauses, gint32, i)}, 1);
  for (guint i = 0; changes && i < changes->len; i++) {
    LamFilamentHeight change = g_array_index(changes, LamFilamentHeight, i);
    g_array_append_vals(stops, &(LamPrintStop){.z = change.z, .filament = change.filament}, 1);
  }
  g_array_sort(stops, compare_stops);
  return stops;
}

const char *lam_change_refusal(const LamPlate *plate) {
  if (plate->process->printing->is_presliced)
    return _("Parts from G-code keep their filament");
  return lam_dialect(plate->program->settings->firmware)->printer
             ? NULL
             : _("This machine cannot change filament");
}

static void append_stop(GString *text, LamPrintStop stop) {
  g_string_append_printf(text, "%s%s", text->len ? " " : "", lam_number(stop.z * 1e-3, 3).text);
  if (stop.filament)
    g_string_append_printf(text, "=%u", stop.filament);
}

static void edit_stop(LamEditor *editor, LamPrintStop edited, gboolean adds) {
  g_autoptr(LamSettings) settings = lam_project_settings(lam_editor_get_project(editor), NULL);
  g_autoptr(GArray) stops = lam_list_stops(settings);
  for (guint i = stops->len; i-- > 0;) {
    LamPrintStop stop = g_array_index(stops, LamPrintStop, i);
    if (stop.z == edited.z || !stop.filament != !edited.filament)
      g_array_remove_index(stops, i);
  }
  if (adds)
    g_array_sort(g_array_append_val(stops, edited), compare_stops);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < stops->len; i++)
    append_stop(text, g_array_index(stops, LamPrintStop, i));
  lam_editor_end_run(editor);
  lam_edit_setting(editor, edited.filament ? "filament_heights" : "pause_heights", text->str, NULL);
  lam_editor_end_run(editor);
}

void lam_edit_add_stop(LamEditor *editor, LamPrintStop stop) {
  edit_stop(editor, stop, TRUE);
}

void lam_edit_remove_stop(LamEditor *editor, LamPrintStop stop) {
  edit_stop(editor, stop, FALSE);
}
