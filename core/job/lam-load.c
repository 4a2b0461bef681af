#include "job/lam-load.h"

#include "base/lam-error.h"
#include "base/lam-file.h"
#include "base/lam-number.h"
#include "formats/lam-model-file.h"
#include "formats/lam-project-file.h"

#include <glib/gi18n-lib.h>

static void clear_part(gpointer data) {
  LamLoadedPart *loaded = data;
  g_clear_pointer(&loaded->part, lam_part_free);
  lam_mesh_unref(loaded->surface);
  g_strfreev(loaded->notes);
  g_free(loaded->scale_doubt);
}

void lam_loaded_file_free(LamLoadedFile *file) {
  g_clear_pointer(&file->saved, lam_project_free);
  g_array_unref(file->parts);
  g_clear_pointer(&file->filaments, lam_file_filaments_free);
  g_array_unref(file->pauses);
  lam_gcode_machine_clear(&file->machine);
  g_free(file);
}

static gboolean has_gcode(const LamDocument *document) {
  for (guint i = 0; document->project && i < document->project->parts->len; i++)
    if (!lam_part_can_reshape(lam_project_part(document->project, i)))
      return TRUE;
  return document->models && ((const LamModel *)document->models->pdata[0])->recording;
}

static gboolean check_gcode(const LamLoadOptions *options, GError **error) {
  if (options->needs_mesh)
    return lam_fail(
        error, LAM_ERROR_IMPOSSIBLE,
        _("the file holds G-code, which is already sliced; this needs a model, such as an STL file"));
  return (!options->mirror && (options->scale == 0 || options->scale == 1)) ||
         lam_fail(error, LAM_ERROR_IMPOSSIBLE,
                  _("the file is already sliced, so it cannot be scaled or mirrored"));
}

static gboolean join_all(GPtrArray *models, GError **error) {
  g_autoptr(GArray) indices = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < models->len; i++)
    g_array_append_val(indices, i);
  if (!lam_models_join(models, indices, error))
    return FALSE;
  lam_models_close_gaps(models);
  return TRUE;
}

static void add_model(LamLoadedFile *file, const LamModel *model, const char *path,
                      const LamLoadOptions *options) {
  gboolean settled = options->unit > 0 || options->scale > 0;
  LamLoadedPart loaded = {.part = lam_part_new_from_model(model, path),
                          .surface = lam_mesh_ref(model->surface ? model->surface : model->mesh),
                          .n_read = model->n_read,
                          .notes = g_strdupv(model->notes),
                          .suggested_scale = settled ? 1 : model->suggested_scale,
                          .scale_doubt = settled ? NULL : lam_model_describe_scale(model)};
  double factor = (options->scale > 0 ? options->scale : 1) *
                  (options->unit > 0 && !model->has_unit ? options->unit : 1);
  /* About the file's origin, so that files which belong together still do. */
  if (factor != 1) {
    lam_part_scale(loaded.part, factor);
    loaded.part->placement.position = lam_vec2_scale(loaded.part->placement.position, factor);
  }
  g_array_append_val(file->parts, loaded);
  for (guint i = 0; file->parts->len == 1 && model->pauses && i < model->pauses->len; i++) {
    double z = g_array_index(model->pauses, double, i) * factor;
    g_array_append_val(file->pauses, z);
  }
}

static void add_saved_part(LamLoadedFile *file, const LamPart *part,
                           const LamLoadOptions *options) {
  LamLoadedPart loaded = {.part = lam_part_copy(part),
                          .surface = lam_mesh_ref(part->mesh),
                          .n_read = part->mesh->n_triangles,
                          .suggested_scale = 1};
  if (options->scale > 0 && options->scale != 1)
    lam_part_scale(loaded.part, options->scale);
  g_array_append_val(file->parts, loaded);
}

static gboolean asks_for_filaments(const LamLoadedFile *file) {
  for (guint i = 0; i < file->parts->len; i++) {
    const LamPart *part = lam_loaded_part(file, i)->part;
    for (guint k = 0; lam_part_can_reshape(part) && k < part->volumes->len; k++)
      if (part->filament > 1 || ((const LamVolume *)part->volumes->pdata[k])->filament > 1)
        return TRUE;
  }
  return FALSE;
}

