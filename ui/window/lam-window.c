#include "window/lam-window.h"

#include "arrange/lam-arrange-page.h"
#include "carve/lam-carve-page.h"
#include "document/lam-preferences.h"
#include "panes/lam-inspector.h"
#include "panes/lam-parts-pane.h"
#include "panes/lam-status-strip.h"
#include "preview/lam-preview-page.h"
#include "send/lam-send-actions.h"
#include "shell/lam-dialogs.h"
#include "shell/lam-shell.h"
#include "widgets/lam-message.h"
#include "widgets/lam-sidebars.h"
#include "widgets/lam-widgets.h"
#include "window/lam-actions.h"

#include <glib/gi18n.h>

typedef struct {
  gpointer state;
  GDestroyNotify free_func;
} Kept;

struct _LamWindow {
  AdwApplicationWindow parent_instance;
  AdwToastOverlay *toasts;
  GtkRevealer *banner, *recovery;
  GtkLabel *banner_text, *recovery_text, *project_name, *modified_mark;
  GtkBox *offers;
  GMenu *recent_menu;
  GtkStack *content;
  AdwViewStack *pages;
  GtkWidget *switcher, *parts_toggle;
  LamSidebars *sidebars;
  LamArrangePage *arrange;
  LamCarvePage *carve;
  LamPreviewPage *preview;
  LamPartsPane *parts;
  LamInspector *inspector;
  gboolean shows_carving;
  LamStatusStrip *strip;

  LamPlanning *planning;
  GHashTable *viewports; /* by page */
  GPtrArray *workers;
  GArray *kept;
  GtkEventController *shortcuts;
  GSettings *preferences;
  GHashTable *status; /* the entries that are set from outside this file */
  char *last_toast;
  AdwToast *toast; /* until it is dismissed */
  guint closing;
  gboolean exporting, closes_after_export;
};

static LamPlanning *get_planning(LamShell *self) {
  return lam_window_get_planning(LAM_WINDOW(self));
}

static LamViewport *get_viewport(LamShell *self) {
  return lam_window_get_viewport(LAM_WINDOW(self));
}

static void watch(LamShell *self, LamWorker *worker) {
  lam_window_watch(LAM_WINDOW(self), worker);
}

static void keep(LamShell *self, gpointer state, GDestroyNotify free_func) {
  lam_window_keep(LAM_WINDOW(self), state, free_func);
}

