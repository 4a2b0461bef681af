#include "panes/lam-machine-editor.h"

#include "base/lam-text.h"
#include "document/lam-edits.h"
#include "document/lam-head-measures.h"
#include "machine/lam-profile-store.h"
#include "panes/lam-head-drawing.h"
#include "panes/lam-head-form.h"
#include "shell/lam-dialogs.h"
#include "viewport/lam-palette.h"
#include "widgets/lam-message.h"
#include "widgets/lam-settings-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

enum { ABOVE, X_MIN, X_MAX, Y_MIN, Y_MAX, N_NUMBERS };

static const char *const number_titles[N_NUMBERS] = {N_("Above tip"), N_("X from"), N_("X to"),
                                                     N_("Y from"), N_("Y to")};

typedef struct {
  GtkWidget *name, *shape, *numbers[N_NUMBERS], *remove;
} PieceRow;

struct _LamMachineEditor {
  AdwWindow parent_instance;
  GtkEditable *name;
  AdwBin *pieces;
  GtkWidget *save, *remove, *add, *above, *front, *right;
  GtkLabel *problem;
  LamSettingsList *settings;

  LamEditor *editor;
  LamProfile *profile; /* a private copy */
  PieceRow rows[LAM_MAX_HEAD_PIECES];
  guint emphasised;
  char *opened; /* what it held at first; NULL once there is nothing left to lose */
};

G_DEFINE_FINAL_TYPE(LamMachineEditor, lam_machine_editor, ADW_TYPE_WINDOW)

static double *number_of(LamHeadPiece *piece, guint index) {
  double *const numbers[N_NUMBERS] = {&piece->above, &piece->outline.min.x, &piece->outline.max.x,
                                      &piece->outline.min.y, &piece->outline.max.y};
  return numbers[index];
}

static void show_problem(LamMachineEditor *self, const char *message) {
  lam_label_set_message(self->problem, message ? message : "");
  gtk_widget_set_visible(GTK_WIDGET(self->problem), message != NULL);
}

/* Reads the text and not the value, so that the drawing follows each key. */
static gboolean read_piece(const PieceRow *row, LamHeadPiece *piece) {
  lam_head_piece_set_name(piece, gtk_editable_get_text(GTK_EDITABLE(row->name)));
  piece->shape = (LamPieceShape)gtk_drop_down_get_selected(GTK_DROP_DOWN(row->shape));
  gboolean valid = TRUE;
  for (guint i = 0; i < N_NUMBERS; i++) {
    gboolean used =
        i == ABOVE || piece->shape != (i <= X_MAX ? LAM_PIECE_BEAM_X : LAM_PIECE_BEAM_Y);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(row->numbers[i]));
    char *end = NULL;
    double value = g_strtod(text, &end);
    if (end != text && !*end && fabs(value) <= LAM_BEAM_REACH)
      *number_of(piece, i) = value;
    else
      valid &= !used;
    gtk_widget_set_sensitive(row->numbers[i], used);
  }
  return valid;
}

static void on_changed(LamMachineEditor *self) {
  if (!self->profile)
    return;
  LamHead *head = &self->profile->head;
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  const char *problem = NULL;
  self->emphasised = G_MAXUINT;
  for (guint i = 0; i < head->count; i++) {
    if (!read_piece(&self->rows[i], &head->pieces[i]))
      problem = _("Every field of the head needs a number of millimetres.");
    for (guint k = 0; focus && k < N_NUMBERS; k++)
      if (gtk_widget_is_ancestor(focus, self->rows[i].numbers[k]))
        self->emphasised = i;
  }
  g_autoptr(GError) error = NULL;
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
  if (!*name)
    problem = _("The machine needs a name.");
  if (!problem && !lam_head_validate(head, &error))
    problem = error->message;
  show_problem(self, problem);
  gtk_widget_set_sensitive(self->save, !problem);
  gtk_widget_set_sensitive(self->add, head->count < LAM_MAX_HEAD_PIECES);
  gtk_widget_queue_draw(self->above);
  gtk_widget_queue_draw(self->front);
  gtk_widget_queue_draw(self->right);
}

static void list_pieces(LamMachineEditor *self);

static void on_remove_piece(LamMachineEditor *self, GtkWidget *button) {
  LamHead *head = &self->profile->head;
  guint kept = 0;
  for (guint i = 0; i < head->count; i++)
    if (self->rows[i].remove != button)
      head->pieces[kept++] = head->pieces[i];
  head->count = kept;
  list_pieces(self);
}

static void on_add_piece(LamMachineEditor *self) {
  LamHead *head = &self->profile->head;
  LamHeadPiece *piece = &head->pieces[head->count];
  *piece = (LamHeadPiece){.above = head->count ? 10 : 0, .outline = {{-10, -10}, {10, 10}}};
  lam_head_piece_set_name(piece, head->count++ ? _("new piece") : _("nozzle"));
  list_pieces(self);
}

