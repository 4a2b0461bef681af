#include "formats/lam-sliced-3mf-plate.h"

#include "base/lam-number.h"
#include "base/lam-xml.h"
#include "formats/lam-json-reader.h"
#include "formats/lam-json-writer.h"
#include "machine/lam-machine.h"

LamSlicedPlate lam_sliced_plate(const LamProgram *program) {
  LamSlicedPlate plate = {.program = program,
                          .tools = g_array_new(FALSE, FALSE, sizeof(guint)),
                          .layers = g_array_new(FALSE, TRUE, sizeof(guint32))};
  guint event = 0, last = G_MAXUINT;
  for (guint s = 0; s < program->segments->len; s++) {
    guint tool = MIN(lam_program_segment(program, s)->tool, LAM_MAX_FILAMENTS - 1);
    for (guint i = lam_program_segment(program, s)->first; i < lam_program_segment_end(program, s);
         i++) {
      for (; event < program->events->len &&
             g_array_index(program->events, LamEvent, event).move <= i;
           event++)
        if (g_array_index(program->events, LamEvent, event).kind == LAM_EVENT_LAYER)
          g_array_set_size(plate.layers, plate.layers->len + 1);
      const LamMove *move = &program->moves[i];
      plate.filament_mm[tool] += move->filament / LAM_FILAMENT_UNITS_PER_MM;
      if (!lam_move_works(move) || plate.layers->len == 0)
        continue;
      g_array_index(plate.layers, guint32, plate.layers->len - 1) |= 1U << tool;
      if (tool != last)
        g_array_append_val(plate.tools, tool);
      last = tool;
    }
  }
  return plate;
}

void lam_sliced_plate_clear(LamSlicedPlate *plate) {
  g_clear_pointer(&plate->tools, g_array_unref);
  g_clear_pointer(&plate->layers, g_array_unref);
}

double lam_sliced_plate_grams(const LamSlicedPlate *plate, double filament_mm) {
  const LamSettings *settings = plate->program->settings;
  return filament_mm * lam_filament_area(settings) * 1e-3 * settings->filament_density;
}

/* The first child called @name whose @attribute is @value. @parent and @attribute may be NULL. */
static const xmlNode *find_child(const xmlNode *parent, const char *name, const char *attribute,
                                 const char *value) {
  for (const xmlNode *child = parent ? parent->children : NULL; child; child = child->next) {
    if (!lam_xml_is(child, name))
      continue;
    g_autofree char *own = attribute ? lam_xml_attribute(child, attribute) : NULL;
    if (g_strcmp0(own, value) == 0)
      return child;
  }
  return NULL;
}

/* All but those among @skipped, which may be NULL. */
static void copy_attributes(GString *xml, const xmlNode *node, const char *const *skipped) {
  for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
    const char *name = (const char *)attribute->name;
    g_autofree char *value = lam_xml_attribute(node, name);
    if (value && !(skipped && g_strv_contains(skipped, name)))
      lam_xml_append_attribute(xml, name, value);
  }
}

/* The children called @name, but for those whose key is among @skipped. */
static void copy_children(GString *xml, const xmlNode *parent, const char *name,
                          const char *const *skipped) {
  for (const xmlNode *child = parent ? parent->children : NULL; child; child = child->next) {
    g_autofree char *key = lam_xml_is(child, name) ? lam_xml_attribute(child, "key") : NULL;
    if (!lam_xml_is(child, name) || (key && skipped && g_strv_contains(skipped, key)))
      continue;
    g_string_append_printf(xml, "    <%s", name);
    copy_attributes(xml, child, NULL);
    g_string_append(xml, "/>\n");
  }
}

static void add_metadata(GString *xml, const char *key, const char *value) {
  g_string_append_printf(xml, "    <metadata key=\"%s\" value=\"%s\"/>\n", key, value);
}

