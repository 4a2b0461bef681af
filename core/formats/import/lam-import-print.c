#include "formats/import/lam-import-steps.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "formats/import/lam-preset-import.h"
#include "machine/lam-peer-keys.h"
#include "machine/script/lam-value.h"

#include <glib/gi18n-lib.h>

/* A number that is above zero. As a percentage it is of Lamina's setting @whole. */
typedef struct {
  const char *ours, *theirs, *whole;
} Rule;

static const Rule motion[] = {
    {"inner_wall_speed", "perimeter_speed inner_wall_speed"},
    {"outer_wall_speed", "external_perimeter_speed outer_wall_speed", "inner_wall_speed"},
    {"small_wall_speed", "small_perimeter_speed", "inner_wall_speed"},
    {"infill_speed", "infill_speed sparse_infill_speed"},
    {"solid_speed", "solid_infill_speed internal_solid_infill_speed", "infill_speed"},
    {"top_speed", "top_solid_infill_speed top_surface_speed", "solid_speed"},
    {"gap_fill_speed", "gap_fill_speed gap_infill_speed"},
    {"bridge_speed", "bridge_speed"},
    {"support_speed", "support_material_speed support_speed"},
    {"first_layer_speed", "first_layer_speed initial_layer_speed", "outer_wall_speed"},
    {"first_layer_solid_speed", "first_layer_infill_speed initial_layer_infill_speed",
     "solid_speed"},
    {"travel_speed", "travel_speed"},
    {"default_accel", "default_acceleration"},
    {"inner_wall_accel", "perimeter_acceleration inner_wall_acceleration"},
    {"outer_wall_accel", "external_perimeter_acceleration outer_wall_acceleration"},
    {"infill_accel", "infill_acceleration sparse_infill_acceleration", "default_accel"},
    {"solid_accel", "solid_infill_acceleration internal_solid_infill_acceleration",
     "default_accel"},
    {"top_accel", "top_solid_infill_acceleration top_surface_acceleration"},
    {"bridge_accel", "bridge_acceleration", "outer_wall_accel"},
    {"first_layer_accel", "first_layer_acceleration initial_layer_acceleration"},
    {"travel_accel", "travel_acceleration"},
};

static const Rule shape[] = {
    {"first_layer_height", "first_layer_height initial_layer_print_height", "layer_height"},
    {"top_thickness", "top_solid_min_thickness top_shell_thickness"},
    {"bottom_thickness", "bottom_solid_min_thickness bottom_shell_thickness"},
    {"skirt_distance", "skirt_distance"},
};

static const Rule widths[] = {
    {"line_width", "extrusion_width line_width"},
    {"first_layer_line_width", "first_layer_extrusion_width initial_layer_line_width"},
    {"outer_wall_line_width", "external_perimeter_extrusion_width outer_wall_line_width"},
    {"inner_wall_line_width", "perimeter_extrusion_width inner_wall_line_width"},
    {"infill_line_width", "infill_extrusion_width sparse_infill_line_width"},
    {"solid_line_width", "solid_infill_extrusion_width internal_solid_infill_line_width"},
    {"top_line_width", "top_infill_extrusion_width top_surface_line_width"},
    {"support_line_width", "support_material_extrusion_width support_line_width"},
};

static double own_number(const LamPeerConfig *config, const char *key) {
  const char *text = key ? lam_overrides_get(config->ours[LAM_SCOPE_PRINT], key) : NULL;
  double number = 0;
  return text && lam_parse_number(text, &number) ? number : 0;
}

static void follow(LamPeerConfig *config, const Rule *rules, guint count) {
  for (const Rule *rule = rules; rule < rules + count; rule++) {
    double value = lam_peer_share(config, rule->theirs, own_number(config, rule->whole), 0);
    if (value > 0)
      lam_peer_set_number(config, LAM_SCOPE_PRINT, rule->ours, value);
  }
}

static void inherit(LamPeerConfig *config, const char *key, const char *from) {
  if (own_number(config, key) == 0 && own_number(config, from) > 0)
    lam_peer_set_number(config, LAM_SCOPE_PRINT, key, own_number(config, from));
}

