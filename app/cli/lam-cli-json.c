#include "cli/lam-cli-json.h"

#include "formats/lam-json-writer.h"

JsonBuilder *lam_json_new(void) {
  return json_builder_begin_object(json_builder_new());
}

void lam_json_print(LamCli *cli, JsonBuilder *json) {
  g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(json));
  g_autofree char *text = lam_json_to_text(root);
  lam_cli_print(cli, "%s", text);
}

static JsonBuilder *named(JsonBuilder *json, const char *key) {
  return key ? json_builder_set_member_name(json, key) : json;
}

void lam_json_number(JsonBuilder *json, const char *key, double value) {
  if (isfinite(value))
    json_builder_add_double_value(named(json, key), round(value * 1e6) / 1e6 + 0.0);
  else
    json_builder_add_null_value(named(json, key));
}

void lam_json_count(JsonBuilder *json, const char *key, gint64 value) {
  json_builder_add_int_value(named(json, key), value);
}

void lam_json_flag(JsonBuilder *json, const char *key, gboolean value) {
  json_builder_add_boolean_value(named(json, key), value);
}

void lam_json_text(JsonBuilder *json, const char *key, const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  json_builder_add_string_value(named(json, key), valid);
}

void lam_json_numbers(JsonBuilder *json, const char *key, const double *values, guint count) {
  lam_json_begin_array(json, key);
  for (guint i = 0; i < count; i++)
    lam_json_number(json, NULL, values[i]);
  json_builder_end_array(json);
}

void lam_json_begin_object(JsonBuilder *json, const char *key) {
  json_builder_begin_object(named(json, key));
}

void lam_json_begin_array(JsonBuilder *json, const char *key) {
  json_builder_begin_array(named(json, key));
}

void lam_json_estimate(JsonBuilder *json, const LamEstimate *estimate) {
  lam_json_number(json, "total_s", estimate->total_s);
  lam_json_number(json, "print_s", estimate->print_s);
  lam_json_number(json, "transition_s", estimate->transition_s);
  lam_json_count(json, "transitions", estimate->transitions);
  lam_json_number(json, "filament_mm", estimate->filament_mm);
  lam_json_number(json, "longest_wait_s", estimate->longest_wait_s);
  lam_json_count(json, "cold_joints", estimate->cold_joints);
  lam_json_count(json, "filament_changes", estimate->filament_changes);
  lam_json_number(json, "waste_g", estimate->waste_g);
}
