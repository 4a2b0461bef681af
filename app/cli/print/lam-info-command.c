#include "base/lam-number.h"
#include "cli/lam-cli-json.h"
#include "cli/lam-cli-setup.h"

#include <glib/gi18n.h>

static void add_texts(JsonBuilder *json, const char *key, char *const *texts, guint count) {
  lam_json_begin_array(json, key);
  for (guint i = 0; i < count; i++)
    lam_json_text(json, NULL, texts[i]);
  json_builder_end_array(json);
}

static void describe(LamCli *cli, JsonBuilder *json, const LamPart *part,
                     const LamCliOrigin *origin) {
  LamBox3 box = lam_part_bounds(part);
  LamVec3 size = lam_box3_size(box);
  double volume = fabs(lam_mesh_volume(part->mesh) * lam_transform_determinant(&part->posed));
  g_autoptr(LamHull) hull = lam_hull_placed(part->hull, part->placement);
  LamRect rect = lam_hull_min_rect(hull);

  lam_json_begin_object(json, NULL);
  lam_json_text(json, "name", part->name);
  lam_json_text(json, "file", origin->path);
  lam_json_count(json, "triangles", origin->n_read);
  lam_json_count(json, "triangles_repaired", part->mesh->n_triangles);
  lam_json_numbers(json, "size", (double[]){size.x, size.y, size.z}, 3);
  lam_json_number(json, "volume_mm3", volume);
  lam_json_numbers(json, "min_rect", (double[]){rect.size.x, rect.size.y}, 2);
  lam_json_number(json, "min_rect_degrees", rect.degrees);
  lam_json_numbers(json, "position",
                   (double[]){part->placement.position.x, part->placement.position.y}, 2);
  lam_json_numbers(json, "min", (double[]){box.min.x, box.min.y, box.min.z}, 3);
  lam_json_numbers(json, "max", (double[]){box.max.x, box.max.y, box.max.z}, 3);
  lam_json_count(json, "plate", part->plate + 1);
  lam_json_number(json, "suggested_scale", origin->suggested_scale);
  add_texts(json, "notes", part->notes, part->notes ? g_strv_length(part->notes) : 0);
  json_builder_end_object(json);

  if (!cli->json)
    lam_cli_print(cli,
                  _("%s\n  triangles          %u\n  size               %s × %s × %s mm\n"
                    "  volume             %s mm³\n  minimum rectangle  %s × %s mm at %s°"),
                  part->name, origin->n_read, lam_number(size.x, 3).text,
                  lam_number(size.y, 3).text, lam_number(size.z, 3).text,
                  lam_number(volume, 2).text, lam_number(rect.size.x, 3).text,
                  lam_number(rect.size.y, 3).text, lam_number(rect.degrees, 1).text);
}

static LamExit run(LamCli *cli) {
  g_auto(LamCliInput) input = {0};
  lam_cli_input_add_options(&input, cli);
  if (!lam_cli_parse(cli, NULL, 1, G_MAXUINT))
    return LAM_EXIT_WRONG_CALL;
  LamExit status = lam_cli_input_read(&input, cli, &cli->job);
  if (status != LAM_EXIT_OK)
    return status;

  g_autoptr(JsonBuilder) json = lam_json_new();
  lam_json_begin_array(json, "parts");
  for (guint i = 0; i < input.project->parts->len; i++)
    describe(cli, json, lam_project_part(input.project, i),
             &g_array_index(input.origins, LamCliOrigin, i));
  json_builder_end_array(json);
  add_texts(json, "warnings", (char **)input.warnings->pdata, input.warnings->len);
  if (cli->json)
    lam_json_print(cli, json);
  return LAM_EXIT_OK;
}

const LamCommand lam_info_command = {"info", "FILE...",
                                     N_("Measure the parts in mesh files and projects"), run};