static void init_shell(LamShellInterface *shell) {
  shell->get_planning = get_planning;
  shell->get_viewport = get_viewport;
  shell->watch = watch;
  shell->keep = keep;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(LamWindow, lam_window, ADW_TYPE_APPLICATION_WINDOW,
                              G_IMPLEMENT_INTERFACE(LAM_TYPE_SHELL, init_shell))

static gboolean is_busy(const LamWindow *self) {
  for (guint i = 0; i < self->workers->len; i++)
    if (lam_worker_get_data(self->workers->pdata[i]))
      return TRUE;
  return FALSE;
}

static gboolean is_drop_target(LamWindow *self) {
  return (gtk_widget_get_state_flags(GTK_WIDGET(self)) & GTK_STATE_FLAG_DROP_ACTIVE) != 0;
}

static void insert_entry(gpointer key, gpointer value, gpointer status) {
  g_variant_dict_insert_value(status, key, value);
}

/* The state of the action "status", for scripts (docs/window.md). */
static void publish_status(LamWindow *self) {
  static const char *const states[] = {"empty", "arranging", "planning", "stopped", "ready"};
  if (!self->planning)
    return;
  const LamProject *project = lam_editor_get_project(lam_window_get_editor(self));
  const LamPart *selected = lam_editor_get_selected(lam_window_get_editor(self));
  GVariantDict status;
  g_variant_dict_init(&status, NULL);
  g_hash_table_foreach(self->status, insert_entry, &status);
  g_variant_dict_insert(&status, "title", "s", gtk_window_get_title(GTK_WINDOW(self)));
  g_variant_dict_insert(&status, "modified", "b",
                        lam_editor_is_modified(lam_window_get_editor(self)));
  g_variant_dict_insert(&status, "material", "s", project->material->id);
  g_variant_dict_insert(&status, "quality", "s", project->quality ? project->quality->id : "");
  g_variant_dict_insert(&status, "state", "s", states[lam_planning_get_state(self->planning)]);
  g_variant_dict_insert(&status, "page", "s", adw_view_stack_get_visible_child_name(self->pages));
  g_variant_dict_insert(&status, "dropping", "b", is_drop_target(self));
  g_variant_dict_insert(&status, "busy", "b", is_busy(self));
  g_variant_dict_insert(&status, "parts", "u", project->parts->len);
  g_variant_dict_insert(&status, "plates", "u", lam_project_count_plates(project));
  g_variant_dict_insert(&status, "machine", "s", project->machine->id);
  g_variant_dict_insert(
      &status, "report", "s",
      gtk_revealer_get_reveal_child(self->banner) ? gtk_label_get_text(self->banner_text) : "");
  g_variant_dict_insert(&status, "toast", "s", self->last_toast ? self->last_toast : "");
  g_variant_dict_insert(&status, "opengl", "b",
                        !lam_viewport_get_failure(lam_window_get_viewport(self)));
  g_autoptr(GArray) ids = lam_editor_list_selected(lam_window_get_editor(self));
  g_variant_dict_insert(&status, "selection", "u", ids->len);
  if (selected) {
    g_variant_dict_insert(&status, "selected", "s", selected->name);
    g_variant_dict_insert(&status, "position", "(dd)", selected->placement.position.x,
                          selected->placement.position.y);
    g_variant_dict_insert(&status, "pinned", "b", selected->pinned);
    LamVec2 size = lam_box2_size(lam_hull_bounds(selected->hull));
    g_variant_dict_insert(&status, "size", "(ddd)", size.x, size.y, selected->height);
    g_variant_dict_insert(&status, "tilt", "(dd)", selected->pose.tilt.x, selected->pose.tilt.y);
  }
  g_simple_action_set_state(
      G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), "status")),
      g_variant_dict_end(&status));
}

static void show_title(LamWindow *self) {
  LamEditor *editor = lam_window_get_editor(self);
  gboolean modified = lam_editor_is_modified(editor);
  gboolean is_named = modified || lam_editor_get_path(editor);
  g_autofree char *name = lam_project_display_name(lam_editor_get_path(editor));
  g_autofree char *title = g_strdup_printf(modified ? _("• %s – Lamina") : _("%s – Lamina"), name);
  const char *shown = is_named ? title : _("Lamina");
  if (g_strcmp0(shown, gtk_window_get_title(GTK_WINDOW(self))) != 0)
    gtk_window_set_title(GTK_WINDOW(self), shown);
  gtk_label_set_text(self->project_name, is_named ? name : "");
  gtk_widget_set_visible(GTK_WIDGET(self->modified_mark), modified);
}

/* The Carve page takes the inspector's room for its views, and tells the problems itself. */
static void make_room(LamWindow *self) {
  gboolean carving = lam_planning_get_state(self->planning) != LAM_PLANNING_EMPTY &&
                     adw_view_stack_get_visible_child(self->pages) == GTK_WIDGET(self->carve);
  if (carving == self->shows_carving)
    return;
  self->shows_carving = carving;
  lam_sidebars_put_away(self->sidebars, GTK_PACK_END, carving);
  lam_parts_pane_hide_problems(self->parts, carving);
  lam_status_strip_hide_verdict(self->strip, carving);
}

