#include "formats/lam-json-writer.h"

#include "base/lam-number.h"

#include <math.h>
#include <string.h>

static void append_node(GString *text, JsonNode *node);

static void append_plain(GString *text, JsonNode *node) {
  g_autofree char *plain = json_to_string(node, FALSE);
  g_string_append(text, plain);
}

/* A whole number keeps its point, for readers that tell the two types apart. */
static void append_real(GString *text, double value) {
  LamNumberText number = lam_number_exact(value);
  g_string_append(text, number.text);
  if (!strpbrk(number.text, ".e"))
    g_string_append(text, ".0");
}

static void append_array(GString *text, JsonArray *array) {
  g_string_append_c(text, '[');
  for (guint i = 0; i < json_array_get_length(array); i++) {
    g_string_append(text, i ? "," : "");
    append_node(text, json_array_get_element(array, i));
  }
  g_string_append_c(text, ']');
}

static void append_object(GString *text, JsonObject *object) {
  g_autoptr(GList) names = json_object_get_members(object);
  g_string_append_c(text, '{');
  for (const GList *name = names; name; name = name->next) {
    g_autoptr(JsonNode) key = json_node_init_string(json_node_alloc(), name->data);
    append_plain(text, key);
    g_string_append_c(text, ':');
    append_node(text, json_object_get_member(object, name->data));
    g_string_append(text, name->next ? "," : "");
  }
  g_string_append_c(text, '}');
}

static void append_node(GString *text, JsonNode *node) {
  if (JSON_NODE_HOLDS_ARRAY(node))
    append_array(text, json_node_get_array(node));
  else if (JSON_NODE_HOLDS_OBJECT(node))
    append_object(text, json_node_get_object(node));
  else if (json_node_get_value_type(node) != G_TYPE_DOUBLE)
    append_plain(text, node);
  else if (isfinite(json_node_get_double(node)))
    append_real(text, json_node_get_double(node));
  else
    g_string_append(text, "null");
}

char *lam_json_to_text(JsonNode *root) {
  GString *text = g_string_new(NULL);
  append_node(text, root);
  return g_string_free(text, FALSE);
}
