#include "setup/lam-preset-importer.h"

#include "document/lam-edits.h"
#include "document/lam-worker.h"
#include "formats/import/lam-preset-files.h"
#include "machine/lam-machine-changes.h"
#include "setup/lam-preset-offer.h"
#include "shell/lam-dialogs.h"
#include "widgets/lam-message.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

#define FOLDER_KEY "lam-folder"

struct _LamPresetImporter {
  AdwWindow parent_instance;
  GtkWidget *cancel, *import, *done, *presets, *measure;
  GtkSpinner *spinner;
  GtkLabel *problem, *advice, *source, *left_out_keys;
  GtkStack *pages;
  GtkBox *slicers, *notes;
  GtkDropDown *printer, *filament, *print;
  GtkExpander *left_out;

  LamEditor *editor;
  LamWorker *worker;
  LamPresetOffer *offer; /* what the lists show; NULL while they are being set, or show nothing */
};

G_DEFINE_FINAL_TYPE(LamPresetImporter, lam_preset_importer, ADW_TYPE_WINDOW)

static GtkDropDown *list_of(const LamPresetImporter *self, LamScope kind) {
  return kind == LAM_SCOPE_MACHINE    ? self->printer
         : kind == LAM_SCOPE_MATERIAL ? self->filament
                                      : self->print;
}

/* The first entry of each list stands for none. */
static const LamPreset *selected(const LamPresetImporter *self, LamScope kind) {
  guint index = gtk_drop_down_get_selected(list_of(self, kind)) - 1;
  return self->offer && index < self->offer->listed[kind]->len
             ? self->offer->listed[kind]->pdata[index]
             : NULL;
}

static void update_controls(LamPresetImporter *self) {
  if (!self->worker)
    return;
  gboolean busy = lam_worker_get_data(self->worker) != NULL, has_choice = FALSE;
  for (LamScope kind = 0; kind <= LAM_SCOPE_MACHINE; kind++)
    has_choice |= selected(self, kind) != NULL;
  gtk_spinner_set_spinning(self->spinner, busy);
  gtk_widget_set_sensitive(self->import, has_choice && !busy);
}

static void show_problem(LamPresetImporter *self, const char *message) {
  g_autofree char *valid = g_utf8_make_valid(message ? message : "", -1);
  lam_label_set_message(self->problem, valid);
  gtk_widget_set_visible(GTK_WIDGET(self->problem), message != NULL);
}

static void show_list(GtkDropDown *list, const GPtrArray *presets, const LamPreset *chosen) {
  g_autoptr(GtkStringList) names =
      gtk_string_list_new((const char *[]){_("Do not import one"), NULL});
  for (guint i = 0; i < presets->len; i++)
    gtk_string_list_append(names, ((const LamPreset *)presets->pdata[i])->name);
  guint index = 0;
  gtk_drop_down_set_model(list, G_LIST_MODEL(names));
  gtk_drop_down_set_selected(
      list, g_ptr_array_find((GPtrArray *)presets, chosen, &index) ? index + 1 : 0);
}

static void take_offer(gpointer owner, gpointer data, const GError *error) {
  LamPresetImporter *self = owner;
  LamPresetOffer *filled = data;
  gboolean is_new = !self->offer;
  g_clear_pointer(&self->offer, lam_preset_offer_free);
  gtk_widget_set_visible(self->presets, !error);
  if (error) {
    show_problem(self, error->message);
    return;
  }
  LamPresetOffer *offer = lam_preset_offer_copy(filled);
  for (LamScope kind = 0; kind <= LAM_SCOPE_MACHINE; kind++) {
    offer->listed[kind] = g_steal_pointer(&filled->listed[kind]);
    if (is_new || kind != LAM_SCOPE_MACHINE)
      show_list(list_of(self, kind), offer->listed[kind], offer->chosen[kind]);
  }
  self->offer = offer;
  g_autofree char *path = g_filename_display_name(offer->path);
  gtk_label_set_text(self->source, path);
  update_controls(self);
}

static void fill(LamPresetImporter *self, LamPresetOffer *offer) {
  static const LamWorkKind kind = {
      .run = lam_preset_offer_fill, .finish = take_offer, .free = lam_preset_offer_free};
  show_problem(self, NULL);
  lam_worker_start(self->worker, &kind, offer);
}

static void read_path(LamPresetImporter *self, const char *path) {
  g_clear_pointer(&self->offer, lam_preset_offer_free);
  gtk_widget_set_visible(self->presets, FALSE);
  fill(self, lam_preset_offer_new(path));
}

