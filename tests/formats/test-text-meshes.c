/* STL and OBJ. */
#include "base/lam-number.h"
#include "formats/lam-stl.h"
#include "lam-test-files.h"
#include "lam-test.h"

#include <unistd.h>

/* Takes @bytes. */
static void assert_brick(GBytes *bytes, const char *note) {
  g_autoptr(GPtrArray) models = lam_test_models(bytes);
  const LamModel *model = models->pdata[0];
  g_assert_cmpuint(models->len, ==, 1);
  g_assert_cmpstr(model->name, ==, "sample");
  g_assert_cmpuint(model->n_read, ==, 12);
  lam_assert_bounds(model->mesh->bounds, (LamVec3){0, 0, 0}, (LamVec3){10, 20, 30});
  lam_assert_solid(model->mesh, 6000);
  if (note)
    lam_assert_contains(lam_test_notes(model), note);
  else
    g_assert_null(model->notes);
}

/* A binary brick with this header and count, cut or padded by @extra bytes. */
static GBytes *binary_brick(const char *header, guint32 count, int extra) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  GByteArray *bytes = g_bytes_unref_to_array(lam_stl_encode(brick));
  strncpy((char *)bytes->data, header, 80);
  count = GUINT32_TO_LE(count);
  memcpy(bytes->data + 80, &count, 4);
  for (int i = 0; i < extra; i++)
    g_byte_array_append(bytes, (const guint8 *)"\xFF", 1);
  return g_byte_array_free_to_bytes(g_byte_array_set_size(bytes, bytes->len + MIN(extra, 0)));
}

static GBytes *changed(const char *text, const char *from, const char *to) {
  g_autofree char *result = lam_test_replace(text, from, to);
  return lam_test_text(result);
}

static void test_binary(void) {
  assert_brick(binary_brick("plain", 12, 0), NULL);
  assert_brick(binary_brick("solid part\n facet normal", 12, 0), NULL);
  assert_brick(binary_brick("solid part", 12, 1), NULL);
  assert_brick(binary_brick("<xml>", 12, 0), NULL);
  assert_brick(binary_brick("solid part\n", 0, 0), "declares 0 triangles and holds 12");
  assert_brick(binary_brick("plain", 7, 0), "declares 7 triangles and holds 12");
  assert_brick(binary_brick("plain", 36, 0), "declares 36 triangles and holds 12");
  assert_brick(binary_brick("plain", 12, 100), "was ignored");
}

static void test_binary_refused(void) {
  for (int cut = 1; cut <= 620; cut += 7)
    lam_test_refused(binary_brick("solid part", 12, -cut), "truncated");
  lam_test_refused(binary_brick("plain", 12, -100), "declares 12 triangles and holds 10");
  lam_test_refused(binary_brick("plain", 4000000000U, -600), "limit of 50000000");
  lam_test_refused(binary_brick("plain", 0, -600), "no triangles");

  const float bad[] = {NAN, INFINITY};
  for (int i = 0; i < 2; i++) {
    GByteArray *bytes = g_bytes_unref_to_array(binary_brick("", 12, 0));
    memcpy(bytes->data + 84 + 50 + 12, &bad[i], 4);
    lam_test_refused(g_byte_array_free_to_bytes(bytes),
                     i ? "triangle 2 has an infinite" : "not a number (NaN)");
  }
}

static void assert_text_forms(const char *text) {
  assert_brick(lam_test_text(text), NULL);
  static const char *const changes[][2] = {{"\n", "\r\n"}, {"\n", "\r"},      {" ", "\t "},
                                           {".", ","},     {" ", "\xC2\xA0"}, {".000", "e+00"}};
  for (guint i = 0; i < G_N_ELEMENTS(changes); i++)
    assert_brick(changed(text, changes[i][0], changes[i][1]), NULL);
  g_autofree char *upper = g_ascii_strup(text, -1);
  assert_brick(lam_test_text(upper), NULL);

  g_autofree char *marked = g_strconcat("\xEF\xBB\xBF", text, NULL);
  static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
  for (guint i = 0; i < 2 * G_N_ELEMENTS(encodings); i++) {
    gsize size = 0;
    char *data = g_convert(i % 2 ? marked : text, -1, encodings[i / 2], "UTF-8", NULL, &size, NULL);
    assert_brick(g_bytes_new_take(data, size), NULL);
  }

  lam_test_refused(changed(text, "30.000", "nan"), "“nan” is not a number (NaN)");
  lam_test_refused(changed(text, "30.000", "-1.#IND00"), "(NaN)");
  lam_test_refused(changed(text, "30.000", "-inf"), "“-inf” is infinite");
  lam_test_refused(changed(text, "30.000", "1e999"), "is infinite");
  lam_test_refused(changed(text, "30.000", "3O"), "“3O” is not a finite number");
  lam_test_refused(changed(text, "30.000", "1,250"), "decimals or thousands");
  lam_test_refused(changed(text, "30.000", "1,250.5"), "not a finite number");
}

static void test_ascii(void) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  g_autofree char *text = lam_test_stl_text(brick);
  assert_text_forms(text);
  assert_brick(changed(text, "\n", " "), NULL);
  assert_brick(changed(text, "endloop\n", ""), NULL);
  assert_brick(changed(text, "normal 0 0 0", "normal nan nan nan"), NULL);
  assert_brick(changed(text, "endsolid\n", ""), "endsolid");

  gsize whole = strlen(text) - strlen("\nendsolid\n");
  for (gsize length = 1 + strlen("solid"); length < whole; length++)
    lam_test_refused(g_bytes_new(text, length), "truncated");
}

