#include "lam-test-files.h"

#include "lam-test.h"
#include "mesh/lam-topology.h"

#include <archive.h>
#include <archive_entry.h>

LamMesh *lam_test_brick(void) {
  return lam_test_box((LamVec3){0, 0, 0}, (LamVec3){10, 20, 30});
}

static void append_vertex(GString *text, const char *const around[4], LamVec3 vertex) {
  const double xyz[] = {vertex.x, vertex.y, vertex.z};
  char number[G_ASCII_DTOSTR_BUF_SIZE];
  for (int i = 0; i < 3; i++)
    g_string_append_printf(text, "%s%s", around[i],
                           g_ascii_formatd(number, sizeof number, "%.3f", xyz[i]));
  g_string_append(text, around[3]);
}

char *lam_test_stl_text(const LamMesh *mesh) {
  GString *text = g_string_new("solid vertex of a facet\n");
  for (guint i = 0; i < mesh->n_triangles; i++) {
    g_string_append(text, "facet normal 0 0 0\nouter loop\n");
    for (int k = 0; k < 3; k++)
      append_vertex(text, (const char *[]){"vertex ", " ", " ", "\n"},
                    mesh->vertices[mesh->triangles[i].v[k]]);
    g_string_append(text, "endloop\nendfacet\n");
  }
  return g_string_free(g_string_append(text, "endsolid\n"), FALSE);
}

/* @frame is what comes before the vertices, between them and the triangles, and after. */
static char *indexed(const LamMesh *mesh, const char *const frame[3], const char *const vertex[4],
                     const char *const triangle[4], guint first) {
  GString *text = g_string_new(frame[0]);
  for (guint i = 0; i < mesh->n_vertices; i++)
    append_vertex(text, vertex, mesh->vertices[i]);
  g_string_append(text, frame[1]);
  for (guint i = 0; i < mesh->n_triangles; i++) {
    for (int k = 0; k < 3; k++)
      g_string_append_printf(text, "%s%u", triangle[k], mesh->triangles[i].v[k] + first);
    g_string_append(text, triangle[3]);
  }
  return g_string_free(g_string_append(text, frame[2]), FALSE);
}

char *lam_test_obj_text(const LamMesh *mesh) {
  return indexed(mesh, (const char *[]){"# a test\no part\n", "s off\n", ""},
                 (const char *[]){"v ", " ", " ", "\n"}, (const char *[]){"f ", " ", " ", "\n"}, 1);
}

char *lam_test_3mf_mesh(const LamMesh *mesh) {
  return indexed(
      mesh, (const char *[]){"<mesh><vertices>", "</vertices><triangles>", "</triangles></mesh>"},
      (const char *[]){"<vertex x='", "' y='", "' z='", "'/>\n"},
      (const char *[]){"<triangle v1='", "' v2='", "' v3='", "'/>\n"}, 0);
}

char *lam_test_amf_mesh(const LamMesh *mesh) {
  return indexed(
      mesh, (const char *[]){"<mesh><vertices>", "</vertices><volume>", "</volume></mesh>"},
      (const char *[]){"<vertex><coordinates><x>", "</x><y>", "</y><z> ",
                       " </z></coordinates></vertex>\n"},
      (const char *[]){"<triangle><v1>", "</v1><v2>", "</v2><v3>", "</v3></triangle>\n"}, 0);
}

char *lam_test_3mf_model(const char *attributes, const char *resources, const char *build) {
  return g_strdup_printf(
      "<?xml version='1.0'?>\n"
      "<model xmlns='http://schemas.microsoft.com/3dmanufacturing/core/2015/02' "
      "xmlns:p='http://schemas.microsoft.com/3dmanufacturing/production/2015/06' %s>"
      "<resources>%s</resources><build>%s</build></model>",
      attributes, resources, build);
}

static la_ssize_t collect(struct archive *archive, void *bytes, const void *data, size_t size) {
  g_byte_array_append(bytes, data, (guint)size);
  return (la_ssize_t)size;
}

GBytes *lam_test_zip_entries(const char *const *entries) {
  GByteArray *bytes = g_byte_array_new();
  struct archive *zip = archive_write_new();
  archive_write_set_format_zip(zip);
  archive_write_set_bytes_per_block(zip, 0);
  g_assert_cmpint(archive_write_open(zip, bytes, NULL, collect, NULL), ==, ARCHIVE_OK);
  for (; *entries; entries += 2) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, entries[0]);
    archive_entry_set_mode(entry, AE_IFREG | 0644);
    archive_entry_set_size(entry, (la_int64_t)strlen(entries[1]));
    g_assert_cmpint(archive_write_header(zip, entry), ==, ARCHIVE_OK);
    archive_write_data(zip, entries[1], strlen(entries[1]));
    archive_entry_free(entry);
  }
  archive_write_free(zip);
  return g_byte_array_free_to_bytes(bytes);
}

char *lam_test_replace(const char *text, const char *from, const char *to) {
  GString *changed = g_string_new(text);
  g_assert_cmpuint(g_string_replace(changed, from, to, 0), >, 0);
  return g_string_free(changed, FALSE);
}

GBytes *lam_test_text(const char *text) {
  return g_bytes_new(text, strlen(text));
}

GPtrArray *lam_test_models(GBytes *bytes) {
  g_autoptr(GError) error = NULL;
  GPtrArray *models = lam_model_file_parse(bytes, "folder/sample.dat", NULL, &error);
  g_bytes_unref(bytes);
  g_assert_no_error(error);
  return models;
}

void lam_test_refused(GBytes *bytes, const char *cause) {
  g_autoptr(GError) error = NULL;
  g_assert_null(lam_model_file_parse(bytes, "folder/sample.dat", NULL, &error));
  g_bytes_unref(bytes);
  lam_assert_contains(error->message, "folder/sample.dat: ");
  lam_assert_contains(error->message, cause);
}

const char *lam_test_notes(const LamModel *model) {
  g_autofree char *line = model->notes ? g_strjoinv(" ", model->notes) : g_strdup("");
  return g_intern_string(line);
}

void lam_assert_bounds(LamBox3 box, LamVec3 min, LamVec3 max) {
  g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(box.min, min)), <, 1e-4);
  g_assert_cmpfloat(lam_vec3_length(lam_vec3_sub(box.max, max)), <, 1e-4);
}

void lam_assert_solid(const LamMesh *mesh, double volume) {
  g_autoptr(LamTopology) topology = lam_topology_new(mesh);
  g_assert_cmpuint(topology->n_open, ==, 0);
  g_assert_cmpuint(topology->n_clashes, ==, 0);
  g_assert_cmpfloat(fabs(lam_mesh_volume(mesh) - volume), <=, 1e-4 * volume);
}
