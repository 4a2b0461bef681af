#include "formats/lam-stl.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "formats/lam-scanner.h"
#include "mesh/lam-mesh-builder.h"
#include "mesh/lam-topology.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { COUNT_OFFSET = 80, HEADER_BYTES = 84, RECORD_BYTES = 50 };

static guint32 read_u32(const guint8 *at) {
  guint32 value = 0;
  memcpy(&value, at, sizeof value);
  return GUINT32_FROM_LE(value);
}

static double read_float(const guint8 *at) {
  guint32 bits = read_u32(at);
  float value = 0;
  memcpy(&value, &bits, sizeof value);
  return value;
}

static void read_corners(guint triangle, LamVec3 corners[3], gconstpointer data) {
  const guint8 *at = (const guint8 *)data + HEADER_BYTES + (gsize)triangle * RECORD_BYTES + 12;
  for (int k = 0; k < 3; k++, at += 12)
    corners[k] = (LamVec3){read_float(at), read_float(at + 4), read_float(at + 8)};
}

static gboolean parse_records(const guint8 *data, gsize count, LamModel *model, const LamJob *job,
                              GError **error) {
  if (count > LAM_MAX_TRIANGLES)
    return lam_fail_too_many_triangles(error);
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new((guint)count);
  return lam_mesh_builder_add_all(builder, (guint)count, read_corners, data, job, error) &&
         lam_model_take_mesh(model, builder, error);
}

static gsize count_records(gsize size) {
  return size >= HEADER_BYTES ? (size - HEADER_BYTES) / RECORD_BYTES : 0;
}

gboolean lam_stl_is_binary(GBytes *bytes) {
  gsize size = 0;
  const guint8 *data = g_bytes_get_data(bytes, &size);
  return size >= HEADER_BYTES && read_u32(data + COUNT_OFFSET) == count_records(size);
}

/* A file cut off between two records looks the same as one with a wrong count, but is not closed.
 * A count that is too low hides nothing, unless what follows its triangles is no triangle. */
static gboolean parse_miscounted(const guint8 *data, gsize size, LamModel *model, const LamJob *job,
                                 GError **error) {
  guint declared = read_u32(data + COUNT_OFFSET);
  gsize held = count_records(size);
  gboolean whole = (size - HEADER_BYTES) % RECORD_BYTES == 0;
  if (whole && declared <= LAM_MAX_TRIANGLES && parse_records(data, held, model, job, NULL) &&
      (declared < held || lam_mesh_is_closed(model->mesh))) {
    lam_model_add_note(model, _("The file declares %u triangles and holds %u; all were read."),
                       declared, (guint)held);
    return TRUE;
  }
  if (declared < held && parse_records(data, declared, model, job, NULL) &&
      lam_mesh_is_closed(model->mesh)) {
    lam_model_add_note(model, "%s", _("Data after the last declared triangle was ignored."));
    return TRUE;
  }
  if (!lam_job_check(job, error))
    return FALSE;
  if (declared > LAM_MAX_TRIANGLES && declared > held)
    return lam_fail(error, LAM_ERROR_LIMIT,
                    _("the file is truncated or not a mesh: as an STL it declares %u triangles, "
                      "past the limit of %u, and holds %u"),
                    declared, LAM_MAX_TRIANGLES, (guint)held);
  if (held > LAM_MAX_TRIANGLES)
    return lam_fail_too_many_triangles(error);
  return lam_fail(error, LAM_ERROR_INVALID_FILE,
                  _("the file is truncated or not an STL mesh: it declares %u triangles and "
                    "holds %u"),
                  declared, (guint)held);
}

gboolean lam_stl_parse_binary(GBytes *bytes, LamModel *model, const LamJob *job, GError **error) {
  gsize size = 0;
  const guint8 *data = g_bytes_get_data(bytes, &size);
  if (size < HEADER_BYTES)
    return lam_fail(error, LAM_ERROR_INVALID_FILE,
                    _("the file is truncated or not an STL mesh: it is shorter than a header"));
  return lam_stl_is_binary(bytes) ? parse_records(data, count_records(size), model, job, error)
                                  : parse_miscounted(data, size, model, job, error);
}

static gboolean fail_cut_short(const LamScanner *scanner, GError **error) {
  return lam_fail(error, LAM_ERROR_INVALID_FILE,
                  _("the file is truncated: it stops at line %u, before “endsolid”"),
                  scanner->line);
}

