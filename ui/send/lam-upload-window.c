#include "send/lam-upload-window.h"

#include "send/host/lam-host-store.h"
#include "send/lam-host-call.h"
#include "send/lam-stream-file.h"
#include "shell/lam-dialogs.h"
#include "widgets/lam-message.h"
#include "widgets/lam-swap-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

struct _LamUploadWindow {
  AdwWindow parent_instance;
  AdwWindowTitle *title;
  GtkEditable *address, *key, *name;
  AdwActionRow *connection;
  GtkLabel *status, *message;
  GtkProgressBar *progress;
  GtkWidget *test, *upload, *print, *cancel;

  LamShell *parent; /* outlives this */
  LamPlanning *planning;
  LamWorker *worker;
  char *machine_id;      /* whose address is shown */
  char *suggested_name;  /* which follows the project until the user types another */
  const LamPlate *plate; /* the planning's, if it can be uploaded; else NULL */
  GtkWindow *question;   /* weak; the one that would send @plate */
};

G_DEFINE_FINAL_TYPE(LamUploadWindow, lam_upload_window, ADW_TYPE_WINDOW)

static void show_message(LamUploadWindow *self, const char *text, gboolean is_failure) {
  lam_label_set_message(self->message, text);
  gtk_widget_set_visible(GTK_WIDGET(self->message), *text != '\0');
  (is_failure ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(self->message),
                                                                        "warning");
}

static void show_controls(LamUploadWindow *self) {
  if (!self->worker)
    return;
  double fraction = 0;
  lam_worker_get_progress(self->worker, &fraction);
  gboolean is_busy = lam_worker_get_data(self->worker) != NULL;
  gboolean has_address = *gtk_editable_get_text(self->address) != '\0';
  gtk_progress_bar_set_fraction(self->progress, fraction);
  gtk_widget_set_visible(GTK_WIDGET(self->progress), is_busy);
  gtk_widget_set_visible(self->cancel, is_busy);
  gtk_widget_set_visible(self->upload, !is_busy);
  gtk_widget_set_visible(self->print, !is_busy);
  gtk_editable_set_editable(self->address, !is_busy);
  gtk_editable_set_editable(self->key, !is_busy);
  gtk_editable_set_editable(self->name, !is_busy);
  gtk_widget_set_sensitive(self->test, has_address && !is_busy);
  gtk_widget_set_sensitive(self->upload, has_address && self->plate);
  gtk_widget_set_sensitive(self->print, has_address && self->plate);
}

/* @kind is NULL if no host has answered. */
static void show_connection(LamUploadWindow *self, const char *kind, LamPrinterState state) {
  g_autofree char *sentence = lam_printer_state_describe(state);
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self->connection),
                                kind ? kind : _("Not connected"));
  adw_action_row_set_subtitle(self->connection,
                              kind ? sentence : _("PrusaLink, Moonraker or OctoPrint"));
}

static void on_address_changed(LamUploadWindow *self) {
  show_connection(self, NULL, (LamPrinterState){0});
  show_controls(self);
}

/* A key that was typed for one machine's host is not for another's. */
static void follow_machine(LamUploadWindow *self, const LamProfile *machine) {
  adw_window_title_set_subtitle(self->title, lam_profile_label(machine));
  if (g_strcmp0(self->machine_id, machine->id) == 0)
    return;
  g_free(self->machine_id);
  self->machine_id = g_strdup(machine->id);
  g_autofree char *address = lam_host_address_of(machine->id);
  gtk_editable_set_text(self->key, "");
  gtk_editable_set_text(self->address, address ? address : "");
}

static void follow_name(LamUploadWindow *self, LamEditor *editor) {
  g_autofree char *before = g_steal_pointer(&self->suggested_name),
                  *stem = lam_editor_suggest_name(editor);
  self->suggested_name = lam_project_count_plates(lam_editor_get_project(editor)) > 1
                             ? g_strdup_printf("%s-%u", stem, lam_editor_get_plate(editor) + 1)
                             : g_strdup(stem);
  if (!before || (g_str_equal(before, gtk_editable_get_text(self->name)) &&
                  !g_str_equal(before, self->suggested_name)))
    gtk_editable_set_text(self->name, self->suggested_name);
}

