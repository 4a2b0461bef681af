#include "arrange/tools/lam-modifier-window.h"

#include "arrange/tools/lam-shape-names.h"
#include "model/lam-part-volumes.h"
#include "slice/lam-clauses.h"
#include "widgets/lam-message.h"
#include "widgets/lam-settings-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

#define LAM_TYPE_MODIFIER_WINDOW (lam_modifier_window_get_type())
G_DECLARE_FINAL_TYPE(LamModifierWindow, lam_modifier_window, LAM, MODIFIER_WINDOW, AdwWindow)

struct _LamModifierWindow {
  AdwWindow parent_instance;
  AdwToastOverlay *toasts;
  LamSettingsList *list;
  LamEditor *editor;
  guint id, index;
};

G_DEFINE_FINAL_TYPE(LamModifierWindow, lam_modifier_window, ADW_TYPE_WINDOW)

static const LamVolume *modifier_of(const LamModifierWindow *self, const LamPart *part) {
  const LamVolume *volume =
      part && self->index < part->volumes->len ? part->volumes->pdata[self->index] : NULL;
  return volume && volume->kind == LAM_VOLUME_MODIFIER ? volume : NULL;
}

static void refresh(LamModifierWindow *self) {
  if (!self->editor)
    return;
  const LamProject *project = lam_editor_get_project(self->editor);
  const LamPart *part = lam_project_find(project, self->id);
  const LamVolume *modifier = modifier_of(self, part);
  if (!modifier) {
    gtk_window_close(GTK_WINDOW(self));
    return;
  }
  g_autofree char *title = lam_volume_describe(modifier);
  g_autoptr(LamSettings) settings = lam_project_settings(project, part);
  lam_overrides_apply(modifier->overrides, settings);
  gtk_window_set_title(GTK_WINDOW(self), title);
  lam_settings_list_show(self->list, settings, modifier->overrides);
}

static void on_edited(LamModifierWindow *self, const char *key, const char *value) {
  g_autoptr(LamProject) draft = NULL;
  LamPart *part = self->editor ? lam_editor_draft_part(self->editor, self->id, &draft) : NULL;
  const LamVolume *old = modifier_of(self, part);
  if (!old)
    return;
  g_autoptr(LamVolume) modifier = lam_volume_with_mesh(old, old->mesh);
  g_autoptr(GError) error = NULL;
  if (!value)
    lam_overrides_unset(modifier->overrides, key);
  if ((!value || lam_overrides_set(modifier->overrides, key, value, &error)) &&
      lam_part_put_volume(part, self->index, modifier, NULL, &error)) {
    lam_editor_commit(self->editor, g_steal_pointer(&draft), LAM_EDIT_PLAIN, NULL);
    return;
  }
  g_autofree char *shown = lam_message_reword(error->message),
                  *markup = g_markup_escape_text(shown, -1);
  adw_toast_overlay_add_toast(self->toasts, adw_toast_new(markup));
  refresh(self);
}

/* A number that is still being typed counts. */
static gboolean on_close_request(GtkWindow *window) {
  lam_commit_typing(window);
  return GTK_WINDOW_CLASS(lam_modifier_window_parent_class)->close_request(window);
}

static void lam_modifier_window_dispose(GObject *object) {
  g_clear_object(&LAM_MODIFIER_WINDOW(object)->editor);
  G_OBJECT_CLASS(lam_modifier_window_parent_class)->dispose(object);
}

static void lam_modifier_window_class_init(LamModifierWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_modifier_window_dispose;
  GTK_WINDOW_CLASS(klass)->close_request = on_close_request;
  g_type_ensure(LAM_TYPE_SETTINGS_LIST);
  gtk_widget_class_set_template_from_resource(
      widget_class, "/app/lamina/Lamina/arrange/tools/lam-modifier-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamModifierWindow, toasts);
  gtk_widget_class_bind_template_child(widget_class, LamModifierWindow, list);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void lam_modifier_window_init(LamModifierWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  lam_settings_list_fill(self->list, lam_setting_varies_in_layer);
}

void lam_modifier_window_present(LamShell *shell, guint id, guint index) {
  LamModifierWindow *self = g_object_new(LAM_TYPE_MODIFIER_WINDOW, "transient-for", shell, NULL);
  self->editor = g_object_ref(lam_shell_get_editor(shell));
  self->id = id;
  self->index = index;
  g_signal_connect_object(self->editor, "edited", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
  refresh(self);
  gtk_window_present(GTK_WINDOW(self));
}
