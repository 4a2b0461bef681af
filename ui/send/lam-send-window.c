#include "send/lam-send-window.h"

#include "send/lam-send-view.h"
#include "send/lam-transfer.h"
#include "widgets/lam-message.h"
#include "widgets/lam-swap-list.h"
#include "widgets/lam-widgets.h"

#include <glib/gi18n.h>

enum { TICK_MS = 250 };

struct _LamSendWindow {
  AdwWindow parent_instance;
  AdwWindowTitle *title;
  LamViewport *viewport;
  GtkLabel *status, *message;
  GtkProgressBar *progress;
  GtkWidget *choices, *controls, *start, *pause, *resume, *stop;
  GtkEditable *port;
  GtkMenuButton *ports;
  GtkDropDown *baud, *which;
  GtkCheckButton *home;

  LamShell *parent; /* outlives this */
  LamPlanning *planning;
  LamWorker *worker;
  LamSendView view;
  LamSendJob *wanted; /* never prepared: it tells what @send_job is, or will be, of */
  LamSendJob *send_job;
  GtkWindow *question; /* weak; the one that would start @send_job */
  LamTransfer *transfer;
  guint ticker, shown_line;
};

G_DEFINE_FINAL_TYPE(LamSendWindow, lam_send_window, ADW_TYPE_WINDOW)

static gboolean mills(const LamSendWindow *self) {
  return self->send_job && self->send_job->file->mills;
}

static void show_message(LamSendWindow *self, const char *text) {
  lam_label_set_message(self->message, text);
  gtk_widget_set_visible(GTK_WIDGET(self->message), *text != '\0');
}

static void show_choices(LamSendWindow *self) {
  gtk_widget_set_visible(self->choices, !self->transfer);
  gtk_widget_set_visible(self->controls, self->transfer != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->progress), self->transfer != NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->home), mills(self));
  gtk_widget_set_sensitive(self->start, self->send_job && *gtk_editable_get_text(self->port));
}

static void show_ready(LamSendWindow *self) {
  g_autofree char *time = lam_format_duration(self->send_job->file->program->estimate.total_s);
  g_autofree char *text = g_strdup_printf(_("The job has been checked, and takes about %s."), time);
  gtk_label_set_text(self->status, text);
  g_autofree char *advice = g_strdup_printf(
      _("The Flatpak has no permission to use serial ports. To grant it, run “%s”, and start Lamina again."),
      "flatpak override --user --device=all " LAM_APP_ID);
  if (lam_serial_is_hidden())
    show_message(self, advice);
}

static gboolean prepare(gpointer send_job, const LamJob *job, GError **error) {
  return lam_send_job_prepare(send_job, job, error);
}

static void take_send_job(gpointer owner, gpointer data, const GError *error) {
  LamSendWindow *self = owner;
  LamSendJob *made = data;
  if (error) {
    gtk_label_set_text(self->status, _("This job cannot be sent."));
    show_message(self, error->message);
    return;
  }
  self->send_job = lam_send_job_new(made->plan, made->plate, made->for_mill);
  self->send_job->file = g_steal_pointer(&made->file);
  self->send_job->beads = g_steal_pointer(&made->beads);
  lam_send_view_load(&self->view, self->send_job);
  show_ready(self);
  show_choices(self);
}