static void on_printer_chosen(LamPresetImporter *self) {
  if (!self->offer)
    return;
  LamPresetOffer *offer = lam_preset_offer_copy(self->offer);
  offer->chosen[LAM_SCOPE_MACHINE] = selected(self, LAM_SCOPE_MACHINE);
  fill(self, offer);
}

static void on_path_chosen(gpointer self, GFile *const *files, guint count) {
  if (count > 0 && g_file_peek_path(files[0]))
    read_path(self, g_file_peek_path(files[0]));
}

static void on_choose_file(LamPresetImporter *self) {
  static const char *const suffixes[] = {"ini", "json",         "gcode",         "bgcode", "3mf",
                                         "zip", "orca_printer", "orca_filament", NULL};
  lam_choose_files(GTK_WINDOW(self),
                   &(LamFileRequest){.action = GTK_FILE_CHOOSER_ACTION_OPEN,
                                     .title = _("Choose Presets"),
                                     .filter = _("Presets, projects and G-code"),
                                     .suffixes = suffixes},
                   on_path_chosen, self);
}

static void on_choose_folder(LamPresetImporter *self) {
  lam_choose_files(GTK_WINDOW(self),
                   &(LamFileRequest){.action = GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                     .title = _("Choose the Slicer’s Folder")},
                   on_path_chosen, self);
}

static void add_notes(LamPresetImporter *self, const GPtrArray *notes) {
  for (guint i = 0; i < notes->len; i++) {
    g_autofree char *note = lam_message_reword(notes->pdata[i]);
    gtk_box_append(self->notes, lam_wrapping_label_new(note, NULL));
  }
}

static void show_result(LamPresetImporter *self, const LamPresetOffer *offer) {
  const LamImported *imported = offer->imported;
  add_notes(self, imported->notes);
  add_notes(self, offer->presets->problems);
  guint count = imported->left_out->len;
  g_autofree char *keys = lam_changes_join(imported->left_out, ", ");
  g_autofree char *title = g_strdup_printf(ngettext("%u setting could not be carried over",
                                                    "%u settings could not be carried over", count),
                                           count);
  gtk_expander_set_label(self->left_out, title);
  gtk_label_set_text(self->left_out_keys, keys);
  gtk_widget_set_visible(GTK_WIDGET(self->left_out), count > 0);
  g_autoptr(LamSettings) settings =
      lam_project_settings(lam_editor_get_project(self->editor), NULL);
  gtk_widget_set_visible(self->measure, !settings->head_confirmed);
  gtk_widget_set_visible(self->done, TRUE);
  gtk_widget_grab_focus(self->done);
  gtk_widget_set_visible(self->cancel, FALSE);
  gtk_widget_set_visible(self->import, FALSE);
  gtk_stack_set_visible_child_name(self->pages, "result");
}

static void use_profiles(gpointer owner, gpointer data, const GError *error) {
  LamPresetImporter *self = owner;
  const LamPresetOffer *offer = data;
  gtk_widget_set_sensitive(GTK_WIDGET(self->pages), TRUE);
  show_problem(self, error ? error->message : NULL);
  if (error)
    return;
  for (int kind = LAM_SCOPE_MACHINE; kind >= 0; kind--) {
    const LamProfile *profile = offer->imported->profiles[kind];
    if (!profile)
      continue;
    lam_edit_profile(self->editor, profile);
    gtk_box_append(self->notes, lam_wrapping_label_new(profile->name, "heading"));
  }
  show_result(self, offer);
}

static void on_import(LamPresetImporter *self) {
  static const LamWorkKind installing = {
      .run = lam_preset_offer_install, .finish = use_profiles, .free = lam_preset_offer_free};
  LamPresetOffer *offer = lam_preset_offer_copy(self->offer);
  for (LamScope kind = 0; kind <= LAM_SCOPE_MACHINE; kind++)
    offer->chosen[kind] = selected(self, kind);
  gtk_widget_set_sensitive(GTK_WIDGET(self->pages), FALSE);
  lam_worker_start(self->worker, &installing, offer);
}

static void on_measure(LamPresetImporter *self) {
  g_signal_emit_by_name(self, "measure");
}

static void on_slicer_clicked(LamPresetImporter *self, GObject *button) {
  read_path(self, g_object_get_data(button, FOLDER_KEY));
}

