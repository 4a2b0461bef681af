#include "cli/route/lam-route-report.h"

#include "base/lam-number.h"
#include "cli/lam-cli-json.h"
#include "formats/lam-json-writer.h"
#include "lab/algorithms/lam-algorithms.h"
#include "lab/lam-lab-export.h"

#include <glib/gi18n.h>

static void add_figures(JsonBuilder *json, const LamLabResult *result) {
  lam_json_text(json, "algorithm", lam_algorithm(result->algorithm)->name);
  lam_json_number(json, "cost", result->cost);
  lam_json_number(json, "seconds", result->seconds);
  lam_json_count(json, "jumps", result->jumps);
}

static void add_contours(JsonBuilder *json, const LamLabResult *result) {
  const LamLabInput *input = result->input;
  lam_json_begin_array(json, "parents");
  for (guint i = 0; i < input->count; i++)
    lam_json_count(json, NULL, input->parents[i]);
  json_builder_end_array(json);
  lam_json_begin_array(json, "entries");
  for (guint i = 0; i < input->count; i++) {
    LamVec2 at = lam_point_to_mm(input->stops[result->order[i]].path.points[result->entries[i]]);
    lam_json_numbers(json, NULL, (double[]){at.x, at.y}, 2);
  }
  json_builder_end_array(json);
}

static void print_json(LamCli *cli, const GPtrArray *results) {
  const LamLabResult *best = lam_lab_best(results);
  g_autoptr(JsonBuilder) json = lam_json_new();
  add_figures(json, best);
  lam_json_text(json, "metric", lam_lab_parameter(LAM_LAB_METRIC)->choices[best->metric].name);
  lam_json_begin_array(json, "results");
  for (guint i = 0; i < results->len; i++) {
    lam_json_begin_object(json, NULL);
    add_figures(json, results->pdata[i]);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  if (best->entries)
    add_contours(json, best);
  json_builder_end_object(json);

  /* The order is written as text, because a node for each of a million numbers would take more
   * memory than finding the route did. */
  g_autoptr(JsonNode) root = json_builder_get_root(json);
  g_autofree char *members = lam_json_to_text(root);
  g_autoptr(GString) order = g_string_new(NULL);
  for (guint i = 0; i < best->input->count; i++)
    g_string_append_printf(order, "%s%u", i ? "," : "", best->order[i]);
  lam_cli_print(cli, "%.*s,\"order\":[%s]}", (int)strlen(members) - 1, members, order->str);
}

void lam_route_report(LamCli *cli, const GPtrArray *results) {
  if (cli->json) {
    print_json(cli, results);
    return;
  }
  const LamLabResult *best = lam_lab_best(results);
  g_autofree char *contents = lam_lab_input_describe(best->input);
  lam_cli_print(cli, _("%s: %s"), best->input->name, contents);
  static const guint widths[] = {18, 14, 14, 9, 9};
  lam_cli_print_row(
      cli, widths,
      (const char *[]){_("Algorithm"), _("Cost"), _("Above Best"), _("Jumps"), _("Seconds"), NULL});
  for (guint i = 0; i < results->len; i++) {
    const LamLabResult *result = results->pdata[i];
    g_autofree char *excess =
        g_strconcat(lam_number(lam_lab_excess(result->cost, best->cost), 1).text, "%", NULL);
    lam_cli_print_row(cli, widths,
                      (const char *[]){lam_algorithm(result->algorithm)->name,
                                       lam_number(result->cost, 2).text, excess,
                                       lam_number(result->jumps, 0).text,
                                       lam_number(result->seconds, 3).text, NULL});
  }
}

static char *list_values(const LamLabParameter *parameter) {
  if (!parameter->choices[0].name)
    return g_strdup(lam_number(parameter->initial, 3).text);
  GString *names = g_string_new(parameter->choices[0].name);
  for (const LamLabChoice *choice = parameter->choices + 1; choice->name; choice++)
    g_string_append_printf(names, "|%s", choice->name);
  return g_string_free(names, FALSE);
}

static void print_choices_json(LamCli *cli) {
  g_autoptr(JsonBuilder) json = lam_json_new();
  lam_json_begin_array(json, "algorithms");
  for (guint i = 0; i < LAM_N_ALGORITHMS; i++)
    lam_json_text(json, NULL, lam_algorithm(i)->name);
  json_builder_end_array(json);
  lam_json_begin_array(json, "parameters");
  for (LamLabKey key = 0; key < LAM_LAB_N_PARAMETERS; key++)
    lam_json_text(json, NULL, lam_lab_parameter(key)->name);
  json_builder_end_array(json);
  lam_json_print(cli, json);
}

void lam_route_report_choices(LamCli *cli) {
  if (cli->json) {
    print_choices_json(cli);
    return;
  }
  lam_cli_print(cli, "%s", _("Algorithms:"));
  for (guint i = 0; i < LAM_N_ALGORITHMS; i++)
    lam_cli_print(cli, "  %-18s %s", lam_algorithm(i)->name, _(lam_algorithm(i)->summary));
  lam_cli_print(cli, "\n%s", _("Parameters, with the default first:"));
  for (LamLabKey key = 0; key < LAM_LAB_N_PARAMETERS; key++) {
    const LamLabParameter *parameter = lam_lab_parameter(key);
    g_autofree char *values = list_values(parameter);
    lam_cli_print(cli, "  %s=%s\n      %s", parameter->name, values, _(parameter->help));
  }
}
