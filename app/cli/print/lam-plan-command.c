#include "cli/lam-cli-setup.h"
#include "cli/print/lam-plan-report.h"
#include "formats/lam-model-file.h"
#include "project/lam-planner.h"

#include <glib/gi18n.h>

typedef struct {
  char *output, *strategy, *seed;
  gboolean keep_layout, compare;
} Options;

static void clear_options(Options *options) {
  g_free(options->output);
  g_free(options->strategy);
  g_free(options->seed);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

static gboolean add_files(LamCli *cli, LamProject *project, GError **error) {
  for (guint i = 0; i < cli->n_files; i++) {
    LamJob step =
        lam_job_step(&cli->job, _("Reading"), 0.1 * i / cli->n_files, 0.1 * (i + 1) / cli->n_files);
    g_autoptr(GPtrArray) models = lam_model_file_read(cli->files[i], &step, error);
    if (!models)
      return FALSE;
    for (guint k = 0; k < models->len; k++) {
      const LamModel *model = models->pdata[k];
      if (!lam_project_add(project, lam_part_new(model->name, cli->files[i], model->mesh), error))
        return FALSE;
    }
  }
  return TRUE;
}

static LamPlan *make_plan(LamCli *cli, const Options *options, LamProject *project,
                          GError **error) {
  g_autoptr(LamPlanner) planner = lam_planner_new();
  double arranged = options->keep_layout ? 0.1 : 0.8;
  LamJob step = lam_job_step(&cli->job, NULL, 0.1, arranged);
  if (!options->keep_layout && !lam_planner_arrange(planner, project, NULL, NULL, &step, error))
    return NULL;
  step = lam_job_step(&cli->job, NULL, arranged, 0.9);
  return lam_planner_plan(planner, project, &step, error);
}

/* FALSE if one of them is an error. */
static gboolean tell_problems(LamCli *cli, const LamPlan *plan) {
  gboolean printable = lam_plan_check(plan, NULL);
  for (guint i = 0; i < plan->problems->len; i++) {
    const LamProblem *problem = &g_array_index(plan->problems, LamProblem, i);
    if (problem->severity == LAM_SEVERITY_ERROR)
      lam_cli_say(cli, "lamina-cli: %s", problem->message);
    else if (printable)
      lam_cli_warn(cli, problem->message);
  }
  return printable;
}

static LamExit plan_and_export(LamCli *cli, const Options *options, LamProject *project) {
  g_autoptr(GError) error = NULL;
  g_autoptr(LamPlan) plan = NULL;
  if (!lam_cli_check_output(cli, options->output, &error) || !add_files(cli, project, &error) ||
      !(plan = make_plan(cli, options, project, &error)))
    return lam_cli_refuse(cli, error);
  if (!tell_problems(cli, plan))
    return LAM_EXIT_REFUSED;

  g_auto(GStrv) paths = lam_plan_export_paths(plan, options->output);
  g_autoptr(GPtrArray) comparisons =
      g_ptr_array_new_with_free_func((GDestroyNotify)lam_comparison_free);
  for (guint i = 0; options->compare && i < plan->plates->len; i++) {
    LamComparison *comparison = lam_plan_compare(plan, plan->plates->pdata[i], &cli->job, &error);
    if (!comparison)
      return lam_cli_refuse(cli, error);
    g_ptr_array_add(comparisons, comparison);
  }

  LamJob step = lam_job_step(&cli->job, NULL, 0.9, 1);
  if (!lam_plan_export(plan, options->output, &step, &error))
    return lam_cli_refuse(cli, error);
  lam_plan_report(cli, plan, paths, comparisons);
  return LAM_EXIT_OK;
}

static LamExit run(LamCli *cli) {
  g_auto(Options) options = {0};
  g_auto(LamCliSetup) setup = {0};
  const GOptionEntry entries[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output,
       N_("The G-code file; further plates are numbered"), "FILE"},
      {"strategy", 0, 0, G_OPTION_ARG_STRING, &options.strategy, N_("How the parts take turns"),
       "auto|layers|bands|objects"},
      {"keep-layout", 0, 0, G_OPTION_ARG_NONE, &options.keep_layout,
       N_("Leave the parts where their files have them")},
      {"seed", 0, 0, G_OPTION_ARG_STRING, &options.seed, N_("The seed for arranging"), "N"},
      {"compare", 0, 0, G_OPTION_ARG_NONE, &options.compare,
       N_("Also time every strategy on the same layout")},
      {NULL},
  };
  lam_cli_setup_add_options(&setup, cli);
  if (!lam_cli_parse(cli, entries, 1, G_MAXUINT))
    return LAM_EXIT_WRONG_CALL;
  if (!options.output)
    return lam_cli_wrong_call(cli, _("say where to write with -o FILE"));

  g_autoptr(LamProject) project = NULL;
  LamExit status = lam_cli_setup_apply(&setup, cli, &project);
  if (status != LAM_EXIT_OK)
    return status;
  if (!lam_cli_set_from_flag(cli, project->overrides, "strategy", options.strategy) ||
      !lam_cli_set_from_flag(cli, project->overrides, "seed", options.seed))
    return LAM_EXIT_WRONG_CALL;
  return plan_and_export(cli, &options, project);
}

const LamCommand lam_plan_command = {
    "plan", "FILE... -o OUT.gcode", N_("Arrange, slice and schedule parts, and write G-code"), run};
