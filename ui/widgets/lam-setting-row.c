#include "widgets/lam-setting-row.h"

#include "base/lam-number.h"
#include "widgets/lam-message.h"
#include "widgets/lam-script-field.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamSettingRow {
  GtkListBoxRow parent_instance;
  const LamSettingInfo *info;
  GtkWidget *field, *reset, *help;
  GtkWidget *unify; /* made when first needed */
  gboolean is_mixed;
  gboolean showing; /* the field is being set, not edited */
};

G_DEFINE_FINAL_TYPE(LamSettingRow, lam_setting_row, GTK_TYPE_LIST_BOX_ROW)

static void lam_setting_row_class_init(LamSettingRowClass *klass) {
  g_signal_new("edited", LAM_TYPE_SETTING_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               2, G_TYPE_STRING, G_TYPE_STRING);
}

static void lam_setting_row_init(LamSettingRow *self) {}

/* In other text a comma may part two figures. */
static gboolean lists_numbers(const LamSettingInfo *info) {
  static const char *const keys[] = {"pause_heights", "filament_heights", "ramming_flows", NULL};
  return g_strv_contains(keys, info->key);
}

static char *field_value(LamSettingRow *self) {
  GtkWidget *field = self->field;
  if (GTK_IS_SPIN_BUTTON(field))
    return g_strdup(lam_number(gtk_spin_button_get_value(GTK_SPIN_BUTTON(field)),
                               (int)gtk_spin_button_get_digits(GTK_SPIN_BUTTON(field)))
                        .text);
  if (GTK_IS_SWITCH(field))
    return g_strdup(gtk_switch_get_active(GTK_SWITCH(field)) ? "true" : "false");
  if (GTK_IS_DROP_DOWN(field))
    return g_strdup(self->info->options[gtk_drop_down_get_selected(GTK_DROP_DOWN(field))].id);
  if (lists_numbers(self->info))
    return lam_decimals_from_locale(gtk_editable_get_text(GTK_EDITABLE(field)));
  char *text = NULL;
  g_object_get(LAM_IS_SCRIPT_FIELD(field)
                   ? G_OBJECT(lam_script_field_get_buffer(LAM_SCRIPT_FIELD(field)))
                   : G_OBJECT(field),
               "text", &text, NULL);
  return text;
}

static void on_edited(LamSettingRow *self) {
  if (self->showing || (GTK_IS_SPIN_BUTTON(self->field) && lam_number_field_is_mixed(self->field)))
    return;
  g_autofree char *value = field_value(self);
  g_signal_emit_by_name(self, "edited", self->info->key, value);
}

static void on_reset(LamSettingRow *self) {
  g_signal_emit_by_name(self, "edited", self->info->key, NULL);
}

static double step_of(const LamSettingInfo *info) {
  if (info->type == LAM_SETTING_COUNT || g_str_equal(info->unit, "s") || info->fallback >= 5)
    return info->fallback >= 1000 ? 100 : 1;
  return info->fallback > 0 && info->fallback < 0.5 ? 0.01
         : info->max > 100 && info->fallback == 0   ? 1
                                                    : 0.1;
}

/* Sets @signal to the one that tells of an edit. */
static GtkWidget *make_field(const LamSettingInfo *info, const char **signal) {
  switch (info->type) {
  case LAM_SETTING_NUMBER:
  case LAM_SETTING_COUNT:
    *signal = "value-changed";
    return lam_number_field_new(_(info->label), info->min, info->max, step_of(info),
                                info->type == LAM_SETTING_COUNT ? 0 : 4);
  case LAM_SETTING_SWITCH:
    *signal = "notify::active";
    return gtk_switch_new();
  case LAM_SETTING_CHOICE: {
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const LamOption *option = info->options; option->id; option++)
      gtk_string_list_append(labels, _(option->label));
    *signal = "notify::selected";
    return lam_drop_down_new(labels);
  }
  default:
    *signal = "changed";
    return info->flags & LAM_SETTING_MULTILINE ? lam_script_field_new(info) : gtk_entry_new();
  }
}

