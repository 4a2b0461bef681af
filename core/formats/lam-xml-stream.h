/* XML of any size, element by element, without network access, DTDs or entities. */
#pragma once

#include "base/lam-job.h"
#include "formats/lam-zip.h"

/* Valid during one call of a handler. Names are local: they have no prefix. */
typedef struct LamXmlElement {
  const char *name;
  const char *parent; /* "" for the root */
  const char *uri;    /* of its namespace, or "" */
  guint depth;        /* 0 for the root */
  const char *text;   /* at its end: the first kilobyte after its last child, trimmed */

  /* At its start, in libxml2's layout. */
  const guchar **attributes, **namespaces;
  int n_attributes, n_namespaces;
} LamXmlElement;

/* A handler that fails ends the reading, and its error gets the line's number. */
typedef gboolean (*LamXmlFunc)(const LamXmlElement *element, gpointer data, GError **error);

typedef struct {
  LamXmlFunc start, end; /* @end may be NULL */
  gpointer data;
} LamXmlHandlers;

gboolean lam_xml_stream_bytes(GBytes *bytes, LamXmlHandlers handlers, const LamJob *job,
                              GError **error);

/* Errors name the entry. */
gboolean lam_xml_stream_entry(LamZip *zip, const char *name, LamXmlHandlers handlers,
                              const LamJob *job, GError **error);

static inline gboolean lam_element_is(const LamXmlElement *element, const char *parent,
                                      const char *name) {
  return g_str_equal(element->name, name) && g_str_equal(element->parent, parent);
}

/* An attribute's value, which is not terminated; NULL if it is missing. */
const char *lam_element_peek(const LamXmlElement *element, const char *name, gsize *length);

/* A copy; NULL if it is missing. */
char *lam_element_dup(const LamXmlElement *element, const char *name);

/* A required attribute that is a finite number, or a whole one from 0. */
gboolean lam_element_number(const LamXmlElement *element, const char *name, double *value,
                            GError **error);
gboolean lam_element_index(const LamXmlElement *element, const char *name, guint32 *index,
                           GError **error);
gboolean lam_parse_index(const char *text, gsize length, guint32 *index, GError **error);

/* The namespace that this element binds to @prefix; NULL if it binds none. */
const char *lam_element_namespace(const LamXmlElement *element, const char *prefix);
