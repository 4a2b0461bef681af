#include "base/lam-error.h"
#include "cli/lam-cli-setup.h"
#include "cli/weld/lam-weld-report.h"
#include "formats/lam-model-file.h"
#include "weld/lam-weld-writer.h"

#include <glib/gi18n.h>

#define DEFAULT_WELDER "linuxcnc-weld"

typedef struct {
  char *output, *csv;
  char *bead_width, *layer_height, *pattern, *allowance, *dwell;
} Options;

static void clear_options(Options *options) {
  char *texts[] = {options->output,  options->csv,       options->bead_width, options->layer_height,
                   options->pattern, options->allowance, options->dwell};
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

/* The objects of one file are one piece of metal: they keep their heights, and may overlap. */
static LamMesh *merge_models(const GPtrArray *models, GError **error) {
  if (models->len == 1)
    return lam_mesh_ref(((const LamModel *)models->pdata[0])->mesh);
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(0);
  for (guint i = 0; i < models->len; i++) {
    const LamMesh *mesh = ((const LamModel *)models->pdata[i])->mesh;
    for (guint k = 0; k < mesh->n_triangles; k++) {
      const guint32 *v = mesh->triangles[k].v;
      const LamVec3 corners[] = {mesh->vertices[v[0]], mesh->vertices[v[1]], mesh->vertices[v[2]]};
      if (!lam_mesh_builder_add(builder, corners, error))
        return NULL;
    }
  }
  return lam_mesh_builder_finish(builder, error);
}

static void tell_notes(LamCli *cli, const LamModel *model) {
  g_autofree char *scale = lam_model_describe_scale(model);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  if (model->notes)
    g_strv_builder_addv(builder, (const char **)model->notes);
  if (scale)
    g_strv_builder_add(builder, scale);
  g_auto(GStrv) notes = g_strv_builder_end(builder);
  for (guint i = 0; notes[i]; i++) {
    g_autofree char *message = g_strdup_printf("%s: %s", model->name, notes[i]);
    lam_cli_warn(cli, message);
  }
}

/* Adds the file to @project as one part, and plans that. */
static LamWeldedPart *weld_file(LamCli *cli, const char *path, LamProject *project,
                                const LamSettings *settings, const LamJob *job, GError **error) {
  LamJob step = lam_job_step(job, _("Reading"), 0, 0.1);
  g_autoptr(GPtrArray) models = lam_model_file_read(path, &step, error);
  g_autoptr(LamMesh) mesh = models ? merge_models(models, error) : NULL;
  if (!mesh)
    return NULL;
  for (guint i = 0; i < models->len; i++)
    tell_notes(cli, models->pdata[i]);
  LamPart *part = lam_part_new(((const LamModel *)models->pdata[0])->name, path, mesh);
  if (!lam_project_add(project, part, error) || !lam_part_check_size(part, settings, error))
    return NULL;

  step = lam_job_step(job, _("Planning torch paths"), 0.1, 1);
  LamWeldedPart *welded = lam_welded_part_new(mesh, &part->posed, settings, &step, error);
  if (!welded)
    lam_file_prefix_error(error, path);
  return welded;
}

static gboolean names_csv(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && g_ascii_strcasecmp(dot, ".csv") == 0;
}

/* Neither file is replaced until both are written. */
static gboolean write_files(const LamWeldProgram *weld, const Options *options, const LamJob *job,
                            GError **error) {
  g_autoptr(LamOutput) output = lam_output_open(options->output, error);
  if (!output ||
      !(names_csv(options->output) ? lam_weld_write_csv : lam_weld_write_gcode)(weld, output, job,
                                                                                error) ||
      !lam_output_flush(output, error))
    return FALSE;
  if (options->csv) {
    g_autoptr(LamOutput) csv = lam_output_open(options->csv, error);
    if (!csv || !lam_weld_write_csv(weld, csv, job, error) || !lam_output_commit(csv, error))
      return FALSE;
  }
  return lam_output_commit(output, error);
}

static gboolean weld_files(LamCli *cli, const Options *options, LamProject *project,
                           GError **error) {
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  if (!lam_weld_check_settings(settings, error) ||
      !lam_cli_check_output(cli, options->output, error) ||
      (options->csv && !lam_cli_check_output(cli, options->csv, error)))
    return FALSE;

  g_autoptr(GPtrArray) owned =
      g_ptr_array_new_with_free_func((GDestroyNotify)lam_welded_part_unref);
  g_autofree LamPlacedWeld *parts = g_new(LamPlacedWeld, cli->n_files);
  for (guint i = 0; i < cli->n_files; i++) {
    LamJob step =
        lam_job_step(&cli->job, NULL, 0.9 * i / cli->n_files, 0.9 * (i + 1) / cli->n_files);
    LamWeldedPart *welded = weld_file(cli, cli->files[i], project, settings, &step, error);
    if (!welded)
      return FALSE;
    g_ptr_array_add(owned, welded);
    const LamPart *part = lam_project_part(project, i);
    parts[i] = (LamPlacedWeld){part->name, welded, part->placement};
  }

  LamJob step = lam_job_step(&cli->job, _("Ordering the beads"), 0.9, 0.95);
  g_autoptr(LamWeldProgram) weld =
      lam_weld_program_new(parts, cli->n_files, settings, &step, error);
  step = lam_job_step(&cli->job, _("Writing"), 0.95, 1);
  if (!weld || !write_files(weld, options, &step, error))
    return FALSE;
  lam_weld_report(cli, weld, parts, cli->n_files);
  return TRUE;
}

static gboolean same_path(const char *a, const char *b) {
  g_autofree char *first = g_canonicalize_filename(a, NULL);
  g_autofree char *second = g_canonicalize_filename(b, NULL);
  return g_str_equal(first, second);
}

static LamExit run(LamCli *cli) {
  g_auto(Options) options = {0};
  g_auto(LamCliSetup) setup = {0};
  const GOptionEntry entries[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output,
       N_("The G-code file, or a table of poses if it ends in .csv"), "FILE"},
      {"path", 0, 0, G_OPTION_ARG_FILENAME, &options.csv,
       N_("Also write the poses and process values as CSV"), "FILE"},
      {"bead-width", 0, 0, G_OPTION_ARG_STRING, &options.bead_width,
       N_("The full width of one bead"), "MM"},
      {"layer-height", 0, 0, G_OPTION_ARG_STRING, &options.layer_height,
       N_("How much the part grows with each layer"), "MM"},
      {"pattern", 0, 0, G_OPTION_ARG_STRING, &options.pattern, N_("How regions are filled"),
       "auto|zigzag|contour"},
      {"allowance", 0, 0, G_OPTION_ARG_STRING, &options.allowance,
       N_("Extra metal to machine away"), "MM"},
      {"dwell", 0, 0, G_OPTION_ARG_STRING, &options.dwell,
       N_("Stop the arc and cool for this long between layers"), "SECONDS"},
      {NULL},
  };
  lam_cli_setup_add_options(&setup, cli);
  if (!lam_cli_parse(cli, entries, 1, G_MAXUINT))
    return LAM_EXIT_WRONG_CALL;
  if (!options.output)
    return lam_cli_wrong_call(cli, _("say where to write with -o FILE"));
  if (options.csv && same_path(options.csv, options.output))
    return lam_cli_wrong_call(cli, _("-o and --path name the same file"));
  if (!setup.machine)
    setup.machine = g_strdup(DEFAULT_WELDER);

  g_autoptr(LamProject) project = NULL;
  LamExit status = lam_cli_setup_apply(&setup, cli, &project);
  if (status != LAM_EXIT_OK)
    return status;
  LamOverrides *overrides = project->overrides;
  if (!lam_cli_set_from_flag(cli, overrides, "weld_bead_width", options.bead_width) ||
      !lam_cli_set_from_flag(cli, overrides, "weld_layer_height", options.layer_height) ||
      !lam_cli_set_from_flag(cli, overrides, "weld_pattern", options.pattern) ||
      !lam_cli_set_from_flag(cli, overrides, "weld_allowance", options.allowance) ||
      !lam_cli_set_from_flag(cli, overrides, "weld_cooling_dwell", options.dwell))
    return LAM_EXIT_WRONG_CALL;

  g_autoptr(GError) error = NULL;
  return weld_files(cli, &options, project, &error) ? LAM_EXIT_OK : lam_cli_refuse(cli, error);
}

const LamCommand lam_weld_command = {
    "weld", "PART... --bead-width MM --layer-height MM -o OUT.ngc",
    N_("Fill each layer with one unbroken torch path, and write G-code"), run};
