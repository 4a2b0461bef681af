#include "formats/lam-scene.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-text.h"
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
  g_array_unref(object->volumes);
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

LamScene *lam_scene_new(void) {
  LamScene *scene = g_new(LamScene, 1);
  *scene = (LamScene){g_hash_table_new(hash_object, same_object),
                      g_ptr_array_new_with_free_func(free_object),
                      g_array_new(FALSE, FALSE, sizeof(LamComponent))};
  return scene;
}

void lam_scene_free(LamScene *scene) {
  g_hash_table_unref(scene->index);
  g_ptr_array_unref(scene->objects);
  g_array_unref(scene->items);
  g_free(scene);
}

static gboolean fail_too_many_components(GError **error) {
  return lam_fail(error, LAM_ERROR_LIMIT, _("the file has more than the limit of %u components"),
                  LAM_MAX_COMPONENTS);
}

LamObject *lam_scene_find(const LamScene *scene, const char *file, const char *id) {
  return id ? g_hash_table_lookup(scene->index, &(LamObject){(char *)file, (char *)id}) : NULL;
}

LamObject *lam_scene_use(LamScene *scene, const char *file, const char *id, GError **error) {
  LamObject *object = lam_scene_find(scene, file, id);
  if (object)
    return object;
  if (!id || scene->objects->len == LAM_MAX_COMPONENTS) {
    if (id)
      fail_too_many_components(error);
    else
      lam_fail(error, LAM_ERROR_INVALID_FILE, _("an object's id is missing"));
    return NULL;
  }
  object = g_new(LamObject, 1);
  *object = (LamObject){g_strdup(file),
                        g_strdup(id),
                        .vertices = g_array_new(FALSE, FALSE, sizeof(LamVec3)),
                        .triangles = g_array_new(FALSE, FALSE, sizeof(LamTriangle)),
                        .volumes = g_array_new(FALSE, FALSE, sizeof(LamVolume)),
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
    return fail_too_many_components(error);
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

LamRole lam_role_from_name(const char *type) {
  if (g_str_equal(type, "ModelPart") || g_str_equal(type, "normal_part"))
    return LAM_ROLE_SOLID;
  return g_str_equal(type, "NegativeVolume") || g_str_equal(type, "negative_part")
             ? LAM_ROLE_NEGATIVE
             : LAM_ROLE_HELPER;
}

/* A run of an object's triangles, where one item of the build puts it. */
typedef struct {
  const LamObject *object;
  LamVolume volume;
  LamTransform transform;
  guint item;
} Piece;

/* The whole build is listed, and so held against the limits, before any triangle is copied. */
typedef struct {
  GArray *pieces;
  guint item, n_visits;
  guint64 n_triangles;
  const LamObject *path[LAM_MAX_COMPONENT_DEPTH];
} Expansion;

static gboolean add_piece(Expansion *expansion, Piece piece, GError **error) {
  if (piece.volume.count > 0)
    g_array_append_val(expansion->pieces, piece);
  expansion->n_triangles += piece.volume.count;
  if (expansion->pieces->len > LAM_MAX_COMPONENTS)
    return fail_too_many_components(error);
  return expansion->n_triangles <= LAM_MAX_TRIANGLES || lam_fail_too_many_triangles(error);
}

static gboolean check_object(Expansion *expansion, const LamObject *object, guint depth,
                             GError **error) {
  g_autofree char *shown = shown_id(object);
  if (!object->defined)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("object %s is used but not defined"), shown);
  for (guint i = 0; i < depth; i++)
    if (expansion->path[i] == object)
      return lam_fail(error, LAM_ERROR_INVALID_FILE, _("object %s contains itself"), shown);
  if (depth == LAM_MAX_COMPONENT_DEPTH)
    return lam_fail(error, LAM_ERROR_LIMIT, _("components are nested deeper than the limit of %u"),
                    LAM_MAX_COMPONENT_DEPTH);
  expansion->path[depth] = object;
  return ++expansion->n_visits <= LAM_MAX_COMPONENTS || fail_too_many_components(error);
}

static gboolean expand(Expansion *expansion, const LamComponent *component, LamTransform outer,
                       LamRole role, guint depth, GError **error) {
  const LamObject *object = component->object;
  if (!check_object(expansion, object, depth, error))
    return FALSE;
  role = MAX(role, component->has_role ? component->role : object->role);
  Piece piece = {object, {0}, lam_transform_then(component->transform, outer), expansion->item};

  for (guint i = 0, at = 0; i <= object->volumes->len; i++) {
    LamVolume volume = i < object->volumes->len ? g_array_index(object->volumes, LamVolume, i)
                                                : (LamVolume){object->triangles->len};
    piece.volume = (LamVolume){at, volume.first - at, role};
    if (!add_piece(expansion, piece, error))
      return FALSE;
    piece.volume = (LamVolume){volume.first, volume.count, MAX(role, volume.role)};
    if (!add_piece(expansion, piece, error))
      return FALSE;
    at = volume.first + volume.count;
  }
  for (guint i = 0; i < object->components->len; i++)
    if (!expand(expansion, &g_array_index(object->components, LamComponent, i), piece.transform,
                role, depth + 1, error))
      return FALSE;
  return TRUE;
}

static gboolean build_piece(const Piece *piece, LamMeshBuilder *builder, const LamJob *job,
                            GError **error) {
  gboolean mirrored = lam_transform_determinant(&piece->transform) < 0;
  for (guint i = 0; i < piece->volume.count; i++) {
    LamTriangle triangle =
        g_array_index(piece->object->triangles, LamTriangle, piece->volume.first + i);
    triangle = mirrored ? lam_triangle_reversed(triangle) : triangle;
    LamVec3 corners[3];
    for (int k = 0; k < 3; k++)
      corners[k] = lam_transform_point(
          &piece->transform, g_array_index(piece->object->vertices, LamVec3, triangle.v[k]));
    if (!lam_mesh_builder_add(builder, corners, error) || !lam_job_check(job, error))
      return FALSE;
  }
  return TRUE;
}

static gboolean cut_out(LamModel *model, const Piece *piece, const LamJob *job, GError **error) {
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(piece->volume.count);
  g_autoptr(LamMesh) raw =
      build_piece(piece, builder, job, error) ? lam_mesh_builder_finish(builder, error) : NULL;
  LamRepairs repairs;
  g_autoptr(LamMesh) cutter = raw ? lam_mesh_repair(raw, &repairs, NULL, job, error) : NULL;
  LamMesh *rest = cutter ? lam_mesh_subtract(model->mesh, cutter, job, error) : NULL;
  if (!rest)
    return FALSE;
  lam_mesh_unref(model->mesh);
  lam_mesh_unref(model->surface);
  model->mesh = rest;
  model->surface = lam_mesh_ref(rest);
  return TRUE;
}

/* Of the @count pieces of one item. Adds no model if none of them is solid. */
static gboolean add_model(GPtrArray *models, const char *name, const Piece *pieces, guint count,
                          const LamJob *job, GError **error) {
  guint roles[LAM_ROLE_HELPER + 1] = {0}, n_triangles = 0;
  for (guint i = 0; i < count; i++) {
    roles[pieces[i].volume.role]++;
    n_triangles += pieces[i].volume.count;
  }
  if (roles[LAM_ROLE_SOLID] == 0)
    return TRUE;
  /* Each cut passes over the whole mesh. */
  if ((guint64)roles[LAM_ROLE_NEGATIVE] * n_triangles > LAM_MAX_TRIANGLES)
    return lam_fail(error, LAM_ERROR_LIMIT, _("there are too many negative volumes to cut out"));

  LamModel *model = lam_models_add(models, name);
  model->has_unit = TRUE;
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(n_triangles);
  for (guint i = 0; i < count; i++)
    if (pieces[i].volume.role == LAM_ROLE_SOLID && !build_piece(&pieces[i], builder, job, error))
      return FALSE;
  if (!lam_model_take_mesh(model, builder, error) || !lam_model_finish(model, job, error))
    return FALSE;
  for (guint i = 0; i < count; i++)
    if (pieces[i].volume.role == LAM_ROLE_NEGATIVE && !cut_out(model, &pieces[i], job, error))
      return FALSE;

  guint n = roles[LAM_ROLE_NEGATIVE];
  if (n > 0)
    lam_model_add_note(
        model, ngettext("%u negative volume was cut out.", "%u negative volumes were cut out.", n),
        n);
  if ((n = roles[LAM_ROLE_HELPER]) > 0)
    lam_model_add_note(model,
                       ngettext("%u modifier or support volume was left out.",
                                "%u modifier or support volumes were left out.", n),
                       n);
  return TRUE;
}

static char *name_of(const LamScene *scene, const Piece *first, const char *fallback) {
  const char *name = g_array_index(scene->items, LamComponent, first->item).object->name;
  name = name && *name ? name : first->object->name;
  if (name && *name)
    return g_strdup(name);
  return scene->items->len > 1 ? g_strdup_printf("%s %u", fallback, first->item + 1)
                               : g_strdup(fallback);
}

GPtrArray *lam_scene_to_models(const LamScene *scene, const char *name, const LamJob *job,
                               GError **error) {
  if (scene->items->len > LAM_MAX_PARTS) {
    lam_fail(error, LAM_ERROR_LIMIT, _("the file has more than the limit of %u parts"),
             LAM_MAX_PARTS);
    return NULL;
  }
  g_autoptr(GArray) pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
  Expansion expansion = {pieces};
  for (; expansion.item < scene->items->len; expansion.item++)
    if (!expand(&expansion, &g_array_index(scene->items, LamComponent, expansion.item),
                LAM_TRANSFORM_IDENTITY, LAM_ROLE_SOLID, 0, error))
      return NULL;

  g_autoptr(GPtrArray) models = lam_models_new();
  for (guint start = 0, end = 0; start < pieces->len; start = end) {
    const Piece *first = &g_array_index(pieces, Piece, start);
    while (end < pieces->len && g_array_index(pieces, Piece, end).item == first->item)
      end++;
    g_autofree char *own_name = name_of(scene, first, name);
    lam_job_report(job, (double)start / pieces->len);
    if (!add_model(models, own_name, first, end - start, job, error))
      return NULL;
  }

  if (models->len == 0) {
    lam_fail(error, LAM_ERROR_INVALID_FILE,
             _("the file holds no triangles that are to be printed"));
    return NULL;
  }
  guint n = scene->n_unprinted + scene->items->len - models->len;
  if (n > 0)
    lam_model_add_note(models->pdata[0],
                       ngettext("%u object of the file is not for printing and was left out.",
                                "%u objects of the file are not for printing and were left out.",
                                n),
                       n);
  return g_steal_pointer(&models);
}
