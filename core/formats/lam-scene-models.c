#include "formats/lam-scene.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-text.h"
#include "formats/lam-3mf-paint.h"
#include "formats/lam-stacking.h"
#include "mesh/lam-repair.h"
#include "mesh/lam-section.h"
#include "mesh/lam-subtract.h"

#include <glib/gi18n-lib.h>

/* A run of an object's triangles, where one item of the build puts it. */
typedef struct {
  const LamObject *object;
  LamTriangleRun run;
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
  if (piece.run.count > 0)
    g_array_append_val(expansion->pieces, piece);
  /* An object's paint counts once, with the first of its triangles. */
  expansion->n_triangles +=
      piece.run.count +
      (piece.run.count > 0 && piece.run.first == 0 ? piece.object->paint->len : 0);
  if (expansion->pieces->len > LAM_MAX_COMPONENTS)
    return lam_fail_too_many_components(error);
  return expansion->n_triangles <= LAM_MAX_TRIANGLES || lam_fail_too_many_triangles(error);
}

static gboolean check_object(Expansion *expansion, const LamObject *object, guint depth,
                             GError **error) {
  g_autofree char *shown = lam_text_excerpt(object->id, strlen(object->id));
  if (!object->defined)
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("object %s is used but not defined"), shown);
  for (guint i = 0; i < depth; i++)
    if (expansion->path[i] == object)
      return lam_fail(error, LAM_ERROR_INVALID_FILE, _("object %s contains itself"), shown);
  if (depth == LAM_MAX_COMPONENT_DEPTH)
    return lam_fail(error, LAM_ERROR_LIMIT, _("components are nested deeper than the limit of %u"),
                    LAM_MAX_COMPONENT_DEPTH);
  expansion->path[depth] = object;
  return ++expansion->n_visits <= LAM_MAX_COMPONENTS || lam_fail_too_many_components(error);
}

static LamVolumeKind kind_of(const LamSceneLabel *label) {
  return label ? label->volume->kind : LAM_VOLUME_SOLID;
}

/* Whatever lies in something that is not solid is not solid either. */
static const LamSceneLabel *innermost(const LamSceneLabel *outer, const LamSceneLabel *inner) {
  return inner && kind_of(outer) == LAM_VOLUME_SOLID ? inner : outer;
}

static gboolean expand(Expansion *expansion, const LamComponent *component, LamTransform outer,
                       const LamSceneLabel *label, guint depth, GError **error) {
  const LamObject *object = component->object;
  if (!check_object(expansion, object, depth, error))
    return FALSE;
  label = innermost(label, component->label ? component->label : object->own);
  Piece piece = {.object = object,
                 .transform = lam_transform_then(component->transform, outer),
                 .item = expansion->item};
  for (guint i = 0, at = 0; i <= object->runs->len; i++) {
    LamTriangleRun run = i < object->runs->len ? g_array_index(object->runs, LamTriangleRun, i)
                                               : (LamTriangleRun){.first = object->triangles->len};
    piece.run = (LamTriangleRun){.first = at, .count = run.first - at, .label = label};
    if (!add_piece(expansion, piece, error))
      return FALSE;
    piece.run = (LamTriangleRun){
        .first = run.first, .count = run.count, .label = innermost(label, run.label)};
    if (!add_piece(expansion, piece, error))
      return FALSE;
    at = run.first + run.count;
  }
  for (guint i = 0; i < object->components->len; i++)
    if (!expand(expansion, &g_array_index(object->components, LamComponent, i), piece.transform,
                label, depth + 1, error))
      return FALSE;
  return TRUE;
}