static void refresh(LamWindow *self) {
  show_title(self);
  gboolean empty = lam_planning_get_state(self->planning) == LAM_PLANNING_EMPTY;
  gboolean fills = !empty && g_str_equal(gtk_stack_get_visible_child_name(self->content), "empty");
  gtk_stack_set_visible_child_name(self->content, empty ? "empty" : "work");
  lam_sidebars_put_away(self->sidebars, GTK_PACK_START, empty);
  gtk_widget_set_sensitive(self->switcher, !empty);
  make_room(self);
  if (fills)
    gtk_widget_grab_focus(GTK_WIDGET(lam_window_get_viewport(self)));
  publish_status(self);
}

static void on_page_changed(LamWindow *self) {
  if (self->planning) {
    make_room(self);
    gtk_widget_grab_focus(GTK_WIDGET(lam_window_get_viewport(self)));
  }
  publish_status(self);
}

static void on_report(GSimpleAction *action, GVariant *parameter, gpointer self) {
  lam_window_report(self, g_variant_get_string(parameter, NULL));
}

static void on_dismiss(GSimpleAction *action, GVariant *parameter, gpointer self) {
  lam_window_dismiss(self);
}

static void on_toast(GSimpleAction *action, GVariant *parameter, gpointer self) {
  lam_window_toast(self, g_variant_get_string(parameter, NULL));
}

static void on_cancel(GSimpleAction *action, GVariant *parameter, gpointer data) {
  const LamWindow *self = data;
  for (guint i = 0; i < self->workers->len; i++)
    lam_worker_stop(self->workers->pdata[i]);
}

static void on_resume(GSimpleAction *action, GVariant *parameter, gpointer self) {
  lam_planning_resume(LAM_WINDOW(self)->planning);
}

static void on_search(GSimpleAction *action, GVariant *parameter, gpointer self) {
  g_object_set(LAM_WINDOW(self)->sidebars, "end-shown", TRUE, NULL);
  lam_inspector_focus_search(LAM_WINDOW(self)->inspector);
}

static void ignore_change(GSimpleAction *action, GVariant *state, gpointer self) {}

static void clear_kept(gpointer data) {
  const Kept *kept = data;
  kept->free_func(kept->state);
}

static void release_actions(LamWindow *self) {
  g_clear_handle_id(&self->closing, g_source_remove);
  lam_choosing_cancel(GTK_WINDOW(self));
  g_autoptr(LamPlanning) planning = g_steal_pointer(&self->planning);
  if (planning) {
    /* A pane may keep the planning alive for longer than the window. */
    for (guint i = 0; i < self->kept->len; i++) {
      gpointer state = g_array_index(self->kept, Kept, i).state;
      g_signal_handlers_disconnect_by_data(planning, state);
      g_signal_handlers_disconnect_by_data(lam_planning_get_editor(planning), state);
    }
    g_signal_handlers_disconnect_by_data(planning, self);
    g_signal_handlers_disconnect_by_data(lam_planning_get_editor(planning), self);
  }
  g_clear_pointer(&self->kept, g_array_unref);
}

static void lam_window_dispose(GObject *object) {
  LamWindow *self = LAM_WINDOW(object);
  release_actions(self);
  G_OBJECT_CLASS(lam_window_parent_class)->dispose(object);
  g_clear_pointer(&self->viewports, g_hash_table_unref);
  g_clear_pointer(&self->workers, g_ptr_array_unref);
  g_clear_pointer(&self->last_toast, g_free);
  g_clear_pointer(&self->status, g_hash_table_unref);
  g_clear_object(&self->preferences);
}

static void lam_window_class_init(LamWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_window_dispose;
  g_signal_new("dismissed", LAM_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  g_type_ensure(LAM_TYPE_ARRANGE_PAGE);
  g_type_ensure(LAM_TYPE_CARVE_PAGE);
  g_type_ensure(LAM_TYPE_PREVIEW_PAGE);
  g_type_ensure(LAM_TYPE_PARTS_PANE);
  g_type_ensure(LAM_TYPE_INSPECTOR);
  g_type_ensure(LAM_TYPE_SIDEBARS);
  g_type_ensure(LAM_TYPE_STATUS_STRIP);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/window/lam-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamWindow, toasts);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, banner);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, banner_text);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, offers);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, recovery);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, recovery_text);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, project_name);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, modified_mark);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, recent_menu);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, content);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, switcher);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, parts_toggle);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, sidebars);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, arrange);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, carve);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, preview);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, parts);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, inspector);
  gtk_widget_class_bind_template_child(widget_class, LamWindow, strip);
  gtk_widget_class_bind_template_callback(widget_class, on_page_changed);
}

