#include "panes/lam-inspector.h"

#include "document/lam-edits.h"
#include "document/lam-selection.h"
#include "machine/lam-profile-store.h"
#include "panes/lam-selection-pane.h"
#include "widgets/lam-settings-list.h"

#include <glib/gi18n.h>

enum { N_KINDS = LAM_SCOPE_MACHINE + 1 };

struct _LamInspector {
  AdwBin parent_instance;
  AdwComboRow *machine, *material, *quality;
  LamSelectionPane *selection;
  GtkSearchEntry *search;
  GtkScrolledWindow *scroller;
  GtkWidget *profile_rows, *selection_slot, *scope;
  GtkToggleButton *all_parts, *this_part;
  LamSettingsList *settings, *part_settings;
  gboolean has_part_rows;
  LamPlanning *planning;

  /* By LamScope. The quality row has one more entry first, for no profile. */
  GPtrArray *profiles[N_KINDS];
  LamProfile *shown[N_KINDS];
  gboolean showing; /* widgets are being set, not used */
};

G_DEFINE_FINAL_TYPE(LamInspector, lam_inspector, ADW_TYPE_BIN)

static AdwComboRow *row_of(const LamInspector *self, LamScope kind) {
  return kind == LAM_SCOPE_MACHINE    ? self->machine
         : kind == LAM_SCOPE_MATERIAL ? self->material
                                      : self->quality;
}

/* A project holds whole profiles, which may differ from the stored ones of the same id. */
static gboolean is_same_profile(gconstpointer first, gconstpointer second) {
  g_autoptr(GString) a = g_string_new(NULL);
  g_autoptr(GString) b = g_string_new(NULL);
  lam_profile_append_xml(first, a, 0);
  lam_profile_append_xml(second, b, 0);
  return g_string_equal(a, b);
}

static void report(LamInspector *self, const char *message) {
  gtk_widget_activate_action(GTK_WIDGET(self), "win.report", "s", message);
}

static gboolean lists_same_names(GListModel *shown, GListModel *names) {
  guint count = g_list_model_get_n_items(names);
  gboolean same = shown && g_list_model_get_n_items(shown) == count;
  for (guint i = 0; same && i < count; i++)
    same = g_str_equal(gtk_string_list_get_string(GTK_STRING_LIST(shown), i),
                       gtk_string_list_get_string(GTK_STRING_LIST(names), i));
  return same;
}

/* The store is read again at each change, since that is when a profile may have been saved. */
static void show_profile(LamInspector *self, LamScope kind, const LamProfile *current) {
  if (self->profiles[kind] && current == self->shown[kind])
    return;
  g_autoptr(GPtrArray) problems =
      self->profiles[kind] ? NULL : g_ptr_array_new_with_free_func(g_free);
  g_clear_pointer(&self->shown[kind], lam_profile_unref);
  g_clear_pointer(&self->profiles[kind], g_ptr_array_unref);
  self->shown[kind] = current ? lam_profile_ref(current) : NULL;
  GPtrArray *profiles = self->profiles[kind] = lam_profiles_list(kind, problems);
  for (guint i = 0; problems && i < problems->len; i++)
    report(self, problems->pdata[i]);

  guint stored = profiles->len, index = stored;
  if (current && !g_ptr_array_find_with_equal_func(profiles, current, is_same_profile, &index))
    g_ptr_array_add(profiles, lam_profile_ref(current));
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  if (kind == LAM_SCOPE_PRINT)
    gtk_string_list_append(names, _("Default"));
  for (guint i = 0; i < profiles->len; i++) {
    const char *name = lam_profile_label(profiles->pdata[i]);
    gtk_string_list_take(names, i < stored ? g_strdup(name)
                                           : g_strdup_printf(_("%s (this project’s)"), name));
  }

  AdwComboRow *row = row_of(self, kind);
  if (!lists_same_names(adw_combo_row_get_model(row), G_LIST_MODEL(names)))
    adw_combo_row_set_model(row, G_LIST_MODEL(names));
  adw_combo_row_set_selected(row, current ? index + (kind == LAM_SCOPE_PRINT) : 0);
}

static gboolean belongs_to_part(const LamSettingInfo *info) {
  return (info->flags & LAM_SETTING_PER_PART) != 0;
}

static void show_scope(LamInspector *self) {
  if (!self->planning)
    return;
  LamEditor *editor = lam_planning_get_editor(self->planning);
  const LamPart *part = lam_editor_get_selected(editor);
  g_autoptr(LamSettings) settings = lam_project_settings(lam_editor_get_project(editor), part);
  gboolean can_differ = part && lam_machine_prints(settings);
  if (!can_differ)
    gtk_toggle_button_set_active(self->all_parts, TRUE);
  gboolean for_part = can_differ && gtk_toggle_button_get_active(self->this_part);
  gtk_widget_set_visible(self->scope, can_differ);
  gtk_widget_set_visible(GTK_WIDGET(self->settings), !for_part);
  gtk_widget_set_visible(GTK_WIDGET(self->part_settings), for_part);
  g_autoptr(GArray) ids = lam_editor_list_selected(editor);
  gtk_button_set_label(GTK_BUTTON(self->this_part),
                       ids->len > 1 ? _("These Parts") : _("This Part"));
  if (!for_part)
    return;
  /* Made on first use, to keep the start quick. */
  if (!self->has_part_rows)
    lam_settings_list_fill(self->part_settings, belongs_to_part);
  self->has_part_rows = TRUE;
  g_autoptr(LamOverrides) own = lam_overrides_new();
  lam_settings_list_set_mixed(self->part_settings, lam_editor_list_mixed_settings(editor, own));
  lam_settings_list_show(self->part_settings, settings, own);
}