static void import_motion(LamPeerConfig *config) {
  gboolean is_prusa = config->slicer == LAM_SLICER_PRUSA;
  follow(config, motion, G_N_ELEMENTS(motion));
  inherit(config, "outer_wall_accel", "inner_wall_accel");
  inherit(config, "solid_accel", "infill_accel");
  inherit(config, "top_accel", "solid_accel");
  /* Orca's small walls are off unless they have a threshold. */
  if (!is_prusa && lam_peer_number(config, "small_perimeter_threshold", 0) == 0)
    lam_overrides_unset(config->ours[LAM_SCOPE_PRINT], "small_wall_speed");
  gboolean is_graded =
      lam_peer_number(config, "enable_dynamic_overhang_speeds enable_overhang_speed", !is_prusa) !=
      0;
  double overhang = is_graded ? lam_peer_share(config, "overhang_speed_1 overhang_3_4_speed",
                                               own_number(config, "outer_wall_speed"), 0)
                              : 0;
  if (overhang > 0)
    lam_peer_set_number(config, LAM_SCOPE_PRINT, "overhang_speed", overhang);
  inherit(config, "overhang_speed", "bridge_speed");
  /* These hold for the printer under any other quality too. */
  for (guint i = 0; i <= G_N_ELEMENTS(motion); i++) {
    const char *key = i < G_N_ELEMENTS(motion) ? motion[i].ours : "overhang_speed";
    const char *value = lam_overrides_get(config->ours[LAM_SCOPE_PRINT], key);
    if (value)
      lam_peer_set(config, LAM_SCOPE_MACHINE, key, value);
  }
}

/* A percentage is of the nozzle in Orca, and of the layer's height in PrusaSlicer. */
static void import_widths(LamPeerConfig *config) {
  double nozzle = lam_peer_number(config, "nozzle_diameter", 0.4);
  for (const Rule *rule = widths; rule < widths + G_N_ELEMENTS(widths); rule++) {
    double height = own_number(config, g_str_has_prefix(rule->ours, "first") ? "first_layer_height"
                                                                             : "layer_height");
    double width = lam_peer_share(config, rule->theirs,
                                  config->slicer == LAM_SLICER_ORCA ? nozzle : height, 0);
    g_autofree char *share = g_strconcat(lam_number(100 * width / nozzle, 3).text, "%", NULL);
    if (width > 0)
      lam_peer_set(config, LAM_SCOPE_PRINT, rule->ours, share);
  }
}

/* Those that an object in a project may have too. */
static void import_shared_keys(LamPeerConfig *config) {
  g_autoptr(GHashTable) left = lam_preset_values_new();
  g_autoptr(GList) keys = g_hash_table_get_keys(config->values);
  for (const GList *key = keys; key; key = key->next)
    if (!strstr(key->data, "_speed") && !g_str_has_suffix(key->data, "line_width") &&
        !g_str_has_suffix(key->data, "extrusion_width"))
      g_hash_table_insert(left, g_strdup(key->data),
                          g_strdup(g_hash_table_lookup(config->values, key->data)));
  g_autoptr(GHashTable) offered = g_hash_table_new(g_str_hash, g_str_equal);
  for (const GList *key = keys; key; key = key->next)
    if (g_hash_table_contains(left, key->data))
      g_hash_table_add(offered, key->data);
  lam_peer_keys_translate(left, 0, config->ours[LAM_SCOPE_PRINT]);
  for (const GList *key = keys; key; key = key->next)
    if (g_hash_table_contains(offered, key->data) && !g_hash_table_contains(left, key->data))
      g_hash_table_remove(config->unused, key->data);
}

void lam_import_print_settings(LamPeerConfig *config) {
  import_shared_keys(config);
  follow(config, shape, G_N_ELEMENTS(shape));
  import_motion(config);
  import_widths(config);
  /* Some start scripts leave the priming to a skirt. */
  lam_peer_set_number(config, LAM_SCOPE_PRINT, "skirt_loops",
                      MIN(lam_peer_number(config, "skirts skirt_loops", 0), 20));
  /* Orca's width is the most that its automatic brim may have. */
  g_autofree char *brim = lam_peer_text(config, "brim_type");
  if (g_str_equal(brim, "no_brim") ||
      (config->slicer == LAM_SLICER_ORCA && !g_str_has_prefix(brim, "outer")))
    lam_peer_set(config, LAM_SCOPE_PRINT, "brim_width", "0");
}

