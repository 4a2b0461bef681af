#include "window/lam-actions.h"

#include "machine/lam-machine.h"
#include "process/replay/lam-recorded-parts.h"

typedef struct {
  LamWindow *window;
  LamBox3 bed; /* as it was last framed */
} Views;

static LamBox3 bed_box(LamEditor *editor) {
  g_autoptr(LamSettings) settings =
      lam_plate_settings_of(lam_editor_get_project(editor), lam_editor_get_plate(editor));
  LamBox2 bed = lam_machine_bed(settings);
  return (LamBox3){{bed.min.x, bed.min.y, 0}, {bed.max.x, bed.max.y, 0}};
}

/* Grows @box around the parts on view, or around @only. */
static LamBox3 with_parts(LamEditor *editor, LamBox3 box, const LamPart *only) {
  const LamProject *project = lam_editor_get_project(editor);
  for (guint i = 0; i < project->parts->len; i++) {
    const LamPart *part = lam_project_part(project, i);
    if (only ? part == only : part->plate == lam_editor_get_plate(editor)) {
      LamBox3 bounds = lam_part_bounds(part);
      lam_box3_add(&box, bounds.min);
      lam_box3_add(&box, bounds.max);
    }
  }
  return box;
}

static void frame_bed(LamWindow *window, const char *view) {
  LamEditor *editor = lam_window_get_editor(window);
  lam_viewport_frame(lam_window_get_viewport(window), with_parts(editor, bed_box(editor), NULL),
                     view);
}

static void on_view(GSimpleAction *action, GVariant *parameter, gpointer window) {
  frame_bed(window, g_variant_get_string(parameter, NULL));
}

static void on_orthographic(GSimpleAction *action, GVariant *parameter, gpointer window) {
  gtk_widget_activate_action(GTK_WIDGET(lam_window_get_viewport(window)), "viewport.orthographic",
                             NULL);
}

static void on_plate(GSimpleAction *action, GVariant *parameter, gpointer window) {
  lam_editor_show_plate(lam_window_get_editor(window), g_variant_get_uint32(parameter));
}

static void on_fit(GSimpleAction *action, GVariant *parameter, gpointer window) {
  LamEditor *editor = lam_window_get_editor(window);
  LamBox3 box = with_parts(editor, LAM_BOX3_EMPTY, lam_editor_get_selected(editor));
  lam_viewport_frame(lam_window_get_viewport(window),
                     box.min.x <= box.max.x ? box : bed_box(editor), NULL);
}

/* Another bed, or a part taller than any before it, is brought into view. */
static void follow_bed(LamEditor *editor, Views *views) {
  LamBox3 bed = bed_box(editor);
  bed.max.z = with_parts(editor, bed, NULL).max.z;
  gboolean outgrown = bed.max.z > views->bed.max.z && lam_editor_wants_arranging(editor);
  if (outgrown || bed.max.x != views->bed.max.x || bed.max.y != views->bed.max.y)
    lam_viewport_frame(lam_window_get_bed_viewport(views->window), bed, NULL);
  views->bed = bed;
}

static void forget_bed(Views *views) {
  views->bed = (LamBox3){0};
}

void lam_view_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {{"view", on_view, "s"},
                                         {"orthographic", on_orthographic},
                                         {"fit", on_fit},
                                         {"plate", on_plate, "u"}};
  static const char *const keys[][2] = {
      {"win.view::home", "0"},
      {"win.view::top", "1"},
      {"win.view::bottom", "2"},
      {"win.view::front", "3"},
      {"win.view::back", "4"},
      {"win.view::left", "5"},
      {"win.view::right", "6"},
      {"win.orthographic", "7"},
      {"win.fit", "f"},
      {"win.page::arrange", "<Alt>1"},
      {"win.page::carve", "<Alt>2"},
      {"win.page::preview", "<Alt>3"},
      {"win.orient", "o"},
      {"win.arrange", "a"},
      {"win.all-plates", "<Shift>a"},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), window);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    lam_window_add_shortcut(window, keys[i][0], keys[i][1]);

  Views *views = g_new0(Views, 1);
  views->window = window;
  lam_window_keep(window, views, g_free);
  g_signal_connect_swapped(lam_window_get_editor(window), "loaded", G_CALLBACK(forget_bed), views);
  g_signal_connect(lam_window_get_editor(window), "edited", G_CALLBACK(follow_bed), views);
  follow_bed(lam_window_get_editor(window), views);
}
