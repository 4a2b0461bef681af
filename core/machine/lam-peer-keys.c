#include "machine/lam-peer-keys.h"

#include "base/lam-number.h"

#include <string.h>

/* Our value for theirs; NULL if there is none. */
typedef char *(*Convert)(const char *value, GHashTable *all);

static char *without_percent(const char *value, GHashTable *all) {
  return g_strndup(value, strcspn(value, "%"));
}

/* They take zero for "automatic". */
static char *above_zero(const char *value, GHashTable *all) {
  double number = 0;
  return lam_parse_number(value, &number) && number > 0 ? g_strdup(value) : NULL;
}

static char *from_vertical(const char *value, GHashTable *all) {
  double degrees = 0;
  return lam_parse_number(value, &degrees) && degrees > 0
             ? g_strdup(lam_number(90 - degrees, 2).text)
             : NULL;
}

static char *pattern(const char *value, GHashTable *all) {
  return g_strdup(g_str_equal(value, "zig-zag") ? "rectilinear" : value);
}

static char *seam(const char *value, GHashTable *all) {
  return g_strdup(g_str_equal(value, "back") ? "rear" : value);
}

static gboolean take_switch(GHashTable *all, const char *key) {
  gboolean on = g_strcmp0(g_hash_table_lookup(all, key), "1") == 0;
  g_hash_table_remove(all, key);
  return on;
}

static char *support(const char *value, GHashTable *all) {
  gboolean from_bed = take_switch(all, "support_material_buildplate_only");
  from_bed |= take_switch(all, "support_on_build_plate_only");
  return g_strdup(!g_str_equal(value, "1") ? "none" : from_bed ? "bed" : "everywhere");
}

/* Their name for it in PrusaSlicer, and in Orca and Bambu Studio. */
static const struct {
  const char *ours, *theirs[2];
  Convert convert;
} rules[] = {
    {"layer_height", {"layer_height"}},
    {"wall_count", {"perimeters", "wall_loops"}},
    {"top_layers", {"top_solid_layers", "top_shell_layers"}},
    {"bottom_layers", {"bottom_solid_layers", "bottom_shell_layers"}},
    {"line_width", {"extrusion_width", "line_width"}, above_zero},
    {"seam", {"seam_position"}, seam},
    {"infill_density", {"fill_density", "sparse_infill_density"}, without_percent},
    {"infill_pattern", {"fill_pattern", "sparse_infill_pattern"}, pattern},
    {"infill_angle", {"fill_angle", "infill_direction"}},
    {"support", {"support_material", "enable_support"}, support},
    {"support_angle", {"support_material_threshold", "support_threshold_angle"}, from_vertical},
    {"support_xy_gap", {"support_material_xy_spacing", "support_object_xy_distance"}},
    {"support_z_gap", {"support_material_contact_distance", "support_top_z_distance"}},
    {"support_interface_layers",
     {"support_material_interface_layers", "support_interface_top_layers"}},
    {"support_spacing", {"support_material_spacing", "support_base_pattern_spacing"}},
    {"elephant_foot", {"elefant_foot_compensation"}},
    {"brim_width", {"brim_width"}},
    {"brim_gap", {"brim_separation", "brim_object_gap"}},
    {"outer_wall_speed", {"external_perimeter_speed", "outer_wall_speed"}, above_zero},
    {"inner_wall_speed", {"perimeter_speed", "inner_wall_speed"}, above_zero},
    {"infill_speed", {"infill_speed", "sparse_infill_speed"}, above_zero},
    {"solid_speed", {"solid_infill_speed", "internal_solid_infill_speed"}, above_zero},
    {"top_speed", {"top_solid_infill_speed", "top_surface_speed"}, above_zero},
    {"gap_fill_speed", {"gap_fill_speed", "gap_infill_speed"}, above_zero},
    {"bridge_speed", {"bridge_speed"}, above_zero},
    {"support_speed", {"support_material_speed", "support_speed"}, above_zero},
};

void lam_peer_keys_translate(GHashTable *values, LamSettingFlags needed, LamOverrides *overrides) {
  for (guint i = 0; i < G_N_ELEMENTS(rules); i++) {
    if ((lam_setting_find(rules[i].ours, NULL)->flags & needed) != needed)
      continue;
    for (guint k = 0; k < 2 && rules[i].theirs[k]; k++) {
      const char *theirs = g_hash_table_lookup(values, rules[i].theirs[k]);
      g_autofree char *value =
          theirs && rules[i].convert ? rules[i].convert(theirs, values) : g_strdup(theirs);
      if (value && lam_overrides_set(overrides, rules[i].ours, value, NULL))
        g_hash_table_remove(values, rules[i].theirs[k]);
    }
  }
}

void lam_peer_keys_append(GString *names, const char *ours) {
  for (guint i = 0; i < G_N_ELEMENTS(rules); i++)
    for (guint k = 0; k < 2 && rules[i].theirs[k] && g_str_equal(rules[i].ours, ours); k++)
      g_string_append_printf(names, " %s", rules[i].theirs[k]);
}