/* Each is a plain number, which may be zero. */
static const Rule material[] = {
    {"filament_diameter", "filament_diameter"},
    {"chamber_temperature", "chamber_temperature chamber_temperatures"},
    {"fan_speed", "max_fan_speed fan_max_speed"},
    {"min_fan_speed", "min_fan_speed fan_min_speed"},
    {"fan_layer_time", "fan_below_layer_time fan_cooling_layer_time"},
    {"fan_off_layers", "disable_fan_first_layers close_fan_the_first_x_layers"},
    {"bridge_fan_speed", "bridge_fan_speed overhang_fan_speed"},
    {"min_layer_time", "slowdown_below_layer_time slow_down_layer_time"},
    {"min_print_speed", "min_print_speed slow_down_min_speed"},
    {"retract_length", "filament_retract_length filament_retraction_length"},
    {"retract_speed", "filament_retract_speed filament_retraction_speed"},
    {"retract_lift", "filament_retract_lift filament_z_hop"},
    {"purge_share", "filament_purge_multiplier"},
    {"min_purge", "filament_minimal_purge_on_wipe_tower"},
    {"unload_start_speed", "filament_unloading_speed_start"},
    {"unload_speed", "filament_unloading_speed"},
    {"cooling_moves", "filament_cooling_moves"},
    {"cooling_start_speed", "filament_cooling_initial_speed"},
    {"cooling_end_speed", "filament_cooling_final_speed"},
    {"stamping_distance", "filament_stamping_distance"},
    {"stamping_speed", "filament_stamping_loading_speed"},
    {"change_delay", "filament_toolchange_delay"},
    {"load_start_speed", "filament_loading_speed_start"},
    {"load_speed", "filament_loading_speed"},
};

/* "WIDTH SPACING FLOW FLOW…| the curve that they were taken from" */
static void import_ramming(LamPeerConfig *config) {
  g_autofree char *text = lam_peer_text(config, "filament_ramming_parameters");
  text[strcspn(text, "|")] = '\0';
  g_auto(GStrv) words = g_strsplit(g_strstrip(text), " ", 3);
  if (g_strv_length(words) < 2)
    return;
  lam_peer_set(config, LAM_SCOPE_MATERIAL, "ramming_width", words[0]);
  lam_peer_set(config, LAM_SCOPE_MATERIAL, "ramming_flows", words[2] ? words[2] : "");
}

static void import_fan(LamPeerConfig *config) {
  gboolean always = lam_peer_number(config, "fan_always_on reduce_fan_stop_start_freq", 0) != 0;
  double least = lam_peer_number(config, "min_fan_speed fan_min_speed", 0);
  if (lam_peer_number(config, "cooling", 1) == 0) {
    lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "fan_speed", always ? least : 0);
    lam_peer_set(config, LAM_SCOPE_MATERIAL, "fan_layer_time", "0");
  } else if (!always) {
    lam_peer_set(config, LAM_SCOPE_MATERIAL, "min_fan_speed", "0");
  }
  if (lam_peer_number(config, "cooling slow_down_for_layer_cooling", 1) == 0)
    lam_peer_set(config, LAM_SCOPE_MATERIAL, "min_layer_time", "0");
  double ramp =
      lam_peer_number(config, "full_fan_speed_layer", 0) -
      lam_peer_number(config, "disable_fan_first_layers close_fan_the_first_x_layers", 1) - 1;
  lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "fan_ramp_layers", MAX(ramp, 0));
}

/* Orca has a temperature for each kind of plate. */
static const char *plate_key(LamPeerConfig *config) {
  static const char *const plates[][2] = {{"Cool Plate", "cool_plate_temp"},
                                          {"Engineering Plate", "eng_plate_temp"},
                                          {"Textured PEI Plate", "textured_plate_temp"},
                                          {"Textured Cool Plate", "textured_cool_plate_temp"}};
  g_autofree char *type = lam_peer_text(config, "curr_bed_type default_bed_type");
  for (guint i = 0; i < G_N_ELEMENTS(plates); i++)
    if (g_str_equal(type, plates[i][0]) && g_hash_table_contains(config->values, plates[i][1])) {
      g_hash_table_replace(config->values, g_strdup("curr_bed_type"), g_steal_pointer(&type));
      return plates[i][1];
    }
  g_hash_table_replace(config->values, g_strdup("curr_bed_type"), g_strdup("High Temp Plate"));
  return "hot_plate_temp";
}