static void add_filament(GString *xml, const LamSlicedPlate *plate, guint tool,
                         const xmlNode *old_plate) {
  static const char *const made_anew[] = {"id", "used_m", "used_g", NULL};
  LamNumberText id = lam_number(tool + 1, 0);
  const xmlNode *old = find_child(old_plate, "filament", "id", id.text);
  g_string_append_printf(xml, "    <filament id=\"%s\"", id.text);
  if (old)
    copy_attributes(xml, old, made_anew);
  else
    lam_xml_append_attribute(xml, "type", plate->program->settings->filament_type);
  g_string_append_printf(
      xml, " used_m=\"%s\" used_g=\"%s\"/>\n", lam_number(plate->filament_mm[tool] * 1e-3, 2).text,
      lam_number(lam_sliced_plate_grams(plate, plate->filament_mm[tool]), 2).text);
}

/* One element for each set of tools, with the first and last layer of each run that uses it. */
static void add_layer_lists(GString *xml, const GArray *layers) {
  const guint32 *masks = (const guint32 *)(gpointer)layers->data;
  g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
  g_string_append(xml, "    <layer_filament_lists>\n");
  for (guint first = 0; first < layers->len; first++) {
    guint32 mask = masks[first];
    if (!mask || !g_hash_table_add(listed, GUINT_TO_POINTER(mask)))
      continue;
    g_autoptr(GString) tools = g_string_new(NULL), ranges = g_string_new(NULL);
    for (guint tool = 0; tool < LAM_MAX_FILAMENTS; tool++)
      if (mask >> tool & 1)
        g_string_append_printf(tools, "%s%u", tools->len ? " " : "", tool);
    for (guint i = first; i < layers->len; i++) {
      if (masks[i] == mask && (i == first || masks[i - 1] != mask))
        g_string_append_printf(ranges, "%s%u", ranges->len ? "," : "", i);
      if (masks[i] == mask && (i + 1 == layers->len || masks[i + 1] != mask))
        g_string_append_printf(ranges, " %u", i);
    }
    g_string_append_printf(
        xml, "      <layer_filament_list filament_list=\"%s\" layer_ranges=\"%s\"/>\n", tools->str,
        ranges->str);
  }
  g_string_append(xml, "    </layer_filament_lists>\n");
}

GString *lam_sliced_plate_info(const LamSlicedPlate *plate, GBytes *old) {
  static const char *const made_anew[] = {
      "index", "prediction", "weight", "first_layer_time", "label_object_enabled", NULL};
  const LamProgram *program = plate->program;
  g_autoptr(xmlDoc) document = old ? lam_xml_parse(old, NULL) : NULL;
  const xmlNode *root = document ? xmlDocGetRootElement(document) : NULL;
  const xmlNode *old_plate = find_child(root, "plate", NULL, NULL);
  double filament_mm = 0;
  for (guint tool = 0; tool < LAM_MAX_FILAMENTS; tool++)
    filament_mm += MAX(plate->filament_mm[tool], 0);

  GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<config>\n  <header>\n");
  copy_children(xml, find_child(root, "header", NULL, NULL), "header_item", NULL);
  g_string_append(xml, "  </header>\n  <plate>\n");
  add_metadata(xml, "index", "1");
  copy_children(xml, old_plate, "metadata", made_anew);
  add_metadata(xml, "prediction", lam_number(program->estimate.total_s, 0).text);
  add_metadata(xml, "weight", lam_number(lam_sliced_plate_grams(plate, filament_mm), 2).text);
  /* Nothing published says how the firmware travels once it skips a part. */
  add_metadata(xml, "label_object_enabled", "false");
  for (guint part = 0; part < program->parts->len; part++) {
    g_string_append_printf(xml, "    <object identify_id=\"%u\"", part + 1);
    lam_xml_append_attribute(xml, "name", lam_program_part_name(program, part));
    g_string_append(xml, " skipped=\"false\"/>\n");
  }
  for (guint tool = 0; tool < LAM_MAX_FILAMENTS; tool++)
    if (plate->filament_mm[tool] > 0)
      add_filament(xml, plate, tool, old_plate);
  copy_children(xml, old_plate, "warning", NULL);
  add_layer_lists(xml, plate->layers);
  return g_string_append(xml, "  </plate>\n</config>\n");
}

