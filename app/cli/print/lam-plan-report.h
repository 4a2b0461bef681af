/* What the plan command says once it has written its files. */
#pragma once

#include "cli/lam-cli.h"
#include "project/lam-plan.h"

/* @paths has a file for each plate. @comparisons has a LamComparison for each, or none. */
void lam_plan_report(LamCli *cli, const LamPlan *plan, GStrv paths, const GPtrArray *comparisons);
