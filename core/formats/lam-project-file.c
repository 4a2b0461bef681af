#include "formats/lam-project-file.h"

#include "base/lam-error.h"
#include "base/lam-file.h"
#include "base/lam-limits.h"
#include "formats/lam-gcode-file.h"
#include "formats/lam-model-file.h"
#include "formats/lam-project-format.h"
#include "formats/lam-recorded-changer.h"
#include "gcode/recording/lam-recording.h"

#include <glib/gi18n-lib.h>

static void add_pieces(GPtrArray *models, const LamRecording *recording, guint plate) {
  for (guint i = 0; i < recording->pieces->len; i++) {
    const LamRecordedPiece *piece = lam_recording_piece(recording, i);
    LamModel *model = lam_models_add(models, piece->name);
    model->mesh = lam_mesh_ref(piece->mesh);
    model->surface = lam_mesh_ref(piece->mesh);
    model->notes = g_strdupv(piece->notes);
    model->has_unit = TRUE;
    model->recording = lam_recording_ref(recording);
    model->piece = i;
    model->plate = plate;
  }
}

static GPtrArray *parse_gcode(GBytes *bytes, const char *path, const LamJob *job, GError **error) {
  g_autoptr(GPtrArray) files = lam_gcode_files_parse(bytes, job, error);
  g_autoptr(GPtrArray) models = files ? lam_models_new() : NULL;
  for (guint i = 0; models && i < files->len; i++) {
    LamGcodeFile *file = files->pdata[i];
    LamJob step = lam_job_step(job, NULL, (double)i / files->len, (i + 1.0) / files->len);
    g_autoptr(LamRecording) recording = lam_recording_parse(file->text, path, &step, error);
    if (recording) {
      recording->package = g_steal_pointer(&file->package);
      lam_recording_import_changer(recording);
      add_pieces(models, recording, i);
    } else {
      g_clear_pointer(&models, g_ptr_array_unref);
    }
  }
  if (!models)
    lam_file_prefix_error(error, path);
  return g_steal_pointer(&models);
}

LamDocument *lam_document_parse(GBytes *bytes, const char *path, const LamJob *job,
                                GError **error) {
  g_autoptr(LamDocument) document = g_new0(LamDocument, 1);
  g_autoptr(LamZip) zip = lam_zip_detect(bytes) ? lam_zip_open(bytes, NULL) : NULL;
  if (!zip || !lam_zip_has(zip, LAM_PROJECT_ENTRY)) {
    gboolean gcode = lam_gcode_file_detect(bytes, path);
    document->models = (gcode ? parse_gcode : lam_model_file_parse)(bytes, path, job, error);
    return document->models ? g_steal_pointer(&document) : NULL;
  }

  g_autoptr(GBytes) xml = lam_zip_extract(zip, LAM_PROJECT_ENTRY, LAM_MAX_PROJECT_XML_BYTES, error);
  if (xml && (document->project = lam_project_decode(xml, zip, job, error)))
    return g_steal_pointer(&document);
  lam_file_prefix_error(error, path);
  return NULL;
}

LamDocument *lam_document_read(const char *path, const LamJob *job, GError **error) {
  g_autoptr(GBytes) bytes = lam_file_load(path, LAM_MAX_FILE_BYTES, job, error);
  return bytes ? lam_document_parse(bytes, path, job, error) : NULL;
}

void lam_document_free(LamDocument *document) {
  g_clear_pointer(&document->project, lam_project_free);
  g_clear_pointer(&document->models, g_ptr_array_unref);
  g_free(document);
}

LamProject *lam_project_file_read(const char *path, const LamJob *job, GError **error) {
  g_autoptr(LamDocument) document = lam_document_read(path, job, error);
  if (document && !document->project) {
    const LamModel *first = document->models->len ? document->models->pdata[0] : NULL;
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             first && first->recording ? _("the file holds G-code, but no Lamina project")
                                       : _("the file holds meshes, but no Lamina project"));
    lam_file_prefix_error(error, path);
  }
  return document ? g_steal_pointer(&document->project) : NULL;
}

gboolean lam_project_file_write(const LamProject *project, const char *path, const LamJob *job,
                                GError **error) {
  g_autoptr(GBytes) bytes = lam_project_encode(project, job, error);
  if (!bytes) {
    lam_file_prefix_error(error, path);
    return FALSE;
  }
  return lam_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}

LamPart *lam_part_new_from_model(const LamModel *model, const char *source) {
  if (model->recording) {
    LamPart *recorded = lam_part_new_recorded(source, model->recording, model->piece);
    recorded->plate = model->plate;
    return recorded;
  }
  LamPart *part = lam_part_new(model->name, source, model->mesh);
  part->notes = g_strdupv(model->notes);
  part->paint = lam_paint_copy(&model->paint);
  part->filament = model->filament;
  lam_overrides_merge(part->overrides, model->overrides);
  if (model->volumes) {
    g_ptr_array_unref(part->volumes);
    part->volumes = g_ptr_array_ref(model->volumes);
  }
  if (model->is_sunk)
    lam_part_set_pose(part, (LamPose){.scale = {1, 1, 1}, .sink = -model->mesh->bounds.min.z});
  return part;
}
