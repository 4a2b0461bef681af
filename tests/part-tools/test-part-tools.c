#include "test-part-tools.h"

#include "formats/lam-project-file.h"
#include "formats/lam-project-format.h"

double lam_test_area(const LamMesh *mesh) {
  double area = 0;
  for (guint i = 0; mesh && i < mesh->n_triangles; i++)
    area += lam_vec3_length(lam_mesh_area_vector(mesh, i));
  return area;
}

LamProject *lam_test_reopened(const LamProject *project, guint *format) {
  static const char start[] = "<lamina-project format=\"";
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes = lam_project_encode(project, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(LamZip) zip = lam_zip_open(bytes, NULL);
  g_autoptr(GBytes) xml = lam_zip_extract(zip, LAM_PROJECT_ENTRY, 1 << 20, NULL);
  const char *found =
      g_strstr_len(g_bytes_get_data(xml, NULL), (gssize)g_bytes_get_size(xml), start);
  *format = (guint)g_ascii_digit_value(found[sizeof start - 1]);
  g_autoptr(LamDocument) document = lam_document_parse(bytes, "saved.3mf", NULL, &error);
  g_assert_no_error(error);
  return g_steal_pointer(&document->project);
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  lam_test_add_cut_cases();
  lam_test_add_measure_cases();
  lam_test_add_paint_cases();
  lam_test_add_shape_cases();
  return g_test_run();
}