static gboolean build_piece(const Piece *piece, LamMeshBuilder *builder, const LamJob *job,
                            GError **error) {
  gboolean mirrored = lam_transform_determinant(&piece->transform) < 0;
  for (guint i = 0; i < piece->run.count; i++) {
    LamTriangle triangle =
        g_array_index(piece->object->triangles, LamTriangle, piece->run.first + i);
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

/* The solid ones of @count @pieces, or with @all every one, as a model of their own. */
static LamModel *build(GPtrArray *models, const char *name, const Piece *pieces, guint count,
                       gboolean all, const LamJob *job, GError **error) {
  LamModel *model = lam_models_add(models, name);
  model->has_unit = TRUE;
  g_autoptr(LamMeshBuilder) builder = lam_mesh_builder_new(pieces->run.count);
  for (guint i = 0; i < count; i++)
    if ((all || kind_of(pieces[i].run.label) == LAM_VOLUME_SOLID) &&
        !build_piece(&pieces[i], builder, job, error))
      return NULL;
  return lam_model_take_mesh(model, builder, error) && lam_model_finish(model, job, error) ? model
                                                                                           : NULL;
}

/* Pieces in a row that have one label are one volume. */
static GPtrArray *list_volumes(const LamModel *model, const Piece *pieces, guint count,
                               const LamJob *job, GError **error) {
  g_autoptr(GPtrArray) volumes = lam_volumes_new(NULL), scratch = lam_models_new();
  for (guint first = 0, end = 0; first < count; first = end) {
    const LamSceneLabel *label = pieces[first].run.label;
    while (end < count && pieces[end].run.label == label)
      end++;
    const LamModel *own = end - first == count
                              ? model
                              : build(scratch, "", pieces + first, end - first, TRUE, job, error);
    if (!own)
      return NULL;
    g_ptr_array_add(volumes, label ? lam_volume_with_mesh(label->volume, own->mesh)
                                   : lam_volume_new(LAM_VOLUME_SOLID, own->mesh));
  }
  return g_steal_pointer(&volumes);
}

/* The model's mesh is that of the solids before the first negative volume, which is at @first. */
static gboolean apply_in_order(LamModel *model, guint first, const LamJob *job, GError **error) {
  for (guint i = first; i < model->volumes->len; i++) {
    const LamVolume *volume = model->volumes->pdata[i];
    if (volume->kind > LAM_VOLUME_NEGATIVE)
      continue;
    LamMesh *next = volume->kind == LAM_VOLUME_NEGATIVE
                        ? lam_mesh_subtract(model->mesh, volume->mesh, job, error)
                        : lam_mesh_join((const LamMesh *[]){model->mesh, volume->mesh}, 2, error);
    if (!next)
      return FALSE;
    lam_mesh_unref(model->mesh);
    lam_mesh_unref(model->surface);
    model->mesh = next;
    model->surface = lam_mesh_ref(next);
  }
  return TRUE;
}

static LamMesh *gather_paint(const Piece *pieces, guint count, LamPaintKind kind) {
  g_autoptr(GArray) patches = lam_patches_new(NULL);
  for (const Piece *piece = pieces; piece < pieces + count; piece++) {
    const GArray *paint = piece->object->paint;
    for (guint i = 0; kind_of(piece->run.label) == LAM_VOLUME_SOLID && i < paint->len; i++) {
      const LamPaintedPiece *painted = &g_array_index(paint, LamPaintedPiece, i);
      if (painted->kind == kind && painted->triangle >= piece->run.first &&
          painted->triangle < piece->run.first + piece->run.count)
        g_array_append_vals(
            patches, (LamPatch[]){lam_patch_transformed(painted->patch, &piece->transform)}, 1);
    }
  }
  return lam_patches_to_mesh(patches);
}

static int compare_keys(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static void note_left_out(LamModel *model, const LamSceneLabel *whole, const Piece *pieces,
                          guint count) {
  g_autoptr(GPtrArray) keys = g_ptr_array_new();
  gboolean painted = FALSE;
  for (guint i = 0; i <= count; i++) {
    const LamSceneLabel *label = i < count ? pieces[i].run.label : whole;
    painted |= i < count && pieces[i].object->has_unread_paint;
    g_autofree gpointer *own = label ? g_hash_table_get_keys_as_array(label->values, NULL) : NULL;
    for (guint k = 0; own && own[k] && keys->len < 50; k++)
      if (!g_ptr_array_find_with_equal_func(keys, own[k], g_str_equal, NULL))
        g_ptr_array_add(keys, own[k]);
  }
  if (painted)
    lam_model_add_note(
        model, "%s",
        _("Some of its paint is not read: Lamina has paint only for supports and seams."));
  if (keys->len == 0)
    return;
  g_ptr_array_sort(keys, compare_keys);
  g_ptr_array_add(keys, NULL);
  g_autofree char *list = g_strjoinv(", ", (char **)keys->pdata), *line = lam_text_one_line(list);
  lam_model_add_note(model, _("These settings of its own could not be carried over: %.500s."),
                     line);
}

/* Of the @count pieces of one item. Adds no model if none of them is solid. */
static gboolean add_model(GPtrArray *models, const char *name, const LamSceneLabel *whole,
                          const Piece *pieces, guint count, const LamJob *job, GError **error) {
  guint n_solid = 0, n_negative = 0, n_triangles = 0, n_read = 0, uncut = count;
  for (guint i = 0; i < count; i++) {
    LamVolumeKind kind = kind_of(pieces[i].run.label);
    n_solid += kind == LAM_VOLUME_SOLID;
    n_read += kind == LAM_VOLUME_SOLID ? pieces[i].run.count : 0;
    n_triangles += pieces[i].run.count;
    if (kind == LAM_VOLUME_NEGATIVE && n_solid > 0 && n_negative++ == 0)
      uncut = i;
  }
  if (n_solid == 0)
    return TRUE;
  /* Each cut passes over the whole mesh. */
  if ((guint64)n_negative * n_triangles > LAM_MAX_TRIANGLES)
    return lam_fail(error, LAM_ERROR_LIMIT, _("there are too many negative volumes to cut out"));

  LamModel *model = build(models, name, pieces, uncut, FALSE, job, error);
  if (!model || !(model->volumes = list_volumes(model, pieces, count, job, error)))
    return FALSE;
  guint first = 0;
  for (guint i = 1; i <= uncut; i++)
    first += i == count || pieces[i].run.label != pieces[i - 1].run.label;
  if (!apply_in_order(model, first, job, error))
    return FALSE;
  model->n_read = n_read;
  for (LamPaintKind kind = 0; kind < LAM_N_PAINT_KINDS; kind++)
    model->paint.patches[kind] = gather_paint(pieces, count, kind);
  if (whole) {
    model->filament = MAX(whole->volume->filament, 1);
    lam_overrides_merge(model->overrides, whole->volume->overrides);
  }
  /* What its only volume says, the part says. */
  const LamVolume *only = model->volumes->len == 1 ? model->volumes->pdata[0] : NULL;
  if (only) {
    model->filament = only->filament ? only->filament : model->filament;
    lam_overrides_merge(model->overrides, only->overrides);
    g_clear_pointer(&model->volumes, g_ptr_array_unref);
  }
  note_left_out(model, whole, pieces, count);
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
  Expansion expansion = {.pieces = pieces};
  for (; expansion.item < scene->items->len; expansion.item++)
    if (!expand(&expansion, &g_array_index(scene->items, LamComponent, expansion.item),
                LAM_TRANSFORM_IDENTITY, NULL, 0, error))
      return NULL;

  g_autoptr(GPtrArray) models = lam_models_new();
  for (guint start = 0, end = 0; start < pieces->len; start = end) {
    const Piece *first = &g_array_index(pieces, Piece, start);
    while (end < pieces->len && g_array_index(pieces, Piece, end).item == first->item)
      end++;
    g_autofree char *own_name = name_of(scene, first, name);
    lam_job_report(job, (double)start / pieces->len);
    if (!add_model(models, own_name,
                   g_array_index(scene->items, LamComponent, first->item).object->label, first,
                   end - start, job, error))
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
  for (guint i = 0; i < scene->notes->len; i++)
    lam_model_add_note(models->pdata[0], "%s", (const char *)scene->notes->pdata[i]);
  ((LamModel *)models->pdata[0])->pauses = g_array_ref(scene->pauses);
  for (guint i = 0; i < models->len; i++) {
    LamModel *model = models->pdata[i];
    model->is_sunk = scene->has_bed && model->mesh->bounds.min.z < -LAM_SECTION_TOLERANCE;
  }
  return lam_models_join_stacked(models, job, error) ? g_steal_pointer(&models) : NULL;
}
