#include "base/lam-number.h"
#include "cli/lam-cli-json.h"
#include "formats/lam-model-file.h"

#include <glib/gi18n.h>

static void describe(LamCli *cli, JsonBuilder *json, const char *path, const LamModel *model) {
  LamVec3 size = lam_box3_size(model->mesh->bounds);
  double volume = fabs(lam_mesh_volume(model->mesh));
  g_autoptr(LamHull) hull = lam_mesh_hull(model->mesh, &LAM_TRANSFORM_IDENTITY);
  LamRect rect = lam_hull_min_rect(hull);

  lam_json_begin_object(json, NULL);
  lam_json_text(json, "name", model->name);
  lam_json_text(json, "file", path);
  lam_json_count(json, "triangles", model->mesh->n_triangles);
  lam_json_numbers(json, "size", (double[]){size.x, size.y, size.z}, 3);
  lam_json_number(json, "volume_mm3", volume);
  lam_json_numbers(json, "min_rect", (double[]){rect.size.x, rect.size.y}, 2);
  lam_json_number(json, "min_rect_degrees", rect.degrees);
  json_builder_end_object(json);

  if (!cli->json)
    lam_cli_print(cli,
                  _("%s\n  triangles          %u\n  size               %s × %s × %s mm\n"
                    "  volume             %s mm³\n  minimum rectangle  %s × %s mm at %s°"),
                  model->name, model->mesh->n_triangles, lam_number(size.x, 3).text,
                  lam_number(size.y, 3).text, lam_number(size.z, 3).text,
                  lam_number(volume, 2).text, lam_number(rect.size.x, 3).text,
                  lam_number(rect.size.y, 3).text, lam_number(rect.degrees, 1).text);
}

static LamExit run(LamCli *cli) {
  if (!lam_cli_parse(cli, NULL, 1, G_MAXUINT))
    return LAM_EXIT_WRONG_CALL;

  g_autoptr(JsonBuilder) json = lam_json_new();
  lam_json_begin_array(json, "parts");
  for (guint i = 0; i < cli->n_files; i++) {
    g_autoptr(GError) error = NULL;
    LamJob step =
        lam_job_step(&cli->job, _("Reading"), (double)i / cli->n_files, (i + 1.0) / cli->n_files);
    g_autoptr(GPtrArray) models = lam_model_file_read(cli->files[i], &step, &error);
    if (!models)
      return lam_cli_refuse(cli, error);
    for (guint k = 0; k < models->len; k++)
      describe(cli, json, cli->files[i], models->pdata[k]);
  }
  json_builder_end_array(json);
  if (cli->json)
    lam_json_print(cli, json);
  return LAM_EXIT_OK;
}

const LamCommand lam_info_command = {"info", "FILE...", N_("Measure the parts in mesh files"), run};