static void add_page(LamWindow *self, gpointer page, LamViewport *viewport) {
  g_hash_table_insert(self->viewports, page, viewport);
  lam_viewport_share_camera(viewport, lam_window_get_viewport(self));
  g_signal_connect_object(viewport, "failed", G_CALLBACK(publish_status), self, G_CONNECT_SWAPPED);
}

static void lam_window_init(LamWindow *self) {
  static const GActionEntry entries[] = {
      {"status", NULL, NULL, "@a{sv} {}", ignore_change},
      {"report", on_report, "s"},
      {"toast", on_toast, "s"},
      {"dismiss", on_dismiss},
      {"cancel", on_cancel},
      {"resume", on_resume},
      {"search", on_search},
  };
  GActionMap *actions = G_ACTION_MAP(self);
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(LamEditor) editor = lam_editor_new();
  self->preferences = lam_preferences_new();
  lam_editor_load(editor, lam_preferences_new_project(self->preferences), NULL, FALSE);
  self->status =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_variant_unref);
  self->planning = lam_planning_new(editor);
  self->viewports = g_hash_table_new(NULL, NULL);
  self->workers = g_ptr_array_new_with_free_func(g_object_unref);
  self->kept = g_array_new(FALSE, FALSE, sizeof(Kept));
  g_array_set_clear_func(self->kept, clear_kept);
  self->shortcuts = gtk_shortcut_controller_new();
  gtk_widget_add_controller(GTK_WIDGET(self), self->shortcuts);
  g_action_map_add_action_entries(actions, entries, G_N_ELEMENTS(entries), self);
  g_autoptr(GPropertyAction) page =
      g_property_action_new("page", self->pages, "visible-child-name");
  g_action_map_add_action(actions, G_ACTION(page));
  lam_sidebar_actions_install(self, self->sidebars, self->parts_toggle);
  lam_window_add_shortcut(self, "win.search", "<Control>f");
  lam_commit_typing_on_leave(GTK_WINDOW(self));
  g_signal_connect_object(editor, "loaded", G_CALLBACK(lam_window_dismiss), self,
                          G_CONNECT_SWAPPED);

  add_page(self, self->arrange, lam_arrange_page_bind(self->arrange, self->planning, actions));
  add_page(self, self->carve, lam_carve_page_bind(self->carve, LAM_SHELL(self)));
  add_page(self, self->preview, lam_preview_page_bind(self->preview, self->planning, actions));
  lam_parts_pane_bind(self->parts, self->planning);
  lam_inspector_bind(self->inspector, self->planning);
  lam_status_strip_bind(self->strip, self->planning);
  lam_window_watch(self, lam_planning_get_worker(self->planning));
  lam_window_watch(self, lam_poser_get_worker(lam_editor_get_poser(editor)));

  lam_edit_actions_install(self);
  lam_view_actions_install(self);
  lam_part_actions_install(self);
  lam_copy_actions_install(self);
  lam_reload_actions_install(self);
  lam_filament_actions_install(self);
  lam_preset_actions_install(self);
  lam_machine_actions_install(self);
  lam_send_actions_install(LAM_SHELL(self));
  LamSaver *saver = lam_save_actions_install(self);
  lam_import_actions_install(self, saver);
  lam_recovery_actions_install(self, saver);
  lam_preference_actions_install(self, self->recent_menu);
  lam_export_actions_install(self);
  lam_lab_actions_install(self);
  lam_manual_actions_install(self);
  g_signal_connect_object(self->planning, "changed", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  g_signal_connect(self, "state-flags-changed", G_CALLBACK(publish_status), NULL);
  refresh(self);
}

