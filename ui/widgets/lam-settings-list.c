#include "widgets/lam-settings-list.h"

#include "process/lam-process.h"
#include "widgets/lam-setting-row.h"
#include "widgets/lam-setting-search.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

/* Each row takes a millisecond or two to make. */
enum { MOST_RESULTS = 16 };

struct _LamSettingsList {
  GtkBox parent_instance;
  GtkWidget *common, *search, *folded, *results;
  GtkLabel *outcome;
  LamSettingSearch *index; /* made on first use */
  GPtrArray *result_rows;  /* those on show, in order */
  char *query;
  AdwExpanderRow *groups[LAM_N_GROUPS];
  GPtrArray *listed; /* of LamSettingInfo */
  GPtrArray *rows;   /* those made so far */
  LamSettings *settings;
  LamOverrides *changes;
  GPtrArray *mixed; /* of keys; may be NULL */
  LamWork extra_work;
};

G_DEFINE_FINAL_TYPE(LamSettingsList, lam_settings_list, GTK_TYPE_BOX)

static gboolean suits_machine(const LamSettingsList *self, const LamSettingInfo *info) {
  LamWork work = lam_group_info(info->group)->work;
  return work == LAM_WORK_ANY || work == self->extra_work ||
         (self->settings ? lam_machine_does(self->settings, work) : work == LAM_WORK_PRINTING);
}

static void filter_rows(LamSettingsList *self) {
  gboolean in_group[LAM_N_GROUPS] = {0}, any_common = FALSE, any_folded = FALSE;
  for (guint i = 0; i < self->rows->len; i++) {
    gboolean shows = suits_machine(self, lam_setting_row_get_info(self->rows->pdata[i]));
    gtk_widget_set_visible(self->rows->pdata[i], shows);
    any_common |= shows && gtk_widget_get_parent(self->rows->pdata[i]) == self->common;
  }
  for (guint i = 0; i < self->listed->len; i++) {
    const LamSettingInfo *info = self->listed->pdata[i];
    in_group[info->group] |= suits_machine(self, info);
    any_folded |= in_group[info->group];
  }
  for (guint group = 0; group < LAM_N_GROUPS; group++)
    if (self->groups[group])
      gtk_widget_set_visible(GTK_WIDGET(self->groups[group]), in_group[group]);
  gtk_widget_set_visible(self->common, any_common && !self->query);
  gtk_widget_set_visible(self->folded, any_folded && !self->query);
}

static void on_edited(LamSettingsList *self, const char *key, const char *value) {
  g_signal_emit_by_name(self, "edited", key, value);
}