static void list_slicers(LamPresetImporter *self, const GArray *slicers) {
  for (guint i = 0; i < slicers->len; i++) {
    const LamSlicerFolder *slicer = &g_array_index(slicers, LamSlicerFolder, i);
    g_autofree char *label = g_strdup_printf(
        strstr(slicer->folder, "/.var/app/") ? _("Read from %s (Flatpak)") : _("Read from %s"),
        slicer->slicer);
    GtkWidget *button = gtk_button_new_with_label(label);
    g_object_set_data_full(G_OBJECT(button), FOLDER_KEY, g_strdup(slicer->folder), g_free);
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_slicer_clicked), self,
                            G_CONNECT_SWAPPED);
    gtk_box_append(self->slicers, button);
  }
  gtk_widget_set_visible(GTK_WIDGET(self->slicers), slicers->len > 0);
  gtk_label_set_text(
      self->advice,
      slicers->len > 0
          ? _("Take what your slicer has selected, or choose other presets, a project or G-code.")
      : g_file_test("/.flatpak-info", G_FILE_TEST_EXISTS)
          ? _("A Flatpak cannot see other programs’ settings. Choose the folder PrusaSlicer or OrcaSlicer in ~/.config, or under ~/.var/app if that slicer is a Flatpak too. Ctrl+H shows hidden folders.")
          : _("Neither PrusaSlicer nor OrcaSlicer was found. Choose its configuration folder, exported presets, a project or G-code."));
}

/* A long name must not widen the window. */
static void set_up_name(GtkSignalListItemFactory *factory, GtkListItem *item, gpointer unused) {
  GtkWidget *label = lam_label_new(NULL, NULL);
  g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "width-chars", 44, NULL);
  GtkExpression *name = gtk_property_expression_new(
      GTK_TYPE_STRING_OBJECT, gtk_property_expression_new(GTK_TYPE_LIST_ITEM, NULL, "item"),
      "string");
  gtk_expression_bind(name, label, "label", item);
  gtk_list_item_set_child(item, label);
}

static void lam_preset_importer_dispose(GObject *object) {
  LamPresetImporter *self = LAM_PRESET_IMPORTER(object);
  lam_choosing_cancel(GTK_WINDOW(self));
  if (self->worker)
    g_signal_handlers_disconnect_by_data(self->worker, self);
  lam_worker_clear(&self->worker);
  g_clear_pointer(&self->offer, lam_preset_offer_free);
  g_clear_object(&self->editor);
  G_OBJECT_CLASS(lam_preset_importer_parent_class)->dispose(object);
}

static void lam_preset_importer_class_init(LamPresetImporterClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_preset_importer_dispose;
  g_signal_new("measure", LAM_TYPE_PRESET_IMPORTER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/setup/lam-preset-importer.ui");
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, cancel);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, import);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, done);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, presets);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, measure);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, spinner);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, problem);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, advice);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, source);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, left_out_keys);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, pages);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, slicers);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, notes);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, printer);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, filament);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, print);
  gtk_widget_class_bind_template_child(widget_class, LamPresetImporter, left_out);
  gtk_widget_class_bind_template_callback(widget_class, update_controls);
  gtk_widget_class_bind_template_callback(widget_class, on_printer_chosen);
  gtk_widget_class_bind_template_callback(widget_class, on_choose_file);
  gtk_widget_class_bind_template_callback(widget_class, on_choose_folder);
  gtk_widget_class_bind_template_callback(widget_class, on_import);
  gtk_widget_class_bind_template_callback(widget_class, on_measure);
}

static void lam_preset_importer_init(LamPresetImporter *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(set_up_name), NULL);
  g_autoptr(GtkExpression) name =
      gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string");
  for (LamScope kind = 0; kind <= LAM_SCOPE_MACHINE; kind++) {
    gtk_drop_down_set_expression(list_of(self, kind), name);
    gtk_drop_down_set_factory(list_of(self, kind), factory);
    gtk_drop_down_set_enable_search(list_of(self, kind), TRUE);
  }
  self->worker = lam_worker_new(self);
  g_signal_connect_swapped(self->worker, "changed", G_CALLBACK(update_controls), self);
}

GtkWindow *lam_preset_importer_new(GtkWindow *parent, LamEditor *editor, const char *path) {
  LamPresetImporter *self = g_object_new(LAM_TYPE_PRESET_IMPORTER, "transient-for", parent, NULL);
  self->editor = g_object_ref(editor);
  g_autoptr(GArray) slicers = lam_slicer_folders_find();
  list_slicers(self, slicers);
  if (path || slicers->len > 0)
    read_path(self, path ? path : g_array_index(slicers, LamSlicerFolder, 0).folder);
  return GTK_WINDOW(self);
}