static void refresh(LamInspector *self) {
  const LamProject *project = lam_editor_get_project(lam_planning_get_editor(self->planning));
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  self->showing = TRUE;
  show_profile(self, LAM_SCOPE_MACHINE, project->machine);
  show_profile(self, LAM_SCOPE_MATERIAL, project->material);
  show_profile(self, LAM_SCOPE_PRINT, project->quality);
  self->showing = FALSE;
  gtk_widget_set_visible(GTK_WIDGET(self->material), lam_machine_prints(settings));
  gtk_widget_set_visible(GTK_WIDGET(self->quality), lam_machine_prints(settings));
  lam_settings_list_show(self->settings, settings, project->overrides);
}

static void on_profile_chosen(LamInspector *self, GParamSpec *property, AdwComboRow *row) {
  for (LamScope kind = 0; !self->showing && self->planning && kind <= LAM_SCOPE_MACHINE; kind++) {
    guint index = adw_combo_row_get_selected(row) - (kind == LAM_SCOPE_PRINT);
    if (row == row_of(self, kind))
      lam_edit_profile(lam_planning_get_editor(self->planning),
                       index < self->profiles[kind]->len ? self->profiles[kind]->pdata[index]
                                                         : NULL);
  }
}

static void on_setting_edited(LamInspector *self, const char *key, const char *value) {
  g_autoptr(GError) error = NULL;
  if (self->planning &&
      !lam_edit_setting(lam_planning_get_editor(self->planning), key, value, &error)) {
    report(self, error->message);
    refresh(self);
  }
}

static void on_part_setting_edited(LamInspector *self, const char *key, const char *value) {
  LamEditor *editor = self->planning ? lam_planning_get_editor(self->planning) : NULL;
  const LamPart *part = editor ? lam_editor_get_selected(editor) : NULL;
  g_autoptr(GError) error = NULL;
  if (part && !lam_edit_setting_of_selected(editor, key, value, &error)) {
    report(self, error->message);
    show_scope(self);
  }
}

/* The results take the whole pane. */
static void make_room(LamInspector *self) {
  const char *query = gtk_editable_get_text(GTK_EDITABLE(self->search));
  gboolean searching = query[strspn(query, " ")] != '\0';
  gtk_widget_set_visible(self->profile_rows, !searching);
  gtk_widget_set_visible(self->selection_slot,
                         !searching && gtk_widget_get_visible(GTK_WIDGET(self->selection)));
}

static void on_search(LamInspector *self) {
  make_room(self);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
}

static void on_stop_search(GtkEditable *search) {
  gtk_editable_set_text(search, "");
}

static gboolean belongs_to_plate(const LamSettingInfo *info) {
  return !(info->flags & LAM_SETTING_PER_CARVING);
}

static void lam_inspector_dispose(GObject *object) {
  LamInspector *self = LAM_INSPECTOR(object);
  g_clear_object(&self->planning);
  for (guint kind = 0; kind < N_KINDS; kind++) {
    g_clear_pointer(&self->shown[kind], lam_profile_unref);
    g_clear_pointer(&self->profiles[kind], g_ptr_array_unref);
  }
  G_OBJECT_CLASS(lam_inspector_parent_class)->dispose(object);
}

static void lam_inspector_class_init(LamInspectorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_inspector_dispose;
  g_type_ensure(LAM_TYPE_SELECTION_PANE);
  g_type_ensure(LAM_TYPE_SETTINGS_LIST);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/panes/lam-inspector.ui");
  gtk_widget_class_bind_template_child(widget_class, LamInspector, machine);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, material);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, quality);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, selection);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, settings);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, part_settings);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, scope);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, all_parts);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, this_part);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, search);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, scroller);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, profile_rows);
  gtk_widget_class_bind_template_child(widget_class, LamInspector, selection_slot);
  gtk_widget_class_bind_template_callback(widget_class, on_search);
  gtk_widget_class_bind_template_callback(widget_class, on_stop_search);
  gtk_widget_class_bind_template_callback(widget_class, show_scope);
  gtk_widget_class_bind_template_callback(widget_class, on_part_setting_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_profile_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_setting_edited);
}

static void lam_inspector_init(LamInspector *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  lam_settings_list_fill(self->settings, belongs_to_plate);
  lam_settings_list_use_entry(self->settings, self->search);
  lam_settings_list_use_entry(self->part_settings, self->search);
  g_signal_connect_object(self->selection, "notify::visible", G_CALLBACK(make_room), self,
                          G_CONNECT_SWAPPED);
  make_room(self);
}

void lam_inspector_bind(LamInspector *self, LamPlanning *planning) {
  self->planning = g_object_ref(planning);
  lam_selection_pane_bind(self->selection, planning);
  lam_follow(lam_planning_get_editor(planning), "revision", G_CALLBACK(refresh), self);
  lam_follow(lam_planning_get_editor(planning), "revision selected", G_CALLBACK(show_scope), self);
}

void lam_inspector_focus_search(LamInspector *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_editable_select_region(GTK_EDITABLE(self->search), 0, -1);
}