static JsonArray *box_new(LamBox2 box) {
  const double sides[] = {box.min.x, box.min.y, box.max.x, box.max.y};
  JsonArray *array = json_array_new();
  for (guint i = 0; i < G_N_ELEMENTS(sides); i++)
    json_array_add_double_element(array, sides[i]);
  return array;
}

/* Parts may have been removed, and with them a spool. */
static void set_filaments(JsonObject *boxes, const LamSlicedPlate *plate) {
  JsonArray *old_ids = lam_json_find_array(boxes, "filament_ids"),
            *old_colours = lam_json_find_array(boxes, "filament_colors");
  guint count = old_ids && old_colours
                    ? MIN(json_array_get_length(old_ids), json_array_get_length(old_colours))
                    : 0;
  JsonArray *ids = json_array_new(), *colours = json_array_new();
  for (guint tool = 0; tool < LAM_MAX_FILAMENTS; tool++) {
    if (plate->filament_mm[tool] <= 0)
      continue;
    json_array_add_int_element(ids, tool);
    guint i = 0;
    while (i < count && !(JSON_NODE_HOLDS_VALUE(json_array_get_element(old_ids, i)) &&
                          json_array_get_int_element(old_ids, i) == tool))
      i++;
    if (i < count)
      json_array_add_element(colours, json_array_dup_element(old_colours, i));
    else
      json_array_add_string_element(colours, "#FFFFFF");
  }
  json_object_set_array_member(boxes, "filament_ids", ids);
  json_object_set_array_member(boxes, "filament_colors", colours);
  if (plate->tools->len > 0)
    json_object_set_int_member(boxes, "first_extruder", g_array_index(plate->tools, guint, 0));
}

GString *lam_sliced_plate_boxes(const LamSlicedPlate *plate, GBytes *old) {
  const LamProgram *program = plate->program;
  g_autoptr(JsonObject) boxes = lam_json_parse_object(old);
  if (!boxes) {
    boxes = json_object_new();
    json_object_set_double_member(boxes, "nozzle_diameter", program->settings->nozzle_diameter);
    json_object_set_int_member(boxes, "version", 2);
  }
  JsonArray *objects = json_array_new();
  for (guint part = 0; part < program->parts->len; part++) {
    const LamProgramPart *own = &g_array_index(program->parts, LamProgramPart, part);
    if (!own->hull)
      continue;
    JsonObject *object = json_object_new();
    json_object_set_double_member(object, "area", lam_hull_area(own->hull));
    json_object_set_array_member(object, "bbox", box_new(lam_hull_bounds(own->hull)));
    json_object_set_int_member(object, "id", part + 1);
    json_object_set_double_member(object, "layer_height", program->settings->first_layer_height);
    json_object_set_string_member(object, "name", own->name);
    json_array_add_object_element(objects, object);
  }
  LamBox3 all = program->estimate.bounds;
  json_object_set_array_member(boxes, "bbox_all",
                               box_new((LamBox2){{all.min.x, all.min.y}, {all.max.x, all.max.y}}));
  json_object_set_array_member(boxes, "bbox_objects", objects);
  /* Several parts need not have their first layers printed together. */
  json_object_set_boolean_member(boxes, "is_seq_print", program->parts->len > 1);
  json_object_remove_member(boxes, "first_layer_time");
  set_filaments(boxes, plate);

  g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), boxes);
  g_autofree char *text = lam_json_to_text(root);
  return g_string_new(text);
}

GString *lam_sliced_plate_sequence(const LamSlicedPlate *plate) {
  GString *json = g_string_new("{\"plate_1\":{\"sequence\":[");
  for (guint i = 0; i < plate->tools->len; i++)
    g_string_append_printf(json, "%s%u", i ? "," : "", g_array_index(plate->tools, guint, i) + 1);
  return g_string_append(json, "]}}");
}
