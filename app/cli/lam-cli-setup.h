/* The options that choose a machine and settings: --machine, --material, --settings and --set. */
#pragma once

#include "cli/lam-cli.h"
#include "project/lam-project.h"

typedef struct {
  char *machine, *material;
  GStrv settings, assignments;
} LamCliSetup;

/* Call before lam_cli_parse(), which fills in @setup. */
void lam_cli_setup_add_options(LamCliSetup *setup, LamCli *cli);
void lam_cli_setup_clear(LamCliSetup *setup);

/* Sets @project to an empty one with the default profiles if it is NULL, and applies the options
 * to it. Says what is wrong unless the result is LAM_EXIT_OK. */
LamExit lam_cli_setup_apply(const LamCliSetup *setup, LamCli *cli, LamProject **project);

/* For a flag that stands for a setting. A NULL @value does nothing; a bad one is a wrong call. */
gboolean lam_cli_set_from_flag(LamCli *cli, LamOverrides *overrides, const char *key,
                               const char *value);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(LamCliSetup, lam_cli_setup_clear)
