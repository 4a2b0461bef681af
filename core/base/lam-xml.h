/* Small XML documents, read without network access, DTDs or entities. */
#pragma once

#include <glib.h>
#include <libxml/parser.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlDoc, xmlFreeDoc)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(xmlParserCtxt, xmlFreeParserCtxt)

/* Errors give the line and the cause; the caller adds the file's name. */
xmlDoc *lam_xml_parse(GBytes *bytes, GError **error);

/* The refusals that every reader of XML shares. @cause may be NULL. */
gboolean lam_xml_fail_syntax(const xmlError *cause, GError **error);
gboolean lam_xml_fail_doctype(GError **error);

/* Refuses an element that the format does not have at that place. */
gboolean lam_xml_fail_unexpected(const xmlNode *node, GError **error);

gboolean lam_xml_is(const xmlNode *node, const char *name);

/* Copies, to be freed with g_free(). A missing attribute is NULL. */
char *lam_xml_attribute(const xmlNode *node, const char *name);
char *lam_xml_text(const xmlNode *node);

/* A required attribute that is a finite number. */
gboolean lam_xml_number(const xmlNode *node, const char *name, double *value, GError **error);

/* Append escaped text, or ` name="value"`. Characters that XML cannot hold become spaces. */
void lam_xml_append_text(GString *xml, const char *text);
void lam_xml_append_attribute(GString *xml, const char *name, const char *value);
void lam_xml_append_number(GString *xml, const char *name, double value);