static void test_several_solids(void) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  g_autoptr(LamMesh) cube = lam_test_box((LamVec3){20, 0, 0}, (LamVec3){30, 10, 10});
  g_autofree char *first = lam_test_stl_text(brick);
  g_autofree char *second = lam_test_stl_text(cube);
  g_autofree char *both = g_strconcat(first, second, NULL);
  g_autoptr(GPtrArray) models = lam_test_models(lam_test_text(both));
  lam_assert_solid(((LamModel *)models->pdata[0])->mesh, 7000);
  lam_test_refused(g_bytes_new(both, strlen(first) + 45), "truncated");
}

static void test_obj(void) {
  g_autoptr(LamMesh) brick = lam_test_brick();
  g_autofree char *text = lam_test_obj_text(brick);
  assert_text_forms(text);
  assert_brick(changed(text, "f 1 ", "f 1/1/1 \\\n "), NULL);
  assert_brick(changed(text, "f 1 ", "f -8//2 "), NULL);
  assert_brick(changed(text, ".000\n", ".000 0.5 0.5 0.5 # grey\n"), NULL);
  lam_test_refused(changed(text, "f 1 ", "f 9 "), "uses vertex 9, and the file has 8");
  lam_test_refused(changed(text, "f 1 ", "f -9 "), "line 12: there is no vertex “-9”");
  lam_test_refused(changed(text, "f 1 ", "f 0 "), "no vertex “0”");
  lam_test_refused(changed(text, "f 1 ", "f "), "three vertices");
  lam_test_refused(changed(text, "s off", "surf 0 1 0 1"), "free-form");
}

/* An L whose first corner cannot see all the others, so that a fan would overlap itself. */
static void test_concave_faces(void) {
  g_autoptr(GPtrArray) models = lam_test_models(
      lam_test_text("v 20 0 0\nv 20 10 0\nv 10 10 0\nv 10 20 0\nv 0 20 0\nv 0 0 0\nf 1 2 3 4 5 6\n"
                    "v 40 0 0\nv 35 2 0\nv 30 0 0\nv 35 12 0\nf -2 -3 -4 -1\n"));
  const LamMesh *mesh = ((LamModel *)models->pdata[0])->surface;
  double area = 0;
  for (guint i = 0; i < mesh->n_triangles; i++)
    area += fabs(lam_mesh_area_vector(mesh, i).z);
  g_assert_cmpfloat_with_epsilon(area, 350, 1e-9);
}

static void test_not_a_mesh(void) {
  lam_test_refused(lam_test_text(""), "empty");
  lam_test_refused(lam_test_text("G28\nG1 X10\n"), "not an STL, OBJ, 3MF or AMF");
  lam_test_refused(lam_test_text("<html><body/></html>"), "not an AMF");
  lam_test_refused(lam_test_text("version https://git-lfs.github.com/spec/v1\n"), "Git LFS");
  lam_test_refused(lam_test_zip("a.stl", "solid"), "unpack it");

  const char *path = lam_test_write("huge.stl", "", 0);
  g_assert_cmpint(truncate(path, (off_t)9 << 30), ==, 0);
  g_autoptr(GError) error = NULL;
  g_assert_null(lam_model_file_read(path, NULL, &error));
  lam_assert_contains(error->message, "larger than the limit");
}

static void test_suggested_scale(void) {
  static const struct {
    LamVec3 size;
    double scale;
  } cases[] = {{{0.03, 0.03, 0.07}, 1000}, {{5, 2.5, 1.4}, 25.4}, {{8, 6, 0.125}, 25.4},
               {{6.35, 5.5, 2.4}, 1},      {{5.5, 5.5, 13}, 1},   {{50, 50, 0.2}, 1}};
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(LamMesh) box = lam_test_box((LamVec3){0}, cases[i].size);
    g_autoptr(GPtrArray) models = lam_test_models(lam_stl_encode(box));
    const LamModel *model = models->pdata[0];
    g_assert_cmpfloat(model->suggested_scale, ==, cases[i].scale);
    lam_assert_bounds(model->mesh->bounds, (LamVec3){0}, cases[i].size);
  }
}

static void test_numbers_agree_with_strtod(void) {
  static const char *const formats[] = {"%.3f", "%.6e", "%.9g", "%.15g", "%.17g", "%.12E"};
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < 60000; i++) {
    char text[64];
    double value = 0, size = pow(10, g_rand_int_range(random, -25, 25));
    g_ascii_formatd(text, sizeof text, formats[i % 6], g_rand_double_range(random, -size, size));
    g_assert_true(lam_parse_number_len(text, strlen(text), &value));
    g_assert_cmpfloat(value, ==, g_ascii_strtod(text, NULL));
  }
}

int main(int argc, char **argv) {
  lam_test_init(&argc, &argv);
  g_test_add_func("/stl/binary", test_binary);
  g_test_add_func("/stl/binary-refused", test_binary_refused);
  g_test_add_func("/stl/ascii", test_ascii);
  g_test_add_func("/stl/several-solids", test_several_solids);
  g_test_add_func("/obj/forms", test_obj);
  g_test_add_func("/obj/concave-faces", test_concave_faces);
  g_test_add_func("/mesh-file/not-a-mesh", test_not_a_mesh);
  g_test_add_func("/mesh-file/suggested-scale", test_suggested_scale);
  g_test_add_func("/mesh-file/numbers", test_numbers_agree_with_strtod);
  return g_test_run();
}
