#include "formats/lam-3mf.h"

#include "base/lam-error.h"
#include "base/lam-limits.h"
#include "base/lam-number.h"
#include "base/lam-text.h"
#include "formats/lam-3mf-config.h"
#include "formats/lam-3mf-paint.h"
#include "formats/lam-scanner.h"
#include "formats/lam-xml-stream.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define RELATIONSHIPS "_rels/.rels"

typedef struct {
  LamScene *scene;
  const char *root; /* the root model's normal name */
  const char *file; /* the same for the model being read, but "" for the root */
  double unit;
  char *core;                  /* the namespace of <model> */
  LamObject *object;           /* the one that is open, or NULL */
  LamVolumeKind switched_kind; /* by the <metadata> that is open, if that turns out to be true */
} Reader;

static const char *first_model(const LamZip *zip) {
  const GPtrArray *names = lam_zip_names(zip);
  for (guint i = 0; i < names->len; i++)
    if (g_str_has_suffix(names->pdata[i], ".model"))
      return names->pdata[i];
  return NULL;
}

gboolean lam_3mf_detect(const LamZip *zip) {
  return lam_zip_has(zip, RELATIONSHIPS) || first_model(zip);
}

/* Colours and materials change no shape, so they can be ignored even where they are required. */
static gboolean check_extensions(const LamXmlElement *model, GError **error) {
  static const char *const known[] = {"/production/", "/material/", "/trianglesets/", "/core/"};
  g_autofree char *required = lam_element_dup(model, "requiredextensions");
  g_auto(GStrv) prefixes = g_strsplit(required ? required : "", " ", -1);
  for (char **prefix = prefixes; *prefix; prefix++) {
    const char *uri = lam_element_namespace(model, *prefix);
    gboolean readable = **prefix == '\0';
    for (guint i = 0; uri && i < G_N_ELEMENTS(known); i++)
      readable |= strstr(uri, known[i]) != NULL;
    if (!readable) {
      g_autofree char *shown = lam_text_one_line(uri ? uri : *prefix);
      return lam_fail(error, LAM_ERROR_INVALID_FILE,
                      _("the file needs the 3MF extension %.200s, which Lamina cannot read"),
                      shown);
    }
  }
  return TRUE;
}

static gboolean start_model(Reader *reader, const LamXmlElement *element, GError **error) {
  if (!g_str_equal(element->name, "model"))
    return lam_fail(error, LAM_ERROR_INVALID_FILE, _("this is not a 3MF model"));
  g_free(reader->core);
  reader->core = g_strdup(element->uri);
  g_autofree char *unit = lam_element_dup(element, "unit");
  return lam_scene_parse_unit(unit, &reader->unit, error) && check_extensions(element, error);
}

static gboolean start_object(Reader *reader, const LamXmlElement *element, GError **error) {
  g_autofree char *id = lam_element_dup(element, "id");
  g_autofree char *type = lam_element_dup(element, "type");
  if (!(reader->object = lam_scene_define(reader->scene, reader->file, id, error)))
    return FALSE;
  reader->object->name = lam_element_dup(element, "name");
  if (type && (g_str_equal(type, "other") || g_str_has_suffix(type, "support")))
    reader->object->own = lam_scene_add_label(reader->scene, LAM_VOLUME_MODIFIER);
  return TRUE;
}

static gboolean read_vertex(Reader *reader, const LamXmlElement *element, GError **error) {
  LamVec3 vertex = {0};
  return lam_element_number(element, "x", &vertex.x, error) &&
         lam_element_number(element, "y", &vertex.y, error) &&
         lam_element_number(element, "z", &vertex.z, error) &&
         lam_scene_add_vertex(reader->scene, reader->object, lam_vec3_scale(vertex, reader->unit),
                              error);
}

