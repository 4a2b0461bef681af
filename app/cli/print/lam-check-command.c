#include "base/lam-number.h"
#include "cli/lam-cli-json.h"
#include "cli/lam-cli-setup.h"
#include "program/lam-gcode-reader.h"
#include "program/lam-verify.h"

#include <glib/gi18n.h>

static guint line_of(const LamProgram *program, const LamHit *hit) {
  return g_array_index(program->lines, guint32, hit->move);
}

static void print_json(LamCli *cli, const LamProgram *program, const LamHead *head,
                       const GArray *hits, gboolean safe) {
  g_autoptr(JsonBuilder) json = lam_json_new();
  lam_json_flag(json, "safe", safe);
  lam_json_estimate(json, &program->estimate);
  lam_json_count(json, "parts", program->parts->len);
  lam_json_begin_array(json, "hits");
  for (guint i = 0; i < hits->len; i++) {
    const LamHit *hit = &g_array_index(hits, LamHit, i);
    lam_json_begin_object(json, NULL);
    lam_json_text(json, "kind", hit->kind == LAM_HIT_COLLISION ? "collision" : "outside");
    lam_json_count(json, "line", line_of(program, hit));
    lam_json_number(json, "time_s", hit->seconds);
    lam_json_numbers(json, "at", (double[]){hit->at.x, hit->at.y, hit->at.z}, 3);
    if (hit->kind == LAM_HIT_COLLISION)
      lam_json_text(json, "by", head->pieces[hit->piece].name);
    if (lam_program_part_name(program, hit->part))
      lam_json_text(json, "part", lam_program_part_name(program, hit->part));
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  lam_json_print(cli, json);
}

static LamExit check(LamCli *cli, const LamSettings *settings, const LamHead *head) {
  enum { HITS_SHOWN = 5 };
  g_autoptr(GError) error = NULL;
  g_autofree char *name = g_filename_display_name(cli->files[0]);
  LamGcodeState state;
  LamJob step = lam_job_step(&cli->job, _("Reading"), 0, 0.8);
  g_autoptr(LamProgram) program =
      lam_head_validate(head, &error)
          ? lam_gcode_read_file(cli->files[0], settings, &state, &step, &error)
          : NULL;
  step = lam_job_step(&cli->job, _("Checking for collisions"), 0.8, 1);
  g_autoptr(GArray) hits = program ? lam_verify(program, head, &step, &error) : NULL;
  if (!hits)
    return lam_cli_refuse(cli, error);

  for (guint i = 0; i < MIN(hits->len, HITS_SHOWN); i++) {
    const LamHit *hit = &g_array_index(hits, LamHit, i);
    g_autofree char *what = lam_hit_describe(hit, program, head);
    lam_cli_say(cli, _("%s: line %u: %s"), name, line_of(program, hit), what);
  }
  gboolean overheats = !lam_gcode_check_heat(&state, settings, &error);
  if (overheats)
    lam_cli_say(cli, "%s: %s", name, error->message);
  if (state.unseen_line)
    lam_cli_say(cli,
                _("%s: line %u: warning: only the firmware knows how this command moves, so "
                  "it was not checked"),
                name, state.unseen_line);

  gboolean safe = hits->len == 0 && !overheats;
  if (cli->json)
    print_json(cli, program, head, hits, safe);
  else if (safe)
    lam_cli_say(cli, _("%s: no collision and nothing outside; %s"), name,
                lam_duration(program->estimate.total_s).text);
  return safe ? LAM_EXIT_OK : LAM_EXIT_REFUSED;
}

static LamExit run(LamCli *cli) {
  g_auto(LamCliSetup) setup = {0};
  lam_cli_setup_add_options(&setup, cli);
  if (!lam_cli_parse(cli, NULL, 1, 1))
    return LAM_EXIT_WRONG_CALL;
  if (!setup.machine)
    return lam_cli_wrong_call(cli, _("say which machine to check for with --machine"));

  g_autoptr(LamProject) project = NULL;
  LamExit status = lam_cli_setup_apply(&setup, cli, &project);
  if (status != LAM_EXIT_OK)
    return status;
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  return check(cli, settings, &project->machine->head);
}

const LamCommand lam_check_command = {"check", "FILE.gcode --machine ID",
                                      N_("Sweep a machine's head along any G-code"), run};
