/* What `lamina-cli route` prints. */
#pragma once

#include "cli/lam-cli.h"

/* @results holds a LamLabResult for each algorithm that ran. */
void lam_route_report(LamCli *cli, const GPtrArray *results);

/* The algorithms and the parameters. */
void lam_route_report_choices(LamCli *cli);