GtkWidget *lam_setting_row_new(const LamSettingInfo *info) {
  LamSettingRow *self = g_object_new(LAM_TYPE_SETTING_ROW, "activatable", FALSE, "focusable", FALSE,
                                     "tooltip-text", _(info->help), NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "setting");
  lam_widget_set_accessible_name(self, _(info->label));
  const char *signal = NULL;
  self->info = info;
  self->field = make_field(info, &signal);
  gtk_widget_set_valign(self->field, GTK_ALIGN_CENTER);
  lam_widget_set_accessible_name(self->field, _(info->label));
  gboolean is_script = LAM_IS_SCRIPT_FIELD(self->field);
  g_signal_connect_object(is_script
                              ? (gpointer)lam_script_field_get_buffer(LAM_SCRIPT_FIELD(self->field))
                              : self->field,
                          signal, G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
  self->reset = lam_icon_button_new("edit-undo-symbolic", _("Reset"));
  g_signal_connect_object(self->reset, "clicked", G_CALLBACK(on_reset), self, G_CONNECT_SWAPPED);

  g_autofree char *title =
      g_markup_printf_escaped("%s <span alpha='55%%' size='small' weight='normal'>%s</span>",
                              _(info->label), info->unit ? info->unit : "");
  GtkWidget *label = lam_wrapping_label_new(NULL, "name");
  gtk_label_set_markup(GTK_LABEL(label), title);
  GtkBox *line = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4));
  GtkBox *lines = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 4));
  gtk_box_append(line, label);
  gtk_box_append(line, self->reset);
  gtk_box_append(lines, GTK_WIDGET(line));
  gtk_box_append(info->type == LAM_SETTING_TEXT ? lines : line, self->field);
  gtk_list_box_row_set_child(GTK_LIST_BOX_ROW(self), GTK_WIDGET(lines));
  return GTK_WIDGET(self);
}

void lam_setting_row_explain(LamSettingRow *self, const char *heading) {
  GtkWidget *lines = gtk_list_box_row_get_child(GTK_LIST_BOX_ROW(self));
  g_autofree char *markup =
      heading ? g_markup_printf_escaped("<b>%s</b> · %s", heading, _(self->info->help))
              : g_markup_escape_text(_(self->info->help), -1);
  if (!self->help) {
    self->help = lam_wrapping_label_new(NULL, "caption");
    gtk_widget_add_css_class(self->help, "dim-label");
    gtk_widget_add_css_class(GTK_WIDGET(self), "explained");
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), NULL);
    gtk_box_insert_child_after(GTK_BOX(lines), self->help, gtk_widget_get_first_child(lines));
  }
  gtk_label_set_markup(GTK_LABEL(self->help), markup);
}

void lam_setting_row_focus(LamSettingRow *self) {
  if (!gtk_widget_grab_focus(self->field))
    gtk_widget_child_focus(self->field, GTK_DIR_TAB_FORWARD);
}

const LamSettingInfo *lam_setting_row_get_info(LamSettingRow *self) {
  return self->info;
}

static void show_text(LamSettingRow *self, const LamSettings *settings) {
  g_autofree char *text = lam_settings_format(settings, self->info), *typed = field_value(self);
  g_autofree char *bare = g_strstrip(g_strdup(text));
  /* The table trims text, which must not take away the space that is being typed. */
  if (g_str_equal(bare, g_strstrip(typed)))
    return;
  g_autofree char *local = lists_numbers(self->info) ? lam_decimals_to_locale(text) : NULL;
  if (LAM_IS_SCRIPT_FIELD(self->field))
    gtk_text_buffer_set_text(lam_script_field_get_buffer(LAM_SCRIPT_FIELD(self->field)), text, -1);
  else
    gtk_editable_set_text(GTK_EDITABLE(self->field), local ? local : text);
}

void lam_setting_row_show(LamSettingRow *self, const LamSettings *settings, gboolean changed) {
  self->showing = TRUE;
  if (self->info->type == LAM_SETTING_TEXT)
    show_text(self, settings);
  else if (GTK_IS_SPIN_BUTTON(self->field))
    (self->is_mixed ? lam_number_field_show_mixed : lam_number_field_show)(
        self->field, lam_settings_get_number(settings, self->info));
  else if (GTK_IS_SWITCH(self->field))
    gtk_switch_set_active(GTK_SWITCH(self->field),
                          lam_settings_get_number(settings, self->info) != 0);
  else
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->field),
                               (guint)lam_settings_get_number(settings, self->info));
  self->showing = FALSE;
  if (LAM_IS_SCRIPT_FIELD(self->field))
    lam_script_field_check(LAM_SCRIPT_FIELD(self->field), settings);
  gtk_widget_set_visible(self->reset, changed);
  (changed ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(self), "changed");
}

/* A number's field can be blank. Any other shows one of the values, with a button beside it. */
void lam_setting_row_set_mixed(LamSettingRow *self, gboolean is_mixed) {
  self->is_mixed = is_mixed;
  if (is_mixed && !self->unify && !GTK_IS_SPIN_BUTTON(self->field)) {
    self->unify = g_object_new(GTK_TYPE_BUTTON, "label", _("Mixed"), "has-frame", FALSE, "valign",
                               GTK_ALIGN_CENTER, "tooltip-text",
                               _("Give This Value to All the Selected Parts"), NULL);
    gtk_widget_add_css_class(self->unify, "mixed");
    g_signal_connect_object(self->unify, "clicked", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
    gtk_widget_insert_before(self->unify, gtk_widget_get_parent(self->reset), self->reset);
  }
  if (self->unify)
    gtk_widget_set_visible(self->unify, is_mixed);
}
