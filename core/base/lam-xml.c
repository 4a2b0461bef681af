#include "base/lam-xml.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "base/lam-text.h"

#include <glib/gi18n-lib.h>

gboolean lam_xml_fail_syntax(const xmlError *cause, GError **error) {
  g_autofree char *message = lam_text_one_line(cause && cause->message ? cause->message : "");
  return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %d is not valid XML: %s"),
                  cause ? cause->line : 1, g_strstrip(message));
}

gboolean lam_xml_fail_doctype(GError **error) {
  return lam_fail(error, LAM_ERROR_INVALID_FILE, _("XML with a DOCTYPE is not accepted"));
}

gboolean lam_xml_fail_unexpected(const xmlNode *node, GError **error) {
  return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: <%s> does not belong here"),
                  xmlGetLineNo(node), (const char *)node->name);
}

/* Before any entity is declared, let alone expanded. */
static void stop_at_doctype(void *parser, const xmlChar *name, const xmlChar *public_id,
                            const xmlChar *system_id) {
  xmlStopParser(parser);
}

xmlDoc *lam_xml_parse(GBytes *bytes, GError **error) {
  g_autoptr(GBytes) decoded = lam_text_decode(bytes, error);
  if (!decoded)
    return NULL;
  gsize size = 0;
  const char *text = g_bytes_get_data(decoded, &size);
  if (size == 0 || size > G_MAXINT) {
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             size ? _("the file is too large") : _("the file is empty"));
    return NULL;
  }

  /* Editors change the encoding and leave the declaration, so valid UTF-8 overrules it. */
  int options = XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING;
  if (g_utf8_validate_len(text, size, NULL))
    options |= XML_PARSE_IGNORE_ENC;
  xmlInitParser();
  g_autoptr(xmlParserCtxt) parser = xmlNewParserCtxt();
  parser->sax->internalSubset = stop_at_doctype;
  g_autoptr(xmlDoc) document = xmlCtxtReadMemory(parser, text, (int)size, NULL, NULL, options);
  if (parser->errNo == XML_ERR_USER_STOP) {
    lam_xml_fail_doctype(error);
    return NULL;
  }
  if (!document || !xmlDocGetRootElement(document)) {
    lam_xml_fail_syntax(xmlCtxtGetLastError(parser), error);
    return NULL;
  }
  return g_steal_pointer(&document);
}

gboolean lam_xml_is(const xmlNode *node, const char *name) {
  return node->type == XML_ELEMENT_NODE && g_str_equal(node->name, name);
}

static char *adopt(xmlChar *text) {
  char *copy = g_strdup((const char *)text);
  xmlFree(text);
  return copy;
}

char *lam_xml_attribute(const xmlNode *node, const char *name) {
  return adopt(xmlGetProp(node, (const xmlChar *)name));
}

char *lam_xml_text(const xmlNode *node) {
  char *text = adopt(xmlNodeGetContent(node));
  return text ? text : g_strdup("");
}

gboolean lam_xml_number(const xmlNode *node, const char *name, double *value, GError **error) {
  g_autofree char *text = lam_xml_attribute(node, name);
  if (text && lam_parse_number(text, value))
    return TRUE;
  lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %ld: <%s> needs a number for “%s”"),
           xmlGetLineNo(node), (const char *)node->name, name);
  return FALSE;
}

static void append_escaped(GString *xml, const char *text, gboolean in_attribute) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    gunichar c = g_utf8_get_char(at);
    gboolean is_layout = c == '\n' || c == '\t';
    if (c == '&' || c == '<' || c == '>' || c == '\r' || (in_attribute && (is_layout || c == '"')))
      g_string_append_printf(xml, "&#%u;", c);
    else if ((c < ' ' && !is_layout) || c == 0xFFFE || c == 0xFFFF)
      g_string_append_c(xml, ' ');
    else
      g_string_append_unichar(xml, c);
  }
}

void lam_xml_append_text(GString *xml, const char *text) {
  append_escaped(xml, text, FALSE);
}

void lam_xml_append_attribute(GString *xml, const char *name, const char *value) {
  g_string_append_printf(xml, " %s=\"", name);
  append_escaped(xml, value, TRUE);
  g_string_append_c(xml, '"');
}

void lam_xml_append_number(GString *xml, const char *name, double value) {
  lam_xml_append_attribute(xml, name, lam_number_exact(value).text);
}
