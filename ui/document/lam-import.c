#include "document/lam-import.h"

#include "formats/lam-project-file.h"

#include <glib/gi18n.h>

static void clear_file(gpointer file) {
  g_free(((LamImportFile *)file)->path);
}

LamImport *lam_import_new(void) {
  LamImport *import = g_new0(LamImport, 1);
  import->files = g_array_new(FALSE, FALSE, sizeof(LamImportFile));
  g_array_set_clear_func(import->files, clear_file);
  import->parts = g_ptr_array_new_with_free_func((GDestroyNotify)lam_part_free);
  import->scale_offers = g_ptr_array_new_with_free_func((GDestroyNotify)lam_scale_offer_free);
  import->errors = g_ptr_array_new_with_free_func(g_free);
  return import;
}

void lam_import_free(LamImport *import) {
  g_array_unref(import->files);
  g_clear_pointer(&import->project, lam_project_free);
  g_ptr_array_unref(import->parts);
  g_ptr_array_unref(import->scale_offers);
  g_ptr_array_unref(import->errors);
  g_free(import);
}

void lam_import_add(LamImport *import, const char *path, gboolean opens, LamVec2 dropped_at) {
  LamImportFile file = {g_strdup(path), opens, dropped_at};
  g_array_append_val(import->files, file);
}

gboolean lam_path_is_artwork(const char *path) {
  return g_regex_match_simple("\\.(svg|png|jpe?g)$", path, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

static void take_document(LamImport *import, const LamImportFile *file, LamDocument *document) {
  if (document->project && file->opens && !import->project) {
    import->project = g_steal_pointer(&document->project);
    import->project_path = file->path;
  }
  for (guint i = 0; document->project && i < document->project->parts->len; i++)
    g_ptr_array_add(import->parts, lam_part_copy(lam_project_part(document->project, i)));
  for (guint i = 0; document->models && i < document->models->len; i++) {
    const LamModel *model = document->models->pdata[i];
    g_autofree char *doubt = lam_model_describe_scale(model);
    g_ptr_array_add(import->parts, lam_part_new_from_model(model, file->path));
    if (doubt)
      g_ptr_array_add(import->scale_offers,
                      lam_scale_offer_new(model->mesh, model->suggested_scale, doubt));
  }
}

gboolean lam_import_read(LamImport *import, const LamJob *job, GError **error) {
  double count = import->files->len;
  for (guint i = 0; i < import->files->len && !lam_job_is_cancelled(job); i++) {
    const LamImportFile *file = &g_array_index(import->files, LamImportFile, i);
    if (lam_path_is_artwork(file->path))
      continue;
    LamJob step = lam_job_step(job, _("Reading"), i / count, (i + 1) / count);
    g_autoptr(GError) refusal = NULL;
    g_autoptr(LamDocument) document = lam_document_read(file->path, &step, &refusal);
    if (document)
      take_document(import, file, document);
    else
      g_ptr_array_add(import->errors, g_strdup(refusal->message));
  }
  return lam_job_check(job, error);
}
