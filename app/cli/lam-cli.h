/* What the commands of lamina-cli share: options, progress, messages and exit codes. */
#pragma once

#include "base/lam-job.h"

typedef enum {
  LAM_EXIT_OK,
  LAM_EXIT_REFUSED,    /* bad input, or a job that is impossible or unsafe */
  LAM_EXIT_WRONG_CALL, /* the command line itself is wrong */
} LamExit;

typedef struct LamCli LamCli;

/* The texts are untranslated. */
typedef struct {
  const char *name, *arguments, *summary;
  LamExit (*run)(LamCli *cli);
} LamCommand;

struct LamCli {
  const LamCommand *command;
  GOptionContext *options; /* a command may add groups before it parses */
  GStrv arguments;

  /* Set by lam_cli_parse(). */
  GStrv files;
  guint n_files;
  gboolean json;
  LamJob job; /* cancelled by SIGINT and SIGTERM; it draws progress on a terminal */

  gint64 drawn_at; /* when the progress line was last drawn; 0 while there is none */
};

/* Parses @entries, with --json and --threads, and checks the number of files. On FALSE it has said
 * what is wrong, and the command returns LAM_EXIT_WRONG_CALL. */
gboolean lam_cli_parse(LamCli *cli, const GOptionEntry *entries, guint min_files, guint max_files);

/* Each writes to standard error. */
LamExit lam_cli_wrong_call(LamCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);
LamExit lam_cli_refuse(LamCli *cli, const GError *error);
void lam_cli_warn(LamCli *cli, const char *message);
void lam_cli_say(LamCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* To standard output, as UTF-8 in any locale. */
void lam_cli_print(LamCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Prints a table's row: the first of the NULL-terminated @cells to the left, the others to the
 * right, each in as many of a terminal's columns as its entry of @widths. */
void lam_cli_print_row(LamCli *cli, const guint *widths, const char *const *cells);

/* Refuses an @output that is one of the command's input files. */
gboolean lam_cli_check_output(const LamCli *cli, const char *output, GError **error);

/* Runs @command on the arguments that follow its name. */
LamExit lam_cli_run(const LamCommand *command, char **arguments);
