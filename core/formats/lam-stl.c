#include "formats/lam-stl.h"

#include "base/lam-error.h"
#include "base/lam-number.h"
#include "base/lam-text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { COUNT_OFFSET = 80, HEADER_BYTES = 84, RECORD_BYTES = 50, CHECK_EVERY = 1 << 16 };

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

static LamMesh *parse_binary(const guint8 *data, guint count, const LamJob *job, GError **error) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(count);
  for (guint i = 0; i < count; i++) {
    const guint8 *at = data + HEADER_BYTES + (gsize)i * RECORD_BYTES + 12;
    LamVec3 corners[3];
    for (int k = 0; k < 3; k++, at += 12)
      corners[k] = (LamVec3){read_float(at), read_float(at + 4), read_float(at + 8)};
    if (!lam_mesh_builder_add(builder, corners, error) ||
        (i % CHECK_EVERY == 0 && !lam_job_check(job, error)))
      return NULL;
  }
  return lam_mesh_builder_finish(builder, error);
}

typedef struct {
  const char *at, *end;
  guint line;
  char word[96];
} Scanner;

/* A word too long for the buffer is cut short, and fails as a number. */
static gboolean next_word(Scanner *scanner) {
  for (; scanner->at < scanner->end && (guchar)*scanner->at <= ' '; scanner->at++)
    scanner->line += *scanner->at == '\n';
  gsize length = 0;
  for (; scanner->at < scanner->end && (guchar)*scanner->at > ' '; scanner->at++) {
    if (length + 1 < sizeof scanner->word)
      scanner->word[length++] = g_ascii_tolower(*scanner->at);
    else
      scanner->word[length - 1] = '?';
  }
  scanner->word[length] = '\0';
  return length > 0;
}

static void skip_line(Scanner *scanner) {
  while (scanner->at < scanner->end && *scanner->at != '\n' && *scanner->at != '\r')
    scanner->at++;
}

static gboolean fail_cut_short(const Scanner *scanner, GError **error) {
  return lam_fail(error, LAM_ERROR_INVALID_FILE,
                  _("the file is truncated: it stops at line %u, before “endsolid”"),
                  scanner->line);
}

static gboolean read_vertex(Scanner *scanner, LamVec3 *vertex, GError **error) {
  double *coordinates[] = {&vertex->x, &vertex->y, &vertex->z};
  for (int i = 0; i < 3; i++) {
    if (!next_word(scanner) || scanner->at == scanner->end)
      return fail_cut_short(scanner, error);
    if (!lam_parse_number(scanner->word, coordinates[i])) {
      g_autofree char *shown = lam_text_one_line(scanner->word);
      return lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %u: “%s” is not a finite number"),
                      scanner->line, shown);
    }
  }
  return TRUE;
}

static LamMesh *parse_ascii(Scanner *scanner, const LamJob *job, GError **error) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(0);
  LamVec3 corners[3];
  guint n_corners = 0;
  gboolean ended = FALSE;

  while (next_word(scanner)) {
    if (g_str_equal(scanner->word, "vertex")) {
      ended = FALSE;
      if (!read_vertex(scanner, &corners[MIN(n_corners, 2)], error))
        return NULL;
      n_corners++;
    } else if (g_str_equal(scanner->word, "endloop")) {
      if (n_corners != 3) {
        lam_fail(error, LAM_ERROR_INVALID_FILE, _("line %u: a facet needs three vertices"),
                 scanner->line);
        return NULL;
      }
      if (!lam_mesh_builder_add(builder, corners, error) || !lam_job_check(job, error))
        return NULL;
      n_corners = 0;
    } else if (g_str_equal(scanner->word, "solid") || g_str_equal(scanner->word, "endsolid")) {
      ended = scanner->word[0] == 'e';
      skip_line(scanner);
    }
  }
  if (!ended || n_corners > 0) {
    fail_cut_short(scanner, error);
    return NULL;
  }
  return lam_mesh_builder_finish(builder, error);
}

static gboolean looks_like_text(const guint8 *data, gsize size) {
  for (gsize i = 0; i < MIN(size, 1024); i++)
    if (data[i] < '\t')
      return FALSE;
  return TRUE;
}

LamMesh *lam_stl_parse(GBytes *bytes, const LamJob *job, GError **error) {
  gsize size = 0;
  const guint8 *data = g_bytes_get_data(bytes, &size);
  if (size == 0) {
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("the file is empty"));
    return NULL;
  }

  /* Binary headers often start with "solid" too, so the size decides. */
  guint declared = size >= HEADER_BYTES ? read_u32(data + COUNT_OFFSET) : 0;
  gsize held = size >= HEADER_BYTES ? (size - HEADER_BYTES) / RECORD_BYTES : 0;
  if (size >= HEADER_BYTES && declared == held)
    return parse_binary(data, declared, job, error);

  Scanner scanner = {.at = (const char *)data, .end = (const char *)data + size, .line = 1};
  if (looks_like_text(data, size) && next_word(&scanner) && g_str_equal(scanner.word, "solid")) {
    skip_line(&scanner);
    return parse_ascii(&scanner, job, error);
  }

  if (declared > held && !looks_like_text(data, size))
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             _("the file is truncated or not an STL mesh: it declares %u triangles and holds %u"),
             declared, (guint)held);
  else
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("the file is not an STL mesh"));
  return NULL;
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