/* Of the triangle that was added last. */
static void read_paint(LamObject *object, const LamXmlElement *element) {
  static const struct {
    const char *name;
    LamPaintKind kind; /* LAM_N_PAINT_KINDS for one that Lamina lacks */
  } paints[] = {{"custom_supports", LAM_PAINT_SUPPORT},  {"paint_supports", LAM_PAINT_SUPPORT},
                {"custom_seam", LAM_PAINT_SEAM},         {"paint_seam", LAM_PAINT_SEAM},
                {"mmu_segmentation", LAM_N_PAINT_KINDS}, {"paint_color", LAM_N_PAINT_KINDS},
                {"fuzzy_skin", LAM_N_PAINT_KINDS},       {"paint_fuzzy_skin", LAM_N_PAINT_KINDS}};
  LamPaintedPiece whole = {.triangle = object->triangles->len - 1};
  for (guint k = 0; k < 3; k++)
    whole.patch.corners[k] =
        g_array_index(object->vertices, LamVec3,
                      g_array_index(object->triangles, LamTriangle, whole.triangle).v[k]);
  for (guint i = 0; i < G_N_ELEMENTS(paints); i++) {
    gsize length = 0;
    const char *code = lam_element_peek(element, paints[i].name, &length);
    whole.kind = paints[i].kind;
    if (code && length > 0 &&
        (whole.kind == LAM_N_PAINT_KINDS || object->paint->len + length > LAM_MAX_TRIANGLES / 10 ||
         !lam_3mf_paint_decode(code, length, whole, object->paint)))
      object->has_unread_paint = TRUE;
  }
}

static gboolean read_triangle(Reader *reader, const LamXmlElement *element, GError **error) {
  LamTriangle triangle = {{0}};
  if (!lam_element_index(element, "v1", &triangle.v[0], error) ||
      !lam_element_index(element, "v2", &triangle.v[1], error) ||
      !lam_element_index(element, "v3", &triangle.v[2], error) ||
      !lam_scene_add_triangle(reader->scene, reader->object, triangle, error))
    return FALSE;
  if (element->n_attributes > 3)
    read_paint(reader->object, element);
  return TRUE;
}

/* Twelve numbers: where the X, Y and Z axes go, and then the origin. */
static gboolean read_transform(const LamXmlElement *element, double unit, LamTransform *transform,
                               GError **error) {
  LamScanner scanner = {0};
  gsize length = 0;
  if (!(scanner.at = lam_element_peek(element, "transform", &length)) || length == 0)
    return TRUE;
  scanner.end = scanner.at + length;
  double m[12] = {0};
  guint count = 0;
  for (; lam_scanner_next(&scanner); count++)
    if (!lam_parse_number_len(scanner.word, scanner.length, &m[count % 12]))
      return lam_fail_coordinate(scanner.word, scanner.length, error);
  *transform = (LamTransform){{{m[0], m[3], m[6]}, {m[1], m[4], m[7]}, {m[2], m[5], m[8]}},
                              lam_vec3_scale((LamVec3){m[9], m[10], m[11]}, unit)};
  return count == 12 ||
         lam_fail(error, LAM_ERROR_INVALID_FILE, _("a transform needs twelve numbers"));
}

static gboolean read_component(Reader *reader, const LamXmlElement *element, GArray *list,
                               GError **error) {
  g_autofree char *id = lam_element_dup(element, "objectid");
  g_autofree char *path = lam_element_dup(element, "path");
  g_autofree char *normal = path && *path ? lam_zip_normal_name(path) : NULL;
  const char *file = !normal ? reader->file : g_str_equal(normal, reader->root) ? "" : normal;
  LamComponent component = {.object = lam_scene_use(reader->scene, file, id, error),
                            .transform = LAM_TRANSFORM_IDENTITY};
  return component.object && read_transform(element, reader->unit, &component.transform, error) &&
         lam_scene_add_component(reader->scene, list, component, error);
}

static gboolean read_item(Reader *reader, const LamXmlElement *element, GError **error) {
  g_autofree char *printable = lam_element_dup(element, "printable");
  if (g_strcmp0(printable, "0") != 0 && g_strcmp0(printable, "false") != 0)
    return read_component(reader, element, reader->scene->items, error);
  reader->scene->n_unprinted++;
  return TRUE;
}

/* Cura's settings that turn a mesh into something other than a part. */
static LamVolumeKind switched_kind(const char *key) {
  static const struct {
    const char *key;
    LamVolumeKind kind;
  } switches[] = {{"anti_overhang_mesh", LAM_VOLUME_BLOCKER},
                  {"cutting_mesh", LAM_VOLUME_MODIFIER},
                  {"infill_mesh", LAM_VOLUME_MODIFIER},
                  {"support_mesh", LAM_VOLUME_ENFORCER}};
  for (guint i = 0; i < G_N_ELEMENTS(switches); i++)
    if (g_str_equal(g_str_has_prefix(key, "cura:") ? key + strlen("cura:") : key, switches[i].key))
      return switches[i].kind;
  return LAM_VOLUME_SOLID;
}