LamWindow *lam_window_new(GtkApplication *application) {
  return g_object_new(LAM_TYPE_WINDOW, "application", application, NULL);
}

LamEditor *lam_window_get_editor(LamWindow *self) {
  return lam_planning_get_editor(self->planning);
}

LamPlanning *lam_window_get_planning(LamWindow *self) {
  return self->planning;
}

GSettings *lam_window_get_preferences(LamWindow *self) {
  return self->preferences;
}

LamViewport *lam_window_get_viewport(LamWindow *self) {
  return g_hash_table_lookup(self->viewports, adw_view_stack_get_visible_child(self->pages));
}

LamViewport *lam_window_get_bed_viewport(LamWindow *self) {
  return g_hash_table_lookup(self->viewports,
                             adw_view_stack_get_child_by_name(self->pages, "arrange"));
}

void lam_window_report(LamWindow *self, const char *message) {
  g_autofree char *valid = lam_message_reword(message);
  const char *shown =
      gtk_revealer_get_reveal_child(self->banner) ? gtk_label_get_text(self->banner_text) : "";
  g_autofree char *text = g_strconcat(shown, *shown ? "\n" : "", valid, NULL);
  if (!strstr(shown, valid))
    gtk_label_set_text(self->banner_text, text);
  gtk_revealer_set_reveal_child(self->banner, TRUE);
  publish_status(self);
}

void lam_window_offer(LamWindow *self, const char *label, const char *action) {
  for (GtkWidget *button = gtk_widget_get_first_child(GTK_WIDGET(self->offers)); button;
       button = gtk_widget_get_next_sibling(button))
    if (g_str_equal(gtk_button_get_label(GTK_BUTTON(button)), label))
      return;
  GtkWidget *button = gtk_button_new_with_label(label);
  gtk_actionable_set_detailed_action_name(GTK_ACTIONABLE(button), action);
  gtk_box_append(self->offers, button);
}

void lam_window_dismiss(LamWindow *self) {
  gtk_revealer_set_reveal_child(self->banner, FALSE);
  lam_box_clear(self->offers);
  g_signal_emit_by_name(self, "dismissed");
  publish_status(self);
}

void lam_window_withdraw(LamWindow *self, const char *message) {
  if (!gtk_revealer_get_reveal_child(self->banner))
    return;
  g_autofree char *valid = lam_message_reword(message), *line = g_strconcat(valid, "\n", NULL);
  g_autoptr(GString) rest = g_string_new(gtk_label_get_text(self->banner_text));
  g_string_replace(g_string_append_c(rest, '\n'), line, "", 1);
  if (rest->len == 0) {
    lam_window_dismiss(self);
    return;
  }
  gtk_label_set_text(self->banner_text, g_strchomp(rest->str));
  publish_status(self);
}

void lam_window_offer_recovery(LamWindow *self, const char *text) {
  if (text)
    gtk_label_set_text(self->recovery_text, text);
  gtk_revealer_set_reveal_child(self->recovery, text != NULL);
  lam_window_set_status(self, "recovery", g_variant_new_string(text ? text : ""));
}

void lam_window_set_status(LamWindow *self, const char *key, GVariant *value) {
  g_hash_table_replace(self->status, g_strdup(key), g_variant_ref_sink(value));
  publish_status(self);
}

/* GTK keeps the grab of a popover that is open when its window goes, and other windows then get no
 * clicks. */
static void close_popovers(GtkWidget *window) {
  g_autoptr(GPtrArray) mapped = g_ptr_array_new_with_free_func(g_object_unref);
  g_ptr_array_add(mapped, g_object_ref(window));
  for (guint i = 0; i < mapped->len; i++)
    for (GtkWidget *child = gtk_widget_get_first_child(mapped->pdata[i]); child;
         child = gtk_widget_get_next_sibling(child))
      if (gtk_widget_get_mapped(child))
        g_ptr_array_add(mapped, g_object_ref(child));
  for (guint i = mapped->len; i-- > 0;)
    if (GTK_IS_POPOVER(mapped->pdata[i]))
      gtk_popover_popdown(mapped->pdata[i]);
}