static void follow_plan(LamSendWindow *self) {
  static const LamWorkKind kind = {
      .run = prepare, .finish = take_send_job, .free = (GDestroyNotify)lam_send_job_free};
  if (!self->planning || self->transfer)
    return;
  const LamPlan *plan = lam_planning_get_plan(self->planning);
  const LamPlate *plate = plan ? lam_planning_get_last_plate(self->planning) : NULL;
  gboolean has_two = plate && plate->mill_program;
  gboolean for_mill = has_two && gtk_drop_down_get_selected(self->which) == 1;
  if (self->wanted && self->wanted->plate == plate && self->wanted->for_mill == for_mill)
    return;

  if (self->question)
    gtk_window_destroy(self->question);
  g_clear_pointer(&self->wanted, lam_send_job_free);
  lam_free_in_background(g_steal_pointer(&self->send_job), (GDestroyNotify)lam_send_job_free);
  lam_worker_cancel(self->worker);
  const LamProject *project = lam_editor_get_project(lam_planning_get_editor(self->planning));
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  lam_send_view_clear(&self->view, settings);
  adw_window_title_set_subtitle(self->title, (for_mill ? project->mill : project->machine)->name);
  gtk_widget_set_visible(GTK_WIDGET(self->which), has_two);
  gtk_label_set_text(self->status, plate  ? _("Checking the job…")
                                   : plan ? _("This plate has nothing to send.")
                                          : _("Waiting for a plan…"));
  show_message(self, "");
  show_choices(self);
  if (!plate)
    return;
  self->wanted = lam_send_job_new(plan, plate, for_mill);
  lam_worker_start(self->worker, &kind, lam_send_job_new(plan, plate, for_mill));
}

static char *describe(const LamSendWindow *self, LamSendStatus status, double left_s) {
  g_autofree char *left = lam_format_duration(left_s);
  switch (status.state) {
  case LAM_SEND_CONNECTING:
    return g_strdup(_("Connecting…"));
  case LAM_SEND_PAUSING:
    return g_strdup(_("Pausing, once the machine has made the moves that it already has…"));
  case LAM_SEND_PAUSED:
    return g_strdup(mills(self) ? _("Paused. The spindle is off.")
                                : _("Paused. The heaters stay on."));
  case LAM_SEND_HELD:
    return g_strdup(_("The machine is waiting for you."));
  case LAM_SEND_STOPPING:
    return g_strdup(_("Stopping…"));
  default:
    return g_strdup_printf(_("Line %u of %u · about %s left"), status.line,
                           self->send_job->file->n_lines, left);
  }
}

static void end_job(LamSendWindow *self) {
  g_autoptr(GError) error = NULL;
  gboolean finished = lam_transfer_finish(g_steal_pointer(&self->transfer), &error);
  show_choices(self);
  /* The project may have been edited meanwhile. */
  follow_plan(self);
  if (self->send_job)
    gtk_label_set_text(self->status,
                       finished ? _("The job is finished.") : _("The job was not finished."));
  show_message(self, finished ? "" : error->message);
  if (finished)
    lam_shell_toast(self->parent, _("The machine has finished the job"));
  else
    lam_shell_report(self->parent, error->message);
}

static gboolean on_tick(gpointer data) {
  LamSendWindow *self = data;
  LamSender *sender = lam_transfer_get_sender(self->transfer);
  LamSendStatus status = lam_sender_get_status(sender);
  for (char *notice; (notice = lam_sender_take_notice(sender)); g_free(notice))
    show_message(self, notice);
  double total_s = self->send_job->file->program->estimate.total_s;
  double done_s = lam_stream_file_seconds(self->send_job->file, status.line);
  g_autofree char *text = describe(self, status, MAX(total_s - done_s, 0));
  gtk_label_set_text(self->status, text);
  gtk_progress_bar_set_fraction(self->progress, total_s > 0 ? done_s / total_s : 0);
  if (status.line != self->shown_line)
    lam_send_view_follow(&self->view, self->send_job, self->shown_line = status.line);

  gboolean waits = status.state == LAM_SEND_PAUSED || status.state == LAM_SEND_HELD;
  gtk_widget_set_visible(self->resume, waits);
  gtk_widget_set_visible(self->pause, !waits);
  gtk_widget_set_sensitive(self->pause, status.state == LAM_SEND_RUNNING);
  gtk_widget_set_sensitive(self->stop, status.state != LAM_SEND_STOPPING);
  if (status.state != LAM_SEND_ENDED)
    return G_SOURCE_CONTINUE;
  self->ticker = 0;
  end_job(self);
  return G_SOURCE_REMOVE;
}

