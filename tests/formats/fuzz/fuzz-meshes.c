/* STL, OBJ, 3MF and AMF, with the repair that follows reading. */
#include "../lam-test-files.h"
#include "formats/lam-stl.h"
#include "lam-fuzz.h"
#include "mesh/lam-shells.h"

static void assert_sound(const LamMesh *mesh) {
  g_assert_cmpuint(mesh->n_triangles, >, 0);
  g_assert_true(isfinite(lam_mesh_volume(mesh)));
  for (guint i = 0; i < mesh->n_triangles; i++) {
    g_assert_false(lam_triangle_is_collapsed(mesh->triangles[i]));
    for (int k = 0; k < 3; k++)
      g_assert_cmpuint(mesh->triangles[i].v[k], <, mesh->n_vertices);
  }
}

static gboolean parse(GBytes *input) {
  g_autoptr(GBytes) bytes = lam_fuzz_zip(input);
  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) models = lam_model_file_parse(bytes, "input", NULL, &error);
  for (guint i = 0; models && i < models->len; i++) {
    const LamModel *model = models->pdata[i];
    g_assert_true(g_utf8_validate(model->name, -1, NULL) && !strpbrk(model->name, "\r\n"));
    assert_sound(model->mesh);
    assert_sound(model->surface);
    g_autoptr(GPtrArray) bodies = lam_mesh_split(model->mesh, NULL, NULL);
    for (guint k = 0; bodies && k < bodies->len; k++)
      assert_sound(bodies->pdata[k]);
  }
  return lam_fuzz_outcome(models, error);
}

static void add_3mf(GPtrArray *seeds, const LamMesh *two_boxes) {
  g_autofree char *mesh = lam_test_3mf_mesh(two_boxes);
  g_autofree char *object = g_strdup_printf("<object id='1' name='a'>%s</object>", mesh);
  g_autofree char *plain = lam_test_3mf_model("unit='inch'", object, "<item objectid='1'/>");
  g_autofree char *root = lam_test_3mf_model(
      "requiredextensions='p'",
      "<object id='2'><metadata name='cura:infill_mesh'>False</metadata><components>"
      "<component objectid='1' p:path='/b.model'/><component objectid='1' p:path='/b.model' "
      "transform='0 1 0 -1 0 0 0 0 1 99 3 4'/></components></object>",
      "<item objectid='2' printable='1'/>");
  const char *prusa = "<config><object id='1'><volume firstid='12' lastid='23'><metadata "
                      "key='volume_type' value='NegativeVolume'/></volume></object></config>";
  const char *bambu =
      "<config><object id='2'><metadata key='name' value='b'/><part id='1' "
      "subtype='normal_part'/><part id='1' subtype='negative_part'/></object></config>";
  GBytes *zips[] = {
      lam_test_zip("3D/3dmodel.model", plain, "Metadata/Slic3r_PE_model.config", prusa),
      lam_test_zip("3D/3dmodel.model", root, "b.model", plain, "Metadata/model_settings.config",
                   bambu),
  };
  for (guint i = 0; i < G_N_ELEMENTS(zips); i++) {
    g_ptr_array_add(seeds, zips[i]);
    g_ptr_array_add(seeds, lam_fuzz_bundle(zips[i]));
  }
}

static void add_seeds(GPtrArray *seeds) {
  g_autoptr(LamMesh) mesh =
      lam_test_join(lam_test_brick(), lam_test_box((LamVec3){2, 3, 4}, (LamVec3){15, 8, 9}));
  g_autofree char *stl = lam_test_stl_text(mesh);
  g_autofree char *obj = lam_test_obj_text(mesh);
  g_autofree char *amf_mesh = lam_test_amf_mesh(mesh);
  g_autofree char *amf = g_strdup_printf(
      "<amf unit='meter'><object id='1'><metadata type='name'>a</metadata>%s</object>"
      "<constellation id='2'><instance objectid='1'><deltax>1</deltax><rz>30</rz>"
      "<scalex>2</scalex></instance></constellation></amf>",
      amf_mesh);
  g_ptr_array_add(seeds, lam_stl_encode(mesh));
  g_ptr_array_add(seeds, lam_test_text(stl));
  g_ptr_array_add(seeds, lam_test_text(obj));
  g_ptr_array_add(seeds, lam_test_text("v 0 0 0\nv 4,5 0 0\nv 1 1 0\nv 0 4 0\nv 1 1 5\n"
                                       "f 1/1 2//2 -3 \\\n4\nf 1 2 5 4 3\n"));
  g_ptr_array_add(seeds, lam_test_text(amf));
  g_ptr_array_add(seeds, lam_test_zip("a.amf", amf));
  add_3mf(seeds, mesh);
}

const LamFuzzTarget lam_fuzz_meshes = {"meshes", parse, add_seeds};