static char *describe_job(const LamPlan *plan, const LamPlate *plate, const GError *refusal) {
  if (!plate)
    return g_strdup(plan ? _("This plate has nothing to send.") : _("Waiting for a plan…"));
  if (refusal)
    return g_strdup_printf("%s %s", _("This job cannot be sent."), refusal->message);
  g_autofree char *time = lam_format_duration(plate->program->estimate.total_s);
  return g_strdup_printf(_("The job has been checked, and takes about %s."), time);
}

/* An upload under way keeps its job and its host, whatever is edited. */
static void follow_plan(LamUploadWindow *self) {
  if (!self->planning || lam_worker_get_data(self->worker))
    return;
  LamEditor *editor = lam_planning_get_editor(self->planning);
  const LamPlan *plan = lam_planning_get_plan(self->planning);
  const LamPlate *plate = plan ? lam_planning_get_last_plate(self->planning) : NULL;
  g_autoptr(GError) refusal = NULL;
  gboolean is_sound = plate && lam_plan_check(plan, &refusal) &&
                      lam_host_check_machine(plate->program->settings, &refusal);
  if (self->question && plate != self->plate)
    gtk_window_destroy(self->question);
  self->plate = is_sound ? plate : NULL;
  g_autofree char *text = describe_job(plan, plate, refusal);
  lam_label_set_message(self->status, text);
  follow_machine(self, lam_editor_get_project(editor)->machine);
  follow_name(self, editor);
  show_controls(self);
}

static void finish_call(gpointer owner, gpointer data, const GError *error) {
  LamUploadWindow *self = owner;
  const LamHostCall *call = data;
  g_autofree char *done = call->plan && !error ? lam_uploaded_describe(&call->uploaded) : NULL;
  g_autofree char *text = g_strjoin(" ",
                                    error  ? error->message
                                    : done ? done
                                           : "",
                                    call->not_saved ? call->not_saved->message : NULL, NULL);
  show_connection(self, call->kind, call->state);
  show_message(self, g_strstrip(text), error || call->not_saved);
  if (done)
    lam_shell_toast(self->parent, done);
  follow_plan(self);
}

/* @plate is NULL to test the connection. */
static void call_host(LamUploadWindow *self, const LamPlate *plate, gboolean starts) {
  static const LamWorkKind kind = {
      .run = lam_host_call_run, .finish = finish_call, .free = lam_host_call_free};
  if (lam_worker_get_data(self->worker))
    return;
  g_autoptr(GError) error = NULL;
  char *address = lam_host_address_parse(gtk_editable_get_text(self->address), &error);
  show_message(self, address ? "" : error->message, TRUE);
  if (!address)
    return;
  LamHostCall *call = g_new(LamHostCall, 1);
  *call = (LamHostCall){.machine_id = g_strdup(self->machine_id),
                        .address = address,
                        .typed_key = g_strdup(gtk_editable_get_text(self->key)),
                        .plan = plate ? lam_plan_ref(lam_planning_get_plan(self->planning)) : NULL,
                        .plate = plate,
                        .name = g_strdup(gtk_editable_get_text(self->name)),
                        .starts = starts};
  lam_worker_start(self->worker, &kind, call);
}

static void on_test(LamUploadWindow *self) {
  call_host(self, NULL, FALSE);
}

static void on_upload_confirmed(LamUploadWindow *self) {
  if (self->plate)
    call_host(self, self->plate, FALSE);
}

/* NULL if there is nothing to do by hand. */
static GtkWidget *swap_list_new(LamUploadWindow *self) {
  const LamProject *project = lam_editor_get_project(lam_planning_get_editor(self->planning));
  return lam_swap_list_new(project, lam_planning_get_plan(self->planning), self->plate);
}

