/* What the weld command tells about a job. */
#pragma once

#include "cli/lam-cli.h"
#include "weld/lam-weld-program.h"

/* Warnings to standard error, and the figures as text or JSON. */
void lam_weld_report(LamCli *cli, const LamWeldProgram *weld, const LamPlacedWeld *parts,
                     guint n_parts);