/* The commands that bake poses work on the bare mesh. */
static void leave_paint_out(const LamDocument *document) {
  gboolean has_paint = FALSE;
  for (guint i = 0; document->project && i < document->project->parts->len; i++)
    has_paint |= !lam_paint_is_empty(&lam_project_part(document->project, i)->paint);
  for (guint i = 0; i < document->models->len; i++) {
    LamModel *model = document->models->pdata[i];
    has_paint |= !lam_paint_is_empty(&model->paint);
    lam_paint_clear(&model->paint);
  }
  if (has_paint && document->models->len > 0)
    lam_model_add_note(document->models->pdata[0],
                       _("Its painted supports and seams are left out."));
}

LamLoadedFile *lam_load_file(const char *path, const LamLoadOptions *options, const LamJob *job,
                             GError **error) {
  static const LamLoadOptions defaults = {0};
  options = options ? options : &defaults;
  g_return_val_if_fail(!options->mirror || strchr("xyz", options->mirror), NULL);
  g_autoptr(LamDocument) document = lam_document_read(path, job, error);
  if (!document)
    return NULL;
  if (has_gcode(document) && !check_gcode(options, error)) {
    lam_file_prefix_error(error, path);
    return NULL;
  }
  /* A project is also a plain 3MF, whose build has each part as it stands. */
  if (document->project && options->bakes_poses &&
      !(document->models = lam_model_file_read(path, job, error)))
    return NULL;
  if (options->bakes_poses)
    leave_paint_out(document);
  GPtrArray *models = document->models;
  if (models && options->joins && !join_all(models, error)) {
    lam_file_prefix_error(error, path);
    return NULL;
  }

  LamLoadedFile *file = g_new(LamLoadedFile, 1);
  *file = (LamLoadedFile){.saved = g_steal_pointer(&document->project),
                          .parts = g_array_new(FALSE, FALSE, sizeof(LamLoadedPart)),
                          .pauses = g_array_new(FALSE, FALSE, sizeof(double))};
  g_array_set_clear_func(file->parts, clear_part);
  const LamRecording *recording =
      models && models->len > 0 ? ((const LamModel *)models->pdata[0])->recording : NULL;
  if (recording)
    file->machine = lam_gcode_machine_find(recording->text, &recording->facts, recording->name);
  for (guint i = 0; models && i < models->len; i++) {
    add_model(file, models->pdata[i], path, options);
    LamPart *part = lam_loaded_part(file, i)->part;
    part->source_object = options->joins ? NULL : g_strdup(part->name);
    part->source_number = models->len > 1 ? i + 1 : 0;
  }
  for (guint i = 0; !models && i < file->saved->parts->len; i++)
    add_saved_part(file, lam_project_part(file->saved, i), options);
  if (!file->saved && asks_for_filaments(file))
    file->filaments = lam_file_filaments_read(path, job);
  for (guint i = 0; options->mirror && i < file->parts->len; i++)
    lam_part_mirror(lam_loaded_part(file, i)->part, (guint)(options->mirror - 'x'));
  return file;
}

void lam_project_add_pauses(LamProject *project, const GArray *pauses) {
  if (pauses->len == 0)
    return;
  g_autoptr(LamSettings) settings = lam_project_settings(project, NULL);
  g_autoptr(GString) heights = g_string_new(settings->pause_heights);
  g_auto(GStrv) before = g_strsplit_set(heights->str, " ,", -1);
  for (guint i = 0; i < pauses->len; i++) {
    LamNumberText height = lam_number(g_array_index(pauses, double, i), 3);
    if (!g_strv_contains((const char *const *)before, height.text))
      g_string_append_printf(heights, "%s%s", heights->len ? " " : "", height.text);
  }
  lam_overrides_set(project->overrides, "pause_heights", heights->str, NULL);
}