static gboolean read_vertex(LamScanner *scanner, LamVec3 *vertex, GError **error) {
  double *coordinates[] = {&vertex->x, &vertex->y, &vertex->z};
  for (int i = 0; i < 3; i++) {
    if (!lam_scanner_next(scanner) || scanner->at == scanner->end)
      return fail_cut_short(scanner, error);
    if (!lam_scanner_number(scanner, coordinates[i], error))
      return FALSE;
  }
  return TRUE;
}

/* A name may hold any word, and a whole file may be on one line. */
static void skip_name(LamScanner *scanner) {
  LamScanner before = *scanner;
  while (lam_scanner_next_on_line(scanner)) {
    LamScanner ahead = *scanner;
    if (lam_scanner_is(scanner, "facet") && lam_scanner_next(&ahead) &&
        lam_scanner_is(&ahead, "normal"))
      break;
    before = *scanner;
  }
  *scanner = before;
}

typedef struct {
  LamMeshBuilder *builder;
  GArray *corners; /* of the facet being read */
} Facets;

static gboolean end_facet(Facets *facets, const LamScanner *scanner, GError **error) {
  if (facets->corners->len != 3)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %u: a facet needs three vertices"),
                    scanner->line);
  gboolean added = lam_mesh_builder_add(facets->builder,
                                        (const LamVec3 *)(gpointer)facets->corners->data, error);
  g_array_set_size(facets->corners, 0);
  return added;
}

gboolean lam_stl_parse_text(GBytes *text, LamModel *model, const LamJob *job, GError **error) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(0);
  g_autoptr(GArray) corners = g_array_new(FALSE, FALSE, sizeof(LamVec3));
  Facets facets = {builder, corners};
  LamScanner scanner = lam_scanner_start(text);
  gboolean ended = FALSE, between_facets = FALSE;

  while (lam_scanner_next(&scanner)) {
    LamVec3 vertex = {0};
    between_facets = lam_scanner_is(&scanner, "endfacet");
    if (lam_scanner_is(&scanner, "vertex")) {
      if (!read_vertex(&scanner, &vertex, error))
        return FALSE;
      if (corners->len <= 3)
        g_array_append_val(corners, vertex);
    } else if (lam_scanner_is(&scanner, "endloop") || (between_facets && corners->len > 0)) {
      if (!end_facet(&facets, &scanner, error) || !lam_job_check(job, error))
        return FALSE;
    } else if (lam_scanner_is(&scanner, "solid") || lam_scanner_is(&scanner, "endsolid")) {
      ended = scanner.length > strlen("solid");
      skip_name(&scanner);
    }
    ended &= corners->len == 0 && !lam_scanner_is(&scanner, "normal");
  }

  if (corners->len > 0 || (!ended && !between_facets))
    return fail_cut_short(&scanner, error);
  if (!lam_scanner_check_commas(&scanner, error) || !lam_model_take_mesh(model, builder, error))
    return FALSE;
  if (!ended && !lam_mesh_is_closed(model->mesh))
    return fail_cut_short(&scanner, error);
  if (!ended)
    lam_model_add_note(model, "%s", _("The file has no “endsolid”, but its surface is complete."));
  return TRUE;
}

static guint8 *write_u32(guint8 *at, guint32 value) {
  value = GUINT32_TO_LE(value);
  memcpy(at, &value, sizeof value);
  return at + sizeof value;
}

static guint8 *write_vector(guint8 *at, LamVec3 vector) {
  const float values[] = {(float)vector.x, (float)vector.y, (float)vector.z};
  guint32 bits[3];
  memcpy(bits, values, sizeof bits);
  for (int i = 0; i < 3; i++)
    at = write_u32(at, bits[i]);
  return at;
}

GBytes *lam_stl_encode(const LamMesh *mesh) {
  gsize size = HEADER_BYTES + (gsize)mesh->n_triangles * RECORD_BYTES;
  guint8 *data = g_malloc0(size);
  g_strlcpy((char *)data, "Lamina", COUNT_OFFSET);
  write_u32(data + COUNT_OFFSET, mesh->n_triangles);
  for (guint i = 0; i < mesh->n_triangles; i++) {
    guint8 *at = data + HEADER_BYTES + (gsize)i * RECORD_BYTES;
    at = write_vector(at, lam_vec3_unit(lam_mesh_area_vector(mesh, i)));
    for (int k = 0; k < 3; k++)
      at = write_vector(at, mesh->vertices[mesh->triangles[i].v[k]]);
  }
  return g_bytes_new_take(data, size);
}