static void add_piece_row(LamMachineEditor *self, GtkGrid *grid, int index) {
  LamHeadPiece *piece = &self->profile->head.pieces[index];
  PieceRow *row = &self->rows[index];
  row->name = g_object_new(GTK_TYPE_ENTRY, "text", piece->name, "width-chars", 10,
                           "max-width-chars", 10, "hexpand", TRUE, NULL);
  row->shape =
      gtk_drop_down_new_from_strings((const char *[]){_("Box"), _("X beam"), _("Y beam"), NULL});
  row->remove = lam_icon_button_new("user-trash-symbolic", _("Remove Piece"));
  lam_widget_set_accessible_name(row->name, _("Name of the piece"));
  lam_widget_set_accessible_name(row->shape, _("Shape of the piece"));
  gtk_drop_down_set_selected(GTK_DROP_DOWN(row->shape), piece->shape);
  gtk_grid_attach(grid, lam_swatch_new(lam_piece_colour(index, 1), FALSE), 0, index + 1, 1, 1);
  gtk_grid_attach(grid, row->name, 1, index + 1, 1, 1);
  gtk_grid_attach(grid, row->shape, 2, index + 1, 1, 1);
  for (int i = 0; i < N_NUMBERS; i++) {
    row->numbers[i] = lam_number_field_new(_(number_titles[i]), i == ABOVE ? 0 : -LAM_BEAM_REACH,
                                           LAM_BEAM_REACH, 1, 6);
    lam_number_field_drop_buttons(row->numbers[i]);
    lam_number_field_show(row->numbers[i], *number_of(piece, i));
    gtk_grid_attach(grid, row->numbers[i], 3 + i, index + 1, 1, 1);
    g_signal_connect_object(row->numbers[i], "changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
  }
  gtk_grid_attach(grid, row->remove, 3 + N_NUMBERS, index + 1, 1, 1);
  g_signal_connect_object(row->name, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(row->shape, "notify::selected", G_CALLBACK(on_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(row->remove, "clicked", G_CALLBACK(on_remove_piece), self,
                          G_CONNECT_SWAPPED);
}

static void list_pieces(LamMachineEditor *self) {
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 6, "row-spacing", 6, NULL);
  gtk_grid_attach(grid, lam_label_new(_("Piece"), "caption"), 1, 0, 1, 1);
  for (int i = 0; i < N_NUMBERS; i++)
    gtk_grid_attach(grid, lam_label_new(_(number_titles[i]), "caption"), 3 + i, 0, 1, 1);
  for (guint i = 0; i < self->profile->head.count; i++)
    add_piece_row(self, grid, (int)i);
  adw_bin_set_child(self->pieces, GTK_WIDGET(grid));
  on_changed(self);
}

static void show_settings(LamMachineEditor *self) {
  g_autoptr(LamSettings) settings = lam_settings_new();
  lam_overrides_apply(self->profile->values, settings);
  lam_settings_list_show(self->settings, settings, NULL);
}

static void on_setting_edited(LamMachineEditor *self, const char *key, const char *value) {
  g_autoptr(GError) error = NULL;
  if (!self->profile)
    return;
  if (!lam_overrides_set(self->profile->values, key, value, &error))
    show_problem(self, error->message);
  show_settings(self);
}

static void on_measured(LamMachineEditor *self, const LamHead *head) {
  lam_machine_set_measured_head(self->profile, head);
  list_pieces(self);
  show_settings(self);
}

static void on_measure(LamMachineEditor *self) {
  GtkWindow *form = lam_head_form_new(GTK_WINDOW(self), &self->profile->head);
  g_signal_connect_object(form, "measured", G_CALLBACK(on_measured), self, G_CONNECT_SWAPPED);
  gtk_window_present(form);
}

static void on_save(LamMachineEditor *self) {
  /* A number that is still being typed counts. */
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  g_autoptr(LamProfile) saved = lam_profile_copy(self->profile);
  g_free(saved->name);
  saved->name = g_strstrip(lam_text_one_line(gtk_editable_get_text(self->name)));
  if (lam_profile_is_built_in(LAM_SCOPE_MACHINE, saved->id) ||
      !g_str_equal(saved->name, self->profile->name)) {
    g_free(saved->id);
    saved->id = lam_profile_new_id(LAM_SCOPE_MACHINE, saved->name);
  }
  g_autoptr(GError) error = NULL;
  if (!lam_profile_save(saved, &error)) {
    show_problem(self, error->message);
    return;
  }
  lam_edit_profile(self->editor, saved);
  g_clear_pointer(&self->opened, g_free);
  gtk_window_close(GTK_WINDOW(self));
}

static void on_delete(LamMachineEditor *self) {
  g_autoptr(GError) error = NULL;
  if (!lam_profile_delete(LAM_SCOPE_MACHINE, self->profile->id, &error)) {
    show_problem(self, error->message);
    return;
  }
  g_autoptr(LamProfile) fallback = lam_profile_load(LAM_SCOPE_MACHINE, LAM_DEFAULT_MACHINE, NULL);
  lam_edit_profile(self->editor, fallback);
  g_clear_pointer(&self->opened, g_free);
  gtk_window_close(GTK_WINDOW(self));
}

static char *describe_contents(const LamMachineEditor *self) {
  GString *text = g_string_new(gtk_editable_get_text(self->name));
  lam_profile_append_xml(self->profile, text, 0);
  return g_string_free(text, FALSE);
}

static void on_answer(LamMachineEditor *self, const char *response, GtkWindow *question) {
  /* GTK 4.8 touches a freed parent if its dialog outlives it. */
  gtk_window_set_transient_for(question, NULL);
  if (g_str_equal(response, "save"))
    on_save(self);
  if (!g_str_equal(response, "discard"))
    return;
  g_clear_pointer(&self->opened, g_free);
  gtk_window_close(GTK_WINDOW(self));
}

static gboolean on_close_request(LamMachineEditor *self) {
  lam_commit_typing(GTK_WINDOW(self));
  g_autofree char *now = describe_contents(self);
  if (!self->opened || g_str_equal(now, self->opened))
    return GDK_EVENT_PROPAGATE;
  AdwMessageDialog *dialog =
      lam_save_question_new(GTK_WINDOW(self), gtk_editable_get_text(self->name));
  adw_message_dialog_set_response_enabled(dialog, "save", gtk_widget_get_sensitive(self->save));
  g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_answer), self);
  gtk_window_present(GTK_WINDOW(dialog));
  return GDK_EVENT_STOP;
}

static void draw_head(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
  const LamMachineEditor *self = data;
  GtkWidget *widget = GTK_WIDGET(area);
  LamHeadView view = widget == self->above   ? LAM_HEAD_FROM_ABOVE
                     : widget == self->front ? LAM_HEAD_FROM_FRONT
                                             : LAM_HEAD_FROM_RIGHT;
  lam_draw_head(widget, cr, &self->profile->head, view, self->emphasised);
}

static gboolean belongs_to_machine(const LamSettingInfo *info) {
  return lam_group_info(info->group)->scope == LAM_SCOPE_MACHINE;
}

static void lam_machine_editor_dispose(GObject *object) {
  g_clear_object(&LAM_MACHINE_EDITOR(object)->editor);
  g_clear_pointer(&LAM_MACHINE_EDITOR(object)->opened, g_free);
  g_clear_pointer(&LAM_MACHINE_EDITOR(object)->profile, lam_profile_unref);
  G_OBJECT_CLASS(lam_machine_editor_parent_class)->dispose(object);
}

static void lam_machine_editor_class_init(LamMachineEditorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_machine_editor_dispose;
  g_type_ensure(LAM_TYPE_SETTINGS_LIST);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/panes/lam-machine-editor.ui");
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, name);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, pieces);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, save);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, remove);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, add);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, above);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, front);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, right);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, problem);
  gtk_widget_class_bind_template_child(widget_class, LamMachineEditor, settings);
  gtk_widget_class_bind_template_callback(widget_class, on_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_add_piece);
  gtk_widget_class_bind_template_callback(widget_class, on_measure);
  gtk_widget_class_bind_template_callback(widget_class, on_setting_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_save);
  gtk_widget_class_bind_template_callback(widget_class, on_delete);
}

