#include "window/lam-actions.h"

#include "document/lam-edits.h"
#include "shell/lam-dialogs.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

typedef struct {
  LamWindow *window;
  LamEditor *editor;
  LamWorker *splitter;
} Tools;

typedef struct {
  LamProject *draft;
  GArray *ids;                   /* of guint */
  guint revision, count, gained; /* the parts that they become, and how many more that is */
} Split;

static void split_free(gpointer data) {
  g_clear_pointer(&((Split *)data)->draft, lam_project_free);
  g_array_unref(((Split *)data)->ids);
  g_free(data);
}

static gboolean run_split(gpointer data, const LamJob *job, GError **error) {
  Split *split = data;
  guint last_id = split->draft->last_id;
  double total = split->ids->len;
  for (guint i = 0; i < split->ids->len; i++) {
    LamJob step = lam_job_step(job, _("Splitting"), i / total, (i + 1) / total);
    guint id = g_array_index(split->ids, guint, i);
    if (!lam_project_find(split->draft, id))
      continue;
    guint count = lam_project_split(split->draft, id, &step, error);
    if (count == 0)
      return FALSE;
    lam_project_find(split->draft, id)->pinned &= count == 1;
    split->count += count;
    split->gained += count - 1;
  }
  /* Shells that stood above one another now share a place on the bed, so all are arranged. */
  for (guint i = 0; i < split->draft->parts->len; i++)
    lam_project_part(split->draft, i)->pinned &= lam_project_part(split->draft, i)->id <= last_id;
  return TRUE;
}

static void start_split(Tools *tools, GArray *ids);

static void finish_split(gpointer owner, gpointer data, const GError *error) {
  Tools *tools = owner;
  Split *split = data;
  if (error) {
    g_autofree char *text = g_strdup_printf(_("The part was not split: %s"), error->message);
    lam_window_report(tools->window, text);
  } else if (split->gained == 0) {
    lam_window_toast(tools->window, _("The part is a single shell"));
  } else if (split->revision != lam_editor_get_revision(tools->editor)) {
    start_split(tools, split->ids);
  } else {
    g_autofree char *text = g_strdup_printf(
        ngettext("Split into %u part", "Split into %u parts", split->count), split->count);
    lam_editor_commit(tools->editor, g_steal_pointer(&split->draft), LAM_EDIT_REARRANGE, NULL);
    lam_window_toast(tools->window, text);
  }
}

static void start_split(Tools *tools, GArray *ids) {
  static const LamWorkKind kind = {.run = run_split, .finish = finish_split, .free = split_free};
  Split split = {.draft = lam_editor_draft(tools->editor),
                 .revision = lam_editor_get_revision(tools->editor),
                 .ids = g_array_ref(ids)};
  lam_worker_start(tools->splitter, &kind, g_memdup2(&split, sizeof split));
}

static void on_split(GSimpleAction *action, GVariant *parameter, gpointer tools) {
  g_autoptr(GArray) ids = lam_editor_list_selected(((Tools *)tools)->editor);
  start_split(tools, ids);
}

static void on_mirror(GSimpleAction *action, GVariant *parameter, gpointer data) {
  static const char *const axes[] = {"x", "y", "z"};
  const Tools *tools = data;
  for (guint axis = 0; axis < G_N_ELEMENTS(axes); axis++)
    if (g_str_equal(g_variant_get_string(parameter, NULL), axes[axis]))
      lam_edit_mirror_selected(tools->editor, axis);
}

static void on_scale_to_fit(GSimpleAction *action, GVariant *parameter, gpointer tools) {
  lam_edit_scale_selected_to_fit(((Tools *)tools)->editor);
}

static void on_accept_scale(GSimpleAction *action, GVariant *id, gpointer tools) {
  lam_edit_accept_scale(((Tools *)tools)->editor, g_variant_get_uint32(id));
}

static void on_decline_scale(GSimpleAction *action, GVariant *id, gpointer tools) {
  lam_editor_drop_scale_offer(((Tools *)tools)->editor, g_variant_get_uint32(id));
}

static void on_set_part(GSimpleAction *action, GVariant *parameter, gpointer data) {
  const Tools *tools = data;
  const char *key = NULL, *value = NULL;
  g_variant_get(parameter, "(&s&s)", &key, &value);
  g_autoptr(GError) error = NULL;
  if (!lam_edit_setting_of_selected(tools->editor, key, value, &error))
    lam_window_report(tools->window, error->message);
}

static void on_rename(GSimpleAction *action, GVariant *name, gpointer tools) {
  lam_edit_rename_selected(((Tools *)tools)->editor, g_variant_get_string(name, NULL));
}

