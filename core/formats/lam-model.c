#include "formats/lam-model.h"

#include "base/lam-number.h"
#include "base/lam-text.h"
#include "gcode/recording/lam-recording.h"
#include "mesh/lam-repair.h"
#include "mesh/lam-subtract.h"

#include <glib/gi18n-lib.h>

#define INCH 25.4
#define METRE 1000.0

static void free_model(gpointer data) {
  LamModel *model = data;
  if (!model)
    return;
  g_free(model->name);
  g_clear_pointer(&model->volumes, g_ptr_array_unref);
  lam_paint_clear(&model->paint);
  g_clear_pointer(&model->pauses, g_array_unref);
  lam_overrides_free(model->overrides);
  g_clear_pointer(&model->mesh, lam_mesh_unref);
  g_clear_pointer(&model->surface, lam_mesh_unref);
  g_clear_pointer(&model->recording, lam_recording_unref);
  g_strfreev(model->notes);
  g_free(model);
}

GPtrArray *lam_models_new(void) {
  return g_ptr_array_new_with_free_func(free_model);
}

LamModel *lam_models_add(GPtrArray *models, const char *name) {
  LamModel *model = g_new(LamModel, 1);
  *model = (LamModel){.name = lam_text_one_line(name),
                      .filament = 1,
                      .overrides = lam_overrides_new(),
                      .suggested_scale = 1};
  g_ptr_array_add(models, model);
  return model;
}

void lam_model_add_note(LamModel *model, const char *format, ...) {
  guint count = model->notes ? g_strv_length(model->notes) : 0;
  model->notes = g_renew(char *, model->notes, count + 2);
  va_list arguments;
  va_start(arguments, format);
  model->notes[count] = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  model->notes[count + 1] = NULL;
}

gboolean lam_model_take_mesh(LamModel *model, LamMeshBuilder *builder, GError **error) {
  g_clear_pointer(&model->mesh, lam_mesh_unref);
  model->n_read = lam_mesh_builder_count(builder);
  model->mesh = lam_mesh_builder_finish(builder, error);
  return model->mesh != NULL;
}

/* Little that is printed is smaller than an M3 nut, which is 6.4 mm across. A bed takes 12 inches,
 * so up to that size a part that is also thinner than a few layers is suspect too. */
static double suggest_scale(LamVec3 size) {
  double longest = MAX(size.x, MAX(size.y, size.z)), shortest = MIN(size.x, MIN(size.y, size.z));
  if (longest < 0.35)
    return METRE;
  return longest < 6.1 || (longest < 12.1 && shortest > 0 && shortest < 0.4) ? INCH : 1;
}

gboolean lam_model_finish(LamModel *model, const LamJob *job, GError **error) {
  LamRepairs repairs;
  g_autoptr(LamMesh) raw = g_steal_pointer(&model->mesh);
  if (!(model->mesh = lam_mesh_repair(raw, &repairs, &model->surface, job, error)))
    return FALSE;

  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  lam_repairs_describe(&repairs, notes);
  for (guint i = 0; i < notes->len; i++)
    lam_model_add_note(model, "%s", (const char *)notes->pdata[i]);
  if (!model->has_unit)
    model->suggested_scale = suggest_scale(lam_box3_size(model->mesh->bounds));
  return TRUE;
}

char *lam_model_describe_scale(const LamModel *model) {
  if (model->suggested_scale == 1)
    return NULL;
  LamVec3 size = lam_box3_size(model->mesh->bounds);
  return g_strdup_printf(
      model->suggested_scale == METRE
          ? _("It measures only %s × %s × %s mm, so it may have been drawn in metres.")
          : _("It measures only %s × %s × %s mm, so it may have been drawn in inches."),
      lam_number(size.x, 3).text, lam_number(size.y, 3).text, lam_number(size.z, 3).text);
}

/* The solid at @index, less the negative volumes after it. NULL if they leave nothing. */
static LamMesh *hollowed(const GPtrArray *volumes, guint index) {
  LamMesh *mesh = lam_mesh_ref(((const LamVolume *)volumes->pdata[index])->mesh);
  for (guint i = index + 1; mesh && i < volumes->len; i++) {
    const LamVolume *later = volumes->pdata[i];
    g_autoptr(LamMesh) before = mesh;
    mesh = later->kind == LAM_VOLUME_NEGATIVE ? lam_mesh_subtract(before, later->mesh, NULL, NULL)
                                              : lam_mesh_ref(before);
  }
  return mesh;
}

static void take_volumes(GPtrArray *all, const LamModel *model, guint part_filament) {
  g_autoptr(GPtrArray) own =
      model->volumes ? g_ptr_array_ref(model->volumes) : lam_volumes_new(model->mesh);
  gboolean is_first = all->len == 0;
  for (guint i = 0; i < own->len; i++) {
    const LamVolume *volume = own->pdata[i];
    /* A negative volume must not reach the others' solids, so it is cut out of its own for good. */
    g_autoptr(LamMesh) mesh = is_first || volume->kind != LAM_VOLUME_SOLID
                                  ? lam_mesh_ref(volume->mesh)
                                  : hollowed(own, i);
    if (!mesh || (volume->kind == LAM_VOLUME_NEGATIVE && !is_first))
      continue;
    LamVolume *taken = lam_volume_with_mesh(volume, mesh);
    if (!*volume->name)
      lam_volume_set_name(taken, model->name);
    if (volume->kind == LAM_VOLUME_SOLID && volume->filament == 0 &&
        model->filament != part_filament)
      taken->filament = model->filament;
    if (volume->kind == LAM_VOLUME_SOLID) {
      lam_overrides_merge(taken->overrides, model->overrides);
      lam_overrides_merge(taken->overrides, volume->overrides);
    }
    g_ptr_array_add(all, taken);
  }
}

gboolean lam_models_join(GPtrArray *models, const GArray *indices, GError **error) {
  if (indices->len < 2)
    return TRUE;
  LamModel *whole = models->pdata[g_array_index(indices, guint, 0)];
  g_autofree const LamMesh **meshes = g_new(const LamMesh *, indices->len);
  for (guint i = 0; i < indices->len; i++)
    meshes[i] = ((const LamModel *)models->pdata[g_array_index(indices, guint, i)])->mesh;
  LamMesh *mesh = lam_mesh_join(meshes, indices->len, error);
  if (!mesh)
    return FALSE;

  GPtrArray *volumes = lam_volumes_new(NULL);
  take_volumes(volumes, whole, whole->filament);
  for (guint i = 1; i < indices->len; i++) {
    LamModel *other = g_steal_pointer(&models->pdata[g_array_index(indices, guint, i)]);
    take_volumes(volumes, other, whole->filament);
    lam_paint_join(&whole->paint, &other->paint);
    whole->n_read += other->n_read;
    whole->is_sunk |= other->is_sunk;
    for (guint k = 0; other->notes && other->notes[k]; k++)
      lam_model_add_note(whole, _("“%s”: %s"), other->name, other->notes[k]);
    free_model(other);
  }
  g_clear_pointer(&whole->volumes, g_ptr_array_unref);
  lam_mesh_unref(whole->mesh);
  lam_mesh_unref(whole->surface);
  whole->volumes = volumes;
  whole->mesh = mesh;
  whole->surface = lam_mesh_ref(mesh);
  return TRUE;
}

void lam_models_close_gaps(GPtrArray *models) {
  for (guint i = models->len; i-- > 0;)
    if (!models->pdata[i])
      g_ptr_array_remove_index(models, i);
}