static gboolean on_start(const LamXmlElement *element, gpointer data, GError **error) {
  Reader *reader = data;
  if (element->depth == 0)
    return start_model(reader, element, error);
  if (!g_str_equal(element->uri, reader->core))
    return (!g_str_equal(element->name, "beamlattice") &&
            !g_str_equal(element->name, "booleanshape")) ||
           lam_fail(error, LAM_ERROR_INVALID_FILE,
                    _("<%s> cannot be read; export the file as plain triangles"), element->name);

  if (!reader->object) {
    if (lam_element_is(element, "resources", "object"))
      return start_object(reader, element, error);
    /* Only the root model's build counts. */
    return !lam_element_is(element, "build", "item") || *reader->file ||
           read_item(reader, element, error);
  }
  if (lam_element_is(element, "triangles", "triangle"))
    return read_triangle(reader, element, error);
  if (lam_element_is(element, "vertices", "vertex"))
    return read_vertex(reader, element, error);
  if (lam_element_is(element, "components", "component"))
    return read_component(reader, element, reader->object->components, error);
  g_autofree char *key =
      g_str_equal(element->name, "metadata") ? lam_element_dup(element, "name") : NULL;
  reader->switched_kind = key ? switched_kind(key) : LAM_VOLUME_SOLID;
  return TRUE;
}

static gboolean on_end(const LamXmlElement *element, gpointer data, GError **error) {
  Reader *reader = data;
  if (reader->object && reader->switched_kind != LAM_VOLUME_SOLID &&
      g_ascii_strcasecmp(element->text, "true") == 0)
    reader->object->own = lam_scene_add_label(reader->scene, reader->switched_kind);
  reader->switched_kind = LAM_VOLUME_SOLID;
  if (element->depth <= 2)
    reader->object = NULL;
  return TRUE;
}

static gboolean on_relationship(const LamXmlElement *element, gpointer data, GError **error) {
  char **target = data;
  g_autofree char *type = lam_element_dup(element, "Type");
  if (!*target && g_strcmp0(type, LAM_3MF_START_PART) == 0)
    *target = lam_element_dup(element, "Target");
  return TRUE;
}

static char *find_root(LamZip *zip, const LamJob *job, GError **error) {
  g_autofree char *target = NULL;
  if (lam_zip_has(zip, RELATIONSHIPS) &&
      !lam_xml_stream_entry(
          zip, RELATIONSHIPS,
          (LamXmlHandlers){.start = on_relationship, .end = NULL, .data = &target}, job, error))
    return NULL;
  const char *root = target                           ? target
                     : lam_zip_has(zip, LAM_3MF_ROOT) ? LAM_3MF_ROOT
                                                      : first_model(zip);
  if (!root)
    lam_fail(error, LAM_ERROR_INVALID_FILE, _("the zip archive holds no 3MF or AMF model"));
  return g_strdup(root);
}

/* In the archive's order, which is the quickest. Only the root model may refer to others. */
static gboolean read_other_models(Reader *reader, LamZip *zip, const LamJob *job, GError **error) {
  g_autoptr(GHashTable) needed = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < reader->scene->objects->len; i++) {
    const LamObject *object = reader->scene->objects->pdata[i];
    if (*object->file && g_hash_table_add(needed, object->file) &&
        !lam_zip_has(zip, object->file)) {
      lam_zip_seek(zip, object->file, error);
      lam_zip_prefix_error(error, object->file);
      return FALSE;
    }
  }
  const GPtrArray *names = lam_zip_names(zip);
  for (guint i = 0; i < names->len; i++) {
    reader->file = names->pdata[i];
    if (g_hash_table_remove(needed, reader->file) &&
        !lam_xml_stream_entry(zip, reader->file,
                              (LamXmlHandlers){.start = on_start, .end = on_end, .data = reader},
                              job, error))
      return FALSE;
  }
  return TRUE;
}

LamScene *lam_3mf_parse(LamZip *zip, const LamJob *job, GError **error) {
  g_autofree char *root = find_root(zip, job, error);
  if (!root)
    return NULL;
  g_autofree char *normal = lam_zip_normal_name(root);
  g_autoptr(LamScene) scene = lam_scene_new();
  Reader reader = {.scene = scene, .root = normal, .file = ""};
  gboolean read =
      lam_xml_stream_entry(zip, root,
                           (LamXmlHandlers){.start = on_start, .end = on_end, .data = &reader}, job,
                           error) &&
      read_other_models(&reader, zip, job, error) && lam_3mf_read_config(zip, scene, job, error) &&
      lam_3mf_read_extras(zip, scene, job, error);
  g_free(reader.core);
  return read ? g_steal_pointer(&scene) : NULL;
}