static void start_job(LamSendWindow *self) {
  if (!self->send_job || self->transfer)
    return;
  const char *baud = gtk_string_object_get_string(gtk_drop_down_get_selected_item(self->baud));
  LamSendOptions options = {.port = gtk_editable_get_text(self->port),
                            .baud = (guint)g_ascii_strtoull(baud, NULL, 10),
                            .home = gtk_check_button_get_active(self->home),
                            .times = LAM_LINK_TIMES_DEFAULT};
  self->transfer = lam_transfer_start(GTK_WINDOW(self->parent), self->send_job->file, &options);
  self->shown_line = G_MAXUINT;
  self->ticker = g_timeout_add(TICK_MS, on_tick, self);
  show_message(self,
               lam_transfer_keeps_awake(self->transfer)
                   ? ""
                   : _("The desktop did not agree to stay awake. Turn automatic suspend off."));
  show_choices(self);
}

/* Enter and Esc choose @safe. @act is called for @risky. */
static GtkWindow *ask(LamSendWindow *self, const char *heading, const char *body, const char *safe,
                      const char *risky, void (*act)(LamSendWindow *self)) {
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), heading, body));
  gtk_window_set_title(GTK_WINDOW(dialog), heading);
  adw_message_dialog_add_responses(dialog, "close", safe, "act", risky, NULL);
  adw_message_dialog_set_default_response(dialog, "close");
  adw_message_dialog_set_response_appearance(dialog, "act", ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object(dialog, "response::act", G_CALLBACK(act), self, G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
  return GTK_WINDOW(dialog);
}

static void on_start(LamSendWindow *self) {
  if (!self->send_job || self->question)
    return;
  g_autoptr(GString) body = g_string_new(NULL);
  g_string_printf(
      body,
      mills(self)
          ? _("“%s” on %s will start its spindle and move. Check the tool, the clamps and the work origin.")
          : _("“%s” on %s will heat up and move. Check that its bed is clear."),
      adw_window_title_get_subtitle(self->title), gtk_editable_get_text(self->port));
  for (GStrv warning = self->send_job->file->warnings; *warning; warning++)
    g_string_append_printf(body, "\n\n%s", *warning);
  /* Its mnemonic is not the button's, so that a key which repeats cannot answer it. */
  g_set_weak_pointer(&self->question, ask(self, _("Start the Machine?"), body->str, _("_Cancel"),
                                          _("Start _Machine"), start_job));
  const LamProject *project = lam_editor_get_project(lam_planning_get_editor(self->planning));
  if (!mills(self))
    adw_message_dialog_set_extra_child(
        ADW_MESSAGE_DIALOG(self->question),
        lam_swap_list_new(project, self->send_job->plan, self->send_job->plate));
}

static void steer(LamSendWindow *self, void (*order)(LamSender *sender)) {
  if (self->transfer)
    order(lam_transfer_get_sender(self->transfer));
}

static void on_pause(LamSendWindow *self) {
  steer(self, lam_sender_pause);
}

static void on_resume(LamSendWindow *self) {
  steer(self, lam_sender_resume);
}

static void on_stop(LamSendWindow *self) {
  steer(self, lam_sender_stop);
}

static void on_halt(LamSendWindow *self) {
  steer(self, lam_sender_halt);
}

static void on_choose_port(GtkWidget *widget, const char *action, GVariant *parameter) {
  lam_send_window_set_port(LAM_SEND_WINDOW(widget), g_variant_get_string(parameter, NULL));
}

static void on_fit(GtkWidget *widget, const char *action, GVariant *parameter) {
  lam_send_view_fit(&LAM_SEND_WINDOW(widget)->view);
}

static void on_view(GtkWidget *widget, const char *action, GVariant *name) {
  const LamSendView *view = &LAM_SEND_WINDOW(widget)->view;
  lam_viewport_frame(view->viewport, view->subject, g_variant_get_string(name, NULL));
}

/* Anew for each opening, since machines come and go. */
static void list_ports(GtkMenuButton *button, gpointer unused) {
  g_auto(GStrv) ports = lam_serial_list();
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint i = 0; ports[i]; i++) {
    g_autofree char *name = g_filename_display_basename(ports[i]),
                    *path = g_filename_display_name(ports[i]);
    /* An underscore would mark a mnemonic. */
    g_autoptr(GMenuItem) item = g_menu_item_new(g_strdelimit(name, "_", ' '), NULL);
    g_menu_item_set_action_and_target(item, "send.choose-port", "s", path);
    g_menu_append_item(menu, item);
  }
  if (!ports[0])
    g_menu_append(menu,
                  lam_serial_is_hidden() ? _("The Flatpak May Not Use Serial Ports")
                                         : _("No Machine Is Plugged In"),
                  "send.nothing");
  gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

gboolean lam_send_window_refuses_to_close(LamSendWindow *self) {
  if (!self->transfer)
    return FALSE;
  gtk_window_present(GTK_WINDOW(self));
  ask(self, _("Stop the Job?"),
      _("The machine needs this window until its job is over. A job that is stopped cannot be resumed."),
      _("_Keep Sending"), _("_Stop Job"), on_stop);
  return TRUE;
}

static void lam_send_window_dispose(GObject *object) {
  LamSendWindow *self = LAM_SEND_WINDOW(object);
  g_clear_handle_id(&self->ticker, g_source_remove);
  if (self->transfer)
    lam_transfer_finish(g_steal_pointer(&self->transfer), NULL);
  lam_worker_clear(&self->worker);
  g_clear_weak_pointer(&self->question);
  g_clear_pointer(&self->wanted, lam_send_job_free);
  g_clear_pointer(&self->send_job, lam_send_job_free);
  g_clear_object(&self->planning);
  G_OBJECT_CLASS(lam_send_window_parent_class)->dispose(object);
}

static void lam_send_window_class_init(LamSendWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = lam_send_window_dispose;
  g_type_ensure(LAM_TYPE_VIEWPORT);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/app/lamina/Lamina/send/lam-send-window.ui");
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, title);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, viewport);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, status);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, message);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, progress);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, choices);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, controls);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, start);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, pause);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, resume);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, stop);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, port);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, ports);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, baud);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, which);
  gtk_widget_class_bind_template_child(widget_class, LamSendWindow, home);
  gtk_widget_class_bind_template_callback(widget_class, show_choices);
  gtk_widget_class_bind_template_callback(widget_class, follow_plan);
  gtk_widget_class_bind_template_callback(widget_class, on_start);
  gtk_widget_class_bind_template_callback(widget_class, on_pause);
  gtk_widget_class_bind_template_callback(widget_class, on_resume);
  gtk_widget_class_bind_template_callback(widget_class, on_stop);
  gtk_widget_class_bind_template_callback(widget_class, on_halt);
  gtk_widget_class_bind_template_callback(widget_class, lam_send_window_refuses_to_close);
  gtk_widget_class_install_action(widget_class, "send.choose-port", "s", on_choose_port);
  gtk_widget_class_install_action(widget_class, "win.fit", NULL, on_fit);
  gtk_widget_class_install_action(widget_class, "win.view", "s", on_view);
}

static void lam_send_window_init(LamSendWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  self->worker = lam_worker_new(self);
  self->view = lam_send_view(self->viewport);
  gtk_menu_button_set_create_popup_func(self->ports, list_ports, NULL, NULL);
  g_auto(GStrv) ports = lam_serial_list();
  if (g_strv_length(ports) == 1)
    lam_send_window_set_port(self, ports[0]);
}

LamSendWindow *lam_send_window_new(LamShell *parent) {
  LamSendWindow *self = g_object_new(LAM_TYPE_SEND_WINDOW, "transient-for", parent, NULL);
  self->parent = parent;
  self->planning = g_object_ref(lam_shell_get_planning(parent));
  g_signal_connect_object(self->planning, "changed", G_CALLBACK(follow_plan), self,
                          G_CONNECT_SWAPPED);
  follow_plan(self);
  return self;
}

void lam_send_window_set_port(LamSendWindow *self, const char *port) {
  g_autofree char *text = g_utf8_make_valid(port, -1);
  if (!self->transfer && !self->question)
    gtk_editable_set_text(self->port, text);
}
