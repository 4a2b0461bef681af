#include "send/lam-transfer.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <signal.h>

static const int fatal_signals[] = {SIGINT, SIGTERM, SIGHUP};

struct LamTransfer {
  GtkApplication *application;
  LamSender *sender;
  GThread *thread;
  GError *failure; /* the thread's own, until it is joined */
  guint inhibitor;
  guint watches[G_N_ELEMENTS(fatal_signals)];
};

static gpointer run_sender(gpointer data) {
  LamTransfer *transfer = data;
  lam_sender_run(transfer->sender, &transfer->failure);
  return NULL;
}

static void stop_and_wait(LamTransfer *transfer) {
  lam_sender_stop(transfer->sender);
  if (transfer->thread)
    g_thread_join(g_steal_pointer(&transfer->thread));
}

/* The program then ends as it would have, had no job been under way. */
static gboolean on_fatal_signal(gpointer transfer) {
  stop_and_wait(transfer);
  signal(SIGTERM, SIG_DFL);
  raise(SIGTERM);
  return G_SOURCE_CONTINUE;
}

LamTransfer *lam_transfer_start(GtkWindow *window, const LamStreamFile *file,
                                const LamSendOptions *options) {
  LamTransfer *transfer = g_new0(LamTransfer, 1);
  transfer->application = g_object_ref(gtk_window_get_application(window));
  transfer->sender = lam_sender_new(file, options);
  transfer->inhibitor =
      gtk_application_inhibit(transfer->application, window,
                              GTK_APPLICATION_INHIBIT_SUSPEND | GTK_APPLICATION_INHIBIT_LOGOUT,
                              _("A job is being sent to a machine"));
  g_signal_connect_swapped(transfer->application, "shutdown", G_CALLBACK(stop_and_wait), transfer);
  for (guint i = 0; i < G_N_ELEMENTS(fatal_signals); i++) {
    struct sigaction action;
    if (sigaction(fatal_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
      transfer->watches[i] = g_unix_signal_add(fatal_signals[i], on_fatal_signal, transfer);
  }
  transfer->thread = g_thread_new("lamina-send", run_sender, transfer);
  return transfer;
}

LamSender *lam_transfer_get_sender(LamTransfer *transfer) {
  return transfer->sender;
}

gboolean lam_transfer_keeps_awake(const LamTransfer *transfer) {
  return transfer->inhibitor != 0;
}

gboolean lam_transfer_finish(LamTransfer *transfer, GError **error) {
  stop_and_wait(transfer);
  for (guint i = 0; i < G_N_ELEMENTS(fatal_signals); i++)
    g_clear_handle_id(&transfer->watches[i], g_source_remove);
  g_signal_handlers_disconnect_by_data(transfer->application, transfer);
  if (transfer->inhibitor && g_application_get_is_registered(G_APPLICATION(transfer->application)))
    gtk_application_uninhibit(transfer->application, transfer->inhibitor);
  gboolean sent = !transfer->failure;
  if (!sent)
    g_propagate_error(error, transfer->failure);
  g_object_unref(transfer->application);
  lam_sender_free(transfer->sender);
  g_free(transfer);
  return sent;
}
