/* JSON as text, with numbers that are no longer than they need be. */
#pragma once

#include <json-glib/json-glib.h>

/* As json_to_string() on one line, which would write 0.1 as 0.10000000000000001. */
char *lam_json_to_text(JsonNode *root);
