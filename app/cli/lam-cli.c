#include "cli/lam-cli.h"

#include "base/lam-error.h"
#include "base/lam-file.h"

#include <glib-unix.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <stdio.h>

#define ERASE_LINE "\r\033[K"

static void draw_progress(const char *label, double fraction, gpointer data) {
  enum { INTERVAL_US = 50000, CELLS = 24 };
  LamCli *cli = data;
  gint64 now = g_get_monotonic_time();
  if (now - cli->drawn_at < INTERVAL_US)
    return;
  cli->drawn_at = now;
  fraction = CLAMP(fraction, 0, 1);
  g_autofree char *bar = g_strnfill((gsize)(fraction * CELLS), '#');
  fprintf(stderr, ERASE_LINE "[%-*s] %3d%% %s", CELLS, bar, (int)(fraction * 100), label);
}

G_GNUC_PRINTF(4, 0)
static void write_line(LamCli *cli, FILE *stream, const char *prefix, const char *format,
                       va_list arguments) {
  if (cli->drawn_at)
    fputs(ERASE_LINE, stderr);
  cli->drawn_at = 0;
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  fprintf(stream, "%s%s\n", prefix, text);
}

void lam_cli_say(LamCli *cli, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  write_line(cli, stderr, "", format, arguments);
  va_end(arguments);
}

void lam_cli_print(LamCli *cli, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  write_line(cli, stdout, "", format, arguments);
  va_end(arguments);
}

static guint count_columns(const char *text) {
  guint columns = 0;
  for (const char *at = text; *at; at = g_utf8_next_char(at))
    columns += g_unichar_iswide(g_utf8_get_char(at)) ? 2 : 1;
  return columns;
}

void lam_cli_print_row(LamCli *cli, const guint *widths, const char *const *cells) {
  g_autoptr(GString) row = g_string_new(NULL);
  for (guint i = 0; cells[i]; i++) {
    int padding = (int)(widths[i] - MIN(widths[i], count_columns(cells[i])));
    if (i == 0)
      g_string_append_printf(row, "%s%*s", cells[i], padding, "");
    else
      g_string_append_printf(row, " %*s%s", padding, "", cells[i]);
  }
  lam_cli_print(cli, "%s", row->str);
}

LamExit lam_cli_wrong_call(LamCli *cli, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  write_line(cli, stderr, "lamina-cli: ", format, arguments);
  va_end(arguments);
  lam_cli_say(cli, _("Usage: lamina-cli %s %s (--help lists the options)"), cli->command->name,
              cli->command->arguments);
  return LAM_EXIT_WRONG_CALL;
}

LamExit lam_cli_refuse(LamCli *cli, const GError *error) {
  lam_cli_say(cli, "lamina-cli: %s", error->message);
  return LAM_EXIT_REFUSED;
}

void lam_cli_warn(LamCli *cli, const char *message) {
  lam_cli_say(cli, _("lamina-cli: warning: %s"), message);
}

gboolean lam_cli_parse(LamCli *cli, const GOptionEntry *entries, guint min_files, guint max_files) {
  enum { MAX_THREADS = 1024 };
  int threads = (int)MIN(g_get_num_processors(), MAX_THREADS);
  const GOptionEntry common[] = {
      {"json", 0, 0, G_OPTION_ARG_NONE, &cli->json, N_("Print the result as one JSON object")},
      {"threads", 0, 0, G_OPTION_ARG_INT, &threads, N_("Use N threads, not one a core"), "N"},
      {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &cli->files},
      {NULL},
  };
  if (entries)
    g_option_context_add_main_entries(cli->options, entries, GETTEXT_PACKAGE);
  g_option_context_add_main_entries(cli->options, common, GETTEXT_PACKAGE);

  g_autoptr(GError) error = NULL;
  gboolean parsed = g_option_context_parse_strv(cli->options, &cli->arguments, &error);
  cli->n_files = cli->files ? g_strv_length(cli->files) : 0;
  cli->job.threads = (guint)threads;
  if (!parsed)
    lam_cli_wrong_call(cli, "%s", error->message);
  else if (threads < 1 || threads > MAX_THREADS)
    lam_cli_wrong_call(cli, _("--threads must be from 1 to %d"), MAX_THREADS);
  else if (cli->n_files < min_files)
    lam_cli_wrong_call(cli, _("no file was given"));
  else if (cli->n_files > max_files)
    lam_cli_wrong_call(cli, _("too many files were given"));
  else
    return TRUE;
  return FALSE;
}

gboolean lam_cli_check_output(const LamCli *cli, const char *output, GError **error) {
  GStatBuf written, read;
  if (g_stat(output, &written) != 0 || !S_ISREG(written.st_mode))
    return TRUE;
  for (guint i = 0; i < cli->n_files; i++) {
    if (g_stat(cli->files[i], &read) == 0 && read.st_dev == written.st_dev &&
        read.st_ino == written.st_ino) {
      lam_fail(error, LAM_ERROR_INVALID_FILE, _("the output would replace an input file"));
      lam_file_prefix_error(error, output);
      return FALSE;
    }
  }
  return TRUE;
}

/* Cancelling lets a half-written file be removed. A second signal ends the process as usual. */
static gboolean on_signal(gpointer cancellable) {
  g_cancellable_cancel(cancellable);
  return G_SOURCE_REMOVE;
}

static gpointer watch_signals(gpointer cancellable) {
  while (!g_cancellable_is_cancelled(cancellable))
    g_main_context_iteration(NULL, TRUE);
  return NULL;
}

LamExit lam_cli_run(const LamCommand *command, char **arguments) {
  g_autofree char *usage = g_strdup_printf("%s %s", command->name, command->arguments);
  g_autoptr(GOptionContext) options = g_option_context_new(usage);
  g_option_context_set_summary(options, _(command->summary));
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  LamCli cli = {command, options, g_strdupv(arguments), .job.cancellable = cancellable};
  if (isatty(STDERR_FILENO)) {
    cli.job.progress = draw_progress;
    cli.job.progress_data = &cli;
  }

  g_unix_signal_add(SIGINT, on_signal, cancellable);
  g_unix_signal_add(SIGTERM, on_signal, cancellable);
  /* Past a limit on file size, the write fails and says so. */
  signal(SIGXFSZ, SIG_IGN);
  GThread *watcher = g_thread_new("lamina-signals", watch_signals, cancellable);
  LamExit status = command->run(&cli);
  g_cancellable_cancel(cancellable);
  g_main_context_wakeup(NULL);
  g_thread_join(watcher);

  if (cli.drawn_at)
    fputs(ERASE_LINE, stderr);
  g_strfreev(cli.arguments);
  g_strfreev(cli.files);
  return fflush(stdout) == 0 ? status : LAM_EXIT_REFUSED;
}
