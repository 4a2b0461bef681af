#include "formats/lam-scene.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-text.h"
#include "formats/lam-3mf-paint.h"
#include "mesh/lam-repair.h"
#include "mesh/lam-subtract.h"

#include <glib/gi18n-lib.h>

static void free_object(gpointer data) {
  LamObject *object = data;
  g_free(object->file);
  g_free(object->id);
  g_free(object->name);
  g_array_unref(object->vertices);
  g_array_unref(object->triangles);
  g_array_unref(object->runs);
  g_array_unref(object->paint);
  g_array_unref(object->components);
  g_free(object);
}

static guint hash_object(gconstpointer data) {
  const LamObject *object = data;
  return g_str_hash(object->file) * 31 + g_str_hash(object->id);
}

static gboolean same_object(gconstpointer first, gconstpointer second) {
  const LamObject *a = first, *b = second;
  return g_str_equal(a->id, b->id) && g_str_equal(a->file, b->file);
}

static void free_label(gpointer data) {
  LamSceneLabel *label = data;
  lam_volume_unref(label->volume);
  g_hash_table_unref(label->values);
  g_free(label);
}

LamScene *lam_scene_new(void) {
  LamScene *scene = g_new(LamScene, 1);
  *scene = (LamScene){.index = g_hash_table_new(hash_object, same_object),
                      .objects = g_ptr_array_new_with_free_func(free_object),
                      .items = g_array_new(FALSE, FALSE, sizeof(LamComponent)),
                      .labels = g_ptr_array_new_with_free_func(free_label),
                      .pauses = g_array_new(FALSE, FALSE, sizeof(double)),
                      .notes = g_ptr_array_new_with_free_func(g_free)};
  return scene;
}

void lam_scene_free(LamScene *scene) {
  g_hash_table_unref(scene->index);
  g_ptr_array_unref(scene->objects);
  g_array_unref(scene->items);
  g_ptr_array_unref(scene->labels);
  g_array_unref(scene->pauses);
  g_ptr_array_unref(scene->notes);
  g_free(scene);
}

gboolean lam_fail_too_many_components(GError **error) {
  return lam_fail(error, LAM_ERROR_LIMIT, _("the file has more than the limit of %u components"),
                  LAM_MAX_COMPONENTS);
}

LamObject *lam_scene_find(const LamScene *scene, const char *file, const char *id) {
  return id ? g_hash_table_lookup(scene->index,
                                  &(LamObject){.file = (char *)file, .id = (char *)id})
            : NULL;
}

LamObject *lam_scene_use(LamScene *scene, const char *file, const char *id, GError **error) {
  LamObject *object = lam_scene_find(scene, file, id);
  if (object)
    return object;
  if (!id || scene->objects->len == LAM_MAX_COMPONENTS) {
    if (id)
      lam_fail_too_many_components(error);
    else
      lam_fail(error, LAM_ERROR_INVALID_FILE, _("an object's id is missing"));
    return NULL;
  }
  object = g_new(LamObject, 1);
  *object = (LamObject){.file = g_strdup(file),
                        .id = g_strdup(id),
                        .vertices = g_array_new(FALSE, FALSE, sizeof(LamVec3)),
                        .triangles = g_array_new(FALSE, FALSE, sizeof(LamTriangle)),
                        .paint = g_array_new(FALSE, FALSE, sizeof(LamPaintedPiece)),
                        .runs = g_array_new(FALSE, FALSE, sizeof(LamTriangleRun)),
                        .components = g_array_new(FALSE, FALSE, sizeof(LamComponent))};
  g_ptr_array_add(scene->objects, object);
  g_hash_table_add(scene->index, object);
  return object;
}

static char *shown_id(const LamObject *object) {
  return lam_text_excerpt(object->id, strlen(object->id));
}

LamObject *lam_scene_define(LamScene *scene, const char *file, const char *id, GError **error) {
  LamObject *object = lam_scene_use(scene, file, id, error);
  if (object && object->defined) {
    g_autofree char *shown = shown_id(object);
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("object %s is defined twice"), shown);
    return NULL;
  }
  if (object)
    object->defined = TRUE;
  return object;
}

gboolean lam_scene_add_vertex(LamScene *scene, LamObject *object, LamVec3 vertex, GError **error) {
  if (++scene->n_vertices > 3 * LAM_MAX_TRIANGLES)
    return lam_fail_too_many_triangles(error);
  if (!(fabs(vertex.x) + fabs(vertex.y) + fabs(vertex.z) <= LAM_MAX_COORDINATE))
    return lam_fail(error, LAM_ERROR_INVALID_FILE,
                    _("a vertex lies impossibly far from the origin"));
  g_array_append_val(object->vertices, vertex);
  return TRUE;
}

gboolean lam_scene_add_triangle(LamScene *scene, LamObject *object, LamTriangle triangle,
                                GError **error) {
  if (++scene->n_triangles > LAM_MAX_TRIANGLES)
    return lam_fail_too_many_triangles(error);
  guint32 highest = MAX(triangle.v[0], MAX(triangle.v[1], triangle.v[2]));
  if (highest >= object->vertices->len)
    return lam_fail(error, LAM_ERROR_INVALID_FILE,
                    _("a triangle uses vertex %u, and its mesh has %u"), highest,
                    object->vertices->len);
  g_array_append_val(object->triangles, triangle);
  return TRUE;
}

gboolean lam_scene_add_component(LamScene *scene, GArray *list, LamComponent component,
                                 GError **error) {
  if (++scene->n_components > LAM_MAX_COMPONENTS)
    return lam_fail_too_many_components(error);
  g_array_append_val(list, component);
  return TRUE;
}

gboolean lam_scene_parse_unit(const char *unit, double *millimetres, GError **error) {
  static const struct {
    const char *name;
    double millimetres;
  } units[] = {{"millimeter", 1}, {"micron", 0.001}, {"micrometer", 0.001}, {"centimeter", 10},
               {"inch", 25.4},    {"foot", 304.8},   {"feet", 304.8},       {"meter", 1000}};
  for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
    *millimetres = units[i].millimetres;
    if (!unit || g_ascii_strcasecmp(unit, units[i].name) == 0)
      return TRUE;
  }
  g_autofree char *shown = lam_text_excerpt(unit, strlen(unit));
  return lam_fail(error, LAM_ERROR_INVALID_FILE, _("the unit “%s” is not known"), shown);
}

LamSceneLabel *lam_scene_add_label(LamScene *scene, LamVolumeKind kind) {
  LamSceneLabel *label = g_new(LamSceneLabel, 1);
  *label =
      (LamSceneLabel){.volume = lam_volume_new(kind, NULL),
                      .values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
  g_ptr_array_add(scene->labels, label);
  return label;
}