static gboolean import_temperatures(LamPeerConfig *config, GError **error) {
  gboolean is_orca = config->slicer == LAM_SLICER_ORCA;
  const char *bed_key = is_orca ? plate_key(config) : "bed_temperature";
  g_autofree char *first_bed_key = is_orca ? g_strconcat(bed_key, "_initial_layer", NULL)
                                           : g_strdup("first_layer_bed_temperature");
  double first =
      lam_peer_number(config, "first_layer_temperature nozzle_temperature_initial_layer", 0);
  double usual = lam_peer_number(config, "temperature nozzle_temperature", 0);
  double first_bed = lam_peer_number(config, first_bed_key, 0),
         bed = lam_peer_number(config, bed_key, 0);
  /* After the first layer, zero means no change. */
  usual = usual > 0 ? usual : first;
  lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "first_layer_bed_temperature", first_bed);
  lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "bed_temperature", bed > 0 ? bed : first_bed);
  return lam_overrides_set(config->ours[LAM_SCOPE_MATERIAL], "nozzle_temperature",
                           lam_number(usual, 0).text, error) &&
         lam_overrides_set(config->ours[LAM_SCOPE_MATERIAL], "first_layer_nozzle_temperature",
                           lam_number(first > 0 ? first : usual, 0).text, error);
}

gboolean lam_import_material(LamPeerConfig *config, GError **error) {
  for (const Rule *rule = material; rule < material + G_N_ELEMENTS(material); rule++) {
    double value = lam_peer_number(config, rule->theirs, -1);
    if (value > 0 || (value == 0 && lam_setting_find(rule->ours, NULL)->min == 0))
      lam_peer_set_number(config, LAM_SCOPE_MATERIAL, rule->ours, value);
  }
  g_autofree char *type = lam_peer_text(config, "filament_type");
  lam_peer_set(config, LAM_SCOPE_MATERIAL, "filament_type", type);
  if (g_str_has_prefix(type, "ABS") || g_str_has_prefix(type, "ASA") ||
      g_str_has_prefix(type, "PC"))
    lam_peer_set(config, LAM_SCOPE_MATERIAL, "max_layer_wait", "60");
  lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "flow",
                      100 * lam_peer_number(config, "extrusion_multiplier filament_flow_ratio", 1));
  double density = lam_peer_number(config, "filament_density", 0);
  if (density > 0)
    lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "filament_density", density);
  double own_flow = lam_peer_number(config, "filament_max_volumetric_speed", 0),
         any_flow = lam_peer_number(config, "max_volumetric_speed", 0);
  double flow = own_flow > 0 && any_flow > 0 ? MIN(own_flow, any_flow) : MAX(own_flow, any_flow);
  if (flow > 0)
    lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "max_flow", flow);
  double advance = lam_peer_number(config, "pressure_advance", 0);
  if (lam_peer_number(config, "enable_pressure_advance", 0) != 0)
    lam_peer_set_number(config, LAM_SCOPE_MATERIAL, "pressure_advance", advance);
  import_fan(config);
  import_ramming(config);
  return import_temperatures(config, error);
}

static void append_keys(GString *names, const char *key, const Rule *rules, guint count) {
  for (const Rule *rule = rules; rule < rules + count; rule++)
    if (g_str_equal(rule->ours, key))
      g_string_append_printf(names, " %s", rule->theirs);
}

char *lam_imported_keys(const char *key) {
  GString *names = g_string_new(NULL);
  lam_peer_keys_append(names, key);
  append_keys(names, key, motion, G_N_ELEMENTS(motion));
  append_keys(names, key, shape, G_N_ELEMENTS(shape));
  append_keys(names, key, widths, G_N_ELEMENTS(widths));
  append_keys(names, key, material, G_N_ELEMENTS(material));
  return g_string_free(names, FALSE);
}