static void on_upload(LamUploadWindow *self) {
  if (!self->plate || self->question)
    return;
  GtkWidget *swaps = swap_list_new(self);
  if (!swaps) {
    on_upload_confirmed(self);
    return;
  }
  AdwMessageDialog *dialog = lam_swap_question_new(GTK_WINDOW(self), swaps, "upload", _("_Upload"));
  g_signal_connect_object(dialog, "response::upload", G_CALLBACK(on_upload_confirmed), self,
                          G_CONNECT_SWAPPED);
  g_set_weak_pointer(&self->question, GTK_WINDOW(dialog));
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_start_confirmed(LamUploadWindow *self) {
  if (self->plate)
    call_host(self, self->plate, TRUE);
}

static void on_print(LamUploadWindow *self) {
  if (!self->plate || self->question)
    return;
  g_autofree char *body = g_strdup_printf(
      _("“%s” on %s will heat up and move. Check that its bed is clear."),
      adw_window_title_get_subtitle(self->title), gtk_editable_get_text(self->address));
  AdwMessageDialog *dialog = lam_question_new(GTK_WINDOW(self), _("Start the Machine?"), body);
  adw_message_dialog_set_extra_child(dialog, swap_list_new(self));
  adw_message_dialog_add_response(dialog, "start", _("Start _Machine"));
  adw_message_dialog_set_response_appearance(dialog, "start", ADW_RESPONSE_DESTRUCTIVE);
  adw_message_dialog_set_default_response(dialog, "close");
  g_signal_connect_object(dialog, "response::start", G_CALLBACK(on_start_confirmed), self,
                          G_CONNECT_SWAPPED);
  g_set_weak_pointer(&self->question, GTK_WINDOW(dialog));
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_cancel(LamUploadWindow *self) {
  const LamHostCall *call = lam_worker_get_data(self->worker);
  if (!call)
    return;
  const char *text =
      call->starts
          ? _("Cancelled. If the file had already arrived, the print may have started: look at the printer.")
      : call->plan ? _("The upload was cancelled.")
                   : "";
  lam_worker_cancel(self->worker);
  show_message(self, text, TRUE);
  follow_plan(self);
}

gboolean lam_upload_window_refuses_to_close(LamUploadWindow *self) {
  const LamHostCall *call = self->worker ? lam_worker_get_data(self->worker) : NULL;
  if (!call || !call->plan)
    return FALSE;
  show_message(self, _("Wait for the upload to end, or cancel it."), TRUE);
  gtk_window_present(GTK_WINDOW(self));
  return TRUE;
}

static void lam_upload_window_dispose(GObject *object) {
  LamUploadWindow *self = LAM_UPLOAD_WINDOW(object);
  g_clear_object(&self->planning);
  if (self->worker)
    g_signal_handlers_disconnect_by_data(self->worker, self);
  lam_worker_clear(&self->worker);
  if (self->question)
    gtk_window_destroy(self->question);
  g_clear_weak_pointer(&self->question);
  g_clear_pointer(&self->machine_id, g_free);
  g_clear_pointer(&self->suggested_name, g_free);
  G_OBJECT_CLASS(lam_upload_window_parent_class)->dispose(object);
}

static void lam_upload_window_class_init(LamUploadWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_upload_window_dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/send/lam-upload-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, title);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, address);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, key);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, name);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, connection);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, status);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, message);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, progress);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, test);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, upload);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, print);
  gtk_widget_class_bind_template_child(widget_class, LamUploadWindow, cancel);
  gtk_widget_class_bind_template_callback(widget_class, on_address_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_test);
  gtk_widget_class_bind_template_callback(widget_class, on_upload);
  gtk_widget_class_bind_template_callback(widget_class, on_print);
  gtk_widget_class_bind_template_callback(widget_class, on_cancel);
  gtk_widget_class_bind_template_callback(widget_class, lam_upload_window_refuses_to_close);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void lam_upload_window_init(LamUploadWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->worker = lam_worker_new(self);
  g_signal_connect_swapped(self->worker, "changed", G_CALLBACK(show_controls), self);
  on_address_changed(self);
}

LamUploadWindow *lam_upload_window_new(LamShell *parent) {
  LamUploadWindow *self = g_object_new(LAM_TYPE_UPLOAD_WINDOW, "transient-for", parent, NULL);
  self->parent = parent;
  self->planning = g_object_ref(lam_shell_get_planning(parent));
  g_signal_connect_object(self->planning, "changed", G_CALLBACK(follow_plan), self,
                          G_CONNECT_SWAPPED);
  follow_plan(self);
  return self;
}
