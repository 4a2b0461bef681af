#include "formats/lam-3mf-writer.h"

#include "base/lam-limits.h"
#include "base/lam-number.h"
#include "base/lam-xml.h"
#include "formats/lam-3mf.h"

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
#define PACKAGE "http://schemas.openxmlformats.org/package/2006/"

static const char content_types[] =
    DECLARATION "<Types xmlns=\"" PACKAGE "content-types\">\n"
                " <Default Extension=\"rels\""
                " ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
                " <Default Extension=\"model\""
                " ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n"
                " <Default Extension=\"xml\" ContentType=\"application/xml\"/>\n"
                " <Default Extension=\"config\" ContentType=\"application/xml\"/>\n"
                " <Default Extension=\"bin\" ContentType=\"application/octet-stream\"/>\n"
                " <Default Extension=\"gcode\" ContentType=\"text/x.gcode\"/>\n"
                "</Types>\n";

static const char relationships[] = DECLARATION
    "<Relationships xmlns=\"" PACKAGE "relationships\">\n"
    " <Relationship Id=\"model\" Target=\"/" LAM_3MF_ROOT "\" Type=\"" LAM_3MF_START_PART "\"/>\n"
    "</Relationships>\n";

enum { LINE_BYTES = 128, FLUSH_BYTES = 1 << 16 };

static char *write_coordinate(char *out, double value) {
  /* A short form, where it is exact, is smaller and several times quicker. */
  double scaled = round(value * 1e6);
  if (fabs(scaled) < 1e15 && scaled / 1e6 == value && (value != 0 || !signbit(value)))
    return lam_write_fixed(out, (gint64)scaled, 6);
  return out + strlen(g_ascii_formatd(out, G_ASCII_DTOSTR_BUF_SIZE, "%.17g", value));
}

static char *write_vertex(char *out, LamVec3 vertex) {
  out = write_coordinate(stpcpy(out, "<vertex x=\""), vertex.x);
  out = write_coordinate(stpcpy(out, "\" y=\""), vertex.y);
  return write_coordinate(stpcpy(out, "\" z=\""), vertex.z);
}

static char *write_triangle(char *out, LamTriangle triangle) {
  out = lam_write_fixed(stpcpy(out, "<triangle v1=\""), triangle.v[0], 0);
  out = lam_write_fixed(stpcpy(out, "\" v2=\""), triangle.v[1], 0);
  return lam_write_fixed(stpcpy(out, "\" v3=\""), triangle.v[2], 0);
}

static void flush(LamZipWriter *zip, GString *xml) {
  lam_zip_writer_append(zip, xml->str, xml->len);
  g_string_truncate(xml, 0);
}

static gboolean append_object(LamZipWriter *zip, GString *xml, const Lam3mfItem *item,
                              const LamJob *job, GError **error) {
  const LamMesh *mesh = item->mesh;
  g_string_append_printf(xml, "<object id=\"%u\" type=\"%s\"", item->object_id,
                         item->is_surface ? "surface" : "model");
  lam_xml_append_attribute(xml, "name", item->name);
  g_string_append(xml, ">\n<mesh>\n<vertices>\n");

  guint count = mesh->n_vertices + mesh->n_triangles;
  for (guint i = 0; i < count; i++) {
    if (i == mesh->n_vertices)
      g_string_append(xml, "</vertices>\n<triangles>\n");
    char line[LINE_BYTES];
    char *end = i < mesh->n_vertices ? write_vertex(line, mesh->vertices[i])
                                     : write_triangle(line, mesh->triangles[i - mesh->n_vertices]);
    g_string_append_len(xml, line, stpcpy(end, "\"/>\n") - line);
    if (xml->len < FLUSH_BYTES)
      continue;
    flush(zip, xml);
    lam_job_report(job, (double)i / count);
    if (!lam_job_check(job, error))
      return FALSE;
  }
  g_string_append(xml, "</triangles>\n</mesh>\n</object>\n");
  return TRUE;
}

static void append_item(GString *xml, const Lam3mfItem *item) {
  const LamVec3 *r = item->transform.rows, offset = item->transform.offset;
  const double numbers[] = {r[0].x, r[1].x, r[2].x, r[0].y,   r[1].y,   r[2].y,
                            r[0].z, r[1].z, r[2].z, offset.x, offset.y, offset.z};
  g_string_append_printf(xml, "<item objectid=\"%u\" transform=\"", item->object_id);
  for (guint i = 0; i < G_N_ELEMENTS(numbers); i++)
    g_string_append_printf(xml, "%s%s", i ? " " : "", lam_number_exact(numbers[i] + 0.0).text);
  g_string_append(xml, "\"/>\n");
}

/* Numbers the objects, and returns the first item of each. */
static GPtrArray *share_meshes(Lam3mfItem *items, guint count) {
  GPtrArray *firsts = g_ptr_array_new();
  for (guint i = 0; i < count; i++) {
    guint k = 0;
    while (k < firsts->len &&
           !lam_mesh_equal(((Lam3mfItem *)firsts->pdata[k])->mesh, items[i].mesh))
      k++;
    if (k == firsts->len)
      g_ptr_array_add(firsts, &items[i]);
    items[i].object_id = k + 1;
  }
  return firsts;
}

LamZipWriter *lam_3mf_write(Lam3mfItem *items, guint count, const LamJob *job, GError **error) {
  g_autoptr(GPtrArray) objects = share_meshes(items, count);
  guint64 n_vertices = 0, n_triangles = 0;
  for (guint i = 0; i < objects->len; i++) {
    n_vertices += ((const Lam3mfItem *)objects->pdata[i])->mesh->n_vertices;
    n_triangles += ((const Lam3mfItem *)objects->pdata[i])->mesh->n_triangles;
  }
  if (n_triangles > LAM_MAX_TRIANGLES) {
    lam_fail_too_many_triangles(error);
    return NULL;
  }

  g_autoptr(LamZipWriter) zip =
      lam_zip_writer_new((n_vertices + n_triangles) * LINE_BYTES > G_MAXINT32);
  lam_zip_writer_add(zip, "[Content_Types].xml", content_types, strlen(content_types));
  lam_zip_writer_add(zip, "_rels/.rels", relationships, strlen(relationships));
  lam_zip_writer_begin(zip, LAM_3MF_ROOT);
  g_autoptr(GString) xml =
      g_string_new(DECLARATION "<model unit=\"millimeter\" xmlns=\"" LAM_3MF_NAMESPACE "\">\n"
                               "<metadata name=\"Application\">Lamina " LAM_VERSION "</metadata>\n"
                               "<resources>\n");
  for (guint i = 0; i < objects->len; i++) {
    LamJob step = lam_job_step(job, NULL, (double)i / objects->len, (i + 1.0) / objects->len);
    if (!append_object(zip, xml, objects->pdata[i], &step, error))
      return NULL;
  }
  g_string_append(xml, "</resources>\n<build>\n");
  for (guint i = 0; i < count; i++)
    if (!items[i].is_unplaced)
      append_item(xml, &items[i]);
  g_string_append(xml, "</build>\n</model>\n");
  flush(zip, xml);
  return lam_job_check(job, error) ? g_steal_pointer(&zip) : NULL;
}
