#include "cli/weld/lam-weld-report.h"

#include "base/lam-number.h"
#include "cli/lam-cli-json.h"

#include <glib/gi18n.h>

typedef struct {
  guint layers, regions, by_fill[LAM_WELD_FILL_SINGLE + 1];
  double coverage; /* the least of any region */
} Totals;

static Totals count_regions(const LamPlacedWeld *parts, guint n_parts) {
  Totals totals = {.coverage = 1};
  for (const LamPlacedWeld *part = parts; part < parts + n_parts; part++) {
    totals.layers = MAX(totals.layers, part->welded->n_layers);
    for (guint i = 0; i < part->welded->n_layers; i++) {
      const LamWeldLayer *layer = &part->welded->layers[i];
      for (guint k = 0; k < layer->regions->len; k++) {
        totals.regions++;
        totals.by_fill[lam_weld_layer_region(layer, k)->fill]++;
        totals.coverage = MIN(totals.coverage, lam_weld_layer_region(layer, k)->coverage);
      }
    }
  }
  return totals;
}

static GPtrArray *collect_warnings(const LamWeldProgram *weld, const LamPlacedWeld *parts,
                                   guint n_parts) {
  GPtrArray *all = g_ptr_array_new_with_free_func(g_free);
  for (const LamPlacedWeld *part = parts; part < parts + n_parts; part++) {
    g_auto(GStrv) warnings = lam_welded_part_warnings(part->welded, part->placement);
    for (guint i = 0; warnings[i]; i++)
      g_ptr_array_add(all, g_strdup_printf("%s: %s", part->name, warnings[i]));
  }
  for (guint i = 0; weld->warnings[i]; i++)
    g_ptr_array_add(all, g_strdup(weld->warnings[i]));
  return all;
}

static void add_thin_places(JsonBuilder *json, const LamPlacedWeld *part) {
  LamVec2 turn = lam_direction(part->placement.degrees);
  for (guint i = 0; i < part->welded->n_layers; i++) {
    const LamWeldLayer *layer = &part->welded->layers[i];
    for (guint k = 0; k < layer->thin->len; k++) {
      const LamThinPlace *place = &g_array_index(layer->thin, LamThinPlace, k);
      LamVec2 at = lam_place(part->placement, turn, place->at);
      lam_json_begin_object(json, NULL);
      lam_json_numbers(json, "at", (double[]){at.x, at.y, layer->z}, 3);
      lam_json_number(json, "width_mm", place->width);
      lam_json_flag(json, "single_bead", place->single_bead);
      json_builder_end_object(json);
    }
  }
}

static void print_json(LamCli *cli, const LamWeldProgram *weld, const LamPlacedWeld *parts,
                       guint n_parts, const GPtrArray *warnings) {
  Totals totals = count_regions(parts, n_parts);
  g_autoptr(JsonBuilder) json = lam_json_new();
  lam_json_number(json, "total_s", weld->program->estimate.total_s);
  lam_json_number(json, "wait_s", weld->wait_s);
  lam_json_count(json, "layers", totals.layers);
  lam_json_count(json, "regions", totals.regions);
  lam_json_count(json, "zigzag_regions", totals.by_fill[LAM_WELD_FILL_ZIGZAG]);
  lam_json_count(json, "contour_regions", totals.by_fill[LAM_WELD_FILL_CONTOUR]);
  lam_json_count(json, "single_bead_regions", totals.by_fill[LAM_WELD_FILL_SINGLE]);
  lam_json_count(json, "arc_starts", weld->arc_starts->len);
  lam_json_count(json, "turns", weld->turns);
  lam_json_number(json, "spacing_mm", parts->welded->bead.spacing);
  lam_json_number(json, "path_mm", weld->path_mm);
  lam_json_number(json, "wire_mm", weld->wire_mm);
  lam_json_number(json, "part_mm3", weld->part_mm3);
  lam_json_number(json, "stock_mm3", weld->stock_mm3);
  lam_json_number(json, "min_coverage", totals.coverage);
  lam_json_begin_array(json, "thin_places");
  for (guint i = 0; i < n_parts; i++)
    add_thin_places(json, &parts[i]);
  json_builder_end_array(json);
  lam_json_begin_array(json, "warnings");
  for (guint i = 0; i < warnings->len; i++)
    lam_json_text(json, NULL, warnings->pdata[i]);
  json_builder_end_array(json);
  lam_json_print(cli, json);
}

void lam_weld_report(LamCli *cli, const LamWeldProgram *weld, const LamPlacedWeld *parts,
                     guint n_parts) {
  g_autoptr(GPtrArray) warnings = collect_warnings(weld, parts, n_parts);
  for (guint i = 0; i < warnings->len; i++)
    lam_cli_warn(cli, warnings->pdata[i]);
  if (cli->json) {
    print_json(cli, weld, parts, n_parts, warnings);
    return;
  }
  Totals totals = count_regions(parts, n_parts);
  lam_cli_say(cli, _("Layers: %u, regions: %u, arc starts: %u, turns: %u"), totals.layers,
              totals.regions, weld->arc_starts->len, weld->turns);
  lam_cli_say(cli, _("Time: %s, wire: %s m, stock to machine away: %s cm³"),
              lam_duration(weld->program->estimate.total_s).text,
              lam_number(weld->wire_mm / 1000, 2).text, lam_number(weld->stock_mm3 / 1000, 2).text);
}
