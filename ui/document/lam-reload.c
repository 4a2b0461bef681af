#include "document/lam-reload.h"

#include "base/lam-error.h"
#include "base/lam-file.h"
#include "document/lam-copies.h"
#include "job/lam-load.h"
#include "model/lam-part-volumes.h"

#include <glib/gi18n.h>

char *lam_part_source_path(const LamPart *part, gboolean *is_named) {
  *is_named = part->source && g_path_is_absolute(part->source);
  const char *path = *is_named ? part->source : part->saved_path;
  if (!path || !part->source_object || !lam_part_can_reshape(part))
    return NULL;
  if (g_str_has_prefix(path, "~/"))
    return g_build_filename(g_get_home_dir(), path + 1, NULL);
  return g_path_is_absolute(path) ? g_strdup(path) : NULL;
}

LamReload *lam_reload_new(const char *path, gboolean replaces) {
  LamReload reload = {.path = g_strdup(path),
                      .ids = g_array_new(FALSE, FALSE, sizeof(guint)),
                      .replaces = replaces};
  return g_memdup2(&reload, sizeof reload);
}

void lam_reload_free(LamReload *reload) {
  g_free(reload->path);
  g_array_unref(reload->ids);
  g_free(reload);
}

/* Names decide, and among equal names the place in the file. */
static const LamPart *find_object(const LamLoadedFile *file, const LamPart *part,
                                  gboolean replaces) {
  if (file->parts->len == 1 && (replaces || part->source_number == 0))
    return lam_loaded_part(file, 0)->part;
  const LamPart *found = NULL;
  guint namesakes = 0;
  for (guint i = 0; i < file->parts->len; i++) {
    const LamPart *object = lam_loaded_part(file, i)->part;
    if (!g_str_equal(object->name, part->source_object ? part->source_object : part->name))
      continue;
    if (i + 1 == part->source_number)
      return object;
    found = object;
    namesakes++;
  }
  return namesakes == 1 ? found : NULL;
}

static gboolean are_namesakes(const LamVolume *a, const LamVolume *b) {
  return a->kind == b->kind && g_str_equal(a->name, b->name);
}

/* The volume of @old that the one at @index in @fresh succeeds, or NULL. */
static const LamVolume *predecessor(const GPtrArray *old, const GPtrArray *fresh, guint index) {
  guint before = 0;
  for (guint i = 0; i < index; i++)
    before += are_namesakes(fresh->pdata[i], fresh->pdata[index]);
  for (guint i = 0; i < old->len; i++)
    if (are_namesakes(old->pdata[i], fresh->pdata[index]) && before-- == 0)
      return old->pdata[i];
  return NULL;
}

static GPtrArray *inherit_settings(const GPtrArray *old, const GPtrArray *fresh) {
  GPtrArray *volumes = lam_volumes_new(NULL);
  for (guint i = 0; i < fresh->len; i++) {
    const LamVolume *volume = fresh->pdata[i], *before = predecessor(old, fresh, i);
    g_ptr_array_add(volumes, lam_volume_with_mesh(before ? before : volume, volume->mesh));
  }
  return volumes;
}

/* One that was moved by hand takes the place of the file's own. */
static gboolean keep_placed_volumes(LamPart *part, const GPtrArray *old, const GPtrArray *fresh,
                                    const LamJob *job, GError **error) {
  for (guint i = 0; i < old->len; i++) {
    const LamVolume *volume = old->pdata[i];
    if (volume->kind == LAM_VOLUME_SOLID || lam_transform_determinant(&volume->frame) == 0)
      continue;
    guint index = 0;
    while (index < fresh->len && predecessor(old, fresh, index) != volume)
      index++;
    if (!lam_part_put_volume(part, index < fresh->len ? index : part->volumes->len, volume, job,
                             error))
      return FALSE;
  }
  return TRUE;
}

static LamPart *with_mesh_of(const LamPart *old, const LamPart *object, const LamJob *job,
                             GError **error) {
  g_autoptr(LamPart) part = lam_part_copy(old);
  lam_mesh_unref(part->mesh);
  part->mesh = lam_mesh_ref(object->mesh);
  g_ptr_array_unref(part->volumes);
  part->volumes = inherit_settings(old->volumes, object->volumes);
  g_strfreev(part->notes);
  part->notes = g_strdupv(object->notes);
  lam_paint_clear(&part->paint);
  part->paint = lam_paint_is_empty(&old->paint)
                    ? lam_paint_copy(&object->paint)
                    : lam_paint_on_mesh(&old->paint, object->mesh, LAM_BOX3_EMPTY);
  lam_part_set_pose(part, old->pose);
  g_free(part->source_object);
  part->source_object = g_strdup(object->name);
  part->source_number = object->source_number;
  g_clear_pointer(&part->saved_path, g_free);
  return keep_placed_volumes(part, old->volumes, object->volumes, job, error)
             ? g_steal_pointer(&part)
             : NULL;
}

static void replace_copies(LamProject *project, const LamPart *old, const LamPart *fresh) {
  for (guint i = 0; i < project->parts->len; i++) {
    LamPart *before = lam_project_part(project, i);
    if (!lam_parts_are_copies(before, old))
      continue;
    LamPart *after = project->parts->pdata[i] = lam_part_copy(fresh);
    after->id = before->id;
    after->plate = before->plate;
    after->placement = before->placement;
    after->pinned = before->pinned;
    lam_part_free(before);
  }
}

static gboolean reload_part(LamProject *draft, const LamPart *old, const LamLoadedFile *file,
                            const LamReload *reload, const LamJob *job, GError **error) {
  const LamPart *object = find_object(file, old, reload->replaces);
  if (!object)
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             _("the file does not have the object “%s”, or has several"),
             old->source_object ? old->source_object : old->name);
  g_autoptr(LamPart) fresh = object ? with_mesh_of(old, object, job, error) : NULL;
  if (!fresh) {
    lam_file_prefix_error(error, reload->path);
    return FALSE;
  }
  g_free(fresh->source);
  fresh->source = g_strdup(reload->path);
  g_autoptr(LamSettings) settings = lam_project_settings(draft, NULL);
  if (lam_part_check_size(old, settings, NULL) && !lam_part_check_size(fresh, settings, error))
    return FALSE;
  replace_copies(draft, old, fresh);
  return TRUE;
}

gboolean lam_project_reload(LamProject *project, const LamReload *reload, const LamJob *job,
                            GError **error) {
  /* A project could name a device or a pipe, from which reading would never end. */
  if (!g_file_test(reload->path, G_FILE_TEST_IS_REGULAR)) {
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("there is no such file"));
    lam_file_prefix_error(error, reload->path);
    return FALSE;
  }
  g_autoptr(LamLoadedFile) file =
      lam_load_file(reload->path, &(LamLoadOptions){.needs_mesh = TRUE}, job, error);
  if (!file)
    return FALSE;
  g_autoptr(LamProject) draft = lam_project_copy(project);
  for (guint i = 0; i < reload->ids->len; i++) {
    const LamPart *old = lam_project_find(project, g_array_index(reload->ids, guint, i));
    /* Its copies were replaced with it. */
    if (old && lam_part_can_reshape(old) && lam_project_find(draft, old->id)->mesh == old->mesh &&
        !reload_part(draft, old, file, reload, job, error))
      return FALSE;
  }
  g_ptr_array_unref(project->parts);
  project->parts = g_ptr_array_ref(draft->parts);
  return TRUE;
}