static GtkWidget *row_new(LamSettingsList *self, const LamSettingInfo *info) {
  GtkWidget *row = lam_setting_row_new(info);
  g_signal_connect_object(row, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
  return row;
}

static gboolean is_changed(const LamSettingsList *self, const LamSettingInfo *info) {
  return self->changes && lam_overrides_get(self->changes, info->key);
}

static void show_values(LamSettingsList *self, const GPtrArray *rows) {
  for (guint i = 0; self->mixed && i < rows->len; i++)
    lam_setting_row_set_mixed(
        rows->pdata[i],
        g_ptr_array_find(self->mixed, lam_setting_row_get_info(rows->pdata[i])->key, NULL));
  for (guint i = 0; self->settings && i < rows->len; i++)
    lam_setting_row_show(rows->pdata[i], self->settings,
                         is_changed(self, lam_setting_row_get_info(rows->pdata[i])));
}

static gboolean shows_same_settings(const GPtrArray *rows, const GArray *found) {
  gboolean same = rows->len == found->len;
  for (guint i = 0; same && i < rows->len; i++)
    same =
        lam_setting_row_get_info(rows->pdata[i]) == g_array_index(found, LamFoundSetting, i).info;
  return same;
}

/* Rows stay while the results are the same, since one of them may be in use. */
static void list_results(LamSettingsList *self, const GArray *found) {
  if (!shows_same_settings(self->result_rows, found)) {
    while (self->result_rows->len > 0)
      gtk_list_box_remove(GTK_LIST_BOX(self->results),
                          g_ptr_array_steal_index(self->result_rows, 0));
    for (guint i = 0; i < found->len; i++) {
      g_ptr_array_add(self->result_rows,
                      row_new(self, g_array_index(found, LamFoundSetting, i).info));
      gtk_list_box_append(GTK_LIST_BOX(self->results), self->result_rows->pdata[i]);
    }
  }
  for (guint i = 0; i < found->len; i++) {
    const LamFoundSetting *match = &g_array_index(found, LamFoundSetting, i);
    g_autofree char *heading = match->option
                                   ? g_strdup_printf(_("Offers “%s”"), _(match->option->label))
                                   : g_strdup(_(lam_group_info(match->info->group)->title));
    lam_setting_row_explain(self->result_rows->pdata[i], heading);
  }
  show_values(self, self->result_rows);
  gtk_widget_set_visible(self->results, found->len > 0);
}

static void show_results(LamSettingsList *self) {
  if (self->query && !self->index)
    self->index = lam_setting_search_new(self->listed);
  g_autoptr(GArray) found = self->query ? lam_setting_search_find(self->index, self->query)
                                        : g_array_new(FALSE, FALSE, sizeof(LamFoundSetting));
  gboolean found_any = found->len > 0;
  for (guint i = found->len; i-- > 0;)
    if (!suits_machine(self, g_array_index(found, LamFoundSetting, i).info))
      g_array_remove_index(found, i);
  guint more = found->len - MIN(found->len, MOST_RESULTS);
  list_results(self, g_array_set_size(found, found->len - more));

  g_autofree char *outcome = NULL;
  if (more > 0)
    outcome = g_strdup_printf(ngettext("%u more setting matches. Add a word to see it.",
                                       "%u more settings match. Add a word to see them.", more),
                              more);
  else if (self->query && found->len == 0)
    outcome = g_strdup_printf(found_any ? _("Only settings of other kinds of machine match “%s”.")
                                        : _("No setting matches “%s”."),
                              self->query);
  gtk_label_set_text(self->outcome, outcome ? outcome : "");
  gtk_widget_set_visible(GTK_WIDGET(self->outcome), outcome != NULL);
}

static void on_search(LamSettingsList *self) {
  g_autofree char *query = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->search))));
  g_free(self->query);
  self->query = *query ? g_steal_pointer(&query) : NULL;
  filter_rows(self);
  show_results(self);
}

static void on_search_done(LamSettingsList *self) {
  on_search(self);
  if (self->result_rows->len > 0 && gtk_widget_get_mapped(self->results))
    lam_setting_row_focus(self->result_rows->pdata[0]);
}