static void on_ask_name(GSimpleAction *action, GVariant *parameter, gpointer data) {
  const Tools *tools = data;
  lam_commit_typing(GTK_WINDOW(tools->window));
  GtkWidget *field =
      g_object_new(GTK_TYPE_ENTRY, "text", lam_editor_get_selected(tools->editor)->name, NULL);
  lam_widget_set_accessible_name(field, _("Name"));
  lam_ask_for_value(GTK_WINDOW(tools->window), _("Rename"), _("_Rename"), field, "win.rename");
}

static void on_pin(GSimpleAction *action, GVariant *state, gpointer tools) {
  lam_edit_pin_selected(((Tools *)tools)->editor, g_variant_get_boolean(state));
}

static void on_align(GSimpleAction *action, GVariant *name, gpointer tools) {
  static const char *const names[][LAM_ALIGN_SPREAD + 1] = {
      {"left", "centre-x", "right", "spread-x"}, {"front", "centre-y", "back", "spread-y"}};
  for (guint axis = 0; axis < G_N_ELEMENTS(names); axis++)
    for (LamAlignment alignment = 0; alignment <= LAM_ALIGN_SPREAD; alignment++)
      if (g_str_equal(g_variant_get_string(name, NULL), names[axis][alignment]))
        lam_edit_align_selected(((Tools *)tools)->editor, axis, alignment);
}

static void on_centre(GSimpleAction *action, GVariant *parameter, gpointer tools) {
  lam_edit_centre_selected(((Tools *)tools)->editor);
}

static void on_move_to_plate(GSimpleAction *action, GVariant *plate, gpointer data) {
  LamEditor *editor = ((Tools *)data)->editor;
  guint after_last = lam_project_count_plates(lam_editor_get_project(editor));
  lam_edit_move_selected_to_plate(editor, MIN(g_variant_get_uint32(plate), after_last), NULL, NULL);
}

static void follow_selection(Tools *tools) {
  static const char *const for_meshes[] = {"split", "mirror", "scale-to-fit", "set-part"};
  static const char *const for_any[] = {"rename", "ask-name", "pin", "centre", "move-to-plate"};
  const LamPart *part = lam_editor_get_selected(tools->editor);
  g_autoptr(GArray) ids = lam_editor_list_selected(tools->editor);
  for (guint i = 0; i < G_N_ELEMENTS(for_meshes); i++)
    lam_window_enable_action(tools->window, for_meshes[i], part && lam_part_can_reshape(part));
  for (guint i = 0; i < G_N_ELEMENTS(for_any); i++)
    lam_window_enable_action(tools->window, for_any[i], part != NULL);
  lam_window_enable_action(tools->window, "align", ids->len > 1);
  gboolean are_pinned = part != NULL;
  for (guint i = 0; are_pinned && i < ids->len; i++)
    are_pinned =
        lam_project_find(lam_editor_get_project(tools->editor), g_array_index(ids, guint, i))
            ->pinned;
  g_simple_action_set_state(
      G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(tools->window), "pin")),
      g_variant_new_boolean(are_pinned));
}

static void on_loaded(Tools *tools) {
  lam_worker_cancel(tools->splitter);
}

static void tools_free(gpointer tools) {
  lam_worker_clear(&((Tools *)tools)->splitter);
  g_free(tools);
}

void lam_part_actions_install(LamWindow *window) {
  static const GActionEntry entries[] = {
      {"split", on_split},
      {"mirror", on_mirror, "s"},
      {"scale-to-fit", on_scale_to_fit},
      {"accept-scale", on_accept_scale, "u"},
      {"decline-scale", on_decline_scale, "u"},
      {"set-part", on_set_part, "(ss)"},
      {"rename", on_rename, "s"},
      {"ask-name", on_ask_name},
      {"pin", NULL, NULL, "false", on_pin},
      {"align", on_align, "s"},
      {"centre", on_centre},
      {"move-to-plate", on_move_to_plate, "u"},
  };
  Tools *tools = g_new(Tools, 1);
  *tools = (Tools){
      .window = window, .editor = lam_window_get_editor(window), .splitter = lam_worker_new(tools)};
  lam_window_keep(window, tools, tools_free);
  lam_window_watch(window, tools->splitter);
  g_action_map_add_action_entries(G_ACTION_MAP(window), entries, G_N_ELEMENTS(entries), tools);
  lam_window_add_shortcut(window, "win.ask-name", "F2");
  g_signal_connect_swapped(tools->editor, "changed", G_CALLBACK(follow_selection), tools);
  g_signal_connect_swapped(tools->editor, "loaded", G_CALLBACK(on_loaded), tools);
  follow_selection(tools);
}
