#include "formats/lam-model-file.h"

#include "base/lam-file.h"
#include "base/lam-limits.h"
#include "base/lam-text.h"
#include "formats/lam-stl.h"

#include <string.h>

static void free_model(gpointer data) {
  LamModel *model = data;
  g_free(model->name);
  lam_mesh_unref(model->mesh);
  g_free(model);
}

static char *name_from_path(const char *path) {
  g_autofree char *name = g_filename_display_basename(path);
  char *extension = strrchr(name, '.');
  if (extension && extension != name)
    *extension = '\0';
  return lam_text_one_line(name);
}

GPtrArray *lam_model_file_read(const char *path, const LamJob *job, GError **error) {
  g_autoptr(GBytes) bytes = lam_file_read(path, LAM_MAX_FILE_BYTES, error);
  if (!bytes)
    return NULL;
  LamMesh *mesh = lam_stl_parse(bytes, job, error);
  if (!mesh) {
    lam_file_prefix_error(error, path);
    return NULL;
  }

  LamModel *model = g_new(LamModel, 1);
  *model = (LamModel){name_from_path(path), mesh};
  GPtrArray *models = g_ptr_array_new_with_free_func(free_model);
  g_ptr_array_add(models, model);
  return models;
}