static void lam_machine_editor_init(LamMachineEditor *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  lam_settings_list_fill(self->settings, belongs_to_machine);
  GtkWidget *const drawings[] = {self->above, self->front, self->right};
  for (guint i = 0; i < G_N_ELEMENTS(drawings); i++)
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(drawings[i]), draw_head, self, NULL);
}

GtkWindow *lam_machine_editor_new(GtkWindow *parent, LamEditor *editor) {
  LamMachineEditor *self = g_object_new(LAM_TYPE_MACHINE_EDITOR, "transient-for", parent, NULL);
  const LamProject *project = lam_editor_get_project(editor);
  gboolean built_in = lam_profile_is_built_in(LAM_SCOPE_MACHINE, project->machine->id);
  g_autofree char *own_name =
      g_strdup_printf(_("%s (Edited)"), lam_profile_label(project->machine));
  gtk_editable_set_text(self->name, built_in ? own_name : project->machine->name);
  gtk_widget_set_visible(self->remove, !built_in);
  self->editor = g_object_ref(editor);
  self->profile = lam_profile_copy(project->machine);

  /* What was changed in the inspector is kept, since saving replaces those changes. */
  g_autoptr(LamOverrides) changes = lam_overrides_copy(project->overrides);
  lam_overrides_unset_scope(changes, LAM_SCOPE_PRINT);
  lam_overrides_unset_scope(changes, LAM_SCOPE_MATERIAL);
  lam_overrides_merge(self->profile->values, changes);
  show_settings(self);
  list_pieces(self);
  self->opened = describe_contents(self);
  g_signal_connect(self, "close-request", G_CALLBACK(on_close_request), NULL);
  g_signal_connect(self, "notify::focus-widget", G_CALLBACK(on_changed), NULL);
  return GTK_WINDOW(self);
}