static void follow_entry(LamSettingsList *self, GtkWidget *entry) {
  self->search = entry;
  g_signal_connect_object(entry, "search-changed", G_CALLBACK(on_search), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(entry, "activate", G_CALLBACK(on_search_done), self, G_CONNECT_SWAPPED);
}

static void forget_values(LamSettingsList *self) {
  g_clear_pointer(&self->settings, lam_settings_free);
  g_clear_pointer(&self->changes, lam_overrides_free);
}

static void lam_settings_list_finalize(GObject *object) {
  LamSettingsList *self = LAM_SETTINGS_LIST(object);
  forget_values(self);
  g_clear_pointer(&self->mixed, g_ptr_array_unref);
  g_ptr_array_unref(self->listed);
  g_ptr_array_unref(self->rows);
  g_ptr_array_unref(self->result_rows);
  g_clear_pointer(&self->index, lam_setting_search_free);
  g_free(self->query);
  G_OBJECT_CLASS(lam_settings_list_parent_class)->finalize(object);
}

static void lam_settings_list_class_init(LamSettingsListClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = lam_settings_list_finalize;
  g_signal_new("edited", LAM_TYPE_SETTINGS_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/widgets/lam-settings-list.ui");
  gtk_widget_class_bind_template_child(widget_class, LamSettingsList, common);
  gtk_widget_class_bind_template_child(widget_class, LamSettingsList, search);
  gtk_widget_class_bind_template_child(widget_class, LamSettingsList, folded);
  gtk_widget_class_bind_template_child(widget_class, LamSettingsList, results);
  gtk_widget_class_bind_template_child(widget_class, LamSettingsList, outcome);
}

static void lam_settings_list_init(LamSettingsList *self) {
  self->listed = g_ptr_array_new();
  self->rows = g_ptr_array_new();
  self->result_rows = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  follow_entry(self, self->search);
}

static GtkWidget *add_row(LamSettingsList *self, const LamSettingInfo *info) {
  GtkWidget *row = row_new(self, info);
  g_ptr_array_add(self->rows, row);
  return row;
}

static void show_rows(LamSettingsList *self) {
  show_values(self, self->rows);
  filter_rows(self);
  show_results(self);
}

/* A group gets its rows when it is first opened: making them all would slow the start. */
static void fill_group(LamSettingsList *self, GParamSpec *property, AdwExpanderRow *group) {
  g_signal_handlers_disconnect_by_data(group, self);
  for (guint i = 0; i < self->listed->len; i++) {
    const LamSettingInfo *info = self->listed->pdata[i];
    if (self->groups[info->group] == group)
      adw_expander_row_add_row(group, add_row(self, info));
  }
  show_rows(self);
}

void lam_settings_list_fill(LamSettingsList *self, LamSettingFilter filter) {
  g_clear_pointer(&self->index, lam_setting_search_free);
  guint count = 0;
  const LamSettingInfo *table = lam_settings_table(&count);
  for (const LamSettingInfo *info = table; info < table + count; info++) {
    if (!filter(info))
      continue;
    g_ptr_array_add(self->listed, (gpointer)info);
    if (!self->groups[info->group]) {
      self->groups[info->group] = g_object_new(ADW_TYPE_EXPANDER_ROW, "use-markup", FALSE, "title",
                                               _(lam_group_info(info->group)->title), NULL);
      g_signal_connect_object(self->groups[info->group], "notify::expanded", G_CALLBACK(fill_group),
                              self, G_CONNECT_SWAPPED);
      gtk_list_box_append(GTK_LIST_BOX(self->folded), GTK_WIDGET(self->groups[info->group]));
    }
    if (info->flags & LAM_SETTING_COMMON)
      gtk_list_box_append(GTK_LIST_BOX(self->common), add_row(self, info));
  }
}

void lam_settings_list_show(LamSettingsList *self, const LamSettings *settings,
                            const LamOverrides *changes) {
  forget_values(self);
  self->settings = lam_settings_copy(settings);
  self->changes = changes ? lam_overrides_copy(changes) : NULL;
  guint changed[LAM_N_GROUPS] = {0};
  for (guint i = 0; i < self->listed->len; i++) {
    const LamSettingInfo *info = self->listed->pdata[i];
    changed[info->group] += is_changed(self, info);
  }
  for (guint group = 0; group < LAM_N_GROUPS; group++) {
    g_autofree char *note =
        g_strdup_printf(ngettext("%u changed", "%u changed", changed[group]), changed[group]);
    if (self->groups[group])
      adw_expander_row_set_subtitle(self->groups[group], changed[group] ? note : "");
  }
  show_rows(self);
}

void lam_settings_list_set_mixed(LamSettingsList *self, GPtrArray *keys) {
  g_clear_pointer(&self->mixed, g_ptr_array_unref);
  self->mixed = keys;
}

void lam_settings_list_use_entry(LamSettingsList *self, GtkSearchEntry *entry) {
  gtk_widget_set_visible(self->search, FALSE);
  follow_entry(self, GTK_WIDGET(entry));
}

void lam_settings_list_add_work(LamSettingsList *self, LamWork work) {
  self->extra_work = work;
}