/* The actions end here, since a stray reference could put off disposal until after the exit. */
static gboolean close_now(gpointer data) {
  LamWindow *self = data;
  self->closing = 0;
  close_popovers(data);
  release_actions(self);
  gtk_window_destroy(GTK_WINDOW(self));
  return G_SOURCE_REMOVE;
}

void lam_window_close_soon(LamWindow *self) {
  self->closes_after_export = self->exporting;
  if (self->exporting) {
    lam_window_set_exporting(self, TRUE, FALSE);
    lam_window_toast(self, _("Lamina will close when the export is finished"));
  } else if (!self->closing) {
    self->closing = g_idle_add_full(G_PRIORITY_HIGH, close_now, self, NULL);
  }
}

void lam_window_set_exporting(LamWindow *self, gboolean exporting, gboolean failed) {
  self->exporting = exporting;
  self->closes_after_export &= !failed;
  if (!exporting && self->closes_after_export)
    lam_window_close_soon(self);
  /* What was edited while the window waits to close would be lost without a question. */
  GtkWidget *const panes[] = {GTK_WIDGET(self->content), GTK_WIDGET(self->parts),
                              GTK_WIDGET(self->inspector)};
  for (guint i = 0; i < G_N_ELEMENTS(panes); i++)
    gtk_widget_set_sensitive(panes[i], !self->closes_after_export);
}

static void forget_toast(LamWindow *self) {
  self->toast = NULL;
}

/* Toasts that queued would tell of each thing long after it happened. The one on show is
 * reused, because libadwaita 1.2 can crash when a toast is dismissed while it is still appearing.
 */
void lam_window_toast(LamWindow *self, const char *message) {
  g_free(self->last_toast);
  self->last_toast = lam_message_reword(message);
  g_autofree char *markup = g_markup_escape_text(self->last_toast, -1);
  if (self->toast) {
    adw_toast_set_title(g_object_ref(self->toast), markup);
  } else {
    self->toast = adw_toast_new(markup);
    g_signal_connect_object(self->toast, "dismissed", G_CALLBACK(forget_toast), self,
                            G_CONNECT_SWAPPED);
  }
  adw_toast_overlay_add_toast(self->toasts, self->toast);
  publish_status(self);
}

void lam_window_watch(LamWindow *self, LamWorker *worker) {
  g_ptr_array_add(self->workers, g_object_ref(worker));
  lam_status_strip_watch(self->strip, worker);
  g_signal_connect_object(worker, "changed", G_CALLBACK(publish_status), self, G_CONNECT_SWAPPED);
}

void lam_window_enable_action(LamWindow *self, const char *name, gboolean enabled) {
  lam_shell_enable_action(LAM_SHELL(self), name, enabled);
}

void lam_window_add_shortcut(LamWindow *self, const char *action, const char *keys) {
  g_autofree char *name = NULL;
  g_autoptr(GVariant) target = NULL;
  g_action_parse_detailed_name(action, &name, &target, NULL);
  g_auto(GStrv) triggers = g_strsplit(keys, " ", 0);
  for (guint i = 0; triggers[i]; i++) {
    GtkShortcut *shortcut = gtk_shortcut_new(gtk_shortcut_trigger_parse_string(triggers[i]),
                                             gtk_named_action_new(name));
    gtk_shortcut_set_arguments(shortcut, target);
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(self->shortcuts), shortcut);
  }
}

void lam_window_keep(LamWindow *self, gpointer state, GDestroyNotify free_func) {
  Kept kept = {state, free_func};
  g_array_append_val(self->kept, kept);
}
